"""Choosing a set to practise, or carrying on with one."""

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.answer_file import FORMAT_VERSION, set_in
from tmda.teaching.exercises.attempt import SCORING
from tmda.teaching.exercises.sets import ExerciseSet, fresh_seed
from tmda.ui.server.components import component
from tmda.ui.text import show_error
from tmda.ui.views.exercises.choices import ask_count, ask_difficulty, ask_kinds
from tmda.ui.widgets.download import download_button
from tmda.web.exercises.export import PRACTICE_KINDS, practice_html
from tmda.web.exercises.screens import APP_STORAGE_KEY

_recent = component("tmda_recent_sets", "exercises/recent.js", styles=["exercises/exercises.css"])


def ask_set() -> ExerciseSet | None:
    """The set to open, once the student has chosen one."""
    with st.container(key="ex-start"):
        st.title("Exercises", anchor=False)
        st.markdown("Fresh questions every time, checked by the algorithms themselves.")
        kinds = ask_kinds("ex-kinds")
        with st.container(horizontal=True, gap="medium"):
            difficulty, count = ask_difficulty("ex-difficulty", "easy"), ask_count("ex-count")
        exercises = ExerciseSet(kinds, difficulty, count, fresh_seed())
        with st.container(horizontal=True):
            is_started = st.button("Start", type="primary")
            download_button(
                "Practice file",
                lambda: practice_html(exercises),
                f"practice-{exercises.seed}.html",
                help="A set like this as one file that needs no server. It holds the answers, and "
                "leaves out “Build a graph” and the tables of whole runs.",
                disabled=not set(exercises.order) & set(PRACTICE_KINDS),
            )
        st.caption(SCORING)
        return exercises if is_started else _ask_recent_set()


def _ask_recent_set() -> ExerciseSet | None:
    stored = _recent(key="ex-recent", data=APP_STORAGE_KEY, on_open_change=lambda: None).get("open")
    try:
        return set_in(stored, FORMAT_VERSION) if isinstance(stored, dict) else None
    except InputError as error:
        show_error(error)
        return None
