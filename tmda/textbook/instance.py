"""What every search is given: arcs, paths, the two orders on costs, and the switches."""

import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from tmda.graph import Graph

# Whole numbers, scaled as in `Graph.costs`. Python compares tuples lexicographically, so `<` on
# two costs is the paper's ≺_lex.
Cost = tuple[int, ...]


def add(x: Cost, y: Cost) -> Cost:
    return tuple(map(operator.add, x, y))


def covers(x: Cost, y: Cost) -> bool:
    """The paper's x ⪯_D y: x dominates y or equals it."""
    return all(map(operator.le, x, y))


@dataclass(frozen=True)
class Arc:
    index: int  # its row in the graph
    tail: int
    head: int
    cost: Cost


@dataclass(frozen=True)
class SearchPath:
    """A path from the source, with its cost c and its estimate c̄ = c + π(head)."""

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]
    cost: Cost
    # The same as `cost` where the head has no way to the target, and so no π.
    estimate: Cost
    # A path of the reversed instance starts at t, and has its two costs swapped.
    backward: bool = False
    # True if it was completed along a preprocessing tree instead of being explored arc by arc.
    shortcut: bool = False

    @property
    def head(self) -> int:
        return self.nodes[-1]

    def extended(self, arc: Arc, pi: dict[int, Cost]) -> "SearchPath":
        cost = add(self.cost, arc.cost)
        estimate = add(cost, pi[arc.head]) if arc.head in pi else cost
        nodes, arcs = (*self.nodes, arc.head), (*self.arcs, arc.index)
        return SearchPath(nodes, arcs, cost, estimate, self.backward)

    def as_forward(self) -> "SearchPath":
        """A finished path of either search, as a path from s to t."""
        if not self.backward:
            return self
        cost = self.cost[::-1]
        return SearchPath(self.nodes[::-1], self.arcs[::-1], cost, cost, shortcut=self.shortcut)


def first_covering(paths: Iterable[SearchPath], cost: Cost) -> SearchPath | None:
    """The first of `paths` that is no worse than `cost` in every objective."""
    return next((path for path in paths if covers(path.cost, cost)), None)


@dataclass
class Instance:
    """A graph with a source and a target. Each node lists its arcs in file order."""

    nodes: range
    zero: Cost
    arcs: list[Arc]
    source: int
    target: int
    backward: bool = False
    # A user's own π and β, which take the place of those from preprocessing.
    own_pi: dict[int, Cost] | None = None
    own_bound: Cost | None = None

    def __post_init__(self) -> None:
        self.outgoing: list[list[Arc]] = [[] for _ in self.nodes]
        self.incoming: list[list[Arc]] = [[] for _ in self.nodes]
        for arc in self.arcs:
            self.outgoing[arc.tail].append(arc)
            self.incoming[arc.head].append(arc)

    @staticmethod
    def of(graph: Graph, source: int, target: int) -> "Instance":
        rows = zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs.tolist(), strict=True)
        arcs = [
            Arc(index, tail, head, tuple(cost))
            for index, (tail, head, cost) in enumerate(rows)
            # No path passes through a zone, so only the source's arcs may leave one.
            if graph.zones is None or not graph.zones[tail] or tail == source
        ]
        return Instance(range(len(graph.nodes)), (0,) * len(graph.objectives), arcs, source, target)

    def reversed(self) -> "Instance":
        """From t to s against the arcs, with the two costs swapped."""
        arcs = [replace(a, tail=a.head, head=a.tail, cost=a.cost[::-1]) for a in self.arcs]
        return Instance(self.nodes, self.zero, arcs, self.target, self.source, backward=True)

    def empty_path(self, pi: dict[int, Cost]) -> SearchPath:
        return SearchPath(
            (self.source,), (), self.zero, pi.get(self.source, self.zero), self.backward
        )

    def simple_paths(self, most_begun: int | None = None) -> Iterator[SearchPath]:
        """Every s-t path that repeats no node, by brute force. Those with fewer arcs come first."""
        begun = [self.empty_path({})]
        for path in islice(begun, most_begun):  # which grows meanwhile
            if path.head == self.target:
                yield path
            else:
                onward = (arc for arc in self.outgoing[path.head] if arc.head not in path.nodes)
                begun += [path.extended(arc, {}) for arc in onward]


def saved_ends(graph: Graph) -> tuple[int, int]:
    """The source and the target of a graph that is known to have both."""
    assert graph.source is not None
    assert graph.target is not None
    return graph.source, graph.target
