"""Choosing a few points that stand in for many, within a tolerance."""

import numpy as np
from numpy.typing import NDArray

from tmda.epsilon import dearest_within
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.memory import INDEX, Pool, View, append, has_room
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures import fronts
from tmda.kernels.structures.fronts import Fronts
from tmda.kernels.structures.labels import at_most


@inlined
def _best_stand_in(costs: View, count: int, point: int, allowed: tuple) -> tuple[int, int]:
    """The point that covers this one and is lowest after its first cost, and the work done.

    Points come in the order of their first cost, so such a point covers the most later ones.
    """
    best, least, other = point, np.inf, point
    while other < count and costs[other][0] <= allowed[0]:
        if at_most(costs[other], allowed):
            share = 0.0
            for i in range(1, len(allowed)):
                share += costs[other][i] / (allowed[i] + 1)
            if share < least:
                best, least = other, share
        other += 1
    return best, other - point


@Kernel
def _choose(
    costs: View, allowed: View, count: int, cursor: View, taken: Fronts, chosen: Pool, work: View
) -> int:
    left = work[0]
    for point in range(cursor[0], count):
        cursor[0] = point
        if left <= 0 or not (has_room(chosen, 1) and fronts.can_add(taken, 0, costs[point])):
            return PAUSED
        left -= 1
        # The first cost needs no test: each chosen point passed it for an earlier, cheaper point.
        if not fronts.dominates(taken, 0, allowed[point]):
            stand_in, scanned = _best_stand_in(costs, count, point, allowed[point])
            fronts.add(taken, 0, costs[stand_in])
            append(chosen, stand_in)
            left -= scanned
    return FINISHED


def cover(costs: NDArray[np.int64], epsilon: float, supervisor: Supervisor) -> NDArray[np.intp]:
    """The rows of a few points, such that every point has one within 1 + ε of it in every cost.

    They come in lexicographic order of cost. With ε = 0 they are the non-dominated points, and of
    equal points the first. With two objectives, no fewer of the points would do.
    """
    order = np.lexsort(costs.T[::-1])
    ordered = costs[order]
    allowed = dearest_within(ordered, epsilon) if epsilon else ordered
    memory = supervisor.memory
    with memory.borrowing():
        taken, chosen = fronts.new_fronts(memory, 1, np.int64), Pool(memory, INDEX, reserved=0)
        state = View(ordered), View(allowed), len(costs), memory.zeros(1, np.int64), taken, chosen
        supervisor.run([Resumable(supervisor, _choose, *state)], 1)
    return order[np.sort(chosen.array)]
