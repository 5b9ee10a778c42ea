"""Numbers as people write them: 1.5, 1,5, 1 234,5, 1,234.5, 15e-1 and inf."""

import re
from collections.abc import Iterable
from decimal import Decimal
from enum import Enum, auto

_LOOKALIKES = str.maketrans("−．，’\u00a0\u2009\u202f", "-.,'   ")
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d{1,4})?")
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<group>[ ,.'])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?"
)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE | re.ASCII)
_OTHER_MARK = {".": ",", ",": "."}


class NumberSource(Enum):
    """Where numbers were written, which tells how far a point or a comma can be trusted."""

    PROGRAM = auto()  # a format that fixes the decimal point
    TEXT = auto()
    SEMICOLONS = auto()  # which spreadsheets use where the comma is the decimal mark
    WORKBOOK = auto()


def parse_number(text: str, decimal_mark: str = ".") -> Decimal | None:
    """The exact value, or None. `decimal_mark` settles only what is ambiguous, such as 1,234."""
    if decimal_mark == "." and text.removeprefix("-").replace(".", "", 1).isdecimal():
        return Decimal(text)  # the usual case, told quickly
    text = text.translate(_LOOKALIKES)
    if is_ambiguous(text):
        text = text.replace(_OTHER_MARK[decimal_mark], "")
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped["group"], "")
    elif _INFINITY.fullmatch(text):
        return Decimal(text.replace("∞", "inf"))
    return Decimal(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def is_number(text: str) -> bool:
    return text.replace(".", "", 1).isdecimal() or parse_number(text) is not None


def is_ambiguous(text: str) -> bool:
    """Whether the text is a thousand times larger in some countries than in others."""
    return _AMBIGUOUS.fullmatch(text) is not None


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers show beyond doubt."""
    marks = set()
    for text in texts:
        if text.isdigit() or is_ambiguous(text):
            continue
        if grouped := _GROUPED.fullmatch(text := text.translate(_LOOKALIKES)):
            if grouped["group"] in _OTHER_MARK:
                marks.add(_OTHER_MARK[grouped["group"]])
            text = text.replace(grouped["group"], "")
        if _PLAIN.fullmatch(text):
            marks.update(mark for mark in ".," if mark in text)
    return marks
