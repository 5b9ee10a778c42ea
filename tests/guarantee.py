"""What a front within ε promises, checked in exact arithmetic."""

from fractions import Fraction

from tests import brute_force


def covers(points, front, epsilon):
    factor = 1 + Fraction(str(epsilon))
    return all(
        any(all(a <= factor * b for a, b in zip(point, wanted, strict=True)) for point in points)
        for wanted in front
    )


def assert_guarantee(result, front, epsilon):
    """`front` is the scaled exact front within the result's budgets."""
    costs = list(map(tuple, result.front.costs.tolist()))
    assert (result.status, result.epsilon) == (
        ("approximate", epsilon) if front else ("complete", 0)
    )
    assert covers(costs, front, epsilon)
    assert costs == brute_force.non_dominated(costs)
    assert all(cost[i] <= most for cost in costs for i, most in result.scaled_budgets.items())
