"""The graphs to start from. Each replaces the drawing as one step, which undo takes back."""

import math
from dataclasses import replace

import streamlit as st

from tmda import limits, samples
from tmda.errors import InputError
from tmda.formats.link import decode_graph
from tmda.generate import GENERATORS, generate
from tmda.graph import Graph
from tmda.ui.widgets.editor.draft import fits_editor
from tmda.ui.widgets.editor.drawing import BLANK
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets.upload import show_understood, upload_graph
from tmda.ui.widgets.workspace import set_current_graph

# The generators' own sizes are for benchmarks. These fit on the canvas, with their costs.
_SMALL_SIZES = {"width": 4, "height": 3, "nodes": 8, "degree": 2, "stages": 4}
_SIZE_SETTINGS = ("width", "height", "nodes")
_PANEL_WIDTH = 380


def open_link() -> None:
    """Open the graph or sample in the address, and take it out, or a reload would open it again."""
    link, sample = st.query_params.get("graph"), st.query_params.get("sample")
    if link is None and sample is None:
        return
    st.query_params.clear()
    try:
        set_current_graph(_sample(sample or "") if link is None else _with_ends(decode_graph(link)))
    except InputError as error:
        show_error(error)


def show_ways_to_start() -> None:
    if st.button("New", icon=":material/add:"):
        set_current_graph(BLANK)
    if name := st.menu_button("Sample", samples.names(), format_func=_sample_title):
        set_current_graph(_sample(name))
    with st.popover("Generate"), st.container(width=_PANEL_WIDTH):
        _show_generator()
    with st.popover("Upload"), st.container(width=_PANEL_WIDTH):
        _show_upload()


def _sample_title(name: str) -> str:
    return escape_markdown(samples.load(name).title)


def _sample(name: str) -> Graph:
    # What a sample's description says it shows may not survive an edit.
    return replace(samples.load(name), description="")


def _show_generator() -> None:
    kind = st.selectbox(
        "Kind of graph", list(GENERATORS), format_func=lambda kind: GENERATORS[kind].title
    )
    generator = GENERATORS[kind]
    st.caption(generator.description)
    with st.form("build-generator", border=False):
        columns = st.columns(2)
        settings = {
            parameter.name: columns[i % 2].number_input(
                parameter.name.capitalize(),
                parameter.minimum,
                parameter.maximum,
                _SMALL_SIZES.get(parameter.name, parameter.default),
                key=f"build-{kind}-{parameter.name}",
            )
            for i, parameter in enumerate(generator.parameters)
        }
        submitted = st.form_submit_button("Generate the graph", type="primary")
    if not submitted:
        return
    try:
        # Checked first, since a huge graph would take long to make.
        if math.prod(settings.get(name, 1) for name in _SIZE_SETTINGS) > limits.EDITOR_NODES:
            raise InputError(
                f"The editor holds up to {limits.EDITOR_NODES} nodes. "
                "The Solve page generates larger graphs."
            )
        set_current_graph(replace(generate(kind, **settings), description=""))
    except InputError as error:
        show_error(error)


def _show_upload() -> None:
    reading = upload_graph("build-files")
    graph = reading.graph if reading else None
    if graph is None:
        return
    # The uploader gives the same graph on every run, and it must not undo later edits.
    is_new = st.session_state.get("build-uploaded") is not graph
    try:
        if is_new:
            set_current_graph(_with_ends(graph))
            st.session_state["build-uploaded"] = graph
        show_understood(graph)
    except InputError as error:
        show_error(error)


def _with_ends(graph: Graph) -> Graph:
    """Most files name no query. Nodes called s and t stand in, or else the first and the last."""
    if not len(graph.nodes) or not fits_editor(graph):
        return graph
    index = {graph.name(node): node for node in range(len(graph.nodes))}
    return replace(
        graph,
        source=index.get("s", 0) if graph.source is None else graph.source,
        target=index.get("t", len(index) - 1) if graph.target is None else graph.target,
    )
