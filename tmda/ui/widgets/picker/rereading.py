"""Reading the upload in hand in another way, without going back to the dialog."""

from collections.abc import Sequence

import streamlit as st

from tmda.errors import InputError
from tmda.formats import Preview
from tmda.formats.common.errors import Offer, has_lost_arcs
from tmda.formats.common.options import Role, join_assignments
from tmda.ui.widgets.picker.chosen import ChosenGraph
from tmda.ui.widgets.picker.conditions import show_condition_forms
from tmda.ui.widgets.picker.hand import GraphInHand
from tmda.ui.widgets.picker.reading import Reading
from tmda.ui.widgets.picker.understood import show_understood, worded
from tmda.ui.widgets.picker.upload import keep_reading

_PROBLEM = "picker-reread-problem"


def show_reading_in_hand(hand: GraphInHand) -> None:
    """What was understood and assumed, and for an upload the forms for costs and closed ways."""
    chosen = hand.chosen

    def take(offer: Offer) -> None:
        read_again(hand, offer)

    def drop(offer: Offer) -> None:
        read_again(hand, offer, is_dropped=True)

    show_understood(chosen.graph, take, f"hand-{chosen.id}")
    if chosen.attributes and len(chosen.graph.objectives) == 1:
        st.info(
            "One cost gives one best route. To see trade-offs, add a second cost, such as the "
            "metres on main roads. You can also close ways."
        )
    if chosen.attributes:
        show_condition_forms(chosen.attributes, chosen.read_options, take, drop, "hand")
    if problem := st.session_state.pop(_PROBLEM, None):
        st.error(f"The graph stays as it was. {worded(problem)}", icon=":material/error:")


def offer_to_leave_out(chosen: ChosenGraph, costs: Sequence[str]) -> Offer | None:
    """How to read an upload with only `costs`, if its other costs may have taken arcs out.

    `tmda solve --costs` has those arcs, and the page must give the same front.
    """
    others = [name for name in chosen.graph.objectives if name not in costs]
    if not (chosen.uploads and costs and others and has_lost_arcs(chosen.graph.notes)):
        return None
    return Offer("Leave out", "roles", join_assignments(dict.fromkeys(others, Role.UNUSED)))


def read_again(hand: GraphInHand, offer: Offer, is_dropped: bool = False) -> bool:
    """Read the upload with the offer taken, or dropped. Returns whether that worked.

    If it did not, the hand keeps its graph and the page says why.
    """
    reading = Reading(list(hand.chosen.uploads), dict(hand.chosen.read_options))
    (reading.drop if is_dropped else reading.take)(offer)
    try:
        preview = reading.read()
    except InputError as error:
        preview = Preview(error=error)
    if preview.graph is None:
        st.session_state[_PROBLEM] = str(preview.error)
        return False
    keep_reading(reading)
    hand.take(reading.chosen(preview.graph))
    return True
