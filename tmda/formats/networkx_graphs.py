"""NetworkX graphs, in memory or as `write_edgelist` saves them."""

import ast
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.common.options import Options
from tmda.formats.draft import Draft, line_places
from tmda.formats.drafts.assemble import assemble
from tmda.formats.drafts.attributes import Edge, draft_from_attributes
from tmda.graph import Graph

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: "nx.Graph",
    costs: Sequence[str] | None = None,
    *,
    add_hops: bool = False,
    add_costs: Mapping[str, str] | None = None,
    close: Iterable[str] | str | None = None,
    skip_bad_rows: bool = False,
) -> Graph:
    """Convert a Graph, DiGraph, MultiGraph or MultiDiGraph.

    `costs` names the edge attributes to minimise, by default all that hold numbers and are not
    ids. Nodes stay the graph's own objects, and a path's `arcs` are positions in `graph.edges`.
    An undirected edge can be used both ways. The other options are those of `tmda.read`.

    Raises:
        InputError: if a cost is missing, negative or not a number.
    """
    if not hasattr(graph, "is_directed"):
        raise InputError(f"Expected a NetworkX graph, not a {type(graph).__name__}.")
    edges = list(graph.edges(data=True))
    draft = draft_from_attributes(
        "the graph",
        f"a NetworkX {type(graph).__name__}",
        graph.graph,
        dict(graph.nodes(data=True)),
        edges,
        lambda row: f"edge {edges[row][:2]!r}",
    )
    draft.two_way = not graph.is_directed()
    options = Options(
        costs=costs,
        add_hops=add_hops,
        add_costs=add_costs,
        close=close,
        skip_bad_rows=skip_bad_rows,
    )
    return assemble(draft, options)


def read_edgelist(file: Upload) -> Draft:
    """Read lines such as `s v {'time': 1, 'toll': 2}`."""
    edges: list[Edge] = []
    lines = []
    for line, text in enumerate(file.data.decode().split("\n"), 1):
        if text.strip() and not text.startswith("#"):
            edges.append(_edge(text, f"{file.name}, line {line}"))
            lines.append(line)
    nodes: dict = {end: {} for edge in edges for end in edge[:2]}
    place = line_places(file.name, lines)
    draft = draft_from_attributes(file.name, "a NetworkX edge list", {}, nodes, edges, place)
    draft.states_direction = False
    return draft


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
