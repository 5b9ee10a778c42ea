"""What a map needs of each arc: the line that it follows, and its street's name."""

import numpy as np
from numpy.typing import NDArray

from tmda.formats.draft import Draft
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import NO_VALUE, list_items
from tmda.maps.shapes import Shapes

# The likeliest come first.
_STREET_COLUMNS = "streetname street stname roadname fullname name strasse straße nom"


def arc_shapes(draft: Draft, lines: NDArray[np.int64] | None, forward: int) -> Shapes | None:
    """`lines` has each arc's line, unless those are 0, 1, 2, ... The first `forward` arcs go from
    their line's tail to its head."""
    if draft.geometry is None or draft.coordinates is None:
        return None
    lines = np.arange(forward, dtype=np.int64) if lines is None else lines
    runs_backward = np.arange(len(lines)) >= forward
    if draft.pieces is None:
        runs_backward ^= draft.drawn_backward()[lines]
    return Shapes(draft.geometry.points, draft.geometry.starts, lines, runs_backward)


def street_names(draft: Draft, rows: NDArray[np.int64] | None) -> NDArray[np.object_] | None:
    """Only a graph with a map has streets. Elsewhere a column of names may name anything."""
    by_key = {columns.key(name): cells for name, cells in draft.text_columns().items()}
    named = (by_key[key] for key in _STREET_COLUMNS.split() if key in by_key)
    cells = next((c for c in named if not (contents.is_empty(c) or contents.has_numbers(c))), None)
    if cells is None or draft.coordinates is None:
        return None
    names = ["" if t.casefold() in NO_VALUE else " / ".join(list_items(t)) for t in cells.texts]
    return np.array(names, object)[cells.codes if rows is None else cells.codes[rows]]
