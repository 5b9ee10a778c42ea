"""How `auto` tells a long search from a short one."""

import time

from tmda.algorithms import has_passes
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.supervisor import Resumable
from tmda.kernels.search import SearchSide

# A bounded search takes about as long as a plain one with a fixed number of extractions, and some
# more for each arc of the network. Both go by the number of objectives. With five, the passes spend
# much of their time on the corners.
_FIXED_COST = {2: 1_000_000, 3: 1_000_000, 4: 2_000_000, 5: 10_000_000}
_COST_PER_ARC = {2: 6, 3: 12, 4: 12, 5: 12}
# With ε there are few passes to make, whatever the number of objectives.
_FIXED_COST_WITH_EPSILON, _COST_PER_ARC_WITH_EPSILON = 700_000, 6
# A plain search gets this share of the bounded search's cost before its length is estimated.
_LEAST_SHARE = 0.1
# The work between two estimates. It is divided by the square of the number of objectives.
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


def _bounded_cost(instance: Prepared, epsilon: float) -> int:
    """How many extractions a plain search makes in the time that the bounded search would take."""
    objectives, arcs = len(instance.order), instance.network.arc_count
    if epsilon:
        return _FIXED_COST_WITH_EPSILON + _COST_PER_ARC_WITH_EPSILON * arcs
    if objectives > 4 and _is_sparse(instance):
        objectives = 4  # there are no passes then, and so no corners to make
    return _FIXED_COST[objectives] + _COST_PER_ARC[objectives] * arcs


class HeadStart:
    """Runs a plain search until it ends, or until the bounded search promises to be quicker.

    It goes by counts and not by the clock, so the machine's speed never changes a query's course.
    """

    def __init__(self, task: Resumable, side: SearchSide, epsilon: float) -> None:
        self._task, self._side = task, side
        instance = side.instance
        self._objectives, self._bounded_cost = len(instance.order), _bounded_cost(instance, epsilon)
        # About the first cost of the last efficient path.
        self._span = min(instance.bound[0], instance.ceiling[0] + 1)
        self.gave_up = False

    @property
    def finished(self) -> bool:
        return self._task.finished or self.gave_up

    def _share_done(self) -> float:
        """A guess at the share of its work that the search has done.

        It stays below 1, so that a search which goes on and on is given up in the end.
        """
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
            # Whether the extractions still to come would take longer than the bounded search.
            self.gave_up = extractions * (1 - share) >= self._bounded_cost * share

    def advance(self, until: float) -> None:
        # An extraction takes longer with more objectives.
        work = _WORK // self._objectives**2
        self.step(work)
        while not self.finished and time.perf_counter() < until:
            self.step(work)
