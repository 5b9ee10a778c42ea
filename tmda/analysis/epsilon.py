"""The tolerance of an approximate front: checking it, wording it, and applying it exactly."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError

# The float 0.05 is not exactly 5%, and a user's own check rounds too. A tolerance that is smaller
# by this factor keeps the guarantee true under either reading.
_MARGIN = Fraction(10**9 - 1, 10**9)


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
    factor = 1 + Fraction(epsilon) * _MARGIN
    # Python's integers cannot overflow.
    dearest = costs.astype(object) * factor.numerator // factor.denominator
    return np.minimum(dearest, limits.PATH_COST).astype(np.int64)


def cheapest_covered(costs: NDArray[np.int64], epsilon: float) -> NDArray[np.int64]:
    """For each scaled cost, the least that it is at most 1 + ε times as dear as, rounded up."""
    factor = 1 + Fraction(epsilon) * _MARGIN
    return (-(-costs.astype(object) * factor.denominator // factor.numerator)).astype(np.int64)
