"""Keeps things in the visitor's browser, so that a reload or a restart of the server loses none."""

import contextlib
import hashlib
import json
from collections.abc import Callable
from typing import Any, Literal

import streamlit as st
from streamlit.errors import StreamlitDuplicateElementKey

from tmda.ui.server.components import component, invisible

_storage = component("tmda_storage", "pages/storage.js")


def keep(
    key: str,
    value: Any,
    on_found: Callable[[Any], None],
    *,
    kind: Literal["text", "tab", "drafts"] = "text",
    cookie: str | None = None,
) -> None:
    """Store `value` in the browser under `key`. Call it on every run. None stores nothing.

    What an earlier visit or another tab has stored is never overwritten unseen. It first goes to
    `on_found`, which runs before the page does and can merge it into the session. A visitor can
    put anything in their storage, so `on_found` must check what it gets.

    `kind` is "text" for a string that all tabs share, "tab" for a string that lasts as long as its
    tab, and "drafts" for the editor's undo history, which `value` joins.

    With a `cookie`, the browser sets one of that name when it stores something. A new session that
    has the cookie and no `value` then stops here until the browser has answered, so that the page
    does not first show its default. A new visitor need not wait.
    """
    answer_key = f"storage-answer-{key}"
    answered = answer_key in st.session_state
    waiting = value is None and not answered and cookie is not None and cookie in st.context.cookies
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
        "kind": kind,
        "value": value,
        "seen": st.session_state.get(answer_key),
        "cookie": cookie,
        "waiting": waiting,
    }
    with invisible(), contextlib.suppress(StreamlitDuplicateElementKey):
        _storage(key=element, data=data, on_answer_change=take_answer)
    if waiting:
        st.stop()
