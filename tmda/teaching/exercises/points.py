"""What each kind of question is worth, as links and answer files write it: "front:2,run:5"."""

import re
from collections.abc import Mapping
from fractions import Fraction

from tmda.errors import InputError
from tmda.wording import quoted

MOST_POINTS = 100
_ENTRY = re.compile(r"(?P<kind>[a-z-]+)\s*[:=]\s*(?P<points>[0-9]{1,9}(\.[0-9]{1,2})?)")


def read_points(text: str) -> dict[str, Fraction]:
    points: dict[str, Fraction] = {}
    for entry in filter(None, map(str.strip, text.lower().split(","))):
        found = _ENTRY.fullmatch(entry)
        if not found or not 0 < Fraction(found["points"]) <= MOST_POINTS:
            raise InputError(
                f"The points {quoted(entry)} cannot be read. Give a kind and a number above 0 and "
                f"up to {MOST_POINTS}, with at most two decimal places, as in front:2,run:4.5."
            )
        if found["kind"] in points:
            raise InputError(f"The points name {quoted(found['kind'])} twice. Name it once.")
        points[found["kind"]] = Fraction(found["points"])
    return points


def write_points(points: Mapping[str, Fraction]) -> str:
    """The same points always give the same text. A kind that it leaves out is worth one point."""
    return ",".join(f"{kind}:{points_text(n)}" for kind, n in sorted(points.items()) if n != 1)


def points_text(points: Fraction) -> str:
    return f"{float(round(points, 2)):g}"


def points_in_words(points: Fraction) -> str:
    return f"{points_text(points)} {'point' if points == 1 else 'points'}"
