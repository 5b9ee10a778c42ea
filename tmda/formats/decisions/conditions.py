"""Closing rows and adding costs by a condition, such as "highway is primary,secondary".

A condition is parsed, and never run as code.
"""

import operator
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.options import Options, Role, split_names
from tmda.formats.decisions.roles import Roles, find_both_ways
from tmda.formats.tables import columns
from tmda.formats.tables.cells import NO_VALUE, Cells, list_items
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.formats.tables.numerals import is_number, parse_number
from tmda.formats.tables.table import ArcTable, Rows
from tmda.notes import Note, warning
from tmda.wording import counted, listed, nearest_advice, quoted

COMPARISONS: dict[str, Callable] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_TEST = re.compile(r"\s(is\s+not|is)(?=\s|$)|(<=|>=|<|>)", re.IGNORECASE)
_AND = re.compile(r"\sand\s", re.IGNORECASE)
_EMPTY = re.compile(r"""(^|,)\s*(""|'')\s*(?=,|$)""")
_GRAMMAR = "Write COLUMN is A,B, or COLUMN is not A,B, or a comparison such as COLUMN > 5."


class _Test(NamedTuple):
    """One of the parts that "and" joins."""

    column: str
    # The column for the way back, and whether the two were called by the title that they share.
    backward: str
    by_title: bool
    test: str
    rest: str


def where(
    table: ArcTable, roles: Roles, options: Options, condition: str, notes: list[Note]
) -> tuple[Rows, Rows]:
    """The rows that fit going forward, and those that fit going backward.

    They differ for a signed column, and for a cost that has a reverse cost: time is judged in each
    direction by that direction's value, and time_ab or time_ba only in its own direction.
    """
    fits = [_fits(table, roles, options, test, notes) for test in _tests(table, roles, condition)]
    there, back = np.logical_and.reduce(fits)
    return there, back


def compared_columns(table: ArcTable, roles: Roles, condition: str) -> list[str]:
    """The columns whose one number is compared with a limit for both directions."""
    tests = _tests(table, roles, condition)
    return [t.column for t in tests if t.test in COMPARISONS and t.column == t.backward]


def _fits(
    table: ArcTable, roles: Roles, options: Options, part: _Test, notes: list[Note]
) -> tuple[Rows, Rows]:
    name, backward, by_title, test, rest = part
    cells = own = table.cells(name)
    is_signed = roles.of(name) is Role.SIGNED
    if is_pair := is_signed or (by_title and backward != name):
        back = negated(own) if is_signed else table.cells(backward)
        cells = own.followed_by(back)
    if test in COMPARISONS:
        mark = choose_marks(table, {name: own}, options.decimal, [])[name]
        fits = _compared(name, cells, mark, test, rest, notes)
    else:
        fits = _among(table.file, name, cells, rest, notes) == (test.lower() == "is")
    if is_pair:
        return fits[: table.row_count], fits[table.row_count :]
    if name in roles.reverse:
        return fits, np.zeros_like(fits)
    return (np.zeros_like(fits), fits) if name in roles.reverse.values() else (fits, fits)


def negated(cells: Cells) -> Cells:
    """A signed column as it is for the way back."""

    def opposite(text: str) -> str:
        if not (number := parse_number(text)):
            return text
        return text[1:] if number < 0 else f"-{text.lstrip('+＋')}"

    return Cells([";".join(map(opposite, list_items(text))) for text in cells.texts], cells.codes)


def _tests(table: ArcTable, roles: Roles, condition: str) -> list[_Test]:
    tests = []
    while joint := _first_joint(table, roles, condition):
        tests.append(_parsed(table, roles, condition[: joint.start()]))
        condition = condition[joint.end() :]
        if len(tests) == limits.JOINED_CONDITIONS:
            raise InputError(f"At most {limits.JOINED_CONDITIONS} conditions can be joined by and.")
    return [*tests, _parsed(table, roles, condition)]


def _first_joint(table: ArcTable, roles: Roles, condition: str) -> re.Match[str] | None:
    """The first "and" between two conditions. Another may be a part of a name or of a value."""

    def parsed(text: str) -> _Test | None:
        with suppress(InputError):
            return _parsed(table, roles, text)
        return None

    joints = [
        joint
        for joint in _AND.finditer(condition)
        if _TEST.search(condition, joint.end()) and condition.count('"', 0, joint.start()) % 2 == 0
    ]
    if joints and (whole := parsed(condition)) and whole.test not in COMPARISONS:
        texts = table.cells(whole.column).texts
        present = {_spelling(item) for text in texts for item in (text, *cell_items(text))}
        if all(_spelling(v) in present for v in split_names(whole.rest) if _AND.search(v)):
            return None
    unknown = None  # a joint before a column that does not exist, which the caller then reports
    for joint in joints:
        if parsed(condition[: joint.start()]):
            if parsed(condition[joint.end() :]):
                return joint
            unknown = joint
    return unknown


def _parsed(table: ArcTable, roles: Roles, condition: str) -> _Test:
    names = list(table.columns)
    splits = [
        (condition[: test.start()].strip(), test[0].strip(), condition[test.end() :].strip())
        for test in _TEST.finditer(condition[:2000])
    ]
    if not splits:
        raise InputError(f"{quoted(condition)} is not a condition. {_GRAMMAR}")
    # A column's own name may hold an "is" or a ">".
    known = (split for split in splits if columns.match_column(split[0], names) is not None)
    wanted, test, rest = next(known, splits[0])
    if not wanted or not rest:
        raise InputError(f"{quoted(condition)} is not a whole condition. {_GRAMMAR}")
    name, backward = find_both_ways(table, wanted, roles, table.network.columns)
    if wanted[0] in "-−" and name[0] != wanted[0]:  # the minus would be lost as punctuation
        raise InputError(f"A condition starts with a column, and not with a formula. {_GRAMMAR}")
    by_title = columns.key(wanted) == columns.key(roles.titles.get(name, name))
    return _Test(name, backward, by_title, test, rest)


def _among(file: str, name: str, cells: Cells, text: str, notes: list[Note]) -> Rows:
    """The rows that hold one of the values in `text`, alone or in a list."""
    values = split_names(_EMPTY.sub("", text)) + ([""] if _EMPTY.search(text) else [])
    items = [{text, *cell_items(text)} for text in cells.texts]
    present = {item: _spelling(item) for some in items for item in some}
    spellings = set(present.values())
    if missing := [value for value in values if _spelling(value) not in spellings]:
        single = sorted(item for item in present if item and cell_items(item) == [item])
        statement = f"No row of {file} has {listed(missing, ' or ')} in {quoted(name)}."
        if len(missing) == len(values):
            raise InputError(f"{statement} {nearest_advice(missing[0], single)}")
        notes.append(warning(statement))
    wanted = {_spelling(value) for value in values}
    return cells.where(any(present[item] in wanted for item in some) for some in items)


def cell_items(text: str) -> list[str]:
    """What a condition finds in a cell: the items of any list, such as C,H, and "" for NA."""
    if text.casefold() in NO_VALUE and text != "none":  # which is a value in OpenStreetMap
        return [""]
    if is_number(text) or text.startswith("["):
        return list_items(text)
    return [item.strip() for item in re.split("[;,|]", text) if item.strip()] or [""]


def _spelling(value: str) -> str:
    """One spelling for Yes and yes, and one for 30 and 30.0."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", value).casefold()


def _compared(
    name: str, cells: Cells, mark: str, test: str, limit_text: str, notes: list[Note]
) -> Rows:
    """The rows whose number, or any number in whose list, compares so with the limit."""
    compare = COMPARISONS[test]
    if (limit := parse_number(limit_text, mark)) is None:
        raise InputError(
            f"{quoted(limit_text)} is not a number. Compare {quoted(name)} with a plain number."
        )
    if mark == ".":
        with suppress(ValueError):  # the quick way, for a column of plain numbers
            numbers = np.array([text or "nan" for text in cells.texts], np.float64)
            return compare(numbers, float(limit))[cells.codes]
    lists = [[parse_number(item, mark) for item in list_items(text)] for text in cells.texts]
    if not any(number is not None for some in lists for number in some):
        raise InputError(
            f"{quoted(name)} holds no numbers to compare, but values such as "
            f"{quoted(max(cells.texts[:2]))}. Choose rows by their values with is or is not."
        )
    unread = cells.where(
        text.casefold() not in ("", *NO_VALUE) and None in some
        for text, some in zip(cells.texts, lists, strict=True)
    )
    if unread.any():
        rows, example = counted(int(unread.sum()), "row"), quoted(cells[int(unread.argmax())])
        statement = f"{quoted(name)} is no plain number in {rows}, as with {example}."
        notes.append(warning(f"{statement} Such a value fits no comparison."))
    return cells.where(any(n is not None and compare(n, limit) for n in some) for some in lists)
