"""The visitor's own graph, which follows them from page to page.

The server holds it only in the visitor's session. The lasting copy, with the undo history, is in
their browser's storage, so a reload or a restart of the server loses nothing.
"""

import contextlib
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitDuplicateElementKey

from tmda.graph import Graph
from tmda.ui.widgets.editor.component import STATIC
from tmda.ui.widgets.editor.drawing import BLANK, Drawing
from tmda.ui.widgets.plotly_bundle import component

STORAGE = {"key": "tmda.graph.1", "lasting": True}
_COOKIE = "tmda_has_graph"
_RESTORE_KEY = "workspace-restore"

_keeper = component("tmda_keeper", [STATIC / "history.js", STATIC / "keeper.js"])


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
    if own.revision:
        _mount(f"workspace-{own.revision}", {"given": own.given()})
    elif own.graph is BLANK and not st.session_state.get("workspace-restored"):
        # With no cookie there is most likely no graph, and a new visitor need not wait.
        waiting = _COOKIE in st.context.cookies
        _mount(_RESTORE_KEY, {"waiting": waiting})
        if waiting:
            st.stop()
    return own


def _own_drawing() -> Drawing:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Drawing()
    return st.session_state["workspace"]


def _restore() -> None:
    st.session_state["workspace-restored"] = True
    own, stored = _own_drawing(), st.session_state[_RESTORE_KEY].get("stored")
    if stored and own.graph is BLANK:
        own.revision = stored["revision"]
        own.edit(stored["draft"], stored["revision"])


def _mount(key: str, data: dict[str, Any]) -> None:
    # The event container takes no room and moves no other element. Once per run is enough.
    with st._event, contextlib.suppress(StreamlitDuplicateElementKey):
        _keeper(key=key, data={"storage": STORAGE, **data}, on_stored_change=_restore)
