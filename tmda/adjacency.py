"""Walking a graph's arcs in plain Python, with no regard to their costs."""

import math

import numpy as np
from numpy.typing import NDArray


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
