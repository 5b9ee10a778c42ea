"""Where an unknown efficient point can still lie.

A *corner* holds all costs that are at most its own in every objective. The corners of some known
points together hold exactly the costs that none of those points dominates or equals. With two
objectives they lie just inside the steps of the points' staircase.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import row_at_most, with_item
from tmda.kernels.runtime.memory import Pool, View, append, has_room
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures.labels import Cost, at_most, row_order

# The bits that the quick comparison keeps of each cost.
_NARROW_BITS = 30


class _Sweep(NamedTuple):
    """Takes the points in the order of their first cost.

    A corner is *open* until a point falls within it. Its first cost is not known before then, so
    that place holds the first cost at which the corner was opened.
    """

    open: Pool
    closed: Pool
    # The open corners that the current point lies within, and those that it misses by one unit.
    hit: Pool
    touched: Pool
    # The open corners and the current point again, less `shift` bits, so that they fit 32 bits.
    # One vector comparison of these rules out most corners.
    narrow_open: Pool
    narrow_point: View
    shift: int


@inlined
def _narrow(sweep: _Sweep, cost: Cost) -> Cost:
    for i in range(len(cost)):
        cost = with_item(cost, i, min(cost[i] >> sweep.shift, 1 << _NARROW_BITS))
    return cost


@inlined
def _is_within_any(corner: Cost, others: Pool, start: int, stop: int) -> bool:
    """Whether `corner` lies within one of `others[start:stop]`, leaving the first cost aside."""
    rest, index = with_item(corner, 0, 0), start
    while index < stop and not at_most(rest, others[index]):
        index += 1
    return index < stop


@inlined
def _close_corners_around(sweep: _Sweep, point: Cost) -> None:
    """Close each open corner that holds the point, and fill `hit` and `touched`."""
    rest = just_below = with_item(point, 0, 0)
    for i in range(1, len(point)):
        just_below = with_item(just_below, i, point[i] - 1)
    sweep.narrow_point[0] = _narrow(sweep, just_below)
    for index in range(sweep.open.size - 1, -1, -1):
        if not row_at_most(sweep.narrow_point, sweep.narrow_open, index):
            continue
        corner = sweep.open[index]
        if not at_most(just_below, corner):
            continue
        if not at_most(rest, corner):
            append(sweep.touched, corner)
            continue
        append(sweep.hit, corner)
        last = sweep.open.size = sweep.narrow_open.size = sweep.open.size - 1
        sweep.open[index], sweep.narrow_open[index] = sweep.open[last], sweep.narrow_open[last]
        if corner[0] < point[0]:
            append(sweep.closed, with_item(corner, 0, point[0] - 1))


@inlined
def _open_corners_below(sweep: _Sweep, point: Cost) -> None:
    """Of each corner that was hit, keep the parts that beat the point in one of the other costs."""
    hit = sweep.hit
    for i in range(1, len(point)):
        for index in range(hit.size if point[i] else 0):
            part = with_item(hit[index], i, point[i] - 1)
            if not (
                _is_within_any(part, sweep.touched, 0, sweep.touched.size)
                or _is_within_any(part, hit, 0, index)
                or _is_within_any(part, hit, index + 1, hit.size)
            ):
                append(sweep.open, with_item(part, 0, point[0]))
                append(sweep.narrow_open, _narrow(sweep, part))


@Kernel
def _sweep(sweep: _Sweep, points: View, count: int, cursor: View, work: View) -> int:
    work_left = work[0]
    for index in range(cursor[0], count):
        cursor[0], size, point = index, sweep.open.size, points[index]
        sweep.hit.size = sweep.touched.size = 0
        if work_left <= 0 or not (
            has_room(sweep.open, size * len(point))
            and has_room(sweep.narrow_open, size * len(point))
            and has_room(sweep.closed, size)
            and has_room(sweep.hit, size)
            and has_room(sweep.touched, size)
        ):
            return PAUSED
        _close_corners_around(sweep, point)
        _open_corners_below(sweep, point)
        work_left -= 1 + size + sweep.hit.size * sweep.hit.size
    return FINISHED


def corners_of(
    points: NDArray[np.int64], ceiling: NDArray[np.int64], supervisor: Supervisor
) -> NDArray[np.int64]:
    """The corners of these points, up to the ceiling. No point may pass it in its first cost."""
    points = points[row_order(points)]
    memory, corner = supervisor.memory, np.dtype((np.int64, ceiling.shape))
    with memory.borrowing():
        sweep = _Sweep(
            open=Pool(memory, corner),
            closed=Pool(memory, corner, reserved=0),
            hit=Pool(memory, corner),
            touched=Pool(memory, corner),
            narrow_open=Pool(memory, np.dtype((np.int32, ceiling.shape))),
            narrow_point=View(np.zeros((1, len(ceiling)), np.int32)),
            shift=max(0, int(points.max(initial=0)).bit_length() - _NARROW_BITS),
        )
        sweep.open[0], sweep.narrow_open[0] = [0, *ceiling[1:]], 2**_NARROW_BITS
        state = sweep, View(points), len(points), memory.zeros(1, np.int64)
        supervisor.run([Resumable(supervisor, _sweep, *state)], 1)
    sweep.open[:, 0] = ceiling[0]
    return np.concatenate([sweep.closed.array, sweep.open.array])
