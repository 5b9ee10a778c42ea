"""Joining the lines of a layer that names no ends, wherever they share a point."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda.formats.draft import Pieces
from tmda.formats.drafts.touching import with_touching_ends
from tmda.formats.tables.geometry import Geometry
from tmda.maps.geography import Points
from tmda.wording import counted


def point_numbers(points: Points) -> NDArray[np.intp]:
    """A number for each point, which equal points share.

    Points count as equal on a grid of 2^31 steps across the layer. That forgives the noise of
    arithmetic, and is a few millimetres on the map of a continent.
    """
    step = np.ptp(points, axis=0).max() / 2**31 or 1
    x, y = np.rint((points - points.min(axis=0)) / step).astype(np.uint64).T
    return np.unique(x << np.uint64(32) | y, return_inverse=True)[1]


def join_lines(geometry: Geometry, notes: list[str]) -> tuple[Pieces, Geometry, Points]:
    """The pieces between junctions, the line of each piece, and the place of each junction.

    A junction is the end of a line, or a point that the lines have more than once. A line is also
    cut where another ends on its side. Lines that only cross, as at a bridge, stay apart.
    """
    numbers = point_numbers(geometry.points)
    is_end = geometry.opens_part | np.r_[geometry.opens_part[1:], True]
    loose_ends = geometry.points[is_end & (np.bincount(numbers)[numbers] == 1)]
    geometry, touching = with_touching_ends(geometry, loose_ends)
    if touching:
        numbers = point_numbers(geometry.points)
        notes.append(f"Joined {counted(touching, 'line end')} to the side of another line.")
    row_of_point = np.repeat(np.arange(len(geometry.starts) - 1), np.diff(geometry.starts))
    travelled = np.cumsum(geometry.distances[0])
    # A point that merely repeats the one before it is no junction.
    kept = geometry.opens_part | (np.diff(numbers, prepend=-1) != 0)
    numbers, row_of_point, travelled = numbers[kept], row_of_point[kept], travelled[kept]
    geometry = replace(geometry, points=geometry.points[kept], opens_part=geometry.opens_part[kept])

    closes_part = np.r_[geometry.opens_part[1:], True]
    is_junction = geometry.opens_part | closes_part | (np.bincount(numbers)[numbers] > 1)
    cuts = np.flatnonzero(is_junction)
    leads_on = ~closes_part[cuts[:-1]]
    first, last = cuts[:-1][leads_on], cuts[1:][leads_on]
    rows = row_of_point[first]

    ends = np.stack([first, last], axis=1).ravel()
    _, example, nodes = np.unique(numbers[ends], return_index=True, return_inverse=True)
    row_start = travelled[first[np.searchsorted(rows, rows)]]
    row_end = travelled[last[np.searchsorted(rows, rows, side="right") - 1]]
    length = np.maximum(row_end - row_start, np.finfo(float).tiny)
    ends_its_row = np.diff(rows, append=-1) != 0
    pieces = Pieces(
        rows=rows,
        tails=nodes[0::2].astype(np.int32),
        heads=nodes[1::2].astype(np.int32),
        start_shares=(travelled[first] - row_start) / length,
        end_shares=np.where(ends_its_row, 1, (travelled[last] - row_start) / length),
    )
    return pieces, geometry.stretches(first, last + 1), geometry.points[ends[example]]
