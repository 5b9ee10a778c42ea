"""Keeps a drawing in the visitor's browser, so that it outlasts a reload or a restart."""

import contextlib
import hashlib
import json
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitDuplicateElementKey

from tmda.ui.server.components import component, invisible

_storage = component("tmda_storage", "pages/storage.js")


def keep(key: str, value: Any, on_found: Callable[[Any], None], *, cookie: str) -> None:
    """Add the drawing `value` to the editor's undo history under `key`. Call it on every run.

    With None, what an earlier visit has stored goes to `on_found`, which runs before the page does.
    A visitor can put anything in their storage, so `on_found` must check what it gets.

    The browser sets the `cookie` when it stores something. A new session that has the cookie and no
    `value` stops here until the browser has answered, so that the page does not first show its
    default. A new visitor need not wait.
    """
    answer_key = f"storage-answer-{key}"
    answered = answer_key in st.session_state
    waiting = value is None and not answered and cookie in st.context.cookies
    # A run may change the value and call this again, so each value has an element of its own.
    element = f"storage-{key}-{hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]}"

    def take_answer() -> None:
        answer = st.session_state[element].get("answer")
        if answer:
            st.session_state[answer_key] = found = answer.get("found")
            if found:
                on_found(found)

    data = {
        "key": key,
        "value": value,
        "seen": st.session_state.get(answer_key),
        "cookie": cookie,
        "waiting": waiting,
    }
    with invisible(), contextlib.suppress(StreamlitDuplicateElementKey):
        _storage(key=element, data=data, on_answer_change=take_answer)
    if waiting:
        st.stop()
