"""The Exercises page: the set in the link, or else the way to begin one."""

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.sets import LINK_FIELDS, ExerciseSet, set_to_open
from tmda.ui import shell
from tmda.ui.server.visitor import went_back_or_forward
from tmda.ui.text import show_error
from tmda.ui.views.exercises.set_view import show_set
from tmda.ui.views.exercises.start_view import ask_set
from tmda.web import WEB

# The set that the top bar's link returns to, and the one that a teacher is trying.
_OPEN_SET, _TRIED_SET = "exercises-open", "exercises-tried"


def try_set(exercises: ExerciseSet) -> None:
    """Open a teacher's set, whose way out then leads back to Teach."""
    st.session_state[_TRIED_SET] = exercises
    shell.go_to("exercises", exercises.query())


def show_page() -> None:
    st.html(WEB / "pages" / "exercises.css")
    exercises = st.session_state[_OPEN_SET] = _wanted_set()
    if exercises is None:
        if chosen := ask_set():
            _open(chosen)
    elif exercises == st.session_state.get(_TRIED_SET):
        if show_set(exercises, "Teach"):
            st.session_state[_OPEN_SET] = None
            shell.go_to("teach")
    elif show_set(exercises, "Other sets"):
        _open(None)


def _open(exercises: ExerciseSet | None) -> None:
    st.session_state[_OPEN_SET] = exercises
    shell.write_address(exercises.query() if exercises else {})
    st.rerun()


def _wanted_set() -> ExerciseSet | None:
    query = st.query_params.to_dict()
    exercises = None if went_back_or_forward() else st.session_state.get(_OPEN_SET)
    if query.keys() & LINK_FIELDS:
        try:
            exercises = set_to_open(query)
        except InputError as error:
            show_error(error)
            return None
    if exercises:
        shell.write_address(exercises.query())  # with its seed, so that a reload keeps the set
    return exercises
