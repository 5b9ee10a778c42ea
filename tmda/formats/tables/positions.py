"""Coordinates that come in a file of their own, or in a table's columns beside its arcs."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.node_names import whole_number
from tmda.formats.tables.table import ArcTable, Network, Table
from tmda.maps.geography import DEGREES
from tmda.maps.lines import grid_keys
from tmda.notes import Note, assumption
from tmda.wording import counted, listed

_MOST_NAME_COLUMNS = 20
# The column for the key that a layer gives each feature, beside its properties.
OWN_KEY = "feature key"


@dataclass(frozen=True)
class Positions:
    file: str
    # The node of each point: numbers as in DIMACS, or else the columns beside the coordinates.
    nodes: Mapping[str, Cells] | NDArray[np.int64]
    points: NDArray[np.float64]
    notes: Sequence[Note] = ()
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
    names = list(table.texts)
    axes = columns.coordinate_columns(names)
    if axes is None or columns.named_ends(names) or len(names) < 3:
        return None
    x, y = (names[axis] for axis in axes)
    others = {name: cells for name, cells in table.texts.items() if name not in (x, y)}
    return Positions(table.file, others, _points(table.texts[x], table.texts[y]), crs=crs_of(x))


def crs_of(x_column: str) -> str:
    return DEGREES if re.search("lon|lng", columns.key(x_column)) else ""


def bare_positions(table: Table) -> Positions | None:
    """The coordinates in a table without a header, if each row is a new name and two numbers."""
    filled = [cells for cells in table.texts.values() if set(cells.texts) - {"", ";"}]
    if table.has_header or len(filled) != 3 or len(filled[0].texts) < table.row_count:
        return None
    names, x, y = filled
    if not (contents.has_numbers(x) and contents.has_numbers(y)):
        return None
    note = assumption(f"Took {table.file}, which has no header, for nodes with their x and y.")
    return Positions(table.file, {"node": names}, _points(x, y), [note])


def placed_by_columns(table: ArcTable, names: list[str]) -> Network:
    """With coordinates from columns such as x1, y1, x2 and y2, if it has none yet."""
    network, points = table.network, columns.point_columns(names)
    if network.coordinates is not None or not table.has_direction_columns or len(points) != 2:
        return network
    places = np.full((len(network.nodes), 2), np.nan)
    for ends, (x, y) in zip((network.heads, network.tails), points[::-1], strict=True):
        given = _points(table.texts[x], table.texts[y])
        rows = table.sound_rows & ~np.isnan(given[:, 0])
        places[ends[rows]] = given[rows]
    return replace(network, coordinates=whole_places(places), crs=crs_of(points[0][0]))


def placed_at_line_ends(table: ArcTable) -> ArcTable:
    """Put each node where its lines meet, though some may be drawn from the head to the tail."""
    network, geometry = table.network, table.geometry
    if geometry is None or network.coordinates is not None:
        return table
    drawn = np.isfinite(geometry.ends).all(axis=(1, 2)) & table.sound_rows
    nodes = np.stack([network.tails[drawn], network.heads[drawn]], axis=1)
    points = geometry.ends[drawn]
    places = np.full((len(network.nodes), 2), np.nan)
    places[nodes] = points
    if (places[nodes] != points).any():
        # Some lines disagree on where a node is. So count how often each node goes with each point,
        # with every line taken both ways, and turn a line round if that fits the counts better.
        keys, _ = grid_keys(points.reshape(-1, 2))
        numbers = np.unique(keys, return_inverse=True)[1].reshape(-1, 2)
        pairings = np.stack([numbers, numbers[:, ::-1]]) + nodes.astype(np.int64) * numbers.size
        _, which, counts = np.unique(pairings.ravel(), return_inverse=True, return_counts=True)
        as_drawn, turned = counts[which].reshape(pairings.shape).sum(axis=2)
        points[turned > as_drawn] = points[turned > as_drawn, ::-1]
        places[nodes[:, 1]] = points[:, 1]
        places[nodes[:, 0]] = points[:, 0]
    placed = replace(network, coordinates=whole_places(places), crs=network.crs or geometry.crs)
    return replace(table, network=placed)


def whole_places(places: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """A node that has only its x or only its y has no place. None if no node has one."""
    is_placed = np.isfinite(places).all(axis=1, keepdims=True)
    return np.where(is_placed, places, np.nan) if is_placed.any() else None


def _points(x: Cells, y: Cells) -> NDArray[np.float64]:
    try:
        axes = [np.array(cells.texts, np.float64)[cells.codes] for cells in (x, y)]
    except ValueError:
        axes = [np.array(list(map(coordinate, cells.texts)))[cells.codes] for cells in (x, y)]
    return np.stack(axes, axis=1)


def _node_indices(network: Network, positions: Positions) -> tuple[NDArray[np.int64], list[str]]:
    """For each point its node, or -1, by the column of names that matches the most nodes.

    Also the columns that were not needed.
    """
    nodes, named = network.nodes, positions.nodes
    if isinstance(named, np.ndarray):
        if isinstance(nodes, range):
            return named - nodes.start, []
        named = {"node": Cells.of(map(str, named.tolist()))}
    index = {label: i for i, label in network.labels.items()} | network.aliases
    index |= {str(name): i for i, name in enumerate(nodes)}

    def respelled(name: str) -> int:
        return index.get(whole_number(name) or unicodedata.normalize("NFC", name), -1)

    def unlikeliness(name: str) -> tuple[bool, ...]:
        found = set(columns.words(name))
        is_id, is_node = {"id", "node", "osmid"} & found, {"node", "osmid", "stop"} & found
        return not is_id, not is_node, name in ("column 1", OWN_KEY)

    filled = [name for name, cells in named.items() if set(cells.texts) - {"", ";"}]
    best, most, taken = np.full(len(positions.points), -1), 0, ""
    for column in sorted(filled, key=unlikeliness)[:_MOST_NAME_COLUMNS]:
        cells = named[column]
        found = np.array([index[t] if t in index else respelled(t) for t in cells.texts], np.int64)
        if (matched := np.count_nonzero(np.bincount(found + 1)[1:])) > most:
            best, most, taken = found[cells.codes], int(matched), column
        if 2 * most > len(nodes):
            break
    return best, [name for name in filled if name not in (taken, OWN_KEY)]


def _lie_together(first: NDArray[np.float64], second: NDArray[np.float64]) -> bool:
    """Whether two sets of places for the same nodes are in the same reference system."""
    extent = (np.nanmax(first, axis=0) - np.nanmin(first, axis=0)).max()
    return bool((np.abs(first - second).max(axis=1) <= extent / 100).any())


def placed_by_file(table: ArcTable, positions: Positions) -> ArcTable:
    network, file = table.network, positions.file
    if network.pieces is not None:
        note = Note(f"Left out {file}, since the lines name none of its nodes.")
        return replace(table, notes=[*table.notes, note])
    indices, unused = _node_indices(network, positions)
    is_node = (indices >= 0) & (indices < len(network.nodes))
    known = is_node & np.isfinite(positions.points).all(axis=1)
    if not known.any():
        raise InputError(
            f"{file} has coordinates for none of the nodes in {table.file}. "
            "Check that the files belong together."
        )
    places = np.full((len(network.nodes), 2), np.nan)
    places[indices[known]] = positions.points[known]
    from_lines = network.coordinates if table.geometry else None
    keeps_lines = from_lines is not None and _lie_together(from_lines, places)
    crs = (network.crs if keeps_lines else "") or positions.crs
    notes = [*table.notes, *positions.notes]
    if missing := int(np.isnan(places[:, 0]).sum()):
        notes.append(Note(f"{file} has no coordinates for {counted(missing, 'node')}."))
    if unused:
        notes.append(Note(f"Did not use {listed(unused)} in {file}. Only arcs have costs."))
    return replace(
        table,
        format=f"{table.format}, with coordinates from {file}",
        network=replace(network, coordinates=places, crs=crs, has_own_places=not keeps_lines),
        notes=notes,
    )
