"""The tolerance of an approximate front: checking it, wording it, and applying it exactly."""

import math
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError

# The float 0.05 is not exactly 5%, and a user's own check rounds too. A tolerance that is smaller
# by this factor keeps the guarantee true under either reading. It also outweighs the error of the
# float arithmetic below, which is a million times smaller.
_MARGIN = 1 - 1e-9
_HUGE = 2.0**62


def check_epsilon(epsilon: object) -> float:
    """The tolerance as a float, where None means 0.

    Raises:
        InputError: unless it is a finite number from zero up.
    """
    if epsilon is None:
        return 0.0
    is_number = isinstance(epsilon, Real | Decimal) and not isinstance(epsilon, bool)
    try:
        value = float(epsilon) if is_number else math.nan  # type: ignore[arg-type]
    except (OverflowError, ValueError):
        value = math.nan
    if not 0 <= value < math.inf:
        raise InputError(
            f"Epsilon is {epsilon!r}. It must be a number from zero up, such as 0.05 for 5%."
        )
    return value


def percent(epsilon: float) -> str:
    return f"{100 * epsilon:,.10g}%"


def dearest_within(costs: NDArray[np.int64], epsilon: float) -> NDArray[np.int64]:
    """For each scaled cost, the most that is at most 1 + ε times as dear, rounded down."""
    more = np.minimum(costs * (min(epsilon, _HUGE) * _MARGIN), _HUGE).astype(np.int64)
    return costs + np.minimum(more, limits.PATH_COST - costs)


def cheapest_covered(costs: NDArray[np.int64], epsilon: float) -> NDArray[np.int64]:
    """For each scaled cost, the least that it is at most 1 + ε times as dear as, rounded up."""
    return costs - (costs * (epsilon / (1 + epsilon) * _MARGIN)).astype(np.int64)


def thinned(costs: NDArray[np.int64], epsilon: float) -> list[int]:
    """The indices of a few points of a small front, such that each point has one within 1 + ε.

    It makes the choices of `kernels/cover.py`, with no compiler, but in quadratic time.
    """
    chosen, is_covered = [], np.zeros(len(costs), np.bool_)
    allowed = dearest_within(costs, epsilon)
    for point, most in enumerate(allowed):
        if not is_covered[point]:
            able = point + np.flatnonzero((costs[point:] <= most).all(axis=1))
            chosen.append(int(able[(costs[able, 1:] / (most[1:] + 1)).sum(axis=1).argmin()]))
            is_covered |= (costs[chosen[-1]] <= allowed).all(axis=1)
    return sorted(chosen)
