"""Reading the upload in hand in another way, without going back to the dialog."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from tmda.errors import InputError
from tmda.formats import AmbiguityError
from tmda.formats.common.errors import BadRowError
from tmda.formats.common.options import Options, Role, join_assignments
from tmda.notes import Offer
from tmda.ui.widgets.picker.chosen import ChosenGraph
from tmda.ui.widgets.picker.conditions import show_choices, show_condition_form
from tmda.ui.widgets.picker.controls import open_reading
from tmda.ui.widgets.picker.hand import GraphInHand
from tmda.ui.widgets.picker.selection import Selection
from tmda.ui.widgets.picker.understood import has_lost_arcs, show_offers, show_understood, worded
from tmda.ui.widgets.picker.upload import forget_dialog

_PROBLEM = "picker-reread-problem"


def show_reading_in_hand(hand: GraphInHand) -> None:
    """What was understood and assumed, and for an upload the forms for costs and closed ways."""
    chosen = hand.chosen

    def take(offer: Offer) -> None:
        read_again(hand, offer)

    def drop(option: str, value: str | bool) -> None:
        _read_with(hand, Options(**hand.chosen.read_options).without(option, value))

    show_understood(chosen.graph, take, f"hand-{chosen.id}")
    if chosen.attributes and len(chosen.graph.objectives) == 1:
        st.info(
            "One cost gives one best route. To see trade-offs, add a second cost, such as the "
            "metres on main roads. You can also close ways."
        )
    if chosen.attributes:
        options, forms = Options(**chosen.read_options), ("add_costs", "close")
        show_problem = partial(_show_problem, hand)
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
            for option in forms:
                show_condition_form(option, chosen.attributes, options, take, "hand", show_problem)
            show_choices(options, drop, "hand", forms)
    _show_problem(hand)


def _show_problem(hand: GraphInHand) -> None:
    """Why the last reading failed, and the ways to go on with it. Only the first call shows it."""
    if _PROBLEM in st.session_state:
        message, offers, options = st.session_state.pop(_PROBLEM)

        def take(offer: Offer) -> None:
            _read_with(hand, options.taking(offer))

        st.error(f"The graph stays as it was. {worded(message)}", icon=":material/error:")
        show_offers(offers, take, _PROBLEM)


def offer_to_leave_out(chosen: ChosenGraph, costs: Sequence[str]) -> Offer | None:
    """How to read an upload with only `costs`, if its other costs may have taken arcs out.

    `tmda solve --costs` has those arcs, and the page must give the same front.
    """
    others = [name for name in chosen.graph.objectives if name not in costs]
    if not (chosen.uploads and costs and others and has_lost_arcs(chosen.graph)):
        return None
    return Offer("Leave out", "roles", join_assignments(dict.fromkeys(others, Role.UNUSED)))


def read_again(hand: GraphInHand, offer: Offer) -> bool:
    """Read the upload with the offer taken. Returns whether that worked."""
    return _read_with(hand, Options(**hand.chosen.read_options).taking(offer))


def _read_with(hand: GraphInHand, options: Options) -> bool:
    """If that fails, the hand keeps its graph. A question opens the dialog, which can ask it."""
    selection = replace(Selection.of(hand.chosen), options=options)
    try:
        error = selection.preview.error
    except InputError as refusal:
        error = refusal
    if isinstance(error, AmbiguityError):
        open_reading(selection)
    elif error:
        offers = error.offers if isinstance(error, BadRowError) else ()
        st.session_state[_PROBLEM] = str(error), offers, options
    else:
        forget_dialog()
        hand.take(selection.chosen())
    return error is None
