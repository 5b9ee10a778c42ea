"""GeoJSON layers: lines are arcs, and points are coordinates. They need no other library."""

from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.sources.attributes import attribute_columns
from tmda.formats.tables.geometry import plain_crs
from tmda.formats.tables.positions import OWN_KEY, Positions, coordinate
from tmda.formats.tables.table import Table, table_of
from tmda.maps.geography import DEGREES, fit_the_globe
from tmda.maps.lines import Geometry
from tmda.notes import Note
from tmda.wording import counted


def as_collection(data: object) -> dict[str, Any] | None:
    """A FeatureCollection, also from a list of features, as a GeoJSON sequence is."""
    if isinstance(data, dict) and data.get("type") == "FeatureCollection" and "features" in data:
        return data
    items = data if isinstance(data, list) else [data]
    is_feature = bool(items) and isinstance(items[0], dict) and items[0].get("type") == "Feature"
    return {"features": items} if is_feature else None


def read_layer(
    file: str, features: list[dict[str, Any]], data: dict[str, Any]
) -> Table | Positions:
    kinds = [_member(feature, "geometry").get("type") for feature in features]
    # A feature without a geometry is still an arc, unless the layer is one of points.
    lines = [i for i, kind in enumerate(kinds) if kind in ("LineString", "MultiLineString", None)]
    points = [feature for feature, kind in zip(features, kinds, strict=True) if kind == "Point"]
    if points and not any(kinds[i] for i in lines):
        return _positions(file, points, _crs(data))
    if not lines:
        raise InputError(f"{file} has no lines and no points. Export the layer with the arcs.")
    named = attribute_columns(file, [_member(features[i], "properties") for i in lines])
    others = len(features) - len(lines)
    return table_of(
        file,
        "GeoJSON lines",
        list(named),
        list(named.values()),
        np.array(lines, np.int32) + 1,
        "feature",
        geometry=_geometry([features[i] for i in lines], _crs(data)),
        is_layer=True,
        notes=[Note(f"Left out {counted(others, 'feature')} other than lines.")] if others else [],
    )


def _positions(file: str, features: list[dict[str, Any]], crs: str) -> Positions:
    values = [{**_member(point, "properties"), OWN_KEY: point.get("id")} for point in features]
    names = attribute_columns(file, values)
    if not any(any(cells.texts) for cells in names.values()):
        raise InputError(f"{file} has points without names. Give each an 'id' property.")
    points = [_point(_member(feature, "geometry").get("coordinates")) for feature in features]
    return Positions(file, names, np.array(points)[:, :2], crs=crs)


def _member(feature: dict[str, Any], key: str) -> dict[str, Any]:
    value = feature.get(key)
    return value if isinstance(value, dict) else {}


def _crs(data: dict[str, Any]) -> str:
    """GeoJSON is in degrees, unless it names another system, as GDAL's files may."""
    return plain_crs(_member(_member(data, "crs"), "properties").get("name", DEGREES))


def _geometry(features: list[dict[str, Any]], crs: str) -> Geometry | None:
    parts: list[list] = []
    row_of_part = []
    for row, feature in enumerate(features):
        shape = _member(feature, "geometry")
        nested = shape.get("coordinates")
        for part in _items(nested) if shape.get("type") == "MultiLineString" else [nested]:
            parts.append(_items(part))
            row_of_part.append(row)
    positions = [position for part in parts for position in part]
    try:
        points = np.array(positions, np.float64)
        points = np.c_[points[:, 0], points[:, 1], points[:, 2:3]]
    except (ValueError, TypeError, IndexError, OverflowError):  # a few have heights, or are faulty
        points = np.array([_point(position) for position in positions]).reshape(-1, 3)
    part_of_point = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    crs = "" if crs == DEGREES and not fit_the_globe(points[:, :2]) else crs
    rows = np.array(row_of_part, np.int64)
    geometry = Geometry.of_parts(points, part_of_point, rows, len(features), crs)
    return geometry if len(geometry.points) else None


def _items(value: object) -> list:
    return value if isinstance(value, list) else []


def _point(position: object) -> list[float]:
    """x, y and the height, with NaN for any that is missing."""
    return [coordinate(value) for value in (*_items(position), None, None, None)[:3]]
