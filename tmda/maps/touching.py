"""Lines that end on the side of another line, as streets do that were drawn in a GIS program."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda.maps.geography import Points
from tmda.maps.lines import Geometry
from tmda.notes import Note, warning
from tmda.wording import counted

Indices = NDArray[np.intp]

# Heights that differ by no more metres than this are the noise of a survey. Floors differ by more.
SAME_HEIGHT = 1.5
# More pairs of a segment and an end than this arise only from a tangle, which is no street map.
_MOST_PAIRS = 10_000_000


def with_touching_ends(
    geometry: Geometry, loose_ends: Indices, tolerance: float, notes: list[Note]
) -> Geometry:
    """The lines, with a further point wherever one of the points `loose_ends` lies on a segment."""
    points, heights = geometry.points, geometry.heights
    has_moved = (points != np.roll(points, 1, axis=0)).any(axis=1)
    seconds = np.flatnonzero(~geometry.opens_part & has_moved)
    if not (len(seconds) and len(loose_ends)):
        return geometry
    start, stop = points[seconds - 1], points[seconds]
    low, high = np.minimum(start, stop) - tolerance, np.maximum(start, stop) + tolerance
    if (pairs := _points_near_boxes(low, high, points[loose_ends])) is None:
        statement = "The lines are too tangled to join any that ends on the side of another."
        notes.append(warning(f"{statement} Split them at their junctions in a GIS program."))
        return geometry

    before, ends = seconds[pairs[0]], loose_ends[pairs[1]]
    along, offset = points[before] - points[before - 1], points[ends] - points[before - 1]
    shares = (offset * along).sum(axis=1) / (along * along).sum(axis=1)
    gaps = np.hypot(*(offset - shares[:, np.newaxis] * along).T)
    touches = (gaps <= tolerance) & (shares > 0) & (shares < 1)
    if heights is not None:
        there = heights[before - 1] + shares * (heights[before] - heights[before - 1])
        touches &= ~(np.abs(there - heights[ends]) > SAME_HEIGHT)  # an unknown height touches
    if not touches.any():
        return geometry
    order = np.flatnonzero(touches)[np.lexsort((shares[touches], before[touches]))]
    before, ends = before[order], ends[order]
    notes.append(Note(f"Joined {counted(len(set(ends)), 'line end')} to the side of another line."))
    return replace(
        geometry,
        points=np.insert(points, before, points[ends], axis=0),
        starts=geometry.starts + np.searchsorted(before, geometry.starts),
        opens_part=np.insert(geometry.opens_part, before, False),
        heights=None if heights is None else np.insert(heights, before, heights[ends]),
    )


def _points_near_boxes(low: Points, high: Points, points: Points) -> tuple[Indices, Indices] | None:
    """Pairs of a box and a point, among them every point that lies in its box. None if too many.

    The map is cut into upright strips. NumPy sorts complex numbers by their real part first, so
    those sort the points by strip and then by y.
    """
    width = 2 * (high - low).mean()
    keys = points[:, 0] // width + 1j * points[:, 1]
    order = np.argsort(keys)
    boxes, strips = _ranges(low[:, 0] // width, high[:, 0] // width + 1)
    first, stop = (np.searchsorted(keys[order], strips + 1j * y[boxes, 1]) for y in (low, high))
    if (stop - first).sum() > _MOST_PAIRS:
        return None
    pairs, found = _ranges(first, stop)
    return boxes[pairs], order[found]


def _ranges(first: NDArray, stop: NDArray) -> tuple[Indices, NDArray]:
    """For each number in any of the ranges, the range's index and the number."""
    counts = (stop - first).astype(np.intp)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, first[owners] + (np.arange(len(owners)) - (counts.cumsum() - counts)[owners])
