"""From a draft to a graph: choose and scale the costs, drop rows, and say what was done."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import BadRowError, counted, distinct_names, listed, quoted
from tmda.formats.common.options import Options
from tmda.formats.decisions.dialects import Way
from tmda.formats.decisions.directions import row_ways
from tmda.formats.decisions.roles import Candidates, Roles, assign_roles
from tmda.formats.drafts.coordinates import place_by_columns
from tmda.formats.drafts.costs import Amounts, Scaled, State, parse_costs, problem, scale
from tmda.formats.drafts.draft import Draft, Fault
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.graph import Graph, check_size
from tmda.nodes import Nodes

_MOST_ROWS_LISTED = 100


@dataclass
class _Side:
    """The rows in one direction: which are open, and by objective the column with its costs."""

    open: NDArray[np.bool_]
    columns: list[str]


def assemble(draft: Draft, options: Options) -> Graph:
    roles = roles_of(draft, options)
    notes = draft.notes + roles.notes
    names = list(roles.costs)
    _check_costs(draft, names, options)
    check_size(len(draft.nodes), len(draft.tails), len(names) + options.add_hops)
    ways = row_ways(draft, roles, options, notes)
    columns = list(roles.costs.values())
    forward = _Side(ways & np.int8(Way.FORWARD) > 0, columns)
    backward = _Side(
        ways >= np.int8(Way.BACKWARD), [roles.reverse.get(name, name) for name in columns]
    )
    sides = [forward, backward] if backward.open.any() else [forward]

    amounts = _parse_columns(draft, roles, options, notes)
    _close_by_reverse_costs(roles, amounts, forward, backward, options.undirected, notes)
    faults = _bad_costs(draft, amounts, sides, guessed=options.costs is None)
    sound = _without_faults(draft, draft.faults + faults, options, notes)
    for side in sides:
        side.open &= sound
    _close_infinite(draft, amounts, sides, notes)
    tails, heads, rows, turn = _arcs(draft, forward, backward)
    if not (roles.flags or roles.reverse) and (doubled := len(tails) - turn):
        notes.append(f"Made two opposite arcs of {counted(doubled, 'undirected edge')}.")
    place_by_columns(draft, roles.positions)

    scaled = []
    for name, there, back in zip(names, forward.columns, backward.columns, strict=True):
        column = amounts[there]
        if rows is not None:
            column = Amounts.joined([column.take(rows[:turn]), amounts[back].take(rows[turn:])])
        scaled.append(scale(column, tails, len(draft.nodes)))
        if (kept := scaled[-1].rounded_to) is not None:
            why = "" if kept == limits.DECIMAL_PLACES else ", so that sums fit in 63 bits"
            notes.append(f"Rounded {quoted(name)} to {counted(kept, 'decimal place')}{why}.")
    if options.add_hops:
        names = distinct_names([*names, "hops"])
        scaled.append(Scaled(np.ones(len(tails), np.int64), 0))

    size = f"{counted(len(draft.nodes), 'node')}, {counted(len(tails), 'arc')}"
    return Graph(
        nodes=Nodes(draft.nodes, draft.labels, draft.aliases),
        tails=tails,
        heads=heads,
        costs=np.stack([column.values for column in scaled], axis=1),
        objectives=tuple(names),
        decimals=tuple(column.places for column in scaled),
        positions=rows,
        coordinates=draft.coordinates,
        zones=draft.zones,
        source=draft.source,
        target=draft.target,
        title=draft.title,
        description=draft.description,
        summary=f"Read {draft.file} as {draft.format}: {size}, costs {listed(names)}.",
        notes=tuple(notes),
    )


def roles_of(draft: Draft, options: Options) -> Roles:
    cells = {name: own if isinstance(own, Cells) else None for name, own in draft.columns.items()}
    candidates = Candidates(
        file=draft.file,
        cells=cells,
        default_costs=draft.default_costs,
        ends=draft.end_columns,
        ids=draft.id_columns,
        titles=draft.titles,
        directions=draft.direction_in_columns,
    )
    return assign_roles(candidates, options)


def _check_costs(draft: Draft, names: list[str], options: Options) -> None:
    present = list(draft.columns)
    if not names and not options.add_hops:
        choose = f"choose from {listed(present)} with `costs=`" if present else "add a column"
        raise InputError(
            f"{draft.file} has no costs. Each arc needs at least one number: {choose}, "
            "or count the arcs with `add_hops=True`."
        )
    if len(names) > limits.OBJECTIVES:
        raise InputError(
            f"{draft.file} has {len(names):,} costs. The limit is {limits.OBJECTIVES} objectives. "
            "Choose some with `costs=`."
        )


def _parse_columns(
    draft: Draft, roles: Roles, options: Options, notes: list[str]
) -> dict[str, Amounts]:
    names = [*roles.costs.values(), *roles.reverse, *roles.reverse.values()]
    used = {name: draft.columns[name] for name in names}
    texts = {
        draft.titles.get(name, name): cells
        for name, cells in used.items()
        if isinstance(cells, Cells)
    }
    marks = choose_marks(texts, draft.notation, options.decimal, draft.place, notes)
    return {
        name: parse_costs(own, marks[draft.titles.get(name, name)])
        if isinstance(own, Cells)
        else own
        for name, own in used.items()
    }


def _close_by_reverse_costs(
    roles: Roles,
    amounts: dict[str, Amounts],
    forward: _Side,
    backward: _Side,
    undirected: bool,
    notes: list[str],
) -> None:
    """Where a row has a cost for each direction, a negative one closes that direction."""
    closing = [dialect.closing_cost for dialect in roles.dialects if dialect.closing_cost]
    for pair in roles.reverse.items():
        shut = [
            (amounts[name].states == State.NEGATIVE) | np.isin(amounts[name].whole, closing)
            for name in pair
        ]
        if undirected:
            # A direction without a cost of its own takes that of the other.
            count = len(forward.open)
            both, rows = Amounts.joined([amounts[name] for name in pair]), np.arange(2 * count)
            lacking = np.concatenate(shut) | (both.states == State.MISSING)
            rows = np.where(lacking, np.roll(rows, count), rows)
            amounts.update(
                zip(pair, (both.take(rows[:count]), both.take(rows[count:])), strict=True)
            )
            shut = [lacking[:count] & lacking[count:] & (shut[0] | shut[1])] * 2
        forward.open &= ~shut[0]
        backward.open &= ~shut[1]
    if roles.reverse:
        pairs = ", ".join(f"{quoted(b)} for {quoted(a)}" for a, b in roles.reverse.items())
        both_ways = int((forward.open & backward.open).sum())
        notes.append(
            f"Took the costs of the reverse direction from {pairs}. A negative cost closes its "
            f"direction, which leaves {counted(both_ways, 'row')} open both ways."
        )


def _bad_costs(
    draft: Draft, amounts: dict[str, Amounts], sides: list[_Side], guessed: bool
) -> list[Fault]:
    """The costs that cannot be used, in the directions that are open."""

    def fault(name: str, cells: Cells) -> Fault:
        states = amounts[name].states
        needed = np.logical_or.reduce([side.open for side in sides if name in side.columns])
        rows = np.flatnonzero(needed & (states > State.CLOSED))
        advice = ""
        # So many faults suggest a column that was never meant as a cost.
        if guessed and draft.default_costs is None and len(rows) > max(1, len(cells) // 10):
            advice = ". If this column is not a cost, name those that are with `costs=`"
        column = quoted(draft.titles.get(name, name))
        return Fault(
            rows,
            lambda row: (
                f"{draft.place(row)}, column {column}: {problem(cells[row], states[row])}{advice}"
            ),
        )

    names = dict.fromkeys(name for side in sides for name in side.columns)
    return [fault(name, cells) for name in names if isinstance(cells := draft.columns[name], Cells)]


def _without_faults(
    draft: Draft, faults: list[Fault], options: Options, notes: list[str]
) -> NDArray[np.bool_]:
    """Which rows are sound. Raises unless all are, or the user asked to skip the others."""
    sound = np.ones(len(draft.tails), np.bool_)
    for fault in faults:
        sound[fault.rows] = False
    bad = np.flatnonzero(~sound)

    def describe(row: int) -> str:
        return next(fault.describe(row) for fault in faults if row in fault.rows)

    if len(bad) and len(bad) == len(sound):
        raise InputError(f"{describe(int(bad[0]))}.")
    if len(bad) and not options.skip_bad_rows:
        which = "this row" if len(bad) == 1 else f"the {len(bad):,} faulty rows"
        raise BadRowError(f"{describe(int(bad[0]))}. `skip_bad_rows=True` goes on without {which}.")
    if draft.incomplete:
        if not options.skip_bad_rows:
            raise BadRowError(
                f"{draft.incomplete} `skip_bad_rows=True` goes on with what is there."
            )
        notes.append(draft.incomplete)
    notes += [f"Skipped {describe(row)}." for row in bad[:_MOST_ROWS_LISTED].tolist()]
    if len(bad) > _MOST_ROWS_LISTED:
        notes.append(f"Skipped {len(bad):,} faulty rows in all.")
    return sound


def _close_infinite(
    draft: Draft, amounts: dict[str, Amounts], sides: list[_Side], notes: list[str]
) -> None:
    closed = np.zeros(len(draft.tails), np.bool_)
    for side in sides:
        for name in side.columns:
            infinite = side.open & (amounts[name].states == State.CLOSED)
            side.open &= ~infinite
            closed |= infinite
    if count := int(closed.sum()):
        first = draft.place(int(closed.argmax()))
        where = first if count == 1 else f"the first is at {first}"
        notes.append(f"Closed {counted(count, 'arc')} with a cost of inf ({where}).")


def _arcs(
    draft: Draft, forward: _Side, backward: _Side
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int64] | None, int]:
    """Each arc's tail, head and row, and how many of them go forward. Those come first.

    There are no rows if they are simply 0, 1, 2, ...
    """
    if forward.open.all() and not backward.open.any():
        return draft.tails, draft.heads, None, len(draft.tails)
    there = np.flatnonzero(forward.open)
    back = np.flatnonzero(backward.open & ~(forward.open & (draft.tails == draft.heads)))
    return (
        np.concatenate([draft.tails[there], draft.heads[back]]),
        np.concatenate([draft.heads[there], draft.tails[back]]),
        np.concatenate([there, back]),
        len(there),
    )
