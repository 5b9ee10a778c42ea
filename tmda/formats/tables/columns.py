"""What a column's name says about it: an end of the arc, a cost, a position, or none of these."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

from tmda.errors import InputError
from tmda.wording import nearest_advice, quoted


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TAILS = word_set(
    "tail from source src origin orig start begin init von quelle de desde origen origem origine "
    "départ depart da van från fra od от откуда 起点 始点"
)
_HEADS = word_set(
    "head to target tgt trg dst dest destination end sink term finish nach bis ziel ende vers "
    "hasta destino para arrivée arrivee naar till til do до куда 终点 終点"
)
# Names that mean an end only beside their partner.
_PAIRS = {"u": "v", "i": "j", "s": "t", "o": "d", "f": "t", "a": "b", "1": "2", "parent": "child"}
# Words that may go with an end's name, as in from_node_id.
_NODE_WORDS = word_set(
    "node nodes vertex id no nr num number idx index name label code city town station stop "
    "airport place point location junction zone knoten ort"
)
_ID_WORDS = word_set(
    "id ids idx index uid uuid guid fid gid oid osmid osm objectid unnamed typeno planno"
)
_ID_NAMES = word_set("key no nr num number row arc edge link record serial seq lfd code zip ref")
_POSITIONS = word_set("lat lon lng latitude longitude easting northing")
_LABELS = word_set(
    "name label type class category kind note notes comment comments remark remarks description "
    "geometry wkt date oneway directed undirected bidirectional reversed"
)
# Names of columns that usually hold text, of which a little may look like a number.
_TEXT_WORDS = word_set("road street highway route line mode via color colour operator status")
_COST_WORDS = word_set(
    "cost costs weight time length distance dist duration toll price fare risk energy fuel delay "
    "km miles leng minutes hours seconds objective zeit preis kosten dauer länge"
)
# What describes an arc, but is never added up along a path and minimised.
_PROPERTIES = word_set(
    "capacity cap lanes lane numlanes nlanes speed maxspeed freespeed speedlimit velocity kmh kph "
    "mph ffs priority prio version line mode modes clazz width bearing azimuth heading timestamp "
    "changeset kapazität spuren fahrstreifen geschwindigkeit tempo linie vitesse voies ligne "
    "velocidad spd route sequence year permlanes linenumber fclass maxheight maxweight maxwidth "
    "capprt prt"
)
# Words that may follow a property without changing what it is, as in speed_limit_km_h.
_QUALIFIERS = word_set(
    "no nr num number count code index limit max min avg mean ab ba ft tf forward backward fwd bwd "
    "fw bw reverse am pm km m mi miles h hr hour s per veh vph pcu pce kmph mps in "
    "lim cat category hourly daily peak offpeak free flow ff posted total level car auto bike walk"
)
# Quantities of which more is better, and the units of rates. Either makes a name no cost.
_MORE_IS_BETTER = word_set(
    "capacity capacities bandwidth throughput bitrate datarate reliability availability uptime "
    "bandbreite zuverlässigkeit verfügbarkeit capacité fiabilité capacidad fiabilidad "
    "confiabilidad capacidade bps kbps mbps gbps tbps mbit gbit kph kmh mph vph"
)
# Words that turn such a quantity into one of which less is better.
_LESS_IS_BETTER = word_set(
    "inverse inv penalty change changes loss lost log neg negative used usage use utilization "
    "utilisation consumed consumption lack un non"
)
_UNITS = word_set("km m mi miles h min s")
_AXES = (
    ("x", "y"),
    ("lon", "lat"),
    ("lng", "lat"),
    ("long", "lat"),
    ("longitude", "latitude"),
    ("easting", "northing"),
)
_WORD = re.compile(r"[A-Z]+(?![^\W\dA-Z_])|[A-Z]?[^\W\dA-Z_]+|\d+")
_GLUED = re.compile(r"(from|to|source|target|start|end|[abfijtuv])?(node)(id|no|nr|[ab])?")
UNIT = re.compile(
    r"[(\[].*[)\]]|(in )?([^\w\s]+|[a-z€$£]{1,4}/\w{1,4}|"
    r"k?m|mi|ft|h|hrs?|m?s|secs?|mins?|k?g|t|l|kwh|db|eur|usd|gbp|chf|"
    r"(kilo)?met(re|er)s?|miles|feet|hours|minute[sn]|seconds|euros?|dollars)\.?",
    re.IGNORECASE,
)
_LEVEL = re.compile(r"(.*?)(?:z?level|zlev|elevation|elev|floor)(.*)")
_NUMBERED_COST = re.compile(r"[cCwW]\d+")


def words(name: str) -> list[str]:
    """The words of a name in lower case, however they were joined: FromNodeID, from_node_id."""
    return list(_words(name[:200]))


@lru_cache(4096)  # every rule asks for the words of every column
def _words(name: str) -> list[str]:
    found: list[str] = []
    for word in _WORD.findall(name):
        glued = _GLUED.fullmatch(word.casefold())
        found += filter(None, glued.groups()) if glued else [word.casefold()]
    return found


def key(name: str) -> str:
    """The name in lower case, without spaces or punctuation."""
    return "".join(words(name))


def match_column(wanted: str, names: Sequence[str]) -> str | None:
    """The column with that name, in any letter case and with any punctuation."""
    for spelling in (str, str.casefold, lambda name: key(name) or name):
        matches = [name for name in names if spelling(name) == spelling(wanted)]
        if len(matches) == 1:
            return matches[0]
    return None


def find_column(wanted: str, names: Sequence[str], file: str) -> str:
    if (found := match_column(wanted, names)) is None:
        raise InputError(f"{file} has no column {quoted(wanted)}. {nearest_advice(wanted, names)}")
    return found


def end_role(name: str) -> str | None:
    """Whether a name by itself says "tail" or "head"."""
    word = _end_word(name)
    return "tail" if word in _TAILS else "head" if word in _HEADS else None


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The tail and head columns, if their names are usual ones. The leftmost pair wins."""
    keys = [_end_word(name) for name in names]
    tails, heads = ([i for i, key in enumerate(keys) if key in end] for end in (_TAILS, _HEADS))
    clear = list(product(tails[:5], heads[:5]))
    paired = [
        (keys.index(tail), keys.index(head))
        for tail, head in _PAIRS.items()
        if tail in keys and head in keys
        # Apart from u,v and i,j, single letters count only in the first two columns. Further right
        # they are more likely the names of costs.
        if tail in "ui" or len(words(names[keys.index(tail)])) > 1 or keys[:2] == [head, tail]
    ]
    if clear:
        paired = [pair for pair in paired if keys[pair[0]] == "u" and "key" in keys]

    def rank(pair: tuple[int, int]) -> tuple[bool, int]:
        # from_id goes with to_id, not with to_name.
        tail, head = (_NODE_WORDS.intersection(words(names[i])) for i in pair)
        return tail != head, sum(pair)

    return min(clear + paired, key=rank, default=None)


def matching_ends(names: Sequence[str]) -> list[tuple[str, str]]:
    """Names that differ only in a word for each end, such as from_airfield and to_airfield."""
    positions = position_columns(names)
    ends: list[dict[tuple[str, ...], str]] = [{}, {}]
    for name in names:
        found = words(name)
        for end, vocabulary in zip(
            ends, (_TAILS | {"u", "departure"}, _HEADS | {"v", "arrival"}), strict=True
        ):
            rest = tuple(word for word in found if word not in vocabulary)
            is_other = name in positions or names_a_cost(name) or is_property(name)
            if len(rest) == len(found) - 1 > 0 and not is_other:
                end.setdefault(rest, name)
    return [(name, ends[1][rest]) for rest, name in ends[0].items() if rest in ends[1]]


def names_a_level(name: str) -> bool:
    return key(name) in ("level", "floor", "zlevel", "zlev")


def level_columns(names: Sequence[str]) -> tuple[str, ...]:
    """Two columns with the level of each end, such as F_ZLEV and T_ZLEV. Else none."""
    levels = [name for name in names if _LEVEL.fullmatch(key(name))]
    tails, heads = (
        [name for name in levels if "".join(_LEVEL.findall(key(name))[0]) in marks]
        for marks in (_TAILS | {"f", "a", "1"}, _HEADS | {"t", "b", "2"})
    )
    return (tails[0], heads[0]) if tails and heads else ()


def is_id(name: str) -> bool:
    found = words(name)
    if not found:
        return name in ("", "#", "№")
    if len(found) > 1 and found[0] in ("no", "nr", "num", "number") and found[-1] != "nr":
        return False  # a count, as in "number of turns"
    if _COST_WORDS.intersection(found) and found[-1] != "id":
        return False  # as in "risk index"
    return (
        found[0] == "unnamed"
        or found[-1] == "code"
        or found in (["u", "original"], ["v", "original"])
        or found[-1] in _ID_WORDS - {"index"}
        or (
            (_ID_NAMES | _ID_WORDS | _TEXT_WORDS).issuperset(found)
            and not _TEXT_WORDS.issuperset(found)
        )
    )


def names_a_cost(name: str) -> bool:
    return bool(_COST_WORDS.intersection(words(name))) or is_numbered_cost(name)


def plainly_names_a_cost(name: str) -> bool:
    """Whether a name ends in a cost, units aside: travel_time_s does, and time_zone does not."""
    found = words(re.sub(r"[(\[].*", "", name[:200]))
    while found and found[-1] not in _COST_WORDS and found[-1] not in ("limit", "max", "code"):
        if not (found[-1] in _QUALIFIERS or found[-1].isdigit() or UNIT.fullmatch(found[-1])):
            break
        found.pop()
    return not _COST_WORDS.isdisjoint(found[-1:]) or is_numbered_cost(name)


def is_numbered_cost(name: str) -> bool:
    return bool(_NUMBERED_COST.fullmatch(name))


def is_label(name: str) -> bool:
    found = words(name)
    return bool(found) and (found[-1] in _LABELS or found[0] == "oneway")


def usually_text(name: str) -> bool:
    return bool(_TEXT_WORDS.intersection(words(name)))


def is_property(name: str) -> bool:
    """Whether nobody minimises such a column: free_speed or lanes_ab, but not speed_bumps."""
    found = words(name)
    if found[:1] == ["vdf"]:  # the parameters of a volume-delay function
        return not {"fftt", "toll"}.intersection(found)
    if "per" in found:  # vehicles_per_lane is no lane, and capacity_per_lane is still a capacity
        found = found[: found.index("per")]
    if (_COST_WORDS - _UNITS | _LESS_IS_BETTER).intersection(found):
        return False
    if _MORE_IS_BETTER.intersection(found):
        return True
    while found and (found[-1] in _QUALIFIERS or found[-1].isdigit()):
        # A line_km is a length, and a line_min a time.
        if found.pop() in _UNITS and found[-1:] in (["line"], ["lane"], ["mode"], ["route"]):
            return False
    return bool(found) and found[-1] in _PROPERTIES and _COST_WORDS.isdisjoint(found)


def coordinate_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The x and y columns of a list of nodes."""
    keys = [re.sub(r"coord(inate)?s?|pos(ition)?|stop|node|point", "", key(name)) for name in names]
    for x, y in _AXES:
        if x in keys and y in keys:
            return keys.index(x), keys.index(y)
    return None


def point_columns(names: Sequence[str]) -> list[tuple[str, str]]:
    """The x and y columns of both ends, as in x1, y1, x2, y2. The tail's come first."""
    by_key = {key(name): name for name in names if not names_a_cost(name)}
    for x, y in _AXES:
        points = [
            (name, by_key[y.join(text.rsplit(x, 1))])
            for text, name in by_key.items()
            if x in text and y.join(text.rsplit(x, 1)) in by_key
        ]
        if len(points) > 1:
            return sorted(points, key=lambda point: bool(_HEADS.intersection(words(point[0]))))
    return []


def position_columns(names: Sequence[str]) -> list[str]:
    """The columns of a list of arcs that say where something is."""
    points = point_columns(names)
    paired = {key(name) for point in points for name in point}
    paired |= {key(x).replace("x", "z") for x, _ in points}
    keys = set(map(key, names))
    paired |= {axis + end for end in "012" if {f"x{end}", f"y{end}"} <= keys for axis in "xy"}
    return [name for name in names if key(name) in paired or _is_position(words(name))]


def _end_word(name: str) -> str | None:
    rest = [word for word in words(name) if word not in _NODE_WORDS]
    if len(rest) == 2 and rest[0] in ("edge", "link", "arc") and len(rest[1]) > 1:
        return rest[1]  # as SUMO names every column after its table
    return rest[0] if len(rest) == 1 else None


def _is_position(found: list[str]) -> bool:
    of_an_end = {"x", "y", "z"}.intersection(found) and (_TAILS | _HEADS).intersection(found)
    return bool(of_an_end or _POSITIONS.intersection(found) or found == ["long"])
