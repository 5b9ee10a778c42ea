"""A graph as the browser holds it: plain JSON, with costs as text so that no digit is lost."""

from decimal import Decimal
from typing import Any

import numpy as np

from tmda import limits
from tmda.analysis.layout import with_layout
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.nodes import Nodes

# web/editor/types.d.ts describes the fields.
EditorGraph = dict[str, Any]
EDITOR_LIMITS = {
    "nodes": limits.EDITOR_NODES,
    "arcs": limits.EDITOR_ARCS,
    "objectives": limits.OBJECTIVES,
    "decimalPlaces": limits.DECIMAL_PLACES,
    "pathCost": str(limits.PATH_COST),  # more than a JavaScript number holds
}


def fits_editor(graph: Graph) -> bool:
    return len(graph.nodes) <= limits.EDITOR_NODES and graph.arc_count <= limits.EDITOR_ARCS


def check_fits_editor(graph: Graph) -> None:
    if not fits_editor(graph):
        raise InputError(
            f"This graph has {len(graph.nodes):,} nodes and {graph.arc_count:,} arcs. The editor "
            f"holds up to {limits.EDITOR_NODES:,} nodes and {limits.EDITOR_ARCS:,} arcs. "
            "The Solve page takes larger graphs."
        )


def to_draft(graph: Graph) -> EditorGraph:
    check_fits_editor(graph)
    points = np.asarray(with_layout(graph).coordinates).tolist()
    zones = [False] * len(points) if graph.zones is None else graph.zones.tolist()
    arcs = zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs.tolist(), strict=True)
    return {
        "title": graph.title,
        "description": graph.description,
        "objectives": list(graph.objectives),
        "nodes": [
            {"name": graph.name(v), "x": x, "y": y, "zone": zones[v]}
            for v, (x, y) in enumerate(points)
        ],
        "arcs": [
            {"tail": tail, "head": head, "costs": graph.vector_texts(cost)}
            for tail, head, cost in arcs
        ],
        "source": None if graph.source is None else int(graph.source),
        "target": None if graph.target is None else int(graph.target),
        "autoLayout": False,
    }


def from_draft(draft: EditorGraph) -> Graph:
    """Raises InputError if the draft is damaged, as one from the browser's storage may be."""
    try:
        graph = _graph(draft)
    except InputError:
        raise
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise InputError("The drawing could not be read. Undo the last change.") from error
    check_fits_editor(graph)
    return with_layout(graph)


def _graph(draft: EditorGraph) -> Graph:
    nodes, arcs, objectives = draft["nodes"], draft["arcs"], draft["objectives"]
    index = range(len(nodes)).index
    costs = [[Decimal(text) for text in arc["costs"]] for arc in arcs]
    decimals = tuple(
        max((-int(cost[i].as_tuple().exponent) for cost in costs), default=0)
        for i in range(len(objectives))
    )
    scaled = [[int(c.scaleb(p)) for c, p in zip(cost, decimals, strict=True)] for cost in costs]
    points = np.array([(node["x"], node["y"]) for node in nodes], float).reshape(-1, 2)
    zones = np.array([node["zone"] for node in nodes], bool)
    return Graph(
        nodes=Nodes([str(node["name"]) for node in nodes]),
        tails=np.array([index(arc["tail"]) for arc in arcs], np.int32),
        heads=np.array([index(arc["head"]) for arc in arcs], np.int32),
        costs=np.array(scaled, np.int64),
        decimals=decimals,
        objectives=tuple(map(str, objectives)),
        coordinates=None if draft["autoLayout"] else points,
        zones=zones if zones.any() else None,
        source=None if draft["source"] is None else index(draft["source"]),
        target=None if draft["target"] is None else index(draft["target"]),
        title=str(draft["title"]),
        description=str(draft["description"]),
    )
