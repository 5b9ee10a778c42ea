"""Runs `small_search.py`: as plain Python at first, and compiled once that is worth the wait.

On a small graph the other kernels take less time than the Python between them, and far less than
compiling them.
"""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels import small_search
from tmda.kernels.small_search import ANSWER_SIZE, FAR, FAULTY, GAVE_UP, Network, Space, new_space
from tmda.limits import PATH_COST
from tmda.result import Front, Outcome

# A graph's size is its nodes and arcs, times its objectives. Beyond the greater of these two, whole
# Dijkstra runs take longer than the other kernels' partial ones.
_MOST_SIZE, _CLASSROOM_SIZE = small_search.MOST_SIZE, 1_000
# Giving up after so many paths wastes about a millisecond. A classroom graph gets more.
_MOST_PATHS = 2_500
# The time that a process spends in plain Python before it loads the compiler. On a classroom graph
# only a single batch counts, and it may take longer.
_PATIENCE_SECONDS, _CLASSROOM_PATIENCE_SECONDS = 0.3, 3
# About how long a query takes in plain Python, for each unit of its graph's size.
_PLAIN_SECONDS_PER_SIZE = 1e-6

Ends = tuple[int, int]


def _network_of(graph: Graph) -> Network:
    parts = []
    for ends in (graph.tails, graph.heads):
        counts = np.bincount(ends + 1, minlength=len(graph.nodes) + 1)
        parts += [counts.cumsum(), np.argsort(ends, kind="stable")]
    closed = np.zeros(len(graph.nodes)) if graph.zones is None else graph.zones
    parts += [graph.tails, graph.heads, graph.costs.ravel(), closed]
    most_paths = small_search.MOST_PATHS if _size(graph) <= _CLASSROOM_SIZE else _MOST_PATHS
    arrays = (part.astype(np.int64) for part in parts)
    return Network._make([*arrays, len(graph.nodes), len(graph.objectives), most_paths])


def _converted(network: Network, convert: Callable[[NDArray], object]) -> Network:
    return Network._make(part if isinstance(part, int) else convert(part) for part in network)


def _view(array: NDArray) -> object:
    from tmda.kernels.runtime.memory import View  # which imports Numba

    return View(array)


class _Runner:
    """Runs the search as plain Python over lists, or compiled over arrays."""

    def __init__(self) -> None:
        self.compiled: Callable[..., int] | None = None
        self.plain_seconds = 0.0
        self._networks: WeakKeyDictionary[Graph, Network] = WeakKeyDictionary()
        self._of_thread = threading.local()

    def compile(self, before_compiling: Callable[[], None]) -> None:
        from tmda.kernels.runtime.compiler import Kernel, make_inlinable

        for helper in small_search.HELPERS:
            make_inlinable(helper)
        array = _view(np.zeros(0, np.int64))
        arguments = Network._make([array] * 8 + [0, 0, 0]), new_space(lambda _: array), 0
        self.compiled = Kernel(small_search.solve).entry_point(arguments, before_compiling)

    def run(self, graph: Graph, queries: Sequence[Ends], budgets: list[int]) -> tuple[int, Space]:
        network = self._networks.get(graph) or self._networks.setdefault(graph, _network_of(graph))
        solve, kept = self.compiled, vars(self._of_thread)
        convert: Any = _view if solve else np.ndarray.tolist
        network = _converted(network, convert)
        if (space := kept.get(kind := "arrays" if solve else "lists")) is None:
            space = kept[kind] = new_space(lambda size: convert(np.zeros(size, np.int64)))
        space.budgets[: len(budgets)] = budgets
        space.ends[: 2 * len(queries)] = [node for ends in queries for node in ends]
        if solve:
            return solve(network, space, len(queries)), space
        started = time.thread_time()
        count = small_search.solve(network, space, len(queries))
        self.plain_seconds += time.thread_time() - started
        return count, space


_runner = _Runner()


def load_compiled(before_compiling: Callable[[], None] = lambda: None) -> None:
    """From now on, run the compiled code. It is compiled now, unless it is on disk."""
    if not _runner.compiled:
        _runner.compile(before_compiling)


def prepare_for(
    graph: Graph, queries: int, before_compiling: Callable[[], None] = lambda: None
) -> None:
    """Load the compiled code if so many more queries would take too long without it."""
    seconds = queries * _size(graph) * _PLAIN_SECONDS_PER_SIZE
    if _size(graph) > _CLASSROOM_SIZE:
        is_worth_it = _runner.plain_seconds + seconds > _PATIENCE_SECONDS
    else:
        is_worth_it = seconds > _CLASSROOM_PATIENCE_SECONDS
    if is_worth_it:
        load_compiled(before_compiling)


def is_small(graph: Graph) -> bool:
    return _size(graph) <= _MOST_SIZE


def _size(graph: Graph) -> int:
    return (len(graph.nodes) + graph.arc_count) * len(graph.objectives)


def solve_small(
    graph: Graph, queries: Sequence[Ends], budgets: Mapping[int, int]
) -> list[Outcome | None]:
    """For a graph that `is_small`. None stands for a front that is too large for this search."""
    outcomes: list[Outcome | None] = []
    most = [budgets.get(i, PATH_COST) for i in range(len(graph.objectives))]
    while left := queries[len(outcomes) : len(outcomes) + small_search.MOST_QUERIES]:
        started, cpu_started = time.perf_counter(), time.thread_time()
        count, space = _runner.run(graph, left, most)
        # The queries of one call share its time evenly.
        times = {
            "preprocess_seconds": 0.0,
            "search_seconds": (time.perf_counter() - started) / count,
            "cpu_seconds": (time.thread_time() - cpu_started) / count,
        }
        outcomes += _outcomes(space, count, len(most), times)
    return outcomes


def _outcomes(
    space: Space, count: int, objectives: int, times: dict[str, float]
) -> list[Outcome | None]:
    """The search wrote everything backwards, so the last query's paths come first here."""
    answers = np.reshape(space.answers[: count * ANSWER_SIZE], (count, -1)).tolist()
    ideals = np.reshape(space.ideals[: count * objectives], (count, -1)).tolist()
    stop = sum(max(size, 0) for _, _, size, _ in answers)
    costs = np.array(space.front[: stop * objectives], np.int64).reshape(-1, objectives)[::-1]
    starts = [0, *np.cumsum(space.lengths[:stop][::-1]).tolist()]
    arcs = np.array(space.front_arcs[: starts[-1]][::-1], np.int32)
    paths = [arcs[start:end] for start, end in pairwise(starts)]
    method = "boa" if objectives == 2 else "ltmoa", "heap"
    outcomes: list[Outcome | None] = []
    for (made, most_queued, size, has_way_back), ideal in zip(answers, ideals, strict=True):
        if size == FAULTY:
            raise RuntimeError("A path does not add up. This is a fault in tmda. Please report it.")
        if size == GAVE_UP:
            outcomes.append(None)
            continue
        front, stop = (
            Front(costs[stop - size : stop].copy(), paths[stop - size : stop]),
            stop - size,
        )
        stats = {"extractions": made, "insertions": made, "max_queue": most_queued, **times}
        known = tuple(ideal) if ideal[0] < FAR else None
        outcomes.append(Outcome(front, *method, "complete", stats, known, bool(has_way_back)))
    return outcomes
