"""The Dijkstra runs and the reduced network."""

import heapq
import math
import random
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.kernels.checked import checked_kernels
from tests.kernels.turns import seeded_turns
from tmda import generate
from tmda.graph import graph_from_arcs
from tmda.kernels.preprocessing import corridors, dijkstra, preprocess
from tmda.kernels.preprocessing.dijkstra import Dijkstra
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.preprocessing.tree import FAR, Tree
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures import network
from tmda.kernels.structures.network import networks_of


@pytest.mark.parametrize("algorithm", ["bt-bda", "boba"])
def test_a_shortcut_whose_cost_passes_32_bits(algorithm, monkeypatch):
    def backward_side_first(supervisor, tasks, *_):
        for task in reversed(tasks):
            while not task.finished:
                task.step(1000)

    monkeypatch.setattr(Supervisor, "run_search", backward_side_first)
    big = 2_000_000_000
    graph = graph_from_arcs(
        [
            ("s", "t", (big, 0)),
            ("s", "v", (500_000_000, 10)),
            ("v", "t", (1, 10)),
            ("s", "a", (1_500_000_000, 0)),
            ("a", "v", (1_500_000_000, 1)),
            ("a", "t", (0, big + 5)),
            ("s", "t", (0, big)),
        ]
    )
    result = tmda.solve(graph, "s", "t", algorithm=algorithm)
    assert result.costs == brute_force.front(graph, 0, 1) == [(0, big), (500_000_001, 20), (big, 0)]


def lexicographic_distances(graph, target):
    """Bellman and Ford's algorithm, on Python's own integers."""
    best = {target: (0, 0)}
    arcs = list(zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs.tolist(), strict=True))
    for _ in graph.nodes:
        for tail, head, (first, second) in arcs:
            if head in best:
                total = best[head][0] + first, best[head][1] + second
                best[tail] = min(best.get(tail, total), total)
    return best


def graph_with_uneven_costs(seed, size=25):
    """Arcs that fall in the current bucket, in the ring and beyond it, with many ties."""
    rng = random.Random(seed)
    units = rng.sample([0, 0, 1, 1, 7, 100, 10**4, 2**31, 2**50], 3)
    arcs = [
        (*rng.choices(range(size), k=2), [rng.choice(units) * rng.randint(1, 3) for _ in range(2)])
        for _ in range(3 * size)
    ]
    return graph_from_arcs(arcs, nodes=range(size))


@pytest.mark.slow
@pytest.mark.parametrize(("mode", "seeds"), [(nullcontext, 60), (checked_kernels, 6)])
@pytest.mark.parametrize("two_sided", [False, True])
def test_dijkstra_runs_are_exact(mode, seeds, two_sided, monkeypatch):
    # Only checked kernels see this. A graph this small would be done in one turn.
    if mode is checked_kernels:
        monkeypatch.setattr(dijkstra, "_TURN", 2)
    for seed in range(seeds):
        graph, supervisor = graph_with_uneven_costs(seed), Supervisor()
        expected = lexicographic_distances(graph, 0)
        for source in range(3):
            with mode():
                networks = networks_of(graph, supervisor)
                weights = [[1, 0], [0, 1]]
                run = Dijkstra(networks, (source, 0), weights, supervisor, two_sided=two_sided)
                dijkstra.meet([run], supervisor)
                assert run.cost == expected.get(source, (FAR, 0))
                if source in expected:
                    assert tuple(graph.costs[run.arcs()].sum(axis=0)) == run.cost
                if not two_sided:
                    dijkstra.widen([run], [None], supervisor)
                    nodes = run.backward.reached_nodes()
                    tree = run.backward
                    costs = zip(tree.distances(nodes), tree.tie_costs(nodes), strict=True)
                    assert dict(zip(nodes, costs, strict=True)) == expected
                run.release()


@pytest.mark.parametrize("far", [1023, 1024, 1025, 2000, 10**9])
def test_a_node_beyond_the_ring_whose_tie_improves_from_within_it(far):
    # Each tree reaches its next hub by one dear arc first, and later by a detour that ties.
    arcs = []
    for tail, head in pairwise("sabct"):
        near_tail, near_head = f"after {tail}", f"before {head}"
        arcs += [(tail, head, (far, 9)), (tail, near_tail, (1, 1)), (near_head, head, (1, 1))]
        arcs += [(near_tail, near_head, (far - 2, 1))]
    graph = graph_from_arcs(arcs)
    results = [tmda.solve(graph, "s", "t"), *tmda.solve_many(graph, [("s", "t")] * 4)]
    assert [result.costs for result in results] == [[(4 * far, 12)]] * 5


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["boba", "t-bda", "ltmoa"])
@pytest.mark.parametrize("shared", [False, True])
def test_the_corridor_keeps_every_efficient_path(algorithm, shared, monkeypatch):
    monkeypatch.setattr("tmda.solving.batch._SHARE_FROM", 2)
    # Large enough for the trees to stop short of most nodes, which brute force's graphs are not.
    for seed in range(4):
        rng = random.Random(seed)
        graph = generate.road(500, seed=seed) if seed % 2 else generate.grid(20, 20, seed=seed)
        graph = replace(graph, zones=np.random.default_rng(seed).random(len(graph.nodes)) < 0.05)
        target = rng.randrange(400)
        for source, front in rng.sample(sorted(fronts_to(graph, target).items()), 12):
            for budgeted in [], [0], [1], [0, 1]:
                budgets = {i: rng.choice(front)[i] for i in budgeted}
                pairs = [(graph.nodes[source], graph.nodes[target])] * (2 if shared else 1)
                named = {graph.objectives[i]: graph.cost_text(b, i) for i, b in budgets.items()}
                with seeded_turns(seed):
                    results = tmda.solve_many(
                        graph, pairs, algorithm=algorithm, budgets=named, jobs=1
                    )
                assert results[-1].status == "complete"
                assert results[-1].front.costs.tolist() == [
                    list(cost) for cost in front if all(cost[i] <= b for i, b in budgets.items())
                ]


@pytest.mark.parametrize("algorithm", ["auto", "bounded"])
def test_the_corridor_of_the_knee_keeps_every_efficient_path(algorithm, monkeypatch):
    monkeypatch.setattr(corridors, "_SMALL_SHARE", math.inf)
    monkeypatch.setattr(corridors, "_KNEE_STRETCH", 0)
    for seed in range(24):
        rng = np.random.default_rng(seed)
        graph = generate.grid(16, 16, seed=seed)
        if seed % 3 == 1:
            graph = replace(graph, costs=rng.integers(0, 3, graph.costs.shape))
        elif seed % 3 == 2:
            graph = graph_with_uneven_costs(seed, 200)
        graph = replace(graph, zones=rng.random(len(graph.nodes)) < 0.05)
        target = int(rng.integers(200))
        for source, front in sorted(fronts_to(graph, target).items())[::20]:
            ends = graph.nodes[source], graph.nodes[target]
            assert tmda.solve(graph, *ends, algorithm=algorithm).costs == front


def test_the_knee_halves_a_corridor_on_a_grid():
    graph, supervisor = generate.grid(120, 120), Supervisor()
    budgets = [preprocess.NO_BUDGET] * 2
    wide, narrow = (
        preprocess.Corridor(Survey(graph, (7240, 7280), supervisor), budgets, knee, supervisor)
        for knee in (False, True)
    )
    assert 2 * len(narrow.forward.nodes) < len(wide.forward.nodes)


@pytest.mark.parametrize("algorithm", ["ltmoa", "mda"])
def test_the_union_of_corridors_keeps_every_efficient_path(algorithm, monkeypatch):
    monkeypatch.setattr(corridors, "_SMALL_SHARE", math.inf)
    for seed in range(120):
        graph, source, target = brute_force.random_query(seed, 3)
        if seed % 2:
            graph, (source, target) = generate.grid(4, 3, 3, seed), (seed % 4, seed % 11)
        zones = np.random.default_rng(seed).random(len(graph.nodes)) < 0.1
        graph = replace(graph, zones=zones)
        result = tmda.solve(graph, graph.nodes[source], graph.nodes[target], algorithm=algorithm)
        assert result.costs == brute_force.front(graph, source, target)


@pytest.mark.parametrize("objectives", [2, 3])
def test_a_short_query_visits_few_nodes_of_a_large_graph(objectives):
    graph = generate.road(10_000, objectives)
    assert tmda.solve(graph, 5050, 5555).costs
    networks = networks_of(graph, Supervisor())
    trees = networks.spare_trees
    assert len(trees) == 2 * objectives
    assert max(len(tree.reached_nodes()) for tree in trees) < 1000


def fronts_to(graph, target):
    """Every node's front, by Martins's algorithm for two objectives."""
    entering = defaultdict(list)
    for tail, head, cost in zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True):
        entering[int(head)].append((int(tail), cost))
    fronts, queue = defaultdict(list), [(0, 0, target)]
    while queue:
        first, second, node = heapq.heappop(queue)
        if fronts[node] and fronts[node][-1][1] <= second:
            continue
        fronts[node].append((first, second))
        if node == target or not graph.zones[node]:
            for tail, cost in entering[node]:
                heapq.heappush(queue, (first + cost[0], second + cost[1], tail))
    return fronts


@pytest.mark.parametrize("algorithm", ["auto", "ltmoa"])
def test_a_batch_grows_one_set_of_trees_per_target(algorithm, monkeypatch):
    planted = []
    restart = Tree.restart
    monkeypatch.setattr(Tree, "restart", lambda *call: planted.append(call[1]) or restart(*call))
    graph = replace(generate.grid(20, 20), zones=np.arange(402) % 17 == 0)
    targets = [399, 340]  # the second is a zone
    pairs = [(source, target) for source in range(0, 300, 33) for target in targets]
    results = tmda.solve_many(graph, pairs, algorithm=algorithm, jobs=3)
    fronts = {target: fronts_to(graph, target) for target in targets}
    assert [result.costs for result in results] == [fronts[t][s] for s, t in pairs]
    assert [planted.count(target) for target in targets] == [2, 2]


def test_one_graph_being_built_blocks_no_other(monkeypatch):
    slow, other = generate.grid(3, 3), generate.grid(3, 3)
    started, solved = threading.Event(), threading.Event()
    build = network._build

    def held_up(graph, supervisor):
        if graph is slow:
            started.set()
            assert solved.wait(120)
        return build(graph, supervisor)

    monkeypatch.setattr(network, "_build", held_up)
    with ThreadPoolExecutor(1) as executor:
        waiting = executor.submit(tmda.solve, slow, 9, 10)
        started.wait()
        costs = tmda.solve(other, 9, 10).costs
        # A second query on the slow graph has to wait, but can be cancelled.
        assert tmda.solve(slow, 9, 10, cancel=started).status == "cancelled"
        solved.set()
        assert waiting.result().costs == costs
