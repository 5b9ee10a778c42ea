"""Walking a graph's arcs without a compiler, with no regard to their costs."""

import math

import numpy as np
from numpy.typing import NDArray

_SAMPLE = 20_000
# A round of `mark_reached` takes about as long as visiting so many nodes one by one.
_NODES_PER_ROUND, _LEAST_ROUNDS = 30, 100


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

    def mark_reached(self, source: int, marks: NDArray[np.bool_]) -> None:
        """Mark what `reached_from` gives, many nodes at a time. No walk passes an earlier mark.

        That is slow where the graph is long and thin, so there it stops early.
        """
        nodes, marks[source] = np.array([source]), True
        for _ in range(_LEAST_ROUNDS + len(marks) // _NODES_PER_ROUND):
            starts, stops = self._starts[nodes], self._starts[nodes + 1]
            sizes = stops - starts
            heads = self._heads[np.arange(sizes.sum()) + (stops - sizes.cumsum()).repeat(sizes)]
            nodes = np.array(list(set(heads[~marks[heads]].tolist())), np.intp)
            marks[nodes] = True
            if self._zones is not None:
                nodes = nodes[~self._zones[nodes]]
            if not len(nodes):
                return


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
