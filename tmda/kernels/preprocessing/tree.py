"""A tree of shortest paths, as Dijkstra's algorithm grows it.

A short query spends most of its time here, so few nodes go through a heap. A reached node waits in
a ring of buckets, each about one cheap arc wide, and a bucket's nodes are scanned in any order.
Only a node that is reached within the current bucket, or beyond the ring, goes into the heap. So
no node is scanned more than twice, and all distances are exact once their bucket is done.

A distance is one weighted sum of the costs, and ties go by another. Both have 64 bits, whatever the
width of the network.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import prefetch
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, append, has_room, struct
from tmda.kernels.structures import heap
from tmda.kernels.structures.labels import NO_ARC, Cost
from tmda.kernels.structures.network import CompactNetwork

# The distance of a node that was not reached. It is above `limits.PATH_COST`, and twice it fits in
# 64 bits. Only a sum of several costs can pass it. A path whose weighted sum reaches FAR is
# dropped. A tie-breaking cost that reaches FAR is capped there.
FAR = 2**62 - 1
NO_LIMIT = 2 * FAR + 1

_RING = 1024
# A node that waits for a later bucket is scanned then, with whatever tie cost it has by that time.
_ANY_TIE = 0

# `nearness` is FAR less the distance. So a new tree is all zeros, which the system hands out
# without writing them, and a short query on a huge graph pays only for the nodes that it reaches.
_NODE = struct(nearness=np.int64, tie=np.int64, parent=INDEX, arc=INDEX)
_IN_RING = struct(distance=np.int64, node=INDEX, next=INDEX)
_IN_HEAP = struct(cost=(np.int64, (2,)), node=np.int64)
_GROWTH = struct(
    root=np.int64,
    # 0 from a `restart` until the tree has been cleared.
    planted=np.int64,
    # The number of nodes that have a distance. Every distance below `exact_below` is final.
    reached=np.int64,
    exact_below=np.int64,
    # The current bucket, the number of entries in the ring, and the first entry that is unused.
    bucket=np.int64,
    in_ring=np.int64,
    free_entry=np.int64,
)
BYTES_PER_NODE = _NODE.itemsize + np.dtype(INDEX).itemsize


class _Entry(NamedTuple):
    cost: Cost
    node: int


PLAN = struct(
    # The best path between the roots so far, and the node at which its halves meet.
    distance=np.int64,
    tie=np.int64,
    node=np.int64,
    # Buckets are 2**shift wide.
    shift=np.int64,
    two_sided=np.int64,
    is_restricted=np.int64,
    # 0 until the best path is known. Then how far the trees are to grow.
    radius=np.int64,
    forward_radius=np.int64,
)


class Rules(NamedTuple):
    """What the two trees between a pair of nodes have in common."""

    # Two rows, for the distance and for the tie cost.
    weights: View
    # 1 for the nodes that paths may end at but not pass through.
    closed: View
    # If the plan `is_restricted`, 1 for the only nodes that matter.
    allowed: View
    plan: View


class Tree(NamedTuple):
    network: CompactNetwork
    nodes: View
    # The nodes that have a distance, in the order in which they got it.
    reached: View
    # Per bucket, the first of a chain of `entries`.
    ring: View
    entries: Pool
    queue: Pool
    growth: View

    def restart(self, root: int) -> None:
        """The next kernel to get this tree clears it, and plants it anew at `root`."""
        self.growth["root"], self.growth["planted"] = root, False

    def reached_nodes(self) -> NDArray[np.int32]:
        return self.reached[: self.growth["reached"][0]]

    def distances(self, nodes: NDArray[np.integer]) -> NDArray[np.int64]:
        return FAR - self.nodes["nearness"][nodes]

    def tie_costs(self, nodes: NDArray[np.integer]) -> NDArray[np.int64]:
        return self.nodes["tie"][nodes]

    def arcs_from(self, node: int) -> NDArray[np.int32]:
        """The graph's arcs between `node` and the root, starting at `node`."""
        path = []
        _, _, parent, arc = self.nodes.array.item(node)
        while arc != NO_ARC:
            path.append(arc)
            _, _, parent, arc = self.nodes.array.item(parent)
        return self.network.ids[np.array(path, np.intp)]


def new_tree(network: CompactNetwork) -> Tree:
    memory = Allowance()  # a tree may serve many queries, and each counts what it uses
    return Tree(
        network=network,
        nodes=memory.zeros(network.node_count, _NODE),
        reached=memory.zeros(network.node_count + 1, INDEX),
        ring=memory.zeros(_RING, INDEX),
        entries=Pool(memory, _IN_RING),
        queue=Pool(memory, _IN_HEAP, reserved=heap.TOP + 1),
        growth=memory.zeros(1, _GROWTH),
    )


@inlined
def plant(tree: Tree) -> bool:
    """Carry out a `restart`, if there was one. False if the queue must grow first."""
    growth = tree.growth[0]
    if growth.planted:
        return True
    tree.entries.size, tree.queue.size = 1, heap.TOP
    if not has_room(tree.queue, 1):
        return False
    for index in range(growth.reached):
        tree.nodes[tree.reached[index]] = (0, 0, 0, 0)
    for bucket in range(_RING):
        tree.ring[bucket] = 0
    root = growth.root
    tree.growth[0] = (root, 1, 1, 0, 0, 0, 0)
    tree.nodes[root] = (FAR, 0, root, NO_ARC)
    tree.reached[0] = root
    append(tree.queue, ((0, 0), root))
    return True


@inlined
def _weighted(cost: Cost, weights: Cost) -> int:
    total = 0
    for i in range(len(cost)):
        total += cost[i] * weights[i]
    return total


@inlined
def note_meeting(plan: Any, tree: Tree, other: Tree, node: int) -> None:
    """Keep the path through `node` from one tree's root to the other's, if it is the best yet."""
    here, there = tree.nodes[node], other.nodes[node]
    distance, tie = (FAR - here.nearness) + (FAR - there.nearness), min(here.tie + there.tie, FAR)
    if distance < plan.distance or (distance == plan.distance and tie < plan.tie):
        plan.distance, plan.tie, plan.node = distance, tie, node


class _Counters(NamedTuple):
    """The parts of a tree's growth that change with every arc. A tuple stays in registers."""

    in_ring: int
    free_entry: int
    reached: int


@inlined
def _add_to_ring(tree: Tree, place: int, distance: int, node: int, free_entry: int) -> int:
    """Put a node into a bucket of the ring, and return the entry that is free after that."""
    entries, entry = tree.entries, free_entry
    if entry:
        free_entry = entries[entry].next
    else:
        entry = entries.size
        entries.size += 1
    entries[entry] = (distance, node, tree.ring[place])
    tree.ring[place] = entry
    return free_entry


@inlined
def _relax_arcs(
    tree: Tree, other: Tree, weights: tuple[Cost, Cost], shift: int, node: int, counters: _Counters
) -> _Counters:
    """Offer each head of the node's arcs a path through the node, and queue those that take it."""
    network, nodes = tree.network, tree.nodes
    in_ring, free_entry, reached = counters
    distance, tie = FAR - nodes[node].nearness, nodes[node].tie
    for index in range(network.first[node], network.first[node + 1]):
        arc = network.arcs[index]
        head, total = arc.head, distance + _weighted(arc.cost, weights[0])
        known = FAR - nodes[head].nearness
        if total > known:
            continue
        total_tie = min(tie + _weighted(arc.cost, weights[1]), FAR)
        if total == known and total_tie >= nodes[head].tie:
            continue
        nodes[head] = (FAR - total, total_tie, node, index)
        # Without a branch: the entry counts only if the head had no distance yet.
        tree.reached[reached] = head
        reached += known == FAR
        prefetch(network.arcs, network.first[head])
        prefetch(other.nodes, head)
        buckets_ahead = (total >> shift) - (distance >> shift)
        if buckets_ahead and total == known:
            continue  # the head is waiting already
        if 0 < buckets_ahead < _RING:
            free_entry = _add_to_ring(tree, (total >> shift) & (_RING - 1), total, head, free_entry)
            in_ring += 1
        else:
            queued_tie = _ANY_TIE if buckets_ahead else total_tie
            heap.push(tree.queue, None, _Entry((total, queued_tie), head))
    return _Counters(in_ring, free_entry, reached)


@inlined
def _visit(tree: Tree, other: Tree, rules: Rules, node: int, limit: int) -> bool:
    """Note whether the trees meet at this node, and say whether its arcs are worth relaxing."""
    plan, other_growth = rules.plan[0], other.growth[0]
    distance, ahead = FAR - tree.nodes[node].nearness, FAR - other.nodes[node].nearness
    passable = not rules.closed[node] or node == tree.growth[0].root
    if distance + ahead <= plan.distance and (passable or node == other_growth.root):
        note_meeting(plan, tree, other, node)
    if not passable or distance + min(ahead, other_growth.exact_below) >= limit:
        return False
    return limit == NO_LIMIT or not plan.is_restricted or rules.allowed[node] != 0


@inlined
def advance(tree: Tree, other: Tree, rules: Rules, limit: int, radius: int, work: int) -> bool:
    """Grow the tree towards `radius` by so much work. False if a pool must grow first.

    `other` is the tree from the other end. Unless `limit` is NO_LIMIT, a node is not expanded if it
    is not allowed, or if the other tree shows that it lies on no path below the limit.
    """
    nodes, ring, entries, queue = tree.nodes, tree.ring, tree.entries, tree.queue
    growth, shift, weights = (
        tree.growth[0],
        rules.plan[0].shift,
        (rules.weights[0], rules.weights[1]),
    )
    bucket, counters = growth.bucket, _Counters(growth.in_ring, growth.free_entry, growth.reached)
    fits = True
    while work > 0:
        # The current bucket's nodes come from the ring first, and then from the heap.
        entry = ring[bucket & (_RING - 1)]
        if entry:
            node = entries[entry].node
            outdated = entries[entry].distance != FAR - nodes[node].nearness
        elif queue.size > heap.TOP and queue[heap.TOP].cost[0] >> shift == bucket:
            node, (distance, tie) = queue[heap.TOP].node, queue[heap.TOP].cost
            outdated = (distance != FAR - nodes[node].nearness) | (tie > nodes[node].tie)
        elif counters.in_ring or queue.size > heap.TOP:
            bucket = bucket + 1 if counters.in_ring else queue[heap.TOP].cost[0] >> shift
            growth.exact_below = bucket << shift
            if growth.exact_below >= radius:
                break
            continue
        else:
            growth.exact_below = FAR
            break

        arc_count = tree.network.first[node + 1] - tree.network.first[node]
        fits = has_room(entries, arc_count) and has_room(queue, arc_count)
        if not fits:
            break
        work -= 1 + arc_count
        if entry:
            ring[bucket & (_RING - 1)] = entries[entry].next
            entries[entry].next = counters.free_entry
            counters = _Counters(counters.in_ring - 1, entry, counters.reached)
        else:
            heap.remove_top(queue, None)
        if not outdated and _visit(tree, other, rules, node, limit):
            counters = _relax_arcs(tree, other, weights, shift, node, counters)
    growth.bucket = bucket
    growth.in_ring, growth.free_entry, growth.reached = counters
    return fits
