"""Coordinates that come in a file of their own, or in a table's columns beside its arcs."""

import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.draft import Draft
from tmda.formats.drafts.junctions import point_numbers
from tmda.formats.node_names import whole_number
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.table import Table
from tmda.maps.geography import DEGREES
from tmda.wording import counted

_MOST_NAME_COLUMNS = 6


@dataclass(frozen=True)
class Positions:
    file: str
    # The node of each point: numbers as in DIMACS, or else every column that may hold the nodes'
    # names, with the likeliest column first.
    nodes: list[list[str]] | NDArray[np.int64]
    points: NDArray[np.float64]
    notes: list[str] = field(default_factory=list)
    crs: str = ""


def coordinate(value: object) -> float:
    """A coordinate from a number or its text, or NaN. A bad one only spoils a drawing."""
    try:
        number = float(str(value).replace(",", "."))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def positions_in(table: Table) -> Positions | None:
    """The table's coordinates, if it lists nodes and not arcs."""
    header = table.header or []
    axes = columns.coordinate_columns(header)
    if axes is None or columns.named_ends(header):
        return None
    others = {header[i]: table.columns[i] for i in range(len(header)) if i not in axes}
    names = name_columns(others)
    points = _points(*(table.columns[i] for i in axes))
    return Positions(table.file, names, points, crs=crs_of(header[axes[0]])) if names else None


def crs_of(x_column: str) -> str:
    return DEGREES if columns.names_degrees(x_column) else ""


def bare_positions(table: Table) -> Positions | None:
    """The coordinates in a table without a header, if each row is a new name and two numbers."""
    filled = [cells for cells in table.columns if set(cells.texts) - {"", ";"}]
    if table.header or len(filled) != 3 or len(filled[0].texts) < len(table.lines):
        return None
    names, x, y = filled
    if not (contents.has_numbers(x) and contents.has_numbers(y)):
        return None
    return Positions(table.file, [names.first(len(names))], _points(x, y))


def name_columns(named: Mapping[str, Cells]) -> list[list[str]]:
    """The columns of a list of nodes that may hold their names, with the likeliest first."""

    def unlikeliness(name: str) -> tuple[bool, ...]:
        found = set(columns.words(name))
        return not {"id", "node", "osmid"} & found, not {"node", "osmid", "stop"} & found, not name

    filled = sorted((name for name, cells in named.items() if any(cells.texts)), key=unlikeliness)
    return [named[name].first(len(named[name])) for name in filled[:_MOST_NAME_COLUMNS]]


def place_by_columns(draft: Draft, names: list[str]) -> None:
    """Take the coordinates from columns such as x1, y1, x2 and y2."""
    points = columns.point_columns(names)
    if draft.coordinates is None and draft.direction_in_columns and len(points) == 2:
        draft.crs = crs_of(points[0][0])
        draft.coordinates = np.full((len(draft.nodes), 2), np.nan)
        for ends, axes in zip((draft.tails, draft.heads), points, strict=True):
            nodes, rows = _one_row_each(draft, ends)
            for axis, name in enumerate(axes):
                if isinstance(cells := draft.columns[name], Cells):
                    texts = map(cells.texts.__getitem__, cells.codes[rows].tolist())
                    draft.coordinates[nodes, axis] = _numbers(list(texts))
        _drop_partial_places(draft)


def place_at_line_ends(draft: Draft) -> None:
    """Put each node where its lines meet, though some may be drawn from the head to the tail."""
    assert draft.geometry is not None
    drawn = np.isfinite(draft.geometry.ends).all(axis=(1, 2)) & draft.sound_rows()
    nodes = np.stack([draft.tails[drawn], draft.heads[drawn]], axis=1)
    points = draft.geometry.ends[drawn]
    draft.coordinates = np.full((len(draft.nodes), 2), np.nan)
    draft.coordinates[nodes] = points
    if (draft.coordinates[nodes] != points).any():
        # Some lines disagree on where a node is. So count how often each node goes with each point,
        # with every line taken both ways, and turn a line round if that fits the counts better.
        numbers = point_numbers(points.reshape(-1, 2)).reshape(-1, 2)
        pairings = np.stack([numbers, numbers[:, ::-1]]) + nodes.astype(np.int64) * numbers.size
        _, which, counts = np.unique(pairings.ravel(), return_inverse=True, return_counts=True)
        as_drawn, turned = counts[which].reshape(pairings.shape).sum(axis=2)
        points[turned > as_drawn] = points[turned > as_drawn, ::-1]
        draft.coordinates[nodes[:, 1]] = points[:, 1]
        draft.coordinates[nodes[:, 0]] = points[:, 0]
    _drop_partial_places(draft)


def _one_row_each(
    draft: Draft, ends: NDArray[np.int32]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The nodes among `ends` that have no coordinates yet, and a sound row for each."""
    assert draft.coordinates is not None
    sound = draft.sound_rows()
    rows = np.full(len(draft.nodes), -1)
    rows[ends[sound]] = np.flatnonzero(sound)
    nodes = np.flatnonzero((rows >= 0) & np.isnan(draft.coordinates[:, 0]))
    return nodes, rows[nodes]


def _drop_partial_places(draft: Draft) -> None:
    """A node that has only its x or only its y has no place."""
    assert draft.coordinates is not None
    unplaced = ~np.isfinite(draft.coordinates).all(axis=1)
    draft.coordinates[unplaced] = np.nan
    if unplaced.all():
        draft.coordinates = None


def _numbers(texts: list[str]) -> NDArray[np.float64]:
    try:
        return np.array(texts, np.float64)
    except ValueError:
        return np.array([coordinate(text) for text in texts])


def _points(x: Cells, y: Cells) -> NDArray[np.float64]:
    return np.stack([_numbers(cells.texts)[cells.codes] for cells in (x, y)], axis=1)


def _node_indices(draft: Draft, positions: Positions) -> NDArray[np.int64]:
    """For each point its node, or -1, by the column of names that matches the most nodes."""
    nodes, candidates = draft.nodes, positions.nodes
    if isinstance(candidates, np.ndarray):
        if isinstance(nodes, range):
            return candidates - nodes.start
        candidates = [list(map(str, candidates.tolist()))]
    index = {label: i for i, label in draft.labels.items()} | draft.aliases
    index |= {str(name): i for i, name in enumerate(nodes)}

    def respelled(name: str) -> int:
        return index.get(whole_number(name) or unicodedata.normalize("NFC", name), -1)

    best, most = np.zeros(0, np.int64), -1
    for names in candidates:
        found = np.array(
            [index[name] if name in index else respelled(name) for name in names], np.int64
        )
        if (matched := np.count_nonzero(np.bincount(found + 1)[1:])) > most:
            best, most = found, int(matched)
        if 2 * most > len(nodes):
            break
    return best


def _lie_together(first: NDArray[np.float64], second: NDArray[np.float64]) -> bool:
    """Whether two sets of places for the same nodes are in the same reference system."""
    extent = (np.nanmax(first, axis=0) - np.nanmin(first, axis=0)).max()
    return bool((np.abs(first - second).max(axis=1) <= extent / 100).any())


def place_nodes(draft: Draft, positions: Positions) -> None:
    if draft.pieces is not None:
        draft.notes.append(f"Left out {positions.file}, since the lines name none of its nodes.")
        return
    nodes, indices = draft.nodes, _node_indices(draft, positions)
    known = (indices >= 0) & (indices < len(nodes)) & np.isfinite(positions.points).all(axis=1)
    if not known.any():
        raise InputError(
            f"{positions.file} has coordinates for none of the nodes in {draft.file}. "
            "Check that the files belong together."
        )
    from_lines = None if draft.geometry is None else draft.coordinates
    draft.coordinates = np.full((len(nodes), 2), np.nan)
    draft.coordinates[indices[known]] = positions.points[known]
    if from_lines is None or not _lie_together(from_lines, draft.coordinates):
        draft.geometry, draft.crs = None, ""
    draft.crs = draft.crs or positions.crs
    draft.format += f", with coordinates from {positions.file}"
    draft.notes += positions.notes
    if missing := int(np.isnan(draft.coordinates[:, 0]).sum()):
        draft.notes.append(f"{positions.file} has no coordinates for {counted(missing, 'node')}.")
