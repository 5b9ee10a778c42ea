"""Two runs side by side, with their counts over time beneath them."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.algorithms import Switches
from tmda.errors import InputError
from tmda.teaching import comparison
from tmda.teaching.comparison import DEFAULT_PRESET, LETTERS, PRESETS, Sides, sides_query
from tmda.teaching.player_link import Side
from tmda.ui import shell
from tmda.ui.server.caches import while_arguments_live
from tmda.ui.server.components import component
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import choosing, picker, stepping
from tmda.ui.widgets.export import export_button
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.player import show_player

_timeline = component("tmda_timeline", "pages/timeline.js", styles=["pages/timeline.css"])
_timeline_data = while_arguments_live(comparison.timeline)


def show_runs(bar: DeltaGenerator) -> None:
    hand = _in_hand()
    sides = _sides(hand)
    with bar:
        _preset_menu(hand)
        stepping.show_graph_controls(hand, "compare", kept=lambda: _fitting_query(hand, sides))
    if not stepping.is_ready(hand):
        return

    played = stepping.played(hand, sides, st.query_params)
    address = stepping.address(hand, played)
    # Together, so that a narrow screen does not part them.
    with bar.container(horizontal=True, width="content", gap="xsmall"):
        for index in range(len(sides)):
            _side_menu(hand, address, sides, index)
        if played:
            export_button(played, hand.chosen.name)
    if not played:
        if any(side.switches != Switches() for side in sides):
            st.info("A replay has no switches, so both sides run with all of theirs on.")
        stepping.show_as_replay(hand, sides, sides_query(sides), bar, key="compare-replay")
        return

    with st.container(key="compare-runs"):
        show_player(hand, played, sides_query(sides), "compare-player")
        _timeline(key="compare-timeline", data=_timeline_data(*played.runs))


def _in_hand() -> picker.GraphInHand:
    """A link with a preset and no graph shows the same to everyone, whatever they have in hand."""
    preset = PRESETS.get(st.query_params.get("preset", "").lower())
    return picker.in_hand(
        PRESETS[DEFAULT_PRESET].sample, implied={"sample": preset.sample} if preset else {}
    )


def _sides(hand: picker.GraphInHand) -> Sides:
    try:
        return comparison.sides_in(st.query_params, stepping.costs_in_play(hand.chosen))
    except InputError as error:
        show_error(f"{error} This is {PRESETS[DEFAULT_PRESET].title} instead.")
        return PRESETS[DEFAULT_PRESET].sides


def _fitting_query(hand: picker.GraphInHand, sides: Sides) -> dict[str, str]:
    """The same sides on a new graph, if they can run on it."""
    fitting = stepping.playable_on(hand.chosen)
    return sides_query(sides) if all(side.algorithm in fitting for side in sides) else {}


def _preset_menu(hand: picker.GraphInHand) -> None:
    """A preset brings its own sample in place of another, but leaves any other graph in hand."""
    chosen, is_small = hand.chosen, stepping.is_small(hand.chosen)
    swaps = is_small and chosen.origin is picker.Origin.SAMPLE
    offered = [
        name
        for name, preset in PRESETS.items()
        if swaps
        or preset.is_city
        or (preset.fits(stepping.costs_in_play(chosen)) and (is_small or not preset.has_switches))
    ]

    def open_preset() -> None:
        preset = PRESETS[st.session_state["compare-preset"]]
        if swaps or preset.is_city:
            hand.take(choices.sample(preset.sample))
        shell.write_address(hand.address(to_share=True) | sides_query(preset.sides))

    st.menu_button(
        "Examples",
        offered,
        format_func=lambda name: escape_markdown(PRESETS[name].title),
        key="compare-preset",
        on_click=open_preset,
    )


def _side_menu(hand: picker.GraphInHand, address: dict[str, str], sides: Sides, index: int) -> None:
    side, letter = sides[index], LETTERS[index]

    def query_for(new: Side) -> dict[str, str]:
        return address | sides_query((sides[0], new) if index else (new, sides[1]))

    label, key = f"{letter.upper()}: {Side(side.algorithm).title}", f"compare-{letter}"
    with st.popover(escape_markdown(label), key=key):
        offered = stepping.playable_on(hand.chosen)
        choosing.algorithm_buttons(f"{key}-algorithm", offered, side, query_for)
        if stepping.is_small(hand.chosen):
            choosing.switch_toggles(key, side, query_for)
