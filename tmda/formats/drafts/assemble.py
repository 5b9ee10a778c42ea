"""From a draft to a graph: choose and scale the costs, drop rows, and say what was done."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import BadRowError, counted, listed, quoted
from tmda.formats.common.options import Options, split_names
from tmda.formats.drafts.costs import Amounts, Scaled, State, parse_costs, problem, scale
from tmda.formats.drafts.draft import Draft, Fault
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.decimal_marks import choose_marks
from tmda.graph import Graph, check_size
from tmda.nodes import Nodes

_MOST_ROWS_LISTED = 100


def assemble(draft: Draft, options: Options) -> Graph:
    notes = list(draft.notes)
    names = _choose_costs(draft, options, notes)
    check_size(len(draft.nodes), len(draft.tails), len(names) + options.add_hops)
    amounts, faults = _parse_columns(draft, names, options, notes)
    usable = _without_faults(draft, draft.faults + faults, options, notes)
    usable &= ~_closed(draft, amounts, usable, notes)
    tails, heads, rows = _arcs(draft, usable, options.undirected, notes)

    scaled = []
    for name, column in zip(names, amounts, strict=True):
        scaled.append(scale(column if rows is None else column.take(rows), tails, len(draft.nodes)))
        if (kept := scaled[-1].rounded_to) is not None:
            why = "" if kept == limits.DECIMAL_PLACES else ", so that sums fit in 63 bits"
            notes.append(f"Rounded {quoted(name)} to {counted(kept, 'decimal place')}{why}.")
    if options.add_hops:
        names = distinct_names([*names, "hops"])
        scaled.append(Scaled(np.ones(len(tails), np.int64), 0))

    size = f"{counted(len(draft.nodes), 'node')}, {counted(len(tails), 'arc')}"
    return Graph(
        nodes=Nodes(draft.nodes),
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


def default_costs(draft: Draft) -> list[str]:
    if draft.default_costs is not None:
        return draft.default_costs
    names = list(draft.columns)
    return [
        name
        for name, column in draft.columns.items()
        if isinstance(column, Amounts) or columns.is_cost(name, column, names)
    ]


def possible_costs(draft: Draft) -> list[str]:
    usual = default_costs(draft)
    return [
        name
        for name, column in draft.columns.items()
        if name in usual or isinstance(column, Amounts) or columns.has_numbers(column)
    ]


def distinct_names(names: Sequence[str]) -> list[str]:
    """The names, with a number after each that repeats an earlier one."""
    taken: dict[str, None] = {}
    for name in names:
        candidate, copy = name, 1
        while candidate in taken:
            copy += 1
            candidate = f"{name} ({copy})"
        taken[candidate] = None
    return list(taken)


def _choose_costs(draft: Draft, options: Options, notes: list[str]) -> list[str]:
    present = list(draft.columns)
    if options.costs is None:
        names = default_costs(draft)
        if unused := [name for name in present if name not in names]:
            notes.append(f"Not used as costs: {listed(unused)}. To change that, give `costs=`.")
    else:
        wanted = [options.costs] if options.costs in present else options.costs
        names = [
            present[columns.find_column(name, present, draft.file)] for name in split_names(wanted)
        ]
        if len(set(names)) < len(names):
            raise InputError(f"The costs {listed(names)} name a column twice. Give each once.")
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
    return names


def _parse_columns(
    draft: Draft, names: list[str], options: Options, notes: list[str]
) -> tuple[list[Amounts], list[Fault]]:
    texts = {name: cells for name in names if isinstance(cells := draft.columns[name], Cells)}
    marks = choose_marks(texts, draft.notation, options.decimal, draft.place, notes)
    amounts, faults = [], []
    for name in names:
        column = draft.columns[name]
        if isinstance(column, Cells):
            parsed = parse_costs(column, marks[name])
            guessed = options.costs is None and draft.default_costs is None
            faults.append(_bad_costs(draft, name, column, parsed, guessed))
            column = parsed
        amounts.append(column)
    return amounts, faults


def _bad_costs(draft: Draft, name: str, cells: Cells, amounts: Amounts, guessed: bool) -> Fault:
    rows = np.flatnonzero(amounts.states > State.CLOSED)
    # So many faults suggest a column that was never meant as a cost.
    doubtful = guessed and len(rows) > max(1, len(cells) // 10)
    advice = ". If this column is not a cost, name those that are with `costs=`" if doubtful else ""

    def describe(row: int) -> str:
        cause = problem(cells[row], amounts.states[row])
        return f"{draft.place(row)}, column {quoted(name)}: {cause}{advice}"

    return Fault(rows, describe)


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


def _closed(
    draft: Draft, amounts: list[Amounts], usable: NDArray[np.bool_], notes: list[str]
) -> NDArray[np.bool_]:
    closed = np.zeros_like(usable)
    for column in amounts:
        closed |= usable & (column.states == State.CLOSED)
    if count := int(closed.sum()):
        first = draft.place(int(closed.argmax()))
        where = first if count == 1 else f"the first is at {first}"
        notes.append(f"Closed {counted(count, 'arc')} with a cost of inf ({where}).")
    return closed


def _arcs(
    draft: Draft, usable: NDArray[np.bool_], undirected: bool, notes: list[str]
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int64] | None]:
    """The tails, the heads and the row of each arc. No rows if they are simply 0, 1, 2, ..."""
    doubled = usable & (draft.two_way | undirected) & (draft.tails != draft.heads)
    if usable.all() and not doubled.any():
        return draft.tails, draft.heads, None
    forward, backward = np.flatnonzero(usable), np.flatnonzero(doubled)
    if len(backward):
        notes.append(f"Made two opposite arcs of {counted(len(backward), 'undirected edge')}.")
    return (
        np.concatenate([draft.tails[forward], draft.heads[backward]]),
        np.concatenate([draft.heads[forward], draft.tails[backward]]),
        np.concatenate([forward, backward]),
    )
