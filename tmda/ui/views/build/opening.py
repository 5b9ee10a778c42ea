"""Bringing the graph in hand onto the canvas. It replaces the drawing as one step, which undo
takes back."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.what_if import with_changes
from tmda.ui import shell
from tmda.ui.text import escape_markdown
from tmda.ui.widgets import workspace
from tmda.ui.widgets.picker import GraphInHand, Origin
from tmda.web.editor.draft import check_fits_editor

_SEEN = "build-seen-drawing"
_NO_SHAPES = "The editor draws and saves arcs straight, without the map's lines and street names."


def follow_edits(hand: GraphInHand) -> None:
    """Whoever changes the drawing has chosen it."""
    arrival, seen = st.session_state.get(_SEEN, (None, None))
    if arrival == shell.arrival() and hand.own is not seen:
        hand.take_drawing()


def offer_graph_in_hand(hand: GraphInHand) -> None:
    """A graph that was chosen on this page is drawn at once. An upload, or a graph that came along
    from another page, replaces a drawing only when the visitor says so."""
    shell.write_address({})  # or a reload would open a link's graph again, over later edits
    if hand.chosen is not hand.own and not hand.is_default:
        _offer(hand)
    st.session_state[_SEEN] = shell.arrival(), hand.own


def edit_on_build(hand: GraphInHand, changes: Sequence[str]) -> None:
    """Go to Build with the graph in hand, and with the costs that were changed in the player.

    The graph goes along in the session. In the address it would cost Back two more presses.
    """
    is_drawn = hand.chosen is hand.own
    if changes or not (is_drawn or hand.chosen.origin is Origin.UPLOAD):
        _draw(hand, changes)
    shell.go_to("build")


def _offer(hand: GraphInHand) -> None:
    try:
        check_fits_editor(hand.chosen.graph)
    except InputError as error:
        if _ask(hand, f"cannot be edited. {escape_markdown(error)}", "Open it on Solve"):
            shell.go_to("solve", hand.address())
        return
    is_asked_for = hand.is_chosen_here and hand.chosen.origin is not Origin.UPLOAD
    question = "was chosen last. Edit it in place of your drawing? Undo brings the drawing back."
    if is_asked_for or hand.own is None or _ask(hand, question, "Replace my drawing"):
        _draw(hand)
        st.rerun()  # the list of graphs above is out of date


def _ask(hand: GraphInHand, text: str, action: str) -> bool:
    with st.container(horizontal=True, vertical_alignment="center", border=True, key="build-offer"):
        st.container(key="wrapping-offer").markdown(
            f"**{escape_markdown(hand.chosen.name)}** {text}"
        )
        agreed = st.button(action, type="primary")
        st.button("Keep my drawing" if hand.own else "Draw my own", on_click=hand.take_drawing)
    return agreed


def _draw(hand: GraphInHand, changes: Sequence[str] = ()) -> None:
    # A drawing keeps its own ends, whichever were tried on other pages.
    graph = hand.chosen.graph if hand.chosen is hand.own else hand.graph_with_ends()
    graph = with_changes(graph, changes)
    if hand.chosen.origin in (Origin.SAMPLE, Origin.GENERATED):
        graph = replace(graph, description="")  # what it says may not survive an edit
    elif hand.chosen.origin is Origin.UPLOAD and not graph.title:
        graph = replace(graph, title=hand.chosen.name)
    workspace.set_current_graph(graph)
    hand.take_drawing()
    if graph.shapes is not None:
        st.toast(_NO_SHAPES, icon=":material/info:", duration="long")
