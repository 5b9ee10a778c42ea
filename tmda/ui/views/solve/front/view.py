"""Exploring a front: its figure, the map, and the picked and the pinned paths."""

import streamlit as st

from tmda.analysis import routes
from tmda.teaching.marks import PIN_COLOURS
from tmda.ui.text import escape_markdown
from tmda.ui.views.solve.front import pins
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.front.tools import show_tools
from tmda.ui.views.solve.network import network_for, show_network
from tmda.ui.widgets import chart
from tmda.web.chart import front_figures
from tmda.wording import counted

_FIGURE_HEIGHT = "clamp(300px, 100vh - 440px, 680px)"
# With one cost there is one path, and the map also gets the room of the tools.
_LONE_MAP_HEIGHT = "max(300px, 100vh - 290px)"


def show_front(front: Exploration) -> None:
    _show_figures(front)
    show_choice(front)


def show_choice(front: Exploration) -> None:
    """What stands beneath the figures: the picked path, the pinned ones, and the tools."""
    _show_picked(front)
    with st.container():  # so that the tools keep their place and their focus
        if front.lost_pins:
            st.caption(
                f"Unpinned {counted(front.lost_pins, 'path')} that this front does not have."
            )
        if front.pinned:
            pins.show_pins(front)
    if len(front.costs) > 1:
        show_tools(front)


def _show_figures(front: Exploration) -> None:
    network, has_plot = network_for(front.query.chosen), len(front.objectives) > 1
    if not (network or has_plot):
        return
    axes = choose_axes(front) if has_plot else ()
    columns = st.columns(has_plot + bool(network))
    if has_plot:
        with columns[0]:
            show_plot(front, axes, _FIGURE_HEIGHT)
    if network and front.area:
        with columns[-1]:
            show_network(
                network,
                front.area,
                key=f"solve-route-{front.id}",
                label="The picked path on the network",
                height=_FIGURE_HEIGHT if has_plot else _LONE_MAP_HEIGHT,
                ends=(front.query.source, front.query.target),
                further=front.query.further,
                stretches=pins.stretches(front),
            )


def choose_axes(front: Exploration) -> tuple[int, ...]:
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
        menus = st.container(horizontal=True, width="content")  # so that they wrap together
        return tuple(
            menus.selectbox(
                f"{letter} axis",
                front.objectives,
                index=i,
                format_func=[f"{letter}: {name}" for name in front.graph.objectives].__getitem__,
                key=f"solve-axis-{letter}-{front.graph.objectives}",
                label_visibility="collapsed",
                width=165,
                persist_state="session",
            )
            for i, letter in enumerate("xyz"[: views[view]])
        )


def show_plot(front: Exploration, axes: tuple[int, ...], height: str) -> None:
    key, below = f"solve-front-{axes}-{front.id}", front.result.scaled_complete_below
    costs, groups, names = front.rounded, front.groups(), front.query.titles
    if axes:
        view = chart.zoomed_view(key)
        figure = front_figures.scatter(front.graph, costs, groups, axes, view, below, names=names)
    else:
        figure = front_figures.parallel(front.graph, costs, groups, below, names)
    chart.show_chart(
        figure,
        key=key,
        label="The Pareto front",
        height=height,
        on_click=lambda number: front.pick(int(number) - 1),
        followsZoom=len(axes) == 2 and len(front.costs) > front_figures.CROWD,
    )
    if not axes and len(front.costs) > front_figures.MOST_LINES:
        st.caption("The lines are an even sample. Tighten the budgets to see them all.")


def _show_picked(front: Exploration) -> None:
    path, graph = front.picked, front.graph
    if path is None:
        st.info(_why_none_is_picked(front))
        return
    costs = " · ".join(
        f"{escape_markdown(name)} **{front.query.amount(front.rounded[path, i], i)}**"
        for i, name in enumerate(graph.objectives)
    )
    remark = f" · :gray[{escape_markdown(front.remark(path))}]" if front.remark(path) else ""
    route = routes.description(graph, front.result.first_node(path), front.arcs_of(path))
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="solve-picked"
    ):
        with st.container(gap=None, key="wrapping-picked"):
            st.markdown(f"**Path {path + 1:,}:** {costs}{remark}")
            st.caption(escape_markdown(route))
        if len(front.costs) > 1:
            with st.container(horizontal=True, width="content", gap="xsmall"):
                st.button("Previous", on_click=front.step, args=(-1,))
                st.button("Next", on_click=front.step, args=(1,))
                _show_pin_button(front, path)


def _why_none_is_picked(front: Exploration) -> str:
    if not front.result.is_partial and front.query.covers(front.budgets):
        return "No path keeps to all these budgets. Raise one."
    return (
        "None of these paths keeps to all the budgets, but another may. "
        "Press **Solve** to search within the budgets."
    )


def _show_pin_button(front: Exploration, path: int) -> None:
    most = len(PIN_COLOURS)
    st.button(
        "Unpin" if path in front.pinned else "Pin",
        icon=":material/keep:",
        help=f"Compare up to {most} paths, on the map and in a table",
        disabled=len(front.pinned) == most and path not in front.pinned,
        key="solve-pin",
        on_click=front.toggle_pin,
        args=[path],
    )
