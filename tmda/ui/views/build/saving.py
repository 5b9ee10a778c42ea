"""Taking the drawing elsewhere: to a file, a link or another page."""

from functools import partial
from urllib.parse import urljoin

import streamlit as st

from tmda.errors import InputError
from tmda.formats import GRAPH_FORMATS, write_graph
from tmda.formats.link import encode_graph
from tmda.graph import Graph
from tmda.ui import shell
from tmda.ui.text import escape_markdown
from tmda.ui.widgets.download import download_button
from tmda.ui.widgets.picker import GraphInHand
from tmda.web.editor.drawing import SHARE_LINKS, SHARE_NOTE, check_playable
from tmda.wording import file_stem

# A format's label, and what it keeps.
_FORMATS = {
    "json": ("Graph document", "Everything, to open here again"),
    "csv": ("CSV", "The arcs, for a spreadsheet"),
    "dimacs": ("DIMACS", "Numbered nodes, for other solvers"),
    "graphml": ("GraphML", "For NetworkX, Gephi or yEd"),
}
_PANEL_WIDTH = 400


def show_save(graph: Graph) -> None:
    # Its files are written only while it is open, and not after every edit.
    panel = st.popover("Save", icon=":material/download:", key="build-save", on_change="rerun")
    if not panel.open:
        return
    stem = file_stem(graph.title)
    with panel, st.container(width=_PANEL_WIDTH, gap="xsmall"):
        if not graph.arc_count:
            st.caption("There is nothing to save yet. Add an arc first.")
            return
        for kind, (label, purpose) in _FORMATS.items():
            try:
                data, problem = write_graph(graph, kind), ""
            except InputError as error:
                data, problem = b"", escape_markdown(error)
            button, caption = st.columns([2, 3], vertical_alignment="center")
            with button:
                name, make = stem + GRAPH_FORMATS[kind], partial(bytes, data)
                download_button(
                    label, make, name, icon=None, disabled=bool(problem), width="stretch"
                )
            caption.caption(problem or purpose)


def show_share(graph: Graph) -> None:
    panel = st.popover("Share", icon=":material/share:", key="build-share", on_change="rerun")
    if not panel.open:
        return
    with panel, st.container(width=_PANEL_WIDTH, gap="xsmall"):
        try:
            check_playable(graph)
            query = f"?graph={encode_graph(graph)}"
        except InputError as error:
            st.caption(escape_markdown(error))
            return
        for label, path in SHARE_LINKS.items():
            st.markdown(label)
            st.code(urljoin(st.context.url or "", path) + query, language=None)
        st.caption(SHARE_NOTE)


def show_destinations(hand: GraphInHand, graph: Graph) -> None:
    for page in ("solve", "compare", shell.HOME):
        if st.button(shell.PAGES[page], type="primary" if page == shell.HOME else "secondary"):
            try:
                check_playable(graph)
            except InputError as error:
                st.toast(str(error))
            else:
                hand.take_drawing()
                shell.go_to(page)
