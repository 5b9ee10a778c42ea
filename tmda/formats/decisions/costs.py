"""The numbers of each objective, in both directions, and the ways that those numbers close."""

from dataclasses import dataclass

import numpy as np

from tmda.formats.common.errors import applying
from tmda.formats.common.options import Options
from tmda.formats.decisions import conditions
from tmda.formats.decisions.dialects import Way, Ways, ways_of
from tmda.formats.decisions.faults import cost_fault
from tmda.formats.decisions.roles import Roles, find_column
from tmda.formats.tables.amounts import Amounts, State, parse_costs
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.formats.tables.numerals import is_number
from tmda.formats.tables.table import ArcTable, Fault
from tmda.notes import Note
from tmda.wording import counted, quoted

_DIRECTIONS = (Way.FORWARD, Way.BACKWARD)


@dataclass(frozen=True)
class Cost:
    name: str
    # Each row's cost going forward and going backward, and the columns that they come from.
    amounts: tuple[Amounts, Amounts]
    columns: tuple[str, str]
    # A number that is the same for each arc is not divided among the pieces of a line.
    counts_arcs: bool


def read_costs(
    table: ArcTable, roles: Roles, options: Options, notes: list[Note]
) -> tuple[list[Cost], Ways]:
    """The objectives, and for each row the `Way` that its costs leave open."""
    named, sources, fits = dict(table.columns), {}, {}
    for name, recipe in roles.added.items():
        with applying("add_costs", options.recipe_text(name)):
            source, condition = conditions.split_recipe(recipe)
            if source not in named and is_number(source):
                named[name] = Cells([source], np.zeros(table.row_count, np.int32))
            else:
                sources[name] = find_column(table, source, roles.titles)
            if condition is not None:
                there, back = fits[name] = conditions.where(table, roles, options, condition, notes)
                rows = counted(int((there | back).sum()), "row")
                notes.append(Note(f"Added the cost {quoted(name)} on {rows}."))

    used = [sources.get(column, column) for column in roles.costs.values()]
    used += [*roles.reverse, *roles.reverse.values()]
    texts = {name: cells for name in used if isinstance(cells := named[name], Cells)}
    titled = {roles.title(name): cells for name, cells in texts.items()}
    marks = choose_marks(titled, table.notation, options.decimal, table.place, notes)
    amounts = {name: own for name in used if isinstance(own := named[name], Amounts)}
    amounts |= {name: parse_costs(own, marks[roles.title(name)]) for name, own in texts.items()}
    open_ways = _apply_reverse_costs(table, roles, amounts, options.undirected)

    costs = []
    for name, column in roles.costs.items():
        source = sources.get(column, column)
        pair = source, roles.reverse.get(source, source)
        forward, backward = (amounts[own] for own in pair)
        if column in fits:
            there, back = fits[column]
            forward, backward = forward.zero_outside(there), backward.zero_outside(back)
        costs.append(Cost(name, (forward, backward), pair, source not in table.columns))
    return costs, open_ways


def _apply_reverse_costs(
    table: ArcTable, roles: Roles, amounts: dict[str, Amounts], undirected: bool
) -> Ways:
    """Where a row has a cost for each direction, a negative one closes that direction."""
    count = table.row_count
    open_ways = np.full(count, Way.BOTH, np.int8)
    closing = [tool.closing_cost for tool in roles.tools if tool.closing_cost]
    for pair in roles.reverse.items():
        shut = [
            (amounts[name].states == State.NEGATIVE) | np.isin(amounts[name].whole, closing)
            for name in pair
        ]
        if undirected:
            # A direction without a cost of its own takes that of the other. With both columns end
            # to end, the other direction's cost lies `count` places further on.
            both = Amounts.joined([amounts[name] for name in pair])
            lacking = np.concatenate(shut) | (both.states == State.MISSING)
            rows = np.arange(2 * count)
            rows = np.where(lacking, np.roll(rows, count), rows)
            amounts[pair[0]], amounts[pair[1]] = both.take(rows[:count]), both.take(rows[count:])
            shut = [lacking[:count] & lacking[count:] & (shut[0] | shut[1])] * 2
        open_ways &= ~ways_of(*shut)
    return open_ways


def unusable(
    table: ArcTable, roles: Roles, costs: list[Cost], ways: Ways
) -> tuple[list[Fault], Ways]:
    """The faulty costs in the directions that are open, and the `Way` that a cost of inf closes."""
    faults, infinite = [], np.zeros_like(ways)
    for cost in costs:
        for way, amounts, column in zip(_DIRECTIONS, cost.amounts, cost.columns, strict=True):
            if amounts.states.any():
                states = amounts.states * (ways & np.int8(way) > 0)
                infinite |= (states == State.CLOSED) * np.int8(way)
                faults.append(cost_fault(table, roles, cost.name, column, states))
    return faults, infinite
