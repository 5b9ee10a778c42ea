"""GeoJSON layers: lines whose properties name their ends are arcs, and points are coordinates."""

import math
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.errors import counted
from tmda.formats.drafts.attributes import attribute_columns
from tmda.formats.drafts.coordinates import Positions, coordinate, name_columns
from tmda.formats.tables.numerals import Notation
from tmda.formats.tables.table import Table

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
        return _positions(file, points)
    if not lines:
        raise InputError(f"{file} has no lines and no points. Export the layer with the arcs.")
    named = attribute_columns(file, [_member(features[i], "properties") for i in lines])
    if len(named) < 2:
        raise InputError(
            f"{file} has no properties that name the two ends of each line. Add from and to."
        )
    others = len(features) - len(lines)
    return Table(
        file=file,
        format="GeoJSON lines",
        header=list(named),
        columns=list(named.values()),
        lines=np.array(lines, np.int32) + 1,
        unit="feature",
        line_ends=np.array([_line_ends(features[i]) for i in lines]),
        notation=Notation.PROGRAM,
        notes=[f"Left out {counted(others, 'feature')} other than lines."] if others else [],
    )


def _positions(file: str, features: list[dict[str, Any]]) -> Positions:
    values = [{**_member(point, "properties"), "feature": point.get("id")} for point in features]
    names = name_columns(attribute_columns(file, values))
    if not names:
        raise InputError(f"{file} has points without names. Give each an 'id' property.")
    points = [_point(_member(feature, "geometry").get("coordinates")) for feature in features]
    return Positions(file, names, np.array(points))


def _member(feature: dict[str, Any], key: str) -> dict[str, Any]:
    value = feature.get(key)
    return value if isinstance(value, dict) else {}


def _line_ends(feature: dict[str, Any]) -> list[tuple[float, float]]:
    line = _member(feature, "geometry").get("coordinates")
    return [_point(line, 0), _point(line, -1)]


def _point(nested: object, end: int = 0) -> tuple[float, float]:
    """The first or last position in a geometry's coordinates, however deep they are nested."""
    while isinstance(nested, list) and nested and isinstance(nested[end], list):
        nested = nested[end]
    if isinstance(nested, list) and len(nested) > 1:
        return coordinate(nested[0]), coordinate(nested[1])
    return _NOWHERE
