"""Joining the lines of a layer that names no ends, wherever they share a point."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmda.maps.geography import Points
from tmda.maps.lines import Geometry, grid_keys
from tmda.maps.touching import SAME_HEIGHT, with_touching_ends
from tmda.notes import Note
from tmda.wording import counted

# Points touch if they are this near, as a share of the median segment's length. That is a few
# millimetres in a town, and forgives only the rounding of coordinates.
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Pieces:
    """The stretches into which junctions cut the lines of a layer, in the order of their rows."""

    rows: NDArray[np.int64]
    lines: Geometry
    # The share of its row's length at which each piece starts, and at which it ends.
    start_shares: NDArray[np.float64]
    end_shares: NDArray[np.float64]


def join_lines(geometry: Geometry, notes: list[Note]) -> tuple[Pieces, NDArray[np.int32], Points]:
    """The pieces between junctions, each piece's two junctions, and the place of each junction.

    A junction is the end of a line, or a point that the lines have more than once. A line is also
    cut where another ends on its side. Lines that only cross, as at a bridge, stay apart.
    """
    steps = np.hypot(*np.diff(geometry.points, axis=0).T)[~geometry.opens_part[1:]]
    tolerance = _TOLERANCE * float(np.median(steps[steps > 0])) if steps.any() else 0
    numbers, apart = _point_numbers(geometry, tolerance)
    is_end = geometry.opens_part | np.r_[geometry.opens_part[1:], True]
    loose_ends = np.flatnonzero(is_end & (np.bincount(numbers)[numbers] == 1))
    touched = with_touching_ends(geometry, loose_ends, tolerance, notes)
    if touched is not geometry:
        geometry, (numbers, apart) = touched, _point_numbers(touched, tolerance)
    if apart:
        where = counted(apart, "point")
        notes.append(Note(f"Kept lines apart at {where}, where they differ in height or level."))

    # A point that merely repeats the one before it is no junction.
    kept = geometry.opens_part | (np.diff(numbers, prepend=-1) != 0)
    travelled = np.cumsum(geometry.distances[0])[kept]
    numbers, row_of_point = numbers[kept], geometry.row_of_point[kept]
    points, opens_part = geometry.points[kept], geometry.opens_part[kept]

    closes_part = np.r_[opens_part[1:], True]
    cuts = np.flatnonzero(opens_part | closes_part | (np.bincount(numbers)[numbers] > 1))
    leads_on = ~closes_part[cuts[:-1]]
    first, last = cuts[:-1][leads_on], cuts[1:][leads_on]
    rows = row_of_point[first]
    ends = np.stack([first, last], axis=1).ravel()
    _, example, nodes = np.unique(numbers[ends], return_index=True, return_inverse=True)

    row_start = travelled[first[np.searchsorted(rows, rows)]]
    row_end = travelled[last[np.searchsorted(rows, rows, side="right") - 1]]
    length = np.maximum(row_end - row_start, np.finfo(float).tiny)
    ends_its_row = np.diff(rows, append=-1) != 0
    geometry = replace(geometry, points=points, opens_part=opens_part, heights=None)
    pieces = Pieces(
        rows=rows,
        lines=geometry.stretches(first, last + 1),
        start_shares=(travelled[first] - row_start) / length,
        end_shares=np.where(ends_its_row, 1, (travelled[last] - row_start) / length),
    )
    return pieces, nodes.reshape(-1, 2).astype(np.int32), points[ends[example]]


def _point_numbers(geometry: Geometry, tolerance: float) -> tuple[NDArray[np.intp], int]:
    """A number for each point, which those that touch share, and at how many places the heights
    keep points apart. The numbers rise from west to east."""
    keys, step = grid_keys(geometry.points)
    keys, numbers = np.unique(keys, return_inverse=True)
    x, y = (keys >> np.uint64(32)).astype(np.int64), (keys & np.uint64(2**32 - 1)).astype(np.int64)
    # Groups are cut at each gap along x, then along y, and so on, until only tight ones are left.
    reach = max(1, tolerance / step)
    members, groups = np.arange(len(keys)), np.cumsum(np.diff(x, prepend=0) > reach, dtype=np.intp)
    for values in (y, x, y, x):
        is_shared = np.bincount(groups)[groups] > 1
        members = members[is_shared]
        groups = _cut_at_gaps(groups[is_shared], values[members], reach)
    merged = np.arange(len(keys))
    merged[members] = members[np.unique(groups, return_index=True)[1]][groups]
    numbers = merged[numbers]
    if geometry.heights is None:
        return numbers, 0

    # A point of unknown height is taken to lie on the ground, with the lowest at its place.
    lowest = np.full(len(keys), np.nan)
    np.fmin.at(lowest, numbers, geometry.heights)
    heights = np.nan_to_num(np.where(np.isnan(geometry.heights), lowest[numbers], geometry.heights))
    levelled = _cut_at_gaps(numbers, heights, SAME_HEIGHT)
    return levelled, int(levelled.max() + 1 - np.count_nonzero(np.bincount(numbers)))


def _cut_at_gaps(groups: NDArray[np.intp], values: NDArray, widest: float) -> NDArray[np.intp]:
    """New groups, numbered from 0, whose sorted values have no wider gap than `widest`."""
    order = np.lexsort((values, groups))
    is_cut = (np.diff(groups[order]) != 0) | (np.diff(values[order]) > widest)
    finer = np.zeros(len(groups), np.intp)
    finer[order[1:]] = np.cumsum(is_cut)
    return finer
