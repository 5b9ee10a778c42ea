"""What `solve` says and how it stops."""

import gc
import sys
import threading

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import tmda
from tests.algorithm_names import BIOBJECTIVE, MULTIOBJECTIVE
from tests.kernels.checked import checked_kernels
from tests.kernels.turns import seeded_turns, without_the_small_search
from tmda import generate, limits, samples
from tmda.graph import graph_from_arcs
from tmda.kernels import paths
from tmda.kernels.search import SearchSide

EVERY_ALGORITHM = [*MULTIOBJECTIVE, *BIOBJECTIVE]


@pytest.fixture(scope="module")
def shortcut():
    return samples.load("shortcut")


@pytest.fixture(scope="module")
def grid():
    return generate.grid(120, 120)


@pytest.fixture(scope="module")
def grid_front(grid):
    return set(tmda.solve(grid, 14400, 14401, algorithm="t-mda").costs)


def test_the_counterexample(shortcut):
    result = tmda.solve(shortcut, "s", "t", algorithm="t-bda", queue="heap")
    assert result.costs == [(1, 10), (3, 4), (4, 3)]
    assert ["".join(path.nodes) for path in result.paths] == ["st", "swt", "svwt"]
    assert (result.status, result.stats["extractions"]) == ("complete", 4)
    assert result.to_dataframe().iloc[1].tolist() == [3, 4, ["s", "w", "t"], [2, 4]]


def test_auto_says_what_it_took(shortcut):
    result = tmda.solve(shortcut, "s", "t")
    assert result.algorithm in BIOBJECTIVE
    assert result.queue in ("heap", "bucket")


@pytest.mark.parametrize("unit", [1, 10**8])
@pytest.mark.parametrize(
    ("queue", "taken"), [("auto", ("ltmoa", "bucket")), ("heap", ("t-mda", "heap"))]
)
def test_auto_takes_buckets_unless_the_heap_is_asked_for(unit, queue, taken):
    costs = [(0, unit, unit), (unit, 0, unit), (unit, unit, 0)]
    graph = graph_from_arcs([("s", "t", cost) for cost in costs])
    with without_the_small_search():
        result = tmda.solve(graph, "s", "t", queue=queue)
    assert ((result.algorithm, result.queue), result.costs) == (taken, costs)


def test_networkx_nodes_stay_their_own_objects():
    network = nx.DiGraph([((0, 0), (0, 1), {"a": 0.1, "b": 2}), ((0, 1), 7, {"a": 0.2, "b": 1})])
    result = tmda.solve(tmda.from_networkx(network, costs=["a", "b"]), (0, 0), 7)
    assert result.paths == [tmda.Path((0.3, 3), [(0, 0), (0, 1), 7], [0, 1])]


def test_an_unreachable_target_is_explained(shortcut):
    result = tmda.solve(shortcut, "t", "s")
    assert (result.status, result.costs) == ("complete", [])
    assert "No arc leaves 't'" in result.notes[-1]
    assert "a path the other way" in result.notes[-1]


def test_representatives_start_with_each_optimum():
    result = tmda.solve(generate.exponential(4), 0, 4)
    chosen = result.representatives(3)
    assert [path.cost for path in chosen] == [(0, 15), (15, 0), (7, 8)]
    assert chosen[2] == result.paths[7]
    assert len(result.representatives(99)) == 16
    for bad in (0, 2.5, "3"):
        with pytest.raises(tmda.InputError, match="number of representatives"):
            result.representatives(bad)


@pytest.mark.parametrize("fault", ["cost", "order", "index"])
@without_the_small_search()
def test_a_path_that_does_not_add_up_is_an_error(fault, shortcut, monkeypatch):
    check = paths._check

    def check_damaged(batch, *arguments):
        second_path = batch.arcs[batch.ends[1] : batch.ends[2]]
        if fault == "cost":
            batch.costs[3] -= 1
        else:
            second_path[:] = second_path[::-1] if fault == "order" else 10**9
        check(batch, *arguments)

    monkeypatch.setattr(paths, "_check", check_damaged)
    with pytest.raises(RuntimeError, match="do not add up"):
        tmda.solve(shortcut, "s", "t")
    assert tmda.solve_many(shortcut, [("s", "t")])[0].status == "error"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "dijkstra"}, "no algorithm 'dijkstra'"),
        ({"algorithm": "t-bda"}, "exactly 2 objectives, and this graph has 3"),
        ({"queue": "stack"}, "no queue 'stack'"),
        ({"time_limit": 0}, "time limit"),
        ({"memory_limit": float("nan")}, "memory limit"),
        ({"threads": -1}, "threads"),
    ],
)
def test_bad_options_name_the_cause(options, message):
    with pytest.raises(tmda.InputError, match=message):
        tmda.solve(graph_from_arcs([("s", "t", (1, 2, 3))]), "s", "t", **options)


@pytest.mark.parametrize("algorithm", EVERY_ALGORITHM)
@pytest.mark.parametrize("stop", ["event", "interrupt"])
def test_a_stopped_search_returns_only_efficient_paths(
    algorithm, stop, grid, grid_front, monkeypatch
):
    monkeypatch.setattr("tmda.kernels.runtime.supervisor._ROUND_SECONDS", 0)
    monkeypatch.setattr("tmda.kernels.runtime.supervisor._SLICE_SECONDS", 0.0002)
    cancel = threading.Event()
    seen = []

    def watch(progress):
        if progress.front_size > 10:
            seen.extend(map(tuple, progress.scaled_front().tolist()))
            if stop == "interrupt":
                raise KeyboardInterrupt
            cancel.set()

    result = tmda.solve(grid, 14400, 14401, algorithm=algorithm, progress=watch, cancel=cancel)
    assert result.status == "cancelled"
    assert set() < {*seen, min(grid_front), max(grid_front)} <= set(result.costs) < grid_front
    assert "partial" in result.notes[-1]


@pytest.mark.slow
def test_the_time_limit_stops_a_search_that_would_not_end():
    graph = generate.grid(150, 150, objectives=4)
    result = tmda.solve(graph, 22500, 22501, time_limit=0.3)
    assert result.status == "time_limit"


@pytest.mark.slow
def test_a_cancelled_search_has_each_true_optimum():
    graph, cancel = generate.grid(150, 150, objectives=4), threading.Event()

    def cancel_the_search(progress):
        if progress.phase == "searching":
            cancel.set()

    result = tmda.solve(graph, 22500, 22501, progress=cancel_the_search, cancel=cancel)
    matrices = (
        csr_array((cost + 1e-9, (graph.tails, graph.heads)), (22502, 22502))
        for cost in graph.costs.T
    )
    least = [round(dijkstra(matrix, indices=22500)[22501]) for matrix in matrices]
    assert (result.status, result.front.costs.min(axis=0).tolist()) == ("cancelled", least)


def test_the_bounded_search_fits_where_the_others_meet_the_limit(grid, grid_front):
    result = tmda.solve(grid, 14400, 14401, algorithm="bounded", memory_limit=7)
    assert result.status == "complete"
    assert set(result.costs) == set(grid_front)


@pytest.mark.parametrize(
    ("algorithm", "megabytes"),
    [
        *((name, 0.01) for name in EVERY_ALGORITHM),
        *((name, 7) for name in EVERY_ALGORITHM if name != "bounded"),
        # It needs under 7 MB in all. These stop it in its weighted sums, and in a pass.
        ("bounded", 4),
        pytest.param(
            "bounded",
            6.5,
            marks=pytest.mark.xfail(
                reason="on a busy machine, the threads' timing can let it fit", strict=False
            ),
        ),
    ],
)
def test_the_memory_limit_is_a_status(algorithm, megabytes, grid, grid_front):
    result = tmda.solve(grid, 14400, 14401, algorithm=algorithm, memory_limit=megabytes)
    assert result.status == "memory_limit"
    assert set(result.costs) < grid_front


@pytest.mark.parametrize("seed", range(3))
def test_the_memory_limit_stops_a_pass_of_the_bounded_search(seed, grid, grid_front):
    # With seeded turns, the machine's load cannot decide whether it fits.
    with seeded_turns(seed):
        result = tmda.solve(grid, 14400, 14401, algorithm="bounded", memory_limit=6.5, threads=2)
    assert result.status == "memory_limit"
    assert set(result.costs) < grid_front


def test_a_machine_that_runs_short_of_memory_is_a_status(monkeypatch):
    monkeypatch.setattr("tmda.host.machine.available_memory", lambda: 10**6)
    result = tmda.solve(generate.grid(150, 150, 3), 22500, 22501)
    assert result.status == "memory_limit"
    assert len(result.costs) >= 3


def test_a_busy_machine_finishes_a_search_that_fits(grid, grid_front, monkeypatch):
    monkeypatch.setattr("tmda.host.machine.available_memory", lambda: 200 * 10**6)
    monkeypatch.setattr("tmda.kernels.runtime.supervisor._ROUND_SECONDS", 0)
    monkeypatch.setattr("tmda.kernels.runtime.memory._ALWAYS_THERE", 0)
    result = tmda.solve(grid, 14400, 14401)
    assert (result.status, set(result.costs)) == ("complete", grid_front)


def test_a_short_query_needs_little_memory_on_a_large_graph():
    graph = generate.road(100_000)
    assert tmda.solve(graph, 50_000, 50_005, memory_limit=1).status == "complete"


def test_a_search_frees_its_arrays_without_a_collection(shortcut):
    gc.collect()
    gc.freeze()  # hides what other tests have left
    gc.disable()
    try:
        tmda.solve(shortcut, "s", "t", progress=lambda _: None)
        tmda.solve_many(shortcut, [("s", "t")] * 2)
        assert not [thing for thing in gc.get_objects() if type(thing) is SearchSide]
    finally:
        gc.enable()
        gc.unfreeze()


@pytest.mark.parametrize("seed", range(4))
def test_two_sides_that_pass_the_limit_only_together_give_a_partial_front(seed, monkeypatch):
    monkeypatch.setattr(limits, "FRONT_PATHS", 255)
    with seeded_turns(seed):
        result = tmda.solve(generate.exponential(8), 0, 8, algorithm="boba")
    assert result.status == "memory_limit"
    assert set(result.costs) < {(i, 255 - i) for i in range(256)}
    assert "255 paths" in result.notes[-1]


@pytest.mark.slow
def test_a_front_past_the_limit_is_partial(monkeypatch):
    monkeypatch.setattr(limits, "FRONT_PATHS", 4096)
    assert tmda.solve(generate.exponential(12), 0, 12, threads=1).status == "complete"
    result = tmda.solve(generate.exponential(60), 0, 60, algorithm="t-bda")
    assert result.status == "memory_limit"
    assert result.costs == [(i, 2**60 - 1 - i) for i in [*range(4095), 2**60 - 1]]
    assert result.complete_below == {"c1": 4095}
    assert "4,096 paths" in result.notes[-1]


@pytest.fixture
def integers_as_on_windows(monkeypatch):
    """There, NumPy 1.26 gives Python's integers 32 bits if they fit and no type is asked for."""

    def narrowed(function, arguments_before_type):
        def call(*arguments, **options):
            made = function(*arguments, **options)
            is_ours = sys._getframe(1).f_globals["__name__"].startswith("tmda.")
            is_typed = "dtype" in options or len(arguments) > arguments_before_type
            if not is_ours or is_typed or made.dtype != np.int64:
                return made
            return made.astype(np.int32) if np.abs(made).max(initial=0) < 2**31 else made

        return call

    for name, arguments_before_type in {"array": 1, "full": 2, "arange": 3}.items():
        monkeypatch.setattr(np, name, narrowed(getattr(np, name), arguments_before_type))


@pytest.mark.parametrize("algorithm", ["boa-enh", "ltmoa", "mda", "bounded"])
def test_integers_of_32_bits_do_not_overflow(algorithm, integers_as_on_windows):
    most = 2**31 - 1
    arcs = [("s", "t", (most, most + 9)), ("s", "t", (3 * most, 2_000_000_001))]
    with checked_kernels():
        result = tmda.solve(graph_from_arcs(arcs), "s", "t", algorithm=algorithm)
    assert result.costs == [cost for *_, cost in arcs]


def test_a_long_exponential_chain_keeps_its_costs_in_64_bits(integers_as_on_windows):
    assert generate.exponential(33).costs.max() == 2**32
