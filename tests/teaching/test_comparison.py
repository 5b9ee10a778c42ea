from dataclasses import asdict

import pytest

from tests import brute_force
from tmda import samples, trace
from tmda.algorithms import Switches
from tmda.errors import InputError
from tmda.teaching.comparison import (
    PRESETS,
    outcome,
    over_time,
    sides_in,
    sides_query,
    timeline,
    wrong_points,
)
from tmda.teaching.pairing import first_difference, line_up
from tmda.teaching.player_link import Side
from tmda.textbook import events


def runs_of(name):
    graph = samples.load(PRESETS[name].sample)
    return [
        trace(graph, "s", "t", algorithm=side.algorithm, **asdict(side.switches))
        for side in PRESETS[name].sides
    ]


@pytest.mark.parametrize("name", [name for name in PRESETS if not PRESETS[name].is_city])
def test_a_presets_runs_differ_and_its_link_gives_its_sides(name):
    assert first_difference(*runs_of(name)) is not None
    sides = PRESETS[name].sides
    assert sides_in({"preset": name}, 2) == sides_in(sides_query(sides), 2) == sides


@pytest.mark.parametrize("name", ["mda", "boa", "shortcuts"])
def test_the_first_side_finds_the_same_front_with_less_work(name):
    first, second = runs_of(name)
    assert first.costs == second.costs == brute_force.front(first.graph, first.source, first.target)
    ours, theirs = over_time(first, second)["Extractions"]
    assert ours[-1] < theirs[-1]
    assert f"A needs {ours[-1]} extractions, and B {theirs[-1]}." in outcome(first, second)


def test_the_preset_for_queues_opens_with_their_sizes():
    runs = runs_of("queues")
    assert "A's queue holds up to 3 paths, and B's up to 9." in outcome(*runs)
    assert next(iter(timeline(*runs)["counts"])) == "Queue size"
    assert next(iter(timeline(*runs_of("mda"))["counts"])) == "Extractions"


def test_mda_falls_for_the_decoy_and_does_twice_the_work():
    ours, theirs = (
        [run.graph.name(step.event.path.head) for step in run.find(events.Extracted)]
        for run in runs_of("mda")
    )
    assert set(theirs) - set(ours) == {"d", "e", "f"}
    assert len(theirs) >= 2 * len(ours)


def test_boa_has_the_longer_queue():
    ours, theirs = over_time(*runs_of("boa"))["Queue size"]
    assert max(ours) < max(theirs)


def test_the_counterexample_without_the_rule_is_flagged():
    right, wrong = runs_of("replacement")
    assert outcome(right, wrong) == "B is wrong: it keeps (3, 5), which (3, 4) dominates."
    assert outcome(wrong, right).startswith("A is wrong")
    counts = over_time(right, wrong)
    assert {len(run) for series in counts.values() for run in series} == {
        len(line_up(right, wrong))
    }
    assert {name: [run[-1] for run in series] for name, series in counts.items()} == {
        "Extractions": [4, 4],
        "Insertions": [4, 4],
        "Queue size": [0, 0],
        "Front size": [3, 4],
    }


def test_the_wrong_points_are_those_that_brute_force_rejects():
    for seed in range(300):
        graph, s, t = brute_force.random_query(seed, 2)
        run = trace(graph, s, t, algorithm="t-bda", replacement=False)
        extra = {path.cost for path in run.front} - set(brute_force.front(graph, s, t))
        assert {path.cost for path, _ in wrong_points(run)} == extra


def test_a_link_overrides_its_preset():
    query = {"preset": "replacement", "a": "BOA", "b_off": "heuristic"}
    first, second = sides_in(query, 2)
    assert (first, second) == (Side("boa"), Side("t-bda", Switches(heuristic=False)))
    assert second.title == "T-BDA with no heuristic, no shortcuts"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"preset": "best"}, "no preset 'best'"),
        ({"preset": "boa"}, "'t-bda' cannot run on this graph"),
        ({"b": "dijkstra"}, "'dijkstra' cannot run"),
        ({"a_off": "speed"}, "no switch 'speed'"),
    ],
)
def test_a_faulty_link_names_its_cause(query, cause):
    with pytest.raises(InputError, match=cause):
        sides_in(query, 3)
