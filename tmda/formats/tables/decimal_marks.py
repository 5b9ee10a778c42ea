"""Deciding whether 1,234 and 1.234 are a little over one, or over a thousand."""

import numpy as np

from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.options import DECIMAL_MARKS
from tmda.formats.tables.cells import Cells, Floats
from tmda.formats.tables.numerals import NumberSource, is_ambiguous, marks_shown
from tmda.formats.tables.table import Table
from tmda.notes import Note, Offer, assumption
from tmda.wording import quoted


def choose_marks(
    table: Table, costs: dict[str, Cells], chosen: str | None, notes: list[Note]
) -> dict[str, str]:
    """Each column's decimal mark: the user's choice, else what the other numbers show."""
    if chosen:
        return dict.fromkeys(costs, DECIMAL_MARKS[chosen])
    typed = (cells.texts for cells in costs.values() if not isinstance(cells.texts, Floats))
    commas = any("," in "".join(texts) for texts in typed)
    if not commas and table.notation in (NumberSource.PROGRAM, NumberSource.TEXT):
        return dict.fromkeys(costs, ".")

    shown = {name: marks_shown(cells.texts) for name, cells in costs.items()}
    marks = {}
    for name, cells in costs.items():
        doubtful = list(filter(is_ambiguous, cells.texts))
        evidence = shown[name] or set().union(*shown.values())
        candidates = _candidates(table.notation, {text[-4] for text in doubtful}, evidence)
        if doubtful and len(candidates) != 1:
            row = int(np.argmax(cells.rows_with(doubtful[0])))
            question = (
                f"{table.place(row)}, column {quoted(name)}: {doubtful[0]} could have a decimal "
                "mark or a thousands separator. Which is the decimal mark in this file?"
            )
            raise AmbiguityError(question, "decimal", list(DECIMAL_MARKS))
        marks[name] = min(candidates, default=".")
        if grouped := next((text for text in doubtful if marks[name] not in text), None):
            read = f"Read {grouped} in {quoted(name)} as {grouped[:-4]}{grouped[-3:]}"
            other = "comma" if "," in grouped else "point"
            offer = Offer(f"Take the {other} as the decimal mark", "decimal", other)
            notes.append(assumption(f"{read}, going by the other numbers.", offer))
    return marks


def _candidates(notation: NumberSource, doubtful: set[str], evidence: set[str]) -> set[str]:
    """The possible decimal marks. `doubtful` has the marks in numbers such as 1,234, and `evidence`
    the decimal marks that other numbers show beyond doubt."""
    if not doubtful:
        return evidence
    if notation is NumberSource.WORKBOOK:
        return set()  # the cells that hold real numbers say nothing about those that hold text
    if notation is NumberSource.PROGRAM:
        return {"."} if doubtful == {"."} else set()
    if notation is NumberSource.SEMICOLONS and doubtful == {","}:
        return evidence or {","}
    return evidence
