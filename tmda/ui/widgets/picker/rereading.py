"""Reading the upload in hand in another way, without going back to the dialog."""

import streamlit as st

from tmda.errors import InputError
from tmda.formats import Preview
from tmda.formats.common.errors import Offer
from tmda.ui.widgets.picker.conditions import show_condition_forms
from tmda.ui.widgets.picker.hand import Hand
from tmda.ui.widgets.picker.reading import Reading
from tmda.ui.widgets.picker.understood import show_understood, worded
from tmda.ui.widgets.picker.upload import keep_reading

_PROBLEM = "picker-reread-problem"


def show_reading_in_hand(hand: Hand) -> None:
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


def read_again(hand: Hand, offer: Offer, is_dropped: bool = False) -> bool:
    """Whether that worked. If not, the hand keeps its graph and the page says why."""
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
