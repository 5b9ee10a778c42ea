"""Closing rows and adding costs by a condition, such as "highway is primary,secondary".

A condition is parsed, and never run as code.
"""

import operator
import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.options import Options, split_names
from tmda.formats.decisions.roles import Roles, find_column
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
_WHERE = re.compile(r"\swhere(\s|$)", re.IGNORECASE)
_EMPTY = re.compile(r"""(^|,)\s*(""|'')\s*(?=,|$)""")
_GRAMMAR = "Write COLUMN is A,B, or COLUMN is not A,B, or a comparison such as COLUMN > 5."


def split_recipe(recipe: str) -> tuple[str, str | None]:
    """An added cost's column or number, and its condition if it has one."""
    source, *condition = _WHERE.split(recipe, maxsplit=1)
    return source.strip(), condition[-1] if condition else None


def where(
    table: ArcTable, roles: Roles, options: Options, condition: str, notes: list[Note]
) -> tuple[Rows, Rows]:
    """The rows that fit going forward, and those that fit going backward.

    They differ only for a cost that has a reverse cost: time is judged in each direction by that
    direction's value, and time_ab or time_ba only in its own direction.
    """
    name, by_title, test, rest = _parsed(table, roles, condition)
    cells = _cells_of(table, name)
    if is_pair := by_title and name in roles.reverse:
        back = _cells_of(table, roles.reverse[name])
        cells = Cells(cells.texts + back.texts, np.r_[cells.codes, back.codes + len(cells.texts)])
    if test in COMPARISONS:
        own = {name: _cells_of(table, name)}
        mark = choose_marks(own, table.notation, options.decimal, table.place, [])[name]
        fits = _compared(name, cells, mark, test, rest, notes)
    else:
        fits = _among(table.file, name, cells, rest, notes) == (test.lower() == "is")
    if is_pair:
        return fits[: table.row_count], fits[table.row_count :]
    if name in roles.reverse:
        return fits, np.zeros_like(fits)
    return (np.zeros_like(fits), fits) if name in roles.reverse.values() else (fits, fits)


def _parsed(table: ArcTable, roles: Roles, condition: str) -> tuple[str, bool, str, str]:
    """The column, whether it was called by its cost's title, the test, and what follows."""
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
    name = find_column(table, wanted, roles.titles, table.network.columns)
    return name, columns.key(wanted) == columns.key(roles.titles.get(name, name)), test, rest


def _cells_of(table: ArcTable, name: str) -> Cells:
    column = table.columns[name]
    return column if isinstance(column, Cells) else Cells.of(column.texts(table.row_count))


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
