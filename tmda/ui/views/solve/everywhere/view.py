"""Every node in the colour of its best path, and the front of the node that was clicked."""

import numpy as np
import streamlit as st

from tmda.analysis import pareto
from tmda.ui.text import escape_markdown, show_table
from tmda.ui.views.solve.everywhere.best_paths import BestPaths
from tmda.ui.views.solve.front import pins
from tmda.ui.views.solve.front.downloads import show_downloads
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.front.view import choose_axes, show_choice, show_plot
from tmda.ui.views.solve.naming import node_in_words
from tmda.ui.views.solve.network import network_for, show_network
from tmda.ui.widgets.picker.ends import ROLES, Ends
from tmda.web.chart.network import Box, Network
from tmda.web.chart.node_colours import NodeColours
from tmda.wording import counted

_MAP_HEIGHT = "clamp(360px, 100vh - 290px, 800px)"
_PLOT_HEIGHT = "clamp(300px, 100vh - 440px, 650px)"
_MOST_ROWS = 1_000


def show_best_paths(best: BestPaths, ends: Ends | None) -> None:
    """The front of the node in `ends` stands beside the map, and a click sets that node."""
    node = ends.nodes()[ROLES.index(best.role)] if ends else None
    front = None if node is None else best.front_at(node)
    network = network_for(best.query.chosen)
    if not len(best.reached):  # the search was stopped before any path was certain
        return
    nodes_side, front_side = st.columns([4, 3])
    with nodes_side:
        if network:
            _show_map(best, network, node, front, ends)
        else:
            _show_table(best)
    with front_side.container(gap="xsmall"):
        if node is not None:
            way = f"{best.preposition} {escape_markdown(node_in_words(best.query.graph, node))}"
            if front:
                _show_front(front, way)
            else:
                within = " within the budgets" if best.fronts.budgets else ""
                when = " before it stopped" if best.fronts.is_partial else ""
                st.info(
                    f"The search found no path {way}{within}{when}. Choose another {best.role}."
                )
        elif ends:
            how = f"Click a node, or type a {best.role}," if network else f"Type a {best.role}"
            st.info(f"{how} to see its front and routes.")
    if front:
        show_choice(front)


def _show_front(front: Exploration, way: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{counted(len(front.costs), 'efficient path')}** {way}", width="stretch")
        show_downloads(front.result, front)
    if len(front.objectives) > 1:
        show_plot(front, choose_axes(front), _PLOT_HEIGHT)


def _show_map(
    best: BestPaths,
    network: Network,
    node: int | None,
    front: Exploration | None,
    ends: Ends | None,
) -> None:
    query = best.query
    points = network.points[best.reached]
    has_extent = np.isfinite(points).all(axis=1).sum() > 1
    colours = NodeColours(
        best.nodes,
        query.graph.columns_in_user_units(pareto.rounded(best.costs, query.graph.decimals))[0],
        best.furthest / 10 ** query.graph.decimals[0],
        f"Least {query.titles[0]}",
    )

    def take_click(place: list[float]) -> None:
        if ends:
            ends.set(best.role, network.nearest(place, best.role))

    show_network(
        network,
        Box.around(points) if has_extent else network.box,
        key=f"solve-everywhere-{best.id}",
        label="Each node in the colour of its best path. Click a node to see its front.",
        height=_MAP_HEIGHT,
        ends=(node, query.target) if best.fronts.backward else (query.source, node),
        further=query.further,
        stretches=pins.stretches(front) if front else (),
        colours=colours,
        on_click=take_click,
    )


def _show_table(best: BestPaths) -> None:
    graph = best.query.graph
    rows = np.argsort(best.costs[:, 0], kind="stable")[:_MOST_ROWS]
    costs = graph.columns_in_user_units(pareto.rounded(best.costs[rows], graph.decimals))
    names = [graph.name(node) for node in best.nodes[rows]]
    st.caption(
        "There is no map, since the graph has no coordinates. These are the "
        f"{len(rows):,} nearest nodes, each with its best path within the budgets."
    )
    show_table(["Node", *graph.objectives], [names, *costs], "The nearest nodes")
