"""Two runs side by side, with their counts over time beneath them."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda.algorithms import playable
from tmda.errors import InputError
from tmda.teaching import comparison
from tmda.teaching.comparison import DEFAULT_PRESET, LETTERS, PRESETS, Side, Sides, sides_query
from tmda.teaching.player_link import step_in
from tmda.tracing import Trace
from tmda.ui import shell
from tmda.ui.server.components import component
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets import choosing, picker, stepping
from tmda.ui.widgets.choosing import bound_to_url
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.player import show_pair

_timeline = component("tmda_timeline", "pages/timeline.js", styles=["pages/timeline.css"])


def show_runs(bar: DeltaGenerator) -> None:
    hand = _in_hand()
    sides = _sides(hand)
    with bar:
        _preset_buttons(hand, sides)
        stepping.show_graph_controls(hand, "compare", kept=lambda: _fitting_query(hand, sides))
    if not stepping.is_ready(hand):
        return

    query = hand.address(to_share=True) | sides_query(sides)
    first, second = (stepping.traced(hand, side.algorithm, side.switches) for side in sides)
    # Together, so that a narrow screen does not part them.
    with bar.container(horizontal=True, width="content", gap="xsmall"):
        for index in range(len(sides)):
            _side_menu(hand, sides, index)
    if first is None or second is None:
        shell.write_address(query)
        stepping.show_too_long(hand)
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
            views=("graph", "costs", "queue", "lists"),
            query=query,
            share_problem=hand.chosen.share_problem,
        )
        _timeline(key="compare-timeline", data=timeline)


def _in_hand() -> picker.Hand:
    """A link with a preset and no graph shows the same to everyone, whatever they have in hand."""
    preset = PRESETS.get(st.query_params.get("preset", "").lower())
    return picker.in_hand(
        PRESETS[DEFAULT_PRESET].sample, implied={"sample": preset.sample} if preset else {}
    )


def _sides(hand: picker.Hand) -> Sides:
    try:
        return comparison.sides_in(st.query_params, len(hand.chosen.graph.objectives))
    except InputError as error:
        show_error(f"{error} This is {PRESETS[DEFAULT_PRESET].title} instead.")
        return PRESETS[DEFAULT_PRESET].sides


def _fitting_query(hand: picker.Hand, sides: Sides) -> dict[str, str]:
    """The same sides on a new graph, if they can run on it."""
    fitting = playable(len(hand.chosen.graph.objectives))
    return sides_query(sides) if all(side.algorithm in fitting for side in sides) else {}


def _preset_buttons(hand: picker.Hand, sides: Sides) -> None:
    """A preset brings its own sample, but leaves the visitor's graph in place."""
    is_sample = hand.chosen.origin is picker.Origin.SAMPLE
    count = len(hand.chosen.graph.objectives)
    offered = [name for name, preset in PRESETS.items() if is_sample or preset.fits(count)]
    lit = next((name for name in offered if PRESETS[name].sides == sides), "")

    def query_for(name: str | None) -> dict[str, str]:
        preset = PRESETS[name or lit]  # the lit one gives None when it is pressed again
        if is_sample:
            hand.take(choices.sample(preset.sample))
        return hand.address(to_share=True) | sides_query(preset.sides)

    st.pills(
        "Presets",
        offered,
        format_func=lambda name: escape_markdown(PRESETS[name].title),
        label_visibility="collapsed",
        **bound_to_url("compare-preset", lit or None, query_for),
    )


def _side_menu(hand: picker.Hand, sides: Sides, index: int) -> None:
    side, letter = sides[index], LETTERS[index]

    def query_with(**changes: Any) -> dict[str, str]:
        new = replace(side, **changes)
        both = (sides[0], new) if index else (new, sides[1])
        return hand.address(to_share=True) | sides_query(both)

    label = f"{letter.upper()}: {Side(side.algorithm).title}"
    with st.popover(escape_markdown(label), key=f"compare-{letter}"):
        choosing.algorithm_buttons(
            f"compare-{letter}-algorithm",
            hand.chosen.graph,
            side.algorithm,
            lambda new: query_with(algorithm=new),
        )
        choosing.switch_toggles(
            f"compare-{letter}", side.algorithm, side.switches, lambda new: query_with(switches=new)
        )


@lru_cache(maxsize=16)
def _timeline_data(first: Trace, second: Trace) -> dict[str, Any]:
    counts = comparison.over_time(first, second)
    return {
        "counts": counts,
        "from": min(insertions.index(1) for insertions in counts["Insertions"]),
        "outcome": comparison.outcome(first, second),
        "wrong": any(map(comparison.wrong_points, (first, second))),
    }
