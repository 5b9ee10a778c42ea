"""What a stopped search returns: only efficient paths, from across the front."""

import random
from dataclasses import replace

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.algorithm_names import BIOBJECTIVE, MULTIOBJECTIVE
from tests.kernels.turns import seeded_turns
from tmda import generate
from tmda.graph import graph_from_arcs

RUNS = [
    *((name, 2) for name in ["auto", *BIOBJECTIVE, *MULTIOBJECTIVE]),
    *((name, 3) for name in MULTIOBJECTIVE),
]


@pytest.fixture
def spread_by_count(monkeypatch):
    """Makes the spread end after so many runs per objective, and never by the clock."""
    monkeypatch.setattr("tmda.kernels.query._GRACE_SECONDS", (600, 600))
    return lambda runs: monkeypatch.setattr("tmda.kernels.spread._RUNS_PER_OBJECTIVE", runs)


def stopped(graph, seed, turns, **options):
    with seeded_turns(seed, stop_after=turns):
        return tmda.solve(graph, *map(graph.name, (graph.source, graph.target)), **options)


def in_complete_region(result, cost):
    named = dict(zip(result.objectives, cost, strict=True))
    return any(named[name] < below for name, below in result.complete_below.items())


@pytest.mark.parametrize(("algorithm", "objectives"), RUNS)
def test_a_partial_front_is_efficient_and_its_region_complete(
    algorithm, objectives, spread_by_count
):
    regions = 0
    for seed in range(16):
        rng = random.Random(seed)
        spread_by_count(rng.choice([0, 2]))
        graph = generate.grid(4, 3, objectives, seed=seed)
        graph = replace(graph, costs=graph.costs // rng.choice([1, 1, 4]))  # ties and zeros
        front = brute_force.front(graph, graph.source, graph.target)
        for turns in sorted({0, *(int(1.25**power) for power in range(30))}):
            budgets = {"c2": rng.choice(front)[1]} if rng.random() < 0.25 else {}
            wanted = [cost for cost in front if cost[1] <= budgets.get("c2", cost[1])]
            queue = rng.choice(["heap", "bucket"])
            options = {"algorithm": algorithm, "queue": queue, "budgets": budgets, "threads": 2}
            result = stopped(graph, seed, turns, **options)
            assert result.costs == [cost for cost in wanted if cost in result.costs]
            assert all(c in result.costs for c in wanted if in_complete_region(result, c))
            if not budgets:
                assert np.array_equal(np.min(result.costs, axis=0), np.min(front, axis=0))
            regions += bool(result.complete_below)
            if result.status == "complete" and not budgets:
                break
    assert regions > 10


@pytest.mark.parametrize(("objectives", "size"), [(2, 60), (3, 50)])
def test_a_partial_front_comes_near_every_efficient_point(objectives, size, spread_by_count):
    spread_by_count(50)
    graph = generate.grid(size, size, objectives)
    front = tmda.solve(graph, size**2, size**2 + 1).front.costs
    found = stopped(graph, 0, 0).front.costs
    assert (found[None] / front[:, None]).max(axis=2).min(axis=1).max() < 1.12


def test_an_optimum_that_ties_in_two_costs_is_still_efficient(spread_by_count):
    spread_by_count(0)
    costs = [(0, 5, 9), (0, 5, 8), (9, 0, 5), (8, 0, 5), (5, 9, 0), (5, 8, 0)]
    graph = replace(graph_from_arcs([("s", "t", cost) for cost in costs]), source=0, target=1)
    assert stopped(graph, 0, 0).costs == sorted(costs[1::2])


@pytest.mark.slow
@pytest.mark.parametrize("big", [2**58, 2**61 - 1, 2**62 - 2])
def test_costs_too_large_for_weights_give_no_dominated_path(big, spread_by_count):
    spread_by_count(5)
    costs = [(0, big, big), (0, big, big - 1), (big, 0, big), (big, big, 0), (big, big - 1, 0)]
    graph = replace(graph_from_arcs([("s", "t", cost) for cost in costs]), source=0, target=1)
    result = stopped(graph, 0, 0)
    assert set(result.costs) <= set(brute_force.non_dominated(costs))
    assert len(result.costs) == 3 or big > 2**61


def test_the_note_says_which_region_is_complete(spread_by_count):
    spread_by_count(0)
    graph = replace(generate.grid(20, 20), decimals=(1, 0))
    result = stopped(graph, 0, 200, algorithm="boa-enh")
    assert list(result.complete_below) == ["c1"]
    assert result.notes[-1].endswith(
        f"efficient path with c1 below {result.complete_below['c1']:g}."
    )
    assert tmda.solve(graph, 400, 401).complete_below == {}
