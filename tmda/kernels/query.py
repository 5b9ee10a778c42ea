"""One query from start to end: preprocessing, the choice of algorithm, the search, the paths."""

import math
from collections.abc import Callable

from tmda.algorithms import ALGORITHMS
from tmda.graph import Graph
from tmda.kernels import bda, biobjective, boa, ltmoa, mda, paths
from tmda.kernels.preprocessing import preprocess
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.supervisor import Resumable, Stopped, Supervisor
from tmda.kernels.search import Search, Side
from tmda.kernels.structures import buckets
from tmda.result import Front, Phase, Progress, Status

# The backward side needs its own preprocessing and saves about a quarter of the search. So "auto"
# adds it only when the forward side has run this many times as long as preprocessing did.
_PATIENCE = 3
_LEAST_PATIENCE_SECONDS = 0.05
# With more buckets than this per arc, passing the empty ones may take longer than T-MDA's search.
_BUCKETS_PER_ARC = 64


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
        self._wanted_queue = queue
        if self._automatic:
            algorithm = "boa-enh" if len(graph.objectives) == 2 else "t-mda"
        self.algorithm, self.queue = algorithm, "heap"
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

    def _buckets_fit(self, span: int) -> bool:
        return self._wanted_queue != "heap" and span <= buckets.MOST_BUCKETS

    def _search_multiobjective(self) -> None:
        targeted = self.algorithm != "mda"
        instance = preprocess.multiobjective(self._graph, *self._ends, targeted, self._supervisor)
        if not instance:
            return
        lazy = self.algorithm == "ltmoa"
        if (lazy or self._automatic) and (count := self._ring_of_buckets(instance)):
            self.algorithm, self.queue = "ltmoa", "bucket"
            self._add(*ltmoa.prepare(instance, count, self._supervisor))
        elif lazy:
            self._add(*ltmoa.prepare(instance, ltmoa.HEAP_ONLY, self._supervisor))
        else:
            self._add(*mda.prepare(instance, self._supervisor))
        self._search()

    def _ring_of_buckets(self, instance: Prepared) -> int | None:
        """How many buckets LTMOA* gets, or None if it should have none."""
        if self._wanted_queue == "heap":
            return None  # with no scan of the arcs
        # No queued path is more than one arc ahead, so the buckets can be used in a ring.
        ahead = instance.network.dearest_first_cost
        span = max(int(instance.bound[0]), ahead + 1)
        free_to_choose = self._automatic and self._wanted_queue == "auto"
        if free_to_choose and span > _BUCKETS_PER_ARC * self._graph.arc_count:
            return None
        return 2 ** ahead.bit_length() if self._buckets_fit(span) else None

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
        stacks = None
        if self._buckets_fit(instance.bound[0]):
            stacks = buckets.new_buckets(self._supervisor.memory, instance.bound[0])
        if not instance.backward:
            self.queue = "bucket" if stacks else "heap"
        biobjective.seed(state, instance.source, stacks)
        prepare = boa.prepare if ALGORITHMS[self.algorithm].loop == "boa" else bda.prepare
        self._add(*prepare(instance, state, stacks, self._supervisor))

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
