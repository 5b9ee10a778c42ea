"""One query from start to end: preprocessing, the choice of algorithm, the search, the paths."""

from tmda.graph import Graph
from tmda.kernels import bda, biobjective, boa, buckets, mda, paths, preprocess
from tmda.kernels.labels import STEP
from tmda.kernels.preprocess import Instance
from tmda.kernels.search import Side
from tmda.kernels.supervisor import Stopped, Supervisor, Task
from tmda.result import Front, Status

_LAZY = ("boa", "boa-enh", "boba")
_TWO_SIDED = ("bt-bda", "boba")

# Below this product of useful arcs and buckets, a second side costs more than it saves.
_SIZE_FOR_TWO_SIDES = 10**6


class Query:
    """After `run`, `algorithm` and `queue` are those that were used."""

    def __init__(
        self,
        graph: Graph,
        source: int,
        target: int,
        algorithm: str,
        queue: str,
        supervisor: Supervisor,
    ) -> None:
        self._graph, self._source, self._target = graph, source, target
        self._supervisor = supervisor
        self._automatic = algorithm == "auto"
        self._buckets_welcome = queue != "heap"
        if self._automatic:
            algorithm = "boa-enh" if len(graph.objectives) == 2 else "t-mda"
        self.algorithm, self.queue = algorithm, "heap"
        self.status: Status = "complete"
        self.stats: dict[str, int | float] = {}
        self.has_way_back = False

    def run(self) -> Front:
        supervisor, search = self._supervisor, self._supervisor.search
        prepared = None
        try:
            sides = self._prepare()
            search.sides = [side for _, side in sides]
            prepared = supervisor.seconds
            supervisor.run([task for task, _ in sides], max(1, len(sides)))
            search.complete = True
            supervisor.report("searching")
        except Stopped as stop:
            self.status = stop.status
        except MemoryError:
            self.status = "memory_limit"
        except KeyboardInterrupt:
            self.status = "cancelled"
        ended = supervisor.seconds
        prepared = ended if prepared is None else prepared
        self.stats = {
            **search.counts(),
            "preprocess_seconds": prepared,
            "search_seconds": ended - prepared,
        }
        return self._front()

    def _prepare(self) -> list[tuple[Task, Side]]:
        graph, supervisor = self._graph, self._supervisor
        ends = self._source, self._target
        if self.algorithm in ("t-mda", "mda"):
            targeted = self.algorithm == "t-mda"
            if instance := preprocess.multiobjective(graph, *ends, targeted, supervisor):
                return [mda.start(instance, supervisor)]
        elif instance := preprocess.biobjective(graph, *ends, supervisor):
            return self._prepare_biobjective(instance)
        self.has_way_back = preprocess.has_path(graph, *ends[::-1], supervisor)
        return []

    def _prepare_biobjective(self, forward: Instance) -> list[tuple[Task, Side]]:
        supervisor, memory = self._supervisor, self._supervisor.memory
        large = forward.network.arc_count * int(forward.bound[0]) > _SIZE_FOR_TWO_SIDES
        if self._automatic and large and supervisor.threads > 1:
            self.algorithm = "boba"
        instances, slack = [forward], None
        if self.algorithm in _TWO_SIDED:
            backward, slack = preprocess.turned_round(forward, supervisor)
            instances.append(backward)
        bucket_counts = [int(instance.bound[0]) for instance in instances]
        if self._buckets_welcome and max(bucket_counts) <= buckets.MOST_BUCKETS:
            self.queue = "bucket"

        lazy = self.algorithm in _LAZY
        step = STEP if lazy else bda.step_layout(forward.network.width)
        states = biobjective.shared_states(instances, slack, self.algorithm != "boa", step, memory)
        sides = []
        for instance, shared, count in zip(instances, states, bucket_counts, strict=True):
            stacks = buckets.new_buckets(memory, count) if self.queue == "bucket" else None
            biobjective.seed(shared, instance.source, stacks)
            task = (boa if lazy else bda).start(instance, shared, stacks, supervisor)
            sides.append((task, Side(instance, shared.solutions, shared.trail, shared.counts)))
        return sides

    def _front(self) -> Front:
        """The paths found, or as many of them as there is memory for."""
        search = self._supervisor.search
        costs, indices = search.certain()
        while len(costs):
            try:
                return paths.front_of(search, costs, indices, self._supervisor)
            except MemoryError:
                self.status = "memory_limit"
                costs, indices = costs[: len(costs) // 2], indices[: len(costs) // 2]
        return Front.empty(search.objectives)
