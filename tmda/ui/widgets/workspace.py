"""The visitor's own graph, which follows them from page to page.

The server holds it only in the visitor's session. The lasting copy, with the undo history, is in
their browser's storage, so a reload or a restart of the server loses nothing.
"""

import contextlib
import hashlib
import json

import streamlit as st
from streamlit.errors import StreamlitDuplicateElementKey

from tmda.graph import Graph
from tmda.ui.server.components import component, invisible
from tmda.web.editor.drawing import BLANK, Drawing

STORAGE = {"key": "tmda.graph.1", "cookie": "tmda_has_graph"}
_ANSWER = "storage-answer"

_storage = component("tmda_storage", "pages/storage.js")


def current_graph() -> Graph | None:
    """The graph that the visitor last drew or opened, if it has any nodes.

    After a reload this stops the script until the browser has sent the graph, and the page then
    runs again. So call it on every run, and not only after a click.
    """
    graph = drawing().graph
    return graph if len(graph.nodes) else None


def set_current_graph(graph: Graph) -> None:
    """Make `graph` the visitor's own. Undo on the Build page brings back the one before.

    Raises:
        InputError: if the graph is past the editor's limits. The one before then stays.
    """
    _own_drawing().replace(graph)
    drawing()


def drawing() -> Drawing:
    """The state behind `current_graph`, for the editor."""
    own = _own_drawing()
    # With no revision, a graph came from the editor on this page, which has stored it already.
    if own.revision or own.graph is BLANK:
        _keep_in_browser(own)
    return own


def _own_drawing() -> Drawing:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Drawing()
    return st.session_state["workspace"]


def _keep_in_browser(own: Drawing) -> None:
    """Add the drawing to the editor's undo history. With none, take what an earlier visit stored.

    The browser sets a cookie when it stores something. A new session that has the cookie and no
    drawing stops here until the browser has answered, so that the page does not first show its
    default. A new visitor need not wait.
    """
    state, value = st.session_state, own.given() if own.revision else None
    waiting = value is None and _ANSWER not in state and STORAGE["cookie"] in st.context.cookies
    # A run may change the drawing and call this again, so each value has an element of its own.
    element = f"storage-{hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]}"

    def take_answer() -> None:
        if answer := state[element].get("answer"):
            state[_ANSWER] = found = answer.get("found")
            if found and own.graph is BLANK:
                own.revision = found["revision"]
                own.edit(found["draft"], found["revision"])  # which checks what was stored

    data = STORAGE | {"value": value, "seen": state.get(_ANSWER), "waiting": waiting}
    with invisible(), contextlib.suppress(StreamlitDuplicateElementKey):
        _storage(key=element, data=data, on_answer_change=take_answer)
    if waiting:
        st.stop()
