"""The layouts in which routing tools save tables. To teach tmda another one, add a row."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from tmda.formats.node_names import whole_number
from tmda.formats.tables.cells import NO_VALUE
from tmda.formats.tables.columns import key, word_set, words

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
    # Where the direction is left empty, these values of other columns make the row one-way.
    one_way_tags: Mapping[str, str] = field(default_factory=dict)
    # True if a two-way street always has a single row. If False, the rows are checked for that.
    lists_each_once: bool = False
    # A cost that closes a direction, as a negative one does.
    closing_cost: int | None = None
    # Columns of numbers that are not costs.
    unused: str = ""
    # Columns that are costs only if every row has a usable number there.
    optional: str = ""
    # Whether a sound table may have no cost that every row gives. The arcs are then counted.
    may_lack_costs: bool = False

    def fits(self, keys: Collection[str]) -> bool:
        return any(set(some.split()).issubset(keys) for some in self.signature.split("|"))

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

DIALECTS = (
    Dialect(
        "OpenStreetMap",
        flags=_ONEWAY,
        ways=_OSM,
        one_way_tags={"junction": "roundabout circular", "highway": "motorway"},
    ),
    Dialect(
        "OpenStreetMap",
        signature="osmid | osmtype | fclass | oneway reversed",
        unused="layer level grade tunnel bridge zorder u v",
    ),
    Dialect("OSMnx", signature="osmid key | osmid reversed | oneway reversed"),
    # OSMnx's undirected table, in which from and to hold the direction.
    Dialect("OSMnx", signature="osmid u v from to", lists_each_once=True),
    Dialect(
        "osm4routing",
        signature="foot carforward carbackward",
        flags="foot train",
        ways=_ways(both="allowed 1", closed="forbidden 0"),
        unused="carforward carbackward bikeforward bikebackward foot train",
    ),
    Dialect("Geofabrik", flags=f"{_ONEWAY} {_DIRECTION}", ways=_ways("F", "T", "B")),
    Dialect("ArcGIS", flags=_ONEWAY, ways=_ways("ft", "tf", "b ∅", "n")),
    # With no other value for both ways, N may as well mean "not one-way", and is asked about.
    Dialect("ArcGIS", flags=_ONEWAY, ways=_ways("ft", "tf", "n")),
    Dialect("pgRouting", flags=_DIRECTION, ways=_ways("ft", "tf", "b tw")),
    Dialect(
        "osm2pgrouting",
        signature="reversecost oneway",
        flags="oneway",
        ways=_OSM | _ways(both="2 3 unknown reversible"),
        unused="rule",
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
    ),
    # Elsewhere 0 and 1 may as well be the two directions of a bus line, so that 0 is asked about.
    Dialect("AequilibraE", flags=_DIRECTION, ways=_AB_BA),
    Dialect("Timetables", flags=_DIRECTION, ways=_ways(forward="0 1")),
    Dialect("Plain words", flags=_DIRECTION, ways=_IN_WORDS | _ways("f", "b r")),
    Dialect("Gephi", flags="type", ways=_ways("*", both="undirected"), lists_each_once=True),
    Dialect("Gephi", signature="source target type weight | source target type id label"),
    Dialect("HERE", signature="refinid nrefinid", unused="featid numstnmes nshapepnt"),
    Dialect("Visum", signature="typeno | capprt | v0prt", unused="typeno capprt v0prt planno"),
    Dialect("TNTP", signature="initnode termnode freeflowtime", unused="b power cat"),
    Dialect("SUMO", signature="edgefrom edgeto", unused="edgeendoffset edgedistance"),
)


def recognised(names: Collection[str], has_reverse_costs: bool) -> list[Dialect]:
    """The dialects that hold for a table with these columns."""
    keys = {key(name) for name in names} | ({_REVERSE_COSTS} if has_reverse_costs else set())
    return [dialect for dialect in DIALECTS if dialect.fits(keys)]


def plain_value(text: str) -> str:
    """A value in one spelling for all: 1 for +1 and 1.0, nothing for NA, and Gephi's in English."""
    if text.casefold() in NO_VALUE:
        return ""
    if directed := _DIRECTED.fullmatch(text.casefold()):
        return "undirected" if directed["negation"] else "directed"
    return whole_number(text.removeprefix("+").replace("−", "-")) or text


def way_in_words(text: str) -> Way | None:
    return Dialect("", ways=_IN_WORDS).way(plain_value(text))


def reading_flag(name: str, dialects: Collection[Dialect]) -> list[Dialect]:
    """Those of the dialects in which a column of this name gives the direction."""
    found = words(name)
    exact = [dialect for dialect in dialects if "".join(found) in dialect.flags.split()]
    flag = "".join(word for word in found if word not in _FLAG_FILLERS)
    # Gephi's column is just Type. A road_type says nothing of direction.
    return exact or [d for d in dialects if flag in d.flags.split() and "*" not in d.ways]
