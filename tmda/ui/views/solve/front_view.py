"""Exploring a front: its figure, the picked path on the map, budgets, weights and the table."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.ui.text import escape_markdown
from tmda.ui.views.solve import front_figures
from tmda.ui.views.solve.exploration import Exploration
from tmda.ui.views.solve.network import network_for, show_network
from tmda.ui.widgets import chart

_FIGURE_HEIGHT = "clamp(300px, 100vh - 440px, 680px)"
_MOST_NAMED_NODES = 12
_MOST_TABLE_ROWS = 50_000
_SLIDERS_PER_ROW = 4


@st.fragment
def show_front(front: Exploration) -> None:
    _show_figures(front)
    _show_picked(front)
    if len(front.costs) == 1:
        return
    budgets, weights, table = st.tabs(
        ["Budgets", "Weights", "Table"], key="solve-tools", on_change="rerun"
    )
    with budgets:
        _show_budgets(front)
    with weights:
        _show_weights(front)
    if table.open:
        with table:
            _show_table(front)


def _show_figures(front: Exploration) -> None:
    network, has_plot = network_for(front.query.chosen), len(front.objectives) > 1
    if not (network or has_plot):
        return
    axes = _choose_axes(front) if has_plot else ()
    columns = st.columns(has_plot + bool(network))
    if has_plot:
        with columns[0]:
            _show_plot(front, axes)
    if network and front.area:
        with columns[-1]:
            show_network(
                network,
                front.area,
                key=f"solve-route-{front.id}",
                label="The picked path on the network",
                height=_FIGURE_HEIGHT,
                ends=(front.query.source, front.query.target),
                path=[] if front.picked is None else front.nodes_of(front.picked),
            )


def _choose_axes(front: Exploration) -> tuple[int, ...]:
    """The objectives to plot, or none for parallel coordinates."""
    count = len(front.objectives)
    if count == 2:
        return 0, 1
    with st.container(horizontal=True, vertical_alignment="center"):
        views = {"Scatter": 2, "3D": 3, "Parallel": 0}
        view = st.segmented_control(
            "View",
            list(views),
            default="Scatter" if count == 3 else "Parallel",
            required=True,
            key=f"solve-view-{count}",
            label_visibility="collapsed",
            persist_state="session",
        )
        if views[view] == count:
            return tuple(front.objectives)
        return tuple(
            st.selectbox(
                f"{letter} axis",
                front.objectives,
                index=i,
                format_func=[f"{letter}: {name}" for name in front.graph.objectives].__getitem__,
                key=f"solve-axis-{letter}-{front.id}",
                label_visibility="collapsed",
                width=170,
                persist_state="session",
            )
            for i, letter in enumerate("xyz"[: views[view]])
        )


def _show_plot(front: Exploration, axes: tuple[int, ...]) -> None:
    key = f"solve-front-{axes}-{front.id}"
    if axes:
        view = chart.zoomed_view(key)
        figure = front_figures.scatter(front.graph, front.costs, front.groups(), axes, view)
    else:
        figure = front_figures.parallel(front.graph, front.costs, front.groups())
    chart.show_points(
        figure,
        key=key,
        label="The Pareto front",
        height=_FIGURE_HEIGHT,
        on_click=lambda number: front.pick(int(number) - 1),
        follows_zoom=len(axes) == 2 and len(front.costs) > front_figures.CROWD,
    )
    if not axes and len(front.costs) > front_figures.MOST_LINES:
        st.caption("The lines are an even sample. Tighten the budgets to see them all.")


def _show_picked(front: Exploration) -> None:
    path, graph = front.picked, front.graph
    if path is None:
        st.info("No path keeps to all these budgets. Raise one.")
        return
    costs = " · ".join(
        f"{escape_markdown(name)} **{graph.cost_text(front.costs[path, i], i)}**"
        for i, name in enumerate(graph.objectives)
    )
    remark = f" · :gray[{escape_markdown(front.remark(path))}]" if front.remark(path) else ""
    nodes = front.nodes_of(path)
    if len(nodes) <= _MOST_NAMED_NODES:
        route = " → ".join(map(graph.name, nodes))
    else:
        first, last = (" → ".join(map(graph.name, part)) for part in (nodes[:3], nodes[-2:]))
        route = f"{first} → … → {last} ({len(nodes) - 1:,} arcs)"
    with st.container(horizontal=True, vertical_alignment="center", key="solve-picked"):
        with st.container(gap=None):
            st.markdown(f"**Path {path + 1:,}:** {costs}{remark}")
            st.caption(escape_markdown(route))
        if len(front.costs) > 1:
            st.button("Previous", on_click=front.step, args=(-1,))
            st.button("Next", on_click=front.step, args=(1,))


def _show_budgets(front: Exploration) -> None:
    for i, column in _slider_places(front):
        if len(front.budget_stops[i]) > 1:
            key = f"solve-budget-{i}-{front.id}"
            column.select_slider(
                f"{escape_markdown(front.graph.objectives[i])} at most",
                front.budget_stops[i],
                front.budgets[i],
                format_func=partial(front.graph.cost_text, objective=i),
                key=key,
                on_change=_pass_on,
                args=(key, front.set_budget, i),
            )
    st.caption(f"{len(front.affordable):,} of {len(front.costs):,} paths keep to these budgets.")


def _show_weights(front: Exploration) -> None:
    for i, column in _slider_places(front):
        key = f"solve-weight-{i}-{front.id}"
        column.slider(
            f"Weight of {escape_markdown(front.graph.objectives[i])}",
            value=front.weights[i],
            key=key,
            on_change=_pass_on,
            args=(key, front.set_weight, i),
        )
    st.caption(
        "Picks the least weighted sum within the budgets. "
        "Each cost counts from 0 at its best on this front to 1 at its worst."
    )


def _slider_places(front: Exploration) -> Iterator[tuple[int, DeltaGenerator]]:
    per_row = min(len(front.objectives), _SLIDERS_PER_ROW)
    for i in front.objectives:
        if i % per_row == 0:
            columns = st.columns(per_row, gap="medium")
        yield i, columns[i % per_row]


def _pass_on(key: str, setter: Callable[[int, int], None], objective: int) -> None:
    setter(objective, st.session_state[key])


def _show_table(front: Exploration) -> None:
    paths, graph = front.affordable[:_MOST_TABLE_ROWS], front.graph
    remarks = np.where(front.unsupported, front_figures.UNSUPPORTED.name, "").astype(object)
    remarks[front.extremes] = [front.remark(path) for path in front.extremes]
    # The costs' columns are keyed by number, since an objective may have any name.
    costs = {
        str(i): front_figures.in_user_units(graph, front.costs[paths], i) for i in front.objectives
    }
    arcs = np.diff(front.result.front.starts)[paths]
    key = f"solve-table-{front.id}"
    rows = np.flatnonzero(paths == front.picked).tolist()
    st.session_state[key] = {"selection": {"rows": rows}}

    def pick_row() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            front.pick(int(paths[row]))

    st.dataframe(
        pd.DataFrame({"Path": paths + 1, **costs, "Arcs": arcs, "Remark": remarks[paths]}),
        column_config={str(i): name for i, name in enumerate(graph.objectives)},
        hide_index=True,
        key=key,
        on_select=pick_row,
        selection_mode="single-row",
        alt="The paths within the budgets",
    )
    if len(paths) < len(front.affordable):
        st.caption(f"The first {len(paths):,} paths. Tighten a budget, or download them all.")
