"""The costs that one pass looks for, and the test of whether a path can still reach them.

A region is those costs within some corners that are also *shallow*, which means below a cutoff in
at least one weighted sum.

The corners are the leaves of a tree. Each place of the tree holds, per sum, the greatest limit of
any leaf below it. Place p has the children 4p to 4p + 3, and the root is place 1.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.regions.sums import SUM, Sums, least_sums, limits_of
from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import lowest_bit, row_at_most
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.labels import Cost

OUT_OF_REACH = 0
_ROOT = 1
# Beyond this, neighbouring corners share a leaf, so that the tree stays small.
_MOST_LEAVES = 4**7


class Region(NamedTuple):
    sums: Sums
    # One row, with the least value of each sum that is not shallow.
    cutoffs: View
    # The tree of corners.
    limits: View
    first_leaf: int
    # Per step of the search's trail, the first leaf that its path could reach.
    leaf_of_step: Pool
    # One row, for the sums of the path that is being tested.
    least: View
    # One row. A path counts as dominated by one at its node that is dearer by up to this much.
    # Unless it is zero, a pass may miss efficient paths, and find paths that are not efficient.
    tolerance: View


@inlined
def is_too_deep(region: Region, node: int, cost: Cost) -> bool:
    """Whether a path with this cost at this node cannot end shallow."""
    least_sums(region.sums, node, cost, region.least)
    return row_at_most(region.cutoffs, region.least, 0)


@inlined
def first_reachable_leaf(region: Region, node: int, cost: Cost, parent: int) -> int:
    """The first leaf that a path may still end in, or OUT_OF_REACH.

    A leaf that the path's parent could not reach is out of reach for the path too. So the walk
    through the tree goes on where the parent's stopped.
    """
    least_sums(region.sums, node, cost, region.least)
    place = region.leaf_of_step[parent]
    while True:
        if row_at_most(region.least, region.limits, place):
            if place >= region.first_leaf:
                return place
            place *= 4
        else:
            # Go on to the next sibling. After a last child, `place + 1` is a multiple of 4, and a
            # quarter of it is the parent's next sibling. So divide by 4 as often as that leaves no
            # remainder: shift out the trailing zero bits, their number rounded down to an even one.
            place += 1
            place >>= lowest_bit(place) & ~1
            if place == _ROOT + 1:
                return OUT_OF_REACH


def neighbours_together(
    points: NDArray[np.floating], halvings: int, between_steps: Callable[[], None] = lambda: None
) -> NDArray[np.intp]:
    """An order of the rows, made by halving them again and again along their widest cost."""
    columns, order = np.ascontiguousarray(points.T, np.float32), np.arange(len(points))
    for level in range(halvings):
        between_steps()
        groups = columns.take(order, axis=1).reshape(len(columns), 2**level, -1)
        size = groups.shape[2]
        widest = groups[:, :, :: 1 + size // 64].var(axis=2).argmax(axis=0)
        halves = groups[widest, np.arange(2**level)].argpartition(size // 2, axis=1)
        order = np.take_along_axis(order.reshape(-1, size), halves, axis=1).ravel()
    return order


def corner_tree(
    sums: Sums, corners: NDArray[np.int64], spans: NDArray[np.int64], supervisor: Supervisor
) -> View:
    """The `limits` of a region with these corners."""
    halvings = (min(len(corners), _MOST_LEAVES) - 1).bit_length()
    per_leaf = -(-len(corners) >> halvings)
    # Repeats of some corners fill up the leaves.
    places = per_leaf << halvings
    corners = corners[np.arange(places, dtype=np.int64) * len(corners) // places]
    if len(spans) > 2:  # with two objectives, the corners come in order along the front
        # A corner with no limit in some cost must not count as far from all others.
        points = np.minimum(corners / spans, 1.5)
        corners = corners[neighbours_together(points, halvings, supervisor.look_up)]
    leaves = corners.reshape(-1, per_leaf, len(spans))

    first_leaf, count = 4 ** ((halvings + 1) // 2), sums.weights.array.shape[1]
    limits = supervisor.memory.zeros(2 * first_leaf * count, SUM).array.reshape(-1, count)
    limits[first_leaf:] = -1
    filled = limits[first_leaf : first_leaf + len(leaves)]
    for member in range(per_leaf):
        supervisor.look_up()
        np.maximum(filled, limits_of(sums, leaves[:, member]), out=filled)
    start = first_leaf
    while start > _ROOT:
        limits[start // 4 : start // 2] = (
            limits[start : 2 * start].reshape(-1, 4, count).max(axis=1)
        )
        start //= 4
    return View(limits)


def new_region(
    sums: Sums,
    limits: View,
    cutoffs: NDArray[np.int32],
    tolerance: NDArray[np.int64],
    memory: Allowance,
) -> Region:
    """`limits` is a `corner_tree`."""
    leaf_of_step = Pool(memory, INDEX)
    leaf_of_step[0] = _ROOT
    return Region(
        sums=sums,
        cutoffs=View(cutoffs[None]),
        limits=limits,
        first_leaf=len(limits.array) // 2,
        leaf_of_step=leaf_of_step,
        least=View(memory.zeros(len(cutoffs), SUM).array[None]),
        tolerance=View(tolerance[None]),
    )
