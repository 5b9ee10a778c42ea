"""Files of source and target pairs: CSV with nodes or places, plain pairs, or DIMACS .p2p."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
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
_AXES = {
    **dict.fromkeys(["lat", "latitude"], "lat"),
    **dict.fromkeys(["lon", "lng", "long", "longitude"], "lon"),
    **dict.fromkeys(["x", "easting"], "x"),
    **dict.fromkeys(["y", "northing"], "y"),
}
_GLUED_AXIS = re.compile(rf"(o|d|s|t|from|to|start|end|orig|origin|dest)({'|'.join(_AXES)})")
_TARGET_WORDS = {"d", "t", "b", "2", "goal", "dropoff", "drop"}


@dataclass(frozen=True)
class _End:
    """The column with an end's node, or the two with its place."""

    columns: tuple[int, ...]
    in_degrees: bool = False

    def value_in(self, row: list[Any]) -> Any:
        if len(self.columns) == 1:
            return row[self.columns[0]]
        first, second = (coordinate(row[column]) for column in self.columns)
        return Place(first, second, "lat,lon" if self.in_degrees else "x,y")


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
    if p2p:
        rows = [(line, cells) for line, cells in rows if cells[0] not in ("c", "p")]
        ends, width = _node_ends((1, 2)), 3
    elif rows and (named := _ends_in_header(rows, is_node, queries.notes)):
        header, rows = rows[0][1], rows[1:]
        ends, width = named, len(header)
    else:
        ends, width = _node_ends((0, 1)), 2
    used = [end.columns[0] for end in ends if len(end.columns) == 1]
    carried = {name: i for i, name in enumerate(distinct_names(header)) if i not in used}
    carried.pop("", None)

    for line, cells in rows:
        row = cells + [""] * (width - len(cells))
        pair = tuple(end.value_in(row) for end in ends)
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
        nodes = _named_ends(names) or _short_ends(names) or ((0, 1) if len(names) == 2 else None)
        ends = _node_ends(nodes) if nodes else _place_ends(names)
        if not ends:
            raise InputError(
                f"Which of the columns {listed(names)} are the source and the target? "
                "Give only those two, or name them source and target."
            )
        rows = zip(*(pairs.iloc[:, i].tolist() for i in range(len(names))), strict=True)
        return [tuple(end.value_in(list(row)) for end in ends) for row in rows]
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise InputError(
            f"Give `pairs=` as a list of (source, target), not a {type(pairs).__name__}."
        )
    return pairs.tolist() if isinstance(pairs, np.ndarray) and pairs.ndim else list(pairs)


def _is_given(end: str | Place) -> bool:
    return bool(end) if isinstance(end, str) else not np.isnan(end.first + end.second)


def _node_ends(indices: tuple[int, int]) -> list[_End]:
    return [_End((index,)) for index in indices]


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    return columns.named_ends(["target" if name.casefold() == "goal" else name for name in names])


def _short_ends(names: list[str]) -> tuple[int, int] | None:
    folded = [name.casefold() for name in names]
    for source, target in _SHORT_NAMES:
        if source in folded and target in folded:
            return folded.index(source), folded.index(target)
    return None


def _place_ends(names: list[str]) -> list[_End]:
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

    for axes in (("lat", "lon"), ("x", "y")):
        ends = [
            _End(tuple(groups[rest][axis] for axis in axes), in_degrees=axes[0] == "lat")
            for rest in sorted(groups, key=target_likeness)
            if set(axes) <= groups[rest].keys()
        ]
        if len(ends) == 2:
            return ends
    return []


def _ends_in_header(
    rows: list[Row], is_node: Callable[[str], bool], notes: list[str]
) -> list[_End]:
    """The source's and the target's columns. There are none if the first row is no header."""
    names = rows[0][1][:100]
    places, nodes = _place_ends(names), _node_columns(rows, is_node)
    if nodes and places:
        given = (cells[i] for _, cells in rows[1:] for i in nodes if i < len(cells))
        if not any(map(is_node, given)):
            return places
        notes.append(
            f"Took the ends from the columns {listed([names[i] for i in nodes], ' and ')}. "
            "To use the coordinates instead, rename those."
        )
    return _node_ends(nodes) if nodes else places


def _node_columns(rows: list[Row], is_node: Callable[[str], bool]) -> tuple[int, int] | None:
    names = rows[0][1][:100]
    ends = _named_ends(names)
    if ends and all(
        columns.end_role(names[end]) or names[end].casefold() == "goal" for end in ends
    ):
        return ends
    # `s t` may well be a query.
    ends = ends or _short_ends(names)
    is_numbered = len(rows) > 1 and all(cells[0].isdigit() for _, cells in rows[1:])
    has_more_names = len(names) > 2 and not any(name[:1].isdigit() for name in names)
    if ends and (is_numbered or has_more_names or not any(is_node(names[end]) for end in ends)):
        return ends
    return None
