"""Searches in passes, from the front's convex hull inwards, until no corner is left to search.

A point's *depth* is how far it lies above the best path in the weighted sum that suits it best, as
a share of the front's span. Each pass finds the unknown efficient points up to some depth, and the
next pass goes deeper. The points found narrow the corners, so each pass has few paths to try.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.analysis.epsilon import cheapest_covered
from tmda.kernels import ltmoa
from tmda.kernels.bounded.shares import even_shares
from tmda.kernels.cover import cover
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.regions.corners import corners_of
from tmda.kernels.regions.region import corner_tree, new_region
from tmda.kernels.regions.sums import SUM, UNLIMITED, least_first_cost, limits_of, new_sums
from tmda.kernels.runtime.memory import infinity
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.search import Search
from tmda.kernels.structures.labels import EVERYTHING

# `python -m benchmarks.fit passes` derives the depths and the steps below.
# The depth of the first pass with two objectives. Each further objective makes a front deeper, and
# so makes the first pass four times as deep.
_FIRST_DEPTH = 2**-12
# On a network of few nodes, such a pass would take less time than preparing it. So the first pass
# goes this deep there, and less deep in proportion as the network has more nodes.
_SMALL_DEPTH, _FEW_NODES = 2**-6, 1_000
# Beyond this, a cutoff rules out so little that the next pass has none, and is the last.
_LAST_DEPTH = 0.3
# Each pass goes this many times as deep as the one before. With less, many passes repeat each
# other's work. With more, a pass goes far deeper than its corners need.
_STEP = 2
# After a cheap pass, the next goes two such steps deeper. A pass is cheap if it has fewer
# extractions than this, or than this share of all passes' extractions.
_FEW_EXTRACTIONS, _CHEAP_SHARE = 150_000, 0.25
# Threads share out the corners, and their work overlaps more with every thread.
_MOST_THREADS = 4
# Preparing a thread takes a while, so a pass gets one more for so many extractions of the last.
_EXTRACTIONS_PER_THREAD = 5_000
_CORNERS_AT_ONCE = 4096

# The paths of an approximate front are chosen for this share of ε. The rest keeps most corners
# below the hull, where they need no search. It is not fitted, since it also sets the answer's size.
_SHARE_FOR_COVER = 0.75
# The rough pass goes this deep, and merges paths that differ by this share of ε.
_ROUGH_DEPTH, _SHARE_FOR_MERGING = 2**-10, 0.1


def _next_depth(depth: float, extractions: Sequence[int]) -> float:
    was_cheap = extractions[-1] < max(_FEW_EXTRACTIONS, _CHEAP_SHARE * sum(extractions))
    depth *= _STEP**2 if was_cheap else _STEP
    return depth if depth <= _LAST_DEPTH else math.inf


class Passes:
    """`run` adds sides to the search until they hold the front, or with ε > 0 enough to cover it.

    The search's sides so far must be retired, and have the instance's order of objectives.
    """

    def __init__(
        self,
        survey: Survey,
        instance: Prepared,
        search: Search,
        queue: str,
        epsilon: float,
        supervisor: Supervisor,
    ) -> None:
        self._instance, self._search, self._queue = instance, search, queue
        self._epsilon, self._supervisor = epsilon, supervisor
        self._ideal = instance.offset[instance.order]
        self._spans = np.minimum(instance.bound - 1, instance.ceiling).clip(1)
        self._shares = even_shares(len(instance.order))
        trees = [survey.runs[i].backward for i in instance.order]
        potentials = np.column_stack([tree.distances(instance.nodes) for tree in trees])
        self._sums = new_sums(instance, potentials, self._spans, self._shares, supervisor)
        # With ε > 0, the costs of the paths that are to be returned.
        self._chosen = np.zeros((0, len(instance.order)), np.int64)
        # The corners that are still to be searched, and how many known points they were made from.
        self._corners = instance.ceiling[None]
        self._points_used = 0
        self._extractions = [0]  # of each pass so far, after a zero for the first to go by

    def run(self) -> None:
        if self._epsilon:
            # In the heap's strict order, no path is merged into one with a needless cycle.
            self._pass(_ROUGH_DEPTH, "heap", self._merging_tolerance())
        first_depth = max(
            _FIRST_DEPTH * 4 ** (len(self._spans) - 2),
            _SMALL_DEPTH * min(1, _FEW_NODES / self._instance.network.node_count),
        )
        depth = None
        while self._update_corners(depth):
            depth = _next_depth(depth, self._extractions) if depth else first_depth
            self._pass(depth, self._queue, np.zeros_like(self._spans))
        if self._epsilon:
            self._search.choose(cover(self._chosen, 0, self._supervisor))
        else:
            self._search.note_complete_below(self._instance, EVERYTHING)

    def _merging_tolerance(self) -> NDArray[np.int64]:
        """For a rough first pass, which finds a few points even where the hull has millions."""
        sizes = np.maximum(self._ideal, self._spans / 4)
        tolerance = np.minimum(min(self._epsilon, 1) * _SHARE_FOR_MERGING * sizes, self._spans / 16)
        # A cost with the tolerance added must stay below the infinity of the fronts.
        room = infinity(self._instance.network.width) - 1 - self._instance.ceiling
        return np.minimum(tolerance.astype(np.int64), room)

    def _cutoffs(self, depth: float) -> NDArray[np.int32]:
        """Per sum, the least value that lies deeper than this."""
        sums = self._sums
        if depth == math.inf:
            return np.full(len(self._shares), UNLIMITED, SUM)
        span = np.maximum(self._spans >> sums.shifts.array, 1) @ sums.weights.array
        cutoffs = sums.ahead[self._instance.source] + np.ceil(depth * span) + 1
        # One cost alone does not count, since a vast number of paths may tie in it, as with hops.
        cutoffs[np.count_nonzero(self._shares, axis=1) == 1] = 0
        return np.minimum(cutoffs, sums.capped_from.array).astype(SUM)

    def _ruled_out(self) -> NDArray[np.int64]:
        """Points in the network's costs. Nothing that they dominate or equal needs to be found."""
        points = self._search.found()
        if self._epsilon:
            more = cover(points, self._epsilon * _SHARE_FOR_COVER, self._supervisor, self._chosen)
            self._chosen = np.concatenate([self._chosen, more])
            points = cheapest_covered(self._chosen, self._epsilon)
        return (points[:, self._instance.order] - self._ideal).clip(0)

    def _update_corners(self, searched_depth: float | None) -> bool:
        """Keep the corners that some path can reach below `searched_depth`. False if none can."""
        instance, points = self._instance, self._ruled_out()
        if searched_depth == math.inf:
            return False
        if len(points) > self._points_used:
            self._corners = corners_of(points, instance.ceiling, self._supervisor)
            self._points_used = len(points)
        # A corner holds nothing new if all its first costs have been searched in full.
        known = self._search.known_below.get(instance.order[0], 0) - self._ideal[0]
        self._corners = self._corners[self._corners[:, 0] >= known]
        needed = self._sums.ahead[instance.source]
        if searched_depth is not None:
            needed = np.maximum(needed, self._cutoffs(searched_depth))
        remaining, below = [], EVERYTHING
        for start in range(0, len(self._corners), _CORNERS_AT_ONCE):
            self._supervisor.look_up()
            some = self._corners[start : start + _CORNERS_AT_ONCE]
            some = some[(limits_of(self._sums, some) >= needed).all(axis=1)]
            if len(some):
                remaining.append(some)
                if not self._epsilon:
                    below = min(below, least_first_cost(self._sums, some, needed))
        if not remaining:
            return False
        self._corners = np.concatenate(remaining)
        if not self._epsilon:
            self._search.note_complete_below(instance, below)
        return True

    def _pass(self, depth: float, queue: str, tolerance: NDArray[np.int64]) -> None:
        """Search the corners up to this depth."""
        supervisor, search, memory = self._supervisor, self._search, self._supervisor.memory
        cutoffs, tasks, sides = self._cutoffs(depth), [], []
        useful = 1 + int(self._extractions[-1] / _EXTRACTIONS_PER_THREAD)
        threads = min(supervisor.threads, _MOST_THREADS, len(self._corners), useful)
        with memory.borrowing():
            # The corners come in the order of their first cost, so each part is one stretch.
            for corners in np.array_split(self._corners, threads):
                tree = corner_tree(self._sums, corners, self._spans, supervisor)
                region = new_region(self._sums, tree, cutoffs, tolerance, memory)
                task, side = ltmoa.prepare(self._instance, queue, supervisor, region)
                tasks.append(task)
                # The side skips what lies deeper, so how far it has got says nothing of the front.
                sides.append(replace(side, reached=lambda: 0, is_exact=not tolerance.any()))
            search.sides += sides
            supervisor.run_search(tasks, sides)
            search.retire(len(sides))
        memory.spend(sum(side.trail.array.nbytes for side in sides))
        if search.size > limits.FRONT_PATHS:
            raise MemoryError
        self._extractions.append(sum(int(side.counts["extractions"][0]) for side in sides))
