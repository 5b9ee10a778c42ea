"""What both drawings are made of. A point is a complex number, with y pointing down."""

import unicodedata
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]

# The height of a line of text. The sizes of text are the same as in figures.css.
LINE = 17
TEXT_SIZE, PI_SIZE = 15, 13


@dataclass(frozen=True)
class Box:
    centre: complex
    width: float
    height: float

    def meets(self, other: "Box", gap: float = 0) -> bool:
        apart = self.centre - other.centre
        return (
            abs(apart.real) < (self.width + other.width) / 2 + gap
            and abs(apart.imag) < (self.height + other.height) / 2 + gap
        )

    @property
    def corner(self) -> complex:
        """The top left one."""
        return self.centre - complex(self.width, self.height) / 2

    def rect(self, role: str, radius: float) -> str:
        return (
            f'<rect class="{role}" x="{self.corner.real:.0f}" y="{self.corner.imag:.0f}" '
            f'width="{self.width:.0f}" height="{self.height:.0f}" rx="{radius:.0f}"/>'
        )


def clearances(boxes: list[Box], points: Points, radius: float = 0) -> NDArray[np.float64]:
    """By box and point, how far outside the box the point is. Corners are rounded by `radius`.

    Give it many boxes at once: on a busy server, each call of NumPy may lose the GIL for a while.
    """
    centres = np.array([box.centre for box in boxes], np.complex128)[:, None]
    widths, heights = np.array([(box.width, box.height) for box in boxes]).reshape(-1, 2).T
    across = np.maximum(abs(points.real - centres.real) - widths[:, None] / 2 + radius, 0)
    down = np.maximum(abs(points.imag - centres.imag) - heights[:, None] / 2 + radius, 0)
    return np.sqrt(across * across + down * down) - radius


def around(boxes: list[Box], margin: float) -> Box:
    corners = np.array([c for box in boxes for c in (box.corner, 2 * box.centre - box.corner)])
    low = complex(corners.real.min(), corners.imag.min())
    high = complex(corners.real.max(), corners.imag.max())
    return Box((low + high) / 2, (high - low).real + 2 * margin, (high - low).imag + 2 * margin)


def text_width(words: str, size: float = TEXT_SIZE) -> float:
    """A little more than the words take in the usual sans-serif fonts."""
    return size * sum(map(_letter_width, words))


def _letter_width(letter: str) -> float:
    if letter in " (),.:;'|ijl":
        return 0.34
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    if letter.isascii():
        return 0.78 if letter.isupper() else 0.6
    return 0 if unicodedata.combining(letter) else 0.85


def xy(point: complex) -> str:
    return f"{point.real:.0f} {point.imag:.0f}"


def text(role: str, centre: complex, words: str) -> str:
    x, y = centre.real, centre.imag + 5
    return f'<text class="{role}" x="{x:.0f}" y="{y:.0f}">{escape(words)}</text>'


def svg(role: str, frame: Box, spoken: str, parts: list[str]) -> str:
    """`--width` lets figures.css keep the text from growing or shrinking too far."""
    return (
        f'<svg class="ex-figure {role}" style="--width:{frame.width:.0f}px" '
        f'viewBox="{xy(frame.corner)} {frame.width:.0f} {frame.height:.0f}" role="img" '
        f'aria-label="{escape(spoken)}">{"".join(parts)}</svg>'
    )
