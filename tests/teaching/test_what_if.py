"""Changing costs, and the sentence on what became of the front."""

import random
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import tmda
from tests import brute_force
from tmda import samples
from tmda.errors import InputError
from tmda.teaching import what_if
from tmda.web.editor.live_front import live_front


def sentence(graph, source, target, *changes):
    graphs = (what_if.with_changes(graph, some) for some in (changes[:-1], changes))
    runs = (tmda.trace(each, source, target, algorithm="t-mda") for each in graphs)
    return what_if.answer(changes, *runs)["sentence"]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["3:9,7.5"], "(9, 7.5) in place of (9, 12). On the front, (12, 12) moves to (12, 7.5)."),
        (["4:9,4"], "(9, 4) in place of (15, 4). The front gains (14, 4)."),
        (["4:9,4", "4:1,1"], "The front loses (12, 12) and (16, 3). On the front, (14, 4) moves"),
        (["4:99,4"], "The front keeps its points."),
    ],
)
def test_the_sentence_on_the_way_to_class(changes, expected):
    assert expected in sentence(samples.load("commute"), "Home", "Campus", *changes)


def test_the_sentence_names_the_points_that_differ_by_brute_force():
    differing = 0
    for seed in range(300):
        graph, source, target = brute_force.random_query(seed, 2)
        rng, costs = random.Random(seed), graph.costs.copy()
        if not graph.arc_count or any(graph.decimals):
            continue
        arc = rng.randrange(graph.arc_count)
        costs[arc] = rng.randrange(4), rng.randrange(4)
        ends = graph.nodes.find(source), graph.nodes.find(target)
        old, new = ({*brute_force.front(g, *ends)} for g in (graph, replace(graph, costs=costs)))
        text = sentence(graph, source, target, f"{arc}:{costs[arc, 0]},{costs[arc, 1]}")
        named = re.findall(r"\((\d+), (\d+)\)", text)[2:]
        assert sorted((int(a), int(b)) for a, b in named) == sorted(old ^ new), text
        differing += old != new
    assert differing > 5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("8:1,1", "below 8"),
        ("-1:1,1", "below 8"),
        ("0:1", "one cost for each"),
        ("0:-1,1", "zero or more"),
        ("0:nan,1", "zero or more"),
        ("0:1e-10,1", "more than 9 decimals"),
        ("0:1e30,1", "too large"),
    ],
)
def test_a_change_that_does_not_fit_names_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        what_if.with_changes(samples.load("commute"), [change])


def test_build_keeps_the_last_edit_until_the_arcs_or_the_ends_change():
    graph = samples.load("commute")
    changed = what_if.with_changes(graph, ["3:9,7"])
    edited = live_front(changed, live_front(graph))
    assert edited["edit"]["sentence"] == "On the front, (12, 12) moves to (12, 7)."
    moved = replace(changed, coordinates=changed.coordinates + 1)
    assert live_front(moved, edited)["edit"] == edited["edit"]
    assert live_front(replace(changed, target=1), edited)["edit"] is None


def test_recording_a_change_needs_neither_the_reader_nor_streamlit():
    script = f"""
import sys, types
sys.modules["tmda"] = types.ModuleType("tmda")  # the package's own file imports everything
sys.modules["tmda"].__path__ = {list(tmda.__path__)!r}
import tmda.teaching.what_if, tmda.web.player.recording, tmda.web.editor.live_front
assert not {{"tmda.formats", "streamlit"}} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", script], check=True)
