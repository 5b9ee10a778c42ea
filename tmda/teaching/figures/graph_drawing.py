"""A small graph with every name and cost in full. π goes inside its node, and a cost in its arc."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

import numpy as np

from tmda.analysis.layout import left_to_right, with_layout
from tmda.graph import Graph
from tmda.teaching.figures.arrangement import (
    ARROW,
    RADIUS,
    Arrangement,
    Curve,
    Sizes,
    Spread,
    arrange,
)
from tmda.teaching.figures.svg import (
    LINE,
    PI_SIZE,
    Box,
    Points,
    clearances,
    svg,
    text,
    text_width,
    xy,
)
from tmda.teaching.notation import Notation
from tmda.textbook.instance import Cost

_NAME_LETTERS = 14  # on one line
# A phone has room to scroll down but not sideways, so the narrow spread is tried first.
_SPREADS = {
    "wide": [Spread(520, 1400)],
    "upright": [Spread(330, 1400, widest=520), Spread(520, 2800, widest=1400)],
}
_LAST_RESORT = Spread(1400, 4000)
# Past this width, a drawing does not fit a page without small print.
_LARGE = 940
# The width of the room that a page has beside a question's text and tables, for a height of 1.
_PAGE_SHAPE = 1.05
_FLATTEST, _SQUAREST = 0.42, 0.7


@dataclass(frozen=True)
class GraphFigure:
    """`path` and `next_arcs` are arcs to light up: the path so far, and how it goes on."""

    graph: Graph
    pi: Mapping[int, Cost] = field(default_factory=dict)
    path: tuple[int, ...] = ()
    next_arcs: tuple[int, ...] = ()


def draw_graph(figure: GraphFigure, for_paper: bool) -> str:
    """The graph is drawn wide, and upright as well for a phone. A large one is only drawn upright
    if that lets its text be larger."""
    wide, frame = _draw(figure, "wide")
    if for_paper and frame.width < _LARGE:
        return wide
    upright, tall = _draw(figure, "upright")
    if for_paper:
        return upright if max(tall.width, tall.height * _PAGE_SHAPE) < frame.width else wide
    return upright if frame.width > max(_LARGE, tall.width) else wide + upright


def _draw(figure: GraphFigure, shape: str) -> tuple[str, Box]:
    graph, write = figure.graph, Notation(figure.graph)
    names = [
        textwrap.wrap(graph.name(node), _NAME_LETTERS) or [""] for node in range(len(graph.nodes))
    ]
    pis = {node: f"π = {write.cost(pi)}" for node, pi in figure.pi.items()}
    # Parallel arcs carry the numbers by which paths name them.
    costs = [
        write.cost(tuple(cost)) + write.parallel_marks.get(arc, "")
        for arc, cost in enumerate(graph.costs.tolist())
    ]
    ends = (graph.source, graph.target)
    sizes = Sizes(
        tuple(_node_size(lines, pis.get(node), node in ends) for node, lines in enumerate(names)),
        tuple(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)),
        tuple(text_width(cost) + 2 for cost in costs),
    )
    placed = _arranged(graph, sizes, shape)

    parts = []
    for arc, arrow in enumerate(_arrows(placed)):
        role = " lit" if arc in figure.path else " next" if arc in figure.next_arcs else ""
        cost = text("cost", placed.costs[arc].centre, costs[arc])
        parts.append(f'<g class="arc{role}">{arrow}{cost}</g>')
    current = int(graph.heads[figure.path[-1]]) if figure.path else None
    for node, box in enumerate(placed.nodes):
        parts.append(box.rect("node lit" if node == current else "node", RADIUS))
        if node in ends:
            parts.append(Box(box.centre, box.width - 6, box.height - 6).rect("ring", RADIUS - 3))
        lines = [("name", line) for line in names[node]]
        lines += [("pi", pis[node])] if node in pis else []
        for i, (role, words) in enumerate(lines):
            parts.append(text(role, box.centre + 1j * LINE * (i - (len(lines) - 1) / 2), words))

    spoken = [f"{write.arc(arc)} costs {cost}" for arc, cost in enumerate(costs)]
    spoken += [f"{graph.name(node)} has {pi}" for node, pi in pis.items()]
    return svg(shape, placed.frame, f"A graph: {', '.join(spoken)}", parts), placed.frame


def _node_size(name: list[str], pi: str | None, is_end: bool) -> tuple[float, float]:
    # In steps, so that more figures have the same sizes.
    width = max(text_width(pi or "", PI_SIZE), *map(text_width, name)) // 8 * 8 + 20
    height = LINE * (len(name) + bool(pi)) + (9 if pi else 15)
    return max(width, 2 * RADIUS) + 4 * is_end, height + 4 * is_end


@lru_cache(maxsize=32)  # a teacher's graph is drawn for every question, and may need a layout
def _arranged(graph: Graph, sizes: Sizes, shape: str) -> Arrangement:
    tried = []
    for places in _ways_to_place(graph):
        for spread in _SPREADS[shape]:
            tried.append(arrange(sizes, _fitted(places, shape), spread))
            if not tried[-1].overlaps:
                return tried[-1]
    tried.append(arrange(sizes, _fitted(places, shape), _LAST_RESORT))
    return min(tried, key=lambda arrangement: arrangement.overlaps)


def _ways_to_place(graph: Graph) -> Iterator[Points]:
    """The graph's own coordinates may put nodes too close together, as a map's often do."""
    coordinates = with_layout(graph).coordinates
    assert coordinates is not None
    yield coordinates @ np.array([1, -1j])
    yield left_to_right(graph) @ np.array([1, -1j])
    yield -np.exp(2j * np.pi * np.arange(len(graph.nodes)) / len(graph.nodes))


def _fitted(places: Points, shape: str) -> tuple[complex, ...]:
    """Stretched to a box whose long side is 1."""
    width, height = np.ptp(places.real), np.ptp(places.imag)
    x = (places.real - places.real.min()) / (width or 1)
    y = (places.imag - places.imag.min()) / (height or 1)
    if shape == "wide":
        return tuple((x + 1j * y * np.clip(height / (width or 1), _FLATTEST, _SQUAREST)).tolist())
    return tuple((y * _SQUAREST + 1j * x if width >= height else x * _SQUAREST + 1j * y).tolist())


@lru_cache(maxsize=512)
def _arrows(placed: Arrangement) -> list[str]:
    return [_arrow(curve, placed.costs) for curve in placed.curves]


def _arrow(curve: Curve, costs: list[Box]) -> str:
    """The line has a gap wherever a cost lies on it, so the figure needs no background colour."""
    free = clearances(costs, curve.points).min(axis=0) > 1
    line = ""
    for is_free, run in groupby(range(len(free)), key=free.__getitem__):
        samples = list(run)
        if is_free:
            start, *rest = curve.part(samples[0], samples[-1]).controls
            line += f"M{xy(start)}C{' '.join(map(xy, rest))}"
    base, heading = curve.controls[3], curve.controls[3] - curve.controls[2]
    forward = ARROW * heading / (abs(heading) or 1)
    head = f"M{xy(base + forward)}L{xy(base + 0.45j * forward)}L{xy(base - 0.45j * forward)}Z"
    return f'<path class="line" d="{line}"/><path class="arrow" d="{head}"/>'
