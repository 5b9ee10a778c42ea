"""A set in the app: the page of questions, with the server as its marker."""

import json

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.ui.server.components import component
from tmda.ui.text import show_error
from tmda.web.editor import drawing
from tmda.web.exercises.marker import reply_to
from tmda.web.exercises.screens import STYLES, marked_by_python

_MARKER_KEY = "exercises-marker"
_page = component("tmda_exercises", "exercises/component.js", styles=(*STYLES, *drawing.STYLES))
_marker = component("tmda_exercises_marker", "exercises/server_marker.js")


def show_set(exercises: ExerciseSet, way_out: str) -> bool:
    """Returns whether the student has pressed the button that is labelled `way_out`."""
    data = marked_by_python(exercises) | {"wayOut": way_out}
    result = _page(key="exercises-page", data=data, on_leave_change=lambda: None)
    _mark(exercises)
    return bool(result.get("leave"))


@st.fragment
def _mark(exercises: ExerciseSet) -> None:
    """Replies to the page's latest request. A request runs only this again."""
    asked, answered, problem = st.session_state.get(_MARKER_KEY, {}).get("asked"), {}, None
    # The session may still hold a request that was made for another set.
    if asked and asked["link"] == exercises.query_text():
        try:
            answered = {"id": asked["id"], "reply": reply_to(asked["request"], exercises)}
        except InputError as error:
            problem = error
    # As bytes, the JSON passes through Streamlit without being parsed.
    data = json.dumps(answered, separators=(",", ":")).encode()
    _marker(key=_MARKER_KEY, data=data, on_asked_change=lambda: None)
    if problem:
        show_error(problem)
