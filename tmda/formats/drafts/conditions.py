"""Closing rows and adding costs by a condition, such as "highway is primary,secondary".

A condition is parsed, and never run as code.
"""

import operator
import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.common.options import Options, split_names
from tmda.formats.costs import Amounts
from tmda.formats.decisions.dialects import Way
from tmda.formats.decisions.flag_values import Ways
from tmda.formats.decisions.roles import Roles, find_column
from tmda.formats.draft import Draft
from tmda.formats.tables import columns
from tmda.formats.tables.cells import NO_VALUE, Cells, list_items
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.formats.tables.numerals import is_number, parse_number
from tmda.wording import counted, nearest_advice, quoted

COMPARISONS: dict[str, Callable] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_TEST = re.compile(r"\s(is\s+not|is)(?=\s|$)|(<=|>=|<|>)", re.IGNORECASE)
_WHERE = re.compile(r"\swhere(\s|$)", re.IGNORECASE)
_GRAMMAR = "Write COLUMN is A,B, or COLUMN is not A,B, or a comparison such as COLUMN > 5."


def closed_ways(draft: Draft, roles: Roles, options: Options, notes: list[str]) -> Ways:
    """For each row, the `Way` that is closed. A row closed both ways joins `draft.closed`."""
    closed = np.zeros(len(draft.tails), np.int8)
    for condition in options.conditions_to_close():
        there, back = _where(draft, roles, options, condition, notes)
        closed |= there * np.int8(Way.FORWARD) | back * np.int8(Way.BACKWARD)
        draft.closed = draft.closed | (closed == Way.BOTH)
        rows = counted(int((there | back).sum()), "row")
        each = "" if there is back else ", each in the direction that fits"
        notes.append(f"Closed {rows} where {quoted(condition)}{each}.")
        if np.all(draft.closed):
            raise InputError(f"{quoted(condition)} closes every row that is left. Check `close=`.")
    return closed


def added_columns(
    draft: Draft, roles: Roles, options: Options, notes: list[str]
) -> dict[str, Cells | Amounts]:
    """A column for each added cost, and a second one where the two directions differ."""
    added: dict[str, Cells | Amounts] = {}
    recipes = options.added_costs(list(draft.columns))
    for name, recipe in recipes.items():
        source, *condition = _WHERE.split(recipe, maxsplit=1)
        source = source.strip()
        there = back = np.ones(len(draft.tails), np.bool_)
        if condition:
            there, back = _where(draft, roles, options, condition[-1], notes)
            rows = counted(int((there | back).sum()), "row")
            notes.append(f"Added the cost {quoted(name)} on {rows}.")
        values: Cells | Amounts
        values_back: Cells | Amounts
        if source not in draft.columns and is_number(source):
            values = values_back = Cells([source], np.zeros(len(there), np.int32))
            draft.counts.add(name)
        else:
            source = find_column(source, list(draft.columns), roles.titles, draft.file)
            values, values_back = (
                draft.columns[n] for n in (source, roles.reverse.get(source, source))
            )
        added[name] = _zero_outside(values, there)
        if values_back is not values or back is not there:
            roles.reverse[name] = f"{name} (way back)"
            added[roles.reverse[name]] = _zero_outside(values_back, back)
    return added


def _zero_outside(column: Cells | Amounts, rows: NDArray[np.bool_]) -> Cells | Amounts:
    if isinstance(column, Cells):
        codes = np.where(rows, column.codes, np.int32(len(column.texts)))
        return Cells([*column.texts, "0"], codes)
    fraction = None if column.fraction is None else column.fraction * rows
    return Amounts(column.whole * rows, fraction, column.states * rows)


def _where(
    draft: Draft, roles: Roles, options: Options, condition: str, notes: list[str]
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The rows that fit going forward, and those that fit going backward.

    They differ only for a cost that has a reverse cost: time is judged in each direction by that
    direction's value, and time_ab or time_ba only in its own direction.
    """
    name, by_title, test, rest = _parsed(draft, roles, condition)
    cells = _cells_of(draft, name)
    if is_pair := by_title and name in roles.reverse:
        back = _cells_of(draft, roles.reverse[name])
        cells = Cells(cells.texts + back.texts, np.r_[cells.codes, back.codes + len(cells.texts)])
    if test in COMPARISONS:
        fits = _compared(draft, options, name, cells, test, rest, notes)
    else:
        fits = _among(draft.file, name, cells, split_names(rest)) == (test.lower() == "is")
    if is_pair:
        return fits[: len(draft.tails)], fits[len(draft.tails) :]
    if name in roles.reverse:
        return fits, np.zeros_like(fits)
    return (np.zeros_like(fits), fits) if name in roles.reverse.values() else (fits, fits)


def _parsed(draft: Draft, roles: Roles, condition: str) -> tuple[str, bool, str, str]:
    """The column, whether it was called by its cost's title, the test, and what follows."""
    names = [*draft.columns, *draft.end_columns]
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
    name = find_column(wanted, names, roles.titles, draft.file)
    return name, columns.key(wanted) == columns.key(roles.titles.get(name, name)), test, rest


def _cells_of(draft: Draft, name: str) -> Cells:
    if name in draft.end_columns:
        ends = draft.tails if name == draft.end_columns[0] else draft.heads
        return Cells([str(node) for node in draft.nodes], ends)
    column = draft.columns[name]
    return column if isinstance(column, Cells) else Cells.of(column.texts(len(draft.tails)))


def _among(file: str, name: str, cells: Cells, values: list[str]) -> NDArray[np.bool_]:
    """The rows that hold one of the values, alone or in a list."""
    items = [{text, *list_items(text)} if text else set() for text in cells.texts]
    present = {item: _spelling(item) for some in items for item in some}
    spellings = set(present.values())
    for value in values:
        if _spelling(value) not in spellings:
            single = sorted(item for item in present if list_items(item) == [item])
            raise InputError(
                f"No row of {file} has {quoted(value)} in {quoted(name)}. "
                f"{nearest_advice(value, single)}"
            )
    wanted = {_spelling(value) for value in values}
    return cells.where(any(present[item] in wanted for item in some) for some in items)


def _spelling(value: str) -> str:
    """One spelling for Yes and yes, and one for 30 and 30.0."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", value).casefold()


def _compared(
    draft: Draft,
    options: Options,
    name: str,
    cells: Cells,
    test: str,
    limit_text: str,
    notes: list[str],
) -> NDArray[np.bool_]:
    """The rows whose number, or any number in whose list, compares so with the limit."""
    compare, own = COMPARISONS[test], {name: _cells_of(draft, name)}
    mark = choose_marks(own, draft.notation, options.decimal, draft.place, [])[name]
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
        notes.append(
            f"Warning: {quoted(name)} is no plain number in {counted(int(unread.sum()), 'row')}, "
            f"as with {quoted(cells[int(unread.argmax())])}. Such a value fits no comparison."
        )
    return cells.where(any(n is not None and compare(n, limit) for n in some) for some in lists)
