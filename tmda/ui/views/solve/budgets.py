"""The visitor's budgets. One set serves both before a search, which it prunes, and after it."""

from collections.abc import Mapping, Sequence

import streamlit as st

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.solving.budgets import scaled_budgets
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets.settable_value import SettableValue

_FIELD = "max_"  # before a cost's name, in an address


class Budgets:
    """For each cost of `graph`, the text of the most that it may be. Empty means no budget."""

    def __init__(self, graph: Graph, address: Mapping[str, str]) -> None:
        self._graph = graph
        self.texts = {
            name: SettableValue(address.get(_FIELD + name, "")) for name in graph.objectives
        }

    def typed(self, objectives: Sequence[str]) -> dict[str, str]:
        texts = {name: self.texts[name].value.strip() for name in objectives}
        return {name: text for name, text in texts.items() if text}

    def address(self) -> dict[str, str]:
        return {_FIELD + name: text for name, text in self.typed(self._graph.objectives).items()}

    def scaled(self, graph: Graph) -> dict[int, int]:
        """Those without a fault, by their index among the costs of `graph`."""
        typed = self.typed(graph.objectives)
        return scaled_budgets(graph, {name: typed[name] for name in typed if not self._fault(name)})

    def show(self, objectives: Sequence[str]) -> bool:
        """A field for each of `objectives`. It returns whether all can be read."""
        per_row = 2 if len(objectives) in (2, 4) else 3
        with st.container(gap="xsmall", key="solve-budgets"):
            for start in range(0, len(objectives), per_row):
                columns = st.columns(per_row, gap="xsmall", vertical_alignment="bottom")
                for name, column in zip(objectives[start:], columns, strict=False):
                    column.text_input(
                        f"Max {escape_markdown(name)}",
                        self.texts[name].value,
                        placeholder="no budget",
                        autocomplete="off",
                        **self.texts[name].bound(),
                    )
        faults = [fault for name in objectives if (fault := self._fault(name))]
        for fault in faults:
            show_error(fault)
        return not faults

    def _fault(self, name: str) -> str | None:
        try:
            scaled_budgets(self._graph, self.typed([name]))
        except InputError as error:
            return str(error)
        return None
