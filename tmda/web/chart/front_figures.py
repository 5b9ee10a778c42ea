"""A front as a scatter of two objectives, in 3D, or in parallel coordinates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import pareto
from tmda.graph import Graph
from tmda.result import Result
from tmda.teaching.marks import MARKS
from tmda.web.chart.figure import Figure, escape_plotly

Indices = NDArray[np.intp]

CROWD = 1_500
MOST_LINES = 400
# A crowd keeps one point per cell of a grid with this many cells a side, by its dimensions.
_CELLS = {2: 160, 3: 40}
_LONGEST_TITLE = 30
_LEGEND = {
    **{"orientation": "h", "x": 0, "y": 0, "xref": "container", "yref": "container"},
    **{"yanchor": "bottom", "itemclick": False, "itemdoubleclick": False},
}


@dataclass(frozen=True)
class Look:
    name: str
    colour: str
    symbol: str
    size: float = 1


def _look(name: str, meaning: str, size: float = 1) -> Look:
    return Look(name, MARKS[meaning].colour, MARKS[meaning].symbol, size)


OVER_BUDGET = _look("Over budget", "unaffordable", 0.6)
NOT_REPRESENTATIVE = _look("Other efficient paths", "aside", 0.6)
IN_COMPLETE_REGION = _look("In the complete region", "complete")
EFFICIENT = _look("Efficient", "front")
NEAR_THE_FRONT = _look("Near the front", "near")
OTHERS_NEAR_THE_FRONT = _look("Other paths", "plain", 0.5)
SUPPORTED = _look("A weighted sum finds it", "front")
UNSUPPORTED = _look("No weighted sum finds it", "missed", 0.85)
EXTREME = _look("Best in one cost", "best")
PICKED = _look("Picked", "picked")
_PIN = "star"
# In 3D, Plotly has no stars, and draws an x twice as large as the other symbols.
_SYMBOLS_IN_3D = {_PIN: "square", EXTREME.symbol: "diamond", OVER_BUDGET.symbol: "cross"}


def pinned(path: int, colour: str) -> Look:
    return Look(f"Path {path + 1:,}", colour, _PIN)


def optima(result: Result) -> dict[int, int]:
    """By objective, the path that is best in it. A budget or a limit may have left it out."""
    costs, ideal = result.front.costs, result.scaled_ideal
    extremes = enumerate(pareto.extremes(costs))
    return {i: path for i, path in extremes if ideal and costs[path, i] == ideal[i]}


def looks_of(result: Result) -> dict[Look, Indices]:
    """The paths under each look that some path has, in drawing order."""
    costs = result.front.costs
    best, unsupported, region = np.zeros((3, len(costs)), bool)
    best[list(optima(result).values())] = True
    plain = NEAR_THE_FRONT if result.epsilon else EFFICIENT
    if costs.shape[1] > 2:  # with two, the plot can shade the whole region
        for i, bound in result.scaled_complete_below.items():
            region |= costs[:, i] < bound
    elif costs.shape[1] == 2 and not result.epsilon:
        unsupported = ~pareto.supported(costs)
        # A path that is missing may take a point off the hull, but cannot put one on it.
        if result.status == "complete" and not result.scaled_budgets:
            plain = SUPPORTED
    groups = {
        UNSUPPORTED: unsupported,
        plain: ~unsupported & ~best & ~region,
        IN_COMPLETE_REGION: region & ~best,
        EXTREME: best,
    }
    return {look: np.flatnonzero(paths) for look, paths in groups.items() if paths.any()}


def scatter(
    graph: Graph,
    costs: NDArray[np.int64],
    groups: dict[Look, Indices],
    axes: Sequence[int],
    view: NDArray | None = None,
    complete_below: Mapping[int, int] = {},
    keep_all: bool = False,
    names: Sequence[str] = (),
) -> Figure:
    """Each group of rows of `costs` in its look, over two or three objectives.

    In a crowd, points that others cover are left out until `view` zooms in on them, unless
    `keep_all`. The region in which a partial front is complete is shaded, where it lies along an
    axis. `names` are the objectives' titles, if not their own names.
    """
    solid, many = len(axes) == 3, len(costs) > CROWD
    points = np.column_stack(graph.columns_in_user_units(costs))[:, list(axes)]
    if many and not keep_all:
        groups = {look: _uncovered(points, rows, view) for look, rows in groups.items()}
    shown = sum(map(len, groups.values()))
    kind = "scatter3d" if solid else "scattergl" if shown > CROWD else "scatter"
    letters = dict(zip("xyz", axes, strict=False))
    titles = {letter: _title((names or graph.objectives)[axis]) for letter, axis in letters.items()}
    hover = "".join(f"<br>{title}: %{{{letter}:,}}" for letter, title in titles.items())
    usual_size = (5 if many else 9) * (0.6 if solid else 1)

    traces = []
    for look, rows in groups.items():
        size: float = {EXTREME: 18, PICKED: 24}.get(look, 16 if look.symbol == _PIN else 0)
        size *= 0.6 if solid else 1
        marker: dict[str, Any] = {"color": look.colour, "symbol": look.symbol}
        marker |= {"size": size or usual_size * look.size, "line": {"width": 0}}
        if look is PICKED:
            marker["line"] = {"width": 3, "color": look.colour}
        elif look is UNSUPPORTED:
            marker["line"] = {"width": 1.5, "color": look.colour}
        elif solid:
            marker["symbol"] = _SYMBOLS_IN_3D.get(look.symbol, look.symbol)
        traces.append(
            dict(zip(letters, points[rows].T, strict=True))
            | {"type": kind, "mode": "markers", "name": look.name, "marker": marker}
            | {
                "showlegend": look.symbol != _PIN,  # the table of pins is their key
                "customdata": rows + 1,
                "hovertemplate": f"Path %{{customdata}}{hover}<extra></extra>",
            }
        )

    axis_layouts = {f"{letter}axis": {"title": {"text": text}} for letter, text in titles.items()}
    layout: dict[str, Any] = {
        "legend": _LEGEND,
        "margin": dict.fromkeys("lrtb", 0) if solid else {"l": 60, "r": 16, "t": 28, "b": 50},
        "uirevision": str(axes),
        "shapes": [
            _region(graph, costs, axis, complete_below[axis], letter)
            for letter, axis in letters.items()
            if axis in complete_below and not solid
        ],
    }
    camera = {"eye": {"x": 1.5, "y": -1.5, "z": 0.8}, "center": {"z": -0.2}}
    scene = {"scene": axis_layouts | {"aspectmode": "cube", "camera": camera}}
    return {"data": traces, "layout": layout | (scene if solid else axis_layouts)}


def parallel(
    graph: Graph,
    costs: NDArray[np.int64],
    groups: dict[Look, Indices],
    complete_below: Mapping[int, int],
    names: Sequence[str] = (),
) -> Figure:
    """A line for each row, across an axis for each objective.

    Plotly's own parallel coordinates can neither stress one line nor report a click.
    """
    count = costs.shape[1]
    heights = pareto.normalised(costs)
    traces = []
    for look, all_rows in groups.items():
        rows = all_rows[:: (len(all_rows) - 1) // MOST_LINES + 1]
        gaps = np.full((len(rows), 1), np.nan)
        width, size = {EXTREME: (1.5, 12), PICKED: (4, 14)}.get(
            look, (3, 14) if look.symbol == _PIN else (1, 4)
        )
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": look.name,
                "showlegend": look.symbol != _PIN,
                "x": np.tile(np.arange(count + 1), len(rows)),
                "y": np.hstack([heights[rows], gaps]).ravel(),
                "line": {"color": look.colour, "width": width},
                "marker": {"symbol": look.symbol, "size": size},
                "opacity": 0.4 if width == 1 else 1,
                "customdata": np.repeat(rows + 1, count + 1),
                "text": [text for row in rows for text in (*graph.vector_texts(costs[row]), "")],
                "hovertemplate": "Path %{customdata}: %{text}<extra></extra>",
            }
        )
    ends = [
        {"x": axis, "y": y, "yshift": shift, "text": text, "showarrow": False}
        for y, shift, cost in ((0, -16, costs.min(axis=0)), (1, 16, costs.max(axis=0)))
        for axis, text in enumerate(graph.vector_texts(cost))
    ]
    titles = [_title(name) for name in names or graph.objectives]
    bands = []
    for axis, bound in complete_below.items():
        least, most = int(costs[:, axis].min()), int(costs[:, axis].max())
        top = np.clip((bound - least) / max(most - least, 1), 0, 1)
        band = {"x0": axis - 0.08, "x1": axis + 0.08, "y0": -0.02, "y1": float(top)}
        bands.append(_shade(graph, axis, bound) | band | {"layer": "above", "opacity": 0.5})
    layout = {
        "shapes": bands,
        "xaxis": {"tickvals": list(range(count)), "ticktext": titles, "range": [-0.3, count - 0.7]},
        "yaxis": {"visible": False, "range": [-0.14, 1.14]},
        "annotations": ends,
        "legend": _LEGEND,
        "margin": {"l": 10, "r": 10, "t": 20, "b": 40},
        "dragmode": False,
    }
    return {"data": traces, "layout": layout}


def _region(
    graph: Graph, costs: NDArray[np.int64], axis: int, bound: int, letter: str
) -> dict[str, Any]:
    """A strip across the plot, over the values of `axis` below `bound` that the plot spans."""
    values, across = graph.columns_in_user_units(costs)[axis], "y" if letter == "x" else "x"
    end = float(min(bound / 10 ** graph.decimals[axis], values.max()))
    start = min(float(values.min()), end) - 0.04 * float(np.ptp(values))
    strip = {f"{letter}0": start, f"{letter}1": end, f"{across}0": 0, f"{across}1": 1}
    return _shade(graph, axis, bound) | strip | {f"{across}ref": "paper"}


def _shade(graph: Graph, axis: int, bound: int) -> dict[str, Any]:
    name = f"Complete: {_title(graph.objectives[axis])} below {graph.cost_text(bound, axis)}"
    colour = IN_COMPLETE_REGION.colour
    look = {"fillcolor": colour, "opacity": 0.25, "line": {"width": 0}, "layer": "below"}
    return {"type": "rect", "name": name, "showlegend": True} | look


def _uncovered(points: NDArray, rows: Indices, view: NDArray | None) -> Indices:
    """One of `rows` for each cell of the whole figure, and for each cell of the view."""
    cells, kept = _CELLS[points.shape[1]], []
    whole = np.array([points.min(axis=0), points.max(axis=0)])
    for low, high in [whole] if view is None else [whole, view]:
        places = (points[rows] - low) / np.where(high > low, high - low, 1)
        inside = ((places >= 0) & (places <= 1)).all(axis=1)
        cell = (places[inside] * cells).astype(np.int64) @ (cells + 1) ** np.arange(len(low))
        kept.append(rows[inside][np.unique(cell, return_index=True)[1]])
    return np.unique(np.concatenate(kept))


def _title(name: str) -> str:
    return escape_plotly(name if len(name) <= _LONGEST_TITLE else name[:_LONGEST_TITLE] + "…")
