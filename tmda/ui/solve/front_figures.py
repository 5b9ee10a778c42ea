"""A front as a scatter of two objectives, in 3D, or in parallel coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.ui import palette
from tmda.ui.solve.chart import Figure
from tmda.ui.text import escape_plotly

Indices = NDArray[np.intp]

# Beyond this, a group of points is thinned evenly. Filters and downloads still use them all.
MOST_POINTS = 50_000
_MOST_SVG_POINTS = 1_500
_LONGEST_TITLE = 30


@dataclass(frozen=True)
class Look:
    name: str
    colour: str
    symbol: str
    size: float = 1


OVER_BUDGET = Look("Over budget", palette.GREY, "x", 0.6)
EFFICIENT = Look("Efficient", palette.BLUE, "circle")
UNSUPPORTED = Look("No weighted sum finds it", palette.ORANGE, "square", 0.85)
EXTREME = Look("Best in one cost", palette.GREEN, "diamond")
PICKED = Look("Picked", palette.VERMILION, "circle-open")


def scatter(
    graph: Graph, costs: NDArray[np.int64], groups: dict[Look, Indices], axes: Sequence[int]
) -> Figure:
    """Each group of rows of `costs` in its look, over two or three objectives."""
    solid, many = len(axes) == 3, len(costs) > _MOST_SVG_POINTS
    kind = "scatter3d" if solid else "scattergl" if many else "scatter"
    letters = dict(zip("xyz", axes, strict=False))
    titles = {letter: _title(graph, axis) for letter, axis in letters.items()}
    hover = "".join(f"<br>{title}: %{{{letter}:,}}" for letter, title in titles.items())
    usual_size = (4 if many else 9) * (0.6 if solid else 1)

    traces = []
    for look, all_rows in groups.items():
        rows = _thinned(all_rows)
        size = {EXTREME: 12, PICKED: 20}.get(look, 0) * (0.6 if solid else 1)
        marker = {"color": look.colour, "symbol": look.symbol, "line": {"width": 0}}
        marker["size"] = size or usual_size * look.size
        if look is PICKED:
            marker["line"] = {"width": 3, "color": look.colour}
        elif look is OVER_BUDGET and solid:
            marker["symbol"] = "cross"  # in 3D, Plotly draws an x twice as large as the others
        traces.append(
            {letter: in_user_units(graph, costs[rows], axis) for letter, axis in letters.items()}
            | {"type": kind, "mode": "markers", "name": look.name, "marker": marker}
            | {
                "customdata": rows + 1,
                "hovertemplate": f"Path %{{customdata}}{hover}<extra></extra>",
            }
        )

    axis_layouts = {f"{letter}axis": {"title": {"text": text}} for letter, text in titles.items()}
    legend = {"orientation": "h", "x": 0, "y": 0, "xref": "container", "yref": "container"}
    layout: dict[str, Any] = {
        "legend": legend | {"yanchor": "bottom", "itemclick": False, "itemdoubleclick": False},
        "margin": dict.fromkeys("lrtb", 0) if solid else {"l": 60, "r": 16, "t": 28, "b": 50},
        "uirevision": str(axes),
    }
    camera = {"eye": {"x": 1.5, "y": -1.5, "z": 0.8}, "center": {"z": -0.2}}
    scene = {"scene": axis_layouts | {"aspectmode": "cube", "camera": camera}}
    return {"data": traces, "layout": layout | (scene if solid else axis_layouts)}


def parallel(graph: Graph, costs: NDArray[np.int64], rows: Indices, picked: int | None) -> Figure:
    """A line for each of `rows`. The picked one is drawn on top."""
    rows = _thinned(rows) if picked is None else np.append(_thinned(rows), picked)
    dimensions = []
    for axis in range(costs.shape[1]):
        values = in_user_units(graph, costs, axis)
        low, high = float(values.min()), float(values.max())
        extent = [low, high if high > low else low + 1]
        dimensions.append({"label": _title(graph, axis), "values": values[rows], "range": extent})
    line = {
        "color": rows == picked,
        "colorscale": [[0, palette.SKY], [1, palette.VERMILION]],
        "cmin": 0,
        "cmax": 1,
    }
    trace = {"type": "parcoords", "dimensions": dimensions, "line": line}
    trace["labelangle"] = 0 if len(dimensions) <= 5 else -30
    return {"data": [trace], "layout": {"margin": {"l": 50, "r": 50, "t": 70, "b": 28}}}


def in_user_units(graph: Graph, costs: NDArray[np.int64], objective: int) -> NDArray:
    places = graph.decimals[objective]
    return costs[:, objective] / 10**places if places else costs[:, objective]


def _thinned(rows: Indices) -> Indices:
    return rows[:: max(len(rows) - 1, 0) // MOST_POINTS + 1]


def _title(graph: Graph, axis: int) -> str:
    name = graph.objectives[axis]
    return escape_plotly(name if len(name) <= _LONGEST_TITLE else name[:_LONGEST_TITLE] + "…")
