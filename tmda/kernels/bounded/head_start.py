"""How `auto` tells a long search from a short one, and picks what to do about a long one.

Times here are counted in cheap extractions, as `SearchSide.effort` gives them. No clock is read,
so the machine's speed never changes a query's course. `benchmarks/auto.py --sweep` finds the best
value for each of the numbers below.
"""

import math
import time
from typing import Literal

from tmda.algorithms import has_passes
from tmda.kernels.cover import cover
from tmda.kernels.runtime.supervisor import Resumable, Supervisor
from tmda.kernels.search import SearchSide

# Preparing the passes takes a fixed time, and some more for each arc of the network.
_FIXED_COST, _COST_PER_ARC = 240_000, 4
# With two objectives, each point that the passes return takes them as long as so many of the plain
# search's extractions. Each further objective gives a point more corners, and multiplies that.
_EXTRACTIONS_PER_POINT, _FACTOR_PER_OBJECTIVE = 250, 1.8
# An extraction with two objectives takes this share of the time that one with more does.
_SHARE_WITH_TWO = 0.8
# A search finds its first points late. So it is taken to have found this many more.
_POINTS_TO_COME = 60
# With fewer arcs for each node, as on roads, elimination removes most of the nodes. It takes about
# this long for each arc.
_FEW_ARCS_PER_NODE, _ELIMINATION_PER_ARC = 3, 2
# A plain search gets this share of the preparation's cost before its length is estimated.
_LEAST_SHARE = 0.05
# The share of its work that a search has done is about this power of how far it has got.
_POWER = 1.5
# Up to this share, so that a search which goes on and on is given up in the end.
_MOST_SHARE_DONE = 0.5

_WORK_BETWEEN_ESTIMATES = 2**16
# The points that ε needs are counted anew once the front has grown by this factor.
_GROWTH_BETWEEN_COUNTS = 3

Method = Literal["passes", "elimination"]


class HeadStart:
    """Runs a plain search until it ends, or until another method promises to be quicker."""

    def __init__(
        self,
        task: Resumable,
        side: SearchSide,
        epsilon: float,
        may_eliminate: bool,
        supervisor: Supervisor,
    ) -> None:
        self._task, self._side, self._epsilon, self._supervisor = task, side, epsilon, supervisor
        self._objectives, network = len(side.instance.order), side.instance.network
        self._has_passes = has_passes(self._objectives, epsilon)
        unit = _SHARE_WITH_TWO if self._objectives == 2 else 1
        self._preparing = (_FIXED_COST + _COST_PER_ARC * network.arc_count) / unit
        self._per_point = (
            _EXTRACTIONS_PER_POINT * _FACTOR_PER_OBJECTIVE ** (self._objectives - 2) / unit
        )
        # Elimination would cost a search with two objectives its shortcuts.
        is_sparse = network.arc_count < _FEW_ARCS_PER_NODE * network.node_count
        gains = may_eliminate and is_sparse and self._objectives > 2
        self._eliminating = _ELIMINATION_PER_ARC * network.arc_count if gains else math.inf
        # The size of the front when it was last thinned, and the share of it that was kept.
        self._thinned_at, self._share_kept = 0, 1.0
        self.gave_way_to: Method | None = None

    @property
    def finished(self) -> bool:
        return self._task.finished or self.gave_way_to is not None

    def advance(self, until: float) -> None:
        self.step(_WORK_BETWEEN_ESTIMATES)
        while not self.finished and time.perf_counter() < until:
            self.step(_WORK_BETWEEN_ESTIMATES)

    def step(self, work: int) -> None:
        self._task.step(work)
        if self._task.finished:
            return
        spent = self._side.effort()
        if spent >= self._eliminating:
            self.gave_way_to = "elimination"
        elif self._has_passes and spent >= _LEAST_SHARE * self._preparing:
            whole = spent / self._share_done()
            if self._preparing + whole * self._share_for_passes() < whole - spent:
                self.gave_way_to = "passes"

    def _share_done(self) -> float:
        instance = self._side.instance
        # The bound is about the first cost of the last efficient path.
        progress = (self._side.reached() + 1) / min(instance.bound[0], instance.ceiling[0] + 1)
        if self._objectives == 2:
            # A front is steep at first and flat at the end, so neither cost alone shows the way.
            found = self._side.solutions.array["cost"]
            descent = 1 - found[-1, 1] / instance.bound[1] if len(found) else 0
            progress = (progress + descent) / 2
        return min(progress**_POWER, _MOST_SHARE_DONE)

    def _share_for_passes(self) -> float:
        """Passes gain where a plain search extracts many paths for each point of the answer.

        That number settles early in a search, so the part of the front found so far shows it.
        """
        side, size = self._side, self._side.solutions.size
        if self._epsilon and size > _GROWTH_BETWEEN_COUNTS * self._thinned_at:
            kept = cover(side.costs(), self._epsilon, self._supervisor)
            self._thinned_at, self._share_kept = size, len(kept) / size
        points = (size + _POINTS_TO_COME) * self._share_kept
        # Large fronts make dominance checks slow for the passes too, but less so.
        extractions = math.sqrt(int(side.counts["extractions"][0]) * side.effort())
        return points * self._per_point / extractions
