"""The points near a place, against the distance to every point."""

import numpy as np
import pytest

from tmda.maps.geography import metres_between
from tmda.maps.near import PointIndex

# The corners of the points, and whether they are degrees.
AREAS = {
    "a town": ((24.9, 60.1), (25.0, 60.2), True),
    "the whole globe": ((-180, -90), (180, 90), True),
    "around a pole": ((-180, 89), (180, 90), True),
    "across the date line": ((179.5, -17), (180.5, -16), True),
    "a plane": ((-5e6, 0), (5e6, 10), False),
    "a row": ((0, 3), (9, 3), False),
    "a column": ((3, 0), (3, 9), False),
    "one spot": ((1, 1), (1, 1), False),
}


@pytest.mark.parametrize("area", AREAS)
@pytest.mark.parametrize("count", [2, 300])
def test_it_finds_what_a_search_of_all_points_finds(area, count):
    low, high, is_on_globe = AREAS[area]
    rng = np.random.default_rng(count)
    points, places = np.split(rng.uniform(low, high, (count + 40, 2)), [count])
    if is_on_globe:
        for some in (points, places):
            some[:, 0] = (some[:, 0] + 180) % 360 - 180
    else:
        places += rng.normal(0, 5, places.shape)
    points[0] = np.nan
    index = PointIndex(points, is_on_globe)
    for place in places:
        away = metres_between(place, points) if is_on_globe else np.hypot(*(points - place).T)
        nearest, distance = index.nearest(*place)
        assert (nearest, distance) == (np.nanargmin(away), pytest.approx(np.nanmin(away)))
        found = [point for point, _ in index.within(*place, 1.5 * distance)]
        surely = [point for point in away.argsort(kind="stable") if away[point] <= 1.5 * distance]
        assert found[: len(surely)] == surely
