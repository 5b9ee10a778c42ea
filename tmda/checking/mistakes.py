"""Names the likely mistake behind a fault, where the function's other answers bear it out.

One wrong answer fits many mistakes. So a mistake is named only if it also explains every other
answer that the function gives, on some dozens of graphs.
"""

import operator
from collections.abc import Callable, Iterable, Sequence

from tmda.analysis import pareto
from tmda.checking.attempts import Attempt, Point
from tmda.checking.queries import SOURCE, TARGET, Arc, Query, non_dominated
from tmda.checking.shrinking import Try
from tmda.textbook.instance import Cost, covers
from tmda.textbook.tracing import trace

# Each call that never ends costs its whole time limit, so the gathering stops after this many.
_MOST_OVERRUNS = 4
_FEWEST_ANSWERS = 15
ENUMERATION = (
    "It is right on small graphs, so it probably enumerates every path. This graph has over a "
    "trillion, but few efficient ones. Drop a path as soon as another path to the same node is no "
    "worse in any cost, and not only at the target."
)


def likely_mistake(failed: Attempt, try_on: Try, queries: Iterable[Query]) -> str | None:
    if failed.run.is_left_running:
        return None
    if _is_endless(failed):
        return _why_endless(failed.query, try_on)
    if failed.problem == "changed_input":
        return None
    attempts = [failed, *_gathered(try_on, queries)]
    answers = [tried for tried in attempts if tried.points is not None]
    if failed.problem == "wrong_front" and len(answers) >= _FEWEST_ANSWERS:
        for explains, mistake in _WRONG_FRONTS:
            if explains(answers):
                return mistake
    alike = [tried.query for tried in attempts if tried.fault == failed.fault]
    rights = [tried.query for tried in attempts if tried.problem is None]
    for has_feature, mistake in _FEATURES:
        if all(map(has_feature, alike)) and len(alike) > 2 and len(rights) >= _FEWEST_ANSWERS:
            return mistake
    return None


def _gathered(try_on: Try, queries: Iterable[Query]) -> list[Attempt]:
    attempts, overruns = [], 0
    for query in queries:
        attempts.append(try_on(query))
        overruns += attempts[-1].problem == "never_ends"
        if overruns == _MOST_OVERRUNS or attempts[-1].run.is_left_running:
            break
    return attempts


def _is_endless(tried: Attempt) -> bool:
    return tried.problem == "never_ends" or tried.run.error == "RecursionError"


def _why_endless(query: Query, try_on: Try) -> str | None:
    """Blames a cycle if the function ends once that cycle is changed."""
    if _has_cycle([arc for arc in query.arcs if not any(arc[2])]):
        raised = [(tail, head, tuple(max(v, 1) for v in cost)) for tail, head, cost in query.arcs]
        if not _is_endless(try_on(Query(tuple(raised)))):
            return (
                "It goes round a cycle that costs nothing, and ends once that cycle costs "
                "something. Drop a path that costs the same as an earlier path to its node."
            )
    for index in range(len(query.arcs)):
        rest = Query(query.arcs[:index] + query.arcs[index + 1 :])
        opens_cycle = rest.is_fair and _has_cycle(query.arcs) and not _has_cycle(rest.arcs)
        if opens_cycle and not _is_endless(try_on(rest)):
            return (
                "It goes round a cycle, and ends once that cycle is cut. Drop a path if an "
                "earlier path to its node is no worse in any cost."
            )
    return None


def _has_cycle(arcs: Sequence[Arc]) -> bool:
    """Arcs that no other arc leads to are taken away, until only cycles can be left."""
    entered = {head for _, head, _ in arcs}
    rest = [arc for arc in arcs if arc[0] in entered]
    return bool(rest) if len(rest) == len(arcs) else _has_cycle(rest)


def _answers_are(predict: Callable[[Query], Iterable[Point]]) -> Callable[[list[Attempt]], bool]:
    """A test of whether each answer has exactly the points that `predict` gives."""
    return lambda answers: all(set(a.points or []) == set(predict(a.query)) for a in answers)


def _front_both_ways(query: Query) -> list[Cost]:
    opposite = [(head, tail, cost) for tail, head, cost in query.arcs]
    return Query((*query.arcs, *opposite)).front


def _front_with_one_parallel_arc(choose: Callable[[list[Arc]], Arc]) -> Callable[[Query], list]:
    def front(query: Query) -> list[Cost]:
        between: dict[tuple[str, str], list[Arc]] = {}
        for arc in query.arcs:
            between.setdefault(arc[:2], []).append(arc)
        return Query(tuple(map(choose, between.values()))).front

    return front


def _front_with_overtaken_shortcuts(query: Query) -> list[Point]:
    if len(query.arcs[0][2]) != 2:
        return query.front[:]
    return trace(query.graph, SOURCE, TARGET, algorithm="t-bda", replacement=False).costs


def _keeps_only_tied_points(answers: list[Attempt]) -> bool:
    """Whether no point is missing, and each extra one ties with whatever dominates it."""

    def is_tied(point: Point, front: list[Cost]) -> bool:
        better = [cost for cost in front if covers(cost, point)]
        return bool(better) and all(any(map(operator.eq, cost, point)) for cost in better)

    return all(not a.missing and all(is_tied(p, a.query.front) for p in a.extra) for a in answers)


def _keeps_dominated_points(answers: list[Attempt]) -> bool:
    return all(not a.missing and set(a.extra) <= set(a.query.paths) for a in answers)


def _gives_one_point(answers: list[Attempt]) -> bool:
    return all(len(a.points or []) == min(len(a.query.front), 1) for a in answers)


def _gives_only_extremes(answers: list[Attempt]) -> bool:
    def is_extreme(point: Point, front: list[Cost]) -> bool:
        return any(value == min(cost[i] for cost in front) for i, value in enumerate(point))

    return all(
        not a.extra
        and all(is_extreme(point, a.query.front) for point in a.points or [])
        and len(a.points or []) >= min(len(a.query.front), 2)
        for a in answers
    )


def _gives_only_supported_points(answers: list[Attempt]) -> bool:
    """Whether it finds both ends of each front and some points between, but none off the hull."""
    if len(answers[0].query.arcs[0][2]) != 2 or any(a.extra for a in answers):
        return False
    for answer in answers:
        front = answer.query.front
        on_hull = [cost for cost, on in zip(front, pareto.supported(front), strict=True) if on]
        if not {*front[:1], *front[-1:]} <= set(answer.points or []) <= set(on_hull):
            return False
    return any(len(a.points or []) > 2 for a in answers)


def _compares_two_costs(answers: list[Attempt]) -> bool:
    return len(answers[0].query.arcs[0][2]) > 2 and all(
        {point[:2] for point in a.points or []}
        == set(non_dominated([cost[:2] for cost in a.query.front]))
        for a in answers
    )


_ONE_PARALLEL_ARC = (
    "It keeps only {} of several arcs between the same two nodes. Each of them can be on an "
    "efficient path, so keep a list of all the arcs that leave a node."
)
# A test of all the answers, and the mistake that it shows. The narrower tests come first.
_WRONG_FRONTS: list[tuple[Callable[[list[Attempt]], bool], str]] = [
    (
        _answers_are(lambda query: query.front),
        "It keeps every path of a tie. The front has each cost once, so drop a path that costs "
        "the same as an earlier one.",
    ),
    (
        _answers_are(_front_both_ways),
        "It also takes arcs backwards. An arc leads only from its tail to its head.",
    ),
    (
        _answers_are(_front_with_one_parallel_arc(lambda arcs: arcs[-1])),
        _ONE_PARALLEL_ARC.format("the last"),
    ),
    (
        _answers_are(_front_with_one_parallel_arc(lambda arcs: arcs[0])),
        _ONE_PARALLEL_ARC.format("the first"),
    ),
    (_answers_are(_front_with_one_parallel_arc(min)), _ONE_PARALLEL_ARC.format("the cheapest")),
    (
        _answers_are(_front_with_overtaken_shortcuts),
        "It keeps a shortcut that a later solution dominates. When a solution is found, compare "
        "it with the last one, and replace that one if it is dominated.",
    ),
    (
        _compares_two_costs,
        "It compares only the first two costs. A path is dominated only if another is no worse in "
        "every cost.",
    ),
    (
        _answers_are(lambda query: query.front[:1]),
        "It gives one point on every graph: the lexicographically first. Comparing cost tuples "
        "with <= or < does that, since Python finds (1, 9) <= (2, 1). Compare cost by cost, as in "
        "all(a <= b for a, b in zip(x, y)). If you do so already, keep several paths for each "
        "node, and go on after the target is first reached.",
    ),
    (
        _gives_one_point,
        "It gives one point on every graph, as Dijkstra's algorithm does. Keep all non-dominated "
        "paths to each node, and go on after the target is first reached.",
    ),
    (
        _gives_only_extremes,
        "It finds only the paths that are best in one cost. The front also has the compromises "
        "between them.",
    ),
    (
        _gives_only_supported_points,
        "It finds only points that minimise some weighted sum of the costs. No choice of weights "
        "finds a point above the front's convex hull.",
    ),
    (
        _keeps_only_tied_points,
        "It keeps a dominated path only where two paths tie in one cost. A path is dominated by "
        "one that is no worse in every cost, not only by one that is better in every cost. Look "
        "for < in place of <=, and at how the queue breaks ties.",
    ),
    (
        _keeps_dominated_points,
        "It finds the whole front, but keeps dominated paths too. Drop a path to the target if "
        "another is no worse in any cost, whichever of the two is found first.",
    ),
]
# Something that a graph may have, and what it means if the function fails only on such graphs.
_FEATURES: list[tuple[Callable[[Query], bool], str]] = [
    (
        lambda query: not query.front,
        "It fails only where no path leads to the target. The front is then an empty list.",
    ),
    (
        lambda query: any(0 in cost for _, _, cost in query.arcs),
        "It fails only on graphs that have a cost of 0. Such a cost is allowed.",
    ),
]
