"""The Exercises page: the set in the link, or else the ways to begin."""

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.sets import LINK_FIELDS, ExerciseSet, set_from_query
from tmda.teaching.figures import STYLE
from tmda.ui.text import show_error
from tmda.ui.views.exercises.choices import fresh_seed
from tmda.ui.views.exercises.progress import keep_in_browser, progress
from tmda.ui.views.exercises.set_view import show_set
from tmda.ui.views.exercises.start_view import show_practice
from tmda.ui.widgets import focus
from tmda.web import WEB


def show_page() -> None:
    st.html(f"<style>{STYLE}</style>")
    st.html(WEB / "pages" / "exercises.css")
    with st.container(key="ex-page"):
        if exercises := _wanted_set():
            show_set(progress().open(exercises))
        else:
            _show_start()
    keep_in_browser()


def _wanted_set() -> ExerciseSet | None:
    exercises = progress().current
    if any(name in st.query_params for name in LINK_FIELDS):
        query = st.query_params.to_dict()
        if query.get("seed") == "new":  # the address then gets the seed, so a reload keeps the set
            query["seed"] = str(fresh_seed())
        try:
            exercises = set_from_query(query)
        except InputError as error:
            show_error(error)
            return None
    if exercises and st.query_params.to_dict() != exercises.query():
        st.query_params.from_dict(exercises.query())
    return exercises


def _show_start() -> None:
    with st.container(key="ex-start"):
        st.title("Exercises", anchor=False)
        show_practice()
    focus.follow("start", ".st-key-ex-start h1")
