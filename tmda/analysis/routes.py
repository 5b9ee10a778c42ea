"""A path on the ground: the line that it follows, and the streets that it takes."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.maps.geography import Points

Arcs = Sequence[int] | NDArray[np.integer]

_MOST_STREETS_NAMED = 8
_MOST_NODES_NAMED = 12


def start_point(graph: Graph, node: int) -> Points:
    """The first point of a line from `node`, as a row. There is no row if the node has no place."""
    assert graph.coordinates is not None
    return _placed(graph.coordinates[[node]])


def points_after_tail(graph: Graph, arc: int) -> Points:
    """What an arc adds to a line that has come as far as its tail."""
    assert graph.coordinates is not None
    tail, head = graph.coordinates[graph.tails[arc]], graph.coordinates[graph.heads[arc]]
    if graph.shapes is None:
        return _placed(head[np.newaxis])
    points = np.vstack([tail, graph.shapes.of_arc(arc), head])
    return _placed(points[1:][(points[1:] != points[:-1]).any(axis=1)])


def _placed(points: Points) -> Points:
    return points[np.isfinite(points).all(axis=1)]


def street_names(graph: Graph, arcs: Arcs) -> list[str]:
    """The streets in the order in which they are taken. Ways with no name are left out."""
    return [] if graph.streets is None else _once_each_in_a_row(graph.streets[arcs].tolist())


def description(graph: Graph, source: int, arcs: Arcs) -> str:
    """A path in one line: by its streets if it takes any, or else by its nodes."""
    if names := street_names(graph, arcs):
        if len(names) <= _MOST_STREETS_NAMED:
            return f"Along {', '.join(names)}"
        return f"Mainly along {', '.join(_main_streets(graph, arcs))}"
    nodes = [source, *graph.heads[arcs].tolist()]
    if len(nodes) <= _MOST_NODES_NAMED:
        return " → ".join(map(graph.name, nodes))
    first, last = (" → ".join(map(graph.name, part)) for part in (nodes[:3], nodes[-2:]))
    return f"{first} → … → {last} ({len(arcs):,} arcs)"


def _main_streets(graph: Graph, arcs: Arcs) -> list[str]:
    """The streets that the path follows for longest, in the order in which it comes to them."""
    assert graph.streets is not None
    lengths = np.ones(len(arcs))
    if graph.coordinates is not None:
        steps = graph.coordinates[graph.heads[arcs]] - graph.coordinates[graph.tails[arcs]]
        scale = graph.geography.metres_per_unit()
        lengths = np.nan_to_num(np.hypot(*(steps if scale is None else steps * scale).T))
    totals: dict[str, float] = {}
    for name, length in zip(graph.streets[arcs].tolist(), lengths.tolist(), strict=True):
        if name:
            totals[name] = totals.get(name, 0) + length
    longest = sorted(totals, key=totals.__getitem__, reverse=True)[:_MOST_STREETS_NAMED]
    return [name for name in totals if name in longest]


def _once_each_in_a_row(names: Iterable[str]) -> list[str]:
    return [name for name, _ in groupby(filter(None, names))]
