"""A result under budgets is exactly the part of the front that is within them."""

import math
import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.algorithm_names import BIOBJECTIVE, MULTIOBJECTIVE
from tests.kernels.checked import checked_kernels
from tests.kernels.turns import seeded_turns
from tmda import generate
from tmda.graph import graph_from_arcs

RUNS = [
    *((name, 2) for name in ["auto", *BIOBJECTIVE, *MULTIOBJECTIVE]),
    *((name, 3) for name in MULTIOBJECTIVE),
]
ROADS = replace(
    graph_from_arcs(
        [("s", "t", (10, 750)), ("s", "t", (20, 30)), ("s", "t", (30, 10))],
        objectives=["time", "toll"],
    ),
    decimals=(0, 2),
)


def drawn_budgets(rng, graph, front):
    """In user's units of two decimals: on a point's cost, just off it, between decimals, or 0."""
    budgets = {}
    for i, name in enumerate(graph.objectives):
        near = rng.choice(front)[i] + rng.choice([0, 0, 0, -1, 1, Fraction(1, 2), Fraction(-1, 2)])
        if rng.random() < 0.7:
            budgets[name] = Fraction(0 if rng.random() < 0.05 else max(near, 0), 100)
    return budgets


def assert_is_part_within(graph, ends, rng, **options):
    graph = replace(graph, decimals=(2,) * len(graph.objectives))
    front = brute_force.front(graph, *ends) or [(0,) * len(graph.objectives)]
    whole = brute_force.front(graph, *ends)
    for _ in range(3):
        budgets = drawn_budgets(rng, graph, front)
        most = [100 * budgets.get(name, math.inf) for name in graph.objectives]
        expected = [cost for cost in whole if all(map(lambda a, b: a <= b, cost, most))]
        as_floats = {name: float(value) for name, value in budgets.items()}
        result = tmda.solve(
            graph, *(graph.nodes[end] for end in ends), budgets=as_floats, **options
        )
        assert result.status == "complete"
        assert list(map(tuple, result.front.costs.tolist())) == expected


@pytest.mark.parametrize(("algorithm", "objectives"), RUNS)
def test_budgets_give_the_part_of_the_front_within_them(algorithm, objectives):
    for seed in range(40):
        rng = random.Random(seed)
        graph, *ends = brute_force.random_query(seed, objectives)
        if seed % 2:
            graph = generate.grid(3, 3, objectives, seed=seed)
            ends = graph.source, graph.target
        if seed % 5 == 0:
            graph = replace(graph, zones=np.random.default_rng(seed).random(len(graph.nodes)) < 0.2)
        with seeded_turns(seed):
            assert_is_part_within(graph, ends, rng, algorithm=algorithm, threads=2)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["boba", "t-mda", "mda", "ltmoa"])
@pytest.mark.parametrize("unit", [2**27, 2**29, 2**45])
def test_a_budget_that_narrows_the_width_lets_no_sum_overflow(algorithm, unit):
    for seed in range(6):
        graph = generate.grid(3, 2, seed=seed)
        graph = replace(graph, costs=graph.costs * unit)
        with checked_kernels(), seeded_turns(seed):
            ends = graph.source, graph.target
            assert_is_part_within(graph, ends, random.Random(seed), algorithm=algorithm)


@pytest.mark.parametrize("algorithm", ["boa-enh", "ltmoa"])
@pytest.mark.parametrize("place", ["first", "second", "both"])
def test_budgets_spare_most_of_the_work(algorithm, place):
    graph = generate.grid(50, 50)
    whole = tmda.solve(graph, 2500, 2501, algorithm=algorithm)
    costs, middle = whole.costs, len(whole.costs) // 2
    budgets, expected = {
        "first": ({"c1": costs[2][0]}, costs[:3]),
        "second": ({"c2": costs[-3][1]}, costs[-3:]),
        "both": ({"c1": costs[middle + 1][0], "c2": costs[middle][1]}, costs[middle : middle + 2]),
    }[place]
    result = tmda.solve(graph, 2500, 2501, algorithm=algorithm, budgets=budgets)
    assert result.costs == expected
    assert result.stats["extractions"] < whole.stats["extractions"] / 5


@pytest.mark.parametrize(
    ("budget", "count"),
    [
        *((value, 2) for value in (0.3, "0.3", Decimal("0.3"), Fraction(3, 10), np.float32(0.3))),
        *((value, 1) for value in (0.299, 0.1, "0.29999999999999999999", math.nextafter(0.3, 0))),
        *((value, 3) for value in (7.5, np.int64(8), math.inf, "inf", 10**400, "1e999999999")),
        *((value, 0) for value in (0, -0.0, "1e-999999999", 0.099)),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_budget_is_inclusive_and_exact(budget, count):
    assert len(tmda.solve(ROADS, "s", "t", budgets={"toll": budget}).costs) == count


def test_a_cost_with_more_digits_than_a_float_is_within_its_own_budget():
    graph = replace(graph_from_arcs([("s", "t", (123456789_123456789, 1))]), decimals=(9, 0))
    (cost,) = tmda.solve(graph, "s", "t").costs
    assert tmda.solve(graph, "s", "t", budgets={"c1": cost[0]}).costs == [cost]
    assert tmda.solve(graph, "s", "t", budgets={"c1": math.nextafter(cost[0], 0)}).costs == []


def test_when_nothing_fits_the_note_gives_the_least_costs():
    result = tmda.solve(ROADS, "s", "t", budgets={"toll": "0.05"})
    assert (result.status, result.costs, result.budgets) == ("complete", [], {"toll": 0.05})
    assert result.notes[-1] == (
        "No path is within the budgets (toll at most 0.05). "
        "The least that each cost can be: time 10, toll 0.1."
    )
    assert "met alone" in tmda.solve(ROADS, "s", "t", budgets={"time": 15, "toll": 1}).notes[-1]
    assert "There is no path" in tmda.solve(ROADS, "t", "s", budgets={"toll": 1}).notes[-1]


@pytest.mark.parametrize(
    ("budgets", "message"),
    [
        ({"tol": 5}, "no cost 'tol'.*'time', 'toll'"),
        ([5, 5], "budgets are a list"),
        *(
            ({"toll": value}, "budget for 'toll' is")
            for value in (-1, "-0.1", math.nan, "nan", "5 euro", "", None, True, [5], 1j)
        ),
    ],
)
def test_a_bad_budget_names_the_cause(budgets, message):
    with pytest.raises(tmda.InputError, match=message):
        tmda.solve(ROADS, "s", "t", budgets=budgets)
    with pytest.raises(tmda.InputError, match=message):
        tmda.solve_many(ROADS, [("s", "t")], budgets=budgets)


def test_budgets_apply_to_each_query_of_a_batch():
    results = tmda.solve_many(ROADS, [("s", "t"), ("t", "t"), ("s", "t")], budgets={"toll": 0.2})
    assert [result.costs for result in results] == [[(30, 0.1)], [(0, 0)], [(30, 0.1)]]
