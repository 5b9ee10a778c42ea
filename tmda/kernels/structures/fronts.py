"""The permanent costs at each node, for dominance checks with any number of objectives.

Paths become permanent in lexicographic order, so the first cost never decides a check and is not
stored. A front is a run of blocks in one pool. A block holds LANES points, cost by cost, and is
checked with one vector comparison per cost. Unused lanes hold infinity.

A large front also has a *sketch*, in which each cost is rounded down to one byte. Rounding keeps
the order of two costs or makes them equal, so a check need only read the blocks that the sketch
cannot rule out. The sketch is laid out like the blocks, in groups of BYTE_LANES points.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import (
    BYTE_LANES,
    LANES,
    highest_bit,
    lanes_at_least,
    lanes_at_most,
    with_item,
)
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, has_room, infinity, struct
from tmda.kernels.structures.labels import Cost

_ALL_LANES = 2**LANES - 1
# A sketch pays off from this many stored costs, in a front with room for this many points.
_MANY_COSTS, _MANY_POINTS = 3, 128
_BLOCKS_PER_GROUP = BYTE_LANES // LANES
# `sketch` is where the first group starts. The bytes before it hold the bits that each cost
# loses in rounding.
_FRONT = struct(start=INDEX, size=INDEX, capacity=INDEX, sketch=INDEX)


class Fronts(NamedTuple):
    of_node: View
    costs: Pool
    sketches: Pool
    infinity: int


def new_fronts(memory: Allowance, node_count: int, width: DTypeLike) -> Fronts:
    costs, sketches = Pool(memory, width, reserved=0), Pool(memory, np.int8, reserved=0)
    return Fronts(memory.zeros(node_count, _FRONT), costs, sketches, infinity(width))


@inlined
def _blocks(points: int) -> int:
    return (points + LANES - 1) // LANES


@inlined
def _place_of(front: Any, point: int, stored: int) -> int:
    """Where in the pool a point starts, if each point has `stored` costs."""
    return front.start + (point & -LANES) * stored + (point & (LANES - 1))


@inlined
def _has_sketch(front: Any, stored: int) -> bool:
    return (stored >= _MANY_COSTS) & (front.capacity >= _MANY_POINTS)


@inlined
def _rounded(fronts: Fronts, front: Any, i: int, value: int) -> int:
    return min(value >> fronts.sketches[front.sketch - 1 - i], 255) - 128


@inlined
def _sketch_point(fronts: Fronts, front: Any, point: int, stored: int) -> None:
    if _has_sketch(front, stored):
        at = front.sketch + (point & -BYTE_LANES) * stored + (point & (BYTE_LANES - 1))
        for i in range(stored):
            value = fronts.costs[_place_of(front, point, stored) + i * LANES]
            fronts.sketches[at + i * BYTE_LANES] = _rounded(fronts, front, i, value)


@inlined
def _new_sketch(fronts: Fronts, front: Any, stored: int) -> None:
    """The rounding leaves room for costs a little above the highest so far."""
    front.sketch = fronts.sketches.size + BYTE_LANES
    fronts.sketches.size = front.sketch + front.capacity * stored
    for i in range(stored):
        highest = 0
        for point in range(front.size):
            highest = max(highest, fronts.costs[_place_of(front, point, stored) + i * LANES])
        fronts.sketches[front.sketch - 1 - i] = highest_bit((highest + highest // 4) >> 7 | 1)
    for point in range(front.size):
        _sketch_point(fronts, front, point, stored)


@inlined
def _block_before(fronts: Fronts, front: Any, block: int, cost: Cost, is_lower: bool) -> int:
    """The last earlier block that may hold a point at most `cost`, or else at least. -1 if none."""
    if not _has_sketch(front, len(cost) - 1):
        return block - 1
    for i in range(1, len(cost)):
        cost = with_item(cost, i, _rounded(fronts, front, i - 1, cost[i]))
    start = (block - 1) & -_BLOCKS_PER_GROUP
    lanes = (1 << (block - start) * LANES) - 1
    while start >= 0:
        at = front.sketch + start * LANES * (len(cost) - 1)
        for i in range(1, len(cost)):
            if is_lower:
                lanes &= lanes_at_most(fronts.sketches, at + (i - 1) * BYTE_LANES, cost[i])
            else:
                lanes &= lanes_at_least(fronts.sketches, at + (i - 1) * BYTE_LANES, cost[i])
        if lanes:
            return start + highest_bit(lanes) // LANES
        start, lanes = start - _BLOCKS_PER_GROUP, -1
    return -1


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
    block = _blocks(front.size)
    while block > 0:
        block = _block_before(fronts, front, block, cost, True)
        if block >= 0 and _block_dominates(fronts, front, block, cost):
            return True
    return False


@inlined
def newest_dominate(fronts: Fronts, node: int, cost: Cost) -> bool:
    """Checks the newest block alone, and takes no branch."""
    front = fronts.of_node[node]
    return (front.size > 0) & _block_dominates(fronts, front, max(_blocks(front.size) - 1, 0), cost)


@inlined
def can_add(fronts: Fronts, node: int, cost: Cost) -> bool:
    """Make room for a point, by moving a full front. False if a pool must grow first."""
    front = fronts.of_node[node]
    if front.size < front.capacity:
        return True
    stored = len(cost) - 1
    capacity = max(LANES, 2 * front.capacity)
    room = capacity * stored
    if not (has_room(fronts.costs, room) and has_room(fronts.sketches, BYTE_LANES + room)):
        return False
    start = fronts.costs.size
    for i in range(front.size * stored):
        fronts.costs[start + i] = fronts.costs[front.start + i]
    for i in range(front.size * stored, room):
        fronts.costs[start + i] = fronts.infinity
    fronts.costs.size += room
    front.start, front.capacity = start, capacity
    if _has_sketch(front, stored):
        _new_sketch(fronts, front, stored)
    return True


@inlined
def add(fronts: Fronts, node: int, cost: Cost) -> None:
    """Add a point, and drop those that it makes needless."""
    front, costs = fronts.of_node[node], fronts.costs
    stored = len(cost) - 1
    size = front.size
    block = _blocks(size)
    while block > 0:
        block = _block_before(fronts, front, block, cost, False)
        if block < 0:
            break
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
            _sketch_point(fronts, front, block * LANES + lane, stored)
    at = _place_of(front, size, stored)
    for i in range(stored):
        costs[at + i * LANES] = cost[i + 1]
    _sketch_point(fronts, front, size, stored)
    front.size = size + 1
