"""One query from start to end: preprocessing, the search, the paths."""

import contextlib
import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.algorithms import ALGORITHMS, choose, has_passes
from tmda.graph import Graph
from tmda.kernels import bda, biobjective, boa, ltmoa, mda
from tmda.kernels.bounded.elimination import eliminate
from tmda.kernels.bounded.head_start import HeadStart, Method, next_method
from tmda.kernels.bounded.passes import Passes
from tmda.kernels.cover import cover
from tmda.kernels.paths import Packer, pack
from tmda.kernels.preprocessing import preprocess
from tmda.kernels.preprocessing.corridors import corridors_hold_everything
from tmda.kernels.preprocessing.preprocess import NO_BUDGET, Corridor, Prepared
from tmda.kernels.preprocessing.survey import Survey, TargetTrees, has_path
from tmda.kernels.runtime.supervisor import STOPS, Resumable, Supervisor, status_after
from tmda.kernels.search import Search, SearchSide
from tmda.kernels.spread import Spread
from tmda.result import Front, Outcome, Phase, Progress, Status

# The last part of a time limit goes to spreading the front, in case the search does not finish.
_SPREAD_SHARE = 0.04
# A search that was stopped may spread on for this share of its time, within these many seconds.
_GRACE_SHARE = 0.5
_GRACE_SECONDS = 0.02, 0.3
# A search that ran out of memory is in no hurry, so it may spread on for this share of its time.
_SHARE_AFTER_MEMORY = 0.1


class QueryRun:
    """`budgets` are scaled and inclusive, by the objective's index. Queries with the same
    target may be given the same `shared`.
    """

    def __init__(
        self,
        graph: Graph,
        ends: tuple[int, int],
        algorithm: str,
        queue: str,
        budgets: Mapping[int, int],
        epsilon: float,
        supervisor: Supervisor,
        progress: Callable[[Progress], None] | None = None,
        shared: TargetTrees | None = None,
    ) -> None:
        count = len(graph.objectives)
        self._graph, self._ends, self._shared = graph, ends, shared
        self._budgets = [budgets.get(objective, NO_BUDGET) for objective in range(count)]
        self._supervisor, self._progress = supervisor, progress
        self._epsilon = epsilon
        self._automatic = algorithm == "auto"
        self._survey: Survey | None = None
        self._spread: Spread | None = None
        self._nodes: NDArray[np.int32] | None = None  # the nodes that the search may visit
        self._search_started = math.inf  # in the supervisor's seconds

        self.algorithm, self.queue = choose(algorithm, queue, count, any(graph.decimals))
        self.search = Search(count)
        self.status: Status = "complete"
        self.stats: dict[str, int | float] = {}
        self.ideal: tuple[int, ...] | None = None
        self.complete_below: dict[int, int] = {}
        self.has_way_back = False

    def run(self) -> Outcome:
        supervisor = self._supervisor
        with supervisor.reporting(lambda: self._report("compiling"), self._report_round):
            try:
                self._solve()
                self.search.complete = True
                self._thin_out()
                self._report("searching")
            except STOPS as stop:
                self._stop(status_after(stop))
            ended = supervisor.seconds
            prepared = min(self._search_started, ended)
            self.stats = {
                **self.search.counts(),
                "preprocess_seconds": prepared,
                "search_seconds": ended - prepared,
                "cpu_seconds": supervisor.cpu_seconds,
            }
            front = self._front()
        if self._survey and self.status == "complete":  # after Ctrl-C, threads may use the trees
            self._survey.release()
        if self._epsilon and self.status == "complete" and len(front):
            self.status = "approximate"
        return Outcome(
            front,
            self.algorithm,
            self.queue,
            self.status,
            self.stats,
            self.ideal,
            self.has_way_back,
            self.complete_below,
            has_too_many_paths=self.search.size > limits.FRONT_PATHS,
        )

    def _report(self, phase: Phase) -> None:
        if self._progress is not None:
            search, seconds = self.search, self._supervisor.seconds
            extractions = search.counts()["extractions"]
            size = len(search.chosen[0]) if search.chosen else search.size
            self._progress(Progress(phase, seconds, extractions, size, search.costs))

    def _report_round(self) -> None:
        self._report("searching" if self.search.sides else "preprocessing")

    def _solve(self) -> None:
        survey = Survey(self._graph, self._ends, self._supervisor, self._shared)
        if not survey.has_path:
            self.has_way_back = has_path(self._graph, self._ends[::-1], self._supervisor)
            return
        self._survey, self.ideal = survey, tuple(survey.ideal)
        if any(least > budget for least, budget in zip(survey.ideal, self._budgets, strict=True)):
            return
        if self._automatic and (arcs := survey.best_in_every_cost()) is not None:
            self.search.spread = {self.ideal: arcs}
            return
        is_open = self._automatic and self._budgets == [NO_BUDGET] * 2
        if is_open and corridors_hold_everything(survey):
            self.algorithm = "ltmoa"
        supervisor, algorithm = self._supervisor, ALGORITHMS[self.algorithm]
        corridor = None
        if algorithm.biobjective or (algorithm.loop == "passes" and len(self._budgets) == 2):
            # Named plain searches are there to be compared, so they all get the same nodes.
            uses_knee = self._automatic or algorithm.loop == "passes"
            corridor = Corridor(survey, self._budgets, uses_knee, supervisor)
            instance = corridor.forward
        else:
            targeted = self.algorithm != "mda"
            instance = preprocess.multiobjective(survey, self._budgets, targeted, supervisor)
        self._nodes = instance.nodes

        if algorithm.loop == "passes":
            self._search_bounded(survey, instance, None)
        elif method := self._search_plainly(instance, corridor):
            self._search_bounded(survey, instance, method)

    def _search_bounded(self, survey: Survey, instance: Prepared, method: Method | None) -> None:
        """`method` is what `auto` has chosen so far, or None if the user named this algorithm."""
        search, supervisor = self.search, self._supervisor
        self.algorithm = "bounded"
        self._search_started = min(self._search_started, supervisor.seconds)
        instance, search.joins = eliminate(instance, supervisor)
        is_plain = method == "elimination" or not has_passes(len(instance.order), self._epsilon)
        if is_plain and not self._search_plainly(instance, None):
            return
        if self._epsilon:
            # Where a cost can be 0, only a path with that 0 covers it, and may be hard to find.
            search.spread = Spread(survey, self._budgets).paths
        Passes(survey, instance, search, self.queue, self._epsilon, supervisor).run()

    def _run(self, tasks: Sequence[Resumable | HeadStart]) -> None:
        """Run a plain search. Shortly before the time limit, pause it to spread the front."""
        supervisor, sides = self._supervisor, self.search.sides
        now = supervisor.seconds
        self._search_started = min(self._search_started, now)
        supervisor.run_search(tasks, sides, (1 - _SPREAD_SHARE) * supervisor.time_limit - now)
        if not all(task.finished for task in tasks):
            self._spread_out(supervisor)
            supervisor.run_search(tasks, sides)

    def _thin_out(self) -> None:
        """With ε, choose a few of the exact front's paths, unless the passes have done so."""
        if self._epsilon and not self.search.chosen:
            self.search.choose(cover(self.search.costs(), self._epsilon, self._supervisor))

    def _search_plainly(self, instance: Prepared, corridor: Corridor | None) -> Method | None:
        """Run the algorithm's own loop. If `auto` gives it up, return what to do instead."""
        supervisor = self._supervisor
        method = next_method(instance, self._epsilon, may_eliminate=self.search.joins is None)
        with supervisor.memory.borrowing():
            tasks, sides = zip(*self._start(instance, corridor), strict=True)
            self.search.sides += sides
            if not (self._automatic and method):
                self._run(tasks)
                return None
            head_start = HeadStart(tasks[0], sides[0], method, self._epsilon, supervisor)
            self._run([head_start])
        if not head_start.gave_way:
            return None
        self.search.retire(1)
        return method

    def _start(
        self, instance: Prepared, corridor: Corridor | None
    ) -> list[tuple[Resumable, SearchSide]]:
        supervisor, algorithm = self._supervisor, ALGORITHMS[self.algorithm]
        if corridor is None:
            loop = mda if algorithm.loop == "mda" else ltmoa
            return [loop.prepare(instance, self.queue, supervisor)]
        prepare = boa.prepare if algorithm.loop == "boa" else bda.prepare
        state = biobjective.forward_state(instance, self.algorithm != "boa", supervisor.memory)
        started = [prepare(instance, state, self.queue, supervisor)]
        if algorithm.two_sided:
            backward = corridor.backward()
            other = biobjective.backward_state(backward, corridor.slack, state, supervisor.memory)
            started.append(prepare(backward, other, self.queue, supervisor))
        return started

    def _spread_out(self, supervisor: Supervisor) -> None:
        """Add efficient paths from across the front. See spread.py."""
        if self._survey is None:
            return
        self._spread = self._spread or Spread(self._survey, self._budgets)
        try:
            if self._nodes is not None:
                self._spread.extend(self._nodes, supervisor)
        finally:
            self.search.spread = self._spread.paths

    def _stop(self, status: Status) -> None:
        """Take a moment more to add paths from across the front."""
        self.status, self.search.chosen = status, None
        least, most = _GRACE_SECONDS
        used = self._supervisor.seconds
        seconds = min(max(least, _GRACE_SHARE * used), most)
        if status == "memory_limit":
            left = self._supervisor.time_limit - used
            seconds = max(seconds, min(_SHARE_AFTER_MEMORY * used, left))
        with contextlib.suppress(*STOPS):
            self._spread_out(self._supervisor.overtime(seconds))

    def _front(self) -> Front:
        """The paths found, or as many of them as there is memory for."""
        most = limits.FRONT_PATHS
        # Each of two sides may have kept to the limit, and the whole front still pass it.
        if self.status == "complete" and self.search.exceeds(most):
            self._stop("memory_limit")
        while True:
            try:
                front, below = self._part(most)
                break
            except MemoryError:
                most = min(most, len(self.search.costs())) // 2
                if self.status == "complete":
                    self._stop("memory_limit")
                self.status = "memory_limit"
            except KeyboardInterrupt:
                if self.status != "complete":
                    raise  # it is the second reason to stop, so the user will wait no longer
                self._stop("cancelled")
        if self.status != "complete" and self.ideal:
            # Up to the ideal point, there is nothing to find.
            self.complete_below = {i: value for i, value in below.items() if value > self.ideal[i]}
        return front

    def _part(self, most: int) -> tuple[Front, dict[int, int]]:
        costs, indices, below = self.search.part(most)
        if not len(costs):
            return Front.empty(self.search.objectives), below
        packer = Packer(self._supervisor)
        tips = pack(self.search, costs, indices, packer)
        paths = packer.paths(self._graph, self._ends, costs, tips, self.search.joins)
        return Front(costs, paths), below
