"""Batches on threads."""

import itertools
import signal

import numpy as np
import pandas as pd
import pytest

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
    pairs = [("s", "nowhere"), ("s",), ("s", "t"), None, (["s"], "t"), ([["s"]], "t")]
    results = tmda.solve_many(GRAPH, pairs)
    statuses = [result.status for result in results]
    assert statuses == ["error", "error", "complete", "error", "complete", "error"]
    assert "nowhere" in results[0].notes[0]
    assert results[2].costs == brute_force.front(GRAPH, 0, 8)


def test_a_bad_option_stops_the_batch_before_it_starts():
    with pytest.raises(tmda.InputError, match="no algorithm"):
        tmda.solve_many(GRAPH, PAIRS, algorithm="fast")


@pytest.mark.slow
def test_ctrl_c_keeps_what_has_finished():
    graph = generate.grid(150, 150, objectives=4)
    pairs = [(0, 0)] + [(22500, 22501)] * 5

    def interrupt_once(result):
        if result.source == "0":
            signal.raise_signal(signal.SIGINT)

    results = tmda.solve_many(graph, pairs, jobs=1, on_result=interrupt_once)
    assert [result.status for result in results] == ["complete"] + ["cancelled"] * 5


@pytest.mark.parametrize(
    "pairs",
    [
        pd.DataFrame({"a": [9, 0, 4], "b": [10, 8, 8]}),
        pd.DataFrame({"trips": [0.5, 1, 2], "target": [10, 8, 8], "source": [9, 0, 4]}),
        np.array([[9, 10], [0, 8], [4, 8]]),
    ],
)
def test_pairs_may_be_a_table_or_an_array(pairs):
    graph = generate.grid(3, 3)
    expected = [brute_force.front(graph, *ends) for ends in [(9, 10), (0, 8), (4, 8)]]
    assert [result.costs for result in tmda.solve_many(graph, pairs)] == expected
