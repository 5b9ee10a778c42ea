"""Fronts whose paths are written out only when they are asked for."""

import pickle
import random
import tracemalloc

import pytest

import tmda
from tests import brute_force
from tests.kernels.checked import checked_kernels
from tests.kernels.test_bounded import streets
from tests.kernels.test_kernels import assert_paths_add_up
from tmda.graph import graph_from_arcs
from tmda.kernels import paths, query

STAGES, CHAIN = 14, 2000


def choices_and_chain(chain_first):
    """The path with the first cost x takes the first arc of stage i if bit i of x is set."""
    first, start = (CHAIN, 0) if chain_first else (0, STAGES)
    choices = [
        (first + i, first + i + 1, cost) for i in range(STAGES) for cost in ((2**i, 0), (0, 2**i))
    ]
    chain = [(start + i, start + i + 1, (0, 1)) for i in range(CHAIN)]
    return graph_from_arcs(choices + chain, nodes=range(STAGES + CHAIN + 1))


@pytest.mark.parametrize("chain_first", [True, False])
@pytest.mark.parametrize("options", [{}, {"algorithm": "bounded"}, {"via": [7]}])
def test_long_paths_take_little_memory_and_come_out_whole(chain_first, options):
    graph = choices_and_chain(chain_first)
    tmda.solve(graph, 0, 9, **options)  # so that no compile is traced
    tracemalloc.start()
    result = tmda.solve(graph, 0, STAGES + CHAIN, memory_limit=40, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.status, len(result.costs)) == ("complete", 2**STAGES)
    assert peak < 2**STAGES * CHAIN  # a quarter of what the arcs alone would take
    copy = pickle.loads(pickle.dumps(result))
    for x in [0, 2**STAGES - 1, *random.Random(0).sample(range(2**STAGES), 5)]:
        choices = [2 * i + (not x >> i & 1) for i in range(STAGES)]
        chain = list(range(2 * STAGES, 2 * STAGES + CHAIN))
        expected = chain + choices if chain_first else choices + chain
        assert result.paths[x].arcs == copy.paths[x].arcs == expected


def test_a_path_is_checked_when_it_is_handed_out():
    result = tmda.solve(choices_and_chain(True), 0, STAGES + CHAIN)
    result.front.costs[-1, 0] -= 1
    assert result.paths[0].cost == (0, 2**STAGES - 1 + CHAIN)
    with pytest.raises(RuntimeError, match="do not add up"):
        result.paths[-1]


@pytest.mark.parametrize("algorithm", ["boba", "bounded"])
def test_paths_are_right_if_steps_are_forgotten_and_batches_are_tiny(algorithm, monkeypatch):
    for name, value in {"_LEAST_COPIES": 1, "_COPIES_PER_WALK": 0, "_BATCH_ARCS": 2}.items():
        monkeypatch.setattr(paths, name, value)
    for seed in range(25):
        graph, source, target = streets(seed, 2)
        with checked_kernels():
            result = tmda.solve(graph, source, target, algorithm=algorithm, threads=1)
            assert result.costs == brute_force.front(graph, source, target)
            assert_paths_add_up(result)


def test_ctrl_c_while_the_paths_are_packed_keeps_them(monkeypatch):
    def interrupted_once(*_):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr(query, "pack", interrupted_once)
    result = tmda.solve(tmda.samples.load("shortcut"), "s", "t")
    assert (result.status, result.costs) == ("cancelled", [(1, 10), (3, 4), (4, 3)])
    assert_paths_add_up(result)
