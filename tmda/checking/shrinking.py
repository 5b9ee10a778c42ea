"""Makes a graph on which a function fails as small and plain as the fault allows."""

from collections.abc import Callable, Iterator, Sequence

from tmda.analysis import pareto
from tmda.checking.attempts import Attempt
from tmda.checking.queries import SOURCE, TARGET, Arc, Query
from tmda.textbook.instance import add

Try = Callable[[Query], Attempt]

# Up to this many nodes, a node is worth keeping if it saves the graph from parallel arcs.
_FEW_NODES = 5


def shrink(failed: Attempt, try_on: Try) -> Attempt:
    """Takes one simplification after another, until each further one would hide the fault."""
    # A call that cannot be stopped would leave another thread behind with each try.
    while not failed.run.is_left_running and (simpler := next(_simpler(failed, try_on), None)):
        failed = simpler
    return failed


def _simpler(failed: Attempt, try_on: Try) -> Iterator[Attempt]:
    """Attempts with the same fault, on smaller graphs first and then with plainer costs."""

    def with_same_fault(candidates: Iterator[list[Arc]]) -> Iterator[Attempt]:
        queries = (Query(tuple(arcs)) for arcs in candidates)
        attempts = (try_on(query) for query in queries if query.is_fair)
        return (tried for tried in attempts if tried.fault == failed.fault)

    yield from with_same_fault(_smaller_graphs(failed.query))
    for tried in with_same_fault(_with_plainer_costs(failed.query.arcs)):
        # Moved onto the hull, the missing point would no longer show why weighted sums miss it.
        if _misses_point_off_hull(tried) or not _misses_point_off_hull(failed):
            yield tried


def _misses_point_off_hull(tried: Attempt) -> bool:
    front = tried.query.front
    if not tried.missing or len(front[0]) != 2:
        return False
    is_supported = pareto.supported(front)
    return not all(is_supported[front.index(point)] for point in tried.missing)


def _smaller_graphs(query: Query) -> Iterator[list[Arc]]:
    arcs = query.arcs
    inner = [node for node in query.nodes if node not in (SOURCE, TARGET)]
    for node in inner:
        yield [arc for arc in arcs if node not in arc[:2]]
    for index in range(len(arcs)):
        yield _without(arcs, index)
    joined = [
        _contracted(arcs, index, end)
        for index, (tail, head, _) in enumerate(arcs)
        for end in (head, tail)
        if end in inner and tail != head
    ]
    joined += (_merged(arcs, node, into) for node in inner for into in query.nodes if into != node)
    for smaller in joined:
        # New parallel arcs would suggest that the fault has to do with them.
        if len(query.nodes) > _FEW_NODES or _parallel_count(smaller) <= _parallel_count(arcs):
            yield smaller


def _parallel_count(arcs: Sequence[Arc]) -> int:
    return len(arcs) - len({arc[:2] for arc in arcs})


def _without(arcs: Sequence[Arc], index: int) -> list[Arc]:
    return [*arcs[:index], *arcs[index + 1 :]]


def _merged(arcs: Sequence[Arc], node: str, into: str) -> list[Arc]:
    return [
        (into if tail == node else tail, into if head == node else head, cost)
        for tail, head, cost in arcs
    ]


def _contracted(arcs: Sequence[Arc], index: int, node: str) -> list[Arc]:
    """Without the arc and its end `node`. The paths that took the arc keep their costs."""
    tail, head, gone = arcs[index]
    # The arc's cost moves to the arcs that follow its head, or to those that lead to its tail.
    side, kept = (0, tail) if node == head else (1, head)
    rest = [
        (arc[0], arc[1], add(arc[2], gone)) if arc[side] == node else arc
        for arc in _without(arcs, index)
    ]
    return _merged(rest, node, kept)


def _with_plainer_costs(arcs: Sequence[Arc]) -> Iterator[list[Arc]]:
    """The plainest cost is 1, so a zero stays in the graph only if the fault needs it."""
    largest = max(max(cost) for _, _, cost in arcs)
    # Large cuts come first, so that a huge cost needs few of them.
    for cut in [largest >> shift for shift in range(largest.bit_length())] or [1]:
        for objective in range(len(arcs[0][2])):
            values = [cost[objective] for _, _, cost in arcs]
            lowered = [max(value - cut, 1) for value in values]
            one_lowered = ([*values[:i], new, *values[i + 1 :]] for i, new in enumerate(lowered))
            # Costs that must stay equal can only fall together.
            for column in [lowered, *one_lowered]:
                if column != values:
                    yield [
                        (tail, head, (*cost[:objective], new, *cost[objective + 1 :]))
                        for (tail, head, cost), new in zip(arcs, column, strict=True)
                    ]
