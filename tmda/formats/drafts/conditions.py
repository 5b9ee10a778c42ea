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
from tmda.formats.common.errors import counted, nearest_advice, quoted
from tmda.formats.common.options import Options, split_names
from tmda.formats.decisions.roles import Roles, find_column
from tmda.formats.drafts.costs import Amounts
from tmda.formats.drafts.draft import Draft
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells, list_items
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.formats.tables.numerals import is_number, parse_number

COMPARISONS: dict[str, Callable] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_TEST = re.compile(r"\s(is\s+not|is)(?=\s|$)|(<=|>=|<|>)", re.IGNORECASE)
_WHERE = re.compile(r"\swhere(\s|$)", re.IGNORECASE)
_GRAMMAR = "Write COLUMN is A,B, or COLUMN is not A,B, or a comparison such as COLUMN > 5."


def close_rows(draft: Draft, roles: Roles, options: Options, notes: list[str]) -> None:
    for condition in options.conditions_to_close():
        rows = _rows_where(draft, roles, options, condition)
        draft.closed = draft.closed | rows
        notes.append(f"Closed {counted(int(rows.sum()), 'row')} where {quoted(condition)}.")
        if np.all(draft.closed):
            raise InputError(f"{quoted(condition)} closes every row that is left. Check `close=`.")


def added_columns(
    draft: Draft, roles: Roles, options: Options, notes: list[str]
) -> dict[str, Cells | Amounts]:
    """A column for each added cost, and a second one where its source has a reverse cost."""
    added: dict[str, Cells | Amounts] = {}
    recipes = options.added_costs(list(draft.columns))
    for name, recipe in recipes.items():
        source, *condition = _WHERE.split(recipe, maxsplit=1)
        source = source.strip()
        rows = np.ones(len(draft.tails), np.bool_)
        if condition:
            rows = _rows_where(draft, roles, options, condition[-1])
            notes.append(f"Added the cost {quoted(name)} on {counted(int(rows.sum()), 'row')}.")
        if source not in draft.columns and is_number(source):
            added[name] = Cells([source, "0"], (~rows).astype(np.int32))
            draft.counts.add(name)
            continue
        source = find_column(source, list(draft.columns), roles.titles, draft.file)
        added[name] = _zero_outside(draft.columns[source], rows)
        if source in roles.reverse:
            roles.reverse[name] = f"{name} (way back)"
            added[roles.reverse[name]] = _zero_outside(draft.columns[roles.reverse[source]], rows)
    return added


def _zero_outside(column: Cells | Amounts, rows: NDArray[np.bool_]) -> Cells | Amounts:
    if isinstance(column, Cells):
        codes = np.where(rows, column.codes, np.int32(len(column.texts)))
        return Cells([*column.texts, "0"], codes)
    fraction = None if column.fraction is None else column.fraction * rows
    return Amounts(column.whole * rows, fraction, column.states * rows)


def _rows_where(draft: Draft, roles: Roles, options: Options, condition: str) -> NDArray[np.bool_]:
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
    cells = _cells_of(draft, name)
    if test in COMPARISONS:
        return _compared(draft, options, name, cells, COMPARISONS[test], rest)
    matches = _among(draft.file, name, cells, split_names(rest))
    return matches if test.lower() == "is" else ~matches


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
    draft: Draft, options: Options, name: str, cells: Cells, compare: Callable, limit_text: str
) -> NDArray[np.bool_]:
    """The rows whose number, or any number in whose list, compares so with the limit."""
    mark = choose_marks({name: cells}, draft.notation, options.decimal, draft.place, [])[name]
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
    return cells.where(any(n is not None and compare(n, limit) for n in some) for some in lists)
