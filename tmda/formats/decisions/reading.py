"""The one reading of a table. It holds the four decisions, and all that follows from them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.errors import applying
from tmda.formats.common.options import Options
from tmda.formats.decisions import conditions, doubts, openstreetmap
from tmda.formats.decisions.costs import Cost, read_costs
from tmda.formats.decisions.dialects import Way, Ways, recognised, ways_of, with_whole_names
from tmda.formats.decisions.directions import decide_directions
from tmda.formats.decisions.ends import decide_ends
from tmda.formats.decisions.faults import sound_rows, unusable
from tmda.formats.decisions.formulas import parse_recipes
from tmda.formats.decisions.roles import Roles, assign_roles, check_costs
from tmda.formats.tables.positions import Positions, placed_by_file
from tmda.formats.tables.table import ArcTable, Table
from tmda.notes import Decision, Kind, Note, assumption, plain
from tmda.wording import counted, quoted


@dataclass(frozen=True)
class Reading:
    table: ArcTable
    roles: Roles
    # For each row, the directions in which it makes an arc.
    ways: Ways
    costs: Sequence[Cost]
    # Ends, Directions, Closed and Minimise.
    decisions: tuple[Decision, ...]
    # The notes that belong to none of the decisions.
    notes: Sequence[Note]


def lay_out(
    table: Table, options: Options, positions: Positions | None = None
) -> tuple[ArcTable, Decision, Roles]:
    """The first half of `decide`, which says what each column is for."""
    table = with_whole_names(table)
    arcs, ends = decide_ends(table, recognised(table), options)
    arcs = placed_by_file(arcs, positions) if positions else arcs
    return arcs, ends, assign_roles(arcs, recognised(arcs), options)


def decide(table: Table, options: Options, positions: Positions | None = None) -> Reading:
    """Raises InputError for a faulty row, or for a question that an option must answer."""
    table, ends, roles = lay_out(table, options, positions)
    check_costs(table, roles)
    recipes = parse_recipes(table, roles, options)
    notes, about_costs = list(table.notes), doubts.notes_on_costs(table, roles, recipes)
    if table.unread_lines:
        notes.append(Note(f"Did not read the lines, so arcs are straight. {table.unread_lines}"))

    about_closed: list[Note] = []
    closed = _closed_ways(table, roles, options, about_closed)
    is_needed = closed != Way.BOTH
    costs, priced = read_costs(table, roles, recipes, options, about_costs)
    ways, directions = decide_directions(table, roles, options, is_needed, priced)
    goes_back = bool((ways & np.int8(Way.BACKWARD)).any())
    about_signs = doubts.notes_on_signs(table, roles, recipes, options, goes_back)
    directions = replace(directions, notes=(*directions.notes, *about_signs))
    ways &= ~closed
    faults, infinite = unusable(table, roles, costs, ways)
    ways *= sound_rows(table, faults, is_needed, options, notes)
    if len(rows := np.flatnonzero(ways & infinite)):
        where = ("" if len(rows) == 1 else "the first is at ") + table.place(int(rows[0]))
        statement = f"Closed {counted(len(rows), 'arc')} with a cost of inf ({where})."
        about_closed.append(Note(statement, Kind.OMISSION))

    if not options.close and (kinds := doubts.kinds_of_rows(table, roles, most=6)):
        statement = f"Closed no way by {kinds}. If a value there closes ways, give `close=`."
        about_closed.append(assumption(statement))
    closing = tuple(about_closed or [plain("Nothing.")])
    decisions = (
        ends,
        directions,
        Decision("Closed", "close", closing, is_stated=bool(options.close)),
        Decision("Minimise", "costs", tuple(about_costs), roles.are_costs_stated),
    )
    return Reading(table, roles, ways & ~infinite, costs, decisions, notes)


def _closed_ways(table: ArcTable, roles: Roles, options: Options, notes: list[Note]) -> Ways:
    """For each row, the `Way` that a condition closes. A row without a line is closed too."""
    closed = np.zeros(table.row_count, np.int8)
    if pieces := table.network.pieces:
        closed[np.bincount(pieces.rows, minlength=table.row_count) == 0] = Way.BOTH
        notes += openstreetmap.note_on_other_lines(table, roles.stated)
    for condition in options.close:
        with applying("close", condition):
            there, back = conditions.where(table, roles, options, condition, notes)
            closed |= ways_of(there, back)
            if np.all(closed == Way.BOTH):
                raise InputError(f"{quoted(condition)} closes every row that is left.")
        rows = counted(int((there | back).sum()), "row")
        each = "" if np.array_equal(there, back) else ", each in the direction that fits"
        notes.append(Note(f"Closed {rows} where {quoted(condition)}{each}."))
    return closed
