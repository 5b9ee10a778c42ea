import random
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

from tests.brute_force import random_query
from tmda.analysis.layout import with_layout
from tmda.graph import graph_from_arcs

COUNTEREXAMPLE = ["sv", "st", "sw", "vt", "wt", "vw"]


def graph_of(pairs, source=None, target=None):
    graph = graph_from_arcs([(tail, head, (1, 1)) for tail, head in pairs])
    if source is None:
        return graph
    return replace(graph, source=graph.nodes.find(source), target=graph.nodes.find(target))


def places(graph):
    return {graph.nodes[v]: complex(*xy) for v, xy in enumerate(with_layout(graph).coordinates)}


def distance_to_arc(point, tail, head):
    return np.abs(np.linspace(tail, head, 200) - point).min()


def cross(a, b, c, d):
    def turns(p, q, r):
        return ((q - p).conjugate() * (r - p)).imag

    return turns(a, b, c) * turns(a, b, d) < 0 and turns(c, d, a) * turns(c, d, b) < 0


def crossings(pairs, at):
    return sum(cross(at[a], at[b], at[c], at[d]) for (a, b), (c, d) in combinations(pairs, 2))


def test_coordinates_are_kept():
    graph = replace(graph_of(["ab"]), coordinates=np.array([[24.9, 60.1], [24.8, 60.2]]))
    assert with_layout(graph).coordinates.tolist() == [[24.9, 60.1], [24.8, 60.2]]


def test_only_the_missing_coordinates_are_filled_in():
    given = np.array([[0, 0], [np.nan, np.nan], [4, 2], [np.nan, np.nan]])
    at = places(replace(graph_of(["ab", "bc", "cd"]), coordinates=given))
    assert (at["a"], at["c"]) == (0, 4 + 2j)
    assert min(abs(p - q) for p, q in combinations(at.values(), 2)) >= 1


def test_nodes_that_all_lie_on_one_spot_are_spread_out():
    at = places(replace(graph_of(["ab", "bc"]), coordinates=np.zeros((3, 2))))
    assert len(set(at.values())) == 3


def test_an_empty_graph_has_an_empty_layout():
    assert with_layout(graph_from_arcs([])).coordinates.shape == (0, 2)


def test_without_a_source_a_path_runs_from_left_to_right():
    at = places(graph_of(["cd", "bc", "ab"]))
    assert at["a"].real < at["b"].real < at["c"].real < at["d"].real


@pytest.mark.parametrize("pairs", [COUNTEREXAMPLE, ["sa", "ab", "bc", "ct", "st", "sb", "at"]])
def test_no_arc_runs_through_a_node(pairs):
    at = places(graph_of(pairs, "s", "t"))
    for tail, head in pairs:
        for node in at.keys() - {tail, head}:
            assert distance_to_arc(at[node], at[tail], at[head]) > 0.3


def test_a_shuffled_grid_has_no_crossings():
    cells = [(i, j) for i in range(5) for j in range(5)]
    pairs = [
        (a, b) for a, b in permutations(cells, 2) if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))
    ]
    random.Random(1).shuffle(pairs)
    assert crossings(pairs, places(graph_of(pairs, (0, 0), (4, 4)))) == 0


def test_any_graph_gets_its_ends_outermost_and_its_nodes_apart():
    for seed in range(100):
        graph, source, target = random_query(seed, 2)
        graph = replace(graph, source=source, target=target)
        at = places(graph)
        assert at == places(graph)
        assert all(abs(p - q) >= 0.7 for p, q in combinations(at.values(), 2)), seed
        for node in at.keys() - {source, target}:
            assert at[source].real < at[node].real, seed
            assert source == target or at[node].real < at[target].real, seed


def test_a_large_graph_gets_a_place_for_each_node():
    rng = random.Random(2)
    at = places(graph_of([(rng.randrange(2000), rng.randrange(2000)) for _ in range(6000)]))
    assert len(set(at.values())) == len(at)
