"""The permanent costs at each node, for dominance checks with any number of objectives.

Paths become permanent in lexicographic order, so the first cost never decides a check and is not
stored. A front is a run of blocks in one pool. A block holds LANES points, cost by cost, and is
checked with one vector comparison per cost. Unused lanes hold infinity.
"""

from typing import Any, NamedTuple

from numpy.typing import DTypeLike

from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import LANES, highest_bit, lanes_at_least, lanes_at_most
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, has_room, infinity, struct
from tmda.kernels.structures.labels import Cost

_ALL_LANES = 2**LANES - 1


class Fronts(NamedTuple):
    of_node: View
    costs: Pool
    infinity: int


def new_fronts(memory: Allowance, node_count: int, width: DTypeLike) -> Fronts:
    of_node = memory.zeros(node_count, struct(start=INDEX, size=INDEX, capacity=INDEX))
    return Fronts(of_node, Pool(memory, width, reserved=0), infinity(width))


@inlined
def _blocks(points: int) -> int:
    return (points + LANES - 1) // LANES


@inlined
def _place_of(front: Any, point: int, stored: int) -> int:
    """Where in the pool a point starts, if each point has `stored` costs."""
    return front.start + (point & -LANES) * stored + (point & (LANES - 1))


@inlined
def _block_dominates(fronts: Fronts, front: Any, block: int, cost: Cost) -> bool:
    at = front.start + block * LANES * (len(cost) - 1)
    lanes = _ALL_LANES
    for i in range(1, len(cost)):
        lanes &= lanes_at_most(fronts.costs, at + (i - 1) * LANES, cost[i])
    return lanes != 0


@inlined
def dominates(fronts: Fronts, node: int, cost: Cost) -> bool:
    front = fronts.of_node[node]
    # Newest first, since those are the likeliest to dominate.
    for block in range(_blocks(front.size) - 1, -1, -1):
        if _block_dominates(fronts, front, block, cost):
            return True
    return False


@inlined
def newest_dominate(fronts: Fronts, node: int, cost: Cost) -> bool:
    """Checks the newest block alone, and takes no branch."""
    front = fronts.of_node[node]
    return (front.size > 0) & _block_dominates(fronts, front, max(_blocks(front.size) - 1, 0), cost)


@inlined
def can_add(fronts: Fronts, node: int, cost: Cost) -> bool:
    """Make room for a point, by moving a full front. False if the pool must grow first."""
    front = fronts.of_node[node]
    if front.size < front.capacity:
        return True
    stored = len(cost) - 1
    capacity = max(LANES, 2 * front.capacity)
    if not has_room(fronts.costs, capacity * stored):
        return False
    start = fronts.costs.size
    for i in range(front.size * stored):
        fronts.costs[start + i] = fronts.costs[front.start + i]
    for i in range(front.size * stored, capacity * stored):
        fronts.costs[start + i] = fronts.infinity
    fronts.costs.size += capacity * stored
    front.start, front.capacity = start, capacity
    return True


@inlined
def add(fronts: Fronts, node: int, cost: Cost) -> None:
    """Add a point, and drop those that it makes needless."""
    front, costs = fronts.of_node[node], fronts.costs
    stored = len(cost) - 1
    size = front.size
    for block in range(_blocks(size) - 1, -1, -1):
        at = front.start + block * LANES * stored
        lanes = (1 << min(size - block * LANES, LANES)) - 1
        for i in range(stored):
            lanes &= lanes_at_least(costs, at + i * LANES, cost[i + 1])
        while lanes:
            lane = highest_bit(lanes)
            lanes ^= 1 << lane
            size -= 1
            last = _place_of(front, size, stored)
            for i in range(stored):
                costs[at + lane + i * LANES] = costs[last + i * LANES]
                costs[last + i * LANES] = fronts.infinity
    at = _place_of(front, size, stored)
    for i in range(stored):
        costs[at + i * LANES] = cost[i + 1]
    front.size = size + 1
