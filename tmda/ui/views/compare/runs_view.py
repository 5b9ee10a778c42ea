"""Two runs side by side, with their counts over time beneath them."""

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.algorithms import Switches
from tmda.errors import InputError
from tmda.teaching import comparison
from tmda.teaching.comparison import DEFAULT_PRESET, LETTERS, PRESETS, Side, Sides, sides_query
from tmda.teaching.player_link import step_in
from tmda.textbook.tracing import Trace
from tmda.ui import shell
from tmda.ui.server.caches import while_arguments_live
from tmda.ui.server.components import component
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import choosing, picker, stepping
from tmda.ui.widgets.choosing import bound_to_url
from tmda.ui.widgets.export import export_button
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.player import show_pair
from tmda.web.player.assets import PAIR_VIEWS

_timeline = component("tmda_timeline", "pages/timeline.js", styles=["pages/timeline.css"])


def show_runs(presets: DeltaGenerator) -> None:
    bar = st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="compare-graph"
    )
    hand = _in_hand()
    sides = _sides(hand)
    with presets:
        _preset_buttons(hand, sides)
    with bar:
        stepping.show_graph_controls(hand, "compare", kept=lambda: _fitting_query(hand, sides))
    if not stepping.is_ready(hand):
        return

    query = hand.address(to_share=True) | sides_query(sides)
    first, second = (stepping.traced(hand, side.algorithm, side.switches) for side in sides)
    # Together, so that a narrow screen does not part them.
    with bar.container(horizontal=True, width="content", gap="xsmall"):
        for index in range(len(sides)):
            _side_menu(hand, sides, index)
        if first and second:
            export_button(first, second, file_stem=hand.chosen.file_stem)
    if first is None or second is None:
        shell.write_address(st.query_params.to_dict() | query)
        if any(side.switches != Switches() for side in sides):
            st.info("A replay has no switches, so both sides run with all of theirs on.")
        stepping.show_as_replay(hand, [side.algorithm for side in sides], bar, key="compare-replay")
        return

    timeline = _timeline_data(first, second)
    with st.container(key="compare-runs"):
        show_pair(
            first,
            second,
            key="compare-player",
            titles=(f"A: {sides[0].title}", f"B: {sides[1].title}"),
            # Preprocessing is much the same on both sides, so they start where the search does.
            step=step_in(st.query_params) if "step" in st.query_params else timeline["from"],
            views=PAIR_VIEWS,
            query=query,
            share_problem=hand.chosen.share_problem,
        )
        _timeline(key="compare-timeline", data=timeline)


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


def _preset_buttons(hand: picker.GraphInHand, sides: Sides) -> None:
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
    matching = [name for name in offered if PRESETS[name].sides == sides]
    exact = [name for name in matching if chosen.is_named_by({"sample": PRESETS[name].sample})]
    lit = next(iter(exact or matching), "")

    def query_for(name: str | None) -> dict[str, str]:
        preset = PRESETS[name or lit]  # the lit one gives None when it is pressed again
        if swaps or preset.is_city:
            hand.take(choices.sample(preset.sample))
        return hand.address(to_share=True) | sides_query(preset.sides)

    st.pills(
        "Presets",
        offered,
        format_func=lambda name: escape_markdown(PRESETS[name].title),
        label_visibility="collapsed",
        **bound_to_url("compare-preset", lit or None, query_for),
    )


def _side_menu(hand: picker.GraphInHand, sides: Sides, index: int) -> None:
    side, letter = sides[index], LETTERS[index]

    def query_with(**changes: Any) -> dict[str, str]:
        new = replace(side, **changes)
        both = (sides[0], new) if index else (new, sides[1])
        return hand.address(to_share=True) | sides_query(both)

    label = f"{letter.upper()}: {Side(side.algorithm).title}"
    with st.popover(escape_markdown(label), key=f"compare-{letter}"):
        choosing.algorithm_buttons(
            f"compare-{letter}-algorithm",
            stepping.playable_on(hand.chosen),
            side.algorithm,
            lambda new: query_with(algorithm=new),
        )
        if not stepping.is_small(hand.chosen):
            return
        choosing.switch_toggles(
            f"compare-{letter}", side.algorithm, side.switches, lambda new: query_with(switches=new)
        )


@while_arguments_live
def _timeline_data(first: Trace, second: Trace) -> dict[str, Any]:
    return comparison.timeline(first, second)
