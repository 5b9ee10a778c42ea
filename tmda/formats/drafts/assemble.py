"""From a draft to a graph: choose and scale the costs, drop rows, and say what was done."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import Assumption, Omission
from tmda.formats.common.options import Options
from tmda.formats.costs import Amounts, State, parse_costs, scale
from tmda.formats.decisions.dialects import Way
from tmda.formats.decisions.directions import row_ways
from tmda.formats.decisions.roles import Roles, assign_roles
from tmda.formats.draft import Draft, Fault
from tmda.formats.drafts.conditions import added_columns, closed_ways
from tmda.formats.drafts.coordinates import place_by_columns
from tmda.formats.drafts.faults import cost_fault, without_faults
from tmda.formats.drafts.streets import arc_shapes, street_names
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.graph import Graph, check_size
from tmda.nodes import Nodes
from tmda.wording import counted, listed, quoted


@dataclass
class _Direction:
    """The rows in one direction: which are open, and by objective the column with its costs."""

    open: NDArray[np.bool_]
    columns: list[str]


def assemble(draft: Draft, options: Options) -> Graph:
    roles = assign_roles(draft, options)
    if not roles.costs and any(dialect.may_lack_costs for dialect in roles.dialects):
        options = replace(options, add_hops=True)
        roles = assign_roles(draft, options)
        roles.notes.append(Assumption("Counted the arcs as 'hops', since no cost is in every row."))
    notes = draft.notes + roles.notes
    names = list(roles.costs)
    _check_costs(draft, names)
    check_size(len(draft.nodes), len(draft.tails), len(names))
    closed = closed_ways(draft, roles, options, notes)
    ways = row_ways(draft, roles, options, notes) & ~closed
    ways[draft.closed] = Way.CLOSED
    draft = replace(draft, columns=draft.columns | added_columns(draft, roles, options, notes))
    columns = list(roles.costs.values())
    forward = _Direction(ways & np.int8(Way.FORWARD) > 0, columns)
    backward = _Direction(
        ways & np.int8(Way.BACKWARD) > 0, [roles.reverse.get(name, name) for name in columns]
    )
    directions = [forward, backward] if backward.open.any() else [forward]

    amounts = _parse_columns(draft, roles, options, notes)
    _close_by_reverse_costs(roles, amounts, forward, backward, options.undirected, notes)
    faults = _bad_costs(draft, amounts, directions, guessed=options.costs is None)
    sound = without_faults(draft, draft.faults + faults, options, notes)
    for direction in directions:
        direction.open &= sound
    _close_infinite(draft, amounts, directions, notes)
    tails, heads, lines, forward_count = _arcs(draft, forward, backward)
    rows = lines if draft.pieces is None else draft.pieces.rows[lines]
    check_size(len(draft.nodes), len(tails), len(names))
    doubled = len(tails) - forward_count
    if doubled and not (roles.flags or roles.reverse or draft.pieces):
        notes.append(f"Made two opposite arcs of {counted(doubled, 'undirected edge')}.")
    if draft.measured in columns:
        unit = "metres" if draft.is_measured_in_metres else "the units of the coordinates"
        notes.append(f"Measured {quoted(str(draft.measured))} along the lines, in {unit}.")
    place_by_columns(draft, roles.positions)

    scaled = []
    for name, there, back in zip(names, forward.columns, backward.columns, strict=True):
        column = amounts[there]
        if rows is not None:
            column = Amounts.joined(
                [column.take(rows[:forward_count]), amounts[back].take(rows[forward_count:])]
            )
        if draft.pieces and there not in draft.counts:
            column = column.between(
                draft.pieces.start_shares[lines], draft.pieces.end_shares[lines]
            )
        scaled.append(scale(column, tails, len(draft.nodes)))
        if (kept := scaled[-1].rounded_to) is not None:
            why = "" if kept == limits.DECIMAL_PLACES else ", so that sums fit in 63 bits"
            notes.append(f"Rounded {quoted(name)} to {counted(kept, 'decimal place')}{why}.")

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
        crs=draft.crs,
        shapes=arc_shapes(draft, lines, forward_count),
        streets=street_names(draft, rows),
        zones=draft.zones,
        source=draft.source,
        target=draft.target,
        title=draft.title,
        description=draft.description,
        summary=f"Read {draft.file} as {draft.format}: {size}, costs {listed(names)}.",
        notes=tuple(sorted(notes, key=lambda note: isinstance(note, Assumption))),
        assumptions=tuple(note for note in notes if isinstance(note, Assumption)),
    )


def _check_costs(draft: Draft, names: list[str]) -> None:
    present = list(draft.columns)
    if not names:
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
    forward: _Direction,
    backward: _Direction,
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
            # A direction without a cost of its own takes that of the other. With both columns end
            # to end, the other direction's cost lies `count` places further on.
            count = len(forward.open)
            both = Amounts.joined([amounts[name] for name in pair])
            rows = np.arange(2 * count)
            lacking = np.concatenate(shut) | (both.states == State.MISSING)
            rows = np.where(lacking, np.roll(rows, count), rows)
            amounts.update(
                zip(pair, (both.take(rows[:count]), both.take(rows[count:])), strict=True)
            )
            has_no_cost = lacking[:count] & lacking[count:]
            shut = [has_no_cost & (shut[0] | shut[1])] * 2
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
    draft: Draft, amounts: dict[str, Amounts], directions: list[_Direction], guessed: bool
) -> list[Fault]:
    """The costs that cannot be used, in the directions that are open."""
    faults = []
    for name in dict.fromkeys(name for direction in directions for name in direction.columns):
        if isinstance(draft.columns[name], Cells) or draft.measured:
            needed = np.logical_or.reduce(
                [direction.open for direction in directions if name in direction.columns]
            )
            states = np.where(needed, amounts[name].states, np.int8(State.USABLE))
            faults.append(cost_fault(draft, name, states, guessed))
    return faults


def _close_infinite(
    draft: Draft, amounts: dict[str, Amounts], directions: list[_Direction], notes: list[str]
) -> None:
    closed = np.zeros(len(draft.tails), np.bool_)
    for direction in directions:
        for name in direction.columns:
            infinite = direction.open & (amounts[name].states == State.CLOSED)
            direction.open &= ~infinite
            closed |= infinite
    if count := int(closed.sum()):
        first = draft.place(int(closed.argmax()))
        where = first if count == 1 else f"the first is at {first}"
        notes.append(Omission(f"Closed {counted(count, 'arc')} with a cost of inf ({where})."))


def _arcs(
    draft: Draft, forward: _Direction, backward: _Direction
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int64] | None, int]:
    """Each arc's tail, head and row, and the number of forward arcs, which come first.

    There are no rows if they are simply 0, 1, 2, ... In a layer that is cut into pieces, each arc
    has its piece in place of its row.
    """
    tails, heads, goes_there, goes_back = draft.tails, draft.heads, forward.open, backward.open
    if pieces := draft.pieces:
        tails, heads = pieces.tails, pieces.heads
        goes_there, goes_back = goes_there[pieces.rows], goes_back[pieces.rows]
    elif goes_there.all() and not goes_back.any():
        return tails, heads, None, len(tails)
    there = np.flatnonzero(goes_there)
    back = np.flatnonzero(goes_back & ~(goes_there & (tails == heads)))
    return (
        np.concatenate([tails[there], heads[back]]),
        np.concatenate([heads[there], tails[back]]),
        np.concatenate([there, back]),
        len(there),
    )
