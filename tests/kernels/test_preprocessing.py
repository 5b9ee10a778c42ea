"""The Dijkstra runs and the reduced network."""

import pytest

import tmda
from tests import brute_force
from tmda.graph import graph_from_arcs
from tmda.kernels.runtime.supervisor import Supervisor


@pytest.mark.parametrize("algorithm", ["bt-bda", "boba"])
def test_a_shortcut_whose_cost_passes_32_bits(algorithm, monkeypatch):
    def backward_side_first(supervisor, tasks, *_):
        for task in reversed(tasks):
            while not task.finished:
                task.step(1000)

    monkeypatch.setattr(Supervisor, "run_search", backward_side_first)
    big = 2_000_000_000
    graph = graph_from_arcs(
        [
            ("s", "t", (big, 0)),
            ("s", "v", (500_000_000, 10)),
            ("v", "t", (1, 10)),
            ("s", "a", (1_500_000_000, 0)),
            ("a", "v", (1_500_000_000, 1)),
            ("a", "t", (0, big + 5)),
            ("s", "t", (0, big)),
        ]
    )
    result = tmda.solve(graph, "s", "t", algorithm=algorithm)
    assert result.costs == brute_force.front(graph, 0, 1) == [(0, big), (500_000_001, 20), (big, 0)]
