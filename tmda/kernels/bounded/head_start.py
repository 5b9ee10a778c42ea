"""How `auto` tells a long search from a short one."""

import time

from tmda.algorithms import has_passes
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.supervisor import Resumable
from tmda.kernels.search import SearchSide

# A bounded search takes about as long as a plain one with this many extractions, by the number of
# objectives (4 stands for more too), and with some more for each arc of the network.
_FIXED_COST = {2: 1_000_000, 3: 1_000_000, 4: 2_000_000}
_COST_PER_ARC = {2: 6, 3: 12, 4: 12}
# Passes with five objectives spend much of their time on the corners.
_COST_OF_FIVE_OBJECTIVES = 10_000_000
# With ε it has few passes to make, whatever the number of objectives.
_FIXED_COST_WITH_EPSILON, _COST_PER_ARC_WITH_EPSILON = 700_000, 6
# A plain search gets this share of that cost before its length is estimated.
_LEAST_SHARE = 0.1
_WORK = 2**19
# With fewer arcs for each node, as on roads, elimination removes most of the nodes.
_FEW_ARCS_PER_NODE = 3


def _is_sparse(instance: Prepared) -> bool:
    return instance.network.arc_count < _FEW_ARCS_PER_NODE * instance.network.node_count


def uses_passes(instance: Prepared, epsilon: float, threads: int) -> bool:
    """With five objectives, exact passes save no work, but they can share it among threads.

    On roads they cannot, since so many paths tie that the threads repeat each other.
    """
    objectives = len(instance.order)
    can_share = objectives == 5 and threads > 1 and not _is_sparse(instance)
    return has_passes(objectives, epsilon) or can_share


def can_gain(instance: Prepared, epsilon: float, threads: int) -> bool:
    """Whether the bounded search can be quicker than a plain one here, if that proves long."""
    can_eliminate = len(instance.order) > 1 and _is_sparse(instance)
    return can_eliminate or uses_passes(instance, epsilon, threads)


class HeadStart:
    """Runs a plain search until it ends, or until the bounded search promises to be quicker.

    It goes by counts and not by the clock, so the machine's speed never changes a query's course.
    """

    def __init__(self, task: Resumable, side: SearchSide, epsilon: float) -> None:
        self._task, self._side = task, side
        instance = side.instance
        self._objectives, arcs = len(instance.order), instance.network.arc_count
        if epsilon:
            self._bounded_cost = _FIXED_COST_WITH_EPSILON + _COST_PER_ARC_WITH_EPSILON * arcs
        elif self._objectives == 5 and not _is_sparse(instance):
            self._bounded_cost = _COST_OF_FIVE_OBJECTIVES + _COST_PER_ARC[4] * arcs
        else:
            count = min(self._objectives, 4)
            self._bounded_cost = _FIXED_COST[count] + _COST_PER_ARC[count] * arcs
        # About the first cost of the last efficient path.
        self._span = min(instance.bound[0], instance.ceiling[0] + 1)
        self.gave_up = False

    @property
    def finished(self) -> bool:
        return self._task.finished or self.gave_up

    def _share_done(self) -> float:
        """A guess that stays below 1, so that every search is given up in the end."""
        progress = self._side.reached() / self._span
        if self._objectives == 2:
            # A front is steep at first and flat at the end, so neither cost alone shows the way.
            found, start = self._side.solutions.array["cost"], self._side.instance.bound[1]
            descent = 1 - found[-1, 1] / start if len(found) else 0
            return min(((progress + descent) / 2) ** 1.3, 0.8)
        # With more objectives the fronts at the nodes keep growing, and the span is only a guess.
        return min(progress**1.5, 0.5)

    def step(self, work: int) -> None:
        self._task.step(work)
        extractions = int(self._side.counts["extractions"][0])
        if extractions >= _LEAST_SHARE * self._bounded_cost and not self._task.finished:
            share = self._share_done()
            self.gave_up = extractions * (1 - share) >= self._bounded_cost * share

    def advance(self, until: float) -> None:
        # An extraction takes longer with more objectives.
        work = _WORK // self._objectives**2
        self.step(work)
        while not self.finished and time.perf_counter() < until:
            self.step(work)
