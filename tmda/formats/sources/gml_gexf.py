"""GML and GEXF, which NetworkX parses once they are known to keep within our limits.

NetworkX forgets the order of the edges, so each is given its position beforehand.
"""

import io
import re
from itertools import count
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.errors import refusing
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import check_depth, table_of_attributes
from tmda.formats.sources.graphml import NO_DECLARATIONS
from tmda.formats.tables.table import ArcTable

_POSITION = "tmda_position"
_GML_TOKEN = re.compile(r'"[^"]*"|#.*|(?:\b(?P<key>graph|edge)\s*)?\[|\]')
_GEXF_NAMESPACE = "http://www.gexf.net/1.2draft"
_INVALID = "({cause}). Correct it, or save the graph as GraphML."


def read_gml(file: Upload) -> ArcTable:
    import networkx as nx  # slow to import

    depth, positions = 0, count()

    def prepared(token: re.Match[str]) -> str:
        nonlocal depth
        if token[0] == "]":
            depth -= 1
        elif token[0].endswith("[") and not token[0].startswith("#"):
            depth += 1
        check_depth(file.name, depth)
        if token["key"] == "graph" and depth == 1:
            return f"{token[0]} multigraph 1 "  # few tools declare their parallel edges
        if token["key"] == "edge" and depth == 2:
            return f"{token[0]} {_POSITION} {next(positions)} "
        return token[0]

    text = _GML_TOKEN.sub(prepared, file.data.decode())
    with refusing(f"{file.name} is not valid GML {_INVALID}"):
        graph = nx.parse_gml(text, label=None)
    # NetworkX numbers the nodes when it writes GML, and keeps their names as labels.
    labels = {node: values.get("label") for node, values in graph.nodes(data=True)}
    are_names = None not in labels.values() and len(set(map(str, labels.values()))) == len(labels)
    names = {node: str(label if are_names else node) for node, label in labels.items()}
    nodes = {names[n]: _with_place(v, v.get("graphics")) for n, v in graph.nodes(data=True)}
    edges = [(names[tail], names[head], values) for tail, head, values in graph.edges(data=True)]
    edges.sort(key=lambda edge: str(edge[2].pop(_POSITION, "")).zfill(20))
    return table_of_attributes(file.name, "GML", graph.graph, nodes, edges, not graph.is_directed())


def read_gexf(file: Upload) -> ArcTable:
    import networkx as nx  # slow to import
    from defusedxml import ElementTree

    if b"<!DOCTYPE" in file.data.partition(b"<gexf")[0]:
        raise InputError(f"{file.name}: {NO_DECLARATIONS}.")
    with refusing(f"{file.name} is not valid GEXF {_INVALID}"):
        depth = 0
        elements = ElementTree.iterparse(
            io.BytesIO(file.data.lstrip()), ("start", "end"), forbid_dtd=True
        )
        for event, element in elements:
            depth += 1 if event == "start" else -1
            check_depth(file.name, depth)
            # One namespace stands for all versions, which agree on what a graph needs.
            name = element.tag.rpartition("}")[2]
            element.tag = f"{{{_GEXF_NAMESPACE}{'/viz' if name == 'position' else ''}}}{name}"
        content = elements.root.find("{*}graph")
        if content is None:
            raise InputError(f"{file.name} is GEXF with no graph in it. Save it again.")
        links = content.findall("{*}edges/{*}edge")
        # NetworkX refuses a mix of directed and undirected edges, so the kinds are kept here.
        usual_kind = content.get("defaultedgetype", "undirected")
        two_way = [link.attrib.pop("type", usual_kind) != "directed" for link in links]
        content.set("defaultedgetype", "directed")
        # Gephi leaves out a weight of 1, which is the format's default.
        is_weighted = any("weight" in link.attrib for link in links)
        for position, link in enumerate(links):
            link.attrib = (
                ({"weight": "1"} if is_weighted else {}) | link.attrib | {"id": str(position)}
            )
        graph = nx.read_gexf(io.BytesIO(ElementTree.tostring(elements.root)))
    nodes = {
        node: _with_place(values, values.get("viz", {}).get("position"))
        for node, values in graph.nodes(data=True)
    }
    defaults = graph.graph.get("edge_default", {})
    by_position = {int(values.pop("id")): (t, h, values) for t, h, values in graph.edges(data=True)}
    if len(by_position) < len(links):
        raise InputError(f"{file.name} repeats the key of an edge. Give each its own.")
    edges = [(t, h, defaults | values) for _, (t, h, values) in sorted(by_position.items())]
    return table_of_attributes(file.name, "GEXF", {}, nodes, edges, np.array(two_way, bool))


def _with_place(values: dict[str, Any], drawing: object) -> dict[str, Any]:
    """A node's values, with the x and y of its drawing unless it has a place of its own."""
    has_place = any(key.casefold().startswith("lat") for key in values)
    if has_place or not isinstance(drawing, dict):
        return values
    return {axis: drawing.get(axis) for axis in "xy"} | values
