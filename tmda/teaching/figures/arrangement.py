"""Where a graph's nodes, arcs and costs go. The drawing grows until nothing overlaps."""

import cmath
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from tmda.teaching.figures.svg import LINE, Box, Points, around, clearances

RADIUS = 16  # of a node's corners
ARROW = 10
_SAMPLES = np.linspace(0, 1, 101)
# The distance between arcs that join the same two nodes, and how far an arc may swerve.
_FAN = 40
_SWERVES = (0, 24, -24, 48, -48, 72, -72, 100, -100, 140, -140)
# How far along its arc a cost may sit, the best place first.
_COST_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.15, 0.85)
_GROWTH = 1.12


@dataclass(frozen=True)
class Sizes:
    """All that an arrangement depends on. Many figures have the same, so they share one."""

    nodes: tuple[tuple[float, float], ...]  # each one's width and height
    arcs: tuple[tuple[int, int], ...]
    costs: tuple[float, ...]  # the width of each arc's label


@dataclass(frozen=True)
class Curve:
    """A cubic Bézier curve."""

    controls: tuple[complex, complex, complex, complex]

    def at(self, t: NDArray[np.float64]) -> Points:
        a, b, c, d = self.controls
        return (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d

    @cached_property
    def points(self) -> Points:
        return self.at(_SAMPLES)

    def part(self, first: int, last: int) -> "Curve":
        """The piece between two of its `points`."""
        t = np.linspace(_SAMPLES[first], _SAMPLES[last], 4)
        a, p, q, d = self.at(t).tolist()
        # The controls of the one cubic curve through these four evenly spaced points.
        b, c = (18 * p - 9 * q - 5 * a + 2 * d) / 6, (18 * q - 9 * p - 5 * d + 2 * a) / 6
        return Curve((a, b, c, d))


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Each curve runs from its tail's edge to the base of its arrowhead."""

    nodes: list[Box]
    curves: list[Curve]
    costs: list[Box]
    overlaps: int  # of nodes and costs, and of arcs with nodes
    crossed: int  # costs that lie on another arc too

    @cached_property
    def frame(self) -> Box:
        dots = [Box(point, 4, 4) for curve in self.curves for point in curve.points[::10].tolist()]
        return around([*self.nodes, *self.costs, *dots], 4)


@dataclass(frozen=True)
class Spread:
    """How many times the nodes' places are enlarged. Past `widest`, only their height grows."""

    least: float
    most: float
    widest: float = math.inf


@lru_cache(maxsize=512)
def arrange(sizes: Sizes, places: tuple[complex, ...], spread: Spread) -> Arrangement:
    """The clearest arrangement within the spread. It may still have overlaps."""
    last = int(math.log(spread.most / spread.least, _GROWTH))
    best, best_penalty = None, math.inf
    for step in range(last + 1):
        if step >= best_penalty:
            break
        scale = spread.least * _GROWTH**step
        centres = (complex(p.real * min(scale, spread.widest), p.imag * scale) for p in places)
        nodes = [Box(centre, *size) for centre, size in zip(centres, sizes.nodes, strict=True)]
        crowded = sum(a.meets(b, 2 * ARROW) for a, b in combinations(nodes, 2))
        if crowded and step < last:
            continue
        tried = _with_arcs(sizes, nodes, crowded)
        # An overlap is worth any size. A crossed cost is worth a step or so, but a tangled graph
        # has some at every size.
        if (
            penalty := step
            + 1000 * tried.overlaps
            + min(1.5 * tried.crossed, 3 + tried.crossed / 4)
        ) < best_penalty:
            best, best_penalty = tried, penalty
    assert best
    return best


def _with_arcs(sizes: Sizes, nodes: list[Box], overlaps: int) -> Arrangement:
    bundles = defaultdict(list)
    for arc, ends in enumerate(sizes.arcs):
        bundles[min(ends), max(ends)].append(arc)
    curves = {}
    for (low, high), arcs in bundles.items():
        if low == high:
            around_it = [nodes[u + v - low] for u, v in bundles if (u == low) != (v == low)]
            fanned = _loops(nodes[low], around_it, len(arcs))
        else:
            others = [box for node, box in enumerate(nodes) if node not in (low, high)]
            fanned, blocked = _fan(nodes[low], nodes[high], len(arcs), others)
            overlaps += blocked
        for arc, curve in zip(arcs, fanned, strict=True):
            tail, head = sizes.arcs[arc]
            forward = curve if tail == low else Curve(curve.controls[::-1])
            curves[arc] = _trimmed(forward, nodes[tail], nodes[head])
    ordered = [curves[arc] for arc in range(len(curves))]
    costs, covered, crossed = _place_costs(ordered, sizes.costs, nodes)
    return Arrangement(nodes, ordered, costs, overlaps + covered, crossed)


def _fan(start: Box, end: Box, count: int, others: list[Box]) -> tuple[list[Curve], bool]:
    """Curves that swerve around the other nodes, and whether a node is still in the way."""
    along = end.centre - start.centre
    aside = 1j * along / abs(along) if along else 1j

    def curves(swerve: float) -> list[Curve]:
        bends = (swerve + (i - (count - 1) / 2) * _FAN for i in range(count))
        thirds = start.centre + along / 3, end.centre - along / 3
        pulls = (aside * bend * 4 / 3 for bend in bends)
        return [Curve((start.centre, thirds[0] + p, thirds[1] + p, end.centre)) for p in pulls]

    for swerve in _SWERVES:
        points = np.concatenate([curve.points for curve in curves(swerve)])
        if (clearances(others, points, RADIUS) > 8).all():
            return curves(swerve), False
    return curves(0), True


def _loops(node: Box, neighbours: list[Box], count: int) -> list[Curve]:
    """Nested loops, on the side of the node that its other arcs leave free."""
    taken = [cmath.phase(other.centre - node.centre) for other in neighbours]
    sides = (eighth * math.pi / 4 for eighth in (-2, 2, -1, -3, 1, 3, 0, 4))
    angle = min(sides, key=lambda a: max([0, *(math.cos(a - b) for b in taken)]))
    reaches = (max(node.width, node.height) + 80 + 50 * i for i in range(count))
    pulls = ([node.centre + cmath.rect(r, angle + turn) for turn in (-0.75, 0.75)] for r in reaches)
    return [Curve((node.centre, out, back, node.centre)) for out, back in pulls]


def _trimmed(curve: Curve, tail: Box, head: Box) -> Curve:
    # Twice, since the samples of a long curve are several pixels apart.
    for slack in (1, 0):
        from_tail, from_head = clearances([tail, head], curve.points, RADIUS)
        first = int(np.argmax(from_tail > 0))
        last = 100 - int(np.argmax(from_head[::-1] > ARROW - 1))
        curve = curve.part(max(first - slack, 0), min(last + slack, 100))
    return curve


def _place_costs(
    curves: list[Curve], widths: tuple[float, ...], nodes: list[Box]
) -> tuple[list[Box], int, int]:
    """A box on each curve, how many of them overlap something, and how many an arc crosses."""
    lines = np.array([curve.points for curve in curves]).reshape(-1, len(_SAMPLES))
    # Every arc must still be seen to start, and to end in an arrow.
    ends = lines[:, [0, -1]].ravel()
    options = []
    for arc, width in enumerate(widths):
        boxes = [Box(lines[arc, int(share * 100)], width, LINE) for share in _COST_PLACES]
        hides_an_end = (clearances(boxes, ends).min(axis=1) < 5).tolist()
        to_lines = clearances(boxes, lines.ravel()).reshape(-1, *lines.shape).min(axis=2)
        crossings = ((to_lines < 2).sum(axis=1) - 1).tolist()  # its own arc does not count
        rated = []
        for box, hides, crossed in zip(boxes, hides_an_end, crossings, strict=True):
            covers = hides or any(box.meets(node, 2) for node in nodes)
            rated.append((box, int(covers), crossed))
        options.append(rated)

    placed: dict[int, tuple[Box, int, int]] = {}
    # The arcs with the fewest good places choose first. In the second round each may move again.
    order = sorted(range(len(curves)), key=lambda a: sum(not any(o[1:]) for o in options[a]))
    for arc in order * 2:
        taken = [box for other, (box, _, _) in placed.items() if other != arc]
        free = (
            (box, covers + sum(box.meets(other, 3) for other in taken), crossings)
            for box, covers, crossings in options[arc]
        )
        placed[arc] = min(free, key=lambda option: option[1:])
    chosen = [placed[arc] for arc in range(len(curves))]
    return [c[0] for c in chosen], sum(c[1] for c in chosen), sum(c[2] > 0 for c in chosen)
