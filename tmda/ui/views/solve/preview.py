"""The graph before it is solved: a map on which to choose the ends, and its first arcs."""

import streamlit as st

from tmda.analysis import pareto
from tmda.analysis.reach import Reach
from tmda.formats.results import cost_texts
from tmda.graph import Graph
from tmda.ui.text import escape_markdown, show_table
from tmda.ui.views.solve.form import Form
from tmda.ui.views.solve.more_ends import ONE_MORE
from tmda.ui.views.solve.network import network_for, show_network
from tmda.ui.widgets.picker import GraphInHand
from tmda.ui.widgets.picker.ends import ROLES
from tmda.web.chart.network import Network
from tmda.wording import counted

_SHOWN_ARCS = 200
# In a larger graph, what the source reaches is worked out only after a search finds no path.
_MOST_ARCS_CHECKED_AT_ONCE = 300_000
_NAMED_NODES = 8
# Arcs among fewer of the nodes than this hardly show on the whole map.
_LEAST_VISIBLE_SHARE = 0.02
_REACH = "solve-reach"
_ROLE_OF_CLICK = {one_more: role for role, one_more in ONE_MORE.items()}


def show_preview(hand: GraphInHand, form: Form) -> None:
    chosen, graph = hand.chosen, hand.chosen.graph
    size = f"{counted(len(graph.nodes), 'node')} · {counted(graph.arc_count, 'arc')}"
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.markdown(f"**{escape_markdown(chosen.name)}** · {size}", width="stretch")
    if network_for(chosen) is None:
        st.caption("There is no map, since the graph has no coordinates. These are its first arcs.")
        _show_arcs(graph)
        return

    clicks = [*ROLES, *(ONE_MORE[role] for role in form.roles if form.more_ends.rows[role])]
    if form.next_click.value not in clicks:
        form.next_click.set("source")
    heading.caption("A click on the map sets", width="content")
    heading.segmented_control(
        "What a click on the map sets",
        clicks,
        required=True,
        default=form.next_click.value,
        label_visibility="collapsed",
        **form.next_click.bound(),
    )
    _show_map(hand, form, _reach_without_target(hand, form))
    if graph.description:
        st.caption(escape_markdown(graph.description))
    with st.expander("The arcs" if graph.arc_count <= _SHOWN_ARCS else "The first arcs"):
        _show_arcs(graph)


def show_reach(hand: GraphInHand, form: Form) -> None:
    """After a search that found no path. The next click on the map moves the end at fault."""
    reach = _reach_without_target(hand, form, at_any_size=True)
    form.next_click.set("source" if reach and _is_shut_in(reach, hand.chosen.graph) else "target")
    _show_map(hand, form, reach)


def _reach_without_target(hand: GraphInHand, form: Form, at_any_size: bool = False) -> Reach | None:
    """What the one source reaches, if that is known to leave out the one target."""
    source, target = hand.ends.nodes()
    if (
        source is None
        or target is None
        or form.everywhere.value
        or form.more_ends.nodes(form.roles)
    ):
        return None
    known = st.session_state.get(_REACH)
    if known is None or known[0] != (hand.chosen.id, source):
        if not at_any_size and hand.chosen.graph.arc_count > _MOST_ARCS_CHECKED_AT_ONCE:
            return None
        known = (hand.chosen.id, source), Reach(hand.chosen.graph, source)
        st.session_state[_REACH] = known
    return None if target in known[1].nodes else known[1]


def _show_map(hand: GraphInHand, form: Form, reach: Reach | None) -> None:
    network = network_for(hand.chosen)

    def set_end(place: list[float]) -> None:
        assert network is not None
        click, hand.is_default = form.next_click.value, False
        role = _ROLE_OF_CLICK.get(click, click)
        if click not in ROLES:
            form.more_ends.take_click(role, network.nearest(place, role))
            return
        hand.ends.set(role, network.nearest(place, role))
        # After a target that cannot be reached, the visitor most likely tries another.
        is_done = role == "target" and _reach_without_target(hand, form) is None
        if not form.everywhere.value:
            form.next_click.set("source" if is_done else "target")

    if network:
        show_network(
            network,
            network.box,
            key=f"solve-map-{hand.chosen.id}",
            label="The network. Click to choose the source and the target.",
            height="max(320px, 100vh - 290px)",
            ends=hand.ends.nodes(),
            further=form.more_ends.nodes(form.roles),
            reach=reach,
            on_click=set_end,
        )
    # Beneath the map, which would otherwise move under the pointer.
    if reach:
        st.warning(escape_markdown(_about(reach, hand.chosen.graph, network)))


def _is_shut_in(reach: Reach, graph: Graph) -> bool:
    """Whether the source reaches so little that the fault lies with it, and not with the target."""
    return len(reach.nodes) <= max(1, _LEAST_VISIBLE_SHARE * len(graph.nodes))


def _about(reach: Reach, graph: Graph, network: Network | None) -> str:
    others = reach.nodes[1:]
    if not len(others):
        return "The source reaches no other node, since no arc leads on from it. Choose another."
    text = (
        f"The target cannot be reached. The source reaches {len(others):,} of the other "
        f"{len(graph.nodes) - 1:,} nodes"
    )
    if network is None:
        names = ", ".join(graph.name(node) for node in others[:_NAMED_NODES])
        return f"{text}: {names}{' and more' if len(others) > _NAMED_NODES else ''}."
    if _is_shut_in(reach, graph):
        return f"{text}, so it is cut off from most of the network. Choose another source."
    return f"{text}, along the orange arcs. Choose a target on these, or another source."


def _show_arcs(graph: Graph) -> None:
    ends = [[*map(graph.name, nodes[:_SHOWN_ARCS])] for nodes in (graph.tails, graph.heads)]
    shown = pareto.rounded(graph.costs[:_SHOWN_ARCS], graph.decimals)
    costs = [list(cost_texts(graph, column, i)) for i, column in enumerate(shown.T)]
    show_table(["From", "To", *graph.objectives], ends + costs, "The first arcs of the graph")
