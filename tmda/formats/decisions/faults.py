"""Faulty rows: what to say about them, and going on without them if the user asks to."""

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.common.errors import BadRowError
from tmda.formats.common.options import Options, join_names
from tmda.formats.decisions.costs import Cost
from tmda.formats.decisions.dialects import Way, Ways
from tmda.formats.decisions.roles import Roles
from tmda.formats.tables.amounts import State, problem
from tmda.formats.tables.cells import NO_VALUE
from tmda.formats.tables.table import ArcTable, Fault, Rows
from tmda.notes import Kind, Note, Offer
from tmda.wording import quoted

_MOST_ROWS_DESCRIBED, _MOST_ROWS_LISTED = 5, 100
_SKIP = Offer("Skip the bad rows", "skip_bad_rows")


def unusable(
    table: ArcTable, roles: Roles, costs: list[Cost], ways: Ways
) -> tuple[list[Fault], Ways]:
    """The faulty costs in the directions that are open, and the `Way` that a cost of inf closes."""
    faults, infinite = [], np.zeros_like(ways)
    for cost in costs:
        for side, way in enumerate((Way.FORWARD, Way.BACKWARD)):
            if cost.amounts[side].states.any():
                states = cost.amounts[side].states * (ways & np.int8(way) > 0)
                infinite |= (states == State.CLOSED) * np.int8(way)
                faults.append(_cost_fault(table, roles, cost, side, states))
    return faults, infinite


def _cost_fault(table: ArcTable, roles: Roles, cost: Cost, side: int, states: NDArray) -> Fault:
    """The rows whose `states` say that the cost cannot be used, forward (0) or backward (1)."""
    rows, objective, origin = np.flatnonzero(states > State.CLOSED), cost.name, cost.origins[side]
    if not isinstance(origin, str):  # a formula, with its reason for each row
        title = f"cost {quoted(objective)}" + (" for the way back" if side else "")
        return Fault(rows, lambda row: f"{table.place(row)}, {title}: {origin[row]}")
    title = roles.title(origin)
    # The column of an added cost that is one number has no cells of its own.
    texts = table.texts.get(origin) or [roles.added.get(origin, "")] * table.row_count
    advice, offers = "", []
    # A mark such as X or "closed" says that the arc cannot be used. A typo has digits in it.
    mark = texts[rows[0]] if len(rows) else ""
    if mark and not any(map(str.isdigit, mark)) and mark.casefold() not in NO_VALUE:
        condition = f"{title} is {join_names([mark])}"
        offers.append(Offer(f"Close the arcs with {quoted(mark)}", "close", condition))
    if len(rows) > max(1, len(states) // 10):
        advice = f". That column fails in {len(rows):,} of the {len(states):,} rows"
        if len(roles.costs) > 1 and objective not in roles.added:
            offers.append(roles.costs_offer("Leave that cost out", less=[roles.costs[objective]]))

    def describe(row: int) -> str:
        cause = problem(texts[row], states[row])
        return f"{table.place(row)}, column {quoted(title)}: {cause}{advice}"

    return Fault(rows, describe, offers)


def sound_rows(
    table: ArcTable, cost_faults: list[Fault], needed: Rows, options: Options, notes: list[Note]
) -> Rows:
    """Raises unless all `needed` rows are sound, or the user asked to skip the others."""
    faults, sound = [*table.faults, *cost_faults], table.sound_rows.copy()
    for fault in cost_faults:
        sound[fault.rows] = False
    bad = np.flatnonzero(needed & ~sound).tolist()

    def fault_in(row: int) -> Fault:
        return next(fault for fault in faults if row in fault.rows)

    if bad and not (options.skip_bad_rows and sound.any()):
        raise _refusal(fault_in(bad[0]), bad, table.row_count)
    if table.incomplete:
        if not options.skip_bad_rows:
            advice = "`skip_bad_rows=True` goes on with what is there."
            raise BadRowError(f"{table.incomplete} {advice}", [_SKIP])
        notes.append(Note(table.incomplete))
    for row in bad[:_MOST_ROWS_DESCRIBED]:
        notes.append(Note(f"Skipped {fault_in(row).describe(row)}.", Kind.OMISSION))
    if more := bad[_MOST_ROWS_DESCRIBED:_MOST_ROWS_LISTED]:
        places = (
            table.place(row).removeprefix(f"{table.file}, ").partition(" (")[0] for row in more
        )
        statement = f"Skipped {len(bad):,} faulty rows in all. The next are {', '.join(places)}."
        notes.append(Note(statement, Kind.OMISSION))
    return sound


def _refusal(fault: Fault, bad: list[int], row_count: int) -> InputError:
    offers = list(fault.offers)
    if len(bad) == row_count:  # closing them would leave nothing
        offers = [offer for offer in offers if offer.option != "close"]
    sentences = [f"{fault.describe(bad[0])}.", *(offer.advice for offer in offers)]
    if 2 * len(bad) <= row_count:  # without most of its rows, it would be another graph
        which = "this row" if len(bad) == 1 else f"the {len(bad):,} faulty rows"
        sentences.append(f"`skip_bad_rows=True` goes on without {which}.")
        offers.append(_SKIP)
    return BadRowError(" ".join(sentences), offers)
