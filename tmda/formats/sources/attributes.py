"""Graphs whose nodes and edges carry named values: node-link JSON, GraphML and NetworkX."""

import ast
import unicodedata
from collections.abc import Callable, Hashable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import refusing
from tmda.formats.common.files import Upload
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells, check_columns, check_empty_cells
from tmda.formats.tables.geometry import lines_in_cells, lines_in_shapes, plain_crs, why_unread
from tmda.formats.tables.positions import coordinate, crs_of, placed_at_line_ends, whole_places
from tmda.formats.tables.table import ArcTable, Fault, Network, Rows, line_places
from tmda.notes import Note
from tmda.wording import quoted

_LONGEST_VALUES = 100_000
FORMAT_VERSION = 1
# Node-link JSON uses these keys of an edge for itself.
RESERVED_KEYS = ("source", "target", "key")

_LABEL_KEYS = ("name", "label", "Name", "Label")

Values = Mapping[Any, Any]
Edge = tuple[Hashable, Hashable, Values]


def table_of_attributes(
    file: str,
    format: str,
    about: Values,
    nodes: Mapping[Any, Values],
    edges: Sequence[Edge],
    two_way: Rows | bool | None,
    place: Callable[[int], str] | None = None,
) -> ArcTable:
    """`about` holds the values of the graph as a whole. Without `nodes`, the edges name them."""

    def edge_place(row: int) -> str:
        return f"{file}, edge {row + 1} ({quoted(f'{edges[row][0]} → {edges[row][1]}')})"

    place = place or edge_place
    nodes = nodes or {end: {} for edge in edges for end in edge[:2] if end is not None}
    index = {node: i for i, node in enumerate(nodes)}
    tails, heads = (
        np.array([index.get(edge[end], -1) for edge in edges], np.int32) for end in (0, 1)
    )

    def unknown_end(row: int) -> str:
        node = edges[row][0 if tails[row] < 0 else 1]
        if node is None:
            return f"{place(row)}: the edge needs both a 'source' and a 'target'. Add them"
        return f"{place(row)}: {quoted(str(node))} is not among the nodes. Add it, or correct it"

    def saved_node(end: str) -> int | None:
        names = () if about.get(end) is None else map(str, nodes)
        return next((i for i, name in enumerate(names) if name == str(about[end])), None)

    coordinates, crs = _coordinates(list(nodes.values()))
    crs = plain_crs(about.get("crs")) or crs
    labels, notes = _labels(nodes)
    zones = np.array([values.get("zone") in (True, "true") for values in nodes.values()], bool)
    network = Network(
        list(nodes),
        tails,
        heads,
        labels=labels,
        coordinates=coordinates,
        crs=crs,
        zones=zones if "format_version" in about and zones.any() else None,
        source=saved_node("source"),
        target=saved_node("target"),
    )
    named = attribute_columns(file, [values for _, _, values in edges])
    # OSMnx keeps a street's line in `geometry`: as WKT in a file, and as an object in memory.
    lines = named.get("geometry", Cells.of([]))
    geometry = lines_in_cells(lines, crs)
    if "a LineString" in lines.texts:
        geometry = lines_in_shapes([edge[2].get("geometry") for edge in edges], crs)
    if objectives := _saved_objectives(file, about):
        missing = Cells([""], np.zeros(len(edges), np.int32))
        saved = {name: named.pop(cost_key(name), missing) for name in objectives}
        named = saved | {name: cells for name, cells in named.items() if name not in saved}
    table = ArcTable(
        file=file,
        format=format,
        network=network,
        columns=named,
        row_count=len(edges),
        place=place,
        two_way=two_way,
        costs=objectives or None,
        geometry=geometry,
        unread_lines=why_unread(lines),
        faults=[Fault(np.flatnonzero((tails < 0) | (heads < 0)), unknown_end)],
        title=str(about.get("title") or ""),
        description=str(about.get("description") or ""),
        notes=notes,
    )
    return placed_at_line_ends(table)


def cost_key(objective: str) -> str:
    """The key under which an edge holds that cost."""
    return f"cost:{objective}" if objective.split("cost:")[-1] in RESERVED_KEYS else objective


def check_version(file: str, about: Values) -> None:
    version = str(about.get("format_version", FORMAT_VERSION))
    if version.removesuffix(".0") != str(FORMAT_VERSION):
        raise InputError(
            f"{file} has format version {quoted(version)}, and this tmda reads version "
            f"{FORMAT_VERSION}. If a newer tmda saved it, upgrade to open it."
        )


def check_depth(file: str, depth: int) -> None:
    if depth > limits.JSON_NESTING:
        raise InputError(
            f"{file} is nested deeper than {limits.JSON_NESTING}, the limit on nesting."
        )


def _labels(nodes: Mapping[Hashable, Values]) -> tuple[dict[int, str], list[Note]]:
    """What people call the nodes, from the attribute in which igraph, Gephi or yEd keeps it."""
    key = next((key for key in _LABEL_KEYS if any(key in own for own in nodes.values())), None)
    if key is None:
        return {}, []
    texts = (" ".join(value_text(values.get(key)).split()) for values in nodes.values())
    ids = list(map(str, nodes))
    labels = {
        i: unicodedata.normalize("NFC", text)
        for i, text in enumerate(texts)
        if text not in ("", "nan", ids[i])
    }
    taken = set(ids)
    clashes = (
        f"{quoted(label)} is the name of node {quoted(ids[i])}, and also another node's id. "
        f"As a source or target, {quoted(label)} means the node with that id."
        for i, label in labels.items()
        if label in taken
    )
    return labels, [Note(clash) for clash in islice(clashes, 1)]


def _saved_objectives(file: str, about: Values) -> list[str]:
    saved = about.get("objectives")
    objectives = [str(name) for name in saved] if isinstance(saved, list | tuple) else []
    if len(set(objectives)) < len(objectives):
        raise InputError(f"{file} names an objective twice. Give each its own name.")
    if len(objectives) > limits.OBJECTIVES:
        raise InputError(f"{file} has more than the limit of {limits.OBJECTIVES} objectives.")
    return objectives


def attribute_columns(file: str, edges: Sequence[Values]) -> dict[str, Cells]:
    keys = list({key: None for values in edges for key in values})
    check_columns(file, len(keys))
    check_empty_cells(file, len(keys) * len(edges) - sum(map(len, edges)))
    found: dict[str, Cells] = {}
    for key in keys:
        values: list[Any] = [edge.get(key) for edge in edges]
        if columns.names_a_cost(str(key)) and all(map(_is_vector, values)):
            # A whole cost vector under one name, as in "cost": [3, 4].
            for i in range(min(max(map(len, values)), limits.OBJECTIVES + 1)):
                parts = (value_text(vector[i]) if i < len(vector) else "" for vector in values)
                found[f"{key}{i + 1}"] = Cells.of(parts)
        else:
            found[str(key)] = Cells.of(map(value_text, values))
    return found


def _is_vector(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1)


def value_text(value: object) -> str:
    if type(value) is Fraction:
        return str(Decimal(value.numerator) / value.denominator)
    if isinstance(value, (str, int, float, list, tuple, np.bool_, Number)):  # the slowest test last
        return str(value)
    if isinstance(value, np.ndarray):
        return str(value.tolist())
    # Such as a street's geometry, whose text is slow to make and of no use.
    return "" if value is None else f"a {type(value).__name__}"


def _coordinates(nodes: list[Values]) -> tuple[NDArray[np.float64] | None, str]:
    """The nodes' places, and the reference system that the names of their attributes imply."""
    crs = ""
    keys = list({key: None for values in nodes for key in values})
    if axes := columns.coordinate_columns([str(key) for key in keys[: limits.COLUMNS]]):
        pairs = [[values.get(keys[axis]) for axis in axes] for values in nodes]
        crs = crs_of(str(keys[axes[0]]))
    elif "pos" in keys:
        pairs = [values.get("pos") for values in nodes]  # type: ignore[misc]
        pairs = [pair if _is_vector(pair) and len(pair) > 1 else [None] * 2 for pair in pairs]
    else:
        return None, crs
    points = np.array([(coordinate(pair[0]), coordinate(pair[1])) for pair in pairs])
    return whole_places(points), crs


def read_edgelist(file: Upload) -> ArcTable:
    """Read what NetworkX's `write_edgelist` saves: lines such as `s v {'time': 1, 'toll': 2}`."""
    edges: list[Edge] = []
    lines = []
    for line, text in enumerate(file.data.decode().split("\n"), 1):
        if text.strip() and not text.startswith("#"):
            advice = "expected two nodes and plain values, as in a b {'time': 1}."
            with refusing(f"{file.name}, line {line}: {advice}"):
                ends, brace, rest = text.partition("{")
                tail, head = ends.split()
                edges.append((tail, head, {**ast.literal_eval(brace + rest[:_LONGEST_VALUES])}))
            lines.append(line)
    place = line_places(file.name, lines)
    return table_of_attributes(file.name, "a NetworkX edge list", {}, {}, edges, None, place)
