"""Reading lines from WKT, WKB or Shapely's objects."""

import re
from collections.abc import Sequence
from importlib.util import find_spec

import numpy as np
from numpy.typing import NDArray

from tmda.formats.tables.cells import Cells
from tmda.maps.geography import DEGREES
from tmda.maps.lines import Geometry

# A line as WKT, or as WKB in hexadecimal digits, which is how PostGIS writes one.
_LINE_TEXT = re.compile(
    r"(SRID=(?P<code>\d+);)?\s*(MULTI)?LINESTRING ?[ZM]* ?(\(|EMPTY)|010[25]0000[0-9A-F]{10}",
    re.IGNORECASE,
)
_NAMES_FOR_DEGREES = re.compile(r".*(EPSG:+4326|CRS84)", re.IGNORECASE)
NEEDS_EXTRA = (
    'That needs the extra gis. Install it with pip install ".[gis]" in the checkout, or save the '
    "layer as GeoJSON."
)
_LINE_TYPES = (1, 2, 5)  # Shapely's numbers for LineString, LinearRing and MultiLineString


def plain_crs(crs: object) -> str:
    """A reference system as text, with one spelling for longitude and latitude."""
    text = str(crs or "")
    return DEGREES if _NAMES_FOR_DEGREES.fullmatch(text) else text


def has_shapely() -> bool:
    return find_spec("shapely") is not None


def is_line(text: str) -> bool:
    return _LINE_TEXT.match(text) is not None


def holds_lines(cells: Cells) -> bool:
    return any(map(is_line, cells.texts[:3]))


def why_unread(cells: Cells) -> str:
    return NEEDS_EXTRA if holds_lines(cells) and not has_shapely() else ""


def lines_in_cells(cells: Cells, crs: str = "") -> Geometry | None:
    """The lines in a column of text. None without Shapely, or if no cell has a sound line."""
    if not (holds_lines(cells) and has_shapely()):
        return None
    import shapely

    found = next(filter(None, map(_LINE_TEXT.match, cells.texts[:3])))
    crs = crs or (f"EPSG:{found['code']}" if found["code"] else "")
    # Only lines are parsed. A collection can be nested deeply enough to crash the parser.
    texts = [text.rpartition(";")[2] if is_line(text) else None for text in cells.texts]
    parse = shapely.from_wkb if found[0].startswith("0") else shapely.from_wkt
    with np.errstate(all="ignore"):
        geometry = lines_in_shapes(parse(np.array(texts, object), on_invalid="ignore"), crs)
    return geometry and geometry.take(cells.codes)


def lines_in_shapes(shapes: Sequence[object] | NDArray, crs: str) -> Geometry | None:
    """The lines among Shapely's objects, or None if there are none."""
    import shapely

    lines = np.fromiter(shapes, object, len(shapes))
    lines[~shapely.is_geometry(lines)] = None
    kinds = shapely.get_type_id(lines)
    lines[~np.isin(kinds, _LINE_TYPES)] = None
    parts, row_of_part = lines, np.arange(len(lines))
    if (kinds == _LINE_TYPES[-1]).any():
        parts, row_of_part = shapely.get_parts(lines, return_index=True)
    has_z = bool(shapely.has_z(parts).any())
    points, part_of_point = shapely.get_coordinates(parts, include_z=has_z, return_index=True)
    geometry = Geometry.of_parts(points, part_of_point, row_of_part, len(lines), plain_crs(crs))
    return geometry if len(geometry.points) else None
