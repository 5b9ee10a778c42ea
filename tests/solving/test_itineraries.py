"""Several sources or targets, and stops on the way, against brute force."""

import random
from dataclasses import replace
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import tmda
from tests import brute_force
from tests.guarantee import assert_guarantee
from tmda import samples
from tmda.algorithms import algorithms_for
from tmda.graph import graph_from_arcs


def random_itinerary(seed, objectives):
    rng = random.Random(seed)
    graph, _, _ = brute_force.random_query(seed, objectives)
    nodes = range(len(graph.nodes))
    if seed % 3 == 0:
        graph = replace(graph, zones=np.array([rng.random() < 0.3 for _ in nodes]))
    sources, targets = (rng.choices(nodes, k=rng.randint(1, 3)) for _ in range(2))
    return graph, sources, targets, rng.choices(nodes, k=rng.choice([0, 0, 1, 2, 3]))


def front_by_brute_force(graph, sources, targets, stops):
    """For each choice of ends, every way to take one efficient path on each leg."""
    costs = []
    for source, target in product(sources, targets):
        legs = (brute_force.front(graph, *leg) for leg in pairwise([source, *stops, target]))
        costs += [tuple(map(sum, zip(*choice, strict=True))) for choice in product(*legs)]
    return brute_force.non_dominated(costs)


def assert_routes_fit(result, sources, targets, stops):
    graph = result.graph
    for path in result.paths:
        assert (path.nodes[0] in sources, path.nodes[-1] in targets) == (True, True)
        assert graph.tails[path.arcs].tolist() == path.nodes[:-1]
        assert graph.heads[path.arcs].tolist() == path.nodes[1:]
        assert tuple(graph.costs[path.arcs].sum(axis=0)) == path.cost
        place, at_stops = 0, {0, len(path.arcs)}
        for stop in stops:
            place = path.nodes.index(stop, place)
            at_stops.add(place)
        for start, end in pairwise(sorted(at_stops)):
            passed = path.nodes[start + 1 : end]
            assert len(set(passed)) == len(passed)
            assert graph.zones is None or not graph.zones[passed].any()


@pytest.mark.parametrize(
    ("objectives", "algorithm"), [(d, name) for d in (2, 3) for name in algorithms_for(d)]
)
def test_every_algorithm_equals_brute_force(objectives, algorithm):
    for seed in range(120):
        graph, *ends = sources_targets_stops = random_itinerary(seed, objectives)
        result = tmda.solve(graph, ends[0], set(ends[1]), via=ends[2], algorithm=algorithm)
        assert result.costs == front_by_brute_force(*sources_targets_stops)
        assert_routes_fit(result, *ends)


def test_budgets_and_epsilon_are_for_the_whole_way():
    for seed in range(150):
        graph, sources, targets, stops = query = random_itinerary(seed, 2)
        front = [cost for cost in front_by_brute_force(*query) if cost[1] <= 12]
        options = {"via": stops, "budgets": {"c2": 12}}
        assert tmda.solve(graph, sources, targets, **options).costs == front
        near = tmda.solve(graph, sources, targets, epsilon=0.5, **options)
        assert_guarantee(near, front, 0.5)
        assert_routes_fit(near, sources, targets, stops)


def test_the_result_is_in_the_users_own_nodes_and_arcs():
    table = pd.DataFrame(
        [("shut", "x", 1), ("home", "school", 2), ("home", "north", 1), ("home", "south", 5)],
        columns=["from", "to", "time"],
    )
    graph = tmda.from_dataframe(table, undirected=True)
    result = tmda.solve(graph, "home", pd.Series(["north", "south"]), via=["school"])
    assert (result.source, result.target, result.via) == ("home", ["north", "south"], ("school",))
    assert result.paths == [tmda.Path((5,), ["home", "school", "home", "north"], [1, 1, 2])]
    assert "to 'north' or 'south' via 'school'" in repr(result)
    assert "home → school → home → north" in result._repr_html_()


def test_a_tuple_is_one_node():
    grid = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(grid, 1, "time")
    graph = tmda.from_networkx(grid, costs=["time"])
    assert tmda.solve(graph, (0, 0), (1, 1)).costs == [(2,)]
    assert tmda.solve(graph, (0, 0), [(1, 1), (0, 1)]).costs == [(1,)]


def test_the_leg_that_has_no_path_is_named():
    result = tmda.solve(samples.load("shortcut"), "s", "t", via=["w", "v"])
    assert (result.status, result.costs) == ("complete", [])
    assert result.notes[-1] == "There is no path from 'w' to 'v'."


@pytest.mark.parametrize(
    ("target", "via", "message"),
    [
        ([], None, "list of targets is empty"),
        (["t", "nowhere"], None, "no node 'nowhere'"),
        (("t", "w"), None, "several nodes as a list"),
        ("t", "v", "stops as a list"),
        ("t", {"v", "w"}, "in their order"),
        ("t", ["v"] * 21, "The limit is 20"),
    ],
)
def test_bad_ends_are_refused(target, via, message):
    with pytest.raises(tmda.InputError, match=message):
        tmda.solve(samples.load("shortcut"), "s", target, via=via)


def test_the_copies_for_stops_count_against_the_memory_limit():
    line = graph_from_arcs([(i, i + 1, (1, 1)) for i in range(5000)])
    with pytest.raises(tmda.InputError, match="Each stop needs a copy"):
        tmda.solve(line, 0, 5000, via=range(1, 20), memory_limit=1)


def test_a_batch_takes_several_ends_too():
    pairs = [("s", ["v", "w"]), (["v", "w"], "t"), *[("s", "t")] * 3]
    costs = [result.costs for result in tmda.solve_many(samples.load("shortcut"), pairs)]
    assert costs[:3] == [[(1, 1)], [(1, 2)], [(1, 10), (3, 4), (4, 3)]]
