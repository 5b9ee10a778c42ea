"""What OpenStreetMap's tags mean, beyond the values of oneway, which are in `dialects`."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tmda.formats.common.options import Role, role_offer
from tmda.formats.decisions.dialects import plain_value
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.table import ArcTable, Rows, Table
from tmda.notes import Note, Offer, assumption, warning
from tmda.wording import counted, quoted

_TAG = re.compile(r'"([^"]+)"=>"([^"]*)"')
_MOST_TAGS = 40
_YES = ("True", "true", "yes")
_DIRECTION_TAGS = ("oneway", "junction", "oneway:bicycle", "oneway:bus", "oneway:psv")
_IMPLY_ONE_WAY = {"junction": ("roundabout", "circular"), "highway": ("motorway",)}
_NOT_FOR_CARS = columns.word_set("footway steps pedestrian path cycleway")
# Beside highway, any of these shows that a layer comes from OpenStreetMap.
_OWN_COLUMNS = columns.word_set("osmid fullid othertags waterway railway barrier")


def other_lines(table: Table, roles: Mapping[str, Role]) -> Rows:
    """The rivers, fences and the like in a layer of all lines. Railways alone are a network."""
    kinds = table.texts.get("highway")
    is_osm = not _OWN_COLUMNS.isdisjoint(map(columns.key, table.columns))
    if kinds is None or not is_osm or roles.get("highway") == Role.UNUSED:
        return np.zeros(table.row_count, np.bool_)
    is_other = kinds.where(not plain_value(text) for text in kinds.texts)
    return is_other & ~is_other.all()


def note_on_other_lines(table: Table, roles: Mapping[str, Role]) -> list[Note]:
    count = int(other_lines(table, roles).sum())
    statement = f"Closed {counted(count, 'line')} with no 'highway', such as rivers and fences."
    keep = role_offer("Keep them", "highway", Role.UNUSED)
    return [Note(statement, offers=[keep])] if count else []


def with_tag_columns(table: ArcTable) -> ArcTable:
    """GDAL and QGIS keep most tags in one column, as in "oneway"=>"yes". Give each its own."""
    if table.geometry is None or not (packed := table.texts.get("other_tags")):
        return table
    tags = [dict(_TAG.findall(text)) for text in packed.texts]
    counts = Counter(name for some in tags for name in some)
    common = [name for name, _ in counts.most_common(_MOST_TAGS)]
    found = {}
    for name in ("oneway", *filter(counts.__contains__, _DIRECTION_TAGS), *common):
        if name not in table.columns and name not in found:
            values = Cells.of(some.get(name, "") for some in tags)
            found[name] = Cells(values.texts, values.codes[packed.codes])
    table = replace(table, columns={**table.columns, **found})
    if "oneway" in found and not any(found["oneway"].texts):
        # An empty column would give no direction, though a roundabout needs no oneway tag.
        found["oneway"] = Cells.of("yes" if is_so else "" for is_so in implied_one_way(table))
    never_costs = table.never_costs | set(found) - {"oneway"}
    return replace(table, columns={**table.columns, **found}, never_costs=never_costs)


def implied_one_way(table: Table) -> Rows:
    """The rows that go forward only, even where oneway is empty."""
    one_way = np.zeros(table.row_count, np.bool_)
    for name, cells in table.texts.items():
        if values := _IMPLY_ONE_WAY.get(columns.key(name)):
            one_way |= cells.rows_with(*values)
    return one_way


def direction_columns(table: Table, flags: list[str]) -> dict[str, Cells]:
    """A direction column such as oneway:bicycle overrules oneway wherever it has a value."""
    found = {name: table.texts[name] for name in flags}
    for_a_mode = set(map(columns.key, _DIRECTION_TAGS[2:]))
    special = next((name for name in flags if columns.key(name) in for_a_mode), None)
    if special and "oneway" in flags:
        usual, own = found["oneway"], found.pop(special)
        has_value = own.where(bool(plain_value(text)) for text in own.texts)
        codes = np.where(has_value, own.codes + len(usual.texts), usual.codes)
        found["oneway"] = Cells([*usual.texts, *own.texts], codes)
    return found


def doubt_if_not_for_cars(table: Table) -> list[Note]:
    """oneway does not bind walkers, and has exceptions for bicycles."""
    kinds = table.texts.get("highway") or table.texts.get("fclass")
    if kinds is None or _NOT_FOR_CARS.isdisjoint(kinds.texts):
        return []
    offers = [
        role_offer(f"Follow {quoted(name)}, as cyclists do", name, Role.DIRECTION)
        for name in table.texts
        if columns.key(name) == "onewaybicycle"
    ]
    statement = "Followed 'oneway' as cars do, though some rows are ways for walking or cycling."
    return [assumption(statement, Offer("Go both ways, as walkers do", "undirected"), *offers)]


def warn_if_undirected(table: ArcTable, two_way: Rows | bool) -> list[Note]:
    """OSMnx can save a graph as undirected, with its oneway tags still in it."""
    cells = table.texts.get("oneway")
    if not (cells and np.any(two_way & cells.rows_with(*_YES))):
        return []
    statement = "This graph is undirected, so its one-way streets go both ways too."
    return [warning(f"{statement} To respect 'oneway', give the directed graph.")]
