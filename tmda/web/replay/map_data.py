"""The map of a replay: the part of the graph that was searched, and when each place lights up.

The map is made of spots. A spot is one node, or in a large graph all the nodes of one small
square, so that the map's size has a bound. Links join the spots, by way of a street's bends.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.analysis.layout import Points, for_map, map_stretch
from tmda.graph import Graph
from tmda.solving.replay import Replay
from tmda.web.replay.bends import Bends

_MOST_SPOTS = 30_000
_MOST_LINKS = 60_000
_MOST_NAMED = 40
_MOST_SHADES = 24
# Around the searched part, as a multiple of its longer side, for a panel of any usual shape.
_SURROUNDINGS = 2.0
_NO_SPOT = -1
_NEVER = 2**16 - 1


class MapData:
    """One map for all the replays that are shown together, with one scale of shades."""

    def __init__(self, graph: Graph, replays: Sequence[Replay]) -> None:
        """`graph` is that of the replays, with coordinates."""
        self._graph, result, stretch = graph, replays[0].result, map_stretch(graph)
        points = np.asarray(graph.coordinates) * stretch
        self._ends = [graph.nodes.find(result.source), graph.nodes.find(result.target)]
        totals = [row for replay in replays for row in replay.totals()]
        shown = np.any(totals, axis=0) | (len(points) <= _MOST_NAMED)
        shown[self._ends] = True
        for replay in replays:
            for arcs in replay.result.front.paths or []:
                shown[graph.heads[arcs]] = True

        centre, longer, self._extent = _frame(points, shown, _line_points(graph, shown) * stretch)
        points = (points - centre) / longer
        self.spot_of = _spots(points)
        self._arcs = _arcs_among(graph, self.spot_of != _NO_SPOT)
        self._bends = Bends(graph, self._arcs, self.spot_of)
        self._sizes = self._sum_by_spot(np.ones(len(points)))
        spots = np.stack([self._sum_by_spot(axis) / self._sizes for axis in points.T], 1)
        self._places = np.r_[spots, (self._bends.points * stretch - centre) / longer]
        most = max((self._sum_by_spot(row) / self._sizes).max() for row in totals)
        # The paths per node at which each shade begins. Most nodes have few, so the first
        # shades lie close together.
        self._shades = np.unique((np.linspace(1, np.cbrt(max(most, 1)), _MOST_SHADES) ** 3).round())

    @staticmethod
    def of(replays: Sequence[Replay]) -> "MapData | None":
        """None if the graph cannot be drawn."""
        graph = for_map(replays[0].result.graph)
        return None if graph is None else MapData(graph, replays)

    def _sum_by_spot(self, values: NDArray, nodes: Any = slice(None)) -> NDArray[np.float64]:
        """`values` belong to `nodes`, which are all nodes unless given."""
        sums = np.bincount(self.spot_of[nodes] + 1, values, self._spot_count + 1)
        return sums[1:].astype(np.float64)

    @cached_property
    def _spot_count(self) -> int:
        return int(self.spot_of.max()) + 1

    def base(self) -> dict[str, Any]:
        """What does not change while a replay plays."""
        graph, shades = self._graph, self._shades
        # In so small a graph, every node is a spot.
        named = range(len(graph.nodes) if len(graph.nodes) <= _MOST_NAMED else 0)
        links = self._straight_links(self._arcs)
        lengths = _lengths(links, self._places)
        if len(self._bends.points):
            straight = self._arcs[self._bends.counts(self._arcs) == 0]
            links = np.r_[self._straight_links(straight), self._bends.links()]
        return {
            "places": self._places.astype(np.float32),
            "bendSpots": self._bends.spots().astype(np.uint16),
            "extent": self._extent,
            "links": links.astype(np.uint16),
            "spacing": float(np.median(lengths)) if len(lengths) else 1,
            "ends": self.spot_of[self._ends].tolist(),
            "names": [graph.name(node) for node in named],
            "shades": len(shades),
            "scale": ["1", f"{shades[-1]:,.0f}"],
        }

    def lights(self, replay: Replay, side: int) -> dict[str, Any]:
        """`since` has, per spot and shade, the frame from which the spot has that shade or more.

        `active` has, per frame, a bit for each spot at which that frame extracted a path.
        """
        since = np.full((self._spot_count, len(self._shades)), _NEVER, np.uint16)
        # Any path lights a spot. From there on, its shade follows the mean over its nodes.
        thresholds = np.c_[np.ones(len(since)), np.outer(self._sizes, self._shades[1:])]
        thresholds = np.c_[thresholds, np.full(len(since), np.inf)]
        shade, wanted = np.zeros(len(since), np.intp), np.ones(len(since))
        total, active = np.zeros(len(since)), []
        for number, frame in enumerate(replay.frames):
            tally = frame.tallies[side]
            added = self._sum_by_spot(tally.counts, tally.nodes)
            total += added
            active.append(np.packbits(added > 0, bitorder="little"))
            rising = np.flatnonzero(total >= wanted)
            while len(rising):
                since[rising, shade[rising]] = number
                shade[rising] += 1
                wanted[rising] = thresholds[rising, shade[rising]]
                rising = rising[total[rising] >= wanted[rising]]
        return {"since": since, "active": np.array(active)}

    def route(self, arcs: NDArray[np.integer]) -> NDArray[np.uint16]:
        """The places that a path from the source passes."""
        places = np.r_[self.spot_of[self._ends[0]], self._bends.places_along(arcs)]
        places = places[places != _NO_SPOT]
        return places[np.diff(places, prepend=_NO_SPOT) != 0].astype(np.uint16)

    def _straight_links(self, arcs: NDArray[np.intp]) -> NDArray[np.intp]:
        """The pairs of spots that the arcs join.

        If there are too many to draw, keep the shortest, since long ones would cover the map.
        """
        tails, heads = self.spot_of[self._graph.tails[arcs]], self.spot_of[self._graph.heads[arcs]]
        low, high = np.minimum(tails, heads), np.maximum(tails, heads)
        pairs = np.unique((low * self._spot_count + high)[low != high])
        links = np.stack(np.divmod(pairs, self._spot_count), axis=1)
        return links[np.sort(_lengths(links, self._places).argsort(kind="stable")[:_MOST_LINKS])]


def _arcs_among(graph: Graph, nodes: NDArray[np.bool_]) -> NDArray[np.intp]:
    return np.flatnonzero(nodes[graph.tails] & nodes[graph.heads])


def _line_points(graph: Graph, nodes: NDArray[np.bool_]) -> Points:
    """The points of the lines that join `nodes`."""
    if (shapes := graph.shapes) is None:
        return np.zeros((0, 2))
    return shapes.points[shapes.segment_starts(shapes.line_of_arc[_arcs_among(graph, nodes)])]


def _frame(
    points: Points, shown: NDArray[np.bool_], line_points: Points
) -> tuple[Points, float, list[float]]:
    """The box around the `shown` points and the lines: its centre, its longer side, and its width
    and height as shares of that side."""
    placed = np.isfinite(points).all(axis=1)
    inside = np.r_[
        points[shown & placed] if (shown & placed).any() else points[placed], line_points
    ]
    low, high = inside.min(axis=0), inside.max(axis=0)
    longer = (high - low).max() or np.ptp(points[placed], axis=0).max() or 1
    return (low + high) / 2, longer, ((high - low) / longer).clip(0.05).tolist()


def _spots(points: Points) -> NDArray[np.intp]:
    """Each node's spot, or _NO_SPOT if it is far from the search or has no place."""
    near = np.flatnonzero(np.abs(points).max(axis=1) <= _SURROUNDINGS / 2)
    spots, squares_across = np.arange(len(near)), 1024.0
    while len(spots) and spots.max() >= _MOST_SPOTS:
        x, y = ((points[near] + _SURROUNDINGS / 2) * squares_across).astype(np.intp).T
        squares = y * (x.max() + 1) + x
        spots = (np.cumsum(np.bincount(squares) > 0) - 1)[squares]
        squares_across *= min(0.9, np.sqrt(_MOST_SPOTS / (spots.max() + 1)))
    spot_of = np.full(len(points), _NO_SPOT)
    spot_of[near] = spots
    return spot_of


def _lengths(links: NDArray[np.intp], places: Points) -> Points:
    return np.linalg.norm(places[links[:, 0]] - places[links[:, 1]], axis=1)
