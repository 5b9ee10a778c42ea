"""A network of any size as a map. Only what is in view is drawn, and as an image if it is much."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.layout import Points, map_points
from tmda.reach import Reach
from tmda.teaching import palette
from tmda.web.chart.figure import Figure, escape_plotly
from tmda.web.chart.map_image import MOST_SAMPLES, arcs_image

_MOST_LINES = 6_000
_MOST_DOTS = 400
_MOST_LABELS = 40
# Where the label of an end can stand, best first, with the direction to it.
_LABEL_PLACES = {
    "bottom center": (0, -1),
    "middle right": (1.8, 0),
    "middle left": (-1.8, 0),
    "bottom right": (1.8, -1),
    "bottom left": (-1.8, -1),
    "top center": (0, 1),
    "top right": (1.8, 1),
    "top left": (-1.8, 1),
}


@dataclass(frozen=True)
class Box:
    low: Points
    high: Points

    @staticmethod
    def around(points: Points) -> "Box":
        """With a margin, and never flat."""
        low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
        margin = 0.08 * ((high - low).max() or 1)
        return Box(low - margin, high + margin)

    def squared(self) -> "Box":
        centre, reach = (self.low + self.high) / 2, (self.high - self.low).max() / 2
        return Box(centre - reach, centre + reach)

    def scaled(self, factor: float) -> "Box":
        margin = (factor - 1) / 2 * (self.high - self.low)
        return Box(self.low - margin, self.high + margin)


@dataclass(frozen=True)
class Stretch:
    """Arcs to draw over the network. One with a name is listed in the legend."""

    arcs: Sequence[int]
    colour: str
    width: float
    name: str = ""


class Network:
    """`points` has a row per node, with NaN for those that have no place."""

    def __init__(self, graph: Graph, points: Points) -> None:
        self.graph = graph
        self.points = points
        self.box = Box.around(points)
        self._last_drawn: tuple[object, Figure] | None = None

    def nearest(self, place: Sequence[float]) -> int:
        return int(np.nanargmin(np.hypot(*(self.points - place).T)))

    def figure(
        self,
        home: Box,
        drawn: Box,
        ends: Sequence[int | None],
        stretches: Sequence[Stretch] = (),
        reach: Reach | None = None,
    ) -> Figure:
        """It opens on `home`, and has the arcs in `drawn`. `ends` are the source and target."""
        background = self._background(drawn, reach)
        routes = [self._route(stretch) for stretch in stretches]
        taken = [arc for stretch in stretches for arc in stretch.arcs]
        has_names = any(dots["mode"] == "markers+text" for dots in background["nodes"])
        distance = (drawn.high - drawn.low).min() / 45
        places = [self._label_place(end, taken, distance, has_names, home) for end in ends]
        axis = {"visible": False, "automargin": False}
        return {
            "data": [
                *background["arcs"],
                *routes,
                *background["nodes"],
                self._end(ends[0], "source", "circle", palette.GREEN) | places[0],
                self._end(ends[1], "target", "square", palette.BLUE) | places[1],
            ],
            "layout": {
                "xaxis": axis | {"range": [home.low[0], home.high[0]]},
                "yaxis": axis | {"range": [home.low[1], home.high[1]], "scaleanchor": "x"},
                "images": background["images"],
                "margin": dict.fromkeys("lrtb", 0),
                "dragmode": "pan",
                "showlegend": any(stretch.name for stretch in stretches),
                "legend": {"orientation": "h", "x": 0, "y": 0, "yanchor": "top"},
            },
        }

    def _route(self, stretch: Stretch) -> dict[str, Any]:
        """One line, broken only where an arc does not start at the end of the one before."""
        nodes: list[int] = []
        arcs = list(stretch.arcs)
        for tail, head in zip(self.graph.tails[arcs], self.graph.heads[arcs], strict=True):
            nodes += [head] if nodes[-1:] == [tail] else [-1, tail, head]
        index = np.array(nodes, np.intp)
        is_break, points = index < 0, self.points[index]
        points[is_break] = np.nan
        points = points[is_break | ~np.isnan(points).any(axis=1)]  # past nodes with no place
        line = {"color": stretch.colour, "width": stretch.width}
        return _trace(
            points, mode="lines", line=line, name=stretch.name, showlegend=bool(stretch.name)
        )

    def _label_place(
        self, node: int | None, arcs: list[int], distance: float, has_name: bool, home: Box
    ) -> dict[str, str]:
        """The side of `node` that is clearest of `arcs`, judged at about the label's `distance`."""
        places = [p for p in _LABEL_PLACES if not (has_name and p.startswith("top"))]
        if node is None or not arcs:
            return {"textposition": places[0]}
        # Beside a node at the figure's edge, a label would be cut off.
        frame, x = home.squared().scaled(0.75), self.points[node, 0]
        cut_off = "left" if x < frame.low[0] else "right" if x > frame.high[0] else None
        places = [place for place in places if place.split()[1] != cut_off]
        starts, ends = self.points[self.graph.tails[arcs]], self.points[self.graph.heads[arcs]]
        along = ends - starts

        def clearance(place: str) -> float:
            to_label = self.points[node] + distance * np.array(_LABEL_PLACES[place]) - starts
            share = (to_label * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
            gaps = to_label - share.clip(0, 1)[:, None] * along
            # A label is about twice as wide as it is high.
            return float(np.fmin.reduce(np.hypot(gaps[:, 0] / 1.8, gaps[:, 1]), initial=distance))

        return {
            "textposition": max(places, key=lambda place: round(clearance(place) / distance, 1))
        }

    def _background(self, wanted: Box, reach: Reach | None) -> Figure:
        box = Box(np.maximum(wanted.low, self.box.low), np.minimum(wanted.high, self.box.high))
        key = box.low.tobytes(), box.high.tobytes(), reach
        if self._last_drawn is None or self._last_drawn[0] != key:
            self._last_drawn = key, self._draw(box, reach)
        return self._last_drawn[1]

    def _draw(self, box: Box, reach: Reach | None) -> Figure:
        if (box.low >= box.high).any():
            return {"arcs": [], "nodes": [], "images": []}
        # A bit for each side of the box that a node lies beyond. An arc whose ends share one is
        # out of sight.
        (x, y), graph = self.points.T, self.graph
        sides = np.zeros(len(x), np.uint8)
        for bit, beyond in enumerate(
            (x < box.low[0], x > box.high[0], y < box.low[1], y > box.high[1], np.isnan(x + y))
        ):
            sides |= beyond.view(np.uint8) << bit
        at_tail, at_head = sides[graph.tails], sides[graph.heads]
        arcs = np.flatnonzero((at_tail & at_head == 0) & (at_tail | at_head < 16))
        arcs = arcs[:: len(arcs) // MOST_SAMPLES + 1]
        layers = {palette.GREY: arcs}
        if reach:
            taken = reach.passes[graph.tails[arcs]]
            layers = {palette.GREY: arcs[~taken], palette.ORANGE: arcs[taken]}
        lines = {
            colour: (self.points[graph.tails[some]], self.points[graph.heads[some]])
            for colour, some in layers.items()
        }
        if len(arcs) > _MOST_LINES:
            images = [
                arcs_image(*ends, box.low, box.high, colour) for colour, ends in lines.items()
            ]
            return {"arcs": [], "nodes": [], "images": images}
        nodes = np.flatnonzero(sides == 0)
        arrows = len(nodes) <= _MOST_LABELS
        return {
            "arcs": [t for colour, ends in lines.items() for t in _lines(*ends, colour, arrows)],
            "nodes": [self._dots(nodes)] if len(nodes) <= _MOST_DOTS else [],
            "images": [],
        }

    def _dots(self, nodes: NDArray[np.intp]) -> dict[str, Any]:
        labelled = len(nodes) <= _MOST_LABELS
        return _trace(
            self.points[nodes],
            mode="markers+text" if labelled else "markers",
            marker={"color": palette.GREY, "size": 10 if labelled else 5},
            text=[escape_plotly(self.graph.name(node)) for node in nodes.tolist()],
            textposition="top center",
            hoverinfo="text",
        )

    def _end(self, node: int | None, role: str, symbol: str, colour: str) -> dict[str, Any]:
        return _trace(
            self.points[[] if node is None else [node]],
            mode="markers+text",
            marker={"color": colour, "symbol": symbol, "size": 14},
            text=[f"<b>{role}</b>"],
            textfont={"shadow": "auto"},
        )


def network_of(graph: Graph) -> Network | None:
    """None for a graph with no coordinates that is too large to lay out."""
    points = map_points(graph)
    return None if points is None else Network(graph, points)


def _trace(points: Points, **style: Any) -> dict[str, Any]:
    plain = {"type": "scatter", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": points[:, 0], "y": points[:, 1]} | style


def _lines(starts: Points, ends: Points, colour: str, arrows: bool) -> list[dict[str, Any]]:
    def broken_line(to: Points) -> Points:
        return np.stack([starts, to, np.full_like(to, np.nan)], axis=1).reshape(-1, 2)

    line = {"color": colour, "width": 1 if colour == palette.GREY else 2}
    lines = _trace(broken_line(ends), mode="lines", line=line)
    if not arrows:
        return [lines]
    marker = {"symbol": "arrow", "angleref": "previous", "color": colour}
    marker_sizes = {"size": [0, 10, 0] * len(starts), "line": {"width": 0}}
    tips = broken_line(starts + 0.62 * (ends - starts))
    return [lines, _trace(tips, mode="markers", marker=marker | marker_sizes)]
