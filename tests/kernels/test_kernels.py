"""The compiled algorithms against brute force, and on larger graphs against label correcting."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tmda
from tests import brute_force
from tests.algorithm_names import BIOBJECTIVE, MULTIOBJECTIVE
from tests.kernels.turns import seeded_turns
from tmda import generate
from tmda.graph import graph_from_arcs

WIDE = 2**40  # a unit that forces 64 bits
MULTIOBJECTIVE_RUNS = [(name, queue) for name in MULTIOBJECTIVE for queue in ("heap", "bucket")]
BIOBJECTIVE_RUNS = [(name, queue) for name in BIOBJECTIVE for queue in ("heap", "bucket")]


def slow(*values):
    """For a kind of graph that needs kernels of its own."""
    return pytest.param(*values, marks=pytest.mark.slow)


def assert_paths_add_up(result):
    graph = result.graph
    for path in result.paths:
        nodes = [graph.nodes.find(node) for node in path.nodes]
        assert (path.nodes[0], path.nodes[-1]) == (result.source, result.target)
        assert len(set(nodes)) == len(nodes)
        assert graph.tails[path.arcs].tolist() == nodes[:-1]
        assert graph.heads[path.arcs].tolist() == nodes[1:]
        assert tuple(graph.costs[path.arcs].sum(axis=0)) == path.cost


def assert_equals_brute_force(graph, source, target, **options):
    result = tmda.solve(graph, source, target, **options)
    assert result.status == "complete"
    assert result.costs == brute_force.front(graph, source, target)
    assert_paths_add_up(result)
    return result


def label_correcting_front(graph):
    """An independent answer for graphs that are too large to try every path."""
    fronts = {graph.source: {(0,) * len(graph.objectives)}}
    arcs = list(zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs, strict=True))
    changed = {graph.source}
    while changed:
        tails, changed = changed, set()
        for tail, head, cost in arcs:
            if tail in tails:
                old = fronts.get(head, set())
                pool = np.array(sorted(old | set(map(tuple, (list(fronts[tail]) + cost).tolist()))))
                beaten = (pool[:, None] <= pool[None]).all(axis=2).sum(axis=0) > 1
                fronts[head] = set(map(tuple, pool[~beaten].tolist()))
                changed |= {head} if fronts[head] != old else set()
    return sorted(fronts[graph.target])


def solve_saved_query(graph, **options):
    return tmda.solve(graph, graph.name(graph.source), graph.name(graph.target), **options)


@pytest.mark.parametrize(("algorithm", "queue"), MULTIOBJECTIVE_RUNS)
@pytest.mark.parametrize(
    ("objectives", "unit"),
    [slow(1, 1), (2, 1), (3, 1), slow(4, 1), slow(8, 1), slow(2, WIDE), slow(3, WIDE)],
)
def test_multiobjective_equals_brute_force(algorithm, queue, objectives, unit):
    for seed in range(100):
        query = brute_force.random_query(seed, objectives, unit)
        assert_equals_brute_force(*query, algorithm=algorithm, queue=queue)


@pytest.mark.parametrize(("algorithm", "queue"), BIOBJECTIVE_RUNS)
@pytest.mark.parametrize("units", [(1, 1), slow((1, WIDE)), slow((WIDE, WIDE))], ids=str)
def test_biobjective_equals_brute_force(algorithm, queue, units):
    for seed in range(100):
        graph, source, target = brute_force.random_query(seed, 2)
        graph = replace(graph, costs=graph.costs * units)
        assert_equals_brute_force(graph, source, target, algorithm=algorithm, queue=queue)


@pytest.mark.parametrize("algorithm", [*MULTIOBJECTIVE, *BIOBJECTIVE])
def test_paths_never_pass_through_zones(algorithm):
    for seed in range(100):
        graph, source, target = brute_force.random_query(seed, 2)
        zones = np.random.default_rng(seed).random(len(graph.nodes)) < 0.3
        assert_equals_brute_force(replace(graph, zones=zones), source, target, algorithm=algorithm)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", [*MULTIOBJECTIVE, *BIOBJECTIVE])
@pytest.mark.parametrize("bits", [30, 31, 32, 60])
def test_costs_at_the_edge_of_a_width(algorithm, bits):
    for near in (-2, -1, 0):
        big = 2**bits + near
        arcs = [(0, 1, (big, 0)), (0, 1, (0, big)), (1, 0, (1, 1)), (1, 2, (0, 1)), (1, 2, (1, 0))]
        assert_equals_brute_force(graph_from_arcs(arcs), 0, 2, algorithm=algorithm)


@pytest.mark.parametrize("objectives", [2, 3, slow(4), slow(8)])
def test_fronts_that_outgrow_their_blocks(objectives):
    size = {2: 12, 3: 8, 4: 6, 8: 4}[objectives]
    for graph in (generate.grid(size, size, objectives), generate.netmaker(40, 4, objectives)):
        expected = label_correcting_front(graph)
        for algorithm in MULTIOBJECTIVE + BIOBJECTIVE * (objectives == 2):
            for queue in ("heap", "bucket" if objectives <= 3 else "auto"):
                result = solve_saved_query(graph, algorithm=algorithm, queue=queue)
                assert result.costs == expected
                assert_paths_add_up(result)


@pytest.mark.slow
@pytest.mark.parametrize("objectives", [2, 3])
@pytest.mark.parametrize("noise", [0, 3, 10**8])
def test_decimal_costs_in_buckets(objectives, noise):
    """Many ties, near ties and no ties, with enough labels to fill chunks and to move them."""
    graph = generate.grid(*{2: (12, 12), 3: (6, 6)}[objectives], objectives, seed=noise)
    extra = np.random.default_rng(0).integers(0, noise + 1, graph.costs.shape)
    graph = replace(graph, costs=graph.costs * 987_654_321 + extra)
    expected = label_correcting_front(graph)
    for algorithm in MULTIOBJECTIVE + BIOBJECTIVE * (objectives == 2):
        with seeded_turns(noise):
            result = solve_saved_query(graph, algorithm=algorithm, queue="bucket")
        assert (result.queue, result.costs) == ("bucket", expected)
        assert_paths_add_up(result)


@pytest.mark.parametrize("algorithm", ["t-mda", "mda"])
def test_buckets_do_not_let_t_mda_extract_a_dominated_path(algorithm):
    graph = generate.grid(12, 12, 3)
    heap, buckets = (
        solve_saved_query(graph, algorithm=algorithm, queue=queue) for queue in ("heap", "bucket")
    )
    assert buckets.costs == heap.costs
    # Only paths of one and the same cost may leave in another order.
    assert buckets.stats["extractions"] == pytest.approx(heap.stats["extractions"], rel=0.002)


@pytest.mark.slow
@pytest.mark.parametrize(("algorithm", "queue"), BIOBJECTIVE_RUNS + MULTIOBJECTIVE_RUNS)
def test_every_path_of_an_exponential_graph_is_found(algorithm, queue):
    result = solve_saved_query(generate.exponential(17, seed=3), algorithm=algorithm, queue=queue)
    assert result.costs == [(i, 2**17 - 1 - i) for i in range(2**17)]


def grid_with_rare_tolls(size, seed, monkeypatch):
    """The search is made to start with the tolls, so nearly all paths tie in their first cost."""
    monkeypatch.setattr(
        "tmda.kernels.preprocessing.preprocess._objective_order", lambda _: [0, 1, 2]
    )
    graph = generate.grid(size, size, 3, seed=seed)
    tolls = 1000 * (np.random.default_rng(seed).random(graph.arc_count) < 0.05)
    return replace(graph, costs=np.column_stack([tolls, graph.costs[:, 1:]]))


@pytest.mark.parametrize("credit", [-1, 0, 256])
def test_ties_in_a_bucket_leave_no_dominated_point(credit, monkeypatch):
    # The credit decides how soon the tied paths are sorted.
    monkeypatch.setattr("tmda.kernels.structures.buckets._FIRST_CREDIT", credit)
    for seed in range(10):
        graph = grid_with_rare_tolls(8, seed, monkeypatch)
        result = solve_saved_query(graph, algorithm="ltmoa", queue="bucket")
        assert result.costs == label_correcting_front(graph)
        assert_paths_add_up(result)


def test_ties_in_a_bucket_waste_little_work(monkeypatch):
    graph = grid_with_rare_tolls(50, 0, monkeypatch)
    in_order, tied = (
        solve_saved_query(graph, algorithm="ltmoa", queue=queue) for queue in ("heap", "bucket")
    )
    assert tied.costs == solve_saved_query(graph, algorithm="t-mda").costs
    assert tied.stats["extractions"] < 1.5 * in_order.stats["extractions"]


@pytest.mark.parametrize("algorithm", BIOBJECTIVE)
@pytest.mark.parametrize("credit", [-1, 0])
def test_two_objectives_with_sorted_ties(algorithm, credit, monkeypatch):
    monkeypatch.setattr("tmda.kernels.structures.buckets._FIRST_CREDIT", credit)
    for seed in range(10):
        graph = grid_with_rare_tolls(10, seed, monkeypatch)
        graph = replace(graph, costs=graph.costs[:, :2], objectives=("toll", "time"), decimals=())
        with seeded_turns(seed):
            result = solve_saved_query(graph, algorithm=algorithm, queue="bucket")
        assert result.costs == label_correcting_front(graph)


@pytest.mark.parametrize("algorithm", ["boa-enh", "t-bda"])
def test_tolls_only_at_the_end_waste_little_work(algorithm):
    graph = generate.grid(120, 120)
    rng = np.random.default_rng(0)
    last = graph.heads == graph.target
    tolls = last * rng.integers(0, 100, graph.arc_count)
    times = rng.integers(1000, 10_000, graph.arc_count) + last * (100 - tolls) * 1000
    graph = replace(graph, costs=np.column_stack([tolls, times]))
    in_order, tied = (
        solve_saved_query(graph, algorithm=algorithm, queue=queue) for queue in ("heap", "bucket")
    )
    assert tied.costs == in_order.costs
    assert tied.stats["extractions"] < 4 * in_order.stats["extractions"]


def test_a_partial_front_holds_no_point_that_a_tie_may_overtake(monkeypatch):
    monkeypatch.setattr("tmda.kernels.runtime.supervisor._ROUND_SECONDS", 0)
    monkeypatch.setattr("tmda.kernels.runtime.supervisor._SLICE_SECONDS", 0)
    graph = generate.grid(40, 40, 3)
    shown = []
    solve_saved_query(
        graph,
        algorithm="ltmoa",
        progress=lambda now: shown.append(set(map(tuple, now.scaled_front().tolist()))),
    )
    assert len(set(map(len, shown))) > 5
    assert set().union(*shown) == set(solve_saved_query(graph, algorithm="t-mda").costs)


@pytest.mark.parametrize("algorithm", ["bt-bda", "boba"])
@pytest.mark.parametrize("queue", ["heap", "bucket"])
def test_two_sides_on_threads_give_the_front(algorithm, queue):
    # Large enough for both sides to be running when they meet.
    graph = generate.grid(80, 80)
    expected = solve_saved_query(graph, algorithm="t-mda").costs
    assert solve_saved_query(graph, algorithm=algorithm, queue=queue).costs == expected


@pytest.mark.parametrize("algorithm", ["bt-bda", "boba"])
def test_any_turns_of_the_two_sides_give_the_front(algorithm):
    for seed in range(100):
        graph = generate.grid(5, 4, seed=seed)
        graph = replace(graph, costs=graph.costs // (1 + seed % 4))
        with seeded_turns(seed):
            queue = ("heap", "bucket")[seed // 4 % 2]
            result = solve_saved_query(graph, algorithm=algorithm, queue=queue)
        assert result.costs == label_correcting_front(graph)
        assert_paths_add_up(result)


NODE, COST = st.integers(0, 4), st.integers(0, 6)


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(st.lists(st.tuples(NODE, NODE, st.tuples(COST, COST)), max_size=16), NODE, NODE)
def test_kernels_and_textbook_code_agree_with_brute_force(arcs, source, target):
    graph = graph_from_arcs(arcs, nodes=range(5))
    for algorithm in ("t-mda", "mda", "t-bda", "bt-bda", "boa"):
        result = assert_equals_brute_force(graph, source, target, algorithm=algorithm)
        assert tmda.trace(graph, source, target, algorithm=algorithm).costs == result.costs
