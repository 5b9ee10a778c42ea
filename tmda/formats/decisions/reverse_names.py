"""Columns whose names pair them up as the two directions of one thing: time_ab and time_ba."""

import re
from dataclasses import dataclass

from tmda.formats.tables import columns

_FORWARD = columns.word_set("ab ft forward forwards fwd fw hin")
_BACKWARD = columns.word_set("ba tf backward backwards bwd bw back reverse reversed rev rück")
# Without a forward mark on its partner, such a mark may mean something else: bw for bandwidth.
_UNCLEAR = columns.word_set("r bw ba tf")
_GLUED = re.compile(r"(ab|ba|reverse|rev|r)(cost|time|length|dist|distance|weight)")


@dataclass(frozen=True)
class Pair:
    forward: str
    backward: str
    # What the two have in common: time, for time_ab and time_ba.
    title: str
    # False if the names may as well be those of two separate costs, as time and rtime may.
    is_clear: bool
    is_cut: bool = False


def named_pairs(names: list[str]) -> list[Pair]:
    forward: dict[str, str] = {}
    backward: dict[str, tuple[str, str]] = {}
    for name in names:
        words = _words(name)
        mark = _mark(name)
        stem = "_".join(word for word in words if word != mark)
        if mark in _FORWARD:
            forward[stem] = name
            # The ft of length_ft may be a unit, and then its partner is length_ft_ba.
            forward.setdefault("_".join(words), name)
        elif mark:
            backward.setdefault(stem, (name, mark))
        else:
            forward.setdefault(stem, name)
    pairs = []
    for stem, (name, mark) in backward.items():
        partner = forward.get(stem)
        if partner is None or not columns.words(partner):
            continue
        if len(_words(partner)) == len(_words(name)):  # both have a mark
            pairs.append(Pair(partner, name, stem or "cost", is_clear=True))
        else:
            is_clear = mark not in _UNCLEAR or columns.key(name) == "rcost"
            pairs.append(Pair(partner, name, partner, is_clear))
    return pairs


def cut_pairs(names: list[str]) -> list[Pair]:
    """Names that began alike before a shapefile cut them, as drive_time and drive_ti_1 did."""
    seconds = {name: f"{name[:8]}_1" for name in names if len(name) == 10 and name[8] != "_"}
    return [Pair(a, b, a, is_clear=False, is_cut=True) for a, b in seconds.items() if b in names]


def names_a_reverse_cost(name: str) -> bool:
    words = _words(name)
    is_marked = _mark(name) in ("reverse", "rev", "ba", "backward") or columns.key(name) == "rcost"
    return is_marked and columns.names_a_cost(" ".join(words))


def fits_any_cost(name: str) -> bool:
    """reverse_cost can belong to a column named length, but reverse_time cannot."""
    return not {"cost", "weight"}.isdisjoint(_words(name))


def _mark(name: str) -> str | None:
    """The one word in the name that tells a direction. In length_ft_ab that is ab."""
    words = _words(name)
    marks = [word for word in words if word in _BACKWARD]
    if "r" in words and "r" not in columns.words(name):  # split off from a word such as rtime
        marks.append("r")
    marks += sorted(_FORWARD.intersection(words), key=lambda word: word == "ft")
    return marks[0] if marks else None


def _words(name: str) -> list[str]:
    words: list[str] = []
    for word in columns.words(name):
        glued = _GLUED.fullmatch(word)
        words += glued.groups() if glued else [word]
    return words
