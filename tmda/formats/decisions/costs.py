"""The numbers of each objective, in both directions, and the ways that those numbers close."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.errors import applying
from tmda.formats.common.options import Options, Role
from tmda.formats.decisions import conditions
from tmda.formats.decisions.arithmetic import Values, evaluate, number_in
from tmda.formats.decisions.dialects import Way, Ways, ways_of
from tmda.formats.decisions.formulas import Formula, Operand, Recipe, operands_in
from tmda.formats.decisions.roles import Roles
from tmda.formats.tables.amounts import Amounts, State, parse_costs
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.formats.tables.table import ArcTable
from tmda.notes import Note
from tmda.wording import counted, quoted

# For each pair of columns end to end, the places that its costs were taken from.
_StandIns = dict[Operand, NDArray[np.intp]]


@dataclass(frozen=True)
class Cost:
    name: str
    # Each row's cost going forward and going backward.
    amounts: tuple[Amounts, Amounts]
    # For each direction, the column that it comes from, or why a formula fails in each row.
    origins: Sequence[str | Cells]
    # A number that is the same for each arc is not divided among the pieces of a line.
    counts_arcs: bool


def read_costs(
    table: ArcTable, roles: Roles, recipes: dict[str, Recipe], options: Options, notes: list[Note]
) -> tuple[list[Cost], Ways]:
    """The objectives, and for each row the `Way` that its costs leave open."""
    named, fits = dict(table.columns), {}
    # A cost is either a column for each direction, or is worked out from a formula.
    pairs = {column: (column, roles.reverse.get(column, column)) for column in roles.costs.values()}
    formulas: dict[str, Formula] = {}
    for name, recipe in recipes.items():
        source = recipe.source
        if isinstance(source, str):
            named[name] = Cells([source], np.zeros(table.row_count, np.int32))
        elif isinstance(source, Operand) and roles.of(source.forward) is not Role.SIGNED:
            pairs[name] = source.forward, source.backward
        else:
            formulas[name] = source
        if recipe.condition is not None:
            with applying("add_costs", options.recipe_text(name)):
                fits[name] = conditions.where(table, roles, options, recipe.condition, notes)
            rows = counted(int(np.any(fits[name], axis=0).sum()), "row")
            notes.append(Note(f"Added the cost {quoted(name)} on {rows}."))

    objectives = roles.costs.values()
    used = [column for cost in objectives if cost not in formulas for column in pairs[cost]]
    used += [*roles.reverse, *roles.reverse.values()]
    operands = [
        one for cost in objectives if cost in formulas for one in operands_in(formulas[cost])
    ]
    in_formulas = [column for one in operands for column in (one.forward, one.backward)]
    texts = {name: cells for name in used + in_formulas if isinstance(cells := named[name], Cells)}
    titled = {roles.title(name): cells for name, cells in texts.items()}
    marks = choose_marks(table, titled, options.decimal, notes)
    amounts = {name: own for name in used if isinstance(own := named[name], Amounts)}
    amounts |= {n: parse_costs(own, marks[roles.title(n)]) for n, own in texts.items() if n in used}
    open_ways, stand_ins = _apply_reverse_costs(table, roles, amounts, options.undirected)

    costs = []
    for name, column in roles.costs.items():
        origins: Sequence[str | Cells]
        if column in formulas:
            operands = list(dict.fromkeys(operands_in(formulas[column])))
            values = {one: _values(table, roles, one, marks, stand_ins) for one in operands}
            both, reasons = evaluate(formulas[column], values, 2 * table.row_count)
            halves = np.split(np.arange(2 * table.row_count), 2)
            forward, backward = map(both.take, halves)
            origins = [Cells(reasons.texts, reasons.codes[rows]) for rows in halves]
        else:
            origins = pairs[column]
            forward, backward = (amounts[own] for own in pairs[column])
        if column in fits:
            there, back = fits[column]
            forward, backward = forward.zero_outside(there), backward.zero_outside(back)
        counts_arcs = column in recipes and not operands_in(recipes[column].source)
        costs.append(Cost(name, (forward, backward), origins, counts_arcs))
    return costs, open_ways


def _values(
    table: ArcTable, roles: Roles, operand: Operand, marks: dict[str, str], stand_ins: _StandIns
) -> Values:
    """A column's numbers for each row going forward, and then for each row going backward."""
    there = table.cells(operand.forward)
    sides = [(operand.forward, there)]
    if roles.of(operand.forward) is Role.SIGNED:
        sides.append((operand.forward, conditions.negated(there)))
    elif operand.backward != operand.forward:
        sides.append((operand.backward, table.cells(operand.backward)))
    distinct = []
    for name, cells in sides:
        title = roles.title(name)
        distinct += [number_in(title, text, marks.get(title, ".")) for text in cells.texts]
    codes = there.followed_by(sides[1][1]).codes if sides[1:] else np.tile(there.codes, 2)
    return distinct, codes[stand_ins[operand]] if operand in stand_ins else codes


def _apply_reverse_costs(
    table: ArcTable, roles: Roles, amounts: dict[str, Amounts], undirected: bool
) -> tuple[Ways, _StandIns]:
    """Where a row has a cost for each direction, a negative one closes that direction."""
    count, stand_ins = table.row_count, {}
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
            rows = stand_ins[Operand(*pair)] = np.where(lacking, np.roll(rows, count), rows)
            amounts[pair[0]], amounts[pair[1]] = both.take(rows[:count]), both.take(rows[count:])
            shut = [lacking[:count] & lacking[count:] & (shut[0] | shut[1])] * 2
        open_ways &= ~ways_of(*shut)
    return open_ways, stand_ins
