"""From uploaded files to a graph, asking the visitor wherever a file is ambiguous or faulty."""

import re
import uuid
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from tmda import formats, limits
from tmda.errors import InputError
from tmda.formats import AmbiguityError, BadRowError, CostColumns, Upload
from tmda.formats.tables.decimal_marks import DECIMAL_MARKS
from tmda.graph import Graph
from tmda.ui.text import escape_markdown, show_error

_HELP = (
    "CSV, TSV, an edge list, .xlsx, DIMACS, TNTP, GraphML or node-link JSON, gzipped or not. "
    "Add a .co or node file for coordinates. DIMACS may have one file per cost."
)
_MOST_OPEN_NOTES = 2
# The readers' messages name options as the command line does. These are their controls here.
_CONTROLS = {
    "costs": "Cost columns",
    "add-hops": "Add hops",
    "undirected": "Undirected",
    "skip-bad-rows": "Skip the bad rows",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
}
_FLAG = re.compile(rf"(?<= )(give )?--({'|'.join(_CONTROLS)})\b")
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
    columns: CostColumns | None = None
    graph: Graph | None = None
    error: InputError | None = None
    remark: str = ""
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
        return any(f"--{option}" in message for message in messages)

    def read(self) -> None:
        try:
            self.columns = self.columns or formats.cost_columns(*self.files, **self.options)
            self.graph = formats.read(*self.files, **self.options)
        except InputError as error:
            self.error = error.with_traceback(None)  # its frames hold the unpacked file


@dataclass(eq=False)
class _Uploads:
    seen: set[str] = field(default_factory=set)
    reading: Reading | None = None
    # What to read instead, if the newest files do not go with those before.
    newest: list[Upload] = field(default_factory=list)


def upload_graph(key: str) -> Reading | None:
    """Show the uploader and its questions. The reading's `graph` is None until all is well, and
    then stays the same object until the visitor changes the files or an option."""
    uploads: _Uploads = st.session_state.setdefault(f"{key}-uploads", _Uploads())
    st.file_uploader(
        "Graph files",
        accept_multiple_files=True,
        max_upload_size=limits.UPLOAD_MB,
        help=_HELP,
        key=key,
        on_change=_take_files,
        args=(key, uploads),
    )
    reading = uploads.reading
    if reading is None:
        return None
    if reading.graph is None and reading.error is None:
        with st.spinner("Reading…", show_time=True):
            reading = _read(uploads, reading)
    if reading.remark:
        st.caption(escape_markdown(_naming_controls(reading.remark)))
    if reading.error:
        _show_problem(key, reading, reading.error)
    _show_options(key, reading)
    return reading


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
    return _FLAG.sub(lambda flag: f"{'use ' * bool(flag[1])}“{_CONTROLS[flag[2]]}”", message)


def _take_files(key: str, uploads: _Uploads) -> None:
    given = st.session_state[key]
    # By name, so that a corrected file takes the place of the faulty one.
    files = {file.name: Upload(file.name, file.getvalue()) for file in given}
    added = {file.name for file in given if file.file_id not in uploads.seen}
    if added and uploads.reading:
        in_use = {file.name for file in uploads.reading.files} | added
        files = {name: file for name, file in files.items() if name in in_use}
    uploads.seen = {file.file_id for file in given}
    uploads.newest = [file for name, file in files.items() if name in added]
    uploads.reading = Reading(list(files.values())) if files else None


def _read(uploads: _Uploads, reading: Reading) -> Reading:
    reading.read()
    newest, uploads.newest = uploads.newest, []
    if reading.columns is None and 0 < len(newest) < len(reading.files):
        # Most often the visitor means a new graph, and has not removed the old one.
        alone = Reading(newest, remark=f"Reading the new upload alone. {reading.error}")
        alone.read()
        uploads.reading = reading = alone
    return reading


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
            _CONTROLS["skip-bad-rows"],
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
            st.checkbox(_CONTROLS["add-hops"], help="One more cost: 1 per arc.", **hops)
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
