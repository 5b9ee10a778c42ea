"""`solve_all` against brute force, and against a query for each node."""

import pickle
import random
import threading
from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.kernels.checked import checked_kernels
from tests.kernels.test_kernels import WIDE, assert_paths_add_up
from tests.kernels.turns import seeded_turns
from tests.solving.test_itineraries import assert_routes_fit, front_by_brute_force, random_itinerary
from tmda import generate, samples
from tmda.graph import graph_from_arcs


@pytest.mark.parametrize(
    ("objectives", "unit", "mode", "count"),
    [
        (2, 1, nullcontext, 200),
        (3, 1, nullcontext, 200),
        *((d, unit, checked_kernels, 25) for d in (1, 2, 3, 5) for unit in (1, WIDE)),
    ],
)
def test_every_front_equals_brute_force(objectives, unit, mode, count):
    for seed in range(count):
        graph, end, _, _ = random_itinerary(seed, objectives)
        graph, is_backward = replace(graph, costs=graph.costs * unit), seed % 2
        most = random.Random(seed).choice([3, 10, 10**6]) * unit
        with mode():
            ends = {"target" if is_backward else "source": end}
            fronts = tmda.solve_all(graph, budgets={graph.objectives[-1]: most}, **ends)
            results, table = dict(fronts), fronts.to_dataframe()
        rows = []
        for node in graph.nodes:
            query = ([node], end, []) if is_backward else (end, [node], [])
            front = [cost for cost in front_by_brute_force(graph, *query) if cost[-1] <= most]
            assert (results[node].status, results[node].costs) == ("complete", front)
            assert_routes_fit(results[node], *query)
            rows += [(node, *cost) for cost in front]
        assert list(table.itertuples(index=False, name=None)) == rows


@pytest.mark.parametrize("objectives", [2, 3])
@pytest.mark.parametrize("share_of_tolls", [1, 0.1])
def test_large_fronts_with_many_ties_equal_single_queries(objectives, share_of_tolls):
    graph = generate.grid(18, 18, objectives, seed=3)
    costs = graph.costs.copy()
    costs[:, 0] *= np.random.default_rng(0).random(len(costs)) < share_of_tolls
    graph = replace(graph, costs=costs)
    fronts = tmda.solve_all(graph, graph.nodes[0])
    for node in list(graph.nodes)[::17]:
        assert (
            fronts[node].costs == tmda.solve(graph, graph.nodes[0], node, algorithm="t-mda").costs
        )
        assert_paths_add_up(fronts[node])


@pytest.mark.parametrize("objectives", [2, 3])
def test_a_stopped_search_has_exactly_the_paths_below_the_cost_that_it_names(objectives):
    graph = generate.grid(4, 3, objectives, seed=1)
    graph = replace(graph, costs=graph.costs // 3)  # for ties
    whole = [brute_force.front(graph, graph.source, node) for node in range(len(graph.nodes))]
    stopped = 0
    for turns in range(30):
        with seeded_turns(turns, stop_after=turns):
            fronts = tmda.solve_all(graph, graph.nodes[graph.source])
        if fronts.is_partial:
            stopped += 1
            below = fronts.complete_below.get("c1", 0)
            assert (f"c1 below {below}" if below else "No path is certain") in fronts.notes[-1]
            for result, front in zip(fronts.values(), whole, strict=True):
                assert (result.status, result.complete_below) == (
                    "cancelled",
                    fronts.complete_below,
                )
                assert result.costs == [cost for cost in front if cost[0] < below]
    assert stopped > 5


def test_limits_and_ctrl_c_stop_it():
    graph, cancel = generate.grid(150, 150, 3), threading.Event()

    def interrupt(progress):
        if progress.phase == "searching":
            raise KeyboardInterrupt

    cancel.set()
    for status, options in [
        ("time_limit", {"time_limit": 0.05}),
        ("memory_limit", {"memory_limit": 5}),
        ("memory_limit", {"memory_limit": 0.01}),
        ("cancelled", {"cancel": cancel}),
        ("cancelled", {"progress": interrupt}),
    ]:
        fronts = tmda.solve_all(graph, graph.nodes[0], **options)
        assert (fronts.status, fronts[graph.nodes[-1]].is_partial) == (status, True)
        assert list(fronts.to_dataframe()) == ["node", "c1", "c2", "c3"]
    assert fronts[graph.nodes[0]].costs == [(0, 0, 0)]


def test_it_is_a_mapping_in_the_users_units_that_can_be_pickled():
    arcs = [("a", "b", (15, 2)), ("a", "b", (25, 1)), ("c", "a", (1, 1))]
    graph = replace(graph_from_arcs(arcs, objectives=["km", "node"]), decimals=(1, 0))
    fronts = pickle.loads(pickle.dumps(tmda.solve_all(graph, source="a")))
    assert (list(fronts), "b" in fronts, "z" in fronts, fronts.get("z")) == (
        list("abc"),
        1,
        0,
        None,
    )
    assert fronts["b"].costs == [(1.5, 2), (2.5, 1)]
    assert fronts["c"].notes == ("There is no path from 'a' to 'c'.",)
    assert fronts.to_dataframe().to_dict("list") == {
        "node": ["a", "b", "b"],
        "km": [0, 1.5, 2.5],
        "node (2)": [0, 2, 1],
    }
    with pytest.raises(tmda.InputError, match="no node 'z'"):
        fronts["z"]


@pytest.mark.parametrize("ends", [{}, {"source": "s", "target": "t"}])
def test_it_needs_exactly_one_end(ends):
    with pytest.raises(tmda.InputError, match="but not both"):
        tmda.solve_all(samples.load("shortcut"), **ends)
