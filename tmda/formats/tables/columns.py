"""What a column's name and values say about it: an end of the arc, a cost, or neither."""

import re
from collections.abc import Sequence
from itertools import product

from tmda.errors import InputError
from tmda.formats.common.errors import listed, quoted
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import is_number


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TAILS = _set(
    "tail from source src origin orig start begin init von quelle de desde origen origem origine "
    "départ depart da van från fra od от откуда 起点 始点"
)
_HEADS = _set(
    "head to target tgt trg dst dest destination end sink term finish nach bis ziel ende vers "
    "hasta destino para arrivée arrivee naar till til do до куда 终点 終点"
)
# Names that mean an end only beside their partner.
_PAIRS = {"u": "v", "i": "j", "s": "t", "o": "d", "f": "t", "a": "b", "1": "2", "parent": "child"}
# Words that may go with an end's name, as in from_node_id.
_NODE_WORDS = _set(
    "node nodes vertex id no nr num number idx index name label code city town station stop "
    "airport place point location junction zone knoten ort"
)
_ID_WORDS = _set("id ids idx index uid uuid guid fid gid oid osmid objectid unnamed")
_ID_NAMES = _set("key no nr num number row arc edge link record serial seq lfd code zip ref")
_POSITIONS = _set("lat lon lng latitude longitude")
_LABELS = _set(
    "name label type class category kind note notes comment comments remark remarks description "
    "geometry wkt date oneway directed undirected bidirectional"
)
# Names of columns that usually hold text, of which a little may look like a number.
_TEXT_WORDS = _set("road street highway route line mode via color colour operator status")
_COST_WORDS = _set(
    "cost costs weight time length distance dist duration toll price fare risk energy fuel delay "
    "km miles minutes hours seconds objective zeit preis kosten dauer länge"
)
# What OSMnx saves on a street beside its costs.
_STREET_TAGS = _set(
    "lanes maxspeed speed_kph width est_width layer level bearing grade reversed tunnel bridge"
)
_BOOLEANS = _set("yes no true false y n ja nein")
_WORD = re.compile(r"[A-Z]+(?![^\W\dA-Z_])|[A-Z]?[^\W\dA-Z_]+|\d+")
_GLUED = re.compile(r"(from|to|source|target|start|end|[abfijtuv])?(node)(id|[ab])?")
_NEARLY_A_NUMBER = re.compile(r"[$€£¥~]? ?\d[\d.,Oo]* ?([^\W\d]{1,7}|[%€$£])?")
_NUMBERED_COST = re.compile(r"[cCwW]\d+")
_DATE = re.compile(r"\d+\.\d\d?\.\d+")
_SAMPLE_ROWS = 1000


def words(name: str) -> list[str]:
    """The words of a name in lower case, however they were joined: FromNodeID, from_node_id."""
    found: list[str] = []
    for word in _WORD.findall(name[:200]):
        glued = _GLUED.fullmatch(word.casefold())
        found += filter(None, glued.groups()) if glued else [word.casefold()]
    return found


def find_column(wanted: str, names: Sequence[str], file: str) -> int:
    """The column with that name, in any letter case and with any punctuation."""
    for spelling in (str, str.casefold, lambda name: "".join(words(name)) or name):
        matches = [i for i, name in enumerate(names) if spelling(name) == spelling(wanted)]
        if len(matches) == 1:
            return matches[0]
    raise InputError(f"{file} has no column {quoted(wanted)}. Choose from {listed(names)}.")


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
        # A bare letter or digit further right is more likely the name of a cost.
        if tail in "ui" or len(words(names[keys.index(tail)])) > 1 or keys[:2] == [head, tail]
    ]
    if clear:
        paired = [pair for pair in paired if keys[pair[0]] == "u" and "key" in keys]

    def rank(pair: tuple[int, int]) -> tuple[bool, int]:
        # from_id goes with to_id, not with to_name.
        tail, head = (_NODE_WORDS.intersection(words(names[i])) for i in pair)
        return tail != head, sum(pair)

    return min(clear + paired, key=rank, default=None)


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
        or found[-1] in _ID_WORDS - {"index"}
        or (
            (_ID_NAMES | _ID_WORDS | _TEXT_WORDS).issuperset(found)
            and not _TEXT_WORDS.issuperset(found)
        )
    )


def names_a_cost(name: str) -> bool:
    return bool(_COST_WORDS.intersection(words(name)) or _NUMBERED_COST.fullmatch(name))


def is_cost(name: str, cells: Cells, siblings: Sequence[str]) -> bool:
    """Whether a column is a cost unless the user says otherwise.

    A column with some numbers is a cost, so that a typo in it is reported and not dropped.
    """
    found = words(name)
    if is_id(name) or _is_position(found):
        return False
    if found and found[-1] in _LABELS:
        return names_a_cost(name) and has_numbers(cells)
    if end_role(name) or (name in _STREET_TAGS and "osmid" in siblings):
        return False
    sample = [text for text in cells.first(_SAMPLE_ROWS) if text]
    sample = sample or [text for text in cells.texts[:_SAMPLE_ROWS] if text]
    if not sample:
        return names_a_cost(name)
    numbers = sum(map(is_number, sample))
    nearly = sum(is_number(text) or _is_nearly_a_number(text) for text in sample)
    if names_a_cost(name):
        if len(found) > 1 and not _NUMBERED_COST.fullmatch(name):  # may be "time of day"
            return numbers > 0 or any(map(str.isdigit, "".join(sample)))
        return not _BOOLEANS.issuperset(text.casefold() for text in sample)
    if _TEXT_WORDS.intersection(found):
        return numbers > 0 and 2 * nearly > len(sample)
    return 5 * numbers >= len(sample) or nearly == len(sample)


def has_numbers(cells: Cells) -> bool:
    sample = [text for text in cells.texts[:_SAMPLE_ROWS] if text]
    return 2 * sum(map(is_number, sample)) > len(sample)


def coordinate_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The x and y columns of a list of nodes."""
    keys = [
        "".join(word for word in words(name) if word not in ("coord", "coordinate", "pos", "stop"))
        for name in names
    ]
    for x, y in (
        ("x", "y"),
        ("lon", "lat"),
        ("lng", "lat"),
        ("long", "lat"),
        ("longitude", "latitude"),
    ):
        if x in keys and y in keys:
            return keys.index(x), keys.index(y)
    return None


def _end_word(name: str) -> str | None:
    rest = [word for word in words(name) if word not in _NODE_WORDS]
    return rest[0] if len(rest) == 1 else None


def _is_position(found: list[str]) -> bool:
    of_an_end = {"x", "y"}.intersection(found) and (_TAILS | _HEADS).intersection(found)
    return bool(of_an_end or _POSITIONS.intersection(found) or found == ["long"])


def _is_nearly_a_number(text: str) -> bool:
    return len(text) < 30 and bool(_NEARLY_A_NUMBER.fullmatch(text)) and not _DATE.match(text)
