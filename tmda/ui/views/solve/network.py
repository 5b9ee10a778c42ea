"""A network of any size as a map. Only what is in view is drawn, and as an image if it is much."""

import base64
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageFilter

from tmda.graph import Graph
from tmda.layout import map_points
from tmda.teaching import palette
from tmda.ui.text import escape_plotly
from tmda.ui.widgets import chart
from tmda.ui.widgets.chart import Figure
from tmda.ui.widgets.picker import Chosen

Points = NDArray[np.float64]

_MOST_LINES = 6_000
_MOST_DOTS = 400
_MOST_LABELS = 40
_IMAGE_PIXELS = 1_500
_MOST_SAMPLES = 3_000_000
_NETWORKS: WeakKeyDictionary[Chosen, "Network | None"] = WeakKeyDictionary()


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


class Network:
    """`points` has a row per node, with NaN for those that have no place."""

    def __init__(self, graph: Graph, points: Points) -> None:
        self.graph = graph
        self.points = points
        self.box = Box.around(points)
        self._last_drawn: tuple[bytes, Figure] | None = None

    def nearest(self, place: Sequence[float]) -> int:
        return int(np.nanargmin(np.hypot(*(self.points - place).T)))

    def figure(
        self, home: Box, drawn: Box, ends: Sequence[int | None], path: Sequence[int]
    ) -> Figure:
        """It opens on `home`, and has the arcs in `drawn`. `ends` are the source and target."""
        background = self._background(drawn)
        route = self.points[list(path)]
        line = {"color": palette.VERMILION, "width": 4}
        axis = {"visible": False, "automargin": False}
        return {
            "data": [
                *background["arcs"],
                _trace(route, mode="lines", line=line, connectgaps=True, name="path"),
                *background["nodes"],
                self._end(ends[0], "source", "circle", palette.GREEN),
                self._end(ends[1], "target", "square", palette.BLUE),
            ],
            "layout": {
                "xaxis": axis | {"range": [home.low[0], home.high[0]]},
                "yaxis": axis | {"range": [home.low[1], home.high[1]], "scaleanchor": "x"},
                "images": background["images"],
                "margin": dict.fromkeys("lrtb", 0),
                "dragmode": "pan",
                "showlegend": False,
            },
        }

    def _background(self, wanted: Box) -> Figure:
        box = Box(np.maximum(wanted.low, self.box.low), np.minimum(wanted.high, self.box.high))
        key = box.low.tobytes() + box.high.tobytes()
        if self._last_drawn is None or self._last_drawn[0] != key:
            self._last_drawn = key, self._draw(box)
        return self._last_drawn[1]

    def _draw(self, box: Box) -> Figure:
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
        arcs = arcs[:: len(arcs) // _MOST_SAMPLES + 1]
        starts, ends = self.points[graph.tails[arcs]], self.points[graph.heads[arcs]]
        if len(arcs) > _MOST_LINES:
            return {"arcs": [], "nodes": [], "images": [_image(starts, ends, box)]}
        nodes = np.flatnonzero(sides == 0)
        return {
            "arcs": _lines(starts, ends, arrows=len(nodes) <= _MOST_LABELS),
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
            textposition="bottom center",
            textfont={"shadow": "auto"},
        )


def network_of(graph: Graph) -> Network | None:
    """None for a graph with no coordinates that is too large to lay out."""
    points = map_points(graph)
    return None if points is None else Network(graph, points)


def network_for(chosen: Chosen) -> Network | None:
    """`network_of`, made once and kept for as long as the graph is."""
    if chosen not in _NETWORKS:
        _NETWORKS[chosen] = network_of(chosen.graph)
    return _NETWORKS[chosen]


def show_network(
    network: Network,
    home: Box,
    *,
    key: str,
    label: str,
    height: str,
    ends: Sequence[int | None],
    path: Sequence[int] = (),
    on_click: Callable[[int], None] | None = None,
) -> None:
    """`on_click` gets the node that is nearest to a click."""
    drawn = home.squared().scaled(2.2)  # enough for a figure of any usual shape
    if (view := chart.zoomed_view(key)) is not None:
        drawn = Box(*view).scaled(1.4)  # and a short drag
    chart.show_map(
        network.figure(home, drawn, ends, path),
        key=key,
        label=label,
        height=height,
        on_click=(lambda place: on_click(network.nearest(place))) if on_click else None,
    )


def _trace(points: Points, **style: Any) -> dict[str, Any]:
    return {"type": "scatter", "x": points[:, 0], "y": points[:, 1], "hoverinfo": "skip"} | style


def _lines(starts: Points, ends: Points, arrows: bool) -> list[dict[str, Any]]:
    def broken_line(to: Points) -> Points:
        return np.stack([starts, to, np.full_like(to, np.nan)], axis=1).reshape(-1, 2)

    lines = _trace(broken_line(ends), mode="lines", line={"color": palette.GREY, "width": 1})
    if not arrows:
        return [lines]
    marker = {"symbol": "arrow", "angleref": "previous", "color": palette.GREY}
    marker_sizes = {"size": [0, 10, 0] * len(starts), "line": {"width": 0}}
    tips = broken_line(starts + 0.62 * (ends - starts))
    return [lines, _trace(tips, mode="markers", marker=marker | marker_sizes)]


def _image(starts: Points, ends: Points, box: Box) -> dict[str, Any]:
    """The arcs as a layout image, darker where more of them pass."""
    size = box.high - box.low
    scale = _IMAGE_PIXELS / size.max()
    width, height = np.ceil(size * scale).astype(int)
    density = _density((starts - box.low) * scale, (ends - box.low) * scale, width, height)
    full = np.percentile(density[density > 0], 80) if density.any() else 1
    # Four shades keep the file small, and it is sent again with every picked path.
    shades = np.ceil(3 * np.minimum(density / full, 1)).astype(np.uint8)
    image = Image.fromarray(shades[::-1])
    if np.count_nonzero(shades) < shades.size / 8:  # thin lines fade when the image is scaled down
        image = image.filter(ImageFilter.MaxFilter(3))
    image.putpalette(ImageColor.getrgb(palette.GREY) * 4)
    png = io.BytesIO()
    image.save(png, "PNG", bits=2, transparency=bytes([0, 100, 135, 170]), compress_level=3)
    return {
        "source": "data:image/png;base64," + base64.b64encode(png.getvalue()).decode(),
        **{"xref": "x", "x": box.low[0], "sizex": width / scale},
        **{"yref": "y", "y": box.low[1], "sizey": height / scale, "yanchor": "bottom"},
        "sizing": "stretch",
        "layer": "below",
    }


def _density(starts: Points, ends: Points, width: int, height: int) -> NDArray[np.intp]:
    """How many lines cross each pixel, from one sample per pixel of their length."""
    counts = np.minimum(np.abs(ends - starts).max(axis=1), 2 * _IMAGE_PIXELS).astype(np.intp) + 1
    kept = slice(None, None, counts.sum() // (2 * _MOST_SAMPLES) + 1)
    starts, ends, counts = starts[kept], ends[kept], counts[kept]
    line = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(line)) - (counts.cumsum() - counts)[line] + 0.5) / counts[line]
    x, y = (starts[line, i] + along * (ends[:, i] - starts[:, i])[line] for i in (0, 1))
    inside = (x >= 0) & (x < width) & (y >= 0) & (y < height)
    pixels = y[inside].astype(np.intp) * width + x[inside].astype(np.intp)
    return np.bincount(pixels, minlength=width * height).reshape(height, width)
