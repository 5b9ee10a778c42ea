"""Puts the editor on a page."""

from typing import Any

import streamlit as st

from tmda.ui.server.components import component
from tmda.web.editor.draft import EDITOR_LIMITS
from tmda.web.editor.drawing import STYLES, Drawing

_editor = component("tmda_editor", "editor/editor.js", styles=STYLES, html="editor/editor.html")


def show_editor(drawing: Drawing, *, key: str, storage: dict[str, Any], fills_page: bool) -> None:
    """The editor for `drawing`, which it changes in place before each run of the page."""

    def take_edit() -> None:
        if edit := st.session_state[key].get("edit"):
            drawing.edit(edit["draft"], edit["revision"])

    data = drawing.shown() | {"storage": storage, "limits": EDITOR_LIMITS, "fillsPage": fills_page}
    _editor(key=key, data=data, on_edit_change=take_edit)
