"""The heuristic π, the nadir points and the bound β_t, from d lexicographic Dijkstra runs."""

import heapq
from dataclasses import dataclass

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.events import Procedure
from tmda.textbook.instance import Arc, Cost, Instance, add


@dataclass(frozen=True)
class Tree:
    """The best way to the target from each node that has one: its cost and its first arc."""

    cost: dict[int, Cost]
    arc: dict[int, Arc]


@dataclass(frozen=True)
class Guidance:
    """What preprocessing gives a search. `trees[i]` puts objective i first."""

    trees: list[Tree]
    pi: dict[int, Cost]
    nadirs: dict[int, Cost]
    bound: Cost | None


def preprocess(instance: Instance, switches: Switches) -> Procedure[Guidance]:
    objectives = range(len(instance.zero))
    trees = []
    for first in objectives:
        order = (first, *(i for i in objectives if i != first))
        trees.append((yield from lexicographic_dijkstra(instance, order)))

    costs = {v: tuple(tree.cost[v] for tree in trees) for v in sorted(trees[0].cost)}
    pi = {v: tuple(map(min, zip(*found, strict=True))) for v, found in costs.items()}
    # With two objectives these are the nadir points. With more, an efficient path can exceed them
    # in some costs, though never in all, and that is enough for the bound.
    nadirs = {v: tuple(map(max, zip(*found, strict=True))) for v, found in costs.items()}
    if not switches.heuristic:
        pi = dict.fromkeys(instance.nodes, instance.zero)
    elif instance.own_pi is not None:
        pi = instance.own_pi
    yield events.HeuristicSet(instance.backward, dict(pi), nadirs)

    bound = instance.own_bound
    if bound is None and switches.prune_by_bound and instance.source in nadirs:
        # One unit more, or the bound would prune the extreme paths themselves.
        bound = tuple(value + 1 for value in nadirs[instance.source])
    yield events.BoundSet(instance.backward, bound, costs.get(instance.source, ()))
    return Guidance(trees, pi, nadirs, bound)


def lexicographic_dijkstra(instance: Instance, order: tuple[int, ...]) -> Procedure[Tree]:
    """Dijkstra's algorithm from the target against the arcs, comparing costs in `order`."""

    def key(cost: Cost) -> Cost:
        return tuple(cost[i] for i in order)

    yield events.DijkstraStarted(instance.backward, order)
    tree = Tree({instance.target: instance.zero}, {})
    heap = [(instance.zero, instance.target)]
    while heap:
        queued_key, v = heapq.heappop(heap)
        if queued_key != key(tree.cost[v]):
            continue  # v has been improved since this entry was made
        yield events.DijkstraSettled(instance.backward, order, v, tree.cost[v])
        for arc in instance.incoming[v]:
            u, cost = arc.tail, add(arc.cost, tree.cost[v])
            before = tree.cost.get(u)
            if before is None or key(cost) < key(before):
                tree.cost[u], tree.arc[u] = cost, arc
                heapq.heappush(heap, (key(cost), u))
                yield events.DijkstraImproved(instance.backward, order, u, cost, arc, before)
    return tree
