"""Faulty rows: what to say about them, and going on without them if the user asks to."""

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.common.errors import BadRowError, Offer, Omission
from tmda.formats.common.options import Options, join_names
from tmda.formats.costs import State, problem
from tmda.formats.draft import Draft, Fault
from tmda.formats.tables.cells import NO_VALUE, Cells
from tmda.wording import quoted

_MOST_ROWS_LISTED = 100
_SKIP = Offer("Skip the bad rows", "skip_bad_rows")


def cost_fault(draft: Draft, name: str, states: NDArray[np.int8], is_guessed: bool) -> Fault:
    """The rows in which a column's `states` say that the cost cannot be used."""
    cells, rows = draft.columns[name], np.flatnonzero(states > State.CLOSED)
    title = draft.titles.get(name, name)
    advice = ""
    if (missing := int((states == State.MISSING).sum())) > max(1, len(states) // 10):
        advice = (
            f". {missing:,} of the {len(states):,} rows have no value there. Choose other costs "
            "with `costs=`. `add_hops=True` makes one that every row has, called hops"
        )
    elif is_guessed and draft.default_costs is None and len(rows) > max(1, len(states) // 10):
        advice = ". If this column is not a cost, name those that are with `costs=`"

    def text(row: int) -> str:
        return cells[row] if isinstance(cells, Cells) else ""

    def describe(row: int) -> str:
        cause = problem(text(row), states[row])
        return f"{draft.place(row)}, column {quoted(title)}: {cause}{advice}"

    # A mark such as X or "closed" says that the arc cannot be used. A typo has digits in it.
    mark = text(rows[0]) if len(rows) else ""
    if not mark or any(map(str.isdigit, mark)) or mark.casefold() in NO_VALUE:
        return Fault(rows, describe)
    condition = f"{title} is {join_names([mark])}"
    return Fault(rows, describe, Offer(f"Close the arcs with {quoted(mark)}", "close", condition))


def without_faults(
    draft: Draft, faults: list[Fault], options: Options, notes: list[str]
) -> NDArray[np.bool_]:
    """Which rows are sound. Raises unless all are, or the user asked to skip the others."""
    sound = np.ones(len(draft.tails), np.bool_)
    for fault in faults:
        sound[fault.rows] = False
    bad = np.flatnonzero(~sound)

    def fault_in(row: int) -> Fault:
        return next(fault for fault in faults if row in fault.rows)

    if len(bad) and len(bad) == len(sound):
        raise InputError(f"{fault_in(bad[0]).describe(bad[0])}.")
    if len(bad) and not options.skip_bad_rows:
        raise _refusal(fault_in(bad[0]), bad, len(sound))
    if draft.incomplete:
        if not options.skip_bad_rows:
            advice = "`skip_bad_rows=True` goes on with what is there."
            raise BadRowError(f"{draft.incomplete} {advice}", [_SKIP])
        notes.append(draft.incomplete)
    for row in bad[:_MOST_ROWS_LISTED].tolist():
        notes.append(Omission(f"Skipped {fault_in(row).describe(row)}."))
    if len(bad) > _MOST_ROWS_LISTED:
        notes.append(f"Skipped {len(bad):,} faulty rows in all.")
    return sound


def _refusal(fault: Fault, bad: NDArray[np.intp], row_count: int) -> BadRowError:
    sentences, offers = [f"{fault.describe(int(bad[0]))}."], []
    if fault.offer:
        sentences.append(fault.offer.advice)
        offers.append(fault.offer)
    if 2 * len(bad) <= row_count:  # without most of its rows, it would be another graph
        which = "this row" if len(bad) == 1 else f"the {len(bad):,} faulty rows"
        sentences.append(f"`skip_bad_rows=True` goes on without {which}.")
        offers.append(_SKIP)
    return BadRowError(" ".join(sentences), offers)
