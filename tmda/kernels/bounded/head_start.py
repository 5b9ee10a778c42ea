"""How `auto` tells a long search from a short one.

It looks at a plain search from time to time, and weighs some signs of how much is left to do. The
signs are counts. No clock is read, so the machine's speed never changes a query's course.
"""

import math
import operator
import time
from typing import Literal, NamedTuple

from tmda.algorithms import has_passes
from tmda.kernels.cover import cover
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.supervisor import Resumable, Supervisor
from tmda.kernels.search import SearchSide

Method = Literal["passes", "elimination"]


class Signs(NamedTuple):
    """Each figure x counts as the logarithm of 1 + x. `always` is 1."""

    always: float
    objectives: float
    nodes: float
    arcs: float
    extractions: float
    expansions: float
    queued: float
    # How far the search has got in its first cost, in tenths.
    progress: float
    # The points that the answer would have so far. With ε, these are few of those found.
    points: float
    # Each further objective gives a point more corners, and so makes it dearer for the passes.
    points_times_objectives: float
    # The arcs again, in units of _ARCS_PER_START. Preparing a method takes a fixed time on a small
    # network, and time in proportion to the arcs on a large one.
    preparation: float


# A method is due once the weighted signs add up to more than zero. The sum estimates the logarithm
# of how many times as quick it is as the rest of the plain search.
# `python -m benchmarks.fit weights` derives this table, and the number after it.
WEIGHTS: dict[Method, Signs] = {
    "passes": Signs(-11.73, 1.67, -0.73, 0.93, -1.0, 1.4, 0.57, -0.74, 0.06, -0.11, -0.97),
    "elimination": Signs(-6.18, 1.44, -0.13, 0.32, -0.2, -0.14, 0.72, -0.35, -0.08, -0.01, -0.14),
}
# Passes only spare paths that lead to no new point. So whatever the sum, they cannot gain on a
# search with fewer extractions than this for each point, as where nearly every path is efficient.
_LEAST_EXTRACTIONS_PER_POINT = 177

# About so many arcs take as long to prepare as the fixed part does.
_ARCS_PER_START = 30_000
# With fewer arcs for each node, as on roads, elimination removes most of the nodes.
_FEW_ARCS_PER_NODE = 3
# The work between two looks grows with the search, between these.
_LEAST_WORK, _MOST_WORK = 2**14, 2**17
# So few points count in full, so that a short search spends no time on thinning them.
_FEW_POINTS = 8


def is_due(method: Method, signs: Signs) -> bool:
    per_point = math.exp(signs.extractions - signs.points)
    if method == "passes" and per_point < _LEAST_EXTRACTIONS_PER_POINT:
        return False
    return sum(map(operator.mul, WEIGHTS[method], signs)) > 0


def next_method(instance: Prepared, epsilon: float, may_eliminate: bool) -> Method | None:
    """What a plain search on this instance gives way to, if it proves long."""
    network, objectives = instance.network, len(instance.order)
    is_sparse = network.arc_count < _FEW_ARCS_PER_NODE * network.node_count
    # Elimination alone would cost a search with two objectives its shortcuts.
    if may_eliminate and is_sparse and objectives > 2:
        return "elimination"
    return "passes" if has_passes(objectives, epsilon) else None


class HeadStart:
    """Runs a plain search until it ends, or until the method promises to be quicker."""

    def __init__(
        self,
        task: Resumable,
        side: SearchSide,
        method: Method,
        epsilon: float,
        supervisor: Supervisor,
    ) -> None:
        self._task, self._side, self._method = task, side, method
        self._epsilon, self._supervisor = epsilon, supervisor
        instance = side.instance
        self._sizes = len(instance.order), instance.network.node_count, instance.network.arc_count
        # About the first cost of the last efficient path.
        self._span = int(min(instance.bound[0], instance.ceiling[0] + 1))
        self._work = _LEAST_WORK
        # The size of the front when it was last thinned, and the share of it that was kept.
        self._thinned_at, self._share_kept = 0, 1.0
        self.gave_way = False

    @property
    def finished(self) -> bool:
        return self._task.finished or self.gave_way

    def advance(self, until: float) -> None:
        self.step(self._work)
        while not self.finished and time.perf_counter() < until:
            self.step(self._work)

    def step(self, work: int) -> None:
        self._task.step(work)
        self._work = min(self._work + _LEAST_WORK // 4, _MOST_WORK)
        self.gave_way = not self._task.finished and is_due(self._method, self._signs())

    def _signs(self) -> Signs:
        side = self._side
        extractions, insertions, _ = side.counts.array.item(0)
        counts = extractions, side.trail.size, insertions - extractions
        progress = 10 * min(side.reached() / self._span, 1)
        figures = [math.log1p(x) for x in (*self._sizes, *counts, progress, self._points())]
        objectives, _, arcs = self._sizes
        preparation = math.log1p(arcs / _ARCS_PER_START)
        return Signs._make([1, *figures, figures[-1] * objectives, preparation])

    def _points(self) -> float:
        size = self._side.solutions.size
        # Thinning takes a while, so it is done again only once the front has more than tripled.
        if self._epsilon and size > 3 * self._thinned_at + _FEW_POINTS:
            kept = cover(self._side.costs(), self._epsilon, self._supervisor)
            self._thinned_at, self._share_kept = size, len(kept) / size
        return size * self._share_kept
