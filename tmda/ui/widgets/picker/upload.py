"""From uploaded files to a graph, asking the visitor wherever a file is ambiguous or faulty."""

import json
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from tmda import formats, limits
from tmda.errors import InputError, for_app, names_argument
from tmda.formats import AmbiguityError, BadRowError, CostColumns, Upload
from tmda.formats.common.options import join_names, split_names
from tmda.formats.tables.decimal_marks import DECIMAL_MARKS
from tmda.graph import Graph
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets.picker import intake
from tmda.ui.widgets.picker.chosen import Chosen, Origin

_KEY = "picker-upload"
_HELP = (
    "CSV, TSV, an edge list, .xlsx, DIMACS, TNTP, GraphML or node-link JSON, gzipped or not. "
    "Add a .co or node file for coordinates. DIMACS may have one file per cost."
)
_MOST_OPEN_NOTES = 2
# The controls that stand for the options of `tmda.read` in the readers' messages.
_CONTROLS = {
    "costs": "Cost columns",
    "add_hops": "Add hops",
    "undirected": "Undirected",
    "skip_bad_rows": "Skip the bad rows",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
}
_OPTION_TYPES: dict[str, type] = {
    **dict.fromkeys(("costs", "ends"), list),
    **dict.fromkeys(("encoding", "decimal", "sheet"), str),
    **dict.fromkeys(("add_hops", "undirected", "skip_bad_rows"), bool),
}
# Offered only for a file whose messages name them.
_RARE_OPTIONS = {
    "encoding": ["utf-8", "cp1250", "cp1251", "cp1252", "cp932", "gb18030"],
    "decimal": list(DECIMAL_MARKS),
}


@dataclass(eq=False)
class Reading:
    """Files, the options of `tmda.read` that the visitor chose, and what came of them."""

    files: list[Upload]
    options: dict[str, Any] = field(default_factory=dict)
    # What to read instead, if the newest files do not go with those before.
    newest: list[Upload] = field(default_factory=list)
    columns: CostColumns | None = None
    graph: Graph | None = None
    error: InputError | None = None
    remark: str = ""
    refusal: str = ""  # why the files that came last were not taken
    id: str = field(default_factory=lambda: uuid.uuid4().hex)

    def choose(self, option: str, value: Any) -> None:
        self.options[option] = value
        self.graph = self.error = None
        if option == "encoding":  # the columns' names change with it
            self.columns = None
            self.options.pop("costs", None)
            self.id = uuid.uuid4().hex

    def mentions(self, option: str) -> bool:
        messages = self.graph.notes if self.graph else [str(self.error)]
        return any(names_argument(message, option) for message in messages)

    def read(self) -> None:
        try:
            self.columns = self.columns or formats.cost_columns(*self.files, **self.options)
            self.graph = intake.read_graph(self.files, self.options)
        except InputError as error:
            self.error = error.with_traceback(None)  # its frames hold the unpacked file

    def chosen(self, graph: Graph) -> Chosen:
        names = [file.name for file in self.files]
        options = {name: value for name, value in self.options.items() if value}
        fields = {"upload": join_names(names)} | ({"read": json.dumps(options)} if options else {})
        return Chosen(graph, Origin.UPLOAD, ", ".join(names), fields, names, options)


def choose_upload(awaited: Mapping[str, str]) -> Chosen | None:
    """Show the uploader and its questions. It returns the graph when the visitor accepts it.

    If the files are those that the address `awaited` names, they are read as they were before.
    """
    reading: Reading = st.session_state.setdefault(_KEY, Reading([]))
    # A new key empties the uploader, whose files are listed below it once they are taken.
    uploader = f"{_KEY}-files-{reading.id}"
    st.file_uploader(
        _HELP,
        accept_multiple_files=True,
        max_upload_size=limits.UPLOAD_MB,
        key=uploader,
        on_change=_take_files,
        args=(uploader, awaited),
    )
    if reading.refusal:
        show_error(reading.refusal)
    if not reading.files:
        return None
    if reading.graph is None and reading.error is None:
        with st.spinner("Reading…", show_time=True):
            _read(reading)
    _show_files(reading)
    if reading.remark:
        st.caption(escape_markdown(_naming_controls(reading.remark)))
    if reading.error:
        _show_problem(_KEY, reading, reading.error)
    _show_options(_KEY, reading)
    if reading.graph is None:
        return None
    show_understood(reading.graph)
    accepted = st.button("Use this graph", type="primary", width="stretch", key=f"{_KEY}-accept")
    return reading.chosen(reading.graph) if accepted else None


def show_understood(graph: Graph) -> None:
    """Say what was read, rounded and dropped."""
    if graph.summary:
        st.caption(escape_markdown(graph.summary))
    notes = "\n".join(f"- {escape_markdown(_naming_controls(note))}" for note in graph.notes)
    if len(graph.notes) > _MOST_OPEN_NOTES:
        st.expander(f"{len(graph.notes)} notes on this graph", expanded=True).container(
            height=120, border=False
        ).caption(notes)
    elif notes:
        st.caption(notes)


def _naming_controls(message: str) -> str:
    return for_app(message, _CONTROLS)


def _take_files(uploader: str, awaited: Mapping[str, str]) -> None:
    try:
        newest = intake.take_uploads(st.session_state[uploader])
    except InputError as error:
        before: Reading = st.session_state[_KEY]
        before.refusal, before.id = str(error), uuid.uuid4().hex
        return
    # By name, so that a corrected file takes the place of the faulty one.
    files = {file.name: file for file in [*st.session_state[_KEY].files, *newest]}
    is_awaited = set(files) & set(split_names(awaited.get("upload", "")))
    options = _options_in(awaited.get("read", "{}")) if is_awaited else {}
    st.session_state[_KEY] = Reading(list(files.values()), options, newest)


def _options_in(text: str) -> dict[str, Any]:
    """The options in an address, less any that the page could not have written there."""
    try:
        options = dict(json.loads(text))
    except (ValueError, TypeError, RecursionError):
        return {}
    return {
        name: value
        for name, value in options.items()
        if type(value) is _OPTION_TYPES.get(name)
        and (not isinstance(value, list) or all(isinstance(item, str) for item in value))
    }


def _read(reading: Reading) -> None:
    reading.read()
    newest, reading.newest = reading.newest, []
    if reading.columns is None and 0 < len(newest) < len(reading.files):
        # Most often the visitor means a new graph, and has not removed the old one.
        reading.remark = f"Reading the new upload alone. {reading.error}"
        reading.files, reading.error = newest, None
        reading.read()


def _show_files(reading: Reading) -> None:
    def remove(unwanted: Upload) -> None:
        st.session_state[_KEY] = Reading([file for file in reading.files if file is not unwanted])

    with st.container(horizontal=True, gap="xsmall"):
        for i, file in enumerate(reading.files):
            st.button(
                escape_markdown(file.name),
                icon=":material/close:",
                icon_position="right",
                help="Remove this file",
                key=f"{_KEY}-remove-{i}",
                on_click=remove,
                args=[file],
            )


def _show_problem(key: str, reading: Reading, error: InputError) -> None:
    if isinstance(error, AmbiguityError):
        st.info(escape_markdown(error.question), icon=":material/help:")
        with st.container(horizontal=True):
            for i, choice in enumerate(error.choices):
                st.button(
                    escape_markdown(choice),
                    key=f"{key}-choice-{i}",
                    on_click=reading.choose,
                    args=(error.option, choice),
                )
        return
    show_error(_naming_controls(str(error)))
    if isinstance(error, BadRowError):
        st.button(
            _CONTROLS["skip_bad_rows"],
            key=f"{key}-skip",
            on_click=reading.choose,
            args=("skip_bad_rows", True),
        )


def _show_options(key: str, reading: Reading) -> None:
    def bound_to(option: str, default: Any) -> dict[str, Any]:
        widget = f"{key}-{option}-{reading.id}"
        st.session_state.setdefault(widget, reading.options.get(option, default))
        return {
            "key": widget,
            "on_change": lambda: reading.choose(option, st.session_state[widget]),
        }

    if columns := reading.columns:
        st.multiselect(_CONTROLS["costs"], columns.possible, **bound_to("costs", columns.default))
        with st.container(horizontal=True):
            hops, both_ways = bound_to("add_hops", False), bound_to("undirected", False)
            st.checkbox(_CONTROLS["add_hops"], help="One more cost: 1 per arc.", **hops)
            st.checkbox(_CONTROLS["undirected"], help="Arcs go both ways.", **both_ways)
    if isinstance(reading.error, AmbiguityError):
        return  # its own buttons ask
    for option, choices in _RARE_OPTIONS.items():
        if option in reading.options or reading.mentions(option):
            st.selectbox(
                _CONTROLS[option],
                choices,
                index=None,
                placeholder="As guessed",
                accept_new_options=option == "encoding",
                **bound_to(option, None),
            )
