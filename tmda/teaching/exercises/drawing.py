"""A question's figure as SVG, for the page and for paper. figures.css colours it."""

import math
from dataclasses import dataclass
from html import escape
from itertools import chain

from tmda.teaching.exercises.question import GraphFigure, PointsFigure
from tmda.teaching.notation import vector_text

Point = tuple[float, float]

_WIDTH, _HEIGHT = 680, 290
_MARGIN = (50, 28)
# The widest that a digit, comma or bracket is on average, at the sizes in figures.css.
_COST_LETTER, _PI_LETTER = 7.6, 6.4
_ARROW = 11
# How far along its arc a cost may sit, the best place first.
_LABEL_PLACES = (0.5, 0.35, 0.65, 0.25, 0.75)


@dataclass(frozen=True)
class Box:
    centre: Point
    width: float
    height: float

    def reach(self, direction: Point) -> float:
        """How far its edge is from its centre, along a unit vector."""
        dx, dy = (max(abs(part), 1e-9) for part in direction)
        return min(self.width / 2 / dx, self.height / 2 / dy)

    def meets(self, other: "Box") -> bool:
        (x, y), (u, v) = self.centre, other.centre
        return (
            2 * abs(x - u) < self.width + other.width
            and 2 * abs(y - v) < self.height + other.height
        )


class Arrow:
    """A straight arc between two nodes' edges. Lengths along it start at its tail's centre."""

    def __init__(self, tail: Box, head: Box) -> None:
        (x, y), (far_x, far_y) = tail.centre, head.centre
        length = math.sqrt((far_x - x) ** 2 + (far_y - y) ** 2)
        self.origin, self.direction = tail.centre, ((far_x - x) / length, (far_y - y) / length)
        self.start, self.tip = tail.reach(self.direction), length - head.reach(self.direction) - 1
        self.base = self.tip - _ARROW

    def at(self, along: float, aside: float = 0) -> Point:
        (x, y), (dx, dy) = self.origin, self.direction
        return x + along * dx - aside * dy, y + along * dy + aside * dx

    def dots(self) -> list[Box]:
        return [Box(self.at(along), 1, 1) for along in range(int(self.start), int(self.tip), 8)]

    def label(self, cost: str, obstacles: list[Box]) -> Box:
        """The place on the line that meets the fewest obstacles."""
        alongs = (self.start + share * (self.base - self.start) for share in _LABEL_PLACES)
        places = (Box(self.at(along), len(cost) * _COST_LETTER + 2, 20) for along in alongs)
        return min(places, key=lambda place: sum(map(place.meets, obstacles)))

    def svg(self, label: Box) -> str:
        def at(along: float, aside: float = 0) -> str:
            return "{:.1f} {:.1f}".format(*self.at(along, aside))

        middle, gap = math.dist(self.origin, label.centre), label.reach(self.direction)
        line = f"M{at(self.start)}L{at(middle - gap)}M{at(middle + gap)}L{at(self.base)}"
        head = f"M{at(self.tip)}L{at(self.base, 5)}L{at(self.base, -5)}Z"
        return f'<path class="line" d="{line}"/><path class="arrow" d="{head}"/>'


def draw(figure: GraphFigure | PointsFigure) -> str:
    return _graph(figure) if isinstance(figure, GraphFigure) else _points(figure)


def _graph(figure: GraphFigure) -> str:
    """π goes inside its node, and a cost into a gap in its arc, so no label meets another."""
    graph, boxes = figure.graph, _node_boxes(figure)
    ends = list(zip(graph.tails, graph.heads, strict=True))
    arrows = [Arrow(boxes[tail], boxes[head]) for tail, head in ends]
    taken = [arrow.dots() for arrow in arrows]
    parts, spoken = [], []
    for arc, (tail, head) in enumerate(ends):
        cost = vector_text(tuple(graph.costs[arc].tolist()))
        role = "lit" if arc in figure.path else "next" if arc in figure.next_arcs else "plain"
        label = arrows[arc].label(cost, list(chain(*taken[:arc], *taken[arc + 1 :])))
        taken[arc].append(label)
        drawn = arrows[arc].svg(label) + _text("cost", label.centre, cost)
        parts.append(f'<g class="arc {role}">{drawn}</g>')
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
