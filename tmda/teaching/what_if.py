"""Changing an arc's costs to see what comes of it, and saying how the front has changed.

A change is written `3:4,0.5`: the arc's index, and its new costs. A link lists its changes in the
order in which they were made, as in `change=3:4,0.5;0:1,1`.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.teaching.notation import Notation, vector_text
from tmda.textbook.instance import SearchPath
from tmda.textbook.tracing import Trace

# Each path of a front, by its whole route, with its cost as text.
Front = Mapping[str, str]

_COST = re.compile(r"(\d{1,30}(\.\d{0,30})?|\.\d{1,30})(e[-+]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_MOST_LISTED = 3


def changes_in(query: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(filter(None, query.get("change", "").split(";")))


def changes_query(changes: Sequence[str]) -> dict[str, str]:
    return {"change": ";".join(changes)} if changes else {}


def with_changes(graph: Graph, changes: Iterable[str]) -> Graph:
    """Raises InputError for a change that does not fit the graph."""
    new_costs = dict(_read(change, graph) for change in changes)
    if not new_costs:
        return graph
    rows = [new_costs.get(arc) or _costs(graph, arc) for arc in range(graph.arc_count)]
    decimals = tuple(max(map(_places, column)) for column in zip(*rows, strict=True))
    scaled = [[int(c.scaleb(p)) for c, p in zip(row, decimals, strict=True)] for row in rows]
    if max(map(max, scaled)) > limits.PATH_COST:
        raise InputError("The costs would be too large to add up exactly.")
    return replace(graph, costs=np.array(scaled, np.int64), decimals=decimals)


def _read(change: str, graph: Graph) -> tuple[int, list[Decimal]]:
    arc, _, costs = change.partition(":")
    texts, count = costs.split(","), len(graph.objectives)
    if arc not in map(str, range(graph.arc_count)) or len(texts) != count:
        raise InputError(
            f"{change[:30]!r} does not fit this graph. A change has the number of an arc, "
            f"below {graph.arc_count}, and one cost for each objective."
        )
    for text in texts:
        if not _COST.fullmatch(text):
            raise InputError(f"A cost is a number of zero or more, which {text[:30]!r} is not.")
        if _places(Decimal(text)) > limits.DECIMAL_PLACES:
            raise InputError(f"{text} has more than {limits.DECIMAL_PLACES} decimals. Round it.")
    return int(arc), [*map(Decimal, texts)]


def _costs(graph: Graph, arc: int) -> list[Decimal]:
    return list(map(Decimal, graph.vector_texts(graph.costs[arc])))


def _places(cost: Decimal) -> int:
    return max(-int(cost.normalize().as_tuple().exponent), 0)


def answer(changes: Sequence[str], before: Trace, after: Trace) -> dict[str, Any]:
    """What the last of `changes` did, as `WhatIf` in web/player/types.d.ts."""
    arcs = [_read(change, after.graph)[0] for change in changes]
    old, new = (vector_text(_costs(run.graph, arcs[-1])) for run in (before, after))
    fronts = [front_of(run.graph, run.front) for run in (before, after)]
    edit = f"{Notation(after.graph).arc(arcs[-1])} now costs {new} in place of {old}."
    change = front_change(*fronts)
    return change | {"changes": changes, "arcs": arcs, "sentence": f"{edit} {change['sentence']}"}


def front_of(graph: Graph, paths: Iterable[SearchPath]) -> Front:
    notation = Notation(graph)
    return {notation.path_by(p, range(len(p.arcs))): notation.cost(p.cost) for p in paths}


def front_change(before: Front, after: Front) -> dict[str, Any]:
    """A sentence, and the earlier front as marks, as `FrontChange` in web/plot/types.d.ts."""
    marks = [
        {
            "point": [*map(float, cost.strip("()").split(", "))],
            "text": cost,
            "isGone": cost not in after.values(),
        }
        for cost in before.values()
    ]
    return {"sentence": _sentence(before, after), "before": marks}


def _sentence(before: Front, after: Front) -> str:
    """Which points were gained, lost or moved. A point moves if its route has a new cost."""
    lost = {route: cost for route, cost in before.items() if cost not in after.values()}
    gained = {route: cost for route, cost in after.items() if cost not in before.values()}
    moves = [f"{lost.pop(route)} to {gained.pop(route)}" for route in [*lost] if route in gained]
    verbs = {"gains": [*gained.values()], "loses": [*lost.values()]}
    clauses = [f"{verb} {_listed(costs)}" for verb, costs in verbs.items() if costs]
    sentences = [f"The front {', and '.join(clauses)}."] if clauses else []
    if moves:
        sentences.append(f"On the front, {_listed(moves).replace(' to ', ' moves to ', 1)}.")
    return " ".join(sentences) or "The front keeps its points."


def _listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_LISTED + 1:
        items = [*items[:_MOST_LISTED], f"{len(items) - _MOST_LISTED:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
