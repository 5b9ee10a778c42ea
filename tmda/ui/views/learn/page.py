"""The Learn page: the lesson that the URL names. The browser turns its parts and keeps ticks."""

import json

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.lessons import LESSONS, place_in
from tmda.ui.server.components import component
from tmda.ui.text import show_error
from tmda.web.lesson.data import STYLES, lesson_data

_KEY, _LAST_LESSON = "learn-lesson", "learn-last-lesson"
_mount = component("tmda_lesson", "lesson/component.js", styles=STYLES)


def show_page() -> None:
    # Always there, so that the lesson keeps its place on the page and is not built again.
    with st.container():
        name = _wanted_lesson()
        data = _data(name)
    _mount(key=_KEY, data=data, on_open_change=_open)


def _wanted_lesson() -> str:
    """The link's. A visitor who comes back from another page goes on where they left off."""
    state = st.session_state
    if not st.query_params and _LAST_LESSON in state:
        return state[_LAST_LESSON]
    try:
        state[_LAST_LESSON], _ = place_in(st.query_params)
    except InputError as error:
        show_error(error)
        asked = st.query_params.get("lesson", "").lower()
        return asked if asked in LESSONS else next(iter(LESSONS))
    return state[_LAST_LESSON]


def _open() -> None:
    query = st.session_state[_KEY].get("open")
    if isinstance(query, dict):
        fields = ("lesson", "part", "projector")
        st.query_params.from_dict({name: str(query[name]) for name in fields if name in query})


@st.cache_resource(show_spinner="Preparing the lesson, which is needed only once…")
def _data(name: str) -> bytes:
    """As bytes, the JSON passes through Streamlit without being parsed."""
    data = lesson_data(name, address=lambda link: link)
    return f"{name}\n{json.dumps(data, ensure_ascii=False, separators=(',', ':'))}".encode()
