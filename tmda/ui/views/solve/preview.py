"""The graph before it is solved: a map on which to choose the ends, and its first arcs."""

import pandas as pd
import streamlit as st

from tmda.graph import Graph
from tmda.ui.text import escape_markdown
from tmda.ui.views.solve.network import network_for, show_network
from tmda.ui.widgets.picker import Hand
from tmda.ui.widgets.picker.ends import ROLES
from tmda.ui.widgets.steered import Steered

_SHOWN_ARCS = 200


def show_preview(hand: Hand) -> None:
    chosen, graph, network = hand.chosen, hand.chosen.graph, network_for(hand.chosen)
    size = f"{len(graph.nodes):,} nodes · {graph.arc_count:,} arcs"
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.markdown(f"**{escape_markdown(chosen.name)}** · {size}", width="stretch")
    if network is None:
        st.caption("There is no map, since the graph has no coordinates. These are its first arcs.")
        _show_arcs(graph)
        return

    next_click: Steered[str] = st.session_state.setdefault("solve-next-click", Steered(ROLES[0]))

    def set_end(node: int) -> None:
        hand.ends.set(next_click.value, node)
        hand.is_default = False
        next_click.set(ROLES[next_click.value == ROLES[0]])

    heading.caption("A click on the map sets the", width="content")
    heading.segmented_control(
        "What a click on the map sets",
        ROLES,
        required=True,
        default=next_click.value,
        **next_click.bound(),
        label_visibility="collapsed",
    )
    show_network(
        network,
        network.box,
        key=f"solve-map-{chosen.id}",
        label="The network. Click to choose the source and the target.",
        height="max(320px, 100vh - 300px)",
        ends=hand.ends.nodes(),
        on_click=set_end,
    )
    if graph.description:
        st.caption(escape_markdown(graph.description))
    with st.expander("The arcs" if graph.arc_count <= _SHOWN_ARCS else "The first arcs"):
        _show_arcs(graph)


def _show_arcs(graph: Graph) -> None:
    arcs = range(min(graph.arc_count, _SHOWN_ARCS))
    rows = [
        [graph.name(graph.tails[arc]), graph.name(graph.heads[arc])]
        + [graph.cost_text(cost, i) for i, cost in enumerate(graph.costs[arc])]
        for arc in arcs
    ]
    titles = {str(i): title for i, title in enumerate(["From", "To", *graph.objectives])}
    st.dataframe(
        pd.DataFrame(rows, columns=list(titles)),
        column_config=titles,
        hide_index=True,
        alt="The first arcs of the graph",
    )
