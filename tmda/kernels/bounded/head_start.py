"""How `auto` tells a long search from a short one."""

import time

from tmda.kernels.runtime.supervisor import Resumable
from tmda.kernels.search import Side

# The bounded search takes about as long as a plain one with so many extractions, and so many more
# for each arc of the network.
_FIXED_COST = 1_000_000
_COST_PER_ARC = 12
# A plain search gets this share of that before its length is estimated.
_LEAST_SHARE = 0.1
# A search's progress is a rough guess, so it is never taken to be further than this.
_MOST_PROGRESS = 0.8
_WORK = 2**18


class HeadStart:
    """Runs a plain search until it ends, or until the bounded search promises to be quicker.

    It goes by counts and not by the clock, so a query takes the same course on every machine.
    """

    def __init__(self, task: Resumable, side: Side) -> None:
        self._task, self._side = task, side
        self._rival = _FIXED_COST + _COST_PER_ARC * side.instance.network.arc_count
        self._work = _WORK // len(side.instance.order) ** 2
        # About the first cost of the last efficient path.
        self._span = min(side.instance.bound[0], side.instance.ceiling[0] + 1)
        self.gave_up = False

    @property
    def finished(self) -> bool:
        return self._task.finished or self.gave_up

    def step(self, work: int) -> None:
        self._task.step(work)
        done = int(self._side.counts["extractions"][0])
        if done >= _LEAST_SHARE * self._rival and not self._task.finished:
            progress = min(self._side.reached() / self._span, _MOST_PROGRESS)
            self.gave_up = done * (1 - progress) >= self._rival * progress

    def advance(self, until: float) -> None:
        self.step(self._work)
        while not self.finished and time.perf_counter() < until:
            self.step(self._work)
