"""A user's own heuristic π and bound β: reading them, and saying what is wrong with them."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Real

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.textbook.instance import Cost, Instance, SearchPath, add, covers
from tmda.wording import counted, listed, quoted

Vector = Iterable[float]
Heuristic = Mapping[Hashable, Vector] | Callable[[Hashable], Vector]


def read_heuristic(graph: Graph, heuristic: Heuristic) -> tuple[dict[int, Cost], list[str]]:
    """π by node, and a note if it was rounded. An infinite π marks a dead end, and is left out."""
    if isinstance(heuristic, Mapping):
        given = {graph.nodes.find(node): vector for node, vector in heuristic.items()}
    else:
        given = {v: heuristic(node) for v, node in enumerate(graph.nodes)}
    if missing := [graph.name(v) for v in range(len(graph.nodes)) if v not in given]:
        raise InputError(f"`heuristic=` needs a value for every node. It lacks {listed(missing)}.")

    pi, rounded = {}, []
    for v in sorted(given):
        values = _scaled(graph, given[v], f"The heuristic at {quoted(graph.name(v))}")
        if math.inf not in values:
            # Costs are whole numbers here, so a monotone π is still monotone when rounded down.
            pi[v] = tuple(map(math.floor, values))
            if pi[v] != values:
                rounded.append(graph.name(v))
    note = f"π has more decimals than the costs, and was rounded down at {listed(rounded)}."
    return pi, [note] if rounded else []


def read_bound(graph: Graph, bound: Vector) -> Cost:
    values = _scaled(graph, bound, "`bound=`")
    if math.inf in values:
        raise InputError("`bound=` must be finite. For no bound, give `prune_by_bound=False`.")
    # A whole number reaches β exactly if it reaches β rounded up, so this changes no test.
    return tuple(map(math.ceil, values))


def _scaled(graph: Graph, vector: object, subject: str) -> tuple[Fraction | float, ...]:
    """A vector of the user's, in the units of `Graph.costs`."""
    count = len(graph.objectives)
    is_ordered = isinstance(vector, Iterable) and not isinstance(vector, bytes | set | Mapping)
    values = list(vector) if isinstance(vector, Iterable) and is_ordered else []
    if len(values) != count or not all(map(_is_cost, values)):
        raise InputError(
            f"{subject} is {vector!r:.60}. It must be a tuple of {counted(count, 'number')}, one "
            "for each objective, and none below zero."
        )
    # `round` undoes the error of a float sum, such as 0.7 + 0.1 = 0.7999999999999999.
    return tuple(
        math.inf if value == math.inf else round(Fraction(str(value)) * 10**places, 6)
        for value, places in zip(values, graph.decimals, strict=True)
    )


def _is_cost(value: object) -> bool:
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    return is_number and value == value and not value < 0  # type: ignore[operator]


def notes_on_heuristic(graph: Graph, instance: Instance, pi: dict[int, Cost]) -> list[str]:
    """Where π is not monotone."""

    def text(v: int) -> str:
        return f"π({graph.name(v)}) = {_text(graph, pi[v]) if v in pi else '∞'}"

    notes = []
    if pi.get(instance.target) != instance.zero:
        notes.append(
            f"π is not monotone: it must be zero at the target, but {text(instance.target)}."
        )
    broken = [
        arc
        for arc in instance.arcs
        if arc.head in pi
        and not (arc.tail in pi and covers(pi[arc.tail], add(arc.cost, pi[arc.head])))
    ]
    notes += [
        f"π is not monotone on the arc {graph.name(arc.tail)}→{graph.name(arc.head)}: in some "
        f"cost, {text(arc.tail)} is more than the arc's {_text(graph, arc.cost)} plus "
        f"{text(arc.head)}. So the result may be wrong."
        for arc in broken[:5]
    ]
    if len(broken) > 5:
        notes.append(f"π is not monotone on {counted(len(broken) - 5, 'more arc')}.")
    return notes


def notes_on_result(
    graph: Graph, found: Iterable[SearchPath], front: Iterable[SearchPath], bound: Cost | None
) -> list[str]:
    """How the paths that were `found` differ from the true `front`. `bound` is the user's."""

    def texts(costs: Iterable[Cost]) -> str:
        return ", ".join(_text(graph, cost) for cost in sorted(costs))

    ours, true = {path.cost for path in found}, {path.cost for path in front}
    notes = []
    if bound and (cut := [cost for cost in true if covers(bound, cost)]):
        notes.append(f"β = {_text(graph, bound)} is too low: it covers the efficient {texts(cut)}.")
    if true - ours:
        notes.append(f"The result is wrong: it lacks the efficient {texts(true - ours)}.")
    if ours - true:
        notes.append(f"The result is wrong: it has the dominated {texts(ours - true)}.")
    return notes


def _text(graph: Graph, cost: Cost) -> str:
    return f"({', '.join(graph.vector_texts(cost))})"
