"""`solve`: checks the query, runs the kernels within the limits, and words the outcome."""

import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING, Any

from tmda import limits
from tmda.algorithms import ALGORITHMS, QUEUES, algorithms_for
from tmda.analysis.epsilon import check_epsilon, percent, thinned
from tmda.analysis.itinerary import Itinerary, JoinedGraph, find_itinerary, join_legs
from tmda.analysis.reach import reached_from
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.host.machine import cores
from tmda.kernels import small
from tmda.result import Front, Outcome, Phase, Progress, Result
from tmda.solving.budgets import Budgets, budgets_as_numbers, scaled_budgets

if TYPE_CHECKING:
    from tmda.kernels.preprocessing.survey import TargetTrees
    from tmda.kernels.runtime.supervisor import Supervisor

STOP_CAUSES = {
    "time_limit": "The time limit was reached",
    "memory_limit": "Memory ran short",
    "cancelled": "The search was cancelled",
}
# What the joined graph and its two networks take for each arc, besides its costs.
_BYTES_PER_JOINED_ARC = 28


@dataclass(frozen=True)
class Settings:
    """A graph and the checked options of `solve`: all of a query but its ends."""

    graph: Graph
    algorithm: str
    queue: str
    # `time_limit` and `memory_limit`, as a `Supervisor` takes them.
    limits: dict[str, Any]
    budgets: dict[str, int | float]
    scaled_budgets: dict[int, int]
    epsilon: float

    @property
    def may_be_small(self) -> bool:
        """Whether to try `solve_if_small`. A named algorithm or queue is always run as asked."""
        return self.algorithm == self.queue == "auto" and small.is_small(self.graph)


def check_options(
    graph: Graph,
    algorithm: str,
    queue: str,
    time_limit: float | None,
    memory_limit: float | None,
    budgets: Budgets | None = None,
    epsilon: float | None = 0,
) -> Settings:
    if not isinstance(graph, Graph):
        raise InputError(
            f"The graph is a {type(graph).__name__}. Get one from tmda.read or tmda.from_networkx."
        )
    count = len(graph.objectives)
    fitting = ["auto", *algorithms_for(count)]
    if algorithm not in fitting:
        problem = f"There is no algorithm {algorithm!r}."
        if algorithm in ALGORITHMS and not ALGORITHMS[algorithm].solves:
            problem = f"{algorithm} is only for stepping through a short run on a small graph."
        elif algorithm in ALGORITHMS:
            problem = f"{algorithm} needs exactly 2 objectives, and this graph has {count}."
        raise InputError(f"{problem} Choose one of {', '.join(fitting)}.")
    if queue not in QUEUES:
        raise InputError(f"There is no queue {queue!r}. Choose one of {', '.join(QUEUES)}.")
    for name, limit in (("time", time_limit), ("memory", memory_limit)):
        if limit is not None and not limit > 0:
            raise InputError(f"The {name} limit is {limit}. It must be more than zero.")
    most = {"time_limit": time_limit, "memory_limit": memory_limit}
    numbers, scaled = budgets_as_numbers(graph, budgets), scaled_budgets(graph, budgets)
    return Settings(graph, algorithm, queue, most, numbers, scaled, check_epsilon(epsilon))


def solve(
    graph: Graph,
    source: Any,
    target: Any,
    *,
    via: Iterable[Hashable] | None = None,
    budgets: Budgets | None = None,
    epsilon: float | None = 0,
    algorithm: str = "auto",
    queue: str = "auto",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    threads: int | None = None,
) -> Result:
    """Find one path from `source` to `target` for each non-dominated cost.

    A limit, `cancel` or Ctrl-C stops the search. The result then holds the efficient paths found
    so far. Its status says why it is partial, and `complete_below` where it is complete.

    Args:
        source, target: a node, or a list or a set of nodes, which means any one of them.
        via: nodes to stop at on the way, in this order. Such a route may repeat nodes.
        budgets: the most that some costs may be, by name, as in {"toll": 5}. The result is the
            part of the front within them.
        epsilon: above 0, ask for a few paths in place of the whole front. Every efficient point
            then has a returned path that is at most 1 + epsilon times as dear in every cost.
        algorithm: "auto", "t-mda", "mda", "ltmoa" or "bounded". With two objectives also "t-bda",
            "bt-bda", "boa", "boa-enh" or "boba".
        queue: "auto", "heap" or "bucket".
        time_limit: seconds for preprocessing and search. Compiling does not count.
        memory_limit: megabytes for the query's own arrays.
        progress: called on this thread, five times a second and at the end.
        cancel: set it from another thread to stop.
        threads: the most that "auto", "bounded" and preprocessing may use. The default is one per
            core.

    Raises:
        InputError: for an unknown node, or an option that does not fit the graph.

    Example:
        >>> import tmda
        >>> graph = tmda.read("sample_graphs/shortcut.json")
        >>> tmda.solve(graph, "s", "t").costs
        [(1, 10), (3, 4), (4, 3)]
        >>> tmda.solve(graph, "s", "t", budgets={"c2": 3}).paths[0].nodes
        ['s', 'v', 'w', 't']
    """
    settings = check_options(graph, algorithm, queue, time_limit, memory_limit, budgets, epsilon)
    if threads is not None and threads < 1:
        raise InputError(f"The number of threads is {threads}. It must be at least 1.")
    itinerary, place_notes = find_itinerary(graph, source, target, via)
    return with_notes(solve_checked(settings, itinerary, threads, cancel, progress), place_notes)


def solve_checked(
    settings: Settings,
    itinerary: Itinerary,
    threads: int | None,
    cancel: threading.Event | None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`solve` for ends that have been found, and options that have been checked."""
    is_cancelled = cancel is not None and cancel.is_set()
    if not is_cancelled and settings.may_be_small:
        [result] = solve_if_small(settings, [itinerary], progress)
        if result:
            return result

    # Imported here, so that reading, tracing and small graphs never wait for Numba.
    from tmda.kernels.runtime.supervisor import Supervisor

    supervisor = Supervisor(threads=threads or cores(), cancel=cancel, **settings.limits)
    return solve_under(supervisor, settings, itinerary, progress)


def with_notes(result: Result, notes: list[str]) -> Result:
    return replace(result, notes=(*result.notes, *notes)) if notes else result


def solve_if_small(
    settings: Settings,
    itineraries: Sequence[Itinerary],
    progress: Callable[[Progress], None] | None = None,
) -> list[Result | None]:
    """Each answer, unless the front proves large. That takes too little time to need any limit."""

    def report(phase: Phase, front: Front, extractions: int = 0, seconds: float = 0) -> None:
        if progress:
            progress(Progress(phase, seconds, extractions, len(front), lambda: front.costs))

    graph, budgets = settings.graph, settings.scaled_budgets
    small.prepare_for(graph, 1, lambda: report("compiling", Front.empty(len(graph.objectives))))
    outcomes: list[Outcome | None] = []
    joins = [join_legs(graph, itinerary.stages) for itinerary in itineraries]
    for searched, group in groupby(joins, key=lambda joined: joined.graph):
        ends = [joined.ends for joined in group]
        is_small = small.is_small(searched)
        outcomes += small.solve_small(searched, ends, budgets) if is_small else [None] * len(ends)
    results: list[Result | None] = []
    for itinerary, joined, outcome in zip(itineraries, joins, outcomes, strict=True):
        if outcome and settings.epsilon and len(outcome.front):
            front = outcome.front.take(thinned(outcome.front.costs, settings.epsilon))
            outcome = replace(outcome, front=front, status="approximate")
        if outcome:
            stats = outcome.stats
            report("searching", outcome.front, int(stats["extractions"]), stats["search_seconds"])
        results.append(_result(settings, itinerary, joined, outcome) if outcome else None)
    return results


def solve_under(
    supervisor: "Supervisor",
    settings: Settings,
    itinerary: Itinerary,
    progress: Callable[[Progress], None] | None = None,
    shared: "TargetTrees | None" = None,
) -> Result:
    """The search by the compiled kernels, within the limits that `supervisor` keeps."""
    from tmda.kernels.query import QueryRun

    joined = _joined_within_memory(settings.graph, itinerary, supervisor)
    method = settings.algorithm, settings.queue, settings.scaled_budgets, settings.epsilon
    outcome = QueryRun(joined.graph, joined.ends, *method, supervisor, progress, shared).run()
    return _result(settings, itinerary, joined, outcome)


def _result(
    settings: Settings, itinerary: Itinerary, joined: JoinedGraph, outcome: Outcome
) -> Result:
    graph, front = settings.graph, outcome.front
    result = Result.of(
        graph,
        itinerary,
        front=Front(front.costs, joined.own_paths(front.paths)),
        algorithm=outcome.algorithm,
        queue=outcome.queue,
        status=outcome.status,
        epsilon={"complete": 0.0, "approximate": settings.epsilon}.get(outcome.status),
        stats=outcome.stats,
        notes=graph.notes,
        budgets=dict(settings.budgets),
        scaled_budgets=settings.scaled_budgets,
        scaled_complete_below=outcome.complete_below,
        scaled_ideal=outcome.ideal,
    )
    if result.is_partial:
        note = _why_partial(result, outcome.has_too_many_paths)
    elif result.epsilon:
        note = _guarantee(result.epsilon, bool(result.budgets))
    elif outcome.ideal is None and not itinerary.is_plain:
        note = _which_leg_has_no_path(graph, itinerary, joined)
    elif outcome.ideal is None:
        note = _why_no_path(graph, itinerary.sources[0], itinerary.targets[0], outcome.has_way_back)
    elif not len(front):
        note = _why_none_fits(result, outcome.ideal)
    else:
        return result
    return replace(result, notes=(*graph.notes, note))


def _joined_within_memory(
    graph: Graph, itinerary: Itinerary, supervisor: "Supervisor"
) -> JoinedGraph:
    if copies := len(itinerary.stops):
        size = copies * (graph.arc_count * _BYTES_PER_JOINED_ARC + 3 * graph.costs.nbytes)
        try:
            supervisor.memory.spend(size)
        except MemoryError:
            raise InputError(
                f"Each stop needs a copy of the graph, and {size / 1e6:,.0f} MB for them is more "
                "than there is room for. Give fewer stops, or allow more memory."
            ) from None
    return join_legs(graph, itinerary.stages)


def _which_leg_has_no_path(graph: Graph, itinerary: Itinerary, joined: JoinedGraph) -> str:
    reached = set(reached_from(joined.graph, joined.stage_nodes[0]))
    end = next(i for i, node in enumerate(joined.stage_nodes) if node not in reached)
    leg = Itinerary(*itinerary.stages[end - 1 : end + 1])
    zones = "" if graph.zones is None else " Paths may not pass through zones."
    return f"There is no path {leg.in_words(graph, repr)}.{zones}"


def _guarantee(epsilon: float, has_budgets: bool) -> str:
    within = " within the budgets" if has_budgets else ""
    return (
        f"For every efficient path{within}, one of these is at most {percent(epsilon)} dearer in "
        "every cost. None of these dominates another, but they need not be efficient."
    )


def _why_partial(result: Result, has_too_many_paths: bool) -> str:
    cause = STOP_CAUSES[result.status]
    if result.status == "memory_limit" and has_too_many_paths:
        cause = f"The front passed the limit of {limits.FRONT_PATHS:,} paths"
    note = f"{cause}, so the front is partial. Efficient paths found: {len(result.front):,}."
    regions = [
        f"{result.objectives[i]} below {result.graph.cost_text(value, i)}"
        for i, value in result.scaled_complete_below.items()
    ]
    if regions:
        within = " within the budgets" if result.budgets else ""
        note += f" They include every efficient path{within} with {' or '.join(regions)}."
    return note


def _why_none_fits(result: Result, ideal: tuple[int, ...]) -> str:
    graph = result.graph
    asked = ", ".join(f"{name} at most {value}" for name, value in result.budgets.items())
    least = ", ".join(
        f"{name} {graph.cost_text(ideal[i], i)}" for i, name in enumerate(graph.objectives)
    )
    note = f"No path is within the budgets ({asked}). The least that each cost can be: {least}."
    if all(ideal[i] <= budget for i, budget in result.scaled_budgets.items()):
        note += " Each budget can be met alone, but no path meets them all."
    return note


def _why_no_path(graph: Graph, source: int, target: int, has_way_back: bool) -> str:
    start, end = repr(graph.name(source)), repr(graph.name(target))
    causes = []
    if not ((graph.tails == source) & (graph.heads != source)).any():
        causes.append(f"No arc leaves {start}.")
    if not ((graph.heads == target) & (graph.tails != target)).any():
        causes.append(f"No arc enters {end}.")
    if has_way_back and graph.has_two_way_streets:
        causes.append(
            "There is a path the other way, so one-way or closed streets cut one end off. "
            "Choose a node nearby."
        )
    elif has_way_back:
        causes.append(
            "There is a path the other way. Swap the ends, or if arcs go both ways, "
            "read the graph as undirected (`undirected=True`)."
        )
    elif graph.zones is not None:
        causes.append("Paths may not pass through zones.")
    causes = causes or ["There is none the other way either."]
    return " ".join([f"There is no path from {start} to {end}.", *causes])
