"""Edge lists as NetworkX's `write_edgelist` saves them."""

import ast

from tmda.formats.common.errors import refusing
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import Edge, table_of_attributes
from tmda.formats.tables.table import ArcTable, line_places

_LONGEST_VALUES = 100_000


def read_edgelist(file: Upload) -> ArcTable:
    """Read lines such as `s v {'time': 1, 'toll': 2}`."""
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
