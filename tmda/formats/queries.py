"""Files of source and target pairs: CSV with nodes or places, plain pairs, or DIMACS .p2p."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import itemgetter
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.files import File, load
from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.sources.delimited import find_separator, split_rows
from tmda.formats.sources.rows import Row
from tmda.formats.tables import columns
from tmda.formats.tables.positions import coordinate
from tmda.formats.tables.text import as_utf8
from tmda.maps.places import Place
from tmda.wording import distinct_names, listed, quoted

_P2P = re.compile(rb"^(p aux sp p2p|q[ \t]+\d+[ \t]+\d+[ \t]*$)", re.MULTILINE)
_COMMENT = re.compile(r"(#|%|//)(\s|$)")
# Names that mean the source and the target only as a pair.
_SHORT_NAMES = [("o", "d"), ("s", "t")]
_GOAL = re.compile("(?i)^goal$")
_AXES = {"lat": "lat", "latitude": "lat", "x": "x", "easting": "x", "y": "y", "northing": "y"}
_AXES |= dict.fromkeys(["lon", "lng", "long", "longitude"], "lon")
_GLUED_AXIS = re.compile(rf"(o|d|s|t|from|to|start|end|orig|origin|dest)({'|'.join(_AXES)})")
_TARGET_WORDS = {"d", "t", "b", "2", "goal", "dropoff", "drop"}

# Takes a query's source or its target from a row.
_End = Callable[[Sequence[Any]], Any]


@dataclass
class Queries:
    pairs: list[tuple[str | Place, ...]] = field(default_factory=list)
    # For each pair, the cells of its row that do not name its nodes, by column.
    columns: list[dict[str, str]] = field(default_factory=list)
    # One message for each line that holds no pair.
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_queries(file: File, is_node: Callable[[str], bool] = lambda name: True) -> Queries:
    """The pairs in a file. A bad line is reported in `problems`, and the others are kept.

    `is_node` helps to tell a header from a query, and a node's name from a label of a place.
    """
    text, _ = as_utf8(load(file), None)
    p2p = _P2P.search(text.data) is not None
    rows = [
        (line, [without_spreadsheet_guard(cell.strip()) for cell in cells])
        for line, cells in split_rows(text, " " if p2p else find_separator(text, has_costs=False))
        if not _COMMENT.match(cells[0].strip())
    ]
    queries, header = Queries(), []
    names = rows[0][1][:100] if rows and not p2p else []
    places, nodes = _place_ends(names), _node_columns(names, rows[1:], is_node)
    if places or nodes:
        header, rows = rows[0][1], rows[1:]
    elif p2p:
        rows, nodes = [(line, cells) for line, cells in rows if cells[0] not in ("c", "p")], (1, 2)
    else:
        nodes = 0, 1
    if places and any(is_node(cells[i]) for _, cells in rows for i in nodes if i < len(cells)):
        places = []
        queries.notes.append(
            f"Took the ends from the columns {listed([names[i] for i in nodes], ' and ')}. "
            "To use the coordinates instead, rename those."
        )
    used = () if places else nodes
    ends, width = places or list(map(itemgetter, used)), len(header) or nodes[1] + 1
    carried = {name: i for i, name in enumerate(distinct_names(header)) if i not in used}
    carried.pop("", None)

    for line, cells in rows:
        row = cells + [""] * (width - len(cells))
        pair = tuple(end(row) for end in ends)
        if all(map(_is_given, pair)) and not any(row[width:]) and (not p2p or row[0] == "q"):
            queries.pairs.append(pair)
            queries.columns.append({name: row[i] for name, i in carried.items()})
        else:
            found = f"{text.name}, line {line}: {quoted(' '.join(cells))}"
            queries.problems.append(f"{found} is not a source and a target.")
    if not queries.pairs:
        cause = queries.problems[0] if queries.problems else f"{text.name} has no queries."
        raise InputError(
            f"{cause} Give one pair a line, or name the columns source and target, or from_lat, "
            "from_lon, to_lat and to_lon."
        )
    return queries


def pairs_from(pairs: Iterable[Any]) -> list[Any]:
    """Queries given in Python, as a list: the rows of a DataFrame or an array, or any iterable."""
    if hasattr(pairs, "columns") and hasattr(pairs, "iloc"):
        names = [str(name) for name in pairs.columns]
        nodes = _named_ends(names) or ((0, 1) if len(names) == 2 else ())
        ends: Sequence[_End] = list(map(itemgetter, nodes)) or _place_ends(names)
        if not ends:
            raise InputError(
                f"Which of the columns {listed(names)} are the source and the target? "
                "Give only those two, or name them source and target."
            )
        rows = zip(*(pairs.iloc[:, i].tolist() for i in range(len(names))), strict=True)
        return [tuple(end(row) for end in ends) for row in rows]
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise InputError(
            f"Give `pairs=` as a list of (source, target), not a {type(pairs).__name__}."
        )
    return pairs.tolist() if isinstance(pairs, np.ndarray) and pairs.ndim else list(pairs)


def _is_given(end: str | Place) -> bool:
    return bool(end) if isinstance(end, str) else not np.isnan(end.first + end.second)


def _named_ends(names: list[str]) -> tuple[int, ...]:
    folded = [name.casefold() for name in names]
    short = next((pair for pair in _SHORT_NAMES if set(pair) <= set(folded)), ())
    usual = columns.named_ends([_GOAL.sub("target", name) for name in names])
    return usual or tuple(map(folded.index, short))


def _place_ends(names: list[str]) -> Sequence[_End]:
    """Two pairs of columns such as from_lat and from_lon, with the source's first. Else none."""
    # By the rest of their names, the columns for each axis.
    groups: dict[tuple[str, ...], dict[str, int]] = {}
    for index, name in enumerate(names):
        glued = _GLUED_AXIS.fullmatch(name.casefold())
        words = glued.groups() if glued else columns.words(name)
        if axis := next((word for word in reversed(words) if word in _AXES), None):
            rest = tuple(word for word in words if word != axis)
            groups.setdefault(rest, {}).setdefault(_AXES[axis], index)

    def target_likeness(rest: tuple[str, ...]) -> int:
        roles = {"head" if word in _TARGET_WORDS else columns.end_role(word) for word in rest}
        return ("head" in roles) - ("tail" in roles)

    def place(own: dict[str, int], order: Any, row: Sequence[Any]) -> Place:
        first, second = (coordinate(row[own[axis]]) for axis in order.split(","))
        return Place(first, second, order)

    in_order = [groups[rest] for rest in sorted(groups, key=target_likeness)]
    for order in ("lat,lon", "x,y"):
        if len(found := [own for own in in_order if set(order.split(",")) <= set(own)]) == 2:
            return [partial(place, own, order) for own in found]
    return []


def _node_columns(
    names: list[str], rows: list[Row], is_node: Callable[[str], bool]
) -> tuple[int, ...]:
    """The source's and the target's columns. There are none if `names` are no header."""
    ends = _named_ends(names)
    if ends and all(columns.end_role(_GOAL.sub("target", names[end])) for end in ends):
        return ends
    # `s t` may well be a query.
    is_numbered = bool(rows) and all(cells[0].isdigit() for _, cells in rows)
    has_more_names = len(names) > 2 and not any(name[:1].isdigit() for name in names)
    are_nodes = any(is_node(names[end]) for end in ends)
    return ends if is_numbered or has_more_names or not are_nodes else ()
