"""Choosing a set to practise, or carrying on with one."""

import streamlit as st

from tmda.teaching.exercises.attempt import SCORING
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.ui import shell
from tmda.ui.views.exercises.choices import ask_count, ask_difficulty, ask_kinds, fresh_seed
from tmda.ui.views.exercises.progress import progress
from tmda.ui.widgets.download import download_button
from tmda.web.practice.export import OFFLINE_KINDS, practice_html
from tmda.wording import counted

_RECENT = 3


def open_set(exercises: ExerciseSet | None) -> None:
    """A callback. None goes back to the start."""
    progress().current = exercises
    st.query_params.from_dict(exercises.query() if exercises else {})


def try_set(exercises: ExerciseSet) -> None:
    """Open a teacher's set, whose way out then leads back to Teach."""
    st.session_state["ex-tried"] = exercises
    shell.go_to("exercises", exercises.query())


def describe(exercises: ExerciseSet) -> str:
    size = counted(exercises.count, "question")
    return f"{exercises.difficulty.capitalize()} set {exercises.seed}, {size}"


def show_practice() -> None:
    st.markdown("Fresh questions every time, checked by the algorithms themselves.")
    kinds = ask_kinds("ex-kinds")
    with st.container(horizontal=True, gap="medium"):
        difficulty, count = ask_difficulty("ex-difficulty", "easy"), ask_count("ex-count")
    exercises = ExerciseSet(kinds, difficulty, count, fresh_seed())
    with st.container(horizontal=True):
        # Not in a callback, which would miss a number that is sent along with the click.
        if st.button("Start", type="primary"):
            open_set(exercises)
            st.rerun()
        download_button(
            "Practice file",
            lambda: practice_html(exercises),
            f"practice-{exercises.seed}.html",
            help="A set like this as one file that needs no server. It holds the answers, and "
            "leaves out “Build a graph”.",
            disabled=not set(exercises.order) & set(OFFLINE_KINDS),
        )
    st.caption(SCORING)
    if recent := progress().begun()[::-1][:_RECENT]:
        st.header("Carry on", anchor=False)
        for attempt in recent:
            begun = sum(map(bool, attempt.with_drafts().answers))
            st.button(
                f"{describe(attempt.exercises)}, {begun} attempted",
                icon=":material/history:",
                key=f"ex-resume-{progress().identity(attempt)}",
                on_click=open_set,
                args=(attempt.exercises,),
            )
