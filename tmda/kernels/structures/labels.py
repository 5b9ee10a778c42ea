"""How the searches store paths."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tmda import limits
from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, struct

Cost = tuple[int, ...]

NO_ARC = -1
# How far a finished search has reached: beyond the cost of every path.
EVERYTHING = limits.PATH_COST + 2


class Label(NamedTuple):
    """A path: the permanent path number `parent`, then `arc`, which leads to `node`.

    `cost` is c̄ - π(s), the sum of the path's reduced arc costs.
    """

    cost: Cost
    node: int
    parent: int
    arc: int


def label_layout(width: DTypeLike, objectives: int) -> np.dtype:
    return struct(cost=(width, (objectives,)), node=INDEX, parent=INDEX, arc=INDEX)


def new_solutions(memory: Allowance, layout: np.dtype) -> Pool:
    # One more than the limit, since every iteration asks for room.
    return Pool(memory, layout, reserved=0, most=limits.FRONT_PATHS + 1)


# All that is kept of a permanent path. These make up a search's trail.
STEP = struct(parent=INDEX, arc=INDEX)
# An arc with the id -j is join number j, which stands for two arcs of the graph or earlier joins.
JOIN = struct(first=INDEX, second=INDEX)

COUNTS = struct(extractions=np.int64, insertions=np.int64, max_queue=np.int64)


def row_order(rows: NDArray[np.int64]) -> NDArray[np.intp]:
    """The stable lexicographic order of rows with no negative number.

    Each row is compared as one run of bytes. Unlike `np.lexsort`, that is quick on rows that are
    nearly in order, as a search finds them.
    """
    as_bytes = np.ascontiguousarray(rows, ">i8").view(f"V{8 * rows.shape[1]}")
    return as_bytes.ravel().argsort(kind="stable")


@inlined
def at_most(left: Cost, right: Cost) -> bool:
    result = True
    for i in range(len(left)):
        result &= left[i] <= right[i]
    return result


@inlined
def copy_of(stored: Any) -> Label:
    return Label(stored.cost, stored.node, stored.parent, stored.arc)


@inlined
def note_queue_size(counts: Any) -> None:
    """The queue only grows between extractions, so call this just before one."""
    counts.max_queue = max(counts.max_queue, counts.insertions - counts.extractions)


@inlined
def count_extraction(counts: Any, tally: View | None, node: int) -> None:
    """`tally` counts per node, for a replay. With None, no code is compiled for it."""
    counts.extractions += 1
    if tally is not None:
        tally[node] += 1
