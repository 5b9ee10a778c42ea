"""One query from start to end: preprocessing, the choice of algorithm, the search, the paths."""

import math
from collections.abc import Callable

from tmda.algorithms import ALGORITHMS, choose
from tmda.graph import Graph
from tmda.kernels import bda, biobjective, boa, ltmoa, mda, paths
from tmda.kernels.preprocessing import preprocess
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.supervisor import Resumable, Stopped, Supervisor
from tmda.kernels.search import Search, Side
from tmda.result import Front, Phase, Progress, Status

# The backward side needs its own preprocessing and saves about a quarter of the search. So "auto"
# adds it only when the forward side has run this many times as long as preprocessing did.
_PATIENCE = 3
_LEAST_PATIENCE_SECONDS = 0.05


class QueryRun:
    """After `run`, `algorithm` and `queue` are those that were used (going forward)."""

    def __init__(
        self,
        graph: Graph,
        source: int,
        target: int,
        algorithm: str,
        queue: str,
        supervisor: Supervisor,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.search = Search(len(graph.objectives))
        self._progress = progress
        supervisor.before_compiling = lambda: self._report("compiling")
        supervisor.between_rounds = lambda: self._report(
            "searching" if self.search.sides else "preprocessing"
        )
        self._graph, self._ends = graph, (source, target)
        self._tasks: list[Resumable] = []
        self._prepared = math.inf  # the time at which the search started
        self._supervisor = supervisor
        self._automatic = algorithm == "auto"
        self.algorithm, self.queue = choose(algorithm, queue, len(graph.objectives))
        self.status: Status = "complete"
        self.stats: dict[str, int | float] = {}
        self.has_way_back = False

    def run(self) -> Front:
        supervisor, search = self._supervisor, self.search
        try:
            if not ALGORITHMS[self.algorithm].biobjective:
                self._search_multiobjective()
            else:
                self._search_biobjective()
            if not search.sides:
                self.has_way_back = preprocess.has_path(self._graph, *self._ends[::-1], supervisor)
            search.complete = True
            self._report("searching")
        except Stopped as stop:
            self.status = stop.status
        except MemoryError:
            self.status = "memory_limit"
        except KeyboardInterrupt:
            self.status = "cancelled"
        ended = supervisor.seconds
        prepared = min(self._prepared, ended)
        self.stats = {
            **search.counts(),
            "preprocess_seconds": prepared,
            "search_seconds": ended - prepared,
        }
        return self._front()

    def _report(self, phase: Phase) -> None:
        if self._progress is not None:
            search, seconds = self.search, self._supervisor.seconds
            extractions = search.counts()["extractions"]
            self._progress(Progress(phase, seconds, extractions, search.size, search.costs))

    def _add(self, task: Resumable, side: Side) -> None:
        self._tasks.append(task)
        self.search.sides.append(side)

    def _search(self, seconds: float = math.inf) -> None:
        self._prepared = min(self._prepared, self._supervisor.seconds)
        self._supervisor.run_search(self._tasks, seconds)

    def _search_multiobjective(self) -> None:
        targeted = self.algorithm != "mda"
        instance = preprocess.multiobjective(self._graph, *self._ends, targeted, self._supervisor)
        if not instance:
            return
        prepare = ltmoa.prepare if ALGORITHMS[self.algorithm].loop == "ltmoa" else mda.prepare
        self._add(*prepare(instance, self.queue, self._supervisor))
        self._search()

    def _search_biobjective(self) -> None:
        supervisor, memory = self._supervisor, self._supervisor.memory
        forward = preprocess.biobjective(self._graph, *self._ends, supervisor)
        if not forward:
            return
        state = biobjective.forward_state(forward, self.algorithm != "boa", memory)
        self._add_biobjective(forward, state)
        if self._automatic and supervisor.threads > 1:
            self._search(max(_LEAST_PATIENCE_SECONDS, _PATIENCE * supervisor.seconds))
            if self._tasks[0].finished:
                return
            self.algorithm = "boba"
        if ALGORITHMS[self.algorithm].two_sided:
            backward, slack = preprocess.turned_round(forward, supervisor)
            self._add_biobjective(
                backward, biobjective.backward_state(backward, slack, state, memory)
            )
        self._search()

    def _add_biobjective(self, instance: Prepared, state: biobjective.Shared) -> None:
        prepare = boa.prepare if ALGORITHMS[self.algorithm].loop == "boa" else bda.prepare
        self._add(*prepare(instance, state, self.queue, self._supervisor))

    def _front(self) -> Front:
        """The paths found, or as many of them as there is memory for."""
        search = self.search
        costs, indices = search.certain()
        while len(costs):
            try:
                return paths.front_of(search, costs, indices, self._supervisor)
            except MemoryError:
                self.status = "memory_limit"
                costs, indices = costs[: len(costs) // 2], indices[: len(costs) // 2]
        return Front.empty(search.objectives)
