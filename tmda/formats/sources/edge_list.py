"""Edge lists as NetworkX's `write_edgelist` saves them."""

import ast
import warnings

from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import Edge, table_of_attributes
from tmda.formats.tables.table import ArcTable, line_places


def read_edgelist(file: Upload) -> ArcTable:
    """Read lines such as `s v {'time': 1, 'toll': 2}`."""
    edges: list[Edge] = []
    lines = []
    for line, text in enumerate(file.data.decode().split("\n"), 1):
        if text.strip() and not text.startswith("#"):
            edges.append(_edge(text, f"{file.name}, line {line}"))
            lines.append(line)
    nodes: dict = {end: {} for edge in edges for end in edge[:2]}
    place = line_places(file.name, lines)
    return table_of_attributes(file.name, "a NetworkX edge list", {}, nodes, edges, place, None)


def _edge(text: str, place: str) -> Edge:
    ends, brace, rest = text.partition("{")
    try:
        tail, head = ends.split()
        with warnings.catch_warnings(action="ignore"):  # about odd escapes in the user's text
            values = ast.literal_eval(brace + rest) if len(rest) < 100_000 else None
        if isinstance(values, dict):
            return tail, head, values
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
        pass
    raise InputError(f"{place}: expected two nodes and plain values, as in a b {{'time': 1}}.")
