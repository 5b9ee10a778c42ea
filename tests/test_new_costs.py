"""`Graph.to_dataframe` and `Graph.with_costs`."""

import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import tmda
from tests import brute_force
from tmda import samples
from tmda.graph import graph_from_arcs

TABLE = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "time": [1.5, 2], "score": [3, 4]})


def test_the_table_has_a_row_for_each_directed_arc():
    assert tmda.from_dataframe(TABLE, undirected=True).to_dataframe().to_dict("list") == {
        "from": ["a", "b", "b", "c"],
        "to": ["b", "c", "a", "b"],
        "position": [0, 1, 0, 1],
        "time": [1.5, 2, 1.5, 2],
        "score": [3, 4, 3, 4],
    }


def test_new_costs_on_the_same_graph_equal_brute_force_with_its_zones():
    for seed in range(60):
        rng = random.Random(seed)
        graph, source, target = brute_force.random_query(seed, 2)
        graph = replace(graph, zones=np.array([rng.random() < 0.3 for _ in graph.nodes]))
        tmda.solve(graph, source, target, algorithm="boa")  # the next graph reuses its trees
        arcs = graph.to_dataframe()
        changed = graph.with_costs({"slow": arcs["c2"] * 1.2, "hops": 1})
        by_hand = replace(graph, costs=np.array([(12 * c2, 1) for _, c2 in graph.costs.tolist()]))
        front = [(cost / 10, hops) for cost, hops in brute_force.front(by_hand, source, target)]
        assert tmda.solve(changed, source, target, algorithm="boa").costs == front


def test_its_own_table_gives_the_same_graph_in_any_order():
    graph = samples.load("helsinki")
    again = graph.with_costs(graph.to_dataframe().sample(frac=1, random_state=0))
    assert (again.objectives, again.decimals) == (graph.objectives, graph.decimals)
    assert np.array_equal(again.costs, graph.costs)
    for kept in ("nodes", "shapes", "streets", "coordinates", "crs", "source", "description"):
        assert getattr(again, kept) is getattr(graph, kept)


def test_what_was_assumed_about_the_old_costs_is_dropped():
    graph = tmda.from_dataframe(TABLE)
    assert any("score" in note for note in graph.assumptions)
    assert not any("score" in note for note in graph.with_costs({"km": [1, 2]}).notes)


@pytest.mark.parametrize(
    ("values", "texts", "is_rounded"),
    [
        ([3 * 0.1, 2.0], ["0.3", "2"], False),
        (np.array([0.1, 3000000.5], np.float32), ["0.1", "3000000.5"], False),
        ([12345678.9, 0.25], ["12345678.9", "0.25"], False),
        ([2**53 + 1, True], ["9007199254740993", "1"], False),
        ([Decimal("1.25"), 2], ["1.25", "2"], False),
        ([1 / 3, 1e-12], ["0.333333333", "0"], True),
        ([1e15, 1 / 3], ["1000000000000000", "0.333"], True),
    ],
)
def test_numbers_keep_their_digits_or_a_note_says_that_they_were_rounded(values, texts, is_rounded):
    graph = graph_from_arcs([("a", "b", (1,)), ("b", "c", (1,))]).with_costs({"x": values})
    assert [graph.cost_text(cost, 0) for cost in graph.costs[:, 0]] == texts
    assert any("Rounded 'x'" in note for note in graph.notes) == is_rounded


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ({"x": [1, -2]}, "'x' of arc 1 is -2"),
        ({"x": [np.nan, 1]}, "arc 0 is nan"),
        ({"x": pd.array([1, None], "Int64")}, "arc 1 is nan"),
        ({"x": [1, np.inf]}, "arc 1 is inf"),
        ({"x": [1, 2, 3]}, "has 3 values, and the graph has 2 arcs"),
        ({"x": ["1", "2"]}, "Give numbers"),
        ({}, "no costs"),
        ([[1, 2]], "Give a DataFrame, or a dict"),
    ],
)
def test_a_bad_cost_is_named(costs, message):
    with pytest.raises(tmda.InputError, match=message):
        tmda.from_dataframe(TABLE).with_costs(costs)
