"""The search for small graphs, as plain Python and compiled, against brute force."""

import math
import random
import subprocess
import sys
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.guarantee import assert_guarantee
from tests.kernels.test_kernels import assert_paths_add_up, solve_saved_query
from tmda import generate, limits
from tmda.graph import graph_from_arcs
from tmda.kernels import small, small_search


@pytest.fixture(autouse=True)
def every_graph_counts_as_large():
    """In place of the fixture in conftest.py."""


@pytest.fixture(scope="module")
def runners():
    plain, compiled = small._Runner(), small._Runner()
    compiled.compile(lambda: None)
    return plain, compiled


@pytest.mark.parametrize("objectives", [1, 2, 3, 5, 16])
@pytest.mark.parametrize("unit", [1, 2**55])
def test_both_ways_give_the_same_paths_as_brute_force(objectives, unit, runners, monkeypatch):
    for seed in range(120):
        rng = random.Random(seed)
        graph, source, target = brute_force.random_query(seed, objectives, unit)
        if seed % 3 == 0:
            graph = replace(graph, zones=np.array([rng.random() < 0.3 for _ in graph.nodes]))
        most = rng.choice([0, 5 * unit, 12 * unit, limits.PATH_COST])
        front = [cost for cost in brute_force.front(graph, source, target) if cost[-1] <= most]
        results = []
        for runner in runners:
            monkeypatch.setattr(small, "_runner", runner)
            results.append(tmda.solve(graph, source, target, budgets={graph.objectives[-1]: most}))
            assert (results[-1].queue, results[-1].costs) == ("heap", front)
            assert_paths_add_up(results[-1])
        assert results[0].paths == results[1].paths
        large_way = tmda.solve(graph, source, target, queue="bucket") if objectives == 2 else None
        if large_way and not large_way.costs:
            assert results[0].notes == large_way.notes
    assert runners[0].compiled is None


@pytest.mark.parametrize(
    "graph",
    [
        generate.exponential(14),  # too many paths
        generate.grid(14, 14, 4),  # too many dominance checks
        # A few paths with too many arcs
        graph_from_arcs(
            [(0, 1, (i, 40 - i)) for i in range(40)] + [(i, i + 1, (0, 0)) for i in range(1, 2000)]
        ),
    ],
)
def test_a_large_front_is_handed_over(graph, runners, monkeypatch):
    graph = graph if graph.target else replace(graph, source=0, target=2000)
    assert small.is_small(graph)
    for runner in runners:
        monkeypatch.setattr(small, "_runner", runner)
        result = solve_saved_query(graph)
        assert result.queue == "bucket"
        assert result.costs == solve_saved_query(graph, algorithm="t-mda").costs


def test_a_classroom_graph_never_loads_the_compiler():
    script = """
import sys, tmda
from tmda.kernels import small
small._runner.plain_seconds = 1e9
for name in tmda.samples.names():
    graph = tmda.samples.load(name)
    ends = graph.nodes[graph.source], graph.nodes[graph.target]
    assert tmda.solve(graph, *ends).costs
    assert tmda.solve(graph, *ends, epsilon=0.1).paths[0]
    assert tmda.solve_many(graph, [ends, ends[::-1]])[0].costs
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_fault_is_an_error_and_a_batch_goes_on(monkeypatch):
    shortcut = tmda.samples.load("shortcut")
    monkeypatch.setattr(small, "_runner", small._Runner())
    search = small_search._search

    def damaged(network, space, source, target):
        is_done = search(network, space, source, target)
        if shortcut.nodes[target] == "t":
            space.estimates[2 * space.newest[target]] += 1
        return is_done

    monkeypatch.setattr(small_search, "_search", damaged)
    with pytest.raises(RuntimeError, match="does not add up"):
        tmda.solve(shortcut, "s", "t")
    results = tmda.solve_many(shortcut, [("s", "t"), ("s", "w")])
    assert [result.status for result in results] == ["error", "complete"]


@pytest.mark.parametrize("objectives", [2, 3, 5])
def test_with_epsilon_it_chooses_the_points_that_the_large_way_chooses(objectives):
    for seed, epsilon in enumerate([0.001, 0.05, 0.2, 3]):
        graph = generate.grid(5, 4, objectives, seed)
        result = solve_saved_query(graph, epsilon=epsilon)
        assert result.queue == "heap"
        assert_guarantee(result, brute_force.front(graph, graph.source, graph.target), epsilon)
        assert_paths_add_up(result)
        if objectives == 2:
            assert result.costs == solve_saved_query(graph, epsilon=epsilon, queue="bucket").costs


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_batch_equals_brute_force_where_its_paths_fill_the_space(jobs, runners, monkeypatch):
    # From node 0, eight paths lead into a chain. A call holds only 2^16 arcs.
    choices = [(i, i + 1, cost) for i in range(3) for cost in ((2**i, 0), (0, 2**i))]
    graph = graph_from_arcs(choices + [(i, i + 1, (1, 1)) for i in range(3, 300)])
    pairs = [*product([0], range(268, 300)), (1, 99), (9, 0), (5, 5)]
    fronts = [brute_force.front(graph, *pair) for pair in pairs]
    monkeypatch.setattr(small, "_PATIENCE_SECONDS", math.inf)
    for runner in runners:
        monkeypatch.setattr(small, "_runner", runner)
        results = tmda.solve_many(graph, pairs, jobs=jobs)
        assert [result.costs for result in results] == fronts
        for result in results[::7]:
            assert_paths_add_up(result)
