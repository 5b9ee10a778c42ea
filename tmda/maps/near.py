"""Finding the points near a place."""

import math
from array import array
from bisect import bisect_left, bisect_right
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.maps.geography import METRES_PER_DEGREE, Points

_EARTH_RADIUS = math.degrees(METRES_PER_DEGREE)


def _in_space(lon: Any, lat: Any, functions: Any) -> tuple:
    """Metres from the Earth's centre along three axes. `functions` is math or NumPy."""
    lon, lat = functions.radians(lon), functions.radians(lat)
    across, up = _EARTH_RADIUS * functions.cos(lat), _EARTH_RADIUS * functions.sin(lat)
    return across * functions.cos(lon), across * functions.sin(lon), up


class PointIndex:
    """Points from south to north. Those near a place lie in one band, which NumPy measures at once.

    On the globe, points are degrees and distances are metres. A point with a gap is left out.
    """

    def __init__(self, points: Points, is_on_globe: bool) -> None:
        self._is_on_globe = is_on_globe
        self._distance_per_y = METRES_PER_DEGREE if is_on_globe else 1
        placed = np.flatnonzero(np.isfinite(points).all(axis=1))
        self._indices = placed[points[placed, 1].argsort(kind="stable")]
        xs, ys = points[self._indices].T.astype(float)
        self.low = float(xs.min()), float(ys.min())
        self.high = float(xs.max()), float(ys.max())
        # This gives plain numbers as a list does, but in far less memory.
        self._ys = array("d", ys.tobytes())
        self._positions = np.array(self._position(xs, ys, np))
        self._ones = np.ones(len(self._positions))
        # A band of this many points on each side of a place mostly holds the nearest.
        self._usual_band = 3 * math.isqrt(len(placed))

    def _position(self, x: Any, y: Any, functions: Any = math) -> tuple:
        """A point in a space in which the straight line is shortest to the nearest point."""
        return _in_space(x, y, functions) if self._is_on_globe else (x, y)

    def nearest(self, x: float, y: float) -> tuple[int, float]:
        """The nearest point's index and distance."""
        middle = bisect_left(self._ys, y)
        start, stop = max(middle - self._usual_band, 0), middle + self._usual_band
        while True:
            squares = self._squared_distances(x, y, start, stop)
            best = squares.argmin()
            distance = self._along_the_ground(math.sqrt(squares[best]))
            first, last = self._band(y, distance)
            if start <= first and last <= stop:
                return self._indices.item(start + best), distance
            start, stop = min(start, first), max(stop, last)

    def within(self, x: float, y: float, radius: float) -> list[tuple[int, float]]:
        """Each point's index and distance, nearest first, and of two as near the lower first."""
        start, stop = self._band(y, self._along_the_ground(radius))
        straight = np.sqrt(self._squared_distances(x, y, start, stop))
        near = np.flatnonzero(straight <= radius)
        near = near[straight[near].argsort(kind="stable")]
        distances = map(self._along_the_ground, straight[near].tolist())
        return list(zip(self._indices[start + near].tolist(), distances, strict=True))

    def _along_the_ground(self, straight: float) -> float:
        if not self._is_on_globe:
            return straight
        return 2 * _EARTH_RADIUS * math.asin(min(straight / (2 * _EARTH_RADIUS), 1))

    def _band(self, y: float, distance: float) -> tuple[int, int]:
        """Where the points start and stop that are up to this far north or south."""
        reach = 1.001 * distance / self._distance_per_y  # so that rounding loses no point
        return bisect_left(self._ys, y - reach), bisect_right(self._ys, y + reach)

    def _squared_distances(self, x: float, y: float, start: int, stop: int) -> NDArray[np.float64]:
        offsets = self._positions[:, start:stop] - np.array(self._position(x, y))[:, None]
        offsets *= offsets
        return self._ones.dot(offsets)
