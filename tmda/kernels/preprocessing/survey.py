"""The first step of a query: one Dijkstra run from the target per objective.

These runs do not depend on the source, so the queries of a batch that share a target share them.
"""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels.preprocessing.dijkstra import FAR, Tree, grow
from tmda.kernels.preprocessing.network import GraphNetworks, networks_of
from tmda.kernels.runtime.supervisor import Supervisor


@dataclass
class TargetTrees:
    """One target's trees. A query holds the lock to grow them, and needs none to read them,
    since what is exact never changes.
    """

    trees: list[Tree] = field(default_factory=list)
    lock: threading.Lock = field(default_factory=threading.Lock)


def _ties_by_all_others(networks: GraphNetworks) -> bool:
    """Whether ties can go by the sum of all other costs, which makes each optimum efficient."""
    return sum(networks.dearest) - min(networks.dearest) <= FAR


def _weights(networks: GraphNetworks, objective: int) -> list[list[int]]:
    objectives = range(len(networks.dearest))
    by_sum = _ties_by_all_others(networks)
    return [
        [int(i == objective) for i in objectives],
        [int(by_sum and i != objective) for i in objectives],
    ]


class Survey:
    """Each cost's optimum between two nodes, and the trees that gave them."""

    def __init__(
        self,
        graph: Graph,
        source: int,
        target: int,
        supervisor: Supervisor,
        shared: TargetTrees | None = None,
    ) -> None:
        self.graph, self.source, self.target = graph, source, target
        self.networks = networks = networks_of(graph, supervisor)
        self._supervisor = supervisor
        shared = shared or TargetTrees()
        self._lock = shared.lock
        with supervisor.holding(self._lock):
            self.trees = shared.trees = shared.trees or [
                Tree(
                    networks.incoming,
                    target,
                    _weights(networks, objective),
                    networks.closed,
                    supervisor.memory,
                )
                for objective in range(len(graph.objectives))
            ]
            grow(self.trees, supervisor, goal=source)
        costs = [tree.cost(source) for tree in self.trees]
        # The least that each cost can be, and the tie cost of the path that has it.
        self.ideal, self.ties = [cost[0] for cost in costs], [cost[1] for cost in costs]

    @property
    def has_path(self) -> bool:
        return self.ideal[0] < FAR

    @cached_property
    def optima(self) -> list[NDArray[np.int32]]:
        """For each objective, the arcs of a path that is best in it."""
        return [tree.arcs_from(self.source) for tree in self.trees]

    def efficient_optima(self) -> list[NDArray[np.int32]]:
        """All of `optima`, unless the costs are so large that their ties could not be broken."""
        if not _ties_by_all_others(self.networks):
            return []
        return [arcs for arcs, tie in zip(self.optima, self.ties, strict=True) if tie < FAR]

    def extend(self, radii: Sequence[int]) -> None:
        """Make each tree exact below its radius."""
        with self._supervisor.holding(self._lock):
            grow(self.trees, self._supervisor, radii=radii)


def has_path(graph: Graph, source: int, target: int, supervisor: Supervisor) -> bool:
    networks = networks_of(graph, supervisor)
    tree = Tree(
        networks.incoming, target, _weights(networks, 0), networks.closed, supervisor.memory
    )
    grow([tree], supervisor, goal=source)
    return tree.cost(source)[0] < FAR
