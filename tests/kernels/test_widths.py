"""Costs around the edges of 32 and 64 bits, in checked mode, with the sides' turns from a seed."""

import operator
import random

import pytest

import tmda
from tests import brute_force
from tests.algorithm_names import BIOBJECTIVE, MULTIOBJECTIVE
from tests.kernels.checked import checked_kernels
from tests.kernels.turns import seeded_turns
from tmda import limits
from tmda.graph import graph_from_arcs

RUNS = [
    *((name, 2) for name in ["auto", *BIOBJECTIVE, *MULTIOBJECTIVE]),
    *((name, 3) for name in MULTIOBJECTIVE),
]


def costs_near_an_edge(rng, tails, edge):
    """One objective. Single arcs, sums of a few or the dearest possible path are at the edge."""
    parts = rng.choice([[1], [1, 2], [2, 3, 4], [1, 2, 3, 4]])
    costs = [
        rng.choice([0, rng.randint(0, 9), edge // rng.choice(parts) + rng.randint(-2, 2)])
        for _ in tails
    ]

    def bound():
        dearest = dict(sorted(zip(tails, costs, strict=True)))
        return sum(dearest.values())

    if bound() > limits.PATH_COST or rng.random() < 0.3:
        wanted, found = min(edge + rng.randint(-3, 1), limits.PATH_COST), bound()
        costs = [cost * wanted // max(found, 1) for cost in costs]
        costs[costs.index(max(costs))] += wanted - bound()
    return costs


def edge_query(seed, objectives):
    """A graph with many paths from its first node to its last, and with cycles."""
    rng = random.Random(seed)
    size = rng.randint(3, 6)
    ends = [(node, node + 1) for node in range(size - 1) for _ in range(rng.randint(1, 2))]
    ends += [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(2, 2 * size))]
    edges = rng.choice([[2**31], [2**31], [2**31, 2**32, 16], [2**62], [2**31, 2**62]])
    tails = [tail for tail, _ in ends]
    columns = [costs_near_an_edge(rng, tails, rng.choice(edges)) for _ in range(objectives)]
    arcs = [(*pair, cost) for pair, *cost in zip(ends, *columns, strict=True)]
    return graph_from_arcs(arcs, nodes=range(size)), 0, size - 1


def assert_equals_brute_force(seed, algorithm, objectives):
    graph, source, target = edge_query(seed, objectives)
    front, budgets = brute_force.front(graph, source, target), {}
    if seed % 3 == 0:
        # These leave room that only just fits 32 bits, however large the costs are.
        most = [min(column) + 2**31 - 2 - seed % 4 // 2 for column in zip(*front, strict=True)]
        budgets = dict(zip(graph.objectives, most, strict=True))
        front = [cost for cost in front if all(map(operator.le, cost, most))]
    options = {"algorithm": algorithm, "queue": ("heap", "bucket")[seed % 2], "budgets": budgets}
    with seeded_turns(seed):
        result = tmda.solve(graph, source, target, threads=2, **options)
    assert (result.status, result.costs) == ("complete", front), f"seed {seed}"


@pytest.mark.parametrize(("algorithm", "objectives"), RUNS)
def test_no_index_is_bad_and_no_sum_overflows(algorithm, objectives):
    # Each run takes its own seeds, so that preprocessing, which they share, sees many graphs.
    first = 1000 * RUNS.index((algorithm, objectives))
    with checked_kernels():
        for seed in range(first, first + 48):
            assert_equals_brute_force(seed, algorithm, objectives)


@pytest.mark.slow
@pytest.mark.parametrize(("algorithm", "objectives"), RUNS)
def test_compiled_code_agrees_at_the_edges(algorithm, objectives):
    for seed in range(100):
        assert_equals_brute_force(seed, algorithm, objectives)
