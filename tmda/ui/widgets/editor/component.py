"""Puts the editor on a page."""

import hashlib
import json
from typing import Any

import streamlit as st

from tmda import limits
from tmda.graph import Graph
from tmda.ui.server.components import component
from tmda.ui.widgets.editor.drawing import Drawing
from tmda.web.editor.draft import from_draft, to_draft
from tmda.web.editor.live_front import live_front

_editor = component(
    "tmda_editor",
    "editor/editor.js",
    styles=["panel/panel.css", "graph/drawing.css", "editor/drawing.css", "editor/editor.css"],
    html="editor/editor.html",
)
_LIMITS = {
    "nodes": limits.EDITOR_NODES,
    "arcs": limits.EDITOR_ARCS,
    "objectives": limits.OBJECTIVES,
    "decimalPlaces": limits.DECIMAL_PLACES,
    "pathCost": str(limits.PATH_COST),  # more than a JavaScript number holds
}


def edit_graph(graph: Graph, *, key: str, show_front: bool = True) -> Graph:
    """Show an editor that starts from `graph`, and return the graph as the visitor has it now.

    The drawing is separate from the one on the Build page, and lasts as long as the browser's tab.
    Passing another graph under the same key replaces the drawing, as a step that undo takes back.
    The result may be empty, or lack a source or a target.

    Raises:
        InputError: if `graph` is past the editor's limits.
    """
    start = to_draft(graph)
    drawing_key, start_key = f"{key}-drawing", f"{key}-start"
    if drawing_key not in st.session_state:
        # After a reload the browser knows this revision, and so keeps what was drawn.
        revision = hashlib.sha256(json.dumps(start).encode()).hexdigest()
        st.session_state[drawing_key] = Drawing(from_draft(start), start, revision)
    elif start != st.session_state[start_key] and graph is not st.session_state[drawing_key].graph:
        st.session_state[drawing_key].replace(graph)
    st.session_state[start_key] = start

    drawing = st.session_state[drawing_key]
    storage = {"key": f"tmda.editor.1.{key}"}
    show_editor(drawing, key=key, storage=storage, show_front=show_front, fills_page=False)
    return drawing.graph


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
        "front": _front(drawing.graph, f"{key}-front") if show_front else None,
        "storage": storage,
        "limits": _LIMITS,
        "fillsPage": fills_page,
    }
    _editor(key=key, data=data, on_edit_change=take_edit)


def _front(graph: Graph, key: str) -> dict[str, Any]:
    """The graph's front, which is searched for again only when the graph has changed."""
    if st.session_state.get(key, (None,))[0] is not graph:
        st.session_state[key] = graph, live_front(graph)
    return st.session_state[key][1]
