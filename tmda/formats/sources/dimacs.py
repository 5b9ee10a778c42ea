"""DIMACS shortest-path files: `.gr` with one cost or several, and `.co` with coordinates."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.dimacs_lines import (
    blocks,
    count_lines,
    first_record,
    plain_columns,
    records,
)
from tmda.formats.tables.amounts import DIGITS, Amounts, State, parse_costs, problem
from tmda.formats.tables.cells import columns_of
from tmda.formats.tables.positions import Positions
from tmda.formats.tables.table import ArcTable, Fault, Network, line_places
from tmda.graph import check_size, default_objectives
from tmda.notes import Note
from tmda.wording import counted, distinct_names, quoted

# How a file starts whose comments are plain ASCII, as the format asks.
START = re.compile(rb"(?:(?:c[\t -~]*+)?\r?\n){0,999}p (sp \d+ \d|aux sp co)")
# Comments in which our own writer keeps what the format has no place for.
_SAVED = re.compile(rb"^c (objectives|source|target): ([^\n]{1,10000})$", re.MULTILINE)


def combine(tables: Sequence[ArcTable]) -> ArcTable:
    """Join files that list the same arcs with different costs."""
    for other in tables[1:]:
        _check_same_arcs(tables[0], other)
    names = [name for table in tables for name in table.columns]
    if len(set(names)) < len(names):
        names = list(default_objectives(len(names)))
    costs = (column for table in tables for column in table.columns.values())
    return replace(
        tables[0],
        file=" and ".join(table.file for table in tables),
        columns=dict(zip(names, costs, strict=True)),
        costs=names,
        faults=[fault for table in tables for fault in table.faults],
        incomplete=max(table.incomplete for table in tables),
    )


def read_coordinates(file: Upload) -> Positions:
    parts = []
    for line, block in blocks(file.data, first_record(file.data, rb"v")):
        columns = plain_columns(block, b"v", 3, signed=True)
        if columns is None:
            rows = [_coordinate_row(file.name, *record) for record in records(block, line)]
            parts.append(np.array(rows, np.float64).reshape(-1, 3))
        else:
            parts.append(np.stack([column.whole for column in columns], 1, dtype=np.float64))
    table = np.concatenate([np.zeros((0, 3)), *parts])
    points, notes = table[:, 1:], []
    # The road networks of the DIMACS challenge lie far from (0, 0), in millionths of a degree.
    size = np.abs(points)
    if len(points) and (size <= (180e6, 90e6)).all() and size.max(axis=1).min() > 5e6:
        points = points / 1e6
        notes.append(Note(f"Read the coordinates in {file.name} as millionths of a degree."))
    return Positions(file.name, table[:, 0].astype(np.int64), points, notes)


def read_graph(file: Upload) -> ArcTable:
    start = first_record(file.data, rb"a")
    preamble = file.data[:start]
    node_count, arc_count = _sizes(file.name, preamble)
    saved = {
        key.decode(): value.decode(errors="replace") for key, value in _SAVED.findall(preamble)
    }
    objectives = _saved_objectives(saved.get("objectives", ""))
    # The first arc sets the number of costs.
    first_arc = next(records(file.data[start : start + 10_000], 0), None)
    width = len(first_arc[1]) - 3 if first_arc else len(objectives) or 1
    if width < 1:
        where = f"{file.name}, line {count_lines(preamble)}"
        raise InputError(f"{where}: the arc has no cost. Write 'a TAIL HEAD COST'.")
    check_size(0, 0, width)

    lines, ends, costs, faulty = _read_arcs(file, start, width)
    first_id = 0 if (ends == 0).any() else 1
    if node_count is None:
        node_count = int(ends.max(initial=0)) + 1 - first_id
    nodes = range(first_id, first_id + node_count)
    place = line_places(file.name, lines)
    names = objectives if len(objectives) == width else default_objectives(width)
    source, target = (_saved_node(saved.get(end, ""), nodes) for end in ("source", "target"))
    ends -= first_id
    tails, heads = ends

    def unknown_node(row: int) -> str:
        return (
            f"{place(row)}: there is no node {ends[:, row].max() + first_id}, since the "
            f"{counted(len(nodes), 'node')} of the 'p' line are numbered from {first_id}. "
            "Correct the arc or that line"
        )

    unknown = Fault(np.flatnonzero((tails >= node_count) | (heads >= node_count)), unknown_node)
    unchecked = Note(f"{file.name} has no 'p' line, so its size could not be checked.")
    incomplete = (
        f"{file.name} has {counted(len(tails), 'arc')}, but its 'p' line promises "
        f"{counted(arc_count or 0, 'arc')}. Check that the file is whole, or correct that line."
    )
    return ArcTable(
        file=file.name,
        format="DIMACS",
        network=Network(nodes, tails, heads, source=source, target=target),
        columns=dict(zip(names, costs, strict=True)),
        row_count=len(tails),
        two_way=False,
        costs=names,
        place=place,
        faults=[Fault.of(faulty), unknown],
        incomplete="" if arc_count in (None, len(tails)) else incomplete,
        notes=[unchecked] if arc_count is None else [],
    )


def _sizes(name: str, preamble: bytes) -> tuple[int | None, int | None]:
    """The numbers of nodes and arcs that the lines above the first arc promise."""
    sizes: tuple[int | None, int | None] = (None, None)
    for line, cells in records(preamble, 1):
        found = re.fullmatch(r"p sp (\d{1,30}) (\d{1,30})( \d+)?", " ".join(cells).lower())
        if not found or sizes[0] is not None:
            raise InputError(
                f"{name}, line {line}: expected 'p sp NODES ARCS' and then 'a TAIL HEAD COST', "
                f"but found {quoted(' '.join(cells))}. Only shortest-path DIMACS files can be read."
            )
        sizes = int(found[1]), int(found[2])
        try:
            check_size(int(found[1]), int(found[2]), 1)
        except InputError as error:
            raise InputError(f"{name}, line {line}: {error}") from None
    return sizes


def _read_arcs(
    file: Upload, start: int, width: int
) -> tuple[NDArray[np.int32], NDArray[np.int32], list[Amounts], dict[int, str]]:
    """The arcs' lines, their tails and heads, their costs, and by row what is wrong with some."""
    # Each line gets room beforehand, since joining the blocks would need twice the memory.
    room, count = count_lines(file.data), 0
    lines, ends = np.zeros(room, np.int32), np.zeros((2, room), np.int32)
    whole, fractions = np.zeros((2, width, room), np.int64)
    states = np.zeros((width, room), np.int8)
    faults: dict[int, str] = {}
    for line, block in blocks(file.data, start):
        columns = plain_columns(block, b"a", 2 + width)
        if columns and max(end.whole.max() for end in columns[:2]) <= limits.NODES:
            own_lines = np.arange(line, line + len(columns[0].whole))
        else:
            own_lines, columns, own_faults = _careful_arcs(file.name, block, line, width)
            faults |= {count + row: message for row, message in own_faults.items()}
            if len(faults) > limits.FAULTY_LINES:
                raise InputError(f"{faults[min(faults)]}. Too many lines are faulty to skip.")
        rows = slice(count, count := count + len(own_lines))
        lines[rows], ends[0, rows], ends[1, rows] = own_lines, columns[0].whole, columns[1].whole
        for i, cost in enumerate(columns[2:]):
            whole[i, rows], states[i, rows] = cost.whole, cost.states
            if cost.fraction is not None:
                fractions[i, rows] = cost.fraction
    costs = map(Amounts.of, whole[:, :count], fractions[:, :count], states[:, :count])
    return lines[:count], ends[:, :count], list(costs), faults


def _careful_arcs(
    name: str, block: bytes, first_line: int, width: int
) -> tuple[NDArray[np.int64], list[Amounts], dict[int, str]]:
    """Read a block that has comments, unusual numbers or faults, a line at a time."""
    lines: list[int] = []
    rows, faults = [], {}
    for line, cells in records(block, first_line):
        if fault := _misshapen(cells, width):
            faults[len(lines)] = f"{name}, line {line}: {fault}"
            cells = ["a", "1", "1", *["0"] * width]
        lines.append(line)
        rows.append(cells[1:])
    texts = columns_of(rows, 2 + width)
    columns = list(map(parse_costs, texts))
    for i, cost in enumerate(columns[2:], 1):
        for row in np.flatnonzero(cost.states > State.CLOSED).tolist():
            cause = problem(texts[i + 1][row], cost.states[row])
            faults.setdefault(row, f"{name}, line {lines[row]}, cost {i}: {cause}")
    return np.array(lines, np.int64), columns, faults


def _misshapen(cells: list[str], width: int) -> str | None:
    if cells[0] not in ("a", "A") or len(cells) < 3:
        return f"{quoted(' '.join(cells))} is not an arc. Write 'a TAIL HEAD COST'"
    if len(cells) != 3 + width:
        return (
            f"the arc has {counted(len(cells) - 3, 'cost')}, but the first arc has {width}. "
            "Give every arc the same number"
        )
    for end in cells[1:3]:
        if not end.isdecimal() or len(end) > DIGITS or int(end) > limits.NODES:
            return f"{quoted(end)} is not a node. Use whole numbers up to {limits.NODES:,}"
    if any("," in cost for cost in cells[3:]):
        return "a cost has a comma. Use a decimal point, and no thousands separator"
    return None


def _check_same_arcs(first: ArcTable, other: ArcTable) -> None:
    advice = "Files with one cost each must list the same arcs in the same order."
    one, two, rows = first.network, other.network, min(first.row_count, other.row_count)
    differs = (one.tails[:rows] != two.tails[:rows]) | (one.heads[:rows] != two.heads[:rows])
    differs &= first.sound_rows[:rows] & other.sound_rows[:rows]
    if differs.any():
        row = int(differs.argmax())
        here, there = (f"{n.nodes[n.tails[row]]} → {n.nodes[n.heads[row]]}" for n in (two, one))
        raise InputError(
            f"{other.place(row)} has {here}, but {first.place(row)} has {there}. {advice}"
        )
    if first.row_count != other.row_count or one.nodes != two.nodes:
        here, there = (
            f"{table.file} has {counted(len(table.network.nodes), 'node')} and "
            f"{counted(table.row_count, 'arc')}"
            for table in (other, first)
        )
        raise InputError(f"{here}, but {there}. {advice}")


def _coordinate_row(name: str, line: int, cells: list[str]) -> tuple[float, float, float]:
    try:
        letter, node, x, y = cells
        if letter in "vV" and len(node) < DIGITS:
            return int(node), float(x), float(y)
    except ValueError:
        pass
    raise InputError(f"{name}, line {line}: expected 'v NODE X Y', not {quoted(' '.join(cells))}.")


def _saved_objectives(text: str) -> list[str]:
    try:
        names = json.loads(text) if text.startswith('["') else []
    except (ValueError, RecursionError):
        return []
    return distinct_names([str(name).encode(errors="replace").decode() for name in names])


def _saved_node(text: str, nodes: range) -> int | None:
    known = text.isdecimal() and len(text) < DIGITS and int(text) in nodes
    return nodes.index(int(text)) if known else None
