"""Lexicographic Dijkstra runs, which give the heuristic, the bound and the shortcuts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.network import Network
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.intrinsics import lex_less, prefetch
from tmda.kernels.runtime.memory import INDEX, Pool, View, has_room, infinity, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures import heap
from tmda.kernels.structures.labels import NO_ARC, Cost

_SETTINGS = struct(first=np.int64, second=np.int64, radius=np.int64, goal=np.int64)
_NO_GOAL = -1


class _Entry(NamedTuple):
    cost: Cost
    node: int


@Kernel
def _grow(
    network: Network, tree: View, queue: Pool, closed: View, settings: View, work: View
) -> int:
    first, second = settings[0].first, settings[0].second
    radius, goal = settings[0].radius, settings[0].goal
    left = work[0]
    while queue.size > heap.TOP:
        cost, node = queue[heap.TOP].cost, queue[heap.TOP].node
        if cost[0] >= radius or node == goal:
            break
        start, stop = network.first[node], network.first[node + 1]
        if left <= 0 or not has_room(queue, stop - start):
            return PAUSED
        left -= 1 + stop - start
        for index in range(start, stop):
            prefetch(tree, network.arcs[index].head)
        heap.remove_top(queue, None)
        prefetch(network.arcs, network.first[queue[heap.TOP].node])
        if lex_less(tree[node].cost, cost) or closed[node]:
            continue
        for index in range(start, stop):
            arc = network.arcs[index]
            total = (cost[0] + arc.cost[first], cost[1] + arc.cost[second])
            if lex_less(total, tree[arc.head].cost):
                tree[arc.head] = (total, node, index)
                prefetch(network.arcs, network.first[arc.head])
                heap.push(queue, None, _Entry(total, arc.head))
    return FINISHED


class Tree:
    """Shortest paths from a root by objective `first`, with ties going by objective `second`.

    `closed` is 1 for the nodes that paths may end at but not pass through.
    """

    def __init__(
        self,
        network: Network,
        root: int,
        first: int,
        second: int,
        closed: View,
        supervisor: Supervisor,
    ) -> None:
        # A cost that breaks ties has no bound below that of any path, so it always takes 64 bits.
        pair = (np.int64, (2,))
        self.unreached = infinity(np.int64)
        self.network = network
        self.nodes = supervisor.memory.zeros(
            network.node_count, struct(cost=pair, parent=INDEX, arc=INDEX)
        )
        self.nodes.array.view(np.int64)[:] = self.unreached  # far quicker than by field
        self.nodes[root] = ((0, 0), root, NO_ARC)
        queue = Pool(supervisor.memory, struct(cost=pair, node=INDEX), reserved=2)
        queue[heap.TOP] = ((0, 0), root)
        self._settings = View(np.array([(first, second, self.unreached, _NO_GOAL)], _SETTINGS))
        self._task = Resumable(
            supervisor, _grow, network, self.nodes, queue, closed, self._settings
        )

    @property
    def distances(self) -> NDArray:
        """Exact where they are below the radius, or at the goal."""
        return self.nodes["cost"][:, 0]

    @property
    def tie_costs(self) -> NDArray:
        return self.nodes["cost"][:, 1]

    def growing(self, *, goal: int = _NO_GOAL, radius: int | None = None) -> Resumable:
        """The task that grows the tree until it reaches `goal` or `radius`, or else every node."""
        self._settings["goal"] = goal
        self._settings["radius"] = self.unreached if radius is None else radius
        self._task.finished = False
        return self._task

    def arcs_from(self, node: int) -> list[int]:
        """The network's arcs between `node` and the root."""
        parents, arcs = self.nodes["parent"], self.nodes["arc"]
        path = []
        while arcs[node] != NO_ARC:
            path.append(arcs[node])
            node = parents[node]
        return path
