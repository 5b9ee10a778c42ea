"""Reading a table as a list of arcs."""

import re

from tmda.formats.common.errors import distinct_names, quoted
from tmda.formats.common.options import Options
from tmda.formats.common.output import without_spreadsheet_guard
from tmda.formats.decisions.ends import choose_ends, id_columns
from tmda.formats.drafts.coordinates import place_at_line_ends
from tmda.formats.drafts.draft import Draft, Fault, line_places
from tmda.formats.drafts.node_names import (
    join_float_ids,
    lookalike_notes,
    missing_ends,
    number_nodes,
)
from tmda.formats.tables import contents
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.table import Table
from tmda.graph import default_objectives

_FILLERS = frozenset(["", "->", "-->", "=>", "→"])
_TOTAL = re.compile(r"(?i)((grand )?totals?|sum|summe|gesamt):?")


def draft_from_table(table: Table, options: Options) -> Draft:
    named = named_columns(table)
    tail, head = choose_ends(table, named, options)
    ends = {name: _unguarded(named[name]) for name in (tail, head)}
    others = {name: cells for name, cells in named.items() if name not in ends}
    nodes, tails, heads = number_nodes(ends[tail], ends[head])

    place = line_places(table.file, table.lines, table.unit)
    misshapen = _total_row(table, (named[tail], named[head])) | table.misshapen
    shapes = Fault.of({row: f"{place(row)}: {why}" for row, why in misshapen.items()})
    draft = Draft(
        file=table.file,
        format=f"{table.format}, with arcs from {quoted(tail)} to {quoted(head)}",
        nodes=nodes,
        tails=tails,
        heads=heads,
        columns=dict(others),
        place=place,
        end_columns=(tail, head),
        id_columns=id_columns(table, named, (tail, head)),
        direction_in_columns=True,
        notation=table.notation,
        faults=[shapes, *(missing_ends(cells, name, place) for name, cells in ends.items())],
        notes=list(table.notes),
    )
    join_float_ids(draft, list(ends.values()))
    draft.notes += lookalike_notes(draft.nodes)
    if table.header is None:
        costs = [
            name
            for name, cells in others.items()
            if name not in draft.id_columns and contents.is_cost(name, cells)
        ]
        draft.titles = dict(zip(costs, default_objectives(len(costs)), strict=True))
    if table.line_ends is not None:
        place_at_line_ends(draft, table.line_ends)
    return draft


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
