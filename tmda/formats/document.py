"""The graph document: node-link JSON with the query and the objectives."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.building import build
from tmda.formats.common.options import Options
from tmda.formats.decisions.reading import decide
from tmda.formats.sources.attributes import FORMAT_VERSION, cost_key
from tmda.formats.sources.json_files import parse_json as parse_json
from tmda.formats.sources.json_files import read_node_link
from tmda.graph import Graph


def to_document(graph: Graph) -> dict[str, Any]:
    """The graph as JSON values. A cost that no float holds exactly is a string."""
    names = distinct_node_names(graph)
    nodes: list[dict[str, Any]] = [{"id": name} for name in names]
    if graph.coordinates is not None:
        for node, (x, y) in zip(nodes, graph.coordinates.tolist(), strict=True):
            if math.isfinite(x) and math.isfinite(y):
                node.update(x=x, y=y)
    if graph.zones is not None:
        for zone in np.flatnonzero(graph.zones).tolist():
            nodes[zone]["zone"] = True
    keys = [cost_key(name) for name in graph.objectives]
    arcs = zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs.tolist(), strict=True)
    edges: list[dict[str, Any]] = [
        {"source": names[tail], "target": names[head]}
        | {key: _json_cost(graph, cost[i], i) for i, key in enumerate(keys)}
        for tail, head, cost in arcs
    ]
    for arc, edge in enumerate(edges):
        if graph.streets is not None and graph.streets[arc]:
            edge.setdefault("street", graph.streets[arc])
        if graph.shapes is not None and len(points := graph.shapes.of_arc(arc)) > 1:
            line = ", ".join(f"{x} {y}" for x, y in points.tolist())
            edge.setdefault("geometry", f"LINESTRING ({line})")  # as OSMnx saves a line
    return {
        "directed": True,
        "multigraph": True,
        "graph": {
            "format_version": FORMAT_VERSION,
            "title": graph.title,
            "description": graph.description,
            "objectives": list(graph.objectives),
            "source": None if graph.source is None else names[graph.source],
            "target": None if graph.target is None else names[graph.target],
        }
        | ({"crs": graph.crs} if graph.crs else {}),
        "nodes": nodes,
        "edges": edges,
    }


def from_document(document: object) -> Graph:
    """The graph in a document, or in any node-link data."""
    return build(decide(read_node_link("the graph", document), Options()))


def distinct_node_names(graph: Graph) -> list[str]:
    names = [str(node) for node in graph.nodes]
    if len(set(names)) < len(names):
        raise InputError("Two nodes read the same as text, as 1 and '1' do. Rename one to save.")
    return names


def _json_cost(graph: Graph, value: int, objective: int) -> int | float | str:
    text = graph.cost_text(value, objective)
    if Decimal(repr(float(text))) != Decimal(text) or value >= 2**53:
        return text
    return float(text) if "." in text else int(text)
