"""Lines that end on the side of another line, as streets do that were drawn in a GIS program."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda.formats.tables.geometry import Geometry
from tmda.maps.geography import Points

Indices = NDArray[np.intp]

# An end touches a line if it is this near, as a share of the median segment's length. That is a few
# millimetres in a town, and forgives only the rounding of coordinates.
_TOLERANCE = 1e-4
# More pairs of a segment and an end than this arise only from a tangle, which is no street map.
_MOST_PAIRS = 10_000_000


def with_touching_ends(geometry: Geometry, loose_ends: Points) -> tuple[Geometry, int]:
    """The lines, with a further point wherever one of `loose_ends` lies on a segment, and the
    number of those ends."""
    points, ends_segment = geometry.points, ~geometry.opens_part
    seconds = np.flatnonzero(ends_segment & (points != np.roll(points, 1, axis=0)).any(axis=1))
    if not (len(seconds) and len(loose_ends)):
        return geometry, 0
    start, stop = points[seconds - 1], points[seconds]
    tolerance = _TOLERANCE * np.median(np.hypot(*(stop - start).T))
    low, high = np.minimum(start, stop) - tolerance, np.maximum(start, stop) + tolerance
    segments, ends = _points_near_boxes(low, high, loose_ends)

    along, offset = stop[segments] - start[segments], loose_ends[ends] - start[segments]
    shares = (offset * along).sum(axis=1) / (along * along).sum(axis=1)
    gaps = np.hypot(*(offset - shares[:, np.newaxis] * along).T)
    touching = np.flatnonzero((gaps <= tolerance) & (shares > 0) & (shares < 1))
    touching = touching[np.lexsort((shares[touching], segments[touching]))]
    before = seconds[segments[touching]]
    touched = replace(
        geometry,
        points=np.insert(points, before, loose_ends[ends[touching]], axis=0),
        starts=geometry.starts + np.searchsorted(before, geometry.starts),
        opens_part=np.insert(geometry.opens_part, before, False),
    )
    return touched, len(set(ends[touching].tolist()))


def _points_near_boxes(low: Points, high: Points, points: Points) -> tuple[Indices, Indices]:
    """Pairs of a box and a point, among them every point that lies in its box.

    The map is cut into upright strips. NumPy sorts complex numbers by their real part first, so
    those sort the points by strip and then by y.
    """
    width = 2 * (high - low).mean()
    keys = points[:, 0] // width + 1j * points[:, 1]
    order = np.argsort(keys)
    boxes, strips = _ranges(low[:, 0] // width, high[:, 0] // width + 1)
    first, stop = (np.searchsorted(keys[order], strips + 1j * y[boxes, 1]) for y in (low, high))
    if (stop - first).sum() > _MOST_PAIRS:
        return boxes[:0], order[:0]
    pairs, found = _ranges(first, stop)
    return boxes[pairs], order[found]


def _ranges(first: NDArray, stop: NDArray) -> tuple[Indices, NDArray]:
    """For each number in any of the ranges, the range's index and the number."""
    counts = (stop - first).astype(np.intp)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, first[owners] + (np.arange(len(owners)) - (counts.cumsum() - counts)[owners])
