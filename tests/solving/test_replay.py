"""Recording a search: the frames tell the same story as the solver."""

import threading
from itertools import pairwise

import numpy as np
import pytest

import tmda
from tests.brute_force import front, random_query
from tests.kernels.turns import without_the_small_search
from tmda import generate
from tmda.algorithms import ALGORITHMS
from tmda.graph import graph_from_arcs
from tmda.kernels.recording import Recorder
from tmda.solving.replay import record
from tmda.textbook import events

REPLAYED = [name for name, algorithm in ALGORITHMS.items() if algorithm.replays]
TWO_SIDED = [name for name, algorithm in ALGORITHMS.items() if algorithm.two_sided]
QUICK = ("t-mda", "mda", "t-bda", "bt-bda")
GRID = generate.grid(16, 16)
ENDS = (GRID.source, GRID.target)


def cases(names):
    """Each search loop is compiled anew for recording, so the quick tests keep to the paper's."""
    return [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in names]


def check_frames(replay):
    frames, result = replay.frames, replay.result
    assert frames[0].extractions == 0
    for before, frame in pairwise(frames):
        counted = sum(int(tally.counts.sum()) for tally in frame.tallies)
        assert counted == frame.extractions - before.extractions > 0
    assert replay.totals().sum() == replay.extractions == result.stats["extractions"]
    assert frames[-1].queued == result.stats["insertions"] - result.stats["extractions"]
    assert replay.front_sizes()[-1] == len(result.costs)
    assert replay.nodes_reached()[-1] == np.count_nonzero(replay.totals().sum(axis=0))


@pytest.mark.parametrize("algorithm", cases(["auto", *REPLAYED]))
def test_the_last_frame_is_the_solvers_result_and_the_counts_add_up(algorithm):
    replay = record(GRID, ENDS, algorithm, most_frames=16)
    with without_the_small_search():  # which a replay never takes
        solved = tmda.solve(GRID, *ENDS, algorithm=algorithm, threads=1)

    check_frames(replay)
    assert 8 < len(replay.frames) <= 17
    assert replay.result.costs == solved.costs
    if algorithm not in TWO_SIDED:  # whose threads race when they are not recorded
        assert replay.extractions == solved.stats["extractions"]
        assert replay.result.paths == solved.paths


@pytest.mark.parametrize("algorithm", cases(REPLAYED))
def test_small_awkward_graphs_end_on_the_front_of_brute_force(algorithm):
    for seed in range(40):
        graph, source, target = random_query(seed, 2)
        replay = record(graph, (source, target), algorithm, most_frames=4)
        check_frames(replay)
        assert replay.result.costs == front(graph, source, target)


def test_each_node_is_counted_as_often_as_the_textbook_extracts_it():
    # No path from the first node reaches the target, so the kernels number the others anew.
    grid = generate.grid(4, 4)
    costs = np.random.default_rng(0).integers(1, 1000, grid.costs.shape)  # without ties
    arcs = zip(grid.tails.tolist(), grid.heads.tolist(), costs.tolist(), strict=True)
    graph = graph_from_arcs(list(arcs), nodes=["nowhere"])
    run = tmda.trace(graph, grid.source, grid.target, algorithm="t-mda")
    nodes = [step.event.path.nodes[-1] for step in run.find(events.Extracted)]

    (totals,) = record(graph, (run.source, run.target), "t-mda").totals()
    assert totals.tolist() == np.bincount(nodes, minlength=len(graph.nodes)).tolist()


def test_a_point_appears_when_it_is_found_and_not_when_the_one_it_overtakes_was():
    # The paper's counterexample. Its third extraction finds (3, 4), which replaces (3, 5).
    arcs = [("s", "v", (1, 1)), ("s", "t", (1, 10)), ("s", "w", (2, 2))]
    arcs += [("v", "t", (2, 4)), ("w", "t", (1, 2)), ("v", "w", (2, 0))]
    graph = graph_from_arcs(arcs)
    replay = record(graph, (graph.nodes.find("s"), graph.nodes.find("t")), "t-bda")
    assert replay.result.costs == [(1, 10), (3, 4), (4, 3)]
    assert replay.found_at.tolist() == [1, 3, 4]


@pytest.mark.parametrize("algorithm", cases(TWO_SIDED))
def test_two_sides_advance_evenly_and_the_same_way_every_time(algorithm):
    first, second = (record(GRID, ENDS, algorithm, most_frames=16) for _ in range(2))
    assert np.array_equal(first.totals(), second.totals())
    assert np.array_equal(first.found_at, second.found_at)

    for frame in first.frames[1:-1]:
        forward, backward = (int(tally.counts.sum()) for tally in frame.tallies)
        assert abs(forward - backward) <= (forward + backward) / 4
    forward, backward = first.frames[1].tallies
    assert ENDS[0] in forward.nodes
    assert ENDS[1] in backward.nodes
    # Each side starts at its own end of the front.
    assert first.found_by[[0, -1]].tolist() == [0, 1]


@pytest.mark.parametrize("algorithm", ["t-mda", "bt-bda"])
def test_a_search_that_is_stopped_replays_up_to_there(algorithm, monkeypatch):
    cancel, advance = threading.Event(), Recorder.advance

    def cancel_midway(recorder, until):
        advance(recorder, 0)
        if recorder.extractions > 300:
            cancel.set()

    monkeypatch.setattr(Recorder, "advance", cancel_midway)
    replay = record(GRID, ENDS, algorithm, cancel=cancel, most_frames=16)

    check_frames(replay)
    assert replay.result.status == "cancelled"
    assert 300 < replay.extractions < 400
    whole = tmda.solve(GRID, *ENDS, algorithm=algorithm)
    assert set(replay.result.costs) <= set(whole.costs)
    assert (replay.found_at < replay.extractions).any()
