"""What the rows themselves say about a reading. This counts for more than any column's name."""

import math

import numpy as np
from numpy.typing import NDArray

from tmda.adjacency import Adjacency
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.geometry import Geometry

Ends = NDArray[np.int32]

# A large table is judged by this many of its rows or values.
_SAMPLE = 20_000
_WALKS = 7


def opposite_share(tails: Ends, heads: Ends) -> float:
    """The share of the rows, loops aside, for which another row has the ends swapped."""
    step = len(tails) // _SAMPLE + 1
    asked = np.flatnonzero(tails[::step] != heads[::step]) * step
    if not len(asked):
        return 0
    near = np.isin(tails, heads[asked], kind="table")
    present = tails[near].astype(np.int64) << 32 | heads[near]
    return float(np.isin(heads[asked].astype(np.int64) << 32 | tails[asked], present).mean())


def connected_share(tails: Ends, heads: Ends, node_count: int) -> float:
    """About what share of a network's nodes can all reach one another.

    Nodes that no arc joins to the rest, whichever way it goes, do not count.
    """
    if not len(tails):
        return 0
    onward, back = (Adjacency(*ends, node_count, None) for ends in ((tails, heads), (heads, tails)))
    either_way = Adjacency(np.r_[tails, heads], np.r_[heads, tails], node_count, None)
    strong = weak = 0
    for node in tails[:: len(tails) // _WALKS + 1].tolist():
        strong = max(strong, len({*onward.reached_from(node)} & {*back.reached_from(node)}))
        weak = max(weak, len(either_way.reached_from(node)))
        if 2 * strong > node_count:
            break
    return strong / weak


def meeting_share(geometry: Geometry, tails: Cells, heads: Cells) -> float:
    """How often a line starts or ends at the place where earlier lines had that node.

    It is near 1 if the two columns hold the lines' ends in the order in which the lines are drawn.
    """
    place_of: dict[str, list[float]] = {}
    meetings = []
    ends = zip(tails.first(_SAMPLE), heads.first(_SAMPLE), strict=True)
    for nodes, points in zip(ends, geometry.ends[:_SAMPLE].round(6).tolist(), strict=False):
        for node, point in zip(nodes, points, strict=True):
            if math.isnan(point[0]):
                continue
            if node in place_of:
                meetings.append(place_of[node] == point)
            place_of.setdefault(node, point)
    return sum(meetings) / len(meetings) if meetings else 0


def pairs_with_common_values(named: dict[str, Cells]) -> list[tuple[str, str]]:
    """Pairs of columns that share values, as two columns of nodes do. The likeliest come first."""
    values = {name: set(cells.texts[:_SAMPLE]) - {""} for name, cells in named.items()}
    names = list(values)
    merits = {}
    for i, first in enumerate(names):
        for second in names[i + 1 :]:
            if common := len(values[first] & values[second]):
                # Many values in common, and few that only one of the two has.
                merits[first, second] = common**2 / len(values[first] | values[second])
    return sorted(merits, key=merits.__getitem__, reverse=True)
