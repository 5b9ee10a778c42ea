"""Choosing a set: to practise, or to hand out as a link or on paper."""

import secrets

import streamlit as st

from tmda import limits
from tmda.formats.errors import counted
from tmda.teaching.exercises.attempt import NOT_FOR_EXAMS, SCORING
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import DIFFICULTIES, LARGEST_SEED, ExerciseSet
from tmda.teaching.exercises.worksheet import worksheet_html
from tmda.ui.views.exercises.progress import progress

_RECENT = 3


def open_set(exercises: ExerciseSet | None) -> None:
    """A callback. None goes back to the start."""
    progress().current = exercises
    st.query_params.from_dict(exercises.query() if exercises else {})


def describe(exercises: ExerciseSet) -> str:
    size = counted(exercises.count, "question")
    return f"{exercises.difficulty.capitalize()} set {exercises.seed}, {size}"


def show_practice() -> None:
    st.markdown("Fresh questions every time, checked by the algorithms themselves.")
    _show_choices("practice", "easy")
    st.button(
        "Start",
        type="primary",
        on_click=lambda: open_set(_chosen("practice", _fresh_seed())),
    )
    st.caption(SCORING)
    if recent := progress().begun()[::-1][:_RECENT]:
        st.subheader("Carry on", anchor=False)
        for attempt in recent:
            begun = sum(map(bool, attempt.answers))
            st.button(
                f"{describe(attempt.exercises)}, {begun} attempted",
                icon=":material/history:",
                key=f"ex-resume-{attempt.exercises.query_text()}",
                on_click=open_set,
                args=(attempt.exercises,),
            )


def show_setting() -> None:
    _show_choices("homework", "medium")
    with st.container(horizontal=True, gap="medium"):
        variants = st.segmented_control(
            "Students get",
            [False, True],
            default=False,
            required=True,
            format_func=lambda own: "A variant each" if own else "The same set",
            key="ex-variants",
            persist_state="session",
        )
        seed = st.number_input(
            "Seed",
            0,
            LARGEST_SEED,
            st.session_state.setdefault("ex-first-seed", _fresh_seed()),
            width=170,
            key="ex-seed",
            persist_state="session",
        )
    exercises = _chosen("homework", seed, bool(variants))
    with st.container(border=True):
        st.markdown("**The link for your class**")
        address = (st.context.url or "").partition("?")[0]
        st.code(f"{address}?{exercises.query_text()}", language=None, wrap_lines=True)
        with st.container(horizontal=True):
            st.button("Try it", icon=":material/play_arrow:", on_click=open_set, args=(exercises,))
            _paper_button("Worksheet", exercises, key=False)
            _paper_button("Answer key", exercises, key=True)
        if exercises.count < len(exercises.kinds):
            left_out = (KINDS[kind].title for kind in exercises.kinds[exercises.count :])
            st.caption(f"With so few questions, these are left out: {', '.join(left_out)}.")
        if variants:
            st.caption(
                "A variant comes from the student's name. The worksheet is the same for all."
            )
    st.caption(f"Students hand in a file, which you grade here. {NOT_FOR_EXAMS}")


def _chosen(key: str, seed: int, variants: bool = False) -> ExerciseSet:
    picked, difficulty, count = (
        st.session_state[f"ex-{key}-{name}"] for name in ("kinds", "difficulty", "count")
    )
    kinds = tuple(kind for kind in KINDS if kind in picked or not picked)
    return ExerciseSet(kinds, difficulty, count, seed, variants)


def _show_choices(key: str, usual: str) -> None:
    st.pills(
        "Kinds (all of them, unless you pick some)",
        list(KINDS),
        selection_mode="multi",
        format_func=lambda kind: KINDS[kind].title,
        key=f"ex-{key}-kinds",
        persist_state="session",
    )
    with st.container(horizontal=True, gap="medium"):
        st.segmented_control(
            "Difficulty",
            list(DIFFICULTIES),
            default=usual,
            required=True,
            format_func=str.capitalize,
            key=f"ex-{key}-difficulty",
            persist_state="session",
        )
        st.number_input(
            "Questions",
            1,
            limits.EXERCISE_QUESTIONS,
            len(KINDS),
            width=170,
            key=f"ex-{key}-count",
            persist_state="session",
        )


def _paper_button(label: str, exercises: ExerciseSet, key: bool) -> None:
    st.download_button(
        label,
        lambda: worksheet_html(exercises, key=key),  # made only on a click
        file_name=f"{label.lower().replace(' ', '-')}-{exercises.seed}.html",
        mime="text/html",
        icon=":material/print:",
        on_click="ignore",
    )


def _fresh_seed() -> int:
    return 1_000 + secrets.randbelow(99_000)
