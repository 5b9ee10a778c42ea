"""The visitor's budgets. One set serves both before a search, which it prunes, and after it."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.solving.budgets import scaled_budgets
from tmda.ui.text import show_error, widget_label
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets.settable_value import SettableValue

_FIELD = "max_"  # before a cost's name, in an address


class Budgets:
    """For each cost of `graph`, the text of the most that it may be. Empty means no budget."""

    def __init__(self, graph: Graph, address: Mapping[str, str]) -> None:
        self._graph = graph
        self.texts = {
            name: SettableValue(address.get(_FIELD + name, "")) for name in graph.objectives
        }
        # Where each field stands in this run. Its slider follows once the answer is known.
        self._rows: dict[str, DeltaGenerator] = {}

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
        place = st.container(horizontal=True, gap="xsmall", key="solve-budgets")
        self._rows = {name: place.container(gap=None) for name in objectives}
        for name, row in self._rows.items():
            row.text_input(
                widget_label(f"Max {name}"),
                self.texts[name].value,
                placeholder="no budget",
                autocomplete="off",
                **self.texts[name].bound(),
            )
        faults = [fault for name in objectives if (fault := self._fault(name))]
        for fault in faults:
            show_error(fault)
        return not faults

    def show_sliders(self, searched: Query, stops: Sequence[Sequence[int]], key: str) -> None:
        """A slider beside each field that `show` drew, over that objective's scaled `stops`."""

        def take_slider(i: int) -> None:
            name, most = searched.objectives[i], st.session_state[f"{key}-{i}"]
            loosest = dict(searched.budgets).get(name, "")
            is_loosest = most == stops[i][-1]
            self.texts[name].set(loosest if is_loosest else searched.graph.cost_text(most, i))

        budgets = self.scaled(searched.graph)
        for i, name in enumerate(searched.objectives):
            if name not in self._rows or len(stops[i]) < 2:
                continue
            most = min(budgets.get(i, stops[i][-1]), stops[i][-1])
            if st.session_state.get(f"{key}-{i}") != most:
                st.session_state[f"{key}-{i}"] = most
            self._rows[name].select_slider(
                widget_label(f"{name} at most"),
                sorted({*stops[i], most}),
                format_func=partial(searched.amount, objective=i),
                label_visibility="collapsed",
                key=f"{key}-{i}",
                on_change=take_slider,
                args=(i,),
            )

    def _fault(self, name: str) -> str | None:
        try:
            scaled_budgets(self._graph, self.typed([name]))
        except InputError as error:
            return str(error)
        return None
