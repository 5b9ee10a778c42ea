"""From a reading to its graph. Nothing is decided here."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.formats.common.options import Role
from tmda.formats.decisions.dialects import Way
from tmda.formats.decisions.reading import Reading
from tmda.formats.tables import columns, contents
from tmda.formats.tables.amounts import Amounts, scale
from tmda.formats.tables.cells import NO_VALUE, Cells, list_items
from tmda.formats.tables.positions import placed_by_columns
from tmda.graph import Graph, check_size
from tmda.maps.shapes import Shapes
from tmda.nodes import Nodes
from tmda.notes import Kind, Note
from tmda.wording import counted, listed

# The likeliest come first.
_STREET_COLUMNS = "streetname street stname roadname fullname name strasse straße nom"


def build(reading: Reading, own_nodes: Sequence[Hashable] = ()) -> Graph:
    """`own_nodes` are the caller's objects, in place of the nodes' names."""
    table = reading.table
    network = placed_by_columns(table, reading.roles.named(Role.POSITION))
    tails, heads, pieces = network.tails, network.heads, network.pieces

    # Each arc has a line, which is its row or its piece. The forward arcs come first.
    ways = reading.ways[pieces.rows] if pieces else reading.ways
    is_plain = not pieces and bool((ways == Way.FORWARD).all())
    lines, forward_count = None, len(tails)
    if not is_plain:
        is_loop = (ways == Way.BOTH) & (tails == heads)
        there = np.flatnonzero(ways & np.int8(Way.FORWARD))
        back = np.flatnonzero(ways & np.int8(Way.BACKWARD) * ~is_loop)
        tails, heads = np.r_[tails[there], heads[back]], np.r_[heads[there], tails[back]]
        lines, forward_count = np.r_[there, back], len(there)
    rows = pieces.rows[lines] if pieces else lines
    check_size(len(network.nodes), len(tails), len(reading.costs))

    scaled = []
    for cost in reading.costs:
        column, backward = cost.amounts
        if rows is not None:
            parts = column.take(rows[:forward_count]), backward.take(rows[forward_count:])
            column = Amounts.joined(parts)
        if pieces and not cost.counts_arcs:
            column = column.between(pieces.start_shares[lines], pieces.end_shares[lines])
        scaled.append(scale(column, tails, len(network.nodes)))
    objectives = tuple(cost.name for cost in reading.costs)
    values, decimals, rounded_to = zip(*scaled, strict=True)

    # The doubts about the costs matter most, so they come before the hints at unused columns.
    ends, directions, closed, costs = reading.decisions
    notes = [*reading.notes, *ends.notes, *costs.notes, *directions.notes, *closed.notes]
    for kept in sorted(set(rounded_to) - {None}):
        names = listed([n for n, own in zip(objectives, rounded_to, strict=True) if own == kept])
        why = "" if kept == limits.DECIMAL_PLACES else ", so that sums fit in 63 bits"
        notes.append(Note(f"Rounded {names} to {counted(kept, 'decimal place')}{why}."))
    notes = [note for note in notes if note.kind is not Kind.PLAIN]

    shapes = None
    if geometry := table.lines:
        lines = np.arange(len(tails), dtype=np.int64) if lines is None else lines
        runs_backward = np.arange(len(lines)) >= forward_count
        runs_backward ^= False if pieces else table.drawn_backward()[lines]
        shapes = Shapes(geometry.points, geometry.starts, lines, runs_backward)
    # Only a graph with a map has streets. Elsewhere a column of names may name anything.
    streets = None if network.coordinates is None else _street_column(reading)
    labels = None if streets else _label_column(reading, tails, heads, rows)
    size = f"{counted(len(network.nodes), 'node')}, {counted(len(tails), 'arc')}"
    return Graph(
        nodes=Nodes(own_nodes or network.nodes, network.labels, network.aliases),
        tails=tails,
        heads=heads,
        costs=np.stack(values, axis=1),
        objectives=objectives,
        decimals=decimals,
        positions=rows,
        coordinates=network.coordinates,
        crs=network.crs,
        shapes=shapes,
        streets=_texts_of_arcs(streets, rows),
        arc_labels=_texts_of_arcs(labels, rows),
        is_joined=pieces is not None,
        zones=network.zones,
        source=network.source,
        target=network.target,
        title=table.title,
        description=table.description,
        summary=f"Read {table.file} as {table.format}: {size}, costs {listed(objectives)}.",
        decisions=reading.decisions,
        notes=tuple(sorted(notes, key=lambda note: note.kind is Kind.ASSUMPTION)),
    )


def _street_column(reading: Reading) -> Cells | None:
    by_key = {columns.key(name): cells for name, cells in reading.table.attributes.items()}
    named = (by_key[key] for key in _STREET_COLUMNS.split() if key in by_key)
    return next((c for c in named if not (contents.is_empty(c) or contents.has_numbers(c))), None)


def _label_column(
    reading: Reading, tails: NDArray[np.int32], heads: NDArray[np.int32], rows: NDArray | None
) -> Cells | None:
    """The unused column that tells the most parallel arcs apart, such as their mode or line."""
    candidates = [
        cells
        for name, cells in reading.table.attributes.items()
        if reading.roles.of(name) is Role.UNUSED and contents.is_label(name, cells)
    ]
    if not candidates or reading.table.geometry:
        return None
    keys = tails.astype(np.int64) << 32 | heads
    order = np.argsort(keys)
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = (order[at] if rows is None else rows[order[at]] for at in (repeats, repeats + 1))
    counts = [np.count_nonzero(cells.codes[one] != cells.codes[other]) for cells in candidates]
    return candidates[counts.index(max(counts))] if any(counts) else None


def _texts_of_arcs(cells: Cells | None, rows: NDArray | None) -> NDArray[np.object_] | None:
    if cells is None:
        return None
    names = ["" if t.casefold() in NO_VALUE else " / ".join(list_items(t)) for t in cells.texts]
    return np.array(names, object)[cells.codes if rows is None else cells.codes[rows]]
