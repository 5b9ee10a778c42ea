"""One row of actions above the editor."""

from functools import partial

import streamlit as st

from tmda.ui.widgets import workspace
from tmda.ui.views.build.opening import open_link, show_ways_to_start
from tmda.ui.views.build.saving import show_destinations, show_save, show_share
from tmda.ui.widgets.editor.component import show_editor


def show_page() -> None:
    drawing = workspace.drawing()
    # Messages go in this container too, so that they never make Streamlit rebuild the editor.
    with st.container(gap="xsmall"):
        actions = st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall")
        group = partial(actions.container, horizontal=True, width="content", gap="xsmall")
        open_link()
        with group():
            show_ways_to_start()
        with group():
            show_save(drawing.graph)
            show_share(drawing.graph)
            show_destinations(drawing.graph)
    show_editor(drawing, key="build", storage=workspace.STORAGE, show_front=True, fills_page=True)
