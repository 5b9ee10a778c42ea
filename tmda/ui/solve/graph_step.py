"""Step 1: a sample, an upload, a generated graph or the visitor's own."""

import math
from typing import Any

import streamlit as st

from tmda import limits, samples
from tmda.errors import InputError
from tmda.formats import read
from tmda.formats.link import decode_graph
from tmda.generate import GENERATORS, generate
from tmda.graph import Graph
from tmda.ui import shell, workspace
from tmda.ui.solve.query import Instance
from tmda.ui.text import show_error
from tmda.ui.upload import show_understood, upload_graph

SAMPLE, UPLOAD, GENERATE, OWN = "Sample", "Upload", "Generate", "My graph"
_ORIGIN = "solve-origin"
_INSTANCE = "solve-instance"
_HELSINKI = "helsinki"


def choose_instance() -> Instance | None:
    """The graph to solve. The one before stays until another has been read without a fault."""
    own = _own_graph()
    origin = st.segmented_control(
        "Where the graph comes from",
        [SAMPLE, UPLOAD, GENERATE, OWN],
        required=True,
        key=_ORIGIN,
        label_visibility="collapsed",
        width="stretch",
        persist_state="session",
    )
    chosen = {SAMPLE: _sample, UPLOAD: _upload, GENERATE: _generated}.get(
        origin, lambda: _own(own)
    )()
    if chosen:
        st.session_state[_INSTANCE] = chosen
        show_understood(chosen.graph)
    return st.session_state.get(_INSTANCE)


def _own_graph() -> Graph | None:
    """The graph in the link, else the visitor's. A new one is selected as it arrives."""
    state = st.session_state
    graph = workspace.current_graph()
    if link := st.query_params.get("graph"):
        try:
            if state.get("solve-link", ("", None))[0] != link:
                state["solve-link"] = link, decode_graph(link)
            graph = state["solve-link"][1]
        except InputError as error:
            show_error(error)
    if graph is not None and graph is not state.get("solve-own"):
        state["solve-own"], state[_ORIGIN] = graph, OWN
    state.setdefault(_ORIGIN, SAMPLE)
    return graph


def _instance(graph: Graph, **origin: Any) -> Instance:
    """The same instance for the same graph, so that its query and its map stay as they are."""
    current = st.session_state.get(_INSTANCE)
    return current if current and current.graph is graph else Instance(graph, **origin)


def _own(graph: Graph | None) -> Instance | None:
    if graph is None:
        st.caption("The graph that you draw on the Build page appears here.")
        st.page_link(shell.page("build"), label="Go to Build", icon=":material/arrow_forward:")
        return None
    return _instance(graph, files=["graph.json"], needs_saving=True)


def _sample() -> Instance:
    name = st.selectbox(
        "Sample",
        [_HELSINKI, *samples.names()],
        format_func=lambda name: _load_sample(name).title,
        key="solve-sample",
        label_visibility="collapsed",
        persist_state="session",
    )
    return _instance(_load_sample(name), files=[f"{name}.json"], needs_saving=True)


@st.cache_resource(show_spinner=False)
def _load_sample(name: str) -> Graph:
    return read(samples.FOLDER / f"{name}.json.gz") if name == _HELSINKI else samples.load(name)


def _upload() -> Instance | None:
    reading = upload_graph("solve-files")
    if reading is None or reading.graph is None:
        return None
    files = [file.name for file in reading.files]
    return _instance(reading.graph, files=files, read_options=dict(reading.options), uploaded=True)


def _generated() -> Instance | None:
    kind = st.selectbox(
        "Kind of graph",
        list(GENERATORS),
        index=list(GENERATORS).index("grid"),
        format_func=lambda kind: GENERATORS[kind].title,
        key="solve-generator",
        label_visibility="collapsed",
        persist_state="session",
    )
    parameters = GENERATORS[kind].parameters
    per_row = 2 if len(parameters) == 4 else len(parameters)
    columns = [column for _ in parameters[::per_row] for column in st.columns(per_row)]
    settings = {
        parameter.name: column.number_input(
            parameter.name.capitalize(),
            parameter.minimum,
            parameter.maximum,
            parameter.default,
            key=f"solve-{kind}-{parameter.name}",
            persist_state="session",
        )
        for parameter, column in zip(parameters, columns, strict=True)
    }
    flags = [word for name, value in settings.items() for word in (f"--{name}", str(value))]
    file = f"{kind}.json" if kind == "small" else f"{kind}.gr"  # DIMACS has no names but numbers
    command = ["tmda", "generate", kind, *flags, "-o", file]

    current = st.session_state.get(_INSTANCE)
    if current and current.made_by == command:
        return current
    sizes = {name: value for name, value in settings.items() if name != "seed"}
    if math.prod(sizes.values()) > limits.GENERATED_SIZE:
        show_error(
            f"In the app, {' × '.join(sizes)} is at most {limits.GENERATED_SIZE:,}. "
            "Make the graph smaller, or use tmda generate in a terminal."
        )
        return None
    with st.spinner("Generating…"):
        return Instance(generate(kind, **settings), files=[file], made_by=command)
