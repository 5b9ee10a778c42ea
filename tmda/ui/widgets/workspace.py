"""The visitor's own graph, which follows them from page to page.

The server holds it only in the visitor's session. The lasting copy, with the undo history, is in
their browser's storage, so a reload or a restart of the server loses nothing.
"""

from typing import Any

import streamlit as st

from tmda.graph import Graph
from tmda.ui.widgets import storage
from tmda.web.editor.drawing import BLANK, Drawing

STORAGE = {"key": "tmda.graph.1", "cookie": "tmda_has_graph"}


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
        given = own.given() if own.revision else None
        storage.keep(STORAGE["key"], given, _restore, cookie=STORAGE["cookie"])
    return own


def _own_drawing() -> Drawing:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Drawing()
    return st.session_state["workspace"]


def _restore(stored: dict[str, Any]) -> None:
    own = _own_drawing()
    if own.graph is BLANK:
        own.revision = stored["revision"]
        own.edit(stored["draft"], stored["revision"])
