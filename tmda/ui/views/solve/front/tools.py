"""The tabs beneath a front, for choosing a path: by one cost, a few, weights, the table."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from tmda.ui.text import show_table, widget_label
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.web.chart import front_figures

_MOST_TABLE_ROWS = 50_000
_MOST_REPRESENTATIVES = 100
_SLIDERS_PER_ROW = 4


def show_tools(front: Exploration) -> None:
    tools: dict[str, Callable[[Exploration], None]] = {
        "Best in one cost": _show_goal,
        "Representatives": _show_representatives,
        "Weights": _show_weights,
        "Table": _show_table,
    }
    tabs = st.tabs(list(tools), key="solve-tools", on_change="rerun")
    for tab, (name, show) in zip(tabs, tools.items(), strict=True):
        if tab.open or name != "Table":  # which is sent only when it is looked at
            with tab:
                show(front)


def _show_goal(front: Exploration) -> None:
    lead = "Pick the best in"
    if front.budgets:
        kept = f"{len(front.affordable):,} of {len(front.costs):,} paths keep to the budgets."
        lead = f"{kept} Of those, pick the best in"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(lead, width="content")
        key = f"solve-goal-{front.id}"
        st.session_state[key] = front.goal
        st.pills(
            "Pick the best in",
            front.objectives,
            format_func=lambda i: widget_label(front.graph.objectives[i]),
            label_visibility="collapsed",
            key=key,
            on_change=lambda: front.set_goal(st.session_state[key]),
        )


def _show_representatives(front: Exploration) -> None:
    key = f"solve-representatives-{front.id}"
    st.session_state.setdefault(key, front.representatives)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            "Paths to show",
            1,
            _MOST_REPRESENTATIVES,
            None,
            placeholder="all",
            width=160,
            key=key,
            on_change=lambda: front.set_representatives(st.session_state[key]),
        )
        st.caption(
            "A few paths that stand for all those within the budgets: first the best in each "
            "cost, then each time the path least like those before."
        )


def _show_weights(front: Exploration) -> None:
    def take_slider(key: str, i: int) -> None:
        front.set_weight(i, st.session_state[key])

    per_row = min(len(front.objectives), _SLIDERS_PER_ROW)
    for i in front.objectives:
        if i % per_row == 0:
            columns = st.columns(per_row, gap="medium")
        key = f"solve-weight-{i}-{front.id}"
        columns[i % per_row].slider(
            widget_label(f"Weight of {front.graph.objectives[i]}"),
            value=front.weights[i],
            key=key,
            on_change=take_slider,
            args=(key, i),
        )
    st.caption(
        "Picks the least weighted sum among the paths shown. "
        "Each cost counts from 0 at its best on this front to 1 at its worst."
    )


def _show_table(front: Exploration) -> None:
    paths, graph = front.shown[:_MOST_TABLE_ROWS], front.graph
    remarks = np.where(front.unsupported, front_figures.UNSUPPORTED.name, "").astype(object)
    for path in front.least_affordable:
        remarks[path] = front.remark(path)
    costs = graph.columns_in_user_units(front.rounded[paths])
    arcs = [front.arc_count(path) for path in paths.tolist()]
    key = f"solve-table-{front.id}"
    rows = np.flatnonzero(paths == front.picked).tolist()
    st.session_state[key] = {"selection": {"rows": rows}}

    def pick_row() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            front.pick(int(paths[row]))

    titles = ["Path", *front.query.titles, "Arcs", "Remark"]
    columns = [paths + 1, *costs, arcs, remarks[paths]]
    alt = "The paths that are shown"
    show_table(titles, columns, alt, key=key, on_select=pick_row, selection_mode="single-row")
    if len(paths) < len(front.shown):
        st.caption(f"The first {len(paths):,} paths. Tighten a budget, or download them all.")
