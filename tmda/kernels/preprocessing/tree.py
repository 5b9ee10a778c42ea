"""A tree of shortest paths, as Dijkstra's algorithm grows it.

A short query spends most of its time here, so few nodes go through a heap. A reached node waits in
a ring of buckets, each about one cheap arc wide, and a bucket's nodes are scanned in any order.
Only a node that is reached within the current bucket, or beyond the ring, goes into the heap. So
no node is scanned more than twice, and all distances are exact once their bucket is done.

Most of the time would go to waiting for memory, and to branches that the processor guesses wrongly.
So a bucket's arcs are first listed, then sifted, and only then relaxed. Sifting has no such branch,
and asks early for the memory that relaxing needs.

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
# Few nodes have more arcs than this. Listing this many for every node saves a branch, and the next
# node's arcs are written over the spare ones.
_USUAL_ARCS = 4

_NODE = struct(tie=np.int64, parent=INDEX, arc=INDEX)
_IN_RING = struct(distance=np.int64, node=INDEX, next=INDEX)
_IN_HEAP = struct(cost=(np.int64, (2,)), node=np.int64)
# An arc, with the nearness that its tail had when it was listed.
_LISTED = struct(nearness=np.int64, tail=INDEX, arc=INDEX)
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
BYTES_PER_NODE = _NODE.itemsize + np.dtype(np.int64).itemsize + np.dtype(INDEX).itemsize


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
    # Per node, FAR less the distance. So a new tree is all zeros, which the system hands out
    # without writing them, and a short query on a huge graph pays only for the nodes it reaches.
    nearness: View
    # Per node, what is read less often. It means nothing for a node that has no distance.
    nodes: View
    # The nodes that have a distance, in the order in which they got it.
    reached: View
    # Per bucket, the first of a chain of `entries`.
    ring: View
    entries: Pool
    queue: Pool
    # The arcs that are about to be relaxed.
    listed: Pool
    growth: View

    def restart(self, root: int) -> None:
        """The next kernel to get this tree clears it, and plants it anew at `root`."""
        self.growth["root"], self.growth["planted"] = root, False

    def reached_nodes(self) -> NDArray[np.int32]:
        return self.reached[: self.growth["reached"][0]]

    def distances(self, nodes: NDArray[np.integer]) -> NDArray[np.int64]:
        return FAR - self.nearness.array.take(nodes)

    def tie_costs(self, nodes: NDArray[np.integer]) -> NDArray[np.int64]:
        return self.nodes["tie"][nodes]

    def arcs_from(self, node: int) -> NDArray[np.int32]:
        """The graph's arcs between `node` and the root, starting at `node`."""
        path = []
        _, parent, arc = self.nodes.array.item(node)
        while arc != NO_ARC:
            path.append(arc)
            _, parent, arc = self.nodes.array.item(parent)
        return self.network.ids[np.array(path, np.intp)]


def new_tree(network: CompactNetwork) -> Tree:
    memory = Allowance()  # a tree may serve many queries, and each counts what it uses
    return Tree(
        network=network,
        nearness=memory.zeros(network.node_count, np.int64),
        nodes=memory.zeros(network.node_count, _NODE),
        reached=memory.zeros(network.node_count + 1, INDEX),
        ring=memory.zeros(_RING, INDEX),
        entries=Pool(memory, _IN_RING),
        queue=Pool(memory, _IN_HEAP, reserved=heap.TOP + 1),
        listed=Pool(memory, _LISTED, reserved=0),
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
        tree.nearness[tree.reached[index]] = 0
    for bucket in range(_RING):
        tree.ring[bucket] = 0
    root = growth.root
    tree.growth[0] = (root, 1, 1, 0, 0, 0, 0)
    tree.nearness[root], tree.nodes[root] = FAR, (0, root, NO_ARC)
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
    distance = (FAR - tree.nearness[node]) + (FAR - other.nearness[node])
    tie = min(tree.nodes[node].tie + other.nodes[node].tie, FAR)
    if distance < plan.distance or (distance == plan.distance and tie < plan.tie):
        plan.distance, plan.tie, plan.node = distance, tie, node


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
def _sift(tree: Tree, weights: Cost, count: int) -> int:
    """Keep the listed arcs that offer their head at most its distance, and return how many."""
    nearness, listed, kept = tree.nearness, tree.listed, 0
    for place in range(count):
        offer = listed[place]
        arc = tree.network.arcs[offer.arc]
        listed[kept] = offer
        prefetch(tree.network.first, arc.head)
        prefetch(tree.nodes, arc.head)
        kept += offer.nearness - _weighted(arc.cost, weights) >= nearness[arc.head]
    return kept


@inlined
def _relax(tree: Tree, other: Tree, rules: Rules, count: int) -> None:
    """Offer the head of each listed arc a path along it, and queue those that take it."""
    network, nodes, growth = tree.network, tree.nodes, tree.growth[0]
    weights, tie_weights, shift = rules.weights[0], rules.weights[1], rules.plan[0].shift
    bucket, in_ring, free_entry = growth.bucket, growth.in_ring, growth.free_entry
    nearness, reached = tree.nearness, growth.reached
    for place in range(_sift(tree, weights, count)):
        tail, index = tree.listed[place].tail, tree.listed[place].arc
        if nearness[tail] != tree.listed[place].nearness:
            continue  # the tail has gone into the heap since, and is scanned from there
        arc = network.arcs[index]
        head, total = arc.head, FAR - nearness[tail] + _weighted(arc.cost, weights)
        known = FAR - nearness[head]
        total_tie = min(nodes[tail].tie + _weighted(arc.cost, tie_weights), FAR)
        # A head whose distance is FAR was not reached, so its tie cost is left from another query.
        if total >= known and (total > known or total == FAR or total_tie >= nodes[head].tie):
            continue
        nearness[head], nodes[head] = FAR - total, (total_tie, tail, index)
        # Without a branch: the entry counts only if the head had no distance yet.
        tree.reached[reached] = head
        reached += known == FAR
        prefetch(network.arcs, network.first[head])
        prefetch(network.arcs, network.first[head + 1] - 1)
        prefetch(other.nearness, head)
        prefetch(rules.closed, head)
        buckets_ahead = (total >> shift) - bucket
        if buckets_ahead and total == known:
            continue  # the head is waiting already
        if 0 < buckets_ahead < _RING:
            free_entry = _add_to_ring(tree, (total >> shift) & (_RING - 1), total, head, free_entry)
            in_ring += 1
        else:
            queued_tie = _ANY_TIE if buckets_ahead else total_tie
            heap.push(tree.queue, None, _Entry((total, queued_tie), head))
    growth.in_ring, growth.free_entry, growth.reached = in_ring, free_entry, reached


@inlined
def _visit(tree: Tree, other: Tree, rules: Rules, node: int, limit: int) -> bool:
    """Note whether the trees meet at this node, and say whether its arcs are worth relaxing."""
    plan, other_growth = rules.plan[0], other.growth[0]
    distance, ahead = FAR - tree.nearness[node], FAR - other.nearness[node]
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
    first, nearness, listed = tree.network.first, tree.nearness, tree.listed
    growth, shift = tree.growth[0], rules.plan[0].shift
    count, fits = 0, True  # `count` is the number of listed arcs
    while count or (work > 0 and fits):
        # The current bucket's nodes come from the ring first, and then one by one from the heap.
        slot = growth.bucket & (_RING - 1)
        entry = ring[slot]
        if count and not (entry and work > 0 and fits):
            _relax(tree, other, rules, count)
            count = 0
            continue
        if entry:
            node = entries[entry].node
            is_current = entries[entry].distance == FAR - nearness[node]
        elif queue.size > heap.TOP and queue[heap.TOP].cost[0] >> shift == growth.bucket:
            node, (distance, tie) = queue[heap.TOP].node, queue[heap.TOP].cost
            is_current = (distance == FAR - nearness[node]) & (tie <= nodes[node].tie)
        elif growth.in_ring or queue.size > heap.TOP:
            growth.bucket += 1
            if not growth.in_ring:
                growth.bucket = queue[heap.TOP].cost[0] >> shift
            growth.exact_below = growth.bucket << shift
            if growth.exact_below >= radius:
                break
            continue
        else:
            growth.exact_below = FAR
            break

        start, arc_count = first[node], first[node + 1] - first[node]
        most = count + arc_count + _USUAL_ARCS
        fits = has_room(listed, most) and has_room(entries, most) and has_room(queue, most)
        if not fits:
            continue
        work -= 1 + arc_count
        if entry:
            ring[slot] = entries[entry].next
            entries[entry].next, growth.free_entry = growth.free_entry, entry
            growth.in_ring -= 1
        else:
            heap.remove_top(queue, None)
        if is_current and _visit(tree, other, rules, node, limit):
            near = nearness[node]
            for place in range(_USUAL_ARCS):
                listed[count + place] = (near, node, start + place)
            for place in range(_USUAL_ARCS, arc_count):
                listed[count + place] = (near, node, start + place)
            count += arc_count
    return fits
