"""The rules of each tool that saves tables. To teach tmda another one, add a row.

The other modules know no tool by name, and only ask the rows that fit. The one exception is
`openstreetmap`, whose tags need more than a row.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.formats.decisions.reverse_names import named_pairs
from tmda.formats.tables.cells import NO_VALUE, Cells
from tmda.formats.tables.columns import key, names_a_cost, word_set, words
from tmda.formats.tables.contents import is_empty
from tmda.formats.tables.node_names import whole_number
from tmda.formats.tables.table import Rows, Table

# In a signature, this stands for any column with the costs of the reverse direction.
_REVERSE_COSTS = "<reverse>"
# Words that change nothing in the name of a direction column, as in is_oneway or link_dir.
_FLAG_FILLERS = word_set(
    "is edge link road street flag code travel traffic flow driving allowed of osm tag tags car"
)
# "Directed" in the languages of Gephi's users, with or without a "not" before it.
_DIRECTED = re.compile(
    r"(?P<negation>(un|on?|non?|n[ãa]o|n[ie]e?|niet|не|无|無)[ -]?)??"
    r"(direcion|dirett|dirig|gericht|orient|riktad|skierowan|ориент|направл|有?向)\w*"
)


class Way(IntEnum):
    """How a row may be used. The first bit opens it forward, and the second backward."""

    CLOSED = 0
    FORWARD = 1
    BACKWARD = 2
    BOTH = 3


# One `Way` for each row.
Ways = NDArray[np.int8]


def ways_of(forward: Rows, backward: Rows) -> Ways:
    return forward * np.int8(Way.FORWARD) | backward * np.int8(Way.BACKWARD)


@dataclass(frozen=True)
class Dialect:
    """Columns are named in lower case without punctuation, with spaces between the names."""

    tool: str
    # The columns that give the tool away, with "|" between alternatives. Without a signature, the
    # row holds for every table, but yields to the rows whose signature fits.
    signature: str = ""
    # The names of its direction column, and what each value there means. "*" is any other value.
    flags: str = ""
    ways: Mapping[str, Way] = field(default_factory=dict)
    # Columns that each say whether one mode may go forward, whatever else their values tell.
    access: str = ""
    # Of two pairs of ends, the one that holds the direction.
    ends: tuple[str, ...] = ()
    # Whether a two-way street has a row for each direction. If None, the rows are checked for that.
    lists_both_ways: bool | None = None
    # Whether the other tags of OpenStreetMap count too, as `openstreetmap` reads them.
    is_openstreetmap: bool = False
    # Ends that are in no order, while each line is drawn forward.
    unordered_ends: tuple[str, ...] = ()
    # Whether the tool has already applied OpenStreetMap's rules for the user's mode of travel.
    knows_the_mode: bool = False
    # Names that a shapefile cuts short, as they are spelled. "|" parts groups that come together.
    long_names: str = ""
    # A cost that closes a direction, as a negative one does.
    closing_cost: int | None = None
    # Columns of numbers that are not costs.
    unused: str = ""
    # Columns that are costs only if every row has a usable number there.
    optional: str = ""
    # Whether a sound table may have no cost that every row gives. The arcs are then counted.
    may_lack_costs: bool = False

    def way(self, value: str) -> Way | None:
        spellings = (value, "".join(value.casefold().replace("_", "-").split()), "*")
        return next((self.ways[text] for text in spellings if text in self.ways), None)


def _ways(
    forward: str = "", backward: str = "", both: str = "", closed: str = ""
) -> dict[str, Way]:
    """The values of each meaning, with spaces between. "∅" is an empty cell."""
    values = {Way.FORWARD: forward, Way.BACKWARD: backward, Way.BOTH: both, Way.CLOSED: closed}
    return {value.strip("∅"): way for way, texts in values.items() for value in texts.split()}


_YES = "yes y true t 1 ja wahr oui vrai si sí verdadero"
_NO = "no n false f 0 nein falsch non faux falso"
_ONEWAY = "oneway onewaystreet unidirectional einbahn einbahnstrasse sensunique"
_TWO_WAY = "bidirectional bidirected bidir twoway both bothways bothdirections undirected symmetric"
_DIRECTION = "direction dir directionality richtung fahrtrichtung"
_IN_WORDS = _ways(
    forward="forward forwards fwd oneway one-way directed unidirectional ab -> →",
    backward="backward backwards bwd reverse reversed ba <- ←",
    both="both bothways both-ways twoway two-way bidirectional undirected beide <-> ↔",
    closed="closed",
)
_OSM = _IN_WORDS | _ways(forward=_YES, backward="-1", both=f"{_NO} ∅ alternating")
_AB_BA = _ways(forward="1", backward="-1", both="0")

_OSMNX: dict[str, Any] = {"unordered_ends": ("u", "v"), "knows_the_mode": True}

DIALECTS = (
    Dialect(
        "OpenStreetMap",
        flags=_ONEWAY,
        ways=_OSM,
        is_openstreetmap=True,
        long_names="oneway:bicycle",
    ),
    Dialect(
        "OpenStreetMap",
        signature="osmid | osmtype | fclass | oneway reversed",
        unused="layer level grade tunnel bridge zorder u v key reversed othertags",
    ),
    Dialect(
        "OSMnx", "osmid key | osmid reversed | oneway reversed", lists_both_ways=True, **_OSMNX
    ),
    # OSMnx's undirected table, in which from and to hold the direction.
    Dialect("OSMnx", "osmid u v from to", lists_both_ways=False, **_OSMNX),
    Dialect("OSMnx", "osmid from to", ends=("from", "to")),
    Dialect(
        "osm4routing",
        signature="foot carforward carbackward",
        flags="foot train",
        access="carforward bikeforward",
        ways=_ways(both="allowed 1", closed="forbidden 0"),
        unused="carforward carbackward bikeforward bikebackward foot train",
    ),
    Dialect("Geofabrik", flags=f"{_ONEWAY} {_DIRECTION}", ways=_ways("F", "T", "B")),
    Dialect("ArcGIS", flags=_ONEWAY, ways=_ways("ft", "tf", "b ∅", "n")),
    Dialect("ArcGIS", flags=_ONEWAY, ways=_ways("F", "T", "∅", "N")),
    # With no other value for both ways, N may as well mean "not one-way", and is asked about.
    Dialect("ArcGIS", flags=_ONEWAY, ways=_ways("ft", "tf", "n")),
    Dialect("pgRouting", flags=_DIRECTION, ways=_ways("ft", "tf", "b tw")),
    Dialect(
        "osm2pgrouting",
        signature="reversecost oneway",
        flags="oneway",
        ways=_OSM | _ways(both="2 3 unknown reversible"),
        unused="rule",
        long_names="maxspeed_forward | maxspeed_backward",
    ),
    Dialect("osm2po", signature="clazz kmh reversecost", closing_cost=1_000_000, unused="flags"),
    Dialect("GMNS", flags="directed", ways=_IN_WORDS | _ways(forward=_YES, both=_NO)),
    # dir_flag says which way round a link's shape is drawn. Its 0 may mean undirected, or no shape.
    Dialect("GMNS", flags="dirflag", ways=_ways(forward="1 -1")),
    Dialect("GMNS", signature="directed", unused="dirflag"),
    Dialect(
        "GMNS",
        signature="linkid fromnodeid tonodeid | linkid fromnode tonodeid",
        unused="grade parentlin frombiway ufrombiway islink",
        optional="toll",
    ),
    Dialect(
        "GTFS pathways",
        flags=_TWO_WAY,
        ways=_IN_WORDS | _ways(forward=_NO, both=_YES),
        long_names="is_bidirectional | bidirectional",
    ),
    Dialect(
        "GTFS pathways",
        signature="pathwayid | pathwaymode",
        unused="maxslope signpostedas reversedsignpostedas",
        optional="length traversaltime staircount",
        may_lack_costs=True,
    ),
    Dialect(
        "AequilibraE",
        signature=f"anode bnode | {_REVERSE_COSTS}",
        flags=_DIRECTION,
        ways=_IN_WORDS | _AB_BA | _ways("ft", "tf"),
        long_names="travel_time_ab travel_time_ba | capacity_ab capacity_ba "
        "| fixed_cost_ab fixed_cost_ba",
    ),
    # The parameters of its volume-delay function.
    Dialect("AequilibraE", signature="anode bnode linkid", unused="alpha beta b power"),
    # Elsewhere 0 and 1 may as well be the two directions of a bus line, so that 0 is asked about.
    Dialect("AequilibraE", flags=_DIRECTION, ways=_AB_BA),
    Dialect("Timetables", flags=_DIRECTION, ways=_ways(forward="0 1")),
    Dialect("Plain words", flags=_DIRECTION, ways=_IN_WORDS | _ways("f", "b r")),
    Dialect("Gephi", flags="type", ways=_ways("*", both="undirected"), lists_both_ways=False),
    Dialect("Gephi", signature="source target type weight | source target type id label"),
    Dialect("TNTP", signature="initnode termnode freeflowtime", unused="b power cat"),
    Dialect("SUMO", signature="edgefrom edgeto", unused="edgeendoffset edgedistance"),
)


def recognised(table: Table) -> list[Dialect]:
    """The dialects that hold for a table, by its columns that are not empty."""
    keys = {key(name) for name, cells in table.texts.items() if not is_empty(cells)}
    keys |= {_REVERSE_COSTS} if named_pairs(list(table.columns)) else set()
    return [d for d in DIALECTS if any(set(s.split()) <= keys for s in d.signature.split("|"))]


def may_be_saved(table: Table) -> bool:
    """Whether the table starts as a CSV file does that tmda saves."""
    return table.format.partition(",")[0] == "CSV" and list(table.columns)[:2] == ["tail", "head"]


def is_gis_length(name: str) -> bool:
    """ArcGIS keeps this length in the units of the coordinates, which may be degrees."""
    return key(name).startswith(("shapelen", "shapestlen"))


def with_whole_names(table: Table) -> Table:
    """A shapefile cuts names to ten characters. Restore those that say what a column is for."""
    if table.format != "a shapefile":
        return table

    def restored(table: Table, groups: list[list[str]]) -> Table:
        wholes = dict(table.aliases)
        for group in groups:
            cut = dict(zip(_cut_short(group), group, strict=True))
            present = {name.casefold(): name for name in table.columns if name not in wholes}
            if all(name.casefold() in present for name in cut):
                wholes |= {present[name.casefold()]: whole for name, whole in cut.items()}
        named = {wholes.get(name, name): cells for name, cells in table.columns.items()}
        is_distinct = len(named) == len(table.columns)
        return replace(table, columns=named, aliases=wholes) if is_distinct else table

    # pgRouting's reverse_cost and reverse_cost_s become reverse_co and reverse__1.
    reverse = [f"reverse_{name}" for name in table.columns if len(name) > 2 and names_a_cost(name)]
    alike = [[name for name in reverse if name[:10] == start[:10]] for start in reverse]
    table = restored(table, [*alike, *([name] for name in (*reverse, "reverse_cost"))])
    groups = (group for tool in recognised(table) for group in tool.long_names.split("|"))
    return restored(table, [group.split() for group in groups])


def _cut_short(names: list[str]) -> list[str]:
    """As GDAL does it, with a number for each name that would repeat an earlier one."""
    starts = [name[:10] for name in names]
    repeats = [starts[:i].count(start) for i, start in enumerate(starts)]
    return [f"{s[:8]}_{n}" if n else s for s, n in zip(starts, repeats, strict=True)]


def plain_value(text: str) -> str:
    """A value in one spelling for all: 1 for +1 and 1.0, nothing for NA, and Gephi's in English."""
    if text.casefold() in NO_VALUE:
        return ""
    if directed := _DIRECTED.fullmatch(text.casefold()):
        return "undirected" if directed["negation"] else "directed"
    return whole_number(text.removeprefix("+").replace("−", "-")) or text


def is_named_as_a_direction(name: str, cells: Cells, dialects: list[Dialect]) -> bool:
    for dialect in reading_flag(name, dialects):
        # A name as common as Type gives the direction only if some row says "both ways" in it.
        ways = (dialect.way(plain_value(text)) for text in cells.texts[:100])
        if "*" not in dialect.ways or Way.BOTH in ways:
            return True
    # In any language, Gephi's two words are one with a "not" added, or have the same stem.
    is_gephi = name == "Type" and any(d.tool == "Gephi" and d.signature for d in dialects)
    if is_gephi and len(cells.texts) == 2 and all(text[-1:].isalpha() for text in cells.texts):
        shorter, longer = sorted((text.casefold() for text in cells.texts), key=len)
        return len(shorter) < len(longer) and (shorter in longer or shorter[:3] == longer[:3])
    return False


def holds_directions(cells: Cells) -> bool:
    """Whether a column has nothing but words such as one-way and two-way, or has FT and TF."""
    if len(cells.texts) > 6:
        return False
    ways = {Dialect("", ways=_IN_WORDS).way(plain_value(text)) for text in cells.texts}
    # By itself, "both" may be about something else, such as the sides that have a pavement.
    is_plain = len(ways) > 1 or "".join(cells.texts).casefold() not in ("both", "beide")
    return {"FT", "TF"} <= set(cells.texts) or (Way.BOTH in ways and None not in ways and is_plain)


def reading_flag(name: str, dialects: Collection[Dialect]) -> list[Dialect]:
    """Those of the dialects in which a column of this name gives the direction."""
    found = words(name)
    exact = [dialect for dialect in dialects if "".join(found) in dialect.flags.split()]
    flag = "".join(word for word in found if word not in _FLAG_FILLERS)
    # Gephi's column is just Type. A road_type says nothing of direction.
    return exact or [d for d in dialects if flag in d.flags.split() and "*" not in d.ways]
