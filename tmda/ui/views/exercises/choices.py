"""What practice and homework both ask: the kinds, the difficulty and the number of questions.

A `key` names the widget's value in the session, where it lasts through a change of page.
"""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from tmda import limits
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.sets import DIFFICULTIES


def lasting(key: str, first: object) -> dict[str, Any]:
    """The arguments of a widget that starts at `first`, unless the session has a value for it."""
    st.session_state.setdefault(key, first)
    return {"key": key, "persist_state": "session"}


def ask_kinds(
    key: str, offered: Sequence[str] = tuple(KINDS), mix: Sequence[str] = USUAL_KINDS
) -> tuple[str, ...]:
    picked = st.pills(
        "Kinds (a mix, unless you pick some)",
        offered,
        selection_mode="multi",
        format_func=lambda kind: KINDS[kind].title,
        **lasting(key, []),
    )
    return tuple(kind for kind in offered if kind in (picked or mix))


def ask_difficulty(key: str, usual: str) -> str:
    chosen = st.segmented_control(
        "Difficulty",
        list(DIFFICULTIES),
        required=True,
        format_func=str.capitalize,
        **lasting(key, usual),
    )
    return chosen or usual


def ask_count(key: str) -> int:
    most = limits.EXERCISE_QUESTIONS
    return st.number_input("Questions", 1, most, width=150, **lasting(key, len(USUAL_KINDS)))
