"""A result as a table, JSON, CSV or GeoJSON, a piece at a time, since fronts can be huge."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, pairwise, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda import __version__
from tmda.analysis import routes
from tmda.analysis.itinerary import end_in_words
from tmda.errors import InputError, for_command_line
from tmda.formats.common.spreadsheets import csv_cell
from tmda.graph import Graph
from tmda.maps.geography import NEEDS_PYPROJ, Points, fit_the_globe
from tmda.result import Front, Result
from tmda.wording import distinct_names, printable

RESULT_FORMATS = ("table", "json", "csv", "geojson")
_BATCH_ARCS = 2**17
_COLLECTION_END = "]}\n"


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
    if format != "geojson" or graph.coordinates is None:
        return None
    geography, warnings = graph.geography, []
    if geography.lacks_pyproj:
        warnings.append(f"{NEEDS_PYPROJ} Until then, GeoJSON has them as they are.")
    elif not geography.is_on_globe and not fit_the_globe(graph.coordinates):
        warnings.append(
            "GeoJSON must be in degrees of longitude and latitude (RFC 7946), but this graph's "
            "coordinates are projected, in no known reference system. They are written as they "
            "are. Set the projection in your GIS, or a map will put the paths in the wrong place."
        )
    elif geography.units_per_degree > 1:
        warnings.append("GeoJSON takes this graph's coordinates for millionths of a degree.")
    if graph.shapes is None and geography.is_on_globe:
        warnings.append(
            "This graph has no shapes for its arcs, so in GeoJSON a path runs straight from node "
            "to node."
        )
    return " ".join(warnings) or None


def file_start(graph: Graph, format: str, other_texts: Iterable[str] = ()) -> str:
    """What a saved file starts with, and standard output does not.

    Excel takes a CSV file for UTF-8 only after a byte-order mark. Scripts may trip over the mark,
    so it is left out where all names and `other_texts` are ASCII.
    """
    if format != "csv":
        return ""
    names = (own for own in (graph.streets, graph.arc_labels) if own is not None)
    texts = chain(graph.objectives, other_texts, *names)
    return "" if graph.nodes.are_ascii() and all(map(str.isascii, texts)) else "\ufeff"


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


def batch_header(
    first: Result, format: str, numbered: bool = False, columns: Sequence[str] = ()
) -> str:
    """What comes once, before the `batch_chunks` of every query. `numbered` goes with `only`."""
    graph = first.graph
    check_format(graph, format)
    if format == "geojson":
        notes = [*graph.notes, *filter(None, [format_warning(graph, format)])]
        about = {"objectives": graph.objectives, "notes": list(map(for_command_line, notes))}
        about["assumptions"] = list(map(for_command_line, graph.assumptions))
        return _collection_start(about | {"version": __version__})
    leading = ["source", "target", "status"] + (["number"] if numbered else [])
    return _csv_header(first, leading, columns) if format == "csv" else ""


def batch_chunks(
    result: Result,
    format: str,
    only: Sequence[int] | None = None,
    columns: Mapping[str, Any] = {},
    is_first: bool = True,
    node: int | None = None,
) -> Iterator[str]:
    """One query of a batch: a line of JSON, rows of CSV, GeoJSON features, or a titled table.

    `columns` are the query's own values, such as a trip's id, and are written with its paths.
    In GeoJSON, costs without paths are points at `node`.
    """
    result, about, numbers = _chosen(result, only)
    texts = ["" if value is None else str(value) for value in columns.values()]
    if format == "json":
        yield from _json(result, about | ({"query": dict(columns)} if columns else {}), numbers, "")
    elif format == "geojson":
        query = {name: about[name] for name in ("source", "target", "status")}
        names = distinct_names([*_route_members(result), "number", *query, *columns])
        query |= zip(names[len(names) - len(columns) :], columns.values(), strict=True)
        features = _features(result, numbers, query, node)
        if not len(result.front):  # a query with no path still gets a feature
            features = iter([_feature(json.dumps(query)[1:-1], "null")])
        for i, feature in enumerate(features):
            yield feature if is_first and not i else f",{feature}"
    elif format == "csv":
        ends = (csv_cell(end_in_words(end)) for end in (result.source, result.target))
        start = f"{','.join(ends)},{result.status},"
        end = "".join(f",{csv_cell(text)}" for text in texts) + "\n"
        rows = map(str.__add__, _numbered(numbers, "{},"), _csv_rows(result, "", end))
        yield from (start + row for row in rows)
        if not len(result.front):  # a query with no path still gets a row
            blanks = len(result.objectives) + len(_route_members(result))
            blanks += len(_number_column(numbers))
            yield start + "," * (blanks - 1) + end
    else:
        values = ", ".join(f"{name} {text}" for name, text in zip(columns, texts, strict=True))
        title = result.ends_in_words().removeprefix("from ") + (f" ({values})" if values else "")
        yield f"{printable(title)}: {result.status}\n"
        yield from _table(result, numbers)
        yield "\n"


def batch_footer(format: str) -> str:
    return _COLLECTION_END if format == "geojson" else ""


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
    if not front.has_paths:
        return Front.of_costs(front.costs[list(indices)])
    arcs = [front.arcs_of(index) for index in indices]
    starts = np.cumsum([0, *map(len, arcs)])
    return Front(front.costs[list(indices)], starts, np.concatenate([front.arcs[:0], *arcs]))


def _number_column(numbers: list[int] | None) -> list[str]:
    return [] if numbers is None else ["number"]


def _numbered(numbers: list[int] | None, template: str) -> Iterator[str]:
    """What comes first in each path: its number if only some paths are written, else nothing."""
    return repeat("") if numbers is None else map(template.format, numbers)


def _json(
    result: Result, about: dict[str, Any], numbers: list[int] | None, line_end: str
) -> Iterator[str]:
    yield json.dumps(about)[:-1] + f',{line_end} "paths": ['
    leads = _numbered(numbers, '"number": {}, ')
    for i, (cost, route) in enumerate(_json_paths(result)):
        yield f'{"," if i else ""}{line_end}  {{{next(leads)}"cost": [{", ".join(cost)}]{route}}}'
    yield f'],{line_end} "stats": {json.dumps(result.stats)}}}\n'


def _about(result: Result) -> dict[str, Any]:
    bounds = {
        "epsilon": result.epsilon,
        "budgets": result.budgets,
        "complete_below": result.complete_below,
    }
    return {
        "source": _names(result.source),
        "target": _names(result.target),
        **({"via": list(map(str, result.via))} if result.via else {}),
        "objectives": result.objectives,
        "algorithm": result.algorithm,
        "queue": result.queue,
        "status": result.status,
        **{name: values for name, values in bounds.items() if values},
        "notes": [for_command_line(note) for note in result.notes],
        "assumptions": [for_command_line(note) for note in result.graph.assumptions],
        "version": __version__,
    }


def _names(end: Any) -> str | list[str]:
    return list(map(str, end)) if isinstance(end, list) else str(end)


def _csv(result: Result, numbers: list[int] | None) -> Iterator[str]:
    # A saved file outlives the warning on the screen, so each row says if the front is not exact.
    is_exact = result.status == "complete"
    yield _csv_header(result, _number_column(numbers) + ([] if is_exact else ["status"]))
    rows = _csv_rows(result, "" if is_exact else f"{result.status},", "\n")
    yield from map(str.__add__, _numbered(numbers, "{},"), rows)


def _csv_header(result: Result, leading: list[str], trailing: Sequence[str] = ()) -> str:
    route = _route_members(result)
    names = distinct_names([*route, *leading, *result.objectives, *trailing])[len(route) :]
    before_route = len(names) - len(trailing)
    return ",".join(map(csv_cell, [*names[:before_route], *route, *names[before_route:]])) + "\n"


def _csv_rows(result: Result, start: str, end: str) -> Iterator[str]:
    cells: list[Iterator[str]] = []
    if result.front.has_paths:
        cells = [map(csv_cell, _node_texts(result, str, " -> ")), _arc_texts(result, " ")]
        cells += [map(csv_cell, map(" -> ".join, names)) for names in _names_along(result).values()]
    for cost, *route in zip(_cost_texts(result), *cells, strict=True):
        yield f"{start}{','.join([*cost, *route])}{end}"


def _table(result: Result, numbers: list[int] | None) -> Iterator[str]:
    if not len(result.front):
        yield "No paths.\n"
        return
    graph = result.graph
    names = [printable(name) for name in graph.objectives]
    widths = [
        max(len(name), *map(len, cost_texts(graph, result.front.costs[:, i], i)))
        for i, name in enumerate(names)
    ]
    title = "" if numbers is None else " number  "
    has_paths = result.front.has_paths
    yield (
        title + "  ".join([*map(str.rjust, names, widths), *(["path"] if has_paths else [])]) + "\n"
    )
    leads = _numbered(numbers, "{:7}  ")
    last_columns = [_table_routes(result)] if has_paths else []
    for cost, *route in zip(_cost_texts(result), *last_columns, strict=True):
        yield next(leads) + "  ".join([*map(str.rjust, cost, widths), *route]) + "\n"


def _table_routes(result: Result) -> Iterator[str]:
    """Each path by its streets if it takes any, or else by its nodes."""
    graph = result.graph
    steps = _joined(result, lambda arc: f" -> {printable(routes.step(graph, arc))}", "")
    along = _names_along(result).get("streets", repeat([]))
    for start, rest, streets in zip(_starts(result, printable), steps, along, strict=False):
        yield printable(" -> ".join(streets)) or start + rest


def _geojson(result: Result, about: dict[str, Any], numbers: list[int] | None) -> Iterator[str]:
    yield _collection_start(about)
    for i, feature in enumerate(_features(result, numbers, {})):
        yield f",{feature}" if i else feature
    yield _COLLECTION_END


def _collection_start(about: dict[str, Any]) -> str:
    return json.dumps({"type": "FeatureCollection"} | about)[:-1] + ',\n "features": ['


def _features(
    result: Result, numbers: list[int] | None, query: dict[str, Any], node: int | None = None
) -> Iterator[str]:
    """One for each path. All have the properties in `query`."""
    taken = [*_route_members(result), *query, *_number_column(numbers)]
    keys = map(json.dumps, distinct_names([*taken, *result.objectives])[len(taken) :])
    cost_starts = [f"{key}: " for key in keys]
    start = f"{json.dumps(query)[1:-1]}, " if query else ""
    leads = _numbered(numbers, '"number": {}, ')
    for (cost, route), geometry in zip(_json_paths(result), _geometries(result, node), strict=True):
        costs = ", ".join(map(str.__add__, cost_starts, cost))
        yield _feature(f"{start}{next(leads)}{costs}{route}", geometry)


def _feature(properties: str, geometry: str) -> str:
    return f'\n  {{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}'


def _geometries(result: Result, node: int | None) -> Iterator[str]:
    """For each path, a line along its arcs, past any node that has no coordinates."""
    graph = result.graph

    def positions(points: Points) -> str:
        return "".join(f", {point}" for point in graph.geography.to_degrees(points).tolist())

    if not result.front.has_paths:
        point = "" if node is None else positions(routes.start_point(graph, node))[2:]
        geometry = f'{{"type": "Point", "coordinates": {point}}}' if point else "null"
        yield from repeat(geometry, len(result.front))
        return
    start_at = cache(lambda first: positions(routes.start_point(graph, first)))
    rests = _joined(result, lambda arc: positions(routes.points_after_tail(graph, arc)), "")
    for index, rest in enumerate(rests):
        line = start_at(result.first_node(index)) + rest
        if line.count("[") == 1:
            line *= 2  # a line needs two positions, even from a node to itself
        yield f'{{"type": "LineString", "coordinates": [{line[2:]}]}}' if line else "null"


def _route_members(result: Result) -> list[str]:
    """The names of the columns or members that say where a path goes."""
    return (
        ["nodes", "arcs", *routes.names_along(result.graph, [])] if result.front.has_paths else []
    )


def _json_paths(result: Result) -> Iterator[tuple[tuple[str, ...], str]]:
    """For each path, its costs, and its route as further members of a JSON object."""
    if not result.front.has_paths:
        return zip(_cost_texts(result), repeat(""))
    nodes, arcs = _node_texts(result, json.dumps, ", "), _arc_texts(result, ", ")
    members = map(', "nodes": [{}], "arcs": [{}]'.format, nodes, arcs)
    for key, names in _names_along(result).items():
        members = map(f'{{}}, "{key}": {{}}'.format, members, map(json.dumps, names))
    return zip(_cost_texts(result), members, strict=True)


def _names_along(result: Result) -> dict[str, Iterator[list[str]]]:
    """For each member such as "streets", its names for each path."""
    graph, front = result.graph, result.front

    def member(key: str) -> Iterator[list[str]]:
        return (routes.names_along(graph, front.arcs_of(i))[key] for i in range(len(front)))

    return {key: member(key) for key in routes.names_along(graph, [])}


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
    steps = _joined(result, lambda arc: separator + spell(graph.name(graph.heads[arc])), "")
    return map(str.__add__, _starts(result, spell), steps)


def _starts(result: Result, spell: Callable[[str], str]) -> Iterator[str]:
    """The name of each path's first node."""
    if not isinstance(result.source, list):
        return repeat(spell(str(result.source)))
    return (spell(result.graph.name(result.first_node(i))) for i in range(len(result.front)))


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
