import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from tmda.analysis import pareto


def random_front(seed, unit=1):
    rng = random.Random(seed)
    size = rng.randint(1, 9)
    xs, ys = sorted(rng.sample(range(12), size)), sorted(rng.sample(range(12), size), reverse=True)
    points = [(x * unit, y * unit) for x, y in zip(xs, ys, strict=True)]
    rng.shuffle(points)
    return points


def found_by_some_weights(points):
    """Tries every ratio of weights at which two points of a 12 by 12 grid can tie."""
    found = set()
    for ratio in {Fraction(a, b) for a in range(1, 13) for b in range(1, 13)}:
        sums = [ratio * x + y for x, y in points]
        found |= {i for i, total in enumerate(sums) if total == min(sums)}
    return [i in found for i in range(len(points))]


@pytest.mark.parametrize("unit", [1, 2**58 + 1])
def test_supported_points_are_those_that_some_weighted_sum_finds(unit):
    for seed in range(60):
        points = random_front(seed, unit)
        assert pareto.supported(points).tolist() == found_by_some_weights(points)


def test_a_point_one_unit_off_the_hull_is_told_apart_among_huge_costs():
    big = 2**60
    assert pareto.supported([(0, 2 * big), (big, big), (2 * big, 0)]).all()
    assert not pareto.supported([(0, 2 * big), (big, big + 1), (2 * big, 0)])[1]


def test_extremes_break_ties_lexicographically():
    assert pareto.extremes([(5, 1, 2), (1, 9, 3), (4, 1, 7), (1, 8, 4)]) == [3, 2, 0]


def test_an_empty_front_has_no_extremes_and_no_supported_points():
    empty = np.zeros((0, 2), np.int64)
    assert pareto.extremes(empty) == []
    assert pareto.supported(empty).tolist() == []


def test_a_cost_equal_to_its_budget_is_within_it():
    assert pareto.within_budgets([(1, 10), (3, 4), (4, 3)], (3, 10)).tolist() == [1, 1, 0]


def test_normalised_weights_ignore_units_and_constant_objectives():
    costs = [(0, 10_000, 7), (2, 3_000, 7), (10, 0, 7)]
    assert pareto.best_by_weights(costs, (1, 1, 1)) == 2
    assert pareto.best_by_weights(pareto.normalised(costs), (1, 1, 1)) == 1


def test_representatives_start_with_the_optima_and_then_halve_the_gaps():
    line = [(i, 8000 - 1000 * i) for i in range(9)]
    assert pareto.representatives(line, 1) == [0]
    assert pareto.representatives(line, 5) == [0, 8, 4, 2, 6]


def test_representatives_never_repeat_a_point():
    assert pareto.representatives([(1, 1, 9), (2, 2, 1), (3, 1, 5)], 2) == [0, 1]
    close = [(0, 2**61), (2**61, 2), (2**61 + 1, 1), (2**61 + 2, 0)]
    assert sorted(pareto.representatives(close, 10)) == [0, 1, 2, 3]
    assert pareto.representatives(np.zeros((0, 2), int), 3) == []


@pytest.mark.parametrize(
    ("costs", "shown"),
    [
        ([("1834.123456789", "0"), ("1902.9", "0.000312345")], [(1835, 0), (1903, 0.0003124)]),
        ([("1834.12345", "20.04"), ("1834.16", "0.002")], [(1834.13, 20.04), (1834.16, 0.01)]),
        ([("9.000000001", "2"), ("9.000000002", "1")], [(9.000000001, 2), (9.000000002, 1)]),
        (
            [("9.000000001", "2", "1"), ("9.000000002", "1", "2")],
            [(9.00001, 2, 1), (9.00001, 1, 2)],
        ),
    ],
)
def test_rounding_goes_up_and_keeps_the_digits_that_tell_the_points_apart(costs, shown):
    scaled = np.array([[int(Decimal(text).scaleb(9)) for text in cost] for cost in costs])
    rounded = pareto.rounded(scaled, [9] * len(costs[0]))
    assert [tuple(cost) for cost in (rounded / 10**9).tolist()] == shown


def test_prices_and_whole_numbers_are_not_rounded():
    costs = np.array([[1_234_567, 1_234_567]])
    assert (pareto.rounded(costs, [2, 0]) == costs).all()
