"""Whole queries on a small graph in one call: the heuristic, lazy LTMOA*, and the checked paths.

This code uses only flat arrays of integers, so it also runs as plain Python, with the same result,
and one compile serves every number of objectives. It gives up on a front that proves large.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from tmda.limits import PATH_COST

# The most nodes and arcs, times the objectives, that there is space for.
MOST_SIZE = 24_000
# There is space for so many paths. A search also gives up after this many dominance checks for
# each path that it may make.
MOST_PATHS, _CHECKS_PER_PATH = 2**13, 32
_MOST_COSTS = _MOST_ARCS = 2**16
# The most queries in one call. Threads can only overlap if each call takes a while.
MOST_QUERIES = 64

FAR = PATH_COST + 1
_NONE = -1
GAVE_UP, FAULTY = -1, -2
# The places in `counts`. A query's answer starts with the first two, and then has its number of
# paths, and whether there is a way back if there is no path.
_MADE, _MOST_QUEUED, _CHECKS, _PATHS_WRITTEN, _ARCS_WRITTEN = range(5)
ANSWER_SIZE = 4


class Network(NamedTuple):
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
    node_count: int
    objectives: int
    # The search gives up once it has made so many paths.
    most_paths: int


class Space(NamedTuple):
    """The arrays that the search writes. Each thread keeps one."""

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
    # The answers: each path's cost and number of arcs, and all their arcs.
    front: Any
    lengths: Any
    front_arcs: Any
    counts: Any
    # Per query: its two ends, its ideal point, and its row of `ANSWER_SIZE` figures.
    ends: Any
    ideals: Any
    answers: Any


def _is_before(space: Space, key: int, item: int, place: int, objectives: int) -> bool:
    if key != space.keys[place]:
        return key < space.keys[place]
    own, other = item * objectives, space.items[place] * objectives
    for i in range(1, objectives):
        if space.estimates[own + i] != space.estimates[other + i]:
            return space.estimates[own + i] < space.estimates[other + i]
    return False


def _sift_up(space: Space, place: int, key: int, item: int, objectives: int) -> None:
    while place > 1 and _is_before(space, key, item, place >> 1, objectives):
        space.keys[place], space.items[place] = space.keys[place >> 1], space.items[place >> 1]
        place >>= 1
    space.keys[place], space.items[place] = key, item


def _remove_top(space: Space, size: int, objectives: int) -> None:
    keys, items, place = space.keys, space.items, 1
    while 2 * place < size:
        child = 2 * place
        child += _is_before(space, keys[child + 1], items[child + 1], child, objectives)
        keys[place], items[place] = keys[child], items[child]
        place = child
    _sift_up(space, place, keys[size], items[size], objectives)


def _find_heuristic(network: Network, space: Space, target: int) -> None:
    """One run of Dijkstra's algorithm from the target for each objective."""
    ahead, objectives = space.ahead, network.objectives
    for i in range(network.node_count * objectives):
        ahead[i] = FAR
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


def _is_dominated(space: Space, path: int, node: int, objectives: int) -> bool:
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


def _search(network: Network, space: Space, source: int, target: int) -> bool:
    """False if it gave up. The front is the chain of permanent paths at the target."""
    ahead, estimates, objectives = space.ahead, space.estimates, network.objectives
    for node in range(network.node_count):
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
            if ahead[head * objectives] == FAR or (network.closed[head] and head != target):
                continue
            is_full = made == network.most_paths or (made + 1) * objectives > _MOST_COSTS
            if is_full or space.counts[_CHECKS] > _CHECKS_PER_PATH * network.most_paths:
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


def _write_paths(network: Network, space: Space, source: int, target: int) -> int:
    """Return their number. They are written last to first, and each from its target backwards."""
    objectives, found = network.objectives, space.newest[target]
    count, written = space.counts[_PATHS_WRITTEN], space.counts[_ARCS_WRITTEN]
    while found != _NONE:
        row, path, node, start = count * objectives, found, target, written
        if count == MOST_PATHS or row + objectives > _MOST_COSTS:
            return GAVE_UP
        for i in range(objectives):
            space.front[row + i] = 0
        while path:
            arc = space.arcs[path]
            if written == _MOST_ARCS:
                return GAVE_UP
            if network.heads[arc] != node:
                return FAULTY
            for i in range(objectives):
                space.front[row + i] += network.costs[arc * objectives + i]
            space.front_arcs[written] = arc
            path, node, written = space.parents[path], network.tails[arc], written + 1
        for i in range(objectives):
            if node != source or space.front[row + i] != space.estimates[found * objectives + i]:
                return FAULTY
        space.lengths[count] = written - start
        found, count = space.earlier[found], count + 1
    added = count - space.counts[_PATHS_WRITTEN]
    space.counts[_PATHS_WRITTEN], space.counts[_ARCS_WRITTEN] = count, written
    return added


def solve(network: Network, space: Space, queries: int) -> int:
    """Answer the queries in turn, until their paths fill the space. Return how many there were."""
    counts, objectives = space.counts, network.objectives
    counts[_PATHS_WRITTEN] = counts[_ARCS_WRITTEN] = 0
    for query in range(queries):
        source, target = space.ends[2 * query], space.ends[2 * query + 1]
        counts[_MADE] = counts[_MOST_QUEUED] = counts[_CHECKS] = 0
        _find_heuristic(network, space, target)
        for i in range(objectives):
            space.ideals[query * objectives + i] = space.ahead[source * objectives + i]
        paths, has_way_back = GAVE_UP, False
        if _search(network, space, source, target):
            paths = _write_paths(network, space, source, target)
            if paths == GAVE_UP and counts[_PATHS_WRITTEN]:
                return query  # its paths may fit once it has the space to itself
        if space.ahead[source * objectives] == FAR:
            _find_heuristic(network, space, source)
            has_way_back = space.ahead[target * objectives] < FAR
        row = query * ANSWER_SIZE
        space.answers[row], space.answers[row + 1] = counts[_MADE], counts[_MOST_QUEUED]
        space.answers[row + 2], space.answers[row + 3] = paths, has_way_back
    return queries


HELPERS = _is_before, _sift_up, _remove_top, _find_heuristic, _is_dominated, _search, _write_paths


def new_space(array_of: Callable[[int], Any]) -> Space:
    sizes = dict.fromkeys(Space._fields, MOST_PATHS)
    sizes |= dict.fromkeys(["ahead", "newest", "keys", "items"], MOST_SIZE + 2)
    sizes |= {"estimates": _MOST_COSTS, "front": _MOST_COSTS, "front_arcs": _MOST_ARCS}
    return Space(**{name: array_of(size) for name, size in sizes.items()})
