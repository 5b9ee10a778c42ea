"""Reading a table as a list of arcs."""

import re
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.options import Options
from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.costs import Amounts, State
from tmda.formats.decisions.ends import choose_ends, id_columns
from tmda.formats.draft import Draft, Fault, line_places
from tmda.formats.drafts.coordinates import place_at_line_ends
from tmda.formats.drafts.diagnosis import parts_note
from tmda.formats.drafts.junctions import join_lines
from tmda.formats.node_names import (
    join_float_ids,
    lookalike_notes,
    missing_ends,
    number_nodes,
)
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.geometry import (
    DRAWN_STRAIGHT,
    Geometry,
    has_shapely,
    holds_lines,
    lines_in_cells,
)
from tmda.formats.tables.table import Table
from tmda.graph import default_objectives
from tmda.wording import counted, distinct_names, quoted

_FILLERS = frozenset(["", "->", "-->", "=>", "→"])
_TOTAL = re.compile(r"(?i)((grand )?totals?|sum|summe|gesamt):?")


def draft_from_table(table: Table, options: Options) -> Draft:
    named = named_columns(table)
    with_lines = next((cells for cells in named.values() if holds_lines(cells)), None)
    if table.geometry is None and with_lines:
        table.geometry = lines_in_cells(with_lines)
        table.has_unread_lines = not has_shapely()
    if table.geometry is not None and "other_tags" in named and "oneway" not in named:
        table.header = [*(table.header or ()), "oneway"]
        table.columns.append(_oneway_tags(named["other_tags"]))
        named = named_columns(table)
    ends = choose_ends(table, named, options)
    draft = _draft_with_ends(table, named, ends) if ends else _joined_draft(table, named)
    if table.geometry is not None:
        draft.crs = table.geometry.crs
        if "length" not in map(columns.key, named):
            draft.measured = "length"
            draft.is_measured_in_metres = table.geometry.distances[1]
            draft.columns["length"] = _lengths(table.geometry)
    elif table.has_unread_lines:
        draft.notes.append(DRAWN_STRAIGHT)
    return draft


def _draft(table: Table, named: dict[str, Cells], **fields: Any) -> Draft:
    place = line_places(table.file, table.lines, table.unit)
    misshapen = {row: f"{place(row)}: {why}" for row, why in table.misshapen.items()}
    ends = fields.get("end_columns", ())
    return Draft(
        file=table.file,
        columns={name: cells for name, cells in named.items() if name not in ends},
        place=place,
        id_columns=id_columns(table, named, ends),
        states_direction=False,
        direction_in_columns=True,
        notation=table.notation,
        faults=[Fault.of(misshapen)],
        notes=list(table.notes),
        **fields,
    )


def _draft_with_ends(table: Table, named: dict[str, Cells], names: tuple[str, str]) -> Draft:
    tail, head = names
    ends = {name: _unguarded(named[name]) for name in names}
    nodes, tails, heads = number_nodes(ends[tail], ends[head])
    table.misshapen = _total_row(table, (named[tail], named[head])) | table.misshapen
    draft = _draft(
        table,
        named,
        format=f"{table.format}, with arcs from {quoted(tail)} to {quoted(head)}",
        nodes=nodes,
        tails=tails,
        heads=heads,
        end_columns=names,
        geometry=table.geometry,
        may_be_saved=table.format == "CSV" and (table.header or [])[:2] == ["tail", "head"],
    )
    draft.faults += [missing_ends(cells, name, draft.place) for name, cells in ends.items()]
    join_float_ids(draft, list(ends.values()))
    draft.notes += lookalike_notes(draft.nodes)
    if table.header is None:
        costs = [
            name
            for name, cells in draft.text_columns().items()
            if name not in draft.id_columns and contents.is_cost(name, cells)
        ]
        draft.titles = dict(zip(costs, default_objectives(len(costs)), strict=True))
    if table.geometry is not None:
        place_at_line_ends(draft)
    return draft


def _joined_draft(table: Table, named: dict[str, Cells]) -> Draft:
    assert table.geometry is not None
    notes: list[str] = []
    pieces, lines, places = join_lines(table.geometry, notes)
    if not len(pieces.rows):
        raise InputError(f"{table.file} has no line with two different points. Check the layer.")
    # Each row's own ends are those of its first and its last piece.
    tails, heads = np.zeros((2, len(table.lines)), np.int32)
    tails[pieces.rows[::-1]], heads[pieces.rows] = pieces.tails[::-1], pieces.heads
    piece_counts = np.bincount(pieces.rows, minlength=len(tails))
    draft = _draft(
        table,
        named,
        format=f"{table.format}, joined where its lines share a point",
        nodes=range(1, len(places) + 1),
        tails=tails,
        heads=heads,
        closed=piece_counts == 0,
        coordinates=places,
        geometry=lines,
        pieces=pieces,
    )
    draft.notes += notes
    if lineless := int(np.sum(draft.closed)):
        draft.notes.append(f"Left out {counted(lineless, table.unit)} without a line.")
    if split := int((piece_counts > 1).sum()):
        draft.notes.append(f"Split {counted(split, 'line')}, and divided the costs by length.")
    draft.notes.append(parts_note(pieces.tails, pieces.heads, len(places)))
    return draft


def _oneway_tags(other_tags: Cells) -> Cells:
    """GDAL and QGIS keep most OpenStreetMap tags in one column, as in "oneway"=>"yes"."""
    tags = (re.search(r'"oneway"=>"([^"]*)"', text) for text in other_tags.texts)
    values = Cells.of(tag[1] if tag else "" for tag in tags)
    return Cells(values.texts, values.codes[other_tags.codes])


def _lengths(geometry: Geometry) -> Amounts:
    """To the centimetre, if they are in metres. A row without a line has no length."""
    lengths = Amounts.of_floats(geometry.lengths(), 2 if geometry.distances[1] else 6)
    lengths.states[np.diff(geometry.starts) == 0] = State.MISSING
    return lengths


def named_columns(table: Table) -> dict[str, Cells]:
    """The columns by name, without those that have neither a name nor a value."""
    header = table.header or [""] * len(table.columns)
    kept = [
        (without_spreadsheet_guard(" ".join(name.split())) or f"column {i}", cells)
        for i, (name, cells) in enumerate(zip(header, table.columns, strict=True), 1)
        if name or not _FILLERS.issuperset(cells.texts)
    ]
    names = distinct_names([name for name, _ in kept])
    return {name: cells for name, (_, cells) in zip(names, kept, strict=True)}


def _total_row(table: Table, ends: tuple[Cells, Cells]) -> dict[int, str]:
    """A spreadsheet's last row may add up every column, even those with the nodes' numbers."""
    first, last = table.columns[0], len(table.lines) - 1
    if last < 1 or any(first is cells for cells in ends) or not _TOTAL.fullmatch(first[last]):
        return {}
    return {last: "this looks like a row of totals. Remove it"}


def _unguarded(cells: Cells) -> Cells:
    if "'" not in "".join(cells.texts):
        return cells
    return Cells([without_spreadsheet_guard(text) for text in cells.texts], cells.codes)
