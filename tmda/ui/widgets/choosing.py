"""Choosing how to run a graph, in widgets that only rewrite the URL.

Each `query_for` takes a widget's new value, or the new `Side`, and gives the query to open.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tmda.algorithms import ALGORITHMS
from tmda.teaching.player_link import Side
from tmda.ui.text import escape_markdown
from tmda.web.player.playing import ALWAYS_IN_SIGHT

QueryFor = Callable[[Any], dict[str, str]]


def bound_to_url(key: str, value: object, query_for: QueryFor) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and on a change opens `query_for(new value)`."""
    st.session_state[key] = value
    return {
        "key": key,
        "on_change": lambda: st.query_params.from_dict(query_for(st.session_state[key])),
    }


def algorithm_buttons(key: str, offered: list[str], side: Side, query_for: QueryFor) -> None:
    st.segmented_control(
        "Algorithm",
        offered,
        format_func=lambda name: escape_markdown(ALGORITHMS[name].title),
        required=True,
        label_visibility="collapsed",
        **bound_to_url(key, side.algorithm, lambda new: query_for(Side(new, side.switches))),
    )


def algorithm_row(key: str, offered: list[str], side: Side, query_for: QueryFor) -> None:
    """Buttons for the paper's own algorithms and the chosen one, and a menu for the others."""

    def open_other() -> None:
        st.query_params.from_dict(query_for(Side(st.session_state[f"{key}-other"], side.switches)))

    in_sight = [name for name in offered if name in (*ALWAYS_IN_SIGHT, side.algorithm)]
    algorithm_buttons(key, in_sight, side, query_for)
    if others := [name for name in offered if name not in ALWAYS_IN_SIGHT]:
        st.menu_button(
            "Others",
            others,
            format_func=lambda name: escape_markdown(ALGORITHMS[name].title),
            key=f"{key}-other",
            on_click=open_other,
        )


def switch_toggles(key: str, side: Side, query_for: QueryFor) -> None:
    def query_with(name: str, on: bool) -> dict[str, str]:
        return query_for(Side(side.algorithm, replace(side.switches, **{name: on})))

    for toggle in side.toggles:
        row = st.container(gap=None)
        bound = bound_to_url(f"{key}-{toggle.name}", toggle.on, partial(query_with, toggle.name))
        row.toggle(toggle.title, disabled=toggle.disabled, **bound)
        row.caption(toggle.purpose)  # not in the label, whose markup a screen reader would read out
