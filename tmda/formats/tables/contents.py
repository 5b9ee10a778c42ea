"""What a column's values say about it, beside its name: whether it holds costs."""

import re
from collections import Counter

import numpy as np

from tmda.formats.tables import columns
from tmda.formats.tables.cells import NO_VALUE, Cells, Floats
from tmda.formats.tables.numerals import is_number, parse_number

_BOOLEANS = columns.word_set("yes no true false y n ja nein")
_NO_DATE = r"(?!\d+\.\d\d?\.\d)"
_NEARLY_A_NUMBER = re.compile(_NO_DATE + r"[$€£¥~]? ?\d[\d.,Oo]{0,27} ?([^\W\d]{1,7}|[%€$£])?")
_LIST = re.compile(r"\d+(( ?[|;] ?\d+)+|(, ?\d+){2,})")
_DURATION = re.compile(
    r"(\d+ days?,? )?\d+:\d\d(:\d\d)?([.,]\d+)?( ?(h|min))?|PT?(\d[\d.]*[DHMS]T?)+|\d+ ?h ?\d\d"
    r"|(\d[\d.,]* ?(days?|hours?|hrs?|h|std|minute[sn]?|mins?|seconds?|se[ck]s?|s)\.?,? ?)+"
    r"(\d+ ?m)?",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"([$€£¥]|[A-Z]{3} ) ?\d[\d.,]*|\d[\d.,]* ?([^\W\d][\w/]{0,11}\.?|[%€$£])")
_ONLY_DIGITS = re.compile(r"[0-9.]*")
_SAMPLE_ROWS = 1000
_FEW = 12


def is_cost(name: str, cells: Cells) -> bool:
    """Whether a column is a cost unless the user says otherwise.

    A column with some numbers is a cost, so that a typo in it is reported and not dropped.
    """
    if columns.is_id(name) or columns.end_role(name) or columns.is_property(name):
        return False
    if columns.is_label(name):
        return columns.names_a_cost(name) and has_numbers(cells)
    sample = Counter(_sample(cells))  # so that a text which repeats is tested only once
    if not (rows := sample.total()):
        return False
    numbers = sum(count for text, count in sample.items() if is_number(text))
    if columns.names_a_cost(name):
        if len(columns.words(name)) > 1 and not columns.is_numbered_cost(name):  # "time of day"
            return numbers > 0 or any(map(str.isdigit, "".join(sample)))
        return not _BOOLEANS.issuperset(text.casefold() for text in sample)
    if numbers == rows:
        return True
    others = [(text, count) for text, count in sample.items() if not is_number(text)]
    if 5 * sum(count for text, count in others if _LIST.fullmatch(text)) >= rows:
        return False  # such as the lines that serve a stop, of which some stops have only one
    nearly = numbers + sum(count for text, count in others if _NEARLY_A_NUMBER.fullmatch(text))
    if columns.usually_text(name):
        return numbers > 0 and 2 * nearly > rows
    if not numbers and all(map(_is_duration, sample)):
        return False  # durations such as 0:30 are no typos, and get a warning of their own
    return 5 * numbers >= rows or nearly == rows


def is_label(name: str, cells: Cells) -> bool:
    """Whether a column says of what kind a row is, in words or as a bus line's number does."""
    if is_empty(cells) or len(cells.texts) < 2 or max(map(len, cells.texts[:100])) > 60:
        return False
    return columns.usually_text(name) or not (columns.is_id(name) or has_numbers(cells))


def has_numbers(cells: Cells) -> bool:
    sample = [text for text in cells.texts[:_SAMPLE_ROWS] if text]
    return 2 * sum(map(is_number, sample)) > len(sample)


def is_empty(cells: Cells) -> bool:
    """Whether no row has a value. A lone NaN is more likely a fault than an empty column."""
    return all(not text or (len(cells) > 1 and text.casefold() in NO_VALUE) for text in cells.texts)


def negative_and_missing(cells: Cells) -> tuple[int, int]:
    """How many rows have a negative number, and how many have no value."""
    if isinstance(cells.texts, Floats):
        values = cells.texts.values[cells.codes]
        return int((values < 0).sum()), int(np.isnan(values).sum())
    if are_plain_numbers(cells):
        return 0, 0  # the usual case, told quickly
    negative = cells.where(t[:1] in "-−" and (parse_number(t) or 0) < 0 for t in cells.texts)
    missing = cells.where(not text or text.casefold() in NO_VALUE for text in cells.texts)
    return int(negative.sum()), int(missing.sum())


def are_usable_costs(cells: Cells) -> bool:
    sample = cells.texts[:_SAMPLE_ROWS]
    return negative_and_missing(cells) == (0, 0) and all(map(is_number, sample))


def are_plain_numbers(cells: Cells) -> bool:
    return "" not in cells.texts and bool(_ONLY_DIGITS.fullmatch("".join(cells.texts)))


def are_ids(cells: Cells) -> bool:
    """Whether each row has a whole number of its own."""
    return len(cells.texts) == len(cells) and all(map(str.isdigit, cells.texts[:_SAMPLE_ROWS]))


def are_codes(cells: Cells) -> bool:
    """Whether several rows have ids that are all equally long, with four digits or more."""
    digits = set(map(len, cells.texts[:_SAMPLE_ROWS]))
    return len(cells) > 4 and are_ids(cells) and len(digits) == 1 and min(digits) > 3


def are_probabilities(cells: Cells) -> bool:
    """Whether all values lie in (0, 1], and most of them near 1."""
    numbers = [parse_number(text, ",") or 0 for text in cells.first(100)]
    near_one = sum(0.9 <= number < 1 for number in numbers)
    return all(0 < number <= 1 for number in numbers) and 2 * near_one > len(numbers)


def has_numbers_among_marks(name: str, cells: Cells) -> bool:
    """Whether a column may be a cost with a mark such as - or "free" in most of its rows."""
    if columns.is_id(name) or columns.is_label(name) or columns.usually_text(name):
        return False
    marks = [text for text in cells.texts[:_SAMPLE_ROWS] if not is_number(text)]
    return 0 < len(marks) < min(3, len(cells.texts)) and all(len(mark) < 12 for mark in marks)


def are_times(cells: Cells) -> bool:
    return all(":" in text and _is_duration(text) for text in cells.texts[:100])


def few_values(cells: Cells) -> list[str]:
    """The values of a column that sorts its rows into a few kinds. Empty for any other column."""
    count = len(cells.texts)
    is_few = 1 < count < len(cells) and count <= max(3, min(_FEW, len(cells) // 2))
    return sorted(set(cells.texts)) if is_few else []


def quantity(name: str, cells: Cells) -> str | None:
    """A value such as 0:30 or 30 min, if the column has mostly those and may be meant as a cost."""
    never = (columns.is_id, columns.end_role, columns.is_property, columns.is_label)
    if any(test(name) for test in (*never, columns.usually_text)):
        return None
    sample = _sample(cells)[:100]
    found = [text for text in sample if _is_duration(text) or _AMOUNT.fullmatch(text[:60])]
    return found[0] if found and 2 * len(found) >= len(sample) else None


def share_values(first: Cells, second: Cells) -> bool:
    return bool(set(first.texts).intersection(second.texts) - {""})


def _sample(cells: Cells) -> list[str]:
    sample = [text for text in cells.first(_SAMPLE_ROWS) if text]
    return sample or [text for text in cells.texts[:_SAMPLE_ROWS] if text]


def _is_duration(text: str) -> bool:
    return len(text) < 40 and bool(_DURATION.fullmatch(text))
