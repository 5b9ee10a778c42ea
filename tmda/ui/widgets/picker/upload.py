"""From uploaded files to a graph: their first rows, each column's role, and any questions."""

import html
import uuid
from collections.abc import Mapping
from typing import Any

import streamlit as st

from tmda.errors import InputError
from tmda.formats import AmbiguityError, BadRowError, Preview, Upload
from tmda.formats.common.errors import Offer
from tmda.formats.common.options import DECIMAL_MARKS
from tmda.ui.server.memory_share import MEMORY
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets.picker import intake
from tmda.ui.widgets.picker.chosen import ChosenGraph
from tmda.ui.widgets.picker.conditions import show_condition_forms
from tmda.ui.widgets.picker.reading import Reading
from tmda.ui.widgets.picker.understood import CONTROLS, show_offers, show_understood, worded
from tmda.wording import counted

_KEY, _REFUSAL = "picker-upload", "picker-upload-refusal"
_FORMATS = (
    "A table of arcs (CSV, text, .xlsx or Parquet), a map layer (GeoPackage, shapefile or "
    "GeoJSON), DIMACS, TNTP, GraphML, GML, GEXF or JSON, packed or not. Add a file of nodes for a "
    "map, or one DIMACS file for each cost."
)
_COLUMNS_PER_PAGE = 24
_LONGEST_CELL = 60
# These options are offered only for a file whose notes or errors name them.
_RARE_OPTIONS = {
    "encoding": ["utf-8", "cp1250", "cp1251", "cp1252", "cp932", "gb18030"],
    "decimal": list(DECIMAL_MARKS),
}


def choose_upload(awaited: Mapping[str, str]) -> ChosenGraph | None:
    """Show the uploader and how its files are read. It returns the graph once that is accepted.

    `awaited` is an address that names files which have to be chosen again.
    """
    reading: Reading = st.session_state.setdefault(_KEY, Reading([]))
    # A new key empties the uploader, whose files are listed below it once they are taken.
    uploader = f"{_KEY}-files-{reading.id}"
    st.file_uploader(
        "Graph files",
        accept_multiple_files=True,
        max_upload_size=MEMORY.upload_megabytes,
        label_visibility="collapsed",
        key=uploader,
        on_change=_take_files,
        args=(uploader, awaited),
    )
    if refusal := st.session_state.pop(_REFUSAL, None):
        show_error(refusal)
    if not reading.files:
        st.caption(_FORMATS)
        return None
    files = st.container(horizontal=True, gap="xsmall", vertical_alignment="center")
    try:
        with st.spinner("Reading…", show_time=True):
            preview = reading.read()
    except InputError as error:
        show_error(error)
        st.button("Try again")
        return None
    finally:
        with files:
            _show_files(reading)
    with st.container(gap="xsmall"):
        _show_reading(reading, preview)
    if preview.graph is None:
        return None
    accepted = st.button("Use this graph", type="primary", width="stretch", key=f"{_KEY}-accept")
    return reading.chosen(preview.graph) if accepted else None


def keep_reading(reading: Reading) -> None:
    """Let the dialog open on this reading, which was made elsewhere."""
    st.session_state[_KEY] = reading


def _take_files(uploader: str, awaited: Mapping[str, str]) -> None:
    before: Reading = st.session_state[_KEY]
    try:
        newest = intake.take_uploads(st.session_state[uploader])
        st.session_state[_KEY] = before.with_files(newest, awaited)
    except InputError as error:
        st.session_state[_REFUSAL], before.id = str(error), uuid.uuid4().hex


def _show_files(reading: Reading) -> None:
    def remove(unwanted: Upload) -> None:
        rest = [file for file in reading.files if file is not unwanted]
        st.session_state[_KEY] = Reading(rest, reading.options if rest else {})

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


def _show_reading(reading: Reading, preview: Preview) -> None:
    if reading.remark:
        st.caption(worded(reading.remark))
    # In a container of its own, so that the columns keep their place and their focus.
    with st.container():
        if preview.error:
            _show_problem(reading, preview.error)
    if preview.columns:
        _show_columns(reading, preview)
    _show_options(reading, preview)
    for warning in preview.warnings:
        st.warning(worded(warning), icon=":material/warning:")
    if preview.graph:
        show_understood(preview.graph, reading.take, _KEY)


def _show_problem(reading: Reading, error: InputError) -> None:
    offers = error.offers if isinstance(error, BadRowError) else ()
    if isinstance(error, AmbiguityError):
        st.info(worded(error.question), icon=":material/help:")
        offers = tuple(Offer(choice, error.option, choice) for choice in error.choices)
    else:
        st.error(worded(error), icon=":material/error:")
    show_offers(offers, reading.take, f"{_KEY}-problem")


def _show_columns(reading: Reading, preview: Preview) -> None:
    rows = counted(preview.row_count, "row")
    if preview.both_ways is not None:
        count = f"{preview.both_ways:,}" if preview.both_ways else "none"
        rows += f", of which {count} {'go' if preview.both_ways > 1 else 'goes'} both ways"
    st.markdown(f"**{CONTROLS['roles']}** · {counted(len(preview.columns), 'column')} · {rows}")
    pages = (len(preview.columns) - 1) // _COLUMNS_PER_PAGE + 1
    page = st.pagination(pages, key=f"{_KEY}-page-{pages}") if pages > 1 else 1
    first = (page - 1) * _COLUMNS_PER_PAGE
    table = st.container(horizontal=True, wrap=False, gap="xsmall", key="picker-columns")
    for i, column in enumerate(preview.columns[first : first + _COLUMNS_PER_PAGE], first):
        key = f"{_KEY}-role-{i}-{reading.id}"
        st.session_state[key] = column.role  # a role given to one column can change another's
        with table.container(width=124, gap="xxsmall"):
            st.selectbox(
                f"Role of {escape_markdown(column.name)}",
                column.choices,
                disabled=len(column.choices) == 1,
                label_visibility="collapsed",
                filter_mode=None,
                key=key,
                on_change=_give_role,
                args=(reading, column.name, key),
            )
            name, *cells = (html.escape(t[:_LONGEST_CELL]) for t in (column.name, *column.values))
            st.html(
                f'<div class="tmda-column" data-role="{column.role}"><b title="{name}">{name}</b>'
                + "".join(f"<span>{cell}</span>" for cell in cells)
                + f"<small>{html.escape(column.remark)}</small></div>"
            )


def _give_role(reading: Reading, column: str, key: str) -> None:
    reading.give_role(column, st.session_state[key])


def _show_options(reading: Reading, preview: Preview) -> None:
    def bound_to(option: str, default: bool | None) -> dict[str, Any]:
        key = f"{_KEY}-{option}-{reading.id}"
        st.session_state[key] = reading.options.get(option, default)  # a button may change it
        return {"key": key, "on_change": lambda: reading.choose(option, st.session_state[key])}

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if preview.columns:
            hops, both_ways = bound_to("add_hops", False), bound_to("undirected", False)
            st.checkbox(CONTROLS["undirected"], help="Every row goes both ways.", **both_ways)
            st.checkbox(CONTROLS["add_hops"], help="One more cost: 1 for each arc.", **hops)
        if preview.attributes:
            show_condition_forms(
                preview.attributes, reading.options, reading.take, reading.drop, _KEY
            )
        if isinstance(preview.error, AmbiguityError):
            return  # the question's own buttons set the option
        for option, choices in _RARE_OPTIONS.items():
            if option in reading.options or reading.mentions(option):
                st.selectbox(
                    CONTROLS[option],
                    choices,
                    index=None,
                    placeholder="As guessed",
                    accept_new_options=option == "encoding",
                    width=180,
                    **bound_to(option, None),
                )
