"""A result as a table, JSON, CSV or GeoJSON, a piece at a time, since fronts can be huge."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError, for_command_line
from tmda.formats.common.errors import distinct_names
from tmda.formats.common.output import csv_cell, printable
from tmda.graph import Graph
from tmda.result import Front, Result

RESULT_FORMATS = ("table", "json", "csv", "geojson")
_BATCH_ARCS = 2**17


def check_format(graph: Graph, format: str) -> None:
    """Refuse a format that this graph's results cannot take. Best called before a long search."""
    if format not in RESULT_FORMATS:
        raise InputError(f"There is no format {format!r}. Choose from {', '.join(RESULT_FORMATS)}.")
    if format == "geojson" and graph.coordinates is None:
        raise InputError(
            "GeoJSON needs coordinates, and this graph has none. Add its .co or node file, "
            "or choose another format."
        )


def format_warning(graph: Graph, format: str) -> str | None:
    """What the user should know before opening this graph's results in another program."""
    points = graph.coordinates
    if format == "geojson" and points is not None and (np.abs(points) > (180, 90)).any():
        return (
            "GeoJSON must be in degrees of longitude and latitude (RFC 7946), but this graph's "
            "coordinates are projected. They are written as they are, so a map will put the paths "
            "in the wrong place. Give coordinates in degrees, or set the projection in your GIS."
        )
    return None


def file_start(graph: Graph, format: str) -> str:
    """What a saved file starts with, and standard output does not.

    Excel takes a CSV file for UTF-8 only after a byte-order mark. Scripts may trip over the mark,
    so it is left out where all names are ASCII.
    """
    plain = format != "csv" or (graph.nodes.are_ascii() and "".join(graph.objectives).isascii())
    return "" if plain else "\ufeff"


def result_chunks(result: Result, format: str, only: Sequence[int] | None = None) -> Iterator[str]:
    """Pieces of text that make up the whole output, final line end included.

    `only` picks some paths by their index in the front. Each is then written with its number,
    which counts from 1.
    """
    check_format(result.graph, format)
    result, about, numbers = _chosen(result, only)
    if warning := format_warning(result.graph, format):
        about["notes"].append(warning)
    if format == "json":
        return _json(result, about, numbers, "\n")
    if format == "csv":
        return _csv(result, numbers)
    return _table(result, numbers) if format == "table" else _geojson(result, about, numbers)


def batch_header(graph: Graph, format: str, numbered: bool = False) -> str:
    """What comes once, before the `batch_chunks` of every query. `numbered` goes with `only`."""
    check_format(graph, format)
    if format == "geojson":
        raise InputError("A batch cannot be written as GeoJSON. Choose json, csv or table.")
    leading = ["source", "target", "status"] + ["number"] * numbered
    return _csv_header(graph, leading) if format == "csv" else ""


def batch_chunks(result: Result, format: str, only: Sequence[int] | None = None) -> Iterator[str]:
    """One query of a batch: a line of JSON, rows of CSV, or a titled table."""
    result, about, numbers = _chosen(result, only)
    if format == "json":
        yield from _json(result, about, numbers, "")
    elif format == "csv":
        query = f"{csv_cell(str(result.source))},{csv_cell(str(result.target))},{result.status},"
        rows = map(str.__add__, _numbered(numbers, "{},"), _csv_rows(result, ""))
        yield from (query + row for row in rows)
        if not len(result.front):  # a query with no path still gets a row
            yield query + "," * (len(result.objectives) + 1 + (numbers is not None)) + "\n"
    else:
        ends = printable(f"{result.source} to {result.target}")
        yield f"{ends}: {result.status}\n"
        yield from _table(result, numbers)
        yield "\n"


def _chosen(
    result: Result, only: Sequence[int] | None
) -> tuple[Result, dict[str, Any], list[int] | None]:
    """The result with only those paths, what JSON says about it, and the paths' numbers."""
    if only is None:
        return result, _about(result), None
    about = _about(result) | {"front_size": len(result.front)}
    numbers = [int(index) + 1 for index in only]
    return replace(result, front=_some_paths(result.front, only)), about, numbers


def _some_paths(front: Front, indices: Sequence[int]) -> Front:
    arcs = [front.arcs_of(index) for index in indices]
    starts = np.cumsum([0, *map(len, arcs)])
    return Front(front.costs[list(indices)], starts, np.concatenate([front.arcs[:0], *arcs]))


def _numbered(numbers: list[int] | None, template: str) -> Iterator[str]:
    """What comes first in each path: its number if only some paths are written, else nothing."""
    return repeat("") if numbers is None else map(template.format, numbers)


def _json(
    result: Result, about: dict[str, Any], numbers: list[int] | None, line_end: str
) -> Iterator[str]:
    yield json.dumps(about)[:-1] + f',{line_end} "paths": ['
    leads = _numbered(numbers, '"number": {}, ')
    for i, (cost, route) in enumerate(_json_paths(result)):
        yield f'{"," if i else ""}{line_end}  {{{next(leads)}"cost": [{", ".join(cost)}], {route}}}'
    yield f'],{line_end} "stats": {json.dumps(result.stats)}}}\n'


def _about(result: Result) -> dict[str, Any]:
    bounds = {"budgets": result.budgets, "complete_below": result.complete_below}
    return {
        "source": str(result.source),
        "target": str(result.target),
        "objectives": result.objectives,
        "algorithm": result.algorithm,
        "queue": result.queue,
        "status": result.status,
        **{name: values for name, values in bounds.items() if values},
        "notes": [for_command_line(note) for note in result.notes],
    }


def _csv(result: Result, numbers: list[int] | None) -> Iterator[str]:
    # A saved file outlives the warning on the screen, so a partial front says so in each row.
    partial = result.status != "complete"
    yield _csv_header(result.graph, ["number"] * (numbers is not None) + ["status"] * partial)
    rows = _csv_rows(result, f"{result.status}," * partial)
    yield from map(str.__add__, _numbered(numbers, "{},"), rows)


def _csv_header(graph: Graph, leading: list[str]) -> str:
    _, _, *names = distinct_names(["nodes", "arcs", *leading, *graph.objectives])
    return ",".join(map(csv_cell, [*names, "nodes", "arcs"])) + "\n"


def _csv_rows(result: Result, prefix: str) -> Iterator[str]:
    nodes = _node_texts(result, str, " -> ")
    for cost, route, arcs in zip(_cost_texts(result), nodes, _arc_texts(result, " "), strict=True):
        yield f"{prefix}{','.join(cost)},{csv_cell(route)},{arcs}\n"


def _table(result: Result, numbers: list[int] | None) -> Iterator[str]:
    if not len(result.front):
        yield "No paths.\n"
        return
    graph = result.graph
    names = [printable(name) for name in graph.objectives]
    widths = [
        max(len(name), len(str(largest // 10**places)) + (places and places + 1))
        for name, largest, places in zip(
            names, result.front.costs.max(axis=0).tolist(), graph.decimals, strict=True
        )
    ]
    title = "" if numbers is None else " number  "
    yield title + "  ".join([*map(str.rjust, names, widths), "path"]) + "\n"
    leads = _numbered(numbers, "{:7}  ")
    routes = _node_texts(result, printable, " -> ")
    for cost, route in zip(_cost_texts(result), routes, strict=True):
        yield next(leads) + "  ".join([*map(str.rjust, cost, widths), route]) + "\n"


def _geojson(result: Result, about: dict[str, Any], numbers: list[int] | None) -> Iterator[str]:
    taken = ["nodes", "arcs"] + ["number"] * (numbers is not None)
    names = distinct_names([*taken, *result.objectives])[len(taken) :]
    leads = _numbered(numbers, '"number": {}, ')
    keys = [json.dumps(name) for name in names]
    features = zip(_json_paths(result), _geometries(result), strict=True)
    yield json.dumps({"type": "FeatureCollection"} | about)[:-1] + ',\n "features": ['
    for i, ((cost, route), geometry) in enumerate(features):
        costs = next(leads) + ", ".join(
            f"{key}: {text}" for key, text in zip(keys, cost, strict=True)
        )
        yield (
            f'{"," if i else ""}\n  {{"type": "Feature", "properties": {{{costs}, {route}}}, '
            f'"geometry": {geometry}}}'
        )
    yield "]}\n"


def _geometries(result: Result) -> Iterator[str]:
    """For each path, a line through those of its nodes that have coordinates."""
    graph, points = result.graph, result.graph.coordinates
    assert points is not None

    def position(node: int) -> str:
        return f", {points[node].tolist()}" if np.isfinite(points[node]).all() else ""

    start = position(graph.nodes.find(result.source))
    for rest in _joined(result, lambda arc: position(graph.heads[arc]), ""):
        line = start + rest
        if line.count("[") == 1:
            line *= 2  # a line needs two positions, even from a node to itself
        yield f'{{"type": "LineString", "coordinates": [{line[2:]}]}}' if line else "null"


def _json_paths(result: Result) -> Iterator[tuple[tuple[str, ...], str]]:
    """For each path, its costs, and its "nodes" and "arcs" as members of a JSON object."""
    nodes, arcs = _node_texts(result, json.dumps, ", "), _arc_texts(result, ", ")
    routes = map('"nodes": [{}], "arcs": [{}]'.format, nodes, arcs)
    return zip(_cost_texts(result), routes, strict=True)


def _cost_texts(result: Result) -> Iterator[tuple[str, ...]]:
    costs = result.front.costs
    return zip(
        *(cost_texts(result.graph, costs[:, i], i) for i in range(costs.shape[1])), strict=True
    )


def cost_texts(graph: Graph, values: NDArray[np.int64], objective: int) -> Iterator[str]:
    """Scaled costs of one objective in the user's units."""
    if not graph.decimals[objective]:
        return map(str, values.tolist())
    return (graph.cost_text(value, objective) for value in values.tolist())


def _node_texts(result: Result, spell: Callable[[str], str], separator: str) -> Iterator[str]:
    graph = result.graph
    source = spell(str(result.source))
    steps = _joined(result, lambda arc: separator + spell(graph.name(graph.heads[arc])), "")
    return (source + rest for rest in steps)


def _arc_texts(result: Result, separator: str) -> Iterator[str]:
    positions = result.graph.positions
    return _joined(result, lambda arc: str(arc if positions is None else positions[arc]), separator)


def _joined(result: Result, text_of: Callable[[int], str], separator: str) -> Iterator[str]:
    """For each path, the texts of its arcs joined. Paths share most arcs, so each is made once."""
    front, text_of = result.front, cache(text_of)
    first = 0
    while first < len(front):
        last = max(first + 1, int(np.searchsorted(front.starts, front.starts[first] + _BATCH_ARCS)))
        starts = front.starts[first : last + 1]
        texts = list(map(text_of, front.arcs[starts[0] : starts[-1]].tolist()))
        for start, end in pairwise((starts - starts[0]).tolist()):
            yield separator.join(texts[start:end])
        first = last
