"""Batches on a real Dask cluster on loopback."""

import itertools
import os
import signal
import socket
import subprocess
import sys

import pytest
from distributed import Client, LocalCluster

import tmda
from tests import brute_force
from tmda import generate

pytestmark = pytest.mark.slow

GRAPH = generate.small(9, seed=2)
INDICES = list(itertools.product(range(9), repeat=2))
PAIRS = [(GRAPH.name(source), GRAPH.name(target)) for source, target in INDICES]
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}

SCHEDULER_WITHOUT_TMDA = """
import asyncio, sys
from distributed import Scheduler, Worker
sys.modules["tmda"] = None
async def main():
    options = {"host": "127.0.0.1", "port": 0, "dashboard_address": "127.0.0.1:0"}
    async with Scheduler(**options) as scheduler, Worker(scheduler.address, **options):
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(main())
"""


def test_a_cluster_finishes_although_a_worker_is_lost():
    with LocalCluster(n_workers=2, **LOOPBACK) as cluster:
        nanny = cluster.workers[0]
        victim = nanny.pid
        finished = []

        def lose_a_worker(result):
            finished.append(result)
            if len(finished) == 1:
                os.kill(victim, signal.SIGKILL)

        results = tmda.solve_many(
            GRAPH, PAIRS * 4, scheduler=cluster.scheduler_address, on_result=lose_a_worker
        )
        with Client(cluster, set_as_default=False) as client:
            client.wait_for_workers(2)  # Dask raises if it is closed while a worker restarts
        assert nanny.pid != victim
    fronts = [brute_force.front(GRAPH, *ends) for ends in INDICES]
    assert [result.costs for result in results] == fronts * 4
    assert results[0].paths == [tmda.Path((0, 0), ["s"], [])]


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr("tmda.solving.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(tmda.InputError, match="No Dask scheduler answers"):
            tmda.solve_many(GRAPH, PAIRS, scheduler=address)


def test_a_scheduler_and_a_worker_without_tmda_are_named():
    command = [sys.executable, "-c", SCHEDULER_WITHOUT_TMDA]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as cluster:
        try:
            address = cluster.stdout.readline().strip()
            with pytest.raises(tmda.InputError, match="on the scheduler and the worker at tcp://"):
                tmda.solve_many(GRAPH, PAIRS, scheduler=address)
        finally:
            cluster.kill()
