"""Puts the editor on a page."""

from typing import Any

import streamlit as st

from tmda.ui.server.components import component
from tmda.ui.widgets.editor.drawing import Drawing
from tmda.web.editor.draft import EDITOR_LIMITS
from tmda.web.editor.live_front import live_front

_editor = component(
    "tmda_editor",
    "editor/editor.js",
    styles=["panel/panel.css", "graph/drawing.css", "editor/drawing.css", "editor/editor.css"],
    html="editor/editor.html",
)


def show_editor(
    drawing: Drawing, *, key: str, storage: dict[str, Any], show_front: bool, fills_page: bool
) -> None:
    """The editor for `drawing`, which it changes in place before each run of the page."""

    def take_edit() -> None:
        if edit := st.session_state[key].get("edit"):
            drawing.edit(edit["draft"], edit["revision"])

    data = {
        "given": drawing.given(),
        "error": drawing.error,
        "front": _front(drawing, f"{key}-front") if show_front else None,
        "storage": storage,
        "limits": EDITOR_LIMITS,
        "fillsPage": fills_page,
    }
    _editor(key=key, data=data, on_edit_change=take_edit)


def _front(drawing: Drawing, key: str) -> dict[str, Any]:
    """The graph's front, which is searched for again only when the graph has changed."""
    graph, revision, front = st.session_state.get(key, (None, None, {}))
    if graph is not drawing.graph:
        # A new revision is another graph, and not an edit of the one before.
        front = live_front(drawing.graph, front if revision == drawing.revision else None)
        st.session_state[key] = drawing.graph, drawing.revision, front
    return front
