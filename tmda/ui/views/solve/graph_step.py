"""Step 1: a sample, an upload, a generated graph or the visitor's own."""

import math
from functools import cache

import streamlit as st

from tmda import limits, samples
from tmda.errors import InputError
from tmda.formats import read
from tmda.formats.link import decode_graph
from tmda.generate import GENERATORS, generate
from tmda.graph import Graph
from tmda.ui import shell
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.solve.query import LoadedGraph
from tmda.ui.views.solve.steered import Steered
from tmda.ui.widgets import workspace
from tmda.ui.widgets.upload import show_understood, upload_graph

SAMPLE, UPLOAD, GENERATE, OWN = "Sample", "Upload", "Generate", "My graph"
_HELSINKI = "helsinki"


class GraphStep:
    """`instance` is the graph to solve. It stays until another has been read without a fault."""

    def __init__(self) -> None:
        self.instance: LoadedGraph | None = None
        self._origin = Steered(SAMPLE)
        self._sample = Steered(_HELSINKI)
        self._link: dict[str, str] = {}
        self._linked: Graph | None = None
        self._own: Graph | None = None

    def show(self) -> LoadedGraph:
        self._follow_arrival()
        st.segmented_control(
            "Where the graph comes from",
            [SAMPLE, UPLOAD, GENERATE, OWN],
            default=self._origin.value,
            required=True,
            key=self._origin.key,
            on_change=self._origin.take,
            label_visibility="collapsed",
            width="stretch",
        )
        chosen = {
            SAMPLE: self._choose_sample,
            UPLOAD: _choose_upload,
            GENERATE: lambda: _choose_generated(self.instance),
            OWN: self._choose_own,
        }[self._origin.value]()
        if chosen:
            # The same graph keeps its instance, and with that its query and its map.
            if self.instance is None or self.instance.graph is not chosen.graph:
                self.instance = chosen
            show_understood(chosen.graph)
        else:
            # There is none yet if a quick click cut the first run short.
            self.instance = self.instance or _sample_instance(self._sample.value)
            st.caption(f"For now, the graph is still **{escape_markdown(self.instance.name)}**.")
        return self.instance

    def _follow_arrival(self) -> None:
        """Select what a link names, or the visitor's own graph if it is new or they brought it."""
        own, link = workspace.current_graph(), st.query_params.to_dict()
        if (shell.was_sent_to("solve") or own is not self._own) and own and not link:
            self._origin.set(OWN)
        self._own = own
        if link == self._link:
            return
        self._linked = None
        try:
            if "graph" in link:
                self._linked = decode_graph(link["graph"])
                self._origin.set(OWN)
            elif "sample" in link:
                _load_sample(link["sample"])
                self._sample.set(link["sample"])
                self._origin.set(SAMPLE)
            self._link = link
        except InputError as error:
            show_error(error)

    def _choose_own(self) -> LoadedGraph | None:
        if graph := self._linked or self._own:
            return LoadedGraph(graph, files=["graph.json"], needs_saving=True)
        st.page_link(
            shell.page("build"), label="Draw one on the Build page", icon=":material/edit:"
        )
        return None

    def _choose_sample(self) -> LoadedGraph:
        names = [_HELSINKI, *samples.names()]
        name = st.selectbox(
            "Sample",
            names,
            index=names.index(self._sample.value),
            format_func=lambda name: _load_sample(name).title,
            key=self._sample.key,
            on_change=self._sample.take,
            label_visibility="collapsed",
        )
        return _sample_instance(name)


def _sample_instance(name: str) -> LoadedGraph:
    return LoadedGraph(_load_sample(name), files=[f"{name}.json"], needs_saving=True)


@cache
def _load_sample(name: str) -> Graph:
    return read(samples.FOLDER / f"{name}.json.gz") if name == _HELSINKI else samples.load(name)


def _choose_upload() -> LoadedGraph | None:
    reading = upload_graph("solve-files")
    if reading is None or reading.graph is None:
        return None
    files = [file.name for file in reading.files]
    return LoadedGraph(
        reading.graph, files=files, read_options=dict(reading.options), uploaded=True
    )


def _choose_generated(current: LoadedGraph | None) -> LoadedGraph | None:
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
        return LoadedGraph(generate(kind, **settings), files=[file], made_by=command)
