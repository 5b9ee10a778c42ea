"""Where to draw a graph's nodes: as on a map, or left to right if it has no coordinates."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.graph import Graph
from tmda.maps.geography import Points

# For each node, its neighbours in the order of the arcs.
_Neighbours = list[dict[int, None]]

# Rows are one unit apart. Columns are further apart, to leave room for cost labels.
_COLUMN_WIDTH = 1.5
_ASPECT = 1.6
_SWEEPS = 4
# Untangling compares every arc with every other, which only a small graph can afford.
_MOST_UNTANGLED_EDGES = 90
_NODE_CLEARANCE = 0.95
_ARC_CLEARANCE = 0.4


def for_map(graph: Graph) -> Graph | None:
    """The graph with coordinates. None if it has none and is too large to lay out."""
    if 0 < len(graph.nodes) <= limits.EDITOR_NODES and graph.arc_count <= limits.EDITOR_ARCS:
        return with_layout(graph)
    points = graph.coordinates
    return graph if points is not None and np.isfinite(points).all(axis=1).any() else None


def map_stretch(graph: Graph) -> Points:
    """The factors that give x and y one scale. Longitudes draw together towards the poles."""
    metres = graph.geography.metres_per_unit()
    return np.ones(2) if metres is None else metres / metres[1]


def with_layout(graph: Graph) -> Graph:
    """The graph with a place for every node. Nodes that have coordinates keep them."""
    if (given := graph.coordinates) is not None:
        placed = np.isfinite(given[:, 0]) & np.isfinite(given[:, 1])
        if placed.all() and (len(given) < 2 or np.ptp(given, axis=0).any()):
            return graph
        if placed.any() and np.ptp(given[placed], axis=0).any():
            return replace(graph, coordinates=_with_row_below(given, placed))
    return replace(graph, coordinates=left_to_right(graph), crs="", shapes=None)


def left_to_right(graph: Graph) -> Points:
    """Coordinates in columns by distance from the source, with the target on the far right."""
    if not len(graph.nodes):
        return np.zeros((0, 2))
    nodes = range(len(graph.nodes))
    directed: _Neighbours = [{} for _ in nodes]
    undirected: _Neighbours = [{} for _ in nodes]
    for tail, head in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        if tail != head:
            directed[tail][head] = None
    for tail in nodes:
        for head in directed[tail]:
            undirected[tail][head] = undirected[head][tail] = None

    columns = _columns(directed, undirected, graph.source, graph.target)
    points = _ordered_in_columns(undirected, columns)
    edges = [(u, v) for u in nodes for v in undirected[u] if u < v]
    if 0 < len(edges) <= _MOST_UNTANGLED_EDGES:
        movable = [v for v in nodes if undirected[v] and v not in (graph.source, graph.target)]
        _untangle(points, np.array(edges), movable)
    return _stretched_to_screen(points)


def _stretched_to_screen(points: Points) -> Points:
    """Nearer to the shape of a screen. Quarter steps keep the numbers short in a link."""
    width, height = np.ptp(points, axis=0)
    if not width or not height:
        return points
    too_tall = _ASPECT * height / width
    return points * (np.array([max(1, too_tall), np.clip(1 / too_tall, 1, 1.5)]) * 4).round() / 4


def _columns(
    directed: _Neighbours, undirected: _Neighbours, source: int | None, target: int | None
) -> list[list[int]]:
    column: dict[int, int] = {}
    entered = {head for heads in directed for head in heads}
    # The source's part of the graph goes first, and other parts start where no arc enters.
    for root in sorted(range(len(directed)), key=lambda v: (v != source, v in entered)):
        if root in column:
            continue
        column[root] = int(source is not None and root != source)
        for parent, node in _breadth_first(directed, root):
            column[node] = column[parent] + 1
        for parent, node in _breadth_first(undirected, root):
            column.setdefault(node, column[parent] + 1)
    if target is not None and target != source:
        column[target] = max(column.values()) + 1
    nodes_in = defaultdict(list)
    for node in sorted(column):
        nodes_in[column[node]].append(node)
    return [nodes_in[number] for number in sorted(nodes_in)]


def _breadth_first(neighbours: _Neighbours, root: int) -> Iterator[tuple[int, int]]:
    """Each node after its parent. A course site runs this file, and has no NetworkX."""
    queue, seen = [root], {root}
    for parent in queue:
        for node in neighbours[parent]:
            if node not in seen:
                seen.add(node)
                queue.append(node)
                yield parent, node


def _ordered_in_columns(undirected: _Neighbours, columns: list[list[int]]) -> Points:
    """Sort each column by the mean height of its nodes' neighbours, which undoes most crossings."""
    height: dict[int, float] = {}

    def pull(node: int) -> float:
        heights = [height[other] for other in undirected[node] if other in height]
        return sum(heights) / len(heights) if heights else 0.0

    for sweep in range(_SWEEPS):
        for nodes in reversed(columns) if sweep % 2 else columns:
            nodes.sort(key=pull, reverse=True)
            height |= {node: (len(nodes) - 1) / 2 - row for row, node in enumerate(nodes)}

    points = np.zeros((len(height), 2))
    for i, nodes in enumerate(columns):
        points[nodes] = [(i * _COLUMN_WIDTH, height[node]) for node in nodes]
    return points


def _untangle(points: Points, edges: NDArray[np.int64], movable: list[int]) -> None:
    """Move each node to the clearest spot near its column, until none gains by moving."""
    home = points[:, 0].copy()
    top = points[:, 1].max() + 1
    spots = np.array([(x, y) for x in (0, -0.5, 0.5) for y in np.arange(-top, top + 0.25, 0.5)])
    for _ in range(_SWEEPS):
        before = points.copy()
        for node in movable:
            candidates = np.vstack([points[node], spots + np.array([home[node], 0])])
            clutter = _clutter(points, edges, node, candidates)
            clutter += 0.6 * np.abs(candidates[:, 0] - home[node])
            points[node] = candidates[clutter.round(6).argmin()]
        if (before == points).all():
            return


def _clutter(points: Points, edges: NDArray[np.int64], node: int, spots: Points) -> Points:
    """How hard the drawing would be to read with `node` at each of `spots`."""
    own = (edges == node).any(axis=1)
    neighbours = edges[own].sum(axis=1) - node
    others = np.delete(np.arange(len(points)), node)
    # Axes: the spot, the node's own edge, the other node or edge, and x or y.
    spot, end = spots[:, None, None], points[neighbours][None, :, None]
    tails, heads = points[edges[~own].T]

    crowding = _shortfall(np.linalg.norm(spot - points[others], axis=-1), _NODE_CLEARANCE)
    on_edges = _shortfall(_distance_to_segment(spot, tails, heads), _ARC_CLEARANCE)
    over_nodes = _shortfall(_distance_to_segment(points[others], spot, end), _ARC_CLEARANCE)
    over_nodes *= others != neighbours[:, None]
    crossings = (_side(spot, end, tails) * _side(spot, end, heads) < 0) & (
        _side(tails, heads, spot) * _side(tails, heads, end) < 0
    )
    lengths = np.linalg.norm(spot - end, axis=-1)
    terms = (60 * crowding, 12 * on_edges, 12 * over_nodes, 1.5 * crossings, 0.3 * lengths)
    return np.sum([term.sum(axis=(1, 2)) for term in terms], axis=0)


def _shortfall(distance: Points, wanted: float) -> Points:
    return np.maximum(0, 1 - distance / wanted)


def _distance_to_segment(point: Points, start: Points, end: Points) -> Points:
    along, offset = end - start, point - start
    share = (offset * along).sum(axis=-1) / np.maximum((along * along).sum(axis=-1), 1e-9)
    return np.linalg.norm(offset - share.clip(0, 1)[..., None] * along, axis=-1)


def _side(start: Points, end: Points, point: Points) -> Points:
    along, offset = end - start, point - start
    return along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0]


def _with_row_below(given: Points, placed: NDArray[np.bool_]) -> Points:
    left, bottom = given[placed].min(axis=0)
    gap = np.ptp(given[placed], axis=0).max() / np.sqrt(len(given))
    points = given.copy()
    points[~placed] = [(left + i * gap, bottom - gap) for i in range((~placed).sum())]
    return points
