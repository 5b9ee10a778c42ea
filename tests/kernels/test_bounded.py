"""The bounded search against brute force, on graphs that give each of its steps work to do."""

import math
import operator
import random
import threading
import tracemalloc
from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise, product
from unittest.mock import patch

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.guarantee import assert_guarantee
from tests.kernels.checked import checked_kernels
from tests.kernels.test_kernels import assert_paths_add_up, solve_saved_query
from tests.kernels.test_partial import in_complete_region
from tests.kernels.test_widths import edge_query
from tests.kernels.turns import seeded_turns
from tmda import generate
from tmda.graph import graph_from_arcs
from tmda.kernels.bounded import head_start
from tmda.kernels.regions import region
from tmda.kernels.regions.corners import corners_of
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.solving.replay import record


def streets(seed, objectives):
    """Crossings joined by chains, with zero costs, ties, parallel arcs, dead ends and zones.

    Either end of the query may lie inside a chain.
    """
    rng = random.Random(seed)
    size = crossings = rng.randint(2, 5)
    values = rng.choice([[0, 0, 1], range(4), range(30), [0, 1, 2, 3, 500], range(100, 120)])
    arcs = []
    for _ in range(rng.randint(crossings, 2 * crossings + 1)):
        inner = range(size, size + rng.choice([0, 0, 1, 2, 3]))
        size += len(inner)
        chain = [rng.randrange(crossings), *inner, rng.randrange(size)]
        is_two_way = rng.random() < 0.7
        for pair in pairwise(chain):
            for ends in [pair, *[pair[::-1]] * is_two_way, *[pair] * (rng.random() < 0.2)]:
                arcs.append((*ends, [rng.choice(values) for _ in range(objectives)]))
    zones = np.array([rng.random() < 0.1 for _ in range(size)]) if seed % 4 == 0 else None
    graph = replace(graph_from_arcs(arcs, nodes=range(size)), zones=zones)
    return graph, rng.randrange(size), rng.randrange(size)


@pytest.fixture
def vary_the_rounding(monkeypatch):
    """Small graphs reach the coarse costs, caps and shared leaves only if those are made tiny."""

    def vary(rng):
        for name, values in {
            "regions.sums._SPAN_BITS": [1, 3, 21],
            "regions.sums._SPANS_TO_CAP": [1, 2, 16],
            "regions.region._MOST_LEAVES": [1, 4, 4**7],
            "bounded.passes._FIRST_DEPTH": [2**-12, 0.05, 0.2],
        }.items():
            monkeypatch.setattr(f"tmda.kernels.{name}", rng.choice(values))

    return vary


def assert_answers(graph, source, target, front, rng):
    """Exactly or within some ε, with or without budgets, in any turns of up to three threads."""
    budgets = {}
    if front and rng.random() < 0.4:
        most = list(map(max, rng.choice(front), rng.choice(front)))
        budgets = {i: cost for i, cost in enumerate(most) if rng.random() < 0.7}
    wanted = [cost for cost in front if all(cost[i] <= budgets[i] for i in budgets)]
    epsilon = rng.choice([0, 0, 0, 0.01, 0.1, 0.5, 3])
    with seeded_turns(rng.random()):
        result = tmda.solve(
            graph,
            source,
            target,
            algorithm="bounded",
            queue=rng.choice(["heap", "bucket"]),
            budgets={graph.objectives[i]: most for i, most in budgets.items()},
            epsilon=epsilon,
            threads=rng.randint(1, 3),
        )
    if epsilon:
        assert_guarantee(result, wanted, epsilon)
    else:
        assert (result.status, result.costs) == ("complete", wanted)
    assert_paths_add_up(result)


@pytest.mark.parametrize("objectives", [2, 3])
@pytest.mark.parametrize(
    ("make", "mode", "count"),
    [
        (streets, nullcontext, 200),
        (streets, checked_kernels, 20),
        (edge_query, checked_kernels, 20),
        pytest.param(edge_query, nullcontext, 60, marks=pytest.mark.slow),
    ],
)
def test_it_equals_brute_force(make, mode, count, objectives, vary_the_rounding):
    for seed in range(count):
        rng = random.Random(seed)
        vary_the_rounding(rng)
        query = make(seed, objectives)
        front = brute_force.front(*query)
        with mode():
            assert_answers(*query, front, rng)


@pytest.mark.parametrize(("objectives", "size"), [(2, 20), (3, 9)])
def test_fronts_with_many_corners_equal_those_of_t_mda(objectives, size, vary_the_rounding):
    for seed in range(30):
        rng = random.Random(seed)
        vary_the_rounding(rng)
        graph = rng.choice(
            [
                generate.grid(size, size, objectives, seed),
                generate.road(4 * size**2, objectives, seed),
                generate.netmaker(size**2, 4, objectives, seed),
            ]
        )
        ends = graph.nodes[graph.source], graph.nodes[graph.target]
        assert_answers(graph, *ends, tmda.solve(graph, *ends, algorithm="t-mda").costs, rng)


def test_efficient_points_far_beyond_every_optimum_are_found():
    """Their costs pass the caps of the weighted sums."""
    for seed in range(20):
        rng, arcs = random.Random(seed), []
        for stage in range(3):
            costs = [(0, 9, 9), (9, 0, 9), (9, 9, 0)]
            for _ in range(3):
                cost = [rng.randint(1, 4), rng.randint(1, 4), rng.randint(300, 2000)]
                costs.append(rng.sample(cost, 3))
            arcs += [(stage, stage + 1, cost) for cost in costs]
        graph = graph_from_arcs(arcs)
        assert_answers(graph, 0, 3, brute_force.front(graph, 0, 3), rng)


def test_a_stopped_search_returns_no_path_of_the_rough_pass(monkeypatch):
    monkeypatch.setattr("tmda.kernels.bounded.passes._ROUGH_DEPTH", 0.5)
    monkeypatch.setattr("tmda.kernels.query._GRACE_SECONDS", (0, 0))
    graph = generate.grid(30, 6, 3, seed=2)
    graph = replace(
        graph, costs=graph.costs * 100 + np.random.default_rng(0).integers(0, 99, graph.costs.shape)
    )
    front = set(solve_saved_query(graph, algorithm="t-mda").costs)
    for turns in (int(1.3**power) for power in range(16, 99)):
        with seeded_turns(0, stop_after=turns):
            result = solve_saved_query(graph, algorithm="bounded", epsilon=0.1, threads=1)
        if not result.is_partial:
            break
        assert set(result.costs) <= front


@pytest.mark.parametrize("objectives", [2, 3, 4, 5])
def test_the_corners_hold_exactly_the_costs_that_no_point_dominates(objectives):
    top = {2: 9, 3: 5, 4: 3, 5: 2}[objectives]
    costs = np.array(list(product(range(top + 1), repeat=objectives)))
    for seed in range(10):
        points = np.random.default_rng(seed).integers(0, top + 1, (seed, objectives), np.int64)
        with checked_kernels():
            corners = corners_of(points, np.full(objectives, top, np.int64), Supervisor())
        within = (costs[:, None] <= corners).all(axis=2)
        is_free = ~(costs[:, None] >= points).all(axis=2).any(axis=1)
        assert np.array_equal(within.any(axis=1), is_free)


@pytest.fixture
def short_head_start(monkeypatch):
    def is_due(method, signs):
        return math.expm1(signs.extractions) > {"passes": 300, "elimination": 20}[method]

    monkeypatch.setattr(head_start, "is_due", is_due)
    monkeypatch.setattr("tmda.kernels.query._GRACE_SECONDS", (0, 0))


@pytest.mark.parametrize(("objectives", "size"), [(2, 16), (3, 12)])
def test_auto_turns_to_it_and_may_be_stopped_at_any_step(
    objectives, size, short_head_start, vary_the_rounding
):
    algorithms = set()
    for seed in range(8):
        vary_the_rounding(random.Random(seed))
        graph = generate.grid(size, size, objectives, seed)
        front = solve_saved_query(graph, algorithm="t-mda").costs
        epsilon = 0.1 * (seed % 4 == 0)
        for turns in (int(1.6**power) for power in range(4, 99)):
            with seeded_turns(seed, stop_after=turns):
                result = solve_saved_query(graph, threads=2, epsilon=epsilon)
            algorithms.add((result.algorithm, result.status))
            if not result.is_partial:
                break
            assert result.costs == [cost for cost in front if cost in result.costs]
            assert all(c in result.costs for c in front if in_complete_region(result, c))
        if epsilon:
            assert_guarantee(result, front, epsilon)
        else:
            assert result.costs == front
    assert {("bounded", end) for end in ("cancelled", "complete", "approximate")} <= algorithms


def test_with_five_objectives_auto_eliminates_nodes_on_roads(short_head_start):
    road = generate.road(150, 3)
    more = np.random.default_rng(0).integers(0, 100, (road.arc_count, 2))
    costs, names = np.hstack([road.costs, more]), tuple("abcde")
    road = replace(road, costs=costs, objectives=names, decimals=())
    with checked_kernels(), seeded_turns(0):
        auto, plain = solve_saved_query(road), solve_saved_query(road, algorithm="ltmoa")
        assert solve_saved_query(generate.grid(8, 5, 5), threads=1).algorithm == "ltmoa"
    assert (auto.algorithm, auto.costs) == ("bounded", plain.costs)
    assert_paths_add_up(auto)


def test_a_long_query_takes_a_fraction_of_the_extractions_and_a_short_one_stays_plain():
    graph = generate.grid(150, 150)
    plain, auto = solve_saved_query(graph, algorithm="boa-enh"), solve_saved_query(graph)
    assert (auto.algorithm, auto.costs) == ("bounded", plain.costs)
    assert auto.stats["extractions"] < plain.stats["extractions"] / 4
    assert tmda.solve(graph, 0, 3030).algorithm == "boa-enh"


def test_auto_turns_to_passes_only_if_epsilon_leaves_few_points():
    graph = generate.grid(40, 40, 3)
    graph = replace(graph, costs=np.random.default_rng(0).integers(1, 999, graph.costs.shape))
    with patch.object(head_start, "_LEAST_EXTRACTIONS_PER_POINT", 4000):  # for so small a graph
        fine, coarse = (tmda.solve(graph, 0, 1230, epsilon=epsilon) for epsilon in (1e-4, 0.1))
    assert (fine.algorithm, coarse.algorithm) == ("ltmoa", "bounded")


def test_auto_stays_plain_where_every_path_is_efficient_unless_epsilon_leaves_few():
    graph = generate.exponential(17)
    exact, coarse = (solve_saved_query(graph, epsilon=epsilon) for epsilon in (0, 0.01))
    assert (exact.algorithm, len(exact.front), coarse.algorithm) == ("boa-enh", 2**17, "bounded")


def test_auto_needs_no_corridor_where_two_costs_conflict_strongly():
    graph = generate.netmaker(6_000, objectives=2, seed=1)
    auto, named = solve_saved_query(graph), solve_saved_query(graph, algorithm="t-bda")
    assert (auto.algorithm, auto.costs) == ("ltmoa", named.costs)


def test_auto_needs_no_search_for_a_path_that_is_best_in_every_cost():
    graph = graph_from_arcs([(0, 1, (1, 1)), (1, 2, (1, 1)), (0, 2, (2, 3)), (0, 2, (5, 2))])
    result = tmda.solve(graph, 0, 2)
    assert ([path.arcs for path in result.paths], result.stats["extractions"]) == ([[0, 1]], 0)


def test_cancel_is_seen_while_the_corners_are_sorted(monkeypatch):
    cancel, sort = threading.Event(), region.neighbours_together

    def sort_after_cancel(points, halvings, between_steps):
        if halvings > 3:
            cancel.set()
        order = sort(points, halvings, between_steps)
        assert not cancel.is_set()
        return order

    monkeypatch.setattr(region, "neighbours_together", sort_after_cancel)
    result = solve_saved_query(generate.grid(12, 12, 3), algorithm="bounded", cancel=cancel)
    assert result.status == "cancelled"


def test_thinning_a_large_front_keeps_to_the_memory_limit():
    graph, statuses = generate.exponential(17), set()
    options = {"algorithm": "boa-enh", "epsilon": 0.01}
    solve_saved_query(graph, **options)  # so that no compile is traced
    for megabytes in (16, 40):
        tracemalloc.start()
        statuses.add(solve_saved_query(graph, memory_limit=megabytes, **options).status)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < megabytes * 1e6
    assert "approximate" in statuses


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "epsilon"), [(0, 0.01), (2, 0.05)])
def test_a_front_of_2_to_the_50_points_is_covered(seed, epsilon):
    result = solve_saved_query(generate.exponential(50, seed), epsilon=epsilon)
    assert result.status == "approximate"
    # Every (x, total - x) is efficient. The hardest to cover lie just before a path comes in reach.
    total, per_cent = 2**50 - 1, 100 + round(100 * epsilon)
    hardest = [0, total, *(max(0, -(-100 * first // per_cent) - 1) for first, _ in result.costs)]
    for first in hardest:
        most = per_cent * first // 100, per_cent * (total - first) // 100
        assert any(all(map(operator.le, cost, most)) for cost in result.costs)
    assert len(result.costs) < 2 / epsilon


def test_a_replay_is_refused_with_a_reason():
    with pytest.raises(tmda.InputError, match="bounded cannot be replayed"):
        record(generate.grid(2, 2), (4, 5), "bounded")
