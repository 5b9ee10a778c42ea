"""What the browser is sent for a replay, and how it is worded."""

import threading
import weakref
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import tmda
from tests.town import BENDS, PLACES, town
from tmda import generate
from tmda.graph import graph_from_arcs
from tmda.solving.replay import record
from tmda.ui.server import jobs
from tmda.ui.widgets.replay.job import Recording, Request, kept
from tmda.web.replay import front_data, map_data
from tmda.web.replay.packing import describe, pack

GRID = generate.grid(16, 16)


def recorded(graph, *algorithms, **options):
    ends = graph.source, graph.target
    return [record(graph, ends, name, **{"most_frames": 16} | options) for name in algorithms]


def shades_at(run, frame):
    """Per side and spot, as the browser works them out."""
    return np.array([(lights["since"] <= frame).sum(axis=1) for lights in run["lights"]])


def test_the_last_frame_shows_the_solvers_paths():
    solved = tmda.solve(GRID, GRID.source, GRID.target, algorithm="t-bda")
    data = describe(recorded(GRID, "t-bda"))
    (run,) = data["runs"]

    costs = [text.replace("\xa0", " ") for text in data["front"]["costs"]]
    assert costs == [f"c1 = {first} · c2 = {second}" for first, second in solved.costs]
    routes = [[GRID.nodes[spot] for spot in find["route"].tolist()] for find in run["finds"]]
    assert routes == [path.nodes for path in solved.paths]
    assert max(find["at"] for find in run["finds"]) <= data["clock"][-1]
    assert data["clock"][-1] == run["extractions"][-1] == solved.stats["extractions"]


@pytest.mark.parametrize("step", [1, -1])
def test_streets_and_routes_follow_their_lines(step):
    source, target = (0, 1)[::step]
    data = describe(recorded(replace(town(), source=source, target=target), "t-mda"))
    places, lane = data["map"]["places"], np.array([PLACES["a"], *BENDS, PLACES["b"]])
    # From the map back to degrees, by the nodes b and c.
    scale = np.subtract(PLACES["b"], PLACES["c"]) / (places[1] - places[2])
    degrees = (places - places[2]) * scale + PLACES["c"]

    by_lane = data["runs"][0]["finds"][-1]["route"]
    assert degrees[by_lane] == pytest.approx(lane[::step], abs=1e-6)
    assert data["runs"][0]["finds"][-1]["text"] == "Along Bent Lane"
    links = {frozenset(link) for link in data["map"]["links"].tolist()}
    assert {frozenset(pair) for pair in pairwise(by_lane.tolist())} <= links
    assert {0, 1} not in links
    assert data["map"]["bendSpots"].tolist() == [[0, 1], [1, 0]]
    assert (np.abs(places) <= np.array(data["map"]["extent"]) / 2 + 1e-6).all()


def test_costs_have_only_the_digits_that_tell_the_points_apart():
    graph = graph_from_arcs([("s", "t", (1834_123456789, 2)), ("s", "t", (1902_900000001, 1))])
    data = describe(recorded(replace(graph, decimals=(9, 0), source=0, target=1), "t-mda"))
    assert [text.split()[2] for text in data["front"]["costs"]] == ["1,835", "1,903"]


def test_a_node_lights_up_when_it_is_extracted_and_more_paths_never_look_fainter():
    (replay,) = recorded(GRID, "bt-bda")
    (run,) = describe([replay])["runs"]
    paths = np.zeros((2, len(GRID.nodes)), int)
    for number, frame in enumerate(replay.frames):
        for side, tally in enumerate(frame.tallies):
            paths[side, tally.nodes] += tally.counts
            active = np.unpackbits(run["lights"][side]["active"][number], bitorder="little")
            assert np.flatnonzero(active).tolist() == tally.nodes.tolist()
        shades = shades_at(run, number)
        assert np.array_equal(shades > 0, paths > 0)
        assert (np.diff(shades.ravel()[paths.ravel().argsort()]) >= 0).all()
    assert shades.max() == run["lights"][0]["since"].shape[1] > 3


def test_two_replays_share_a_clock_and_end_with_the_saving():
    quick, slow = recorded(GRID, "t-mda", "mda")
    data = describe([quick, slow])
    for replay, run in zip([quick, slow], data["runs"], strict=True):
        shown = [run["extractions"][frame] for frame in run["frameAt"]]
        assert shown == [min(now, replay.extractions) for now in data["clock"]]
    assert "MDA is still searching" in data["sentences"][-2]
    assert f"{slow.extractions / quick.extractions:.1f} times as many" in data["sentences"][-1]


def test_the_size_has_a_bound_however_large_the_graph_and_the_front(monkeypatch):
    monkeypatch.setattr(map_data, "_MOST_SPOTS", 50)
    monkeypatch.setattr(front_data, "_MOST_POINTS", 5)
    (replay,) = recorded(GRID, "mda")
    data = describe([replay])
    (run,), size = data["runs"], len(replay.result.costs)

    assert 25 < len(data["map"]["places"]) <= 50
    assert shades_at(run, len(replay.frames)).all()
    assert data["front"]["note"] == f"5 of its {size} points are drawn"
    assert run["found"][-1] == size
    for find in run["finds"]:
        assert find["route"][[0, -1]].tolist() == data["map"]["ends"]


def test_a_short_search_in_a_large_graph_fills_the_map():
    graph = replace(generate.grid(40, 40), source=0, target=41)
    data = describe(recorded(graph, "t-bda"))["map"]
    assert len(data["places"]) < 100
    assert np.abs(data["places"][data["ends"]]).max() == 0.5


def test_without_coordinates_the_route_is_written_out():
    (replay,) = recorded(replace(GRID, coordinates=None), "t-bda")
    data = describe([replay])
    assert data["map"] is None
    route = " → ".join(map(str, replay.result.paths[0].nodes))
    assert data["runs"][0]["finds"][0]["text"].endswith(route)


@pytest.mark.parametrize("unplaced", [[], [GRID.source], range(1, len(GRID.nodes))])
@pytest.mark.parametrize("scale", [0, 1])
def test_nodes_without_a_place_are_left_off_the_map(unplaced, scale):
    coordinates = GRID.coordinates * float(scale)
    coordinates[list(unplaced)] = np.nan
    data = describe(recorded(replace(GRID, coordinates=coordinates), "t-bda"))["map"]
    assert len(data["places"]) == len(GRID.nodes) - len(unplaced)
    assert np.isfinite(data["places"]).all()


def test_a_search_that_finds_nothing_within_its_budgets_still_plays():
    arcs = [("s", "v", (1, 9)), ("s", "v", (9, 1)), ("v", "t", (1, 1))]
    graph = replace(graph_from_arcs(arcs), source=0, target=2)
    data = describe(recorded(graph, "t-mda", "mda", budgets={"c1": 5, "c2": 5}))
    assert data["front"]["costs"] == []
    assert data["sentences"][-1].startswith("Neither found a path")


def test_what_cannot_be_played_says_why():
    one_way = replace(graph_from_arcs([("t", "s", (1, 1))]), source=1, target=0)
    with pytest.raises(tmda.InputError, match="no path from 's' to 't'"):
        pack(recorded(one_way, "t-bda"))

    cancel = threading.Event()
    cancel.set()
    never_began = recorded(GRID, "mda", cancel=cancel)
    with pytest.raises(tmda.InputError, match="MDA was stopped before its search began"):
        pack(never_began)
    pair = recorded(GRID, "t-mda") + never_began
    assert describe(pair)["warning"] == "MDA was stopped before its search began."
    assert not pack(pair).is_complete


def test_a_search_that_runs_out_of_memory_plays_and_says_so():
    graph = generate.grid(60, 60)
    (replay,) = recorded(graph, "mda", memory_limit=3, most_frames=512)
    data = describe([replay])
    assert data["warning"].startswith("MDA reached the memory limit")
    assert f"after {replay.extractions:,} extractions" in data["sentences"][-1]
    assert replay.totals().sum() == replay.result.stats["extractions"] > 0


def test_a_job_keeps_to_the_hosts_limits_and_shares_only_a_whole_replay(monkeypatch):
    queue, graph = jobs.JobQueue(1), generate.grid(60, 60)
    monkeypatch.setattr(jobs, "submit", lambda work: queue.submit(work, lambda: True))
    ends = graph.source, graph.target
    request = Request(weakref.ref(graph), ends, ("mda",), memory_limit=10**6)

    with monkeypatch.context() as patch:
        patch.setattr(jobs, "megabytes", lambda: 3)
        assert not Recording(graph, request).job.future.result().is_complete
    assert kept(graph, request) is None

    whole = Recording(graph, request).job.future.result()
    assert kept(graph, request) is whole
    assert kept(graph, replace(request, algorithms=("t-mda",))) is None
    assert not Recording(graph, replace(request, memory_limit=3)).job.future.result().is_complete


def test_a_replay_runs_what_solve_runs_with_that_queue():
    graph = generate.grid(4, 4, objectives=3)
    solved = tmda.solve(graph, graph.source, graph.target, queue="heap")
    (replay,) = recorded(graph, "auto", queue="heap")
    assert (replay.result.algorithm, replay.result.queue) == (solved.algorithm, "heap")
