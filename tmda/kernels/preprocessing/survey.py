"""The first step of a query: one Dijkstra run per objective."""

import threading
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels.preprocessing import dijkstra
from tmda.kernels.preprocessing.dijkstra import Dijkstra
from tmda.kernels.preprocessing.tree import FAR, Tree
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.network import GraphNetworks, networks_of


@dataclass
class TargetTrees:
    """The trees from one target, by objective, for all the queries that end there.

    A query holds the lock to grow them. It needs none to read them, since what is exact never
    changes.
    """

    trees: dict[int, Tree] = field(default_factory=dict)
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
    """Each cost's optimum between two nodes, and the runs that gave them."""

    def __init__(
        self,
        graph: Graph,
        ends: tuple[int, int],
        supervisor: Supervisor,
        shared: TargetTrees | None = None,
    ) -> None:
        self.graph, self.ends, self.shared = graph, ends, shared
        self.networks = networks_of(graph, supervisor)
        self._supervisor = supervisor
        with self._holding_shared_trees():
            self.runs = self._new_runs()
            dijkstra.meet(self.runs, supervisor)
        costs = [run.cost for run in self.runs]
        # The least that each cost can be, and the tie cost of the path that has it.
        self.ideal, self.ties = [cost[0] for cost in costs], [cost[1] for cost in costs]

    def _new_runs(self) -> list[Dijkstra]:
        trees = self.shared.trees if self.shared else {}
        runs = [
            Dijkstra(
                self.networks,
                self.ends,
                _weights(self.networks, objective),
                self._supervisor,
                two_sided=not self.shared,
                backward=trees.get(objective),
            )
            for objective in range(len(self.graph.objectives))
        ]
        trees.update(enumerate(run.backward for run in runs))
        return runs

    def _holding_shared_trees(self) -> AbstractContextManager[None]:
        return self._supervisor.holding(self.shared.lock) if self.shared else nullcontext()

    @property
    def has_path(self) -> bool:
        return self.ideal[0] < FAR

    @cached_property
    def optima(self) -> list[NDArray[np.int32]]:
        """For each objective, the arcs of a path that is best in it."""
        return [run.arcs() for run in self.runs]

    @cached_property
    def extremes(self) -> NDArray[np.int64]:
        """The costs of `optima`."""
        return np.array([self.graph.costs[arcs].sum(axis=0) for arcs in self.optima], np.int64)

    def efficient_optima(self) -> list[NDArray[np.int32]]:
        """All of `optima`, unless the costs are so large that their ties could not be broken."""
        if not _ties_by_all_others(self.networks):
            return []
        return [arcs for arcs, tie in zip(self.optima, self.ties, strict=True) if tie < FAR]

    def best_in_every_cost(self) -> NDArray[np.int32] | None:
        """The arcs of such a path, if there is one. It is then the whole front."""
        is_ideal = _ties_by_all_others(self.networks) and FAR > self.ties[0] == sum(self.ideal[1:])
        return self.runs[0].arcs() if is_ideal else None

    def widen(self, limits: Mapping[int, int | None]) -> None:
        """`dijkstra.widen` for some objectives, each with its limit."""
        with self._holding_shared_trees():
            dijkstra.widen([self.runs[i] for i in limits], list(limits.values()), self._supervisor)

    def start_over(self, nodes: NDArray[np.int32]) -> None:
        """Replace the runs by new ones that keep to these nodes. `optima` must have been read."""
        self.release()
        self.runs = self._new_runs()
        for run in self.runs:
            run.restrict_to(nodes)

    def release(self) -> None:
        """Leave the trees to later queries. Nothing may read them after this."""
        for run in self.runs:
            run.release(backward_too=not self.shared)


def has_path(graph: Graph, ends: tuple[int, int], supervisor: Supervisor) -> bool:
    networks = networks_of(graph, supervisor)
    run = Dijkstra(networks, ends, _weights(networks, 0), supervisor)
    dijkstra.meet([run], supervisor)
    return run.cost[0] < FAR
