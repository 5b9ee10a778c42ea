"""Named points in cost space, for print and for pages that need no zoom."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from tmda.teaching.figures.svg import LINE, PI_SIZE, Box, around, svg, text, text_width, xy

_WIDTH, _HEIGHT = 330, 270
_MOST_TICKS = 10
_MARK = 12
# Where a name may go, as eighths of a turn from the right of its point. The best comes first.
_SIDES = (-1, 0, -2, 1, -3, 2, 4, 3)


@dataclass(frozen=True)
class PointsFigure:
    """The first two costs of each point are plotted. Those named in `front` are green diamonds."""

    points: Mapping[str, tuple[int | Decimal, ...]]
    axes: tuple[str, ...] = ("c₁", "c₂")
    front: frozenset[str] = frozenset()


def draw_points(figure: PointsFigure) -> str:
    across, up = (_ticks([cost[i] for cost in figure.points.values()], i) for i in range(2))

    def at(first: int | Decimal, second: int | Decimal) -> complex:
        x = (first - across[0]) / (across[-1] - across[0])
        y = (second - up[0]) / (up[-1] - up[0])
        return complex(float(x) * _WIDTH, -float(y) * _HEIGHT)

    parts, taken = [], [Box(complex(_WIDTH, -_HEIGHT) / 2, _WIDTH, _HEIGHT)]

    def write(role: str, centre: complex, words: str) -> None:
        parts.append(text(role, centre, words))
        taken.append(Box(centre, text_width(words), LINE))

    for tick in across:
        parts.append(f'<path class="grid" d="M{xy(at(tick, up[0]))}v{-_HEIGHT}"/>')
        write("tick", at(tick, up[0]) + 16j, f"{tick:f}")
    for tick in up:
        parts.append(f'<path class="grid" d="M{xy(at(across[0], tick))}h{_WIDTH}"/>')
        write("tick", at(across[0], tick) - 9 - text_width(f"{tick:f}", PI_SIZE) / 2, f"{tick:f}")
    parts.append(f'<path class="axis" d="M0 {-_HEIGHT}V0H{_WIDTH}"/>')
    write("title", _WIDTH / 2 + 36j, figure.axes[0])
    write("title", complex(text_width(figure.axes[1]) / 2 - 20, -_HEIGHT - 22), figure.axes[1])

    marks = {name: Box(at(*cost[:2]), _MARK, _MARK) for name, cost in figure.points.items()}
    for name, mark in marks.items():
        spot = xy(mark.centre)
        parts.append(
            f'<path class="front" d="M{spot}m-7 0l7-7 7 7-7 7z"/>'
            if name in figure.front
            else f'<path class="point" d="M{spot}h0"/>'
        )
        label, is_far = _beside(mark, text_width(name), [*marks.values(), *taken[1:]])
        if is_far:
            towards = label.centre - mark.centre
            end = label.centre - towards / abs(towards) * LINE / 2
            parts.append(f'<path class="axis" d="M{spot}L{xy(end)}"/>')
        write("name", label.centre, name)
    return svg("plot", around(taken, 8), f"A plot of the points {', '.join(marks)}", parts)


def _ticks(values: list[int | Decimal], axis: int) -> list[Decimal]:
    """Round numbers that leave room around the values. They start at 0 if that is near."""
    low, high = Decimal(min(values, default=0)), Decimal(max(values, default=0))
    if low <= high / 2:
        low = Decimal(0)
    finest = min((int(Decimal(v).normalize().as_tuple().exponent) for v in values), default=0)
    # Long numbers need more room, side by side.
    most = _MOST_TICKS if axis else min(_MOST_TICKS, _WIDTH // (text_width(f"{high:f}") + 20))
    steps = (Decimal(m).scaleb(power) for power in range(min(finest, 0), 30) for m in (1, 2, 5))
    step = next(step for step in steps if (high - low) / step < max(most, 2))
    first = max(math.ceil(low / step) - 1, 0)
    return [(i * step).normalize() for i in range(first, int(high / step) + 2)]


def _beside(mark: Box, width: float, taken: list[Box]) -> tuple[Box, bool]:
    """The nearest free place for a name, and whether it needs a line to its point."""
    gap = 0
    while True:
        for side in _SIDES:
            way = cmath.rect(1, side * math.pi / 4)
            x, y = round(way.real) * (width + _MARK), round(way.imag) * (LINE + _MARK - 6)
            label = Box(mark.centre + complex(x, y) / 2 + way * (gap + 2), width, LINE)
            if not any(label.meets(other) for other in taken if other is not mark):
                return label, gap > 0
        gap += LINE
