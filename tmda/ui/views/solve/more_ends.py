"""Other sources and targets that would do as well, and stops on the way, as typed or clicked."""

from collections.abc import Mapping, Sequence

import streamlit as st

from tmda.formats.common.options import join_names, split_names
from tmda.graph import Graph
from tmda.ui.widgets import picker
from tmda.ui.widgets.picker.ends import EndFinder
from tmda.ui.widgets.settable_value import SettableValue

# By role: the field of an address, and what the page calls one more of them.
_FIELDS = {"source": "any_source", "stop": "via", "target": "any_target"}
ONE_MORE = {"source": "another source", "stop": "a stop", "target": "another target"}


class MoreEnds:
    """For each role, a text for each row on the page. An empty row counts for nothing."""

    def __init__(self, graph: Graph, address: Mapping[str, str]) -> None:
        self._finder = EndFinder(graph)
        self.rows = {
            role: [SettableValue(text) for text in split_names(address.get(field, ""))]
            for role, field in _FIELDS.items()
        }

    def typed(self, roles: Sequence[str]) -> list[tuple[str, str]]:
        """The role and the text of each row that is filled in."""
        return [(role, row.value) for role in roles for row in self.rows[role] if row.value.strip()]

    def address(self, lasting: bool = False) -> dict[str, str]:
        """If `lasting`, the texts mean the same in an edited version of the file."""
        fields = {}
        for role, field in _FIELDS.items():
            texts = [text for _, text in self.typed([role])]
            if lasting:
                texts = [self._finder.lasting(role, text) for text in texts]
            if texts:
                fields[field] = join_names(texts)
        return fields

    def nodes(self, roles: Sequence[str]) -> list[tuple[str, int]]:
        """The role and the node of each row that names one."""
        found = [(role, self._finder.node(role, text)) for role, text in self.typed(roles)]
        return [(role, node) for role, node in found if node is not None]

    def places(self) -> dict[tuple[str, int], str]:
        return self._finder.places(self.typed(list(_FIELDS)))

    def add_row(self, role: str) -> None:
        self.rows[role].append(SettableValue(""))

    def take_click(self, role: str, node: int) -> None:
        """The node fills the first empty row of that role, or a new one."""
        if all(row.value.strip() for row in self.rows[role]):
            self.add_row(role)
        empty = next(row for row in self.rows[role] if not row.value.strip())
        empty.set(self._finder.text_for(role, node))

    def show(self, roles: Sequence[str]) -> None:
        for role in roles:
            for number, row in enumerate(self.rows[role], 1 if role == "stop" else 2):
                self._show_row(role, row, f"{role.capitalize()} {number}")

    def _show_row(self, role: str, row: SettableValue[str], title: str) -> None:
        def remove() -> None:
            self.rows[role] = [other for other in self.rows[role] if other is not row]

        bound = row.bound()
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown({"source": "or from", "stop": "via", "target": "or to"}[role], width=52)
            st.text_input(
                title,
                row.value,
                placeholder=title,
                label_visibility="collapsed",
                autocomplete="off",
                **bound,
            )
            st.button("Remove", type="tertiary", key=f"remove-{bound['key']}", on_click=remove)
        if row.value.strip():
            picker.show_found_end(self._finder, role, row.value, title)
