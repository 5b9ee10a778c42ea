"""Saving a graph as a graph document, CSV, DIMACS or GraphML."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.common.spreadsheets import csv_cell
from tmda.formats.document import distinct_node_names, to_document
from tmda.formats.reader import read
from tmda.formats.results import cost_texts
from tmda.formats.sources import saved_csv
from tmda.formats.sources.attributes import cost_key
from tmda.graph import Graph

# Each format's usual extension.
GRAPH_FORMATS = {"json": ".json", "csv": ".csv", "dimacs": ".gr", "graphml": ".graphml"}
_BATCH_ROWS = 2**16
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graph(graph: Graph, format: str) -> bytes:
    return "".join(graph_chunks(graph, format)).encode()


def graph_chunks(graph: Graph, format: str) -> Iterator[str]:
    """The text of the file, a piece at a time."""
    writers = {"json": _document, "csv": _csv, "dimacs": _dimacs, "graphml": _graphml}
    if format not in writers:
        raise InputError(f"There is no format {format!r}. Choose from {', '.join(writers)}.")
    if format in ("csv", "dimacs") and graph.zones is not None and graph.zones.any():
        raise InputError(
            "This graph has zones that paths may not pass through, which CSV and DIMACS cannot "
            "hold. Save it as a graph document or GraphML."
        )
    return writers[format](graph)


def coordinate_chunks(graph: Graph) -> Iterator[str]:
    """The .co file that goes with the graph's DIMACS file."""
    assert graph.coordinates is not None
    numbers = dimacs_numbers(graph)
    yield f"p aux sp co {len(numbers)}\n"
    for start in range(0, len(numbers), _BATCH_ROWS):
        points = graph.coordinates[start : start + _BATCH_ROWS].tolist()
        yield "".join(
            f"v {number} {x:.10g} {y:.10g}\n"
            for number, (x, y) in zip(numbers[start : start + _BATCH_ROWS], points, strict=True)
            if not math.isnan(x)
        )


def _document(graph: Graph) -> Iterator[str]:
    """JSON with one node or edge a line, so that it is easy to read and to edit."""
    for i, (key, value) in enumerate(to_document(graph).items()):
        yield f'{"," if i else "{"}\n  "{key}": '
        if value and isinstance(value, list):
            items = (json.dumps(item, ensure_ascii=False) for item in value)
            yield "[\n    " + ",\n    ".join(items) + "\n  ]"
        else:
            yield json.dumps(value, ensure_ascii=False, indent=2).replace("\n", "\n  ")
    yield "\n}\n"


def _csv(graph: Graph) -> Iterator[str]:
    """A plain table, unless that would be read as another graph. Then a first line prevents it."""
    pieces = _plain_csv(graph)
    start = next(pieces) + next(pieces, "")  # the header and the first batch of rows
    if not _reads_back(start):
        yield saved_csv.FIRST_LINE
    yield start
    yield from pieces


def _plain_csv(graph: Graph) -> Iterator[str]:
    yield ",".join(["tail", "head", *map(csv_cell, graph.objectives)]) + "\n"
    yield from _arc_lines(graph, "", ",", [csv_cell(name) for name in distinct_node_names(graph)])


def _reads_back(table: str) -> bool:
    try:
        return "".join(_plain_csv(read(Upload("graph.csv", table.encode())))) == table
    except InputError:
        return False


def _dimacs(graph: Graph) -> Iterator[str]:
    numbers = dimacs_numbers(graph)
    yield f"c objectives: {json.dumps(graph.objectives)}\n"
    for role, node in (("source", graph.source), ("target", graph.target)):
        if node is not None:
            yield f"c {role}: {numbers[node]}\n"
    for number, name in zip(numbers, graph.nodes, strict=True):
        if str(number) != str(name):
            yield f"c node {number} is {json.dumps(str(name))}\n"
    yield f"p sp {len(numbers)} {graph.arc_count}\n"
    yield from _arc_lines(graph, "a ", " ", list(map(str, numbers)))


def dimacs_numbers(graph: Graph) -> Sequence[int]:
    """Each node's number: its own name where the names are 1 to n, or 0 to n - 1."""
    count = len(graph.nodes)
    names = list(map(str, graph.nodes))
    if all(name.isdecimal() and len(name) < 10 for name in names):
        numbers = np.array(list(map(int, names)), np.int64)
        # A reader starts at 0 only if an arc touches node 0.
        first = 0 if (numbers[graph.tails] == 0).any() or (numbers[graph.heads] == 0).any() else 1
        if np.array_equal(np.sort(numbers), np.arange(first, first + count)):
            return numbers.tolist()
    return range(1, count + 1)


def _arc_lines(graph: Graph, prefix: str, separator: str, names: list[str]) -> Iterator[str]:
    for start in range(0, graph.arc_count, _BATCH_ROWS):
        batch = slice(start, start + _BATCH_ROWS)
        ends = (map(names.__getitem__, end[batch].tolist()) for end in (graph.tails, graph.heads))
        costs = (cost_texts(graph, column, i) for i, column in enumerate(graph.costs[batch].T))
        rows = map(separator.join, zip(*ends, *costs, strict=True))
        yield prefix + f"\n{prefix}".join(rows) + "\n"


def _graphml(graph: Graph) -> Iterator[str]:
    document = to_document(graph)
    about = {key: value for key, value in document["graph"].items() if value not in (None, "")}
    about["objectives"] = json.dumps(about["objectives"])
    kinds = {("node", "x"): "double", ("node", "y"): "double", ("node", "zone"): "boolean"}
    for name, places in zip(graph.objectives, graph.decimals, strict=True):
        kinds["edge", cost_key(name)] = "double" if places else "long"
    keys: dict[tuple[str, str], str] = {}

    def data(owner: str, values: dict[str, Any]) -> str:
        """Each value under its key, which is declared once it is used."""
        text = ""
        for name, value in values.items():
            key = keys.setdefault((owner, name), f"d{len(keys)}")
            text += f'<data key="{key}">{"true" if value is True else _xml(str(value))}</data>'
        return text

    lines = [f'  <graph edgedefault="directed">\n    {data("graph", about)}\n']
    for node in document["nodes"]:
        lines.append(f'    <node id="{_xml(node.pop("id"))}">{data("node", node)}</node>\n')
    for edge in document["edges"]:
        ends = f'source="{_xml(edge.pop("source"))}" target="{_xml(edge.pop("target"))}"'
        lines.append(f"    <edge {ends}>{data('edge', edge)}</edge>\n")
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for (owner, name), key in keys.items():
        kind = kinds.get((owner, name), "string")
        yield f'  <key id="{key}" for="{owner}" attr.name="{_xml(name)}" attr.type="{kind}"/>\n'
    yield from lines
    yield "  </graph>\n</graphml>\n"


def _xml(text: str) -> str:
    if _NOT_IN_XML.search(text):
        raise InputError(f"GraphML cannot hold the control character in {text!r}. Remove it.")
    return escape(text).replace("\n", "&#10;").replace("\r", "&#13;").replace("\t", "&#9;")
