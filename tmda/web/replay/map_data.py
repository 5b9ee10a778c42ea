"""The map of a replay: the part of the graph that was searched, and when each place lights up.

The map is made of spots. A spot is one node, or in a large graph all the nodes of one small
square, so that the map's size has a bound.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.layout import Points, map_points
from tmda.replay import Replay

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

    def __init__(self, points: Points, replays: Sequence[Replay]) -> None:
        result = replays[0].result
        self._graph = graph = result.graph
        self._ends = [graph.nodes.find(result.source), graph.nodes.find(result.target)]
        totals = [row for replay in replays for row in replay.totals()]
        shown = np.any(totals, axis=0) | (len(points) <= _MOST_NAMED)
        shown[self._ends] = True
        for replay in replays:
            shown[graph.heads[replay.result.front.arcs]] = True

        points, self._extent = _centred(points, shown)
        self.spot_of = _spots(points)
        self._sizes = self._sum_by_spot(np.ones(len(points)))
        self._places = np.stack([self._sum_by_spot(axis) / self._sizes for axis in points.T], 1)
        most = max((self._sum_by_spot(row) / self._sizes).max() for row in totals)
        # The paths per node at which each shade begins. Most nodes have few, so the first
        # shades lie close together.
        self._shades = np.unique((np.linspace(1, np.cbrt(max(most, 1)), _MOST_SHADES) ** 3).round())

    @staticmethod
    def of(replays: Sequence[Replay]) -> "MapData | None":
        """None if the graph cannot be drawn."""
        points = map_points(replays[0].result.graph)
        return None if points is None else MapData(points, replays)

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
        links = _links(graph, self.spot_of, self._places)
        lengths = _lengths(links, self._places)
        return {
            "places": self._places.astype(np.float32),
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

    def route(self, nodes: NDArray[np.int32]) -> NDArray[np.uint16]:
        spots = self.spot_of[nodes]
        spots = spots[spots != _NO_SPOT]
        return spots[np.diff(spots, prepend=_NO_SPOT) != 0].astype(np.uint16)


def _centred(points: Points, shown: NDArray[np.bool_]) -> tuple[Points, list[float]]:
    """The points moved and scaled so that the `shown` ones lie around zero, in a box whose longer
    side is 1. With them come that box's width and height."""
    placed = np.isfinite(points).all(axis=1)
    inside = points[shown & placed] if (shown & placed).any() else points[placed]
    low, high = inside.min(axis=0), inside.max(axis=0)
    longer = (high - low).max() or np.ptp(points[placed], axis=0).max() or 1
    return (points - (low + high) / 2) / longer, ((high - low) / longer).clip(0.05).tolist()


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


def _links(graph: Graph, spot_of: NDArray[np.intp], places: Points) -> NDArray[np.intp]:
    """The pairs of spots that an arc joins. Of too many, the shortest hide least of the map."""
    is_drawn = spot_of != _NO_SPOT
    arcs = is_drawn[graph.tails] & is_drawn[graph.heads]
    tails, heads = spot_of[graph.tails[arcs]], spot_of[graph.heads[arcs]]
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    pairs = np.unique((low * len(places) + high)[low != high])
    links = np.stack(np.divmod(pairs, len(places)), axis=1)
    return links[np.sort(_lengths(links, places).argsort(kind="stable")[:_MOST_LINKS])]


def _lengths(links: NDArray[np.intp], places: Points) -> Points:
    return np.linalg.norm(places[links[:, 0]] - places[links[:, 1]], axis=1)
