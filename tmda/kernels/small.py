"""A whole query on a small graph in one call: the heuristic, lazy LTMOA*, and the checked paths.

On such a graph the other kernels take less time than the Python between them, and far less than
compiling them. This code uses only flat arrays of integers, so it also runs as plain Python, with
the same result. It is compiled only once a process has used it enough, and then once for every
number of objectives. It gives up on a front that proves large.
"""

import threading
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from tmda.graph import Graph
from tmda.limits import PATH_COST
from tmda.result import Front, Outcome

# A graph's size is its nodes and arcs, times its objectives. Beyond the greater of these two, whole
# Dijkstra runs take longer than the other kernels' partial ones. Up to the lesser, nothing is ever
# compiled.
_MOST_SIZE, _CLASSROOM_SIZE = 24_000, 1_000
# Giving up after this many paths, or dominance checks, wastes about a millisecond.
_MOST_PATHS, _MOST_CHECKS = 2**13, 2**18
_MOST_COSTS = _MOST_ARCS = 2**16
# The time that a process spends in plain Python before it loads the compiler.
_PATIENCE_SECONDS = 0.3

_FAR = PATH_COST + 1
_NONE = -1
_GAVE_UP, _FAULTY = -1, -2
# The places in `counts`.
_MADE, _MOST_QUEUED, _CHECKS = range(3)


class _Network(NamedTuple):
    # The arcs that leave node v are `leaving[first_leaving[v]:first_leaving[v + 1]]`.
    first_leaving: Any
    leaving: Any
    first_entering: Any
    entering: Any
    tails: Any
    heads: Any
    # Like every array of vectors here, it has cost i of item k at k * objectives + i.
    costs: Any
    closed: Any
    objectives: int


class _Space(NamedTuple):
    """The arrays that a query writes. Each thread keeps one."""

    budgets: Any
    # Per node: π, and its newest permanent path.
    ahead: Any
    newest: Any
    # Per path: its c̄, last arc, the path that it extends, and the permanent one before it.
    estimates: Any
    arcs: Any
    parents: Any
    earlier: Any
    # A binary heap from place 1 on, of nodes or paths with their first costs as keys.
    keys: Any
    items: Any
    # The answer: each path's cost and number of arcs, and all their arcs.
    front: Any
    lengths: Any
    front_arcs: Any
    counts: Any


def _is_before(space: _Space, key: int, item: int, place: int, objectives: int) -> bool:
    if key != space.keys[place]:
        return key < space.keys[place]
    own, other = item * objectives, space.items[place] * objectives
    for i in range(1, objectives):
        if space.estimates[own + i] != space.estimates[other + i]:
            return space.estimates[own + i] < space.estimates[other + i]
    return False


def _sift_up(space: _Space, place: int, key: int, item: int, objectives: int) -> None:
    while place > 1 and _is_before(space, key, item, place >> 1, objectives):
        space.keys[place], space.items[place] = space.keys[place >> 1], space.items[place >> 1]
        place >>= 1
    space.keys[place], space.items[place] = key, item


def _remove_top(space: _Space, size: int, objectives: int) -> None:
    keys, items, place = space.keys, space.items, 1
    while 2 * place < size:
        child = 2 * place
        child += _is_before(space, keys[child + 1], items[child + 1], child, objectives)
        keys[place], items[place] = keys[child], items[child]
        place = child
    _sift_up(space, place, keys[size], items[size], objectives)


def _find_heuristic(network: _Network, space: _Space, target: int) -> None:
    """One run of Dijkstra's algorithm from the target for each objective."""
    ahead, objectives = space.ahead, network.objectives
    for i in range(len(network.closed) * objectives):
        ahead[i] = _FAR
    for i in range(objectives):
        ahead[target * objectives + i] = 0
        space.keys[1], space.items[1], size = 0, target, 1
        while size:
            distance, node = space.keys[1], space.items[1]
            _remove_top(space, size, 1)
            size -= 1
            if distance > ahead[node * objectives + i] or (network.closed[node] and node != target):
                continue
            for index in range(network.first_entering[node], network.first_entering[node + 1]):
                arc = network.entering[index]
                tail, total = network.tails[arc], distance + network.costs[arc * objectives + i]
                if total < ahead[tail * objectives + i]:
                    ahead[tail * objectives + i] = total
                    size += 1
                    _sift_up(space, size, total, tail, 1)


def _is_dominated(space: _Space, path: int, node: int, objectives: int) -> bool:
    """By a permanent path at the node. Those came first, so their first cost is no greater."""
    other = space.newest[node]
    while other != _NONE:
        space.counts[_CHECKS] += 1
        i = 1
        while i < objectives and (
            space.estimates[other * objectives + i] <= space.estimates[path * objectives + i]
        ):
            i += 1
        if i == objectives:
            return True
        # With two objectives, the newest path has the least second cost.
        other = space.earlier[other] if objectives > 2 else _NONE
    return False


def _search(network: _Network, space: _Space, source: int, target: int) -> bool:
    """False if it gave up. The front is the chain of permanent paths at the target."""
    ahead, estimates, objectives = space.ahead, space.estimates, network.objectives
    for node in range(len(network.closed)):
        space.newest[node] = _NONE
    for i in range(objectives):
        estimates[i] = ahead[source * objectives + i]
        if estimates[i] > space.budgets[i]:
            return True
    space.keys[1], space.items[1], size, made = estimates[0], 0, 1, 1
    while size:
        path = space.items[1]
        space.counts[_MOST_QUEUED] = max(space.counts[_MOST_QUEUED], size)
        _remove_top(space, size, objectives)
        size -= 1
        node = network.heads[space.arcs[path]] if path else source
        if _is_dominated(space, path, node, objectives):
            continue
        if _is_dominated(space, path, target, objectives):
            continue
        space.earlier[path], space.newest[node] = space.newest[node], path
        if node == target:
            continue
        for index in range(network.first_leaving[node], network.first_leaving[node + 1]):
            arc = network.leaving[index]
            head = network.heads[arc]
            if ahead[head * objectives] == _FAR or (network.closed[head] and head != target):
                continue
            is_full = made == _MOST_PATHS or (made + 1) * objectives > _MOST_COSTS
            if is_full or space.counts[_CHECKS] > _MOST_CHECKS:
                return False
            fits = True
            for i in range(objectives):
                cost = estimates[path * objectives + i] - ahead[node * objectives + i]
                cost += network.costs[arc * objectives + i]
                estimates[made * objectives + i] = cost + ahead[head * objectives + i]
                fits &= estimates[made * objectives + i] <= space.budgets[i]
            if fits and not _is_dominated(space, made, head, objectives):
                space.arcs[made], space.parents[made] = arc, path
                size += 1
                _sift_up(space, size, estimates[made * objectives], made, objectives)
                made += 1
    space.counts[_MADE] = made
    return True


def _solve(network: _Network, space: _Space, source: int, target: int) -> int:
    """The number of paths. They are written last to first, and each from its target backwards."""
    space.counts[_MADE] = space.counts[_MOST_QUEUED] = space.counts[_CHECKS] = 0
    _find_heuristic(network, space, target)
    if not _search(network, space, source, target):
        return _GAVE_UP
    objectives, found, count, written = network.objectives, space.newest[target], 0, 0
    while found != _NONE:
        row, path, node, start = count * objectives, found, target, written
        for i in range(objectives):
            space.front[row + i] = 0
        while path:
            arc = space.arcs[path]
            if written == _MOST_ARCS:
                return _GAVE_UP
            if network.heads[arc] != node:
                return _FAULTY
            for i in range(objectives):
                space.front[row + i] += network.costs[arc * objectives + i]
            space.front_arcs[written] = arc
            path, node, written = space.parents[path], network.tails[arc], written + 1
        for i in range(objectives):
            if node != source or space.front[row + i] != space.estimates[found * objectives + i]:
                return _FAULTY
        space.lengths[count] = written - start
        found, count = space.earlier[found], count + 1
    return count


def _new_space(zeros: Callable[[int], Any]) -> _Space:
    sizes = dict.fromkeys(_Space._fields, _MOST_PATHS)
    sizes |= dict.fromkeys(["ahead", "newest", "keys", "items"], _MOST_SIZE + 2)
    sizes |= {"estimates": _MOST_COSTS, "front": _MOST_COSTS, "front_arcs": _MOST_ARCS}
    return _Space(**{name: zeros(size) for name, size in sizes.items()})


def _network_of(graph: Graph) -> _Network:
    parts = []
    for ends in (graph.tails, graph.heads):
        counts = np.bincount(ends + 1, minlength=len(graph.nodes) + 1)
        parts += [counts.cumsum(), np.argsort(ends, kind="stable")]
    closed = np.zeros(len(graph.nodes)) if graph.zones is None else graph.zones
    parts += [graph.tails, graph.heads, graph.costs.ravel(), closed]
    return _Network._make([*(part.astype(np.int64) for part in parts), len(graph.objectives)])


class _Runner:
    """Runs `_solve` as plain Python over lists, or compiled over arrays."""

    def __init__(self) -> None:
        self.compiled: Callable[..., int] | None = None
        self.plain_seconds = 0.0
        self._networks: WeakKeyDictionary[Graph, _Network] = WeakKeyDictionary()
        self._of_thread = threading.local()

    def compile(self, before_compiling: Callable[[], None]) -> None:
        from tmda.kernels.runtime.compiler import Kernel, make_inlinable

        for helper in (_is_before, _sift_up, _remove_top, _find_heuristic, _is_dominated, _search):
            make_inlinable(helper)
        array = np.zeros(0, np.int64)
        arguments = _Network._make([array] * 8 + [0]), _new_space(lambda _: array), 0, 0
        self.compiled = Kernel(_solve).entry_point(arguments, before_compiling)

    def run(self, graph: Graph, ends: tuple[int, int], budgets: list[int]) -> tuple[int, _Space]:
        network = self._networks.get(graph) or self._networks.setdefault(graph, _network_of(graph))
        solve, kept = self.compiled, vars(self._of_thread)
        if (space := kept.get(kind := "arrays" if solve else "lists")) is None:
            zeros = (lambda size: np.zeros(size, np.int64)) if solve else (lambda size: [0] * size)
            space = kept[kind] = _new_space(zeros)
        space.budgets[: len(budgets)] = budgets
        if solve:
            return solve(network, space, *ends), space
        started = time.thread_time()
        lists = _Network._make([*(part.tolist() for part in network[:-1]), network.objectives])
        count = _solve(lists, space, *ends)
        self.plain_seconds += time.thread_time() - started
        return count, space


_runner = _Runner()


def load_compiled(before_compiling: Callable[[], None] = lambda: None) -> None:
    """From now on, run the compiled code. It is compiled now, unless it is on disk."""
    if not _runner.compiled:
        _runner.compile(before_compiling)


def is_small(graph: Graph) -> bool:
    return _size(graph) <= _MOST_SIZE


def _size(graph: Graph) -> int:
    return (len(graph.nodes) + graph.arc_count) * len(graph.objectives)


def solve_small(
    graph: Graph,
    ends: tuple[int, int],
    budgets: Mapping[int, int],
    before_compiling: Callable[[], None],
) -> Outcome | None:
    """For a graph that `is_small`. None if the front is too large for this search."""
    if _runner.plain_seconds > _PATIENCE_SECONDS and _size(graph) > _CLASSROOM_SIZE:
        load_compiled(before_compiling)
    started, cpu_started = time.perf_counter(), time.thread_time()
    objectives = len(graph.objectives)
    count, space = _runner.run(graph, ends, [budgets.get(i, PATH_COST) for i in range(objectives)])
    if count == _GAVE_UP:
        return None
    if count == _FAULTY:
        raise RuntimeError("A path does not add up. This is a fault in tmda. Please report it.")
    starts = np.zeros(count + 1, np.int64)
    np.cumsum(space.lengths[:count][::-1], out=starts[1:])
    front = Front(
        np.array(space.front[: count * objectives], np.int64)
        .reshape(count, objectives)[::-1]
        .copy(),
        starts,
        np.array(space.front_arcs[: starts[-1]][::-1], np.int32),
    )
    ideal = tuple(map(int, space.ahead[ends[0] * objectives : (ends[0] + 1) * objectives]))
    made, most_queued = int(space.counts[_MADE]), int(space.counts[_MOST_QUEUED])
    stats: dict[str, int | float] = {
        "extractions": made,
        "insertions": made,
        "max_queue": most_queued,
    }
    has_path, has_way_back = ideal[0] < _FAR, False
    if not has_path:
        # With no budget left, only the heuristic is worked out.
        space = _runner.run(graph, ends[::-1], [-1] * objectives)[1]
        has_way_back = bool(space.ahead[ends[1] * objectives] < _FAR)
    stats |= {"preprocess_seconds": 0.0, "search_seconds": time.perf_counter() - started}
    stats["cpu_seconds"] = time.thread_time() - cpu_started
    algorithm = "boa" if objectives == 2 else "ltmoa"
    return Outcome(
        front, algorithm, "heap", "complete", stats, ideal if has_path else None, has_way_back
    )
