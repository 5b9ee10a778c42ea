import json
from dataclasses import replace

import numpy as np
import pytest

from tests import brute_force
from tmda import InputError, limits
from tmda.graph import graph_from_arcs
from tmda.web.editor.draft import from_draft, to_draft
from tmda.web.editor.drawing import Drawing
from tmda.web.editor.live_front import MOST_PATHS, live_front

ONE_ARC = graph_from_arcs([("s", "t", (1, 2))])


def path_of(length):
    return graph_from_arcs([(i, i + 1, (1, 1)) for i in range(length)])


def test_a_draft_keeps_every_digit_and_everything_else():
    graph = replace(
        graph_from_arcs([("007", "7", (2**60 + 1, 1)), ("7", "7", (0, 1500))], nodes=["alone"]),
        decimals=(0, 9),
        zones=np.array([False, True, False]),
        source=1,
        target=2,
        title="A title",
    )
    back = from_draft(json.loads(json.dumps(to_draft(graph))))
    assert list(back.nodes) == ["alone", "007", "7"]
    assert (back.costs.tolist(), back.decimals) == ([[2**60 + 1, 1], [0, 1500]], (0, 9))
    assert (back.tails.tolist(), back.heads.tolist()) == ([1, 2], [2, 2])
    assert back.zones.tolist() == [False, True, False]
    assert (back.source, back.target, back.title) == (1, 2, "A title")


@pytest.mark.parametrize(
    "damage",
    [
        {"source": 7},
        {"nodes": None},
        {"objectives": []},
        *({"arcs": [{"tail": 0, "head": 1, "costs": ["1", c]}]} for c in ("-1", "x", "NaN", "inf")),
        {"arcs": [{"tail": 0, "head": 2, "costs": ["1", "1"]}]},
        {"arcs": [{"tail": 0, "head": 1, "costs": ["1"]}]},
    ],
)
def test_a_damaged_draft_is_reported_and_leaves_the_graph(damage):
    drawing = Drawing()
    drawing.replace(ONE_ARC)
    drawing.edit(drawing.draft | damage, drawing.revision)
    assert drawing.error
    assert drawing.graph.costs.tolist() == [[1, 2]]


def test_a_change_to_a_replaced_graph_is_ignored():
    drawing = Drawing()
    drawing.replace(ONE_ARC)
    late = drawing.given()
    drawing.replace(path_of(3))
    drawing.edit(**late)
    assert drawing.graph.arc_count == 3


def test_the_limit_on_nodes_is_exact():
    assert len(to_draft(path_of(limits.EDITOR_NODES - 1))["nodes"]) == limits.EDITOR_NODES
    with pytest.raises(InputError, match="Solve page"):
        to_draft(path_of(limits.EDITOR_NODES))


@pytest.mark.parametrize("objectives", [1, 2, 3])
def test_the_live_front_equals_brute_force(objectives):
    for seed in range(100):
        graph, source, target = brute_force.random_query(seed, objectives)
        paths = live_front(replace(graph, source=source, target=target))["paths"]
        costs = [tuple(map(int, path["cost"])) for path in paths]
        assert costs == brute_force.front(graph, source, target)
        assert costs == [tuple(graph.costs[list(path["arcs"])].sum(axis=0)) for path in paths]


def test_an_exponential_front_is_cut_short_and_says_so():
    arcs = [(i, i + 1, cost) for i in range(60) for cost in ((2**i, 0), (0, 2**i))]
    front = live_front(replace(graph_from_arcs(arcs), source=0, target=60))
    assert "Partial" in front["note"]
    assert 0 < len(front["paths"]) <= MOST_PATHS
    assert [int(path["cost"][0]) for path in front["paths"]] == list(range(len(front["paths"])))
