"""A path on the ground: the line that it follows, and the streets that it takes."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain, groupby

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


def geojson_lines(graph: Graph, spell: Callable) -> Callable[[int, list[int]], list]:
    """A function from a path's first node and arcs to its positions, each as `spell` writes it."""

    def positions(points: Points) -> list:
        return list(map(spell, graph.geography.to_degrees(points).tolist()))

    # Paths share most arcs.
    at_node = cache(lambda node: positions(start_point(graph, node)))
    after_tail = cache(lambda arc: positions(points_after_tail(graph, arc)))

    def line_of(start: int, arcs: list[int]) -> list:
        line = [*at_node(start), *chain.from_iterable(map(after_tail, arcs))]
        # A line needs two positions, even from a node to itself.
        return line * 2 if len(line) == 1 else line

    return line_of


def _placed(points: Points) -> Points:
    return points[np.isfinite(points).all(axis=1)]


def street_names(graph: Graph, arcs: Arcs) -> list[str]:
    """The streets in the order in which they are taken. Ways with no name are left out."""
    names = [] if graph.streets is None else graph.streets[arcs].tolist()
    return [name for name, _ in groupby(filter(None, names))]


def names_along(graph: Graph, arcs: Arcs) -> dict[str, list[str]]:
    """A path's "streets", or the "arc_labels" that tell its arcs from parallel ones, if any."""
    if graph.streets is not None:
        return {"streets": street_names(graph, arcs)}
    return {} if graph.arc_labels is None else {"arc_labels": graph.arc_labels[arcs].tolist()}


def step(graph: Graph, arc: int) -> str:
    """Where an arc leads, with its label if it has one, as in "Birch [tram]"."""
    label = "" if graph.arc_labels is None else graph.arc_labels[arc]
    return graph.name(graph.heads[arc]) + (f" [{label}]" if label else "")


def description(graph: Graph, source: int, arcs: Arcs) -> str:
    """A path in one line: by its streets if it takes any, or else by its nodes."""
    if names := street_names(graph, arcs):
        if len(names) <= _MOST_STREETS_NAMED:
            return f"Along {', '.join(names)}"
        return f"Mainly along {', '.join(_main_streets(graph, arcs))}"
    start = graph.name(source)
    if len(arcs) < _MOST_NODES_NAMED:
        return " → ".join([start, *(step(graph, arc) for arc in arcs)])
    first, last = (" → ".join(step(graph, arc) for arc in part) for part in (arcs[:2], arcs[-2:]))
    return f"{start} → {first} → … → {last} ({len(arcs):,} arcs)"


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
