"""A network of any size as a map. Only what is in view is drawn, and as an image if it is much."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import routes
from tmda.analysis.layout import for_map, map_stretch
from tmda.analysis.reach import Reach
from tmda.graph import Graph
from tmda.maps.geography import Points
from tmda.teaching.marks import MARKS, TONES
from tmda.web.chart.figure import Figure, escape_plotly
from tmda.web.chart.map_image import MOST_SAMPLES, arcs_image
from tmda.web.chart.node_colours import NodeColours

# A role, which is "source", "stop" or "target", and its node.
End = tuple[str, int]

_STREETS = MARKS["plain"].colour
_MOST_LINES = 6_000
_MOST_DOTS = 400
_MOST_LABELS = 40
_MEASURED_ARCS = 100
_UNPLACED = 16  # a bit beside those for the four sides of a box
_GAP = np.full((1, 2), np.nan)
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
    """For a graph with coordinates. `points` has a row per node, NaN if it has no place."""

    def __init__(self, graph: Graph) -> None:
        assert graph.coordinates is not None
        self.graph = graph
        self._factors = map_stretch(graph)
        self.points = graph.coordinates * self._factors
        line_points = self.points[:0] if graph.shapes is None else graph.shapes.points
        self._line_points = line_points * self._factors
        self.box = Box.around(np.concatenate([self.points, self._line_points]))
        metres = graph.geography.metres_per_unit()
        self.metres_per_unit = None if metres is None else float(metres[1])
        self._last_drawn: tuple[object, Figure] | None = None

    @cached_property
    def costs_in_metres(self) -> list[str]:
        """The costs that, on most arcs that have any, match the arc's length on the ground."""
        graph, names = self.graph, []
        if self.metres_per_unit is None:
            return []
        for name, costs, places in zip(
            graph.objectives, graph.costs.T, graph.decimals, strict=True
        ):
            arcs = np.flatnonzero(costs)
            arcs = arcs[:: len(arcs) // _MEASURED_ARCS + 1].tolist()
            lengths = [np.hypot(*np.diff(self.line([arc])[1:], axis=0).T).sum() for arc in arcs]
            metres = np.array(lengths) * self.metres_per_unit
            matches = np.isclose(costs[arcs] / 10**places, metres, rtol=0.03)
            if matches.sum() > 0.7 * len(arcs):
                names.append(name)
        return names

    def nearest(self, place: Sequence[float], role: str | None = None) -> int:
        """The node for a click that sets an end with that role."""
        return self.graph.locator.snap_click(np.array(place) / self._factors, role).node

    def line(self, arcs: Sequence[int]) -> Points:
        """Along the arcs, with a row of NaN where one does not start at the end of the last."""
        graph, pieces, last_head = self.graph, [self.points[:0]], None
        for arc in arcs:
            if graph.tails[arc] != last_head:
                pieces += [_GAP, routes.start_point(graph, graph.tails[arc])]
            pieces.append(routes.points_after_tail(graph, arc))
            last_head = graph.heads[arc]
        return np.concatenate(pieces) * self._factors

    def figure(
        self,
        home: Box,
        drawn: Box,
        ends: Sequence[int | None],
        stretches: Sequence[Stretch] = (),
        reach: Reach | None = None,
        further: Sequence[End] = (),
        colours: NodeColours | None = None,
    ) -> Figure:
        """It opens on `home`, and has the arcs in `drawn`.

        `ends` are the source and the target, and `further` are any others, and the stops.
        """
        background = self._background(drawn, reach)
        coloured: Figure = {"traces": [], "images": []}
        if colours:
            coloured = colours.draw(self.graph, self.points, drawn.low, drawn.high)
        lines = [self.line(stretch.arcs) for stretch in stretches]
        taken = np.concatenate([self.points[:0], *lines])
        has_names = any(dots["mode"] == "markers+text" for dots in background["nodes"])
        distance = (drawn.high - drawn.low).min() / 45
        marks = []
        for role, node, label in _labelled(ends, further):
            side = self._label_side(node, taken, distance, has_names, home)
            marks.append(self._end(node, role, label) | {"textposition": side})
            # The next label keeps clear of this one, as it does of a route.
            spot = self.points[node] + distance * np.array(_LABEL_PLACES[side])
            taken = np.vstack([taken, _GAP, spot, spot])
        dots = background["nodes"] + coloured["traces"]
        drawn_routes = list(map(_route, lines, stretches))
        axis = {"visible": False, "automargin": False}
        return {
            "data": [
                *background["arcs"],
                # Coloured nodes lie so close that they would hide a route.
                *(dots + drawn_routes if colours else drawn_routes + dots),
                *marks,
            ],
            "layout": {
                "xaxis": axis | {"range": [home.low[0], home.high[0]]},
                "yaxis": axis | {"range": [home.low[1], home.high[1]], "scaleanchor": "x"},
                "images": [*background["images"], *coloured["images"]],
                "margin": dict.fromkeys("lrtb", 0),
                "dragmode": "pan",
                "showlegend": any(stretch.name for stretch in stretches),
                "legend": {"orientation": "h", "x": 0, "y": 0, "yanchor": "top"},
            },
        }

    def _label_side(
        self, node: int, line: Points, distance: float, has_name: bool, home: Box
    ) -> str:
        """The side of `node` that is clearest of `line`, judged at about the label's `distance`."""
        places = [p for p in _LABEL_PLACES if not (has_name and p.startswith("top"))]
        if not len(line):
            return places[0]
        # Beside a node at the figure's edge, a label would be cut off.
        frame, x = home.squared().scaled(0.75), self.points[node, 0]
        cut_off = "left" if x < frame.low[0] else "right" if x > frame.high[0] else None
        places = [place for place in places if place.split()[1] != cut_off]
        starts, ends = line[:-1], line[1:]
        along = ends - starts

        def clearance(place: str) -> float:
            to_label = self.points[node] + distance * np.array(_LABEL_PLACES[place]) - starts
            share = (to_label * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
            gaps = to_label - share.clip(0, 1)[:, None] * along
            # A label is about twice as wide as it is high.
            return float(np.fmin.reduce(np.hypot(gaps[:, 0] / 1.8, gaps[:, 1]), initial=distance))

        return max(places, key=lambda place: round(clearance(place) / distance, 1))

    def _background(self, wanted: Box, reach: Reach | None) -> Figure:
        box = Box(np.maximum(wanted.low, self.box.low), np.minimum(wanted.high, self.box.high))
        key = box.low.tobytes(), box.high.tobytes(), reach
        if self._last_drawn is None or self._last_drawn[0] != key:
            self._last_drawn = key, self._draw(box, reach)
        return self._last_drawn[1]

    def _draw(self, box: Box, reach: Reach | None) -> Figure:
        if (box.low >= box.high).any():
            return {"arcs": [], "nodes": [], "images": []}
        graph, sides = self.graph, _sides_beyond(self.points, box)
        arcs = self._arcs_in_sight(sides, box)
        arcs = arcs[:: len(arcs) // MOST_SAMPLES + 1]
        layers = {_STREETS: arcs}
        if reach:
            taken = reach.passes[graph.tails[arcs]]
            layers = {_STREETS: arcs[~taken], TONES["warning"]: arcs[taken]}
        segments = {colour: self.segments(some) for colour, some in layers.items()}
        if sum(len(starts) for starts, _ in segments.values()) > _MOST_LINES:
            images = [
                arcs_image(*ends, box.low, box.high, colour) for colour, ends in segments.items()
            ]
            return {"arcs": [], "nodes": [], "images": images}
        nodes = np.flatnonzero(sides == 0)
        traces = []
        for colour, some in layers.items():
            line = {"color": colour, "width": 1 if colour == _STREETS else 2}
            traces.append(_trace(_broken_line(*segments[colour]), mode="lines", line=line))
            if len(nodes) <= _MOST_LABELS:
                traces.append(self._arrows(some, colour))
        dots = [self._dots(nodes)] if len(nodes) <= _MOST_DOTS else []
        return {"arcs": traces, "nodes": dots, "images": []}

    def _arcs_in_sight(self, node_sides: NDArray[np.uint8], box: Box) -> NDArray[np.intp]:
        """An arc is out of sight if all its points lie beyond the same side of the box."""
        graph = self.graph
        at_tail, at_head = node_sides[graph.tails], node_sides[graph.heads]
        shared = at_tail & at_head
        if graph.shapes is not None:
            starts, every_side = graph.shapes.starts, np.uint8(255)
            sides = np.append(_sides_beyond(self._line_points, box), every_side)
            of_lines = np.bitwise_and.reduceat(sides, starts[:-1])
            of_lines[np.diff(starts) == 0] = every_side
            shared &= of_lines[graph.shapes.line_of_arc]
        return np.flatnonzero((shared == 0) & (at_tail | at_head < _UNPLACED))

    def segments(self, arcs: NDArray[np.intp]) -> tuple[Points, Points]:
        """Where the straight pieces of the arcs start, and where they end."""
        graph, firsts = self.graph, arcs[:0]
        if graph.shapes is not None:
            lines = graph.shapes.line_of_arc[arcs]
            has_line = np.diff(graph.shapes.starts)[lines] > 1
            arcs, firsts = arcs[~has_line], graph.shapes.segment_starts(lines[has_line])
        return (
            np.concatenate([self.points[graph.tails[arcs]], self._line_points[firsts]]),
            np.concatenate([self.points[graph.heads[arcs]], self._line_points[firsts + 1]]),
        )

    def _arrows(self, arcs: NDArray[np.intp], colour: str) -> dict[str, Any]:
        """A tip on the middle segment of each arc."""
        middles = np.full((len(arcs), 2, 2), np.nan)
        for middle, arc in zip(middles, arcs.tolist(), strict=True):
            line = self.line([arc])[1:]
            middle[:] = line[(len(line) - 1) // 2 :][:2]
        starts, ends = middles[:, 0], middles[:, 1]
        marker = {"symbol": "arrow", "angleref": "previous", "color": colour}
        sizes = {"size": [0, 10, 0] * len(arcs), "line": {"width": 0}}
        tips = _broken_line(starts, starts + 0.62 * (ends - starts))
        return _trace(tips, mode="markers", marker=marker | sizes)

    def _dots(self, nodes: NDArray[np.intp]) -> dict[str, Any]:
        labelled = len(nodes) <= _MOST_LABELS
        return _trace(
            self.points[nodes],
            mode="markers+text" if labelled else "markers",
            marker={"color": _STREETS, "size": 10 if labelled else 5},
            text=[escape_plotly(self.graph.name(node)) for node in nodes.tolist()],
            textposition="top center",
            hoverinfo="text",
        )

    def _end(self, node: int, role: str, label: str) -> dict[str, Any]:
        return _trace(
            self.points[[node]],
            mode="markers+text",
            marker={"color": MARKS[role].colour, "symbol": MARKS[role].symbol, "size": 14},
            text=[f"<b>{label}</b>"],
            textfont={"shadow": "auto"},
        )


def network_of(graph: Graph) -> Network | None:
    """None for a graph with no coordinates that is too large to lay out."""
    drawn = for_map(graph)
    return None if drawn is None else Network(drawn)


def _labelled(ends: Sequence[int | None], further: Sequence[End]) -> list[tuple[str, int, str]]:
    """The role, the node and the label of each end. Further ones are numbered, as in "target 2"."""
    pairs = zip(("source", "target"), ends, strict=True)
    labelled = [(role, node, role) for role, node in pairs if node is not None]
    counts = {"source": 1, "stop": 0, "target": 1}
    for role, node in further:
        counts[role] += 1
        labelled.append((role, node, f"{role} {counts[role]}"))
    return labelled


def _trace(points: Points, **style: Any) -> dict[str, Any]:
    plain = {"type": "scatter", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": points[:, 0], "y": points[:, 1]} | style


def _route(line: Points, stretch: Stretch) -> dict[str, Any]:
    style = {"color": stretch.colour, "width": stretch.width}
    return _trace(line, mode="lines", line=style, name=stretch.name, showlegend=bool(stretch.name))


def _broken_line(starts: Points, ends: Points) -> Points:
    return np.stack([starts, ends, np.full_like(ends, np.nan)], axis=1).reshape(-1, 2)


def _sides_beyond(points: Points, box: Box) -> NDArray[np.uint8]:
    """For each point, a bit for each side of the box that it lies beyond, or _UNPLACED."""
    x, y = points.T
    sides = np.zeros(len(x), np.uint8)
    for bit, beyond in enumerate(
        (x < box.low[0], x > box.high[0], y < box.low[1], y > box.high[1], np.isnan(x + y))
    ):
        sides |= beyond.view(np.uint8) << bit
    return sides
