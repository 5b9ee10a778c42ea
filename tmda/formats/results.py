"""A result as a table, JSON, CSV or GeoJSON, a piece at a time, since fronts can be huge."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda import __version__
from tmda.analysis import routes
from tmda.analysis.itinerary import end_in_words
from tmda.errors import InputError, for_command_line
from tmda.formats.common.spreadsheets import csv_cell
from tmda.graph import Graph
from tmda.maps.geography import NEEDS_PYPROJ, fit_the_globe
from tmda.result import Result
from tmda.wording import distinct_names, printable

RESULT_FORMATS = ("table", "json", "csv", "geojson")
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
    paths = _Paths(result, only)
    if format == "table":
        return paths.table()
    if format == "json":
        return paths.json(paths.about(), "\n")
    if format == "geojson":
        start = _collection_start(result.graph, paths.about())
        return chain([start], paths.features({}), [_COLLECTION_END])
    # A saved file outlives the warning on the screen, so each row says if the front is not exact.
    status = [] if result.status == "complete" else [result.status]
    header = paths.csv_header([*paths.number_column, *(["status"] if status else [])])
    rows = (",".join([*number, *status, *rest]) + "\n" for number, rest in paths.csv_cells())
    return chain([header], rows)


def batch_header(
    first: Result, format: str, numbered: bool = False, columns: Sequence[str] = ()
) -> str:
    """What comes once, before the `batch_chunks` of every query. `numbered` goes with `only`."""
    graph, paths = first.graph, _Paths(first, [] if numbered else None)
    check_format(graph, format)
    if format == "geojson":
        about = {"objectives": graph.objectives, **_remarks(graph, graph.notes)}
        return _collection_start(graph, about)
    leading = ["source", "target", "status", *paths.number_column]
    return paths.csv_header(leading, columns) if format == "csv" else ""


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
    paths = _Paths(result, only)
    texts = ["" if value is None else str(value) for value in columns.values()]
    # A query with no path still gets a feature or a row.
    if format == "json":
        yield from paths.json(paths.about() | ({"query": dict(columns)} if columns else {}), "")
    elif format == "geojson":
        query = {"source": _names(result.source), "target": _names(result.target)}
        query["status"] = result.status
        names = distinct_names([*paths.route_columns, "number", *query, *columns])
        query |= zip(names[len(names) - len(columns) :], columns.values(), strict=True)
        features = paths.features(query, node) if paths.indices else [_feature([_members(query)])]
        yield from chain([] if is_first else [","], features)
    elif format == "csv":
        ends = [csv_cell(end_in_words(end)) for end in (result.source, result.target)]
        own_cells = list(map(csv_cell, texts))
        blanks = [""] * len([*paths.number_column, *result.objectives, *paths.route_columns])
        for number, rest in paths.csv_cells() if paths.indices else [([], blanks)]:
            yield ",".join([*ends, result.status, *number, *rest, *own_cells]) + "\n"
    else:
        values = ", ".join(f"{name} {text}" for name, text in zip(columns, texts, strict=True))
        title = result.ends_in_words().removeprefix("from ") + (f" ({values})" if values else "")
        yield f"{printable(title)}: {result.status}\n"
        yield from paths.table()
        yield "\n"


def cost_rows(
    graph: Graph, ends: Sequence[Iterable[str]], status: str, costs: NDArray[np.int64]
) -> str:
    """The CSV of `batch_chunks` for many queries' costs at once. `ends` has two columns."""
    cell = cache(csv_cell)
    texts = (cost_texts(graph, column, i) for i, column in enumerate(costs.T))
    rows = zip(*(map(cell, end) for end in ends), repeat(status), *texts, strict=False)
    return "".join([",".join(row) + "\n" for row in rows])


def batch_footer(format: str) -> str:
    return _COLLECTION_END if format == "geojson" else ""


def cost_texts(graph: Graph, values: NDArray[np.int64], objective: int) -> Iterator[str]:
    """Scaled costs of one objective in the user's units."""
    if not graph.decimals[objective]:
        return map(str, values.tolist())
    return (graph.cost_text(value, objective) for value in values.tolist())


class _Paths:
    """The paths of a result that are to be written, in each format.

    Costs stay text throughout, since a float would lose digits.
    """

    def __init__(self, result: Result, only: Sequence[int] | None) -> None:
        self.result, self.graph, self.front = result, result.graph, result.front
        self.indices = range(len(self.front)) if only is None else list(map(int, only))
        self.costs = self.front.costs if only is None else self.front.costs[list(self.indices)]
        self.number_column = [] if only is None else ["number"]
        route_columns = ["nodes", "arcs", *routes.names_along(self.graph, [])]
        self.route_columns = route_columns if self.front.has_paths else []

    def _each(self, along: Iterable[Any]) -> Iterator[tuple[int, tuple[str, ...], Any]]:
        """Each path's index in the front, its costs, and its item of `along` if it has arcs."""
        columns = (cost_texts(self.graph, column, i) for i, column in enumerate(self.costs.T))
        along = along if self.route_columns else repeat(())
        return zip(self.indices, zip(*columns, strict=True), along, strict=False)

    def _along(self, text_of: Callable[[int], str], separator: str = "") -> Iterator[str]:
        """For each path, the texts of its arcs. Paths share most arcs, so each is made once."""
        text_of, arcs_of = cache(text_of), self.front.arcs_of
        return (separator.join(map(text_of, arcs_of(index).tolist())) for index in self.indices)

    def _starts(self, spell: Callable[[str], str]) -> Iterator[str]:
        if not isinstance(self.result.source, list):
            return repeat(spell(str(self.result.source)))
        return (spell(self.graph.name(self.result.first_node(index))) for index in self.indices)

    def _names(self, key: str) -> Iterator[list[str]]:
        """For each path, its "streets" or its "arc_labels"."""
        return (routes.names_along(self.graph, self.front.arcs_of(i))[key] for i in self.indices)

    def _routes(self, spell: Callable[[str], str], arrow: str, gap: str) -> list[Iterator[str]]:
        """The texts of each of `route_columns`. `arrow` parts the names, and `gap` the arcs."""
        graph, positions = self.graph, self.graph.positions
        heads = self._along(lambda arc: arrow + spell(graph.name(graph.heads[arc])))
        arcs = self._along(lambda arc: str(arc if positions is None else positions[arc]), gap)
        names = (self._names(key) for key in self.route_columns[2:])
        others = [(arrow.join(map(spell, some)) for some in own) for own in names]
        return [map(str.__add__, self._starts(spell), heads), arcs, *others]

    def _json_routes(self) -> Iterator[str]:
        members = ", ".join(f'"{key}": [{{}}]' for key in self.route_columns)
        return map(members.format, *self._routes(cache(json.dumps), ", ", ", "))

    def _number(self, index: int) -> str:
        """As a member of a JSON object, if only some paths are written."""
        return f'"number": {index + 1}' if self.number_column else ""

    def about(self) -> dict[str, Any]:
        result = self.result
        bounds = {name: getattr(result, name) for name in ("epsilon", "budgets", "complete_below")}
        return {
            "source": _names(result.source),
            "target": _names(result.target),
            **({"via": list(map(str, result.via))} if result.via else {}),
            "objectives": result.objectives,
            "algorithm": result.algorithm,
            "queue": result.queue,
            "status": result.status,
            **{name: values for name, values in bounds.items() if values},
            **_remarks(self.graph, result.notes),
            **({"front_size": len(self.front)} if self.number_column else {}),
        }

    def json(self, about: dict[str, Any], line_end: str) -> Iterator[str]:
        yield f'{{{_members(about)},{line_end} "paths": ['
        for i, (index, costs, route) in enumerate(self._each(self._json_routes())):
            members = [self._number(index), f'"cost": [{", ".join(costs)}]', route]
            yield f"{',' if i else ''}{line_end}  {_object(members)}"
        yield f'],{line_end} "stats": {json.dumps(self.result.stats)}}}\n'

    def csv_header(self, leading: list[str], trailing: Sequence[str] = ()) -> str:
        route = self.route_columns
        names = distinct_names([*route, *leading, *self.graph.objectives, *trailing])[len(route) :]
        split = len(names) - len(trailing)
        return ",".join(map(csv_cell, [*names[:split], *route, *names[split:]])) + "\n"

    def csv_cells(self) -> Iterator[tuple[list[str], list[str]]]:
        """For each path, the cells of `number_column`, and those of its costs and its route."""
        nodes, arcs, *names = self._routes(str, " -> ", " ")
        cells = zip(map(csv_cell, nodes), arcs, *(map(csv_cell, n) for n in names), strict=True)
        for index, costs, route in self._each(cells):
            yield [str(index + 1)] if self.number_column else [], [*costs, *route]

    def table(self) -> Iterator[str]:
        """Each path is shown by its streets if it takes any, or else by its nodes."""
        if not self.indices:
            yield "No paths.\n"
            return
        names = [printable(name) for name in self.graph.objectives]
        widths = [
            max(len(name), *map(len, cost_texts(self.graph, self.costs[:, i], i)))
            for i, name in enumerate(names)
        ]
        steps = self._along(lambda arc: f" -> {printable(routes.step(self.graph, arc))}")
        paths: Iterator[str] = map(str.__add__, self._starts(printable), steps)
        if "streets" in self.route_columns:
            both = zip(self._names("streets"), paths, strict=True)
            paths = (printable(" -> ".join(streets)) or nodes for streets, nodes in both)

        def line(number: object, costs: Sequence[str], path: str) -> str:
            cells = [*map(str.rjust, costs, widths), *([path] if self.route_columns else [])]
            return (f"{number:>7}  " if self.number_column else "") + "  ".join(cells) + "\n"

        yield line("number", names, "path")
        for index, costs, path in self._each(paths):
            yield line(index + 1, costs, path)

    def features(self, query: dict[str, Any], node: int | None = None) -> Iterator[str]:
        """All have the properties in `query`. A line passes any node that has no coordinates."""
        graph, taken = self.graph, [*self.route_columns, *query, *self.number_column]
        keys = list(map(json.dumps, distinct_names([*taken, *graph.objectives])[len(taken) :]))
        line_of = routes.geojson_lines(graph, str)
        for i, (index, costs, route) in enumerate(self._each(self._json_routes())):
            geometry = "null"
            if route:
                arcs = self.front.arcs_of(index).tolist()
                if line := line_of(self.result.first_node(index), arcs):
                    geometry = f'{{"type": "LineString", "coordinates": [{", ".join(line)}]}}'
            elif node is not None and (line := line_of(node, [])):
                geometry = f'{{"type": "Point", "coordinates": {line[0]}}}'
            named_costs = map("{}: {}".format, keys, costs)
            properties = [_members(query), self._number(index), *named_costs, route]
            yield ("," if i else "") + _feature(properties, geometry)


def _remarks(graph: Graph, notes: Iterable[str]) -> dict[str, Any]:
    return {
        "notes": list(map(for_command_line, notes)),
        "assumptions": list(map(for_command_line, graph.assumptions)),
        "version": __version__,
    }


def _names(end: Any) -> str | list[str]:
    return list(map(str, end)) if isinstance(end, list) else str(end)


def _members(values: dict[str, Any]) -> str:
    """A JSON object without its braces."""
    return json.dumps(values)[1:-1] if values else ""


def _object(members: list[str]) -> str:
    return "{" + ", ".join(filter(None, members)) + "}"


def _collection_start(graph: Graph, about: dict[str, Any]) -> str:
    if warning := format_warning(graph, "geojson"):
        about["notes"].append(warning)
    return f'{{"type": "FeatureCollection", {_members(about)},\n "features": ['


def _feature(properties: list[str], geometry: str = "null") -> str:
    return f'\n  {{"type": "Feature", "properties": {_object(properties)}, "geometry": {geometry}}}'
