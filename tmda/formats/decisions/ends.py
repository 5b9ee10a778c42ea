"""The first decision: which nodes each row joins, by two columns or else by its line."""

import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from tmda.analysis.diagnosis import parts_note
from tmda.errors import InputError
from tmda.formats.common.options import Options, Role, role_offer
from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.decisions import openstreetmap
from tmda.formats.decisions.dialects import Dialect
from tmda.formats.decisions.end_columns import choose_ends, given_roles, id_columns
from tmda.formats.tables import columns, node_names
from tmda.formats.tables.amounts import Amounts, State
from tmda.formats.tables.cells import Cells, list_items
from tmda.formats.tables.geometry import holds_lines, lines_in_cells, why_unread
from tmda.formats.tables.positions import coordinate, placed_at_line_ends
from tmda.formats.tables.table import ArcTable, Fault, Network, Table
from tmda.maps.junctions import join_lines
from tmda.maps.touching import SAME_HEIGHT
from tmda.notes import Decision, Note, assumption, plain, warning
from tmda.wording import counted, listed, quoted

# A stand-in column for the lines' own heights, so that they can be given the role unused.
_OWN_HEIGHTS = "line height"
# Whole numbers up to this count floors or decks, and are no heights in metres.
_HIGHEST_LEVEL = 50
_HIGHEST_FLYOVER = 20
_TOTAL = re.compile(r"(?i)((grand )?totals?|sum|summe|gesamt):?")
_VECTOR = re.compile(r"[(\[] ?[\d.]+([,; ]+[\d.]+){1,15} ?[)\]]")


def decide_ends(table: Table, tools: list[Dialect], options: Options) -> tuple[ArcTable, Decision]:
    if isinstance(table, ArcTable):
        notes = [plain("As the file gives them.")]
        if options.ends is not None:
            notes.append(warning("This format has no choice of ends, so `ends=` is not used."))
        return table, Decision("Ends", "", tuple(notes), is_stated=True)

    if table.geometry is None and (wkt := next(filter(holds_lines, table.texts.values()), None)):
        table = replace(table, geometry=lines_in_cells(wkt), unread_lines=why_unread(wkt))
    notes = []
    roles = given_roles(table, options)
    levels = columns.level_columns(list(table.columns)) if table.geometry else ()
    if ends := choose_ends(table, tools, options, levels, notes):
        arcs = _by_columns(table, ends, levels, notes)
    else:
        arcs = _by_lines(table, levels, roles | options.roles, notes)
    arcs = replace(arcs, never_costs=id_columns(table, ends or ()), has_direction_columns=True)
    if (lines := table.geometry) and "length" not in map(columns.key, table.columns):
        # To the centimetre, if in metres. A row without a line has no length.
        lengths = Amounts.of_floats(lines.lengths(), 2 if lines.distances[1] else 6)
        lengths.states[np.diff(lines.starts) == 0] = State.MISSING
        arcs = replace(arcs, columns={**arcs.columns, "length": lengths})
    if lines and (lost := lines.lost_points):
        notes.append(warning(f"Left out {counted(lost, 'point')} whose x or y is no number."))
    is_stated = options.ends is not None or {Role.FROM, Role.TO} <= set(roles.values())
    return openstreetmap.with_tag_columns(arcs), Decision("Ends", "ends", tuple(notes), is_stated)


def _by_columns(
    table: Table, names: tuple[str, str], levels: tuple[str, ...], notes: list[Note]
) -> ArcTable:
    ends = [_unguarded(table.texts[name]) for name in names]
    network = node_names.join_float_ids(node_names.number_nodes(*ends), ends, notes)
    notes += node_names.lookalike_notes(network.nodes)
    faults = [*table.faults]
    # A spreadsheet's last row may add up every column, even those with the nodes' numbers.
    (first, cells), last = next(iter(table.texts.items())), table.row_count - 1
    if last and first not in names and _TOTAL.fullmatch(cells[last]):
        why = f"{table.place(last)}: this looks like a row of totals. Remove it"
        faults.append(Fault.of({last: why}))
    faults += map(node_names.missing_ends, ends, names, [table.place] * 2)
    network = replace(network, columns=names, levels=levels)
    named = _with_vectors_split(table.texts, names)
    return placed_at_line_ends(table.with_network(network, faults=faults, columns=named))


def _unguarded(cells: Cells) -> Cells:
    texts = list(cells.texts)  # which writes a DataFrame's floats out only once
    has_guards = "'" in "".join(texts)
    return Cells(list(map(without_spreadsheet_guard, texts)) if has_guards else texts, cells.codes)


def _with_vectors_split(named: dict[str, Cells], ends: tuple[str, str]) -> dict[str, Cells]:
    """A table's only other column may hold all of a row's costs, as in (4 30)."""
    others = [name for name in named if name not in ends]
    if len(others) != 1 or not all(map(_VECTOR.fullmatch, named[others[0]].texts)):
        return named
    cells = named[others[0]]
    vectors = zip_longest(*(re.findall(r"[\d.]+", text) for text in cells.texts), fillvalue="")
    parts = {f"{others[0]}.{i}": Cells(list(v), cells.codes) for i, v in enumerate(vectors, 1)}
    return {name: named[name] for name in ends} | parts


def _by_lines(
    table: Table, levels: tuple[str, ...], roles: dict[str, Role], notes: list[Note]
) -> ArcTable:
    geometry, named = table.geometry, dict(table.columns)
    assert geometry is not None
    notes.append(plain("Lines that share a point are joined there."))
    if geometry.heights is not None:
        named[_OWN_HEIGHTS] = Cells(["z"], np.zeros(table.row_count, np.int32))
    levels, heights = _find_heights(table, levels, roles, notes)
    if levels:
        notes.append(plain(f"They must be on one level, by {listed(levels, ' and ')}."))
    if heights is not geometry.heights:
        geometry = replace(geometry, heights=heights)
    is_way = ~openstreetmap.other_lines(table, roles)
    if not is_way.all():  # a river would cut the streets that it touches, and have nodes of its own
        first, stop = geometry.starts[:-1], geometry.starts[1:]
        geometry = geometry.stretches(first, np.where(is_way, stop, first))
    joined = join_lines(geometry, notes) if len(geometry.points) else None
    if not (joined and len(joined[0].rows)):
        raise InputError(f"{table.file} has no line with two different points. Check the layer.")
    pieces, ends, places = joined
    piece_counts = np.bincount(pieces.rows, minlength=table.row_count)
    if lineless := int(np.sum(is_way & (piece_counts == 0))):
        notes.append(Note(f"Left out {counted(lineless, 'row')} without a line."))
    if split := int((piece_counts > 1).sum()):
        notes.append(Note(f"Split {counted(split, 'line')}, and divided the costs by length."))
    tails, heads = ends.T
    notes.append(parts_note(tails, heads, len(places)))
    network = Network(range(1, len(places) + 1), tails, heads, pieces=pieces, levels=levels)
    return table.with_network(replace(network, coordinates=places, crs=geometry.crs), columns=named)


def _find_heights(
    table: Table, pair: tuple[str, ...], roles: dict[str, Role], notes: list[Note]
) -> tuple[tuple[str, ...], NDArray[np.float64] | None]:
    """The columns that give the heights, and one height for each point. `pair` has those for the
    two ends of each line, if there are such."""
    assert table.geometry is not None
    levels, heights = pair or _floor_column(table, roles, notes), table.geometry.heights
    if levels and Role.UNUSED not in map(roles.get, levels):
        return levels, _heights_in(table, levels)
    if heights is None or roles.get(_OWN_HEIGHTS) == Role.UNUSED:
        return (), None
    # Among surveyed lines, those that were drawn by hand have the height 0.
    surveyed = np.where(heights == 0, np.nan, heights)
    is_high = np.nanmin(np.abs(surveyed)) > _HIGHEST_FLYOVER
    return (_OWN_HEIGHTS,), surveyed if is_high else _spread_if_levels(heights)


def _floor_column(table: Table, roles: dict[str, Role], notes: list[Note]) -> tuple[str, ...]:
    """One column with each line's floor: as stated, or if lines lie right above one another."""
    assert table.geometry is not None
    for name in filter(columns.names_a_level, table.texts):
        if name in roles:
            return (name,) if roles[name] == Role.POSITION else ()
        ends = table.geometry.ends.reshape(-1, 4)
        on_floors = np.c_[ends, table.texts[name].codes]
        if len(np.unique(on_floors, axis=0)) > len(np.unique(ends, axis=0)):
            statement = f"Took {quoted(name)} for the floor, since some lines differ only in it."
            notes.append(assumption(statement, role_offer("Join all floors", name, Role.UNUSED)))
            return (name,)
    return ()


def _heights_in(table: Table, levels: tuple[str, ...]) -> NDArray[np.float64]:
    """Each point's height, as a line climbs evenly from its first level to its last.

    In a single column, stairs have both of their floors, as in 0;1.
    """
    assert table.geometry is not None
    starts, rows = table.geometry.starts, table.geometry.row_of_point

    def level_at(end: int) -> NDArray[np.float64]:
        cells = table.texts[levels[end]]
        values = [coordinate((list_items(text) or [""])[end]) for text in cells.texts]
        return np.array(values)[cells.codes[rows]]

    first, last = _spread_if_levels(np.stack([level_at(0), level_at(-1)]))
    share = (np.arange(len(rows)) - starts[rows]) / np.maximum(np.diff(starts)[rows] - 1, 1)
    return first + share * (last - first)


def _spread_if_levels(heights: NDArray[np.float64]) -> NDArray[np.float64]:
    """Floors 0 and 1 must lie further apart than the noise of a survey."""
    known = np.nan_to_num(heights)
    are_levels = (known % 1 == 0).all() and (np.abs(known) <= _HIGHEST_LEVEL).all()
    return heights * 100 * SAME_HEIGHT if are_levels else heights
