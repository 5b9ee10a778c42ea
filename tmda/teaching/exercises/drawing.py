"""A question's figure as SVG, for the page and for paper. figures.css colours it."""

import math
from dataclasses import dataclass
from html import escape

from tmda.teaching.exercises.question import GraphFigure, PointsFigure
from tmda.teaching.exercises.vectors import vector_text

Point = tuple[float, float]

_WIDTH, _HEIGHT = 680, 290
_MARGIN = (50, 28)
# The widest that a digit, comma or bracket is on average, at the sizes in figures.css.
_COST_LETTER, _PI_LETTER = 7.6, 6.4
_ARROW = 11


@dataclass(frozen=True)
class Box:
    centre: Point
    width: float
    height: float

    def reach(self, direction: Point) -> float:
        """How far its edge is from its centre, along a unit vector."""
        dx, dy = (max(abs(part), 1e-9) for part in direction)
        return min(self.width / 2 / dx, self.height / 2 / dy)


def draw(figure: GraphFigure | PointsFigure) -> str:
    return _graph(figure) if isinstance(figure, GraphFigure) else _points(figure)


def _graph(figure: GraphFigure) -> str:
    """π goes inside its node, and a cost into a gap in its arc, so no label meets another."""
    graph, boxes = figure.graph, _node_boxes(figure)
    parts, spoken = [], []
    for arc, (tail, head) in enumerate(zip(graph.tails, graph.heads, strict=True)):
        cost = vector_text(tuple(graph.costs[arc].tolist()))
        role = "lit" if arc in figure.path else "next" if arc in figure.next_arcs else "plain"
        parts.append(f'<g class="arc {role}">{_arc(boxes[tail], boxes[head], cost)}</g>')
        spoken.append(f"{graph.name(tail)} to {graph.name(head)} costs {cost}")
    for node, box in enumerate(boxes):
        (x, y), name = box.centre, graph.name(node)
        end = " end" * (node in (graph.source, graph.target))
        parts.append(
            f'<rect class="node{end}" x="{x - box.width / 2:.1f}" y="{y - box.height / 2:.1f}" '
            f'width="{box.width:.1f}" height="{box.height}" rx="18"/>'
        )
        parts.append(_text("name", (x, y - 10 * bool(figure.pi)), name))
        if figure.pi:
            parts.append(_text("pi", (x, y + 9), f"π {vector_text(figure.pi[node])}"))
            spoken.append(f"π of {name} is {vector_text(figure.pi[node])}")
    return _svg(_WIDTH, _HEIGHT, f"A graph: {', '.join(spoken)}", parts)


def _node_boxes(figure: GraphFigure) -> list[Box]:
    assert figure.graph.coordinates is not None
    places = figure.graph.coordinates.tolist()
    (left, right), (bottom, top) = ((min(axis), max(axis)) for axis in zip(*places, strict=True))
    letters = max((len(vector_text(pi)) + 2 for pi in figure.pi.values()), default=0)
    width, height = (letters * _PI_LETTER + 10, 46) if letters else (36, 36)
    margin_x, margin_y = max(_MARGIN[0], width / 2 + 2), _MARGIN[1]
    return [
        Box(
            (
                margin_x + (x - left) / (right - left) * (_WIDTH - 2 * margin_x),
                margin_y + (top - y) / (top - bottom) * (_HEIGHT - 2 * margin_y),
            ),
            width,
            height,
        )
        for x, y in places
    ]


def _arc(tail: Box, head: Box, cost: str) -> str:
    (x, y), (far_x, far_y) = tail.centre, head.centre
    length = math.sqrt((far_x - x) ** 2 + (far_y - y) ** 2)
    dx, dy = direction = (far_x - x) / length, (far_y - y) / length

    def at(along: float, aside: float = 0) -> str:
        return f"{x + along * dx - aside * dy:.1f} {y + along * dy + aside * dx:.1f}"

    start, tip = tail.reach(direction), length - head.reach(direction) - 1
    base = tip - _ARROW
    middle = (start + base) / 2
    label = Box((x + middle * dx, y + middle * dy), len(cost) * _COST_LETTER + 2, 20)
    gap = label.reach(direction)
    return (
        f'<path class="line" d="M{at(start)}L{at(middle - gap)}M{at(middle + gap)}L{at(base)}"/>'
        f'<path class="arrow" d="M{at(tip)}L{at(base, 5)}L{at(base, -5)}Z"/>'
        + _text("cost", label.centre, cost)
    )


def _points(figure: PointsFigure) -> str:
    def at(first: float, second: float) -> Point:
        return 44 + 40 * first, 318 - 31 * second

    def line(role: str, start: Point, end: Point) -> str:
        return f'<path class="{role}" d="M{start[0]:g} {start[1]:g}L{end[0]:g} {end[1]:g}"/>'

    parts = [line("axis", at(0, 0), at(9.6, 0)), line("axis", at(0, 0), at(0, 9.6))]
    parts += [_text("name", at(10, 0), "c₁"), _text("name", at(0, 10), "c₂")]
    for i in range(1, 10):
        parts += [line("grid", at(i, 0), at(i, 9.6)), line("grid", at(0, i), at(9.6, i))]
        parts += [_text("tick", at(i, -0.5), str(i)), _text("tick", at(-0.35, i), str(i))]
    for name, cost in figure.points.items():
        x, y = at(*cost[:2])
        parts += [f'<circle class="point" cx="{x}" cy="{y}" r="12"/>', _text("mark", (x, y), name)]
    return _svg(470, 345, "A plot of the points", parts)


def _text(role: str, centre: Point, text: str) -> str:
    return f'<text class="{role}" x="{centre[0]:.1f}" y="{centre[1] + 5:.1f}">{escape(text)}</text>'


def _svg(width: int, height: int, spoken: str, parts: list[str]) -> str:
    return (
        f'<svg class="ex-figure" viewBox="0 -4 {width} {height + 4}" role="img" '
        f'aria-label="{escape(spoken)}">{"".join(parts)}</svg>'
    )
