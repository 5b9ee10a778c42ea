"""DIMACS shortest-path files: `.gr` with one cost or several, and `.co` with coordinates."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.dimacs_lines import blocks, first_record, plain_columns, records
from tmda.formats.tables.amounts import DIGITS, Amounts, State, parse_costs, problem
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.positions import Positions
from tmda.formats.tables.table import ArcTable, Fault, Network, line_places
from tmda.graph import check_size, default_objectives
from tmda.notes import Note
from tmda.wording import counted, distinct_names, quoted

# Comments in which our own writer keeps what the format has no place for.
_SAVED = re.compile(rb"^c (objectives|source|target): ([^\n]{1,10000})$", re.MULTILINE)


@dataclass
class _Arcs:
    """Consecutive arcs of one file. A faulty one has both ends at -1."""

    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    costs: list[Amounts]
    lines: NDArray[np.int32]
    # By the number of each faulty line, what is wrong with it.
    faults: dict[int, str]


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
    saved = {key.decode(): value.decode() for key, value in _SAVED.findall(preamble)}
    objectives = _saved_objectives(saved.get("objectives", ""))
    # The first arc sets the number of costs.
    first_arc = next(records(file.data[start : start + 10_000], 0), None)
    width = len(first_arc[1]) - 3 if first_arc else len(objectives) or 1
    if width < 1:
        line = preamble.count(b"\n") + 1
        raise InputError(
            f"{file.name}, line {line}: the arc has no cost. Write 'a TAIL HEAD COST'."
        )
    check_size(0, 0, width)

    arcs = _read_arcs(file, start, width)
    first_id = 0 if (arcs.tails == 0).any() or (arcs.heads == 0).any() else 1
    if node_count is None:
        last = max(arcs.tails.max(initial=0), arcs.heads.max(initial=0))
        node_count = int(last) + 1 - first_id
    nodes = range(first_id, first_id + node_count)
    place = line_places(file.name, arcs.lines)
    names = objectives if len(objectives) == width else default_objectives(width)
    source, target = (_saved_node(saved.get(end, ""), nodes) for end in ("source", "target"))
    tails, heads = arcs.tails - first_id, arcs.heads - first_id
    faults = [
        Fault(
            np.searchsorted(arcs.lines, np.fromiter(arcs.faults, np.int32)),
            lambda row: f"{place(row)}{arcs.faults[int(arcs.lines[row])]}",
        ),
        Fault(
            np.flatnonzero((tails >= node_count) | (heads >= node_count)),
            lambda row: (
                f"{place(row)}: there is no node {max(arcs.tails[row], arcs.heads[row])}, since "
                f"the {counted(node_count, 'node')} of the 'p' line are numbered from {first_id}. "
                "Correct the arc or that line"
            ),
        ),
    ]
    unchecked = Note(f"{file.name} has no 'p' line, so its size could not be checked.")
    incomplete = (
        f"{file.name} has {counted(len(tails), 'arc')}, but its 'p' line promises "
        f"{counted(arc_count or 0, 'arc')}. Check that the file is whole, or correct that line."
    )
    return ArcTable(
        file=file.name,
        format="DIMACS",
        network=Network(nodes, tails, heads, source=source, target=target),
        columns=dict(zip(names, arcs.costs, strict=True)),
        row_count=len(tails),
        two_way=False,
        costs=names,
        place=place,
        faults=faults,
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


def _read_arcs(file: Upload, start: int, width: int) -> _Arcs:
    parts = [_careful_arcs(b"", 0, width)]
    for line, block in blocks(file.data, start):
        columns = plain_columns(block, b"a", 2 + width)
        if columns is None or not all(map(_are_nodes, columns[:2])):
            parts.append(_careful_arcs(block, line, width))
            if sum(len(part.faults) for part in parts) > limits.FAULTY_LINES:
                line, why = next(min(part.faults.items()) for part in parts if part.faults)
                raise InputError(
                    f"{file.name}, line {line}{why}. Too many lines are faulty to skip."
                )
            continue
        tails, heads = (column.whole.astype(np.int32) for column in columns[:2])
        lines = np.arange(line, line + len(tails), dtype=np.int32)
        parts.append(_Arcs(tails, heads, columns[2:], lines, {}))
    return _Arcs(
        np.concatenate([part.tails for part in parts]),
        np.concatenate([part.heads for part in parts]),
        [Amounts.joined([part.costs[i] for part in parts]) for i in range(width)],
        np.concatenate([part.lines for part in parts]),
        {line: why for part in parts for line, why in part.faults.items()},
    )


def _are_nodes(column: Amounts) -> bool:
    return column.fraction is None and column.whole.max() <= limits.NODES


def _careful_arcs(block: bytes, first_line: int, width: int) -> _Arcs:
    """Read a block that has comments, unusual numbers or faults, a line at a time."""
    lines, rows, faults = [], [], {}
    for line, cells in records(block, first_line):
        if fault := _misshapen(cells, width):
            faults[line] = f": {fault}"
            cells = ["a", "-1", "-1", *["0"] * width]
        lines.append(line)
        rows.append(cells)
    costs = []
    for i in range(width):
        texts = Cells.of(row[3 + i] for row in rows)
        costs.append(parse_costs(texts))
        for row in np.flatnonzero(costs[i].states > State.CLOSED).tolist():
            cause = problem(texts[row], costs[i].states[row])
            faults.setdefault(lines[row], f", cost {i + 1}: {cause}")
    tails, heads = (np.array([int(row[i]) for row in rows], np.int32) for i in (1, 2))
    return _Arcs(tails, heads, costs, np.array(lines, np.int32), faults)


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
