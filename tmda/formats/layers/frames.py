"""A layer that a library has read: its attributes as a DataFrame, and its geometries as WKB."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.dataframes import table_of_frame
from tmda.formats.drafts.coordinates import Positions, name_columns
from tmda.formats.drafts.edge_table import named_columns
from tmda.formats.tables.geometry import lines_in_shapes, plain_crs
from tmda.formats.tables.table import Table
from tmda.wording import counted

if TYPE_CHECKING:
    import pandas as pd

# The code of a geometry's type in WKB, less the thousands that say whether it has heights.
_POINT, _LINES = 1, (2, 5)


def layer_of_frame(
    file: str, format: str, frame: "pd.DataFrame", wkb: NDArray[np.object_], crs: str
) -> Table | Positions:
    import shapely

    kinds = np.fromiter(map(_kind, wkb), np.int64, len(wkb))
    is_line = np.isin(kinds, _LINES)
    if not is_line.any() and _POINT not in kinds:
        raise InputError(
            f"{file}, read as {format}, has no lines and no points. Give the layer with the arcs."
        )
    table, _ = table_of_frame(frame, file, format)
    table.lines, table.unit, table.is_layer = table.lines + 1, "feature", True
    # Nothing else is parsed. A collection can be nested deeply enough to crash the parser.
    wanted = is_line if is_line.any() else kinds == _POINT
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(np.where(wanted, wkb, np.array(None)), on_invalid="ignore")
    if not is_line.any():
        if not (names := name_columns(named_columns(table))):
            raise InputError(f"{file} has points without names. Give each an 'id' column.")
        points = np.stack([shapely.get_x(shapes), shapely.get_y(shapes)], axis=1)
        return Positions(file, names, points, crs=plain_crs(crs))
    table.geometry = lines_in_shapes(shapes, crs)
    if others := int((~is_line & (kinds > 0)).sum()):
        table.notes.append(
            f"Did not use the shapes of {counted(others, 'feature')} other than lines."
        )
    return table


def _kind(wkb: object) -> int:
    """The type of a geometry, or 0 for none."""
    if not isinstance(wkb, bytes) or len(wkb) < 9:
        return 0
    return (int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") & 0xFFFF) % 1000
