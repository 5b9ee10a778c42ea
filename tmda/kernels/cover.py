"""Choosing a few points that stand in for many, within a tolerance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.analysis.epsilon import dearest_within
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import LANES, lanes_at_most, lowest_bit
from tmda.kernels.runtime.memory import INDEX, Pool, View, append, has_room, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures import fronts
from tmda.kernels.structures.fronts import Fronts
from tmda.kernels.structures.labels import Cost, row_order


class _Cover(NamedTuple):
    # The points in lexicographic order, and for each the most that its stand-in may cost.
    costs: View
    allowed: View
    point_count: int
    # The points again, cost by cost, and room for a vector to be read at their end.
    columns: View
    # The points that were chosen beforehand, in the order of their first cost.
    given: View
    given_count: int
    cursor: View
    # The chosen and the given points whose first cost is low enough for the current point.
    taken: Fronts
    chosen: Pool


@inlined
def _best_stand_in(state: _Cover, point: int, allowed: Cost) -> tuple[int, int]:
    """The point that covers this one and is lowest after its first cost, and the work done.

    Points come in the order of their first cost, so such a point covers the most later ones.
    """
    costs, count = state.costs, state.point_count
    best, least, start = point, np.inf, point
    while start < count and costs[start][0] <= allowed[0]:
        lanes = (1 << min(count - start, LANES)) - 1
        for i in range(len(allowed)):
            lanes &= lanes_at_most(state.columns, i * count + start, allowed[i])
        while lanes:
            other = start + lowest_bit(lanes)
            lanes &= lanes - 1
            share = 0.0
            for i in range(1, len(allowed)):
                share += costs[other][i] / (allowed[i] + 1)
            if share < least:
                best, least = other, share
        start += LANES
    return best, (start - point) // LANES


@Kernel
def _choose(state: _Cover, work: View) -> int:
    cursor, taken, work_left = state.cursor[0], state.taken, work[0]
    while cursor.point < state.point_count:
        allowed = state.allowed[cursor.point]
        if work_left <= 0 or not (has_room(state.chosen, 1) and fronts.can_add(taken, 0, allowed)):
            return PAUSED
        work_left -= 1
        if cursor.given < state.given_count and state.given[cursor.given][0] <= allowed[0]:
            fronts.add(taken, 0, state.given[cursor.given])
            cursor.given += 1
            continue
        if not fronts.dominates(taken, 0, allowed):
            stand_in, scanned = _best_stand_in(state, cursor.point, allowed)
            fronts.add(taken, 0, state.costs[stand_in])
            append(state.chosen, stand_in)
            work_left -= scanned
        cursor.point += 1
    return FINISHED


def cover(
    costs: NDArray[np.int64],
    epsilon: float,
    supervisor: Supervisor,
    given: NDArray[np.int64] | None = None,
) -> NDArray[np.int64]:
    """A few of the points, such that every point has one within 1 + ε of it in every cost.

    They come in lexicographic order. With ε = 0 they are the non-dominated points. With two
    objectives, no fewer of the points would do. A point that one of `given` covers needs no other.
    """
    given = costs[:0] if given is None else given[given[:, 0].argsort()]
    memory = supervisor.memory
    with memory.borrowing():
        # The sorted points, what each allows, and two arrays on the way to that. The columns take
        # the place of one of those.
        memory.spend(4 * costs.nbytes)
        costs = costs[row_order(costs)]
        state = _Cover(
            costs=View(costs),
            allowed=View(dearest_within(costs, epsilon)),
            point_count=len(costs),
            columns=View(np.concatenate([*costs.T, np.zeros(LANES, np.int64)])),
            given=View(given),
            given_count=len(given),
            cursor=memory.zeros(1, struct(point=np.int64, given=np.int64)),
            taken=fronts.new_fronts(memory, 1, np.int64),
            chosen=Pool(memory, INDEX, reserved=0),
        )
        supervisor.run([Resumable(supervisor, _choose, state)], 1)
    return costs[np.sort(state.chosen.array)]
