"""The queries that a function is tried on. The fronts of the small ones come by brute force."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

from tmda.algorithms import ALGORITHMS, Switches
from tmda.graph import Graph, graph_from_arcs
from tmda.textbook.instance import Cost, Instance, SearchPath, covers
from tmda.textbook.martins import Martins

Arc = tuple[str, str, Cost]

SOURCE, TARGET = "s", "t"
_INNER_NODES = "abcde"


@dataclass(frozen=True)
class Query:
    """Arcs from which to find the front from SOURCE to TARGET."""

    arcs: tuple[Arc, ...]

    @property
    def nodes(self) -> list[str]:
        return list(dict.fromkeys(end for arc in self.arcs for end in arc[:2]))

    @property
    def is_fair(self) -> bool:
        """Whether a function can learn both ends, and the number of costs, from the arcs."""
        return {SOURCE, TARGET} <= set(self.nodes)

    @property
    def graph(self) -> Graph:
        return replace(graph_from_arcs(self.arcs, nodes=[SOURCE, TARGET]), source=0, target=1)

    @cached_property
    def paths(self) -> dict[Cost, SearchPath]:
        """For each cost that a simple path has, one such path with the fewest arcs."""
        found = list(Instance.of(self.graph, 0, 1).simple_paths())
        return {path.cost: path for path in reversed(found)}

    @cached_property
    def front(self) -> list[Cost]:
        return non_dominated(list(self.paths))


class LargeQuery(Query):
    """It has too many paths to try them all, so `paths` has only the efficient ones."""

    @cached_property
    def paths(self) -> dict[Cost, SearchPath]:
        search = Martins(Instance.of(self.graph, 0, 1), ALGORITHMS["martins"].in_effect(Switches()))
        for _ in search.run():
            pass
        return {path.cost: path for path in search.front}


def non_dominated(costs: Sequence[Cost]) -> list[Cost]:
    """In lexicographic order, and each once."""
    kept: list[Cost] = []
    for cost in sorted(costs):
        if not any(covers(other, cost) for other in kept):
            kept.append(cost)
    return kept


# Each arc is its tail, its head and two costs. The easiest graphs come first, so that a report
# shows the most basic fault.
_AIMED = {
    "a single path": "s a 1 2, a t 3 1",
    "a trade-off between two paths": "s a 1 4, a t 1 3, s b 4 1, b t 2 1",
    "a dominated path": "s a 1 1, a b 1 1, b t 1 1, s t 5 6",
    "a dominated path that is found last": "s t 2 2, s a 1 1, a t 4 3",
    "two efficient paths to an inner node": "s a 1 4, a c 1 1, s b 3 1, b c 1 1, c t 1 1",
    "a balanced path between two extremes": "s a 1 8, a t 1 1, s b 2 2, b t 2 2, s t 9 2",
    "a point that no weighted sum finds": "s a 1 8, a t 1 1, s b 4 4, b t 3 3, s t 9 2",
    "a tie in the first cost": "s t 3 5, s a 1 1, a t 2 1",
    "a tie in the second cost": "s t 5 3, s a 1 1, a t 1 2",
    "two paths with the same costs": "s a 1 2, a t 2 1, s b 2 1, b t 1 2",
    "parallel arcs": "s a 2 2, s a 1 5, s a 5 1, s a 6 6, a t 1 1",
    "a one-way arc": "s a 1 1, a t 5 5, b a 1 1, b t 1 1",
    "a dead end": "s a 1 1, s b 2 2, b t 1 1",
    "no path": "s a 1 1, b t 1 1, t a 2 1",
    "a cycle and a loop": "s a 1 2, a b 1 1, b a 1 1, b b 1 1, b s 1 1, b t 2 1, t a 1 1",
    "zero costs": "s a 0 0, a t 0 3, s b 2 0, b t 0 0",
    "a path that costs nothing": "s a 0 0, a t 0 0, s t 1 1",
    "a cycle that costs nothing": "s a 1 1, a b 0 0, b a 0 0, b t 1 2, a t 3 1",
    "the paper's counterexample for shortcuts": (
        "s v 1 1, s t 1 10, s w 2 2, v t 2 4, w t 1 2, v w 2 0"
    ),
    "costs of very different sizes": "s a 1 2000000000, a t 1 1, s t 3000000000 1",
}


def _widened(first: int, second: int, objectives: int) -> Cost:
    """Further costs repeat the first two, which keeps each path as efficient as it was."""
    return ((first, second) * objectives)[:objectives]


def aimed_queries(objectives: int) -> Iterator[Query]:
    """Graphs that each aim at one mistake."""
    for text in _AIMED.values():
        arcs = []
        for tail, head, first, second in map(str.split, text.split(",")):
            arcs.append((tail, head, _widened(int(first), int(second), objectives)))
        yield Query(tuple(arcs))
    for objective in range(2, objectives):  # a path that is best only in this further cost
        ones = (1,) * objectives
        cheap_in_one = tuple(1 if i == objective else 3 for i in range(objectives))
        arcs = [(SOURCE, "a", ones), ("a", TARGET, ones), (SOURCE, TARGET, cheap_in_one)]
        yield Query(tuple(arcs))


def random_queries(objectives: int, seed: int, count: int) -> list[Query]:
    """Graphs of up to seven nodes. The same seed gives the same graphs."""
    rng = random.Random(seed)
    queries: list[Query] = []
    while len(queries) < count:
        nodes = [SOURCE, *rng.sample(_INNER_NODES, rng.randint(1, len(_INNER_NODES))), TARGET]
        # Small costs give many ties, and large ones give large fronts.
        least, most = rng.choice([(0, 2), (0, 9), (1, 4), (1, 9), (1, 30)])
        arcs = []
        for _ in range(rng.randint(len(nodes), 3 * len(nodes))):
            ends = rng.choices(nodes, k=2)
            if rng.random() < 0.7:  # most arcs lead towards the target, or few paths would reach it
                ends = sorted(rng.sample(nodes, 2), key=nodes.index)
            cost = tuple(rng.randint(least, most) for _ in range(objectives))
            arcs.append((ends[0], ends[1], cost))
        query = Query(tuple(arcs))
        if query.is_fair:
            queries.append(query)
    return queries


def large_queries(objectives: int, seed: int) -> Iterator[Query]:
    """Rows of nodes, each joined to all of the next: a trillion paths, and a small front."""
    rng = random.Random(seed)
    for width, length in [(2, 40), (3, 26), (4, 20)]:
        rows = [[f"{name}{row}" for name in _INNER_NODES[:width]] for row in range(length)]
        arcs = [
            (tail, head, _widened(rng.randint(1, 4), rng.randint(1, 4), objectives))
            for tails, heads in pairwise([[SOURCE], *rows, [TARGET]])
            for tail, head in product(tails, heads)
        ]
        yield LargeQuery(tuple(arcs))
