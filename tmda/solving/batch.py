"""Many queries on one graph, on this machine's cores or on a Dask cluster."""

import threading
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence, Sized
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import replace
from functools import lru_cache
from queue import Empty, SimpleQueue
from typing import Any

from tmda.analysis.itinerary import Itinerary, Stage, as_given, find_itinerary
from tmda.errors import InputError
from tmda.formats.queries import pairs_from
from tmda.graph import Graph
from tmda.host.machine import cores
from tmda.kernels import small
from tmda.kernels.small_search import MOST_QUERIES
from tmda.maps.places import Place
from tmda.result import Front, Result, Status
from tmda.solving.batch_tables import Results, own_columns
from tmda.solving.budgets import Budgets
from tmda.solving.solver import Settings, check_options, solve_if_small, solve_under, with_notes

# Starts a query, and returns a future of its result.
Submit = Callable[[Itinerary], Any]

# Trees that suit only one query's two ends are smaller than those that suit every source. So
# sharing pays from about this many queries to one target.
_SHARE_FROM = 4

_COUNTS = ("extractions", "insertions", "max_queue")
_TIMES = ("preprocess_seconds", "search_seconds", "cpu_seconds")


def solve_many(
    graph: Graph,
    pairs: Iterable[tuple[Hashable, Hashable]],
    *,
    budgets: Budgets | None = None,
    epsilon: float | None = 0,
    algorithm: str = "auto",
    queue: str = "auto",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> Results:
    """Solve each (source, target), and return the results in the order of `pairs`.

    The list also has `to_dataframe()`, with a row for each path, and `summary()`, with a row for
    each query.

    The options of `solve` apply to each query. A query that cannot be run gets the status "error"
    and a note. After Ctrl-C, those that had not finished are "cancelled". Where several queries
    have the same target, they share most of their preprocessing.

    Args:
        pairs: any iterable of pairs, an array with two columns, or a DataFrame. A DataFrame may
            give places instead of nodes, in columns such as from_lat, from_lon, to_lat and to_lon.
        jobs: how many queries run at once. The default is one per core.
        scheduler: the address of a Dask scheduler whose workers have tmda installed.
        on_result: called on this thread with each result as it finishes.
    """
    results, stop, queries = {}, threading.Event(), pairs_from(pairs)
    trips = own_columns(pairs, len(queries))
    settings = check_options(graph, algorithm, queue, time_limit, memory_limit, budgets, epsilon)
    with closing(as_finished(settings, queries, stop, jobs, scheduler)) as finished:
        for index, result in finished:
            results[index] = replace(result, trip=trips[index]) if trips[index] else result
            try:
                if on_result:
                    on_result(results[index])
            except KeyboardInterrupt:
                stop.set()
    return Results(results[index] for index in sorted(results))


def as_finished(
    settings: Settings,
    pairs: Sequence[Sequence[Hashable]],
    stop: threading.Event,
    jobs: int | None,
    scheduler: str | None,
) -> Generator[tuple[int, Result], None, None]:
    """Each pair's index and result. Setting `stop`, or Ctrl-C, cancels those that are left."""
    graph = settings.graph
    if jobs is not None and jobs < 1:
        raise InputError(f"The number of jobs is {jobs}. It must be at least 1.")

    def unsolved(ends: Sequence[Hashable], status: Status, note: str) -> Result:
        return Result(
            graph=graph,
            front=Front.empty(len(graph.objectives)),
            source=ends[0],
            target=ends[1],
            algorithm=settings.algorithm,
            queue=settings.queue,
            status=status,
            stats={**dict.fromkeys(_COUNTS, 0), **dict.fromkeys(_TIMES, 0.0)},
            notes=(note,),
        )

    waiting: dict[int, tuple[Itinerary, list[str]]] = {}
    for index, pair in enumerate(pairs):
        if not isinstance(pair, Sized) or isinstance(pair, str) or len(pair) != 2:
            yield index, unsolved((repr(pair), ""), "error", "This is not a source and a target.")
            continue
        source, target = pair
        try:
            waiting[index] = find_itinerary(graph, source, target)
        except InputError as error:
            given = tuple(str(end) if isinstance(end, Place) else end for end in pair)
            yield index, unsolved(given, "error", str(error))

    def ends_of(itinerary: Itinerary) -> tuple:
        return as_given(graph, itinerary.sources), as_given(graph, itinerary.targets)

    if scheduler is None and settings.may_be_small:
        itineraries = {index: itinerary for index, (itinerary, _) in waiting.items()}
        for index, answer in _small_answers(settings, itineraries, jobs or cores(), stop):
            itinerary, place_notes = waiting.pop(index)
            if isinstance(answer, Exception):
                answer = unsolved(ends_of(itinerary), "error", f"The query failed: {answer!r}")
            yield index, with_notes(answer, place_notes)
    if not waiting and scheduler is None:
        return

    by_target: dict[Stage, list[int]] = {}
    for index, (itinerary, _) in waiting.items():
        by_target.setdefault(itinerary.targets, []).append(index)
    workers: AbstractContextManager[Submit]
    if scheduler is None:
        repeated = {target for target, group in by_target.items() if len(group) >= _SHARE_FROM}
        workers = _threads(settings, min(jobs or cores(), len(waiting)), repeated, stop)
    else:
        workers = _cluster(settings, scheduler)
    with workers as submit:
        running = {submit(waiting[i][0]): i for group in by_target.values() for i in group}
        for future in _as_done(running, stop):
            index = running.pop(future)
            itinerary, place_notes = waiting.pop(index)
            ends = ends_of(itinerary)
            if future.cancelled():
                yield index, unsolved(ends, "cancelled", "The query was cancelled.")
            elif failure := future.exception():
                yield index, unsolved(ends, "error", f"The query failed: {failure!r}")
            else:  # a cluster sends no graph back, and only copies of the nodes
                result = replace(future.result(), graph=graph, source=ends[0], target=ends[1])
                yield index, with_notes(result, place_notes)


def _small_answers(
    settings: Settings, itineraries: dict[int, Itinerary], jobs: int, stop: threading.Event
) -> Iterator[tuple[int, Result | Exception]]:
    """By their index, the queries whose front is small.

    One takes less time than handing it to a thread would, so each thread takes many at once.
    """

    def answers(indices: list[int]) -> list[tuple[int, Result | Exception]]:
        try:
            results = solve_if_small(settings, [itineraries[index] for index in indices])
        except Exception as error:  # one query's fault must not cost the others their results
            if len(indices) == 1:
                return [(indices[0], error)]
            return [answer for index in indices for answer in answers([index])]
        return [(index, result) for index, result in zip(indices, results, strict=True) if result]

    indices = list(itineraries)
    executor = ThreadPoolExecutor(jobs)
    try:
        small.prepare_for(settings.graph, len(indices))
        starts = range(0, len(indices), MOST_QUERIES)
        for some in executor.map(answers, (indices[at : at + MOST_QUERIES] for at in starts)):
            for answer in some:
                if stop.is_set():
                    return
                yield answer
    except KeyboardInterrupt:
        stop.set()
    finally:
        executor.shutdown(cancel_futures=True)


def _as_done(running: dict[Any, Any], stop: threading.Event) -> Iterator[Any]:
    """The futures as they end, until the caller has taken them all out of `running`."""
    done: SimpleQueue[Any] = SimpleQueue()
    for future in running:
        future.add_done_callback(done.put)
    cancelled = False
    while running:
        if stop.is_set() and not cancelled:
            cancelled = True
            for future in running:
                if not future.done():
                    future.cancel()
        try:
            yield done.get(timeout=0.1)
        except Empty:
            continue
        except KeyboardInterrupt:
            stop.set()


@contextmanager
def _threads(
    settings: Settings, jobs: int, repeated: set[Stage], stop: threading.Event
) -> Iterator[Submit]:
    """Threads share the graph, and run in parallel because the kernels free the GIL.

    The queries to each of the `repeated` targets share its trees.
    """
    from tmda.kernels.preprocessing.survey import TargetTrees
    from tmda.kernels.runtime.supervisor import Supervisor

    # Queries come in target by target. So a target's trees are freed when its last query ends.
    trees_of = lru_cache(maxsize=1)(lambda target: TargetTrees())
    threads = max(1, cores() // jobs)

    def run(ends: Itinerary, shared: TargetTrees | None) -> Result:
        supervisor = Supervisor(threads=threads, cancel=stop, **settings.limits)
        return solve_under(supervisor, settings, ends, shared=shared)

    def submit(itinerary: Itinerary) -> Any:
        # Several ends make a graph of their own, on which nobody else's trees can grow.
        can_share = itinerary.is_plain and itinerary.targets in repeated
        return executor.submit(run, itinerary, trees_of(itinerary.targets) if can_share else None)

    executor = ThreadPoolExecutor(jobs)
    try:
        yield submit
    finally:
        stop.set()
        executor.shutdown(cancel_futures=True)


def _cluster(settings: Settings, address: str) -> AbstractContextManager[Submit]:
    try:
        from tmda.solving.cluster import connected
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. Install the extra: pip install ".[dask]" in the checkout.'
        ) from None
    return connected(settings, address)
