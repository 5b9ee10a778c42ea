"""How high each point of a layer lies, so that a flyover or an upper floor stays apart."""

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.options import Role, role_offer
from tmda.formats.tables import columns
from tmda.formats.tables.cells import list_items
from tmda.formats.tables.positions import coordinate
from tmda.formats.tables.table import Table
from tmda.maps.touching import SAME_HEIGHT
from tmda.notes import Note, assumption
from tmda.wording import quoted

# A stand-in column for the lines' own heights, so that they can be given the role unused.
OWN_HEIGHTS = "line height"
# Whole numbers up to this count floors or decks, and are no heights in metres.
_HIGHEST_LEVEL = 50
_HIGHEST_FLYOVER = 20


def find_heights(
    table: Table, pair: tuple[str, ...], roles: dict[str, Role], notes: list[Note]
) -> tuple[tuple[str, ...], NDArray[np.float64] | None]:
    """The columns that give the heights, and one height for each point. `pair` has those for the
    two ends of each line, if there are such."""
    assert table.geometry is not None
    levels, heights = pair or _floor_column(table, roles, notes), table.geometry.heights
    if levels and Role.UNUSED not in map(roles.get, levels):
        return levels, _heights_in(table, levels)
    if heights is None or roles.get(OWN_HEIGHTS) == Role.UNUSED:
        return (), None
    # Among surveyed lines, those that were drawn by hand have the height 0.
    surveyed = np.where(heights == 0, np.nan, heights)
    is_high = np.nanmin(np.abs(surveyed)) > _HIGHEST_FLYOVER
    return (OWN_HEIGHTS,), surveyed if is_high else _spread_if_levels(heights)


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
