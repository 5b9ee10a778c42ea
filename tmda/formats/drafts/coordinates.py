"""Coordinates that come in a file of their own."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.common.errors import counted
from tmda.formats.drafts.draft import Draft
from tmda.formats.tables import columns
from tmda.formats.tables.table import Table


@dataclass(frozen=True)
class Positions:
    file: str
    # Names, or numbers as in DIMACS.
    nodes: list[str] | NDArray[np.int64]
    points: NDArray[np.float64]
    notes: list[str] = field(default_factory=list)


def coordinate(value: object) -> float:
    """A coordinate from a number or its text, or NaN. A drawing is not worth an error."""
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
    others = [i for i in range(len(header)) if i not in axes and any(table.columns[i].texts)]
    if not others:
        return None
    named = [i for i in others if {"id", "node", "osmid"}.intersection(columns.words(header[i]))]
    nodes = table.columns[(named or [i for i in others if header[i]] or others)[0]]
    points = [
        np.array([coordinate(text) for text in table.columns[i].texts])[table.columns[i].codes]
        for i in axes
    ]
    return Positions(table.file, nodes.first(len(nodes)), np.stack(points, axis=1))


def place_nodes(draft: Draft, positions: Positions) -> None:
    nodes, numbers = draft.nodes, positions.nodes
    if isinstance(nodes, range) and isinstance(numbers, np.ndarray):
        indices = numbers - nodes.start
    else:
        index = {str(name): i for i, name in enumerate(nodes)}
        indices = np.array([index.get(str(name), -1) for name in numbers], np.int64)
    known = (indices >= 0) & (indices < len(nodes)) & np.isfinite(positions.points).all(axis=1)
    if not known.any():
        raise InputError(
            f"{positions.file} has coordinates for none of the nodes in {draft.file}. "
            "Check that the files belong together."
        )
    draft.coordinates = np.full((len(nodes), 2), np.nan)
    draft.coordinates[indices[known]] = positions.points[known]
    draft.format += f", with coordinates from {positions.file}"
    draft.notes += positions.notes
    if missing := int(np.isnan(draft.coordinates[:, 0]).sum()):
        draft.notes.append(f"{positions.file} has no coordinates for {counted(missing, 'node')}.")
