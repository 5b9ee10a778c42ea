"""Dijkstra runs, which give the heuristic, the bounds, the shortcuts and weighted-sum optima.

A short query spends most of its time here, so few nodes go through a heap. A reached node waits in
a ring of buckets, each about one cheap arc wide, and a bucket's nodes are scanned in any order.
Only a node that is reached within the current bucket, or beyond the ring, goes into the heap. So
no node is scanned more than twice, and all distances are exact once their bucket is done.

Every sum here has 64 bits, whatever the width of the network.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.network import Network
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import prefetch
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, has_room, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures import heap
from tmda.kernels.structures.labels import NO_ARC, Cost

# The distance of a node that was not reached. It is above `limits.PATH_COST`, and twice it fits in
# 64 bits. Only a weighted sum can pass it. Such a path is dropped, and such a tie cost is FAR.
FAR = 2**62 - 1

_RING = 1024
_SAMPLED_ARCS = 64
# A run of this much work is over before a thread has started.
_WORK_WITHOUT_THREADS = 10_000

# `nearness` is FAR less the distance. So a new tree is all zeros, which the system hands out
# without writing them, and a short query on a huge graph pays only for the nodes that it reaches.
_NODE = struct(nearness=np.int64, tie=np.int64, parent=INDEX, arc=INDEX)
_IN_RING = struct(distance=np.int64, node=INDEX, next=INDEX)
_IN_HEAP = struct(cost=(np.int64, (2,)), node=np.int64)
_RUN = np.dtype(
    [
        (name, np.int64)
        for name in ("root", "shift", "limit", "goal", "radius", "bucket", "in_ring", "free")
    ]
)
_UNGUIDED = -1


class _Entry(NamedTuple):
    cost: Cost
    node: int


@inlined
def _weighted(cost: Cost, weights: Cost) -> int:
    total = 0
    for i in range(len(cost)):
        total += cost[i] * weights[i]
    return total


@Kernel
def _grow(
    network: Network,
    weights: View,
    closed: View,
    guide: View,
    tree: View,
    scanned: View,
    ring: View,
    entries: Pool,
    queue: Pool,
    runs: View,
    work: View,
) -> int:
    run, by, ties_by = runs[0], weights[0], weights[1]
    shift, limit, bucket, in_ring, free = run.shift, run.limit, run.bucket, run.in_ring, run.free
    left, outcome = work[0], PAUSED
    while left > 0:
        entry = ring[bucket & (_RING - 1)]
        if entry:
            node, distance = entries[entry].node, entries[entry].distance
            outdated = distance != FAR - tree[node].nearness
        elif queue.size > heap.TOP and queue[heap.TOP].cost[0] >> shift == bucket:
            node, (distance, tie) = queue[heap.TOP].node, queue[heap.TOP].cost
            outdated = (distance != FAR - tree[node].nearness) | (tie != tree[node].tie)
        else:
            done_below = (bucket + 1) << shift
            far_enough = done_below >= run.radius and done_below > FAR - tree[run.goal].nearness
            if far_enough or (not in_ring and queue.size == heap.TOP):
                outcome = FINISHED
                break
            bucket = bucket + 1 if in_ring else queue[heap.TOP].cost[0] >> shift
            continue

        start, stop = network.first[node], network.first[node + 1]
        if not (has_room(entries, stop - start) and has_room(queue, stop - start)):
            break
        left -= 1 + stop - start
        if entry:
            ring[bucket & (_RING - 1)] = entries[entry].next
            entries[entry].next = free
            free, in_ring = entry, in_ring - 1
        else:
            heap.remove_top(queue, None)
        if outdated or (limit != _UNGUIDED and distance + (FAR - guide[node].nearness) >= limit):
            continue
        scanned[node] = 1
        if closed[node] and node != run.root:
            continue

        tie = tree[node].tie
        for index in range(start, stop):
            arc = network.arcs[index]
            head, total = arc.head, distance + _weighted(arc.cost, by)
            known = FAR - tree[head].nearness
            if total > known:
                continue
            total_tie = min(tie + _weighted(arc.cost, ties_by), FAR)
            if total == known and total_tie >= tree[head].tie:
                continue
            tree[head] = (FAR - total, total_tie, node, index)
            prefetch(network.arcs, network.first[head])
            if not 0 < (total >> shift) - bucket < _RING:
                heap.push(queue, None, _Entry((total, total_tie), head))
            elif total < known:
                entry = free
                if entry:
                    free = entries[entry].next
                else:
                    entry = entries.size
                    entries.size += 1
                place = (total >> shift) & (_RING - 1)
                entries[entry] = (total, head, ring[place])
                ring[place] = entry
                in_ring += 1
    run.bucket, run.in_ring, run.free = bucket, in_ring, free
    return outcome


def _bucket_bits(network: Network, weights: NDArray[np.int64]) -> int:
    """Buckets are 2**bits wide, which is about the cost that a quarter of the arcs stay below."""
    count = network.arc_count
    sample = network.arcs["cost"][: count : count // _SAMPLED_ARCS + 1] @ weights
    costs = sorted(filter(None, sample.tolist()))
    return costs[len(costs) // 4].bit_length() - 1 if costs else 0


class Tree:
    """Shortest paths from a root by one weighted sum of the costs, with ties going by another.

    Args:
        weights: two rows, for the distance and for the tie cost. Neither sum may pass FAR on any
            one arc.
        closed: 1 for the nodes that paths may end at but not pass through.
        guide: a tree from the other end and a limit. This tree then keeps to the nodes whose two
            distances add up to less than the limit. That tree must be exact below the limit.
    """

    def __init__(
        self,
        network: Network,
        root: int,
        weights: Sequence[Sequence[int]],
        closed: View,
        memory: Allowance,
        guide: "tuple[Tree, int] | None" = None,
    ) -> None:
        self.network, self.root, self.weights = network, root, weights
        self.nodes = memory.zeros(network.node_count, _NODE)
        self.nodes[root] = (FAR, 0, root, NO_ARC)
        self._scanned = memory.zeros(network.node_count, np.int8)
        # A tree may outlive the query that planted it, so its small queues get their own allowance.
        own = Allowance(memory.limit)
        queue = Pool(own, _IN_HEAP, reserved=heap.TOP + 1)
        queue[heap.TOP] = ((0, 0), root)
        factors = View(np.array(weights, np.int64))
        other, limit = guide or (self, _UNGUIDED)
        self._run = own.zeros(1, _RUN)
        self._run[0] = (root, _bucket_bits(network, factors[0]), limit, root, 0, 0, 0, 0)
        self._state = (
            *(network, factors, closed, other.nodes, self.nodes, self._scanned),
            *(own.zeros(_RING, INDEX), Pool(own, _IN_RING), queue, self._run),
        )

    @property
    def scanned(self) -> NDArray[np.bool_]:
        """Per node, whether the tree has got to it, within the guide's limit."""
        return self._scanned.array.view(np.bool_)

    def cost(self, node: int) -> tuple[int, int]:
        """The node's distance and tie cost."""
        nearness, tie, _, _ = self.nodes.array.item(node)
        return FAR - nearness, tie

    def distances(self, nodes: NDArray[np.intp]) -> NDArray[np.int64]:
        return FAR - self.nodes["nearness"][nodes]

    def tie_costs(self, nodes: NDArray[np.intp]) -> NDArray[np.int64]:
        return self.nodes["tie"][nodes]

    def growing(self, supervisor: Supervisor, goal: int, radius: int) -> Resumable:
        """The task that grows the tree until it is exact at `goal` and below `radius`."""
        self._run["goal"], self._run["radius"] = goal, radius
        return Resumable(supervisor, _grow, *self._state)

    def arcs_from(self, node: int) -> NDArray[np.int32]:
        """The graph's arcs between `node` and the root, starting at `node`."""
        path = []
        while node != self.root:
            _, _, node, arc = self.nodes.array.item(node)
            path.append(arc)
        return self.network.ids[np.array(path, np.intp)]


def grow(
    trees: Sequence[Tree],
    supervisor: Supervisor,
    *,
    goal: int | None = None,
    radii: Sequence[int] | None = None,
) -> None:
    """Grow the trees to a node, or each to its radius. With neither, as far as they go."""
    radii = radii or [FAR if goal is None else 0] * len(trees)
    tasks = [
        tree.growing(supervisor, tree.root if goal is None else goal, radius)
        for tree, radius in zip(trees, radii, strict=True)
    ]
    supervisor.enforce_limits()
    for task in tasks:
        task.step(_WORK_WITHOUT_THREADS)
    supervisor.run([task for task in tasks if not task.finished], supervisor.threads)


def whole_weights(shares: NDArray[np.float64], largest: Sequence[int]) -> list[int] | None:
    """Whole weights in about these proportions, which keep the sum of `largest` below FAR.

    A share above zero gets a weight above zero. None if the costs are too large for any weights.
    """
    fine_enough = 1000 / shares[shares > 0].min()
    fitting = FAR / 2 / max(float(shares @ np.maximum(largest, 1.0)), 1e-300)
    weights = [int(weight) for weight in np.ceil(shares * min(fine_enough, fitting))]
    total = sum(weight * cost for weight, cost in zip(weights, largest, strict=True))
    return weights if total < FAR else None
