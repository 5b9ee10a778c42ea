"""Where on the globe a graph's coordinates lie, if anywhere."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from tmda import limits

# One (x, y) a row. In degrees, x is the longitude and y the latitude.
Points = NDArray[np.float64]

DEGREES = "EPSG:4326"
METRES_PER_DEGREE = 111_195.08  # of latitude, on a sphere with the Earth's mean radius
NEEDS_PYPROJ = (
    "This graph's coordinates are projected, and converting them needs pyproj. "
    'Install the extra: pip install ".[gis]" in the checkout.'
)

# Converted coordinates keep about a tenth of a millimetre.
_DECIMALS = 9
# A reference system can name a file of grids or settings, which an upload must not make us open.
_NAMES_A_FILE = re.compile(r"(init|grids|file)\s*=\s*\S*[/\\]|PARAMETERFILE|PROJ4_GRIDS", re.I)


class Geography:
    """Converts between degrees and the units of `points`, which are in the system `crs`.

    If `crs` is empty, the points themselves must show that they are degrees. Unless `is_on_globe`,
    the conversions leave points as they are.
    """

    def __init__(self, crs: str, points: Points | None) -> None:
        self.is_on_globe = False
        # Whether the points would be on the globe with pyproj installed.
        self.lacks_pyproj = False
        self.units_per_degree = 1
        self._project: Callable[..., tuple[Points, Points]] | None = None
        # A column at a time, since NumPy is slow to reduce along an axis of two.
        if points is None or not np.isfinite(points[:, 0] + points[:, 1]).any():
            return
        self._low = np.array([np.nanmin(axis) for axis in points.T])
        self._high = np.array([np.nanmax(axis) for axis in points.T])
        if crs.upper() == DEGREES:
            self.is_on_globe = fit_the_globe(points)
        elif crs:
            self._use_pyproj(crs)
        else:
            self._guess(points)

    def to_degrees(self, points: Points) -> Points:
        if self._project:
            return np.stack(self._project(*points.T), axis=-1).round(_DECIMALS)
        return points / self.units_per_degree

    def from_degrees(self, points: Points) -> Points:
        if self._project:
            return np.stack(self._project(*points.T, direction="INVERSE"), axis=-1)
        return points * self.units_per_degree

    def metres_per_unit(self) -> Points | None:
        """Along x and along y, in the middle of the map. None unless `is_on_globe`."""
        if not self.is_on_globe:
            return None
        middle = (self._low + self._high) / 2
        step = (self._high - self._low).max() / 100 or 0.01
        neighbours = self.to_degrees(middle + step * np.eye(2))
        return metres_between(self.to_degrees(middle), neighbours) / step

    def _use_pyproj(self, crs: str) -> None:
        try:
            import pyproj
        except ImportError:
            self.lacks_pyproj = True
            return
        if _NAMES_A_FILE.search(crs):
            return
        try:
            project = pyproj.Transformer.from_crs(crs, DEGREES, always_xy=True).transform
        except pyproj.exceptions.ProjError:  # as for the local grid of a building site
            return
        middle = np.array(project(*(self._low + self._high) / 2))
        if np.isfinite(middle).all() and fit_the_globe(middle):
            self.is_on_globe, self._project = True, project

    def _guess(self, points: Points) -> None:
        corners = np.array([self._low, self._high])
        # DIMACS has whole millionths of a degree.
        units = 10**6 if abs(self._low[1]) > 10**7 and (corners % 1 == 0).all() else 1
        low, high = corners = corners / units
        span = (high - low).max()
        # A small drawing has such numbers too, but spans more than a town does.
        is_drawing = len(points) <= limits.EDITOR_NODES and span >= 1
        is_lattice = (corners % 0.5 == 0).all()
        # Made-up points lie around (0, 0), which on the globe is in the open sea.
        reaches_origin = (low <= span / 10).all() and (high >= -span / 10).all()
        is_made_up = reaches_origin or (np.abs(corners) <= 2).all()
        if (np.abs(corners) <= (180, 85)).all() and not (is_drawing or is_lattice or is_made_up):
            self.is_on_globe, self.units_per_degree = True, units


def fit_the_globe(points: Points) -> bool:
    """Whether the points could be longitudes and latitudes. A missing one does not count."""
    return not (np.abs(points) > (180, 90)).any()


def metres_between(start: Points, end: Points) -> NDArray[np.float64]:
    """The great-circle distance between points in degrees."""
    start, end = np.radians(start), np.radians(end)
    halves = np.sin((end - start) / 2) ** 2
    haversine = halves[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * halves[..., 0]
    return np.degrees(2 * np.arcsin(np.sqrt(haversine.clip(0, 1)))) * METRES_PER_DEGREE
