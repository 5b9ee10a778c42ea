"""DataFrames as tables, and layers that a library has read into one, with geometries as WKB."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.formats.sources.attributes import value_text
from tmda.formats.tables.cells import Cells, Floats
from tmda.formats.tables.geometry import lines_in_shapes, plain_crs
from tmda.formats.tables.positions import Positions
from tmda.formats.tables.table import Table, column_name, line_places, table_of
from tmda.notes import Note
from tmda.wording import counted, listed

if TYPE_CHECKING:
    import pandas as pd

# The code of a geometry's type in WKB, less the thousands that say whether it has heights.
_POINT, _LINES = 1, (2, 5)


def table_of_frame(frame: "pd.DataFrame", file: str, format: str) -> Table:
    levels = [
        (name, frame.index.get_level_values(i).to_series())
        for i, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    series = [*levels, *frame.items()]
    shapes = (column for _, column in series if _holds_shapes(column))
    lines = (lines_in_shapes(np.asarray(s), getattr(s.array, "crs", "")) for s in shapes)
    durations = [str(name) for name, column in series if column.dtype.kind == "m"]
    return table_of(
        file,
        format,
        [str(name) for name, _ in series],
        [_cells(column) for _, column in series],
        range(len(frame)),
        "row",
        never_costs=frozenset(column_name(str(name)) for name, _ in levels),
        geometry=next(filter(None, lines), None),
        notes=[Note(f"Read the durations in {listed(durations)} as seconds.")] if durations else [],
    )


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
    table = table_of_frame(frame, file, format)
    # Nothing else is parsed. A collection can be nested deeply enough to crash the parser.
    wanted = is_line if is_line.any() else kinds == _POINT
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(np.where(wanted, wkb, np.array(None)), on_invalid="ignore")
    if not is_line.any():
        points = np.stack([shapely.get_x(shapes), shapely.get_y(shapes)], axis=1)
        return Positions(file, table.texts, points, crs=plain_crs(crs))
    others = int((~is_line & (kinds > 0)).sum())
    unused = Note(f"Did not use the shapes of {counted(others, 'feature')} other than lines.")
    return replace(
        table,
        place=line_places(file, range(1, len(frame) + 1), "feature"),
        geometry=lines_in_shapes(shapes, crs),
        is_layer=True,
        notes=[*table.notes, unused] if others else table.notes,
    )


def _holds_shapes(column: "pd.Series") -> bool:
    return column.dtype.kind == "O" and any(hasattr(v, "geom_type") for v in column.iloc[:100])


def _cells(column: "pd.Series") -> Cells:
    if _holds_shapes(column):  # a shape's text is slow to make, and of no use here
        return Cells(["a geometry"], np.zeros(len(column), np.int32))
    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    if column.dtype == np.float64:
        floats, indices, ordered = column.to_numpy(), np.arange(len(column)), np.sort(column)
        if not (ordered[:-1] < ordered[1:]).all():  # hashing is slow, and only repeats need it
            indices, floats = map(np.asarray, column.factorize(use_na_sentinel=False))
        return Cells(Floats(floats), indices.astype(np.int32), floats.data)
    try:
        codes, distinct = column.factorize()
    except TypeError:  # lists, as where OSMnx has merged streets, cannot be hashed
        codes, distinct = column.map(value_text, na_action="ignore").factorize()
    is_missing = codes < 0
    codes = np.where(is_missing, np.int32(len(distinct)), codes.astype(np.int32))
    values = distinct.tolist()
    if column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) < 8:
        # As a Python float, the 32-bit 0.1 would be 0.10000000149.
        texts = list(map(str, distinct.to_numpy(f"f{column.dtype.itemsize}")))
    else:
        texts = list(map(str.strip, map(str, values)))
    return Cells([*texts, ""] if is_missing.any() else texts, codes, values)


def _kind(wkb: object) -> int:
    """The type of a geometry, or 0 for none."""
    if not isinstance(wkb, bytes) or len(wkb) < 9:
        return 0
    return (int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") & 0xFFFF) % 1000
