"""What `solve` says and how it stops."""

import threading

import networkx as nx
import pytest

import tmda
from tests.algorithm_names import BIOBJECTIVE, MULTIOBJECTIVE
from tmda import generate, limits, samples
from tmda.graph import graph_from_arcs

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


@pytest.mark.parametrize(
    ("unit", "queue", "taken"),
    [
        (1, "auto", ("ltmoa", "bucket")),
        (1, "heap", ("t-mda", "heap")),
        (10**5, "auto", ("t-mda", "heap")),
        (10**5, "bucket", ("ltmoa", "bucket")),
        (10**8, "bucket", ("t-mda", "heap")),
    ],
)
def test_auto_takes_buckets_where_they_pay(unit, queue, taken):
    costs = [(0, unit, unit), (unit, 0, unit), (unit, unit, 0)]
    graph = graph_from_arcs([("s", "t", cost) for cost in costs])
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


def test_buckets_that_do_not_fit_give_way_to_the_heap():
    graph = graph_from_arcs([("s", "t", (0, 1)), ("s", "t", (10**12, 0))])
    result = tmda.solve(graph, "s", "t", algorithm="t-bda", queue="bucket")
    assert (result.queue, len(result.costs)) == ("heap", 2)
    assert "too many values" in result.notes[-1]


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
    assert result.costs == seen
    assert set() < set(result.costs) < grid_front
    assert "partial" in result.notes[-1]


def test_the_time_limit_stops_a_search_that_would_not_end():
    graph = generate.grid(150, 150, objectives=4)
    result = tmda.solve(graph, 22500, 22501, time_limit=0.3)
    assert result.status == "time_limit"


@pytest.mark.parametrize("algorithm", EVERY_ALGORITHM)
@pytest.mark.parametrize("megabytes", [0.01, 7])
def test_the_memory_limit_is_a_status(algorithm, megabytes, grid, grid_front):
    result = tmda.solve(grid, 14400, 14401, algorithm=algorithm, memory_limit=megabytes)
    assert result.status == "memory_limit"
    assert set(result.costs) < grid_front


def test_a_machine_that_runs_short_of_memory_is_a_status(monkeypatch):
    monkeypatch.setattr("tmda.machine._container_memory", lambda: [(10**6, 10**9)])
    assert tmda.solve(generate.grid(150, 150, 4), 22500, 22501).status == "memory_limit"


def test_a_front_past_the_limit_is_partial(monkeypatch):
    monkeypatch.setattr(limits, "FRONT_PATHS", 4096)
    assert tmda.solve(generate.exponential(12), 0, 12, threads=1).status == "complete"
    result = tmda.solve(generate.exponential(60), 0, 60, algorithm="t-bda")
    assert result.status == "memory_limit"
    assert result.costs == [(i, 2**60 - 1 - i) for i in range(4096)]
    assert "4,096 paths" in result.notes[-1]
