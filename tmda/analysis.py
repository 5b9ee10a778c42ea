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
