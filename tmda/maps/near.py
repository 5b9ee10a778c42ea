"""Finding the points near a place. Each search is a few steps, so plain Python is quickest."""

import math
from array import array
from bisect import bisect_left, bisect_right
from typing import Any

import numpy as np

from tmda.maps.geography import METRES_PER_DEGREE, Points

_EARTH_RADIUS = math.degrees(METRES_PER_DEGREE)


def _in_space(lon: Any, lat: Any, functions: Any) -> tuple:
    """Metres from the Earth's centre along three axes. `functions` is math or NumPy."""
    lon, lat = functions.radians(lon), functions.radians(lat)
    across, up = _EARTH_RADIUS * functions.cos(lat), _EARTH_RADIUS * functions.sin(lat)
    return across * functions.cos(lon), across * functions.sin(lon), up


class PointIndex:
    """Points in strips that run from west to east, and sorted by x within each strip.

    On the globe, points are degrees and distances are metres. A point with a gap is left out.
    """

    def __init__(self, points: Points, is_on_globe: bool) -> None:
        self._is_on_globe = is_on_globe
        self._distance_per_y = METRES_PER_DEGREE if is_on_globe else 1
        placed = np.flatnonzero(np.isfinite(points).all(axis=1))
        xs, ys = points[placed].T
        self.low = float(xs.min()), float(ys.min())
        self.high = float(xs.max()), float(ys.max())
        # A strip holds about four times as many points as there are strips.
        count = math.isqrt(len(placed)) // 2 + 1
        self._strip_height = (self.high[1] - self.low[1] or self.high[0] - self.low[0] or 1) / count
        strips = ((ys - self.low[1]) / self._strip_height).astype(np.intp)
        order = np.lexsort([xs, strips])
        self._starts = [0, *np.bincount(strips).cumsum().tolist()]
        # These give plain numbers as lists do, but in far less memory.
        self._xs, self._ys = (array("d", axis[order].astype(float).tobytes()) for axis in (xs, ys))
        self._indices = array("q", placed[order].astype(np.int64).tobytes())
        self._positions = np.column_stack(self._position(xs[order], ys[order], np))

    def _position(self, x: Any, y: Any, functions: Any = math) -> tuple:
        """A point in a space in which the straight line is shortest to the nearest point."""
        return _in_space(x, y, functions) if self._is_on_globe else (x, y)

    def nearest(self, x: float, y: float) -> tuple[int, float]:
        """The nearest point's index and distance."""
        here, radius = self._position(x, y), self._strip_height * self._distance_per_y / 2
        while not (near := self._near(x, y, here, radius)):
            radius *= 2
        straight, _, index = min(near)
        return index, self._along_the_ground(straight)

    def within(self, x: float, y: float, radius: float) -> list[tuple[int, float]]:
        """Each point's index and distance, nearest first, and of two as near the lower first."""
        near = sorted(self._near(x, y, self._position(x, y), radius))
        return [(index, self._along_the_ground(straight)) for straight, _, index in near]

    def _along_the_ground(self, straight: float) -> float:
        if not self._is_on_globe:
            return straight
        return 2 * _EARTH_RADIUS * math.asin(min(straight / (2 * _EARTH_RADIUS), 1))

    def _near(self, x: float, y: float, here: tuple, radius: float) -> list[tuple]:
        """For each point up to this far in a straight line: that distance, its y and its index."""
        # A little more, so that rounding loses no point.
        reach = x_reach = 1.001 * self._along_the_ground(radius) / self._distance_per_y
        if self._is_on_globe:
            # Degrees of longitude shrink towards the poles, and wrap round at 180.
            x_reach /= math.cos(math.radians(min(abs(y) + reach, 90)))
            x_reach = math.inf if abs(x) + x_reach > 180 else x_reach
        south = (y - reach - self.low[1]) / self._strip_height
        north = (y + reach - self.low[1]) / self._strip_height
        xs, starts, near = self._xs, self._starts, []
        for strip in range(int(max(south, 0)), int(min(north + 1, len(starts) - 1))):
            start = bisect_left(xs, x - x_reach, starts[strip], starts[strip + 1])
            stop = bisect_right(xs, x + x_reach, start, starts[strip + 1])
            for slot, there in enumerate(self._positions[start:stop].tolist(), start):
                if (straight := math.dist(here, there)) <= radius:
                    near.append((straight, self._ys[slot], self._indices[slot]))
        return near
