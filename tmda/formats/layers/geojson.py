"""GeoJSON layers: lines are arcs, and points are coordinates. They need no other library."""

import math
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.drafts.attributes import attribute_columns
from tmda.formats.drafts.coordinates import Positions, coordinate, name_columns
from tmda.formats.tables.geometry import Geometry, plain_crs
from tmda.formats.tables.numerals import NumberSource
from tmda.formats.tables.table import Table
from tmda.maps.geography import DEGREES, fit_the_globe
from tmda.wording import counted

_NOWHERE = (math.nan, math.nan)


def is_geojson(data: object) -> bool:
    return isinstance(data, dict) and data.get("type") == "FeatureCollection" and "features" in data


def read_layer(file: str, data: dict[str, Any]) -> Table | Positions:
    features = data["features"]
    if not isinstance(features, list) or not all(isinstance(item, dict) for item in features):
        raise InputError(f"{file}: 'features' must be a list of objects, as in GeoJSON.")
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
    return Table(
        file=file,
        format="GeoJSON lines",
        header=list(named),
        columns=list(named.values()),
        lines=np.array(lines, np.int32) + 1,
        unit="feature",
        geometry=_geometry([features[i] for i in lines], _crs(data)),
        is_layer=True,
        notation=NumberSource.PROGRAM,
        notes=[f"Left out {counted(others, 'feature')} other than lines."] if others else [],
    )


def _positions(file: str, features: list[dict[str, Any]], crs: str) -> Positions:
    values = [{**_member(point, "properties"), "feature": point.get("id")} for point in features]
    names = name_columns(attribute_columns(file, values))
    if not names:
        raise InputError(f"{file} has points without names. Give each an 'id' property.")
    points = [_point(_member(feature, "geometry").get("coordinates")) for feature in features]
    return Positions(file, names, np.array(points), crs=crs)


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
        points = np.array(positions, np.float64)[:, :2].reshape(len(positions), 2)
    except (ValueError, TypeError, IndexError, OverflowError):  # a few have heights, or are faulty
        points = np.array([_point(position) for position in positions]).reshape(-1, 2)
    part_of_point = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    crs = "" if crs == DEGREES and not fit_the_globe(points) else crs
    rows = np.array(row_of_part, np.int64)
    geometry = Geometry.of_parts(points, part_of_point, rows, len(features), crs)
    return geometry if len(geometry.points) else None


def _items(value: object) -> list:
    return value if isinstance(value, list) else []


def _point(position: object) -> tuple[float, float]:
    if isinstance(position, list) and len(position) > 1:
        return coordinate(position[0]), coordinate(position[1])
    return _NOWHERE
