"""What practice and homework both ask: the kinds, the difficulty and the number of questions."""

import secrets
from collections.abc import Sequence

import streamlit as st

from tmda import limits
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.sets import DIFFICULTIES


def ask_kinds(
    key: str, offered: Sequence[str] = tuple(KINDS), mix: Sequence[str] = USUAL_KINDS
) -> tuple[str, ...]:
    picked = st.pills(
        "Kinds (a mix, unless you pick some)",
        offered,
        selection_mode="multi",
        format_func=lambda kind: KINDS[kind].title,
        key=f"ex-{key}-kinds",
        persist_state="session",
    )
    return tuple(kind for kind in offered if kind in (picked or mix))


def ask_difficulty(key: str, usual: str) -> str:
    chosen = st.segmented_control(
        "Difficulty",
        list(DIFFICULTIES),
        default=usual,
        required=True,
        format_func=str.capitalize,
        key=f"ex-{key}-difficulty",
        persist_state="session",
    )
    return chosen or usual


def ask_count(key: str) -> int:
    return st.number_input(
        "Questions",
        1,
        limits.EXERCISE_QUESTIONS,
        len(USUAL_KINDS),
        width=150,
        key=f"ex-{key}-count",
        persist_state="session",
    )


def fresh_seed() -> int:
    return 1_000 + secrets.randbelow(99_000)
