"""A map's nodes in the colours of a scale: as dots, or as one image if they are too many."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageFilter

from tmda.graph import Graph
from tmda.maps.geography import Points
from tmda.teaching.marks import SCALE_COLOURS
from tmda.web.chart.figure import Figure, escape_plotly
from tmda.web.chart.map_image import layout_image

_MOST_DOTS = 3_000
_MOST_LARGE_DOTS = 400
_IMAGE_PIXELS = 700
_SHADES = 32


@dataclass(frozen=True)
class NodeColours:
    """`values` has a number for each of `nodes`. The scale runs from 0 to `top`."""

    nodes: NDArray[np.intp]
    values: NDArray
    top: float
    title: str

    def draw(self, graph: Graph, places: Points, low: Points, high: Points) -> Figure:
        """The traces and images for the nodes between two corners. `places` has a row per node."""
        points, top = places[self.nodes], self.top or 1
        in_sight = np.flatnonzero(((points >= low) & (points <= high)).all(axis=1))
        is_crowded = len(in_sight) > _MOST_DOTS
        dotted = in_sight[:0] if is_crowded else in_sight
        title = escape_plotly(self.title)
        scale = {
            "colorscale": list(
                zip(np.linspace(0, 1, len(SCALE_COLOURS)).tolist(), SCALE_COLOURS, strict=True)
            ),
            "cmin": 0,
            "cmax": top,
        }
        plain = {"type": "scatter", "mode": "markers", "showlegend": False}
        dots = plain | {
            "x": points[dotted, 0],
            "y": points[dotted, 1],
            "marker": scale
            | {"color": self.values[dotted], "size": 6 if len(dotted) > _MOST_LARGE_DOTS else 12},
            "text": [escape_plotly(graph.name(node)) for node in self.nodes[dotted].tolist()],
            "hovertemplate": f"%{{text}}<br>{title}: %{{marker.color:,}}<extra></extra>",
        }
        # The bar has a trace of its own, since Plotly draws none for a trace with no points.
        bar = {"title": {"text": title, "side": "right"}, "thickness": 10, "outlinewidth": 0}
        key = plain | {"x": [None], "y": [None], "hoverinfo": "skip"}
        key["marker"] = scale | {"color": [0], "colorbar": bar | {"len": 0.85}}
        images = [_image(points[in_sight], self.values[in_sight] / top)] if is_crowded else []
        return {"traces": [dots, key], "images": images}


def _image(points: Points, shares: NDArray) -> dict[str, Any]:
    """Each point as a square, at its share of the scale. Where squares meet, the least wins."""
    low, size = points.min(axis=0), np.ptp(points, axis=0)
    # A few pixels lie between neighbours, so that the squares nearly fill the space.
    scale = min(_IMAGE_PIXELS, 3.5 * np.sqrt(len(points))) / (size.max() or 1)
    low = low - 1.5 / scale
    x, y = ((points - low) * scale).astype(np.intp).T
    shades = np.full((y.max() + 2, x.max() + 2), _SHADES, np.uint8)  # which is transparent
    np.minimum.at(shades, (y, x), (shares.clip(0, 1) * (_SHADES - 1)).round().astype(np.uint8))
    image = Image.fromarray(shades[::-1]).filter(ImageFilter.MinFilter(3))
    stops = np.array([ImageColor.getrgb(colour) for colour in SCALE_COLOURS])
    along = np.linspace(0, len(stops) - 1, _SHADES)
    palette = np.column_stack([np.interp(along, range(len(stops)), part) for part in stops.T])
    image.putpalette([*palette.round().astype(int).ravel().tolist(), 0, 0, 0])
    return layout_image(image, low, scale, transparency=_SHADES)
