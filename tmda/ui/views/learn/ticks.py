"""Which parts the visitor has answered rightly. The browser keeps them over a reload."""

import json

import streamlit as st

from tmda.teaching.lessons import PLACES, Place
from tmda.ui.widgets import storage

_STORED_AS = "tmda.lessons.1"  # the 1 is the version of its format: a JSON list of places


def ticked() -> set[Place]:
    places: set[Place] = st.session_state.setdefault("learn-ticks", set())
    return places


def keep_in_browser() -> None:
    storage.keep(_STORED_AS, json.dumps(sorted(ticked())) if ticked() else None, _add_stored)


def _add_stored(text: str) -> None:
    """The text comes from the visitor's browser, so whatever is no known place is ignored."""
    try:
        stored = json.loads(text)
    except (TypeError, ValueError, RecursionError):
        return
    if isinstance(stored, list):
        ticked().update(place for place in PLACES if list(place) in stored)
