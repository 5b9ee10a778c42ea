"""The lines that the rows of a file follow on a map."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tmda.maps.geography import Geography, Points, metres_between

# Beyond any map, in any unit. Some programs write a huge number for an unknown coordinate.
_FARTHEST = 1e12


@dataclass(frozen=True, eq=False)
class Geometry:
    """Row i has the points `points[starts[i]:starts[i + 1]]`. A row with no line has none."""

    points: Points
    starts: NDArray[np.int64]
    # True for the first point of each line, and of each further part of a line in several parts.
    opens_part: NDArray[np.bool_]
    crs: str = ""
    # One for each point, or NaN. None if the lines are flat.
    heights: NDArray[np.float64] | None = None
    # How many points were left out, because their coordinates are no numbers.
    lost_points: int = 0

    @staticmethod
    def of_parts(
        points: NDArray, part_of_point: NDArray, row_of_part: NDArray, rows: int, crs: str
    ) -> "Geometry":
        """`points` may have a third column, with heights."""
        is_known = (np.abs(points[:, :2]) < _FARTHEST).all(axis=1)
        points, parts = points[is_known], part_of_point[is_known]
        starts = np.searchsorted(row_of_part[parts], np.arange(rows + 1)).astype(np.int64)
        heights = points[:, 2] if np.nan_to_num(points[:, 2:]).any() else None
        opens_part = np.diff(parts, prepend=-1) > 0
        flat = np.ascontiguousarray(points[:, :2])
        return Geometry(flat, starts, opens_part, crs, heights, int((~is_known).sum()))

    @cached_property
    def row_of_point(self) -> NDArray[np.intp]:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    @cached_property
    def ends(self) -> NDArray[np.float64]:
        """For each row its first and its last point, or NaN."""
        ends = np.full((len(self.starts) - 1, 2, 2), np.nan)
        rows = np.flatnonzero(np.diff(self.starts))
        ends[rows, 0] = self.points[self.starts[rows]]
        ends[rows, 1] = self.points[self.starts[rows + 1] - 1]
        return ends

    @cached_property
    def distances(self) -> tuple[NDArray[np.float64], bool]:
        """Each point's distance from the one before it in its part, and whether in metres."""
        steps = np.hypot(*np.diff(self.points, axis=0, prepend=self.points[:1]).T)
        geography = Geography(self.crs, self.points)
        scale = geography.metres_per_unit()
        # A survey grid is true to scale, and GIS programs measure on it. Web Mercator is not.
        if scale is not None and not np.allclose(scale, 1, atol=0.01):
            degrees = geography.to_degrees(self.points)
            with np.errstate(invalid="ignore"):  # for a point that lies off the globe
                steps = np.nan_to_num(metres_between(np.roll(degrees, 1, axis=0), degrees))
        steps[self.opens_part] = 0
        return steps, geography.is_on_globe

    def lengths(self) -> NDArray[np.float64]:
        return np.bincount(self.row_of_point, self.distances[0], len(self.starts) - 1).astype(float)

    def take(self, rows: NDArray[np.integer]) -> "Geometry":
        return self.stretches(self.starts[rows], self.starts[rows + 1])

    def stretches(self, first: NDArray[np.integer], stop: NDArray[np.integer]) -> "Geometry":
        """The geometry whose row i has the points from `first[i]` up to `stop[i]`."""
        starts = np.r_[0, np.cumsum(stop - first)].astype(np.int64)
        taken = np.arange(starts[-1]) + np.repeat(first - starts[:-1], stop - first)
        opens_part = self.opens_part[taken]
        opens_part[starts[:-1][stop > first]] = True
        heights = None if self.heights is None else self.heights[taken]
        return Geometry(self.points[taken], starts, opens_part, self.crs, heights)


def grid_keys(points: Points) -> tuple[NDArray[np.uint64], float]:
    """Each point's x and y in the two halves of one number, and the step of that grid.

    2^31 steps across the layer are a few millimetres each on the map of a continent.
    """
    step = max(map(np.ptp, points.T)) / 2**31 or 1
    x, y = (np.rint((values - values.min()) / step).astype(np.uint64) for values in points.T)
    return x << np.uint64(32) | y, step
