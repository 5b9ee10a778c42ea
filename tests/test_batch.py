"""Batches, on threads and on a real Dask cluster on loopback."""

import itertools
import os
import signal
import socket

import pytest
from distributed import LocalCluster

import tmda
from tests import brute_force
from tmda import generate

GRAPH = generate.small(9, seed=2)
INDICES = list(itertools.product(range(9), repeat=2))
PAIRS = [(GRAPH.name(source), GRAPH.name(target)) for source, target in INDICES]
FRONTS = [brute_force.front(GRAPH, *ends) for ends in INDICES]


def test_results_come_in_the_order_of_the_pairs():
    finished = []
    results = tmda.solve_many(GRAPH, iter(PAIRS), jobs=3, on_result=finished.append)
    assert [result.costs for result in results] == FRONTS
    assert [(result.source, result.target) for result in results] == PAIRS
    assert set(finished) == set(results)


def test_bad_queries_do_not_lose_the_others():
    results = tmda.solve_many(GRAPH, [("s", "nowhere"), ("s",), ("s", "t"), None, (["s"], "t")])
    statuses = [result.status for result in results]
    assert statuses == ["error", "error", "complete", "error", "error"]
    assert "nowhere" in results[0].notes[0]
    assert results[2].costs == brute_force.front(GRAPH, 0, 8)


def test_a_bad_option_stops_the_batch_before_it_starts():
    with pytest.raises(tmda.InputError, match="no algorithm"):
        tmda.solve_many(GRAPH, PAIRS, algorithm="fast")


def test_ctrl_c_keeps_what_has_finished():
    graph = generate.grid(150, 150, objectives=4)
    pairs = [(0, 0)] + [(22500, 22501)] * 5

    def interrupt_once(result):
        if result.source == "0":
            signal.raise_signal(signal.SIGINT)

    results = tmda.solve_many(graph, pairs, jobs=1, on_result=interrupt_once)
    assert [result.status for result in results] == ["complete"] + ["cancelled"] * 5


def test_a_cluster_finishes_although_a_worker_is_lost():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        victim = cluster.workers[0].pid
        finished = []

        def lose_a_worker(result):
            finished.append(result)
            if len(finished) == 1:
                os.kill(victim, signal.SIGKILL)

        results = tmda.solve_many(
            GRAPH, PAIRS * 4, scheduler=cluster.scheduler_address, on_result=lose_a_worker
        )
        assert cluster.workers[0].pid != victim
    assert [result.costs for result in results] == FRONTS * 4
    assert results[0].paths == [tmda.Path((0, 0), ["s"], [])]


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr("tmda.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(tmda.InputError, match="No Dask scheduler answers"):
            tmda.solve_many(GRAPH, PAIRS, scheduler=address)
