"""A result as a table, JSON, CSV or GeoJSON, a piece at a time, since fronts can be huge."""

import json
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.assemble import distinct_names
from tmda.formats.output import csv_cell, printable
from tmda.graph import Graph
from tmda.result import Result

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


def result_chunks(result: Result, format: str) -> Iterator[str]:
    """Pieces of text that make up the whole output, final line end included."""
    check_format(result.graph, format)
    if format == "json":
        return _json(result, "\n")
    if format == "csv":
        return _csv(result)
    return _table(result) if format == "table" else _geojson(result)


def batch_header(graph: Graph, format: str) -> str:
    """What comes once, before the `batch_chunks` of every query."""
    check_format(graph, format)
    if format == "geojson":
        raise InputError("A batch cannot be written as GeoJSON. Choose json, csv or table.")
    return _csv_header(graph, ["source", "target", "status"]) if format == "csv" else ""


def batch_chunks(result: Result, format: str) -> Iterator[str]:
    """One query of a batch: a line of JSON, rows of CSV, or a titled table."""
    if format == "json":
        yield from _json(result, "")
    elif format == "csv":
        query = f"{csv_cell(str(result.source))},{csv_cell(str(result.target))},{result.status},"
        yield from _csv_rows(result, query)
        if not len(result.front):  # a query with no path still gets a row
            yield query + "," * (len(result.objectives) + 1) + "\n"
    else:
        ends = printable(f"{result.source} to {result.target}")
        yield f"{ends}: {result.status}\n"
        yield from _table(result)
        yield "\n"


def _json(result: Result, line_end: str) -> Iterator[str]:
    yield json.dumps(_about(result))[:-1] + f',{line_end} "paths": ['
    for i, (cost, route) in enumerate(_json_paths(result)):
        yield f'{"," if i else ""}{line_end}  {{"cost": [{", ".join(cost)}], {route}}}'
    yield f'],{line_end} "stats": {json.dumps(result.stats)}}}\n'


def _about(result: Result) -> dict[str, object]:
    return {
        "source": str(result.source),
        "target": str(result.target),
        "objectives": result.objectives,
        "algorithm": result.algorithm,
        "queue": result.queue,
        "status": result.status,
        "notes": result.notes,
    }


def _csv(result: Result) -> Iterator[str]:
    # A saved file outlives the warning on the screen, so a partial front says so in each row.
    partial = result.status != "complete"
    yield _csv_header(result.graph, ["status"] * partial)
    yield from _csv_rows(result, f"{result.status}," * partial)


def _csv_header(graph: Graph, leading: list[str]) -> str:
    _, _, *names = distinct_names(["nodes", "arcs", *leading, *graph.objectives])
    return ",".join(map(csv_cell, [*names, "nodes", "arcs"])) + "\n"


def _csv_rows(result: Result, prefix: str) -> Iterator[str]:
    nodes = _node_texts(result, str, " -> ")
    for cost, route, arcs in zip(_cost_texts(result), nodes, _arc_texts(result, " "), strict=True):
        yield f"{prefix}{','.join(cost)},{csv_cell(route)},{arcs}\n"


def _table(result: Result) -> Iterator[str]:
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
    yield "  ".join([*map(str.rjust, names, widths), "path"]) + "\n"
    routes = _node_texts(result, printable, " -> ")
    for cost, route in zip(_cost_texts(result), routes, strict=True):
        yield "  ".join([*map(str.rjust, cost, widths), route]) + "\n"


def _geojson(result: Result) -> Iterator[str]:
    _, _, *names = distinct_names(["nodes", "arcs", *result.objectives])
    keys = [json.dumps(name) for name in names]
    features = zip(_json_paths(result), _geometries(result), strict=True)
    yield json.dumps({"type": "FeatureCollection"} | _about(result))[:-1] + ',\n "features": ['
    for i, ((cost, route), geometry) in enumerate(features):
        costs = ", ".join(f"{key}: {text}" for key, text in zip(keys, cost, strict=True))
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
