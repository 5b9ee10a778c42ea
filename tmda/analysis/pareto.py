"""Questions about a Pareto front, given as one row of costs per point."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray


def extremes(costs: ArrayLike) -> list[int]:
    """For each objective, the point that is best in it. Ties are broken lexicographically."""
    points = np.asarray(costs)
    order = _lexicographic_order(points)
    return order[points[order].argmin(axis=0)].tolist() if len(points) else []


def representatives(costs: ArrayLike, count: int) -> list[int]:
    """Up to `count` well-spread points, starting with the best in each objective.

    Each further point is the one farthest from those before it, with every objective scaled to its
    range. So asking for more points keeps the earlier ones.
    """
    chosen = list(dict.fromkeys(extremes(costs)))[:count]
    if not chosen:
        return []
    points = normalised(costs)
    gaps = np.full(len(points), np.inf)  # from each point to the nearest chosen one, squared
    for position in range(min(count, len(points))):
        if position == len(chosen):
            chosen.append(int(gaps.argmax()))
        offsets = points - points[chosen[position]]
        np.minimum(gaps, np.einsum("ij,ij->i", offsets, offsets), out=gaps)
        gaps[chosen[position]] = -1  # huge costs can differ by less than a float shows
    return chosen


def supported(costs: ArrayLike) -> NDArray[np.bool_]:
    """For two whole-number objectives: which points some weighted sum finds, alone or in a tie.

    They are the points on the lower convex hull.
    """
    points = np.asarray(costs).reshape(-1, 2)
    exact = points.tolist()  # Python's integers, since the products below pass 64 bits
    hull: list[int] = []
    for index in _lexicographic_order(points).tolist():
        x, y = exact[index]
        while len(hull) >= 2:
            (x0, y0), (x1, y1) = exact[hull[-2]], exact[hull[-1]]
            if (y1 - y0) * (x - x0) <= (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append(index)
    return np.isin(np.arange(len(points)), hull)


def rounded(costs: NDArray[np.int64], decimals: Sequence[int]) -> NDArray[np.int64]:
    """Scaled costs with only the digits worth showing, in the same scale.

    Each objective keeps four significant digits, and as many more decimals as tell its values
    apart. Whole numbers, and costs with up to two decimals such as prices, stay exact.
    Rounding is upwards, so that a budget which is typed as a cost is shown keeps that path.
    """
    units = [_shown_unit(column, places) for column, places in zip(costs.T, decimals, strict=True)]
    if len(units) > 2 and len(costs):
        # Among many objectives, some values are always close. It is enough that the points differ.
        coarse = [
            max(unit, _coarsest_unit(column, places, digits=6))
            for unit, column, places in zip(units, costs.T, decimals, strict=True)
        ]
        if coarse != units and _are_distinct(_round(costs, coarse)):
            units = coarse
    return _round(costs, units)


def _shown_unit(values: NDArray[np.int64], places: int) -> int:
    rising = np.sort(np.append(values, 0))  # with a zero, so that it is never empty
    distinct = rising[np.diff(rising, prepend=-1) > 0]
    unit = _coarsest_unit(distinct, places, digits=4)
    while not np.diff(_round(distinct, unit)).all():
        unit //= 10
    return unit


def _are_distinct(points: NDArray[np.int64]) -> bool:
    return bool(np.diff(points[_lexicographic_order(points)], axis=0).any(axis=1).all())


def _coarsest_unit(values: NDArray[np.int64], decimals: int, digits: int) -> int:
    """The power of ten that leaves the largest value so many digits, and its whole part."""
    if decimals <= 2:
        return 1
    return 10 ** min(max(len(str(values.max())) - digits, 0), decimals)


def _round(values: NDArray[np.int64], units: ArrayLike) -> NDArray[np.int64]:
    unit = np.asarray(units, np.int64)
    return -(-values // unit) * unit


def within_budgets(costs: ArrayLike, budgets: Sequence[int]) -> NDArray[np.bool_]:
    return np.asarray(np.all(np.asarray(costs) <= np.asarray(budgets), axis=1))


def normalised(costs: ArrayLike) -> NDArray[np.float64]:
    """Each objective from 0 at its best to 1 at its worst, which frees weights from units."""
    points = np.asarray(costs)
    above_best = points - points.min(axis=0)
    spread = above_best.max(axis=0)
    return above_best / np.where(spread > 0, spread, 1)


def best_by_weights(costs: ArrayLike, weights: Sequence[float]) -> int:
    """The first point with the least weighted sum."""
    return int((np.asarray(costs) @ np.asarray(weights, np.float64)).argmin())


def _lexicographic_order(points: NDArray) -> NDArray[np.intp]:
    return np.lexsort(points.T[::-1]) if len(points) else np.zeros(0, np.intp)
