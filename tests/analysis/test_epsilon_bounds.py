"""What a tolerance allows, against exact fractions."""

from fractions import Fraction

import numpy as np
import pytest

from tmda import limits
from tmda.analysis.epsilon import cheapest_covered, dearest_within


@pytest.mark.parametrize("epsilon", [0, 1e-18, 1e-9, 0.01, 0.05, 1, 3, 1e12, 1e308])
def test_neither_bound_passes_the_tolerance_and_both_come_close(epsilon):
    rng = np.random.default_rng(0)
    costs = [0, 1, 100, limits.PATH_COST, *(int(rng.integers(2**bits)) for bits in range(62))]
    factor, slack = 1 + Fraction(epsilon), Fraction(2, 10**9)
    bounds = (
        bound(np.array(costs), epsilon).tolist() for bound in (dearest_within, cheapest_covered)
    )
    for cost, dearest, cheapest in zip(costs, *bounds, strict=True):
        most = min(cost * factor, limits.PATH_COST)
        assert most * (1 - slack) - 1 <= dearest <= most
        assert cost / factor <= cheapest <= cost / factor + cost * slack + 1
