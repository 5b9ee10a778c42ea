"""Deciding whether 1,234 and 1.234 are a little over one, or over a thousand."""

import numpy as np

from tmda.formats.draft import Draft
from tmda.formats.errors import AmbiguityError, quoted
from tmda.formats.options import DECIMAL_MARKS
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import Dialect, is_ambiguous, marks_shown


def choose_marks(
    draft: Draft, costs: dict[str, Cells], chosen: str | None, notes: list[str]
) -> dict[str, str]:
    """Each column's decimal mark: the user's choice, else what the other numbers show."""
    if chosen:
        return dict.fromkeys(costs, DECIMAL_MARKS[chosen])
    commas = any("," in "".join(cells.texts) for cells in costs.values())
    if not commas and draft.dialect in (Dialect.PROGRAM, Dialect.TEXT):
        return dict.fromkeys(costs, ".")

    shown = {name: marks_shown(cells.texts) for name, cells in costs.items()}
    marks = {}
    for name, cells in costs.items():
        doubtful = list(filter(is_ambiguous, cells.texts))
        evidence = shown[name] or set().union(*shown.values())
        candidates = _candidates(draft.dialect, {text[-4] for text in doubtful}, evidence)
        if doubtful and len(candidates) != 1:
            row = int(np.argmax(cells.where(text == doubtful[0] for text in cells.texts)))
            raise AmbiguityError(
                f"{draft.place(row)}, column {quoted(name)}: {doubtful[0]} could have a decimal "
                "mark or a thousands separator. Which is the decimal mark in this file?",
                "decimal",
                list(DECIMAL_MARKS),
            )
        marks[name] = min(candidates, default=".")
        if grouped := next((text for text in doubtful if marks[name] not in text), None):
            notes.append(
                f"Read {grouped} in {quoted(name)} as {grouped[:-4]}{grouped[-3:]}, going by the "
                "other numbers. To change that, give --decimal."
            )
    return marks


def _candidates(dialect: Dialect, doubtful: set[str], evidence: set[str]) -> set[str]:
    """The marks that remain possible, given those in doubtful numbers and those shown elsewhere."""
    if not doubtful:
        return evidence
    if dialect is Dialect.WORKBOOK:
        return set()  # the cells that hold real numbers say nothing about those that hold text
    if dialect is Dialect.PROGRAM:
        return {"."} if doubtful == {"."} else set()
    if dialect is Dialect.SEMICOLONS and doubtful == {","}:
        return evidence or {","}
    return evidence
