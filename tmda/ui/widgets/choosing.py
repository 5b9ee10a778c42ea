"""Choosing how to run a graph, in widgets that only rewrite the URL.

Each `query_for` takes a widget's new value, and gives the query to open.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from tmda.algorithms import ALGORITHMS, Switches
from tmda.ui.text import escape_markdown

QueryFor = Callable[[Any], dict[str, str]]

_ALWAYS_IN_SIGHT = ("t-mda", "t-bda")
_SWITCHES = {
    "heuristic": ("Heuristic π", "Adds to each cost the least that is left to pay."),
    "prune_by_bound": ("Pruning by bound", "Drops paths that lie beyond β."),
    "prune_by_front": ("Pruning by front", "Drops paths that a known s-t path beats."),
    "shortcuts": ("Shortcuts", "Completes each extracted path at once. Needs the heuristic."),
    "replacement": ("Replacement rule", "Takes an overtaken shortcut off the front."),
}


def bound_to_url(key: str, value: object, query_for: QueryFor) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and on a change opens `query_for(new value)`."""
    st.session_state[key] = value
    return {
        "key": key,
        "on_change": lambda: st.query_params.from_dict(query_for(st.session_state[key])),
    }


def algorithm_buttons(key: str, offered: list[str], algorithm: str, query_for: QueryFor) -> None:
    st.segmented_control(
        "Algorithm",
        offered,
        format_func=lambda name: escape_markdown(ALGORITHMS[name].title),
        required=True,
        label_visibility="collapsed",
        **bound_to_url(key, algorithm, query_for),
    )


def algorithm_row(key: str, offered: list[str], algorithm: str, query_for: QueryFor) -> None:
    """Buttons for the paper's own algorithms and the chosen one, and a menu for the others."""
    in_sight = [name for name in offered if name in (*_ALWAYS_IN_SIGHT, algorithm)]
    algorithm_buttons(key, in_sight, algorithm, query_for)
    if others := [name for name in offered if name not in _ALWAYS_IN_SIGHT]:
        st.menu_button(
            "Others",
            others,
            format_func=lambda name: escape_markdown(ALGORITHMS[name].title),
            key=f"{key}-other",
            on_click=lambda: st.query_params.from_dict(query_for(st.session_state[f"{key}-other"])),
        )


def switch_toggles(key: str, algorithm: str, switches: Switches, query_for: QueryFor) -> None:
    def query_for_one(name: str) -> QueryFor:
        return lambda on: query_for(replace(switches, **{name: on}))

    in_effect = ALGORITHMS[algorithm].in_effect(switches)
    for name in ALGORITHMS[algorithm].switches:
        title, purpose = _SWITCHES[name]
        row = st.container(gap=None)
        row.toggle(
            title,
            disabled=name == "shortcuts" and not switches.heuristic,
            **bound_to_url(f"{key}-{name}", getattr(in_effect, name), query_for_one(name)),
        )
        row.caption(purpose)  # not in the label, whose markup a screen reader would read out
