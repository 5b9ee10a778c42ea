"""Two runs side by side, with their counts over time beneath them."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tmda import samples
from tmda.algorithms import playable
from tmda.errors import InputError
from tmda.teaching import comparison
from tmda.teaching.comparison import DEFAULT_PRESET, LETTERS, PRESETS, Side, Sides, sides_query
from tmda.teaching.player_link import step_in
from tmda.tracing import Trace
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.web import WEB
from tmda.ui.widgets import choosing
from tmda.ui.widgets.choosing import Choice, bound_to_url
from tmda.ui.widgets.player import show_pair
from tmda.ui.widgets.plotly_bundle import component

_timeline = component(
    "tmda_timeline", [WEB / "pages" / name for name in ("timeline.js", "timeline.css")]
)


def show_runs(bar: DeltaGenerator) -> None:
    choices, name, sides = _wanted()
    choice = choices[name]
    with bar:
        _preset_buttons(choice, name in samples.names(), sides)
        choosing.graph_list("compare-graph", choices, name, lambda new: _query_on(new, sides))
        # Together, so that a narrow screen does not part them.
        with st.container(horizontal=True, width="content", gap="xsmall"):
            for index in range(len(sides)):
                _side_menu(choice, sides, index)
    try:
        first, second = (choosing.traced(choice.graph, s.algorithm, s.switches) for s in sides)
    except InputError as error:
        choosing.explain(error, choice)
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
            query=choice.query | sides_query(sides),
            share_problem=choice.share_problem,
        )
        _timeline(key="compare-timeline", data=timeline)


def _wanted() -> tuple[dict[str, Choice], str, Sides]:
    """The graphs on offer, the one to show, and the two sides. A faulty link gets the default."""
    query, default = st.query_params, PRESETS[DEFAULT_PRESET]
    preset = PRESETS.get(query.get("preset", "").lower())
    choices, name = choosing.graph_choices()
    if name in samples.names() and name != query.get("sample"):
        name = (preset or default).sample
    elif preset and "graph" not in query and "sample" not in query:
        name = preset.sample  # a teacher's link shows the same to a student who has a graph
    try:
        return choices, name, comparison.sides_in(query, len(choices[name].graph.objectives))
    except InputError as error:
        show_error(f"{error} This is {default.title} instead.")
        return choices, name, default.sides


def _query_on(choice: Choice, sides: Sides) -> dict[str, str]:
    """The same sides on another graph, if they can run on it."""
    fitting = playable(len(choice.graph.objectives))
    keep = all(side.algorithm in fitting for side in sides)
    return choice.query | (sides_query(sides) if keep else {})


def _preset_buttons(choice: Choice, is_sample: bool, sides: Sides) -> None:
    """A preset brings its own sample, but leaves the visitor's graph in place."""
    count = len(choice.graph.objectives)
    offered = [name for name, preset in PRESETS.items() if is_sample or preset.fits(count)]
    lit = next((name for name in offered if PRESETS[name].sides == sides), "")

    def query_for(name: str | None) -> dict[str, str]:
        preset = PRESETS[name or lit]  # the lit one gives None when it is pressed again
        graph = {"sample": preset.sample} if is_sample else choice.query
        return graph | sides_query(preset.sides)

    st.pills(
        "Presets",
        offered,
        format_func=lambda name: escape_markdown(PRESETS[name].title),
        label_visibility="collapsed",
        **bound_to_url("compare-preset", lit or None, query_for),
    )


def _side_menu(choice: Choice, sides: Sides, index: int) -> None:
    side, letter = sides[index], LETTERS[index]

    def query_with(**changes: Any) -> dict[str, str]:
        new = replace(side, **changes)
        return choice.query | sides_query((sides[0], new) if index else (new, sides[1]))

    label = f"{letter.upper()}: {Side(side.algorithm).title}"
    with st.popover(escape_markdown(label), key=f"compare-{letter}"):
        choosing.algorithm_buttons(
            f"compare-{letter}-algorithm",
            choice.graph,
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
