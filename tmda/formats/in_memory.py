"""DataFrames and NetworkX graphs, which are read as files are."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from tmda.costs import ARC_INDEX
from tmda.errors import InputError
from tmda.formats.building import build
from tmda.formats.common.options import Options
from tmda.formats.decisions.reading import decide
from tmda.formats.sources.attributes import table_of_attributes
from tmda.formats.sources.frames import table_of_frame
from tmda.formats.tables.cells import check_columns
from tmda.formats.tables.table import ArcTable
from tmda.graph import Graph
from tmda.notes import Note
from tmda.wording import counted

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def from_dataframe(
    table: "pd.DataFrame",
    costs: Iterable[Hashable] | None = None,
    *,
    ends: Iterable[Hashable] | None = None,
    roles: Mapping[Any, str] | None = None,
    directions: Mapping[Any, str] | None = None,
    add_hops: bool = False,
    add_costs: Mapping[str, str] | None = None,
    close: Iterable[str] | str | None = None,
    undirected: bool = False,
    skip_bad_rows: bool = False,
    decimal: str | None = None,
    zones: Iterable[Hashable] | None = None,
) -> Graph:
    """Convert a DataFrame with one arc a row. The options are those of `tmda.read`.

    Nodes stay the table's own values, and a path's `arcs` are row positions, so that
    `table.iloc[path.arcs]` gives its rows. The ends may be named levels of the index. A table
    of lines with no such columns is joined where its lines share a point.

    `zones` are nodes at which a path may start or end, but through which it never passes.

    Raises:
        InputError: naming the row's position, the column and what to do.

    Example:
        >>> import pandas as pd, tmda
        >>> table = pd.DataFrame({"a": ["s", "s"], "b": ["t", "t"], "time": [1, 3], "toll": [4, 0]})
        >>> graph = tmda.from_dataframe(table, costs=["time", "toll"], ends=["a", "b"])
        >>> [(path.cost, path.arcs) for path in tmda.solve(graph, "s", "t").paths]
        [((1, 4), [0]), ((3, 0), [1])]
    """
    options = Options.among(locals())
    import pandas as pd  # slow to import, but whoever has a DataFrame has done so

    if not isinstance(table, pd.DataFrame):
        raise InputError(f"Expected a pandas DataFrame, not a {type(table).__name__}.")
    if table.empty:
        raise InputError("The DataFrame has no arcs. Give one a row: two nodes, then the costs.")
    check_columns("The DataFrame", table.shape[1])
    rows = table_of_frame(table, "the DataFrame", "a table")
    names = list(rows.columns)
    if len(names) > 4 and names[0] == ARC_INDEX and names[3].startswith("position"):
        # The table is laid out as `Graph.to_dataframe` makes it.
        rows = replace(rows, never_costs=rows.never_costs | {names[3]})
    reading = decide(rows, options)
    graph = build(reading, _own_nodes(reading.table))
    return graph if zones is None else _with_zones(graph, zones)


def _own_nodes(table: ArcTable) -> list[Hashable]:
    """The DataFrame's values in place of the nodes' names. Empty where lines were joined."""
    network, ends = table.network, [table.texts[name] for name in table.network.columns]
    if {kind for cells in ends for kind in set(map(type, cells.values))} == {int}:
        return list(map(int, cast("list[str]", network.nodes)))  # quicker than looking each up
    own: dict[Hashable, Hashable] = {}
    for cells in ends:
        own.update(zip(cells.texts, cells.values, strict=False))
    nodes = list(map(own.get, network.nodes, network.nodes)) if own else []
    for text, index in network.aliases.items():
        # A name that is not among the values is a float id that was read as a whole number.
        if network.nodes[index] not in own and isinstance(own[text], float):
            nodes[index] = int(str(network.nodes[index]))
    return nodes


def _with_zones(graph: Graph, zones: Iterable[Hashable]) -> Graph:
    if isinstance(zones, str) or not isinstance(zones, Iterable):
        raise InputError(f"`zones=` takes a list of nodes, as in [{zones!r}].")
    is_zone = np.zeros(len(graph.nodes), np.bool_)
    for zone in zones:
        if isinstance(zone, bool | np.bool_):  # which would find the nodes 0 and 1
            raise InputError("`zones=` takes the nodes themselves, not True or False for each.")
        is_zone[graph.nodes.find(zone)] = True
    if not is_zone.any():
        return graph
    note = Note(f"No path passes through the {counted(int(is_zone.sum()), 'zone')}.")
    return replace(graph, zones=is_zone, notes=(note, *graph.notes))


def from_networkx(
    graph: "nx.Graph",
    costs: Sequence[str] | None = None,
    *,
    add_hops: bool = False,
    add_costs: Mapping[str, str] | None = None,
    close: Iterable[str] | str | None = None,
    roles: Mapping[str, str] | None = None,
    skip_bad_rows: bool = False,
    decimal: str | None = None,
) -> Graph:
    """Convert a Graph, DiGraph, MultiGraph or MultiDiGraph.

    `costs` names the edge attributes to minimise, by default all that hold numbers and are not
    ids. Nodes stay the graph's own objects, and a path's `arcs` are positions in `graph.edges`.
    An undirected edge can be used both ways. The other options are those of `tmda.read`.

    Raises:
        InputError: if a cost is missing, negative or not a number.
    """
    options = Options.among(locals())
    if not hasattr(graph, "is_directed"):
        raise InputError(f"Expected a NetworkX graph, not a {type(graph).__name__}.")
    edges = list(graph.edges(data=True))
    table = table_of_attributes(
        "the graph",
        f"a NetworkX {type(graph).__name__}",
        graph.graph,
        dict(graph.nodes(data=True)),
        edges,
        two_way=not graph.is_directed(),
        place=lambda row: f"edge {edges[row][:2]!r}",
    )
    return build(decide(table, options))
