"""Walking a graph's arcs in plain Python, with no regard to their costs."""

import math

import numpy as np
from numpy.typing import NDArray

_SAMPLE = 20_000


class Adjacency:
    """The arcs by their tail. With `tails` and `heads` swapped, a walk goes against the arcs."""

    def __init__(
        self,
        tails: NDArray[np.int32],
        heads: NDArray[np.int32],
        node_count: int,
        zones: NDArray[np.bool_] | None,
    ) -> None:
        self._heads = heads[np.argsort(tails, kind="stable")]
        self._starts = np.bincount(tails + 1, minlength=node_count + 1).cumsum()
        self._zones = zones

    def reached_from(self, source: int, enough: float = math.inf) -> list[int]:
        """The nodes at which some path from `source` ends, those with the fewest arcs first.

        The walk stops once it has `enough` nodes.
        """
        # Memory views give plain integers, with no copy of a large graph as a list.
        heads, starts, zones = self._heads.data, self._starts.data, self._zones
        seen, reached = bytearray(len(starts)), [source]
        seen[source] = True
        for node in reached:  # which grows meanwhile
            if len(reached) >= enough:
                break
            if node == source or zones is None or not zones[node]:
                for head in heads[starts[node] : starts[node + 1]]:
                    if not seen[head]:
                        seen[head] = True
                        reached.append(head)
        return reached


def opposite_share(tails: NDArray[np.int32], heads: NDArray[np.int32]) -> float:
    """The share of the arcs, loops aside, that have an opposite arc. A large graph is sampled."""
    step = len(tails) // _SAMPLE + 1
    asked = np.flatnonzero(tails[::step] != heads[::step]) * step
    if not len(asked):
        return 0
    # Only an arc that leaves the head of an asked arc can be its opposite.
    is_asked_head = np.zeros(max(tails.max(), heads.max()) + 1, np.bool_)
    is_asked_head[heads[asked]] = True
    near = is_asked_head[tails]
    present = np.sort(tails[near].astype(np.int64) << 32 | heads[near])
    wanted = heads[asked].astype(np.int64) << 32 | tails[asked]
    found = np.searchsorted(present, wanted, "right") > np.searchsorted(present, wanted, "left")
    return float(found.mean())
