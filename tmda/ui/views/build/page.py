"""One row of actions above the editor."""

from functools import partial

import streamlit as st

from tmda import samples
from tmda.ui.server.components import component
from tmda.ui.views.build.opening import follow_edits, offer_graph_in_hand
from tmda.ui.views.build.saving import show_destinations, show_save, show_share
from tmda.ui.widgets import picker, workspace
from tmda.web.editor.draft import EDITOR_LIMITS
from tmda.web.editor.drawing import BLANK, STYLES

_editor = component("tmda_editor", "editor/editor.js", styles=STYLES, html="editor/editor.html")


def show_page() -> None:
    drawing = workspace.drawing()
    # Messages go in this container too, so that they never make Streamlit rebuild the editor.
    with st.container(gap="xsmall"):
        actions = st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall")
        group = partial(actions.container, horizontal=True, width="content", gap="xsmall")
        starts, ends = group(), group()
        hand = picker.in_hand(samples.names()[0])
        follow_edits(hand)
        if starts.button("New", icon=":material/add:"):
            workspace.set_current_graph(BLANK)
            hand.take_drawing()
        offer_graph_in_hand(hand)
        with starts:
            picker.show_picker(hand, key="build", shows_default=False)
        with ends:
            show_save(drawing.graph)
            show_share(drawing.graph)
            show_destinations(hand, drawing.graph)

    def take_edit() -> None:
        if edit := st.session_state["build"].get("edit"):
            drawing.edit(edit["draft"], edit["revision"])

    settings = {"storage": workspace.STORAGE, "limits": EDITOR_LIMITS, "fillsPage": True}
    _editor(key="build", data=drawing.shown() | settings, on_edit_change=take_edit)
