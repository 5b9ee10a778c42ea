"""Files of source and target pairs: CSV, plain pairs, or DIMACS .p2p."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.errors import listed, quoted
from tmda.formats.common.files import File, Upload, load
from tmda.formats.common.output import without_spreadsheet_guard
from tmda.formats.tables import columns
from tmda.formats.tables.delimited import split_rows
from tmda.formats.tables.table import Row
from tmda.formats.tables.text import as_utf8

_P2P = re.compile(rb"^(p aux sp p2p|q[ \t]+\d+[ \t]+\d+[ \t]*$)", re.MULTILINE)
_COMMENT = re.compile(r"(#|%|//)(\s|$)")


@dataclass(frozen=True)
class Queries:
    pairs: list[tuple[str, str]]
    # One message for each line that holds no pair.
    problems: list[str]


def read_queries(file: File) -> Queries:
    """The pairs in a file. A bad line is reported in `problems`, and the others are kept."""
    text, _ = as_utf8(load(file), None)
    p2p = _P2P.search(text.data) is not None
    rows = [
        (line, [cell.strip() for cell in cells])
        for line, cells in split_rows(text, " " if p2p else _separator(text))
        if not _COMMENT.match(cells[0].strip())
    ]
    if p2p:
        rows = [(line, cells) for line, cells in rows if cells[0] not in ("c", "p")]
        ends, width = (1, 2), 3
    elif rows and (named := _header_ends(rows)):
        ends, width, rows = named, len(rows[0][1]), rows[1:]
    else:
        ends, width = (0, 1), 2

    pairs, problems = [], []
    for line, cells in rows:
        source, target = (cells[end] if end < len(cells) else "" for end in ends)
        if source and target and not any(cells[width:]) and (not p2p or cells[0] == "q"):
            pairs.append((without_spreadsheet_guard(source), without_spreadsheet_guard(target)))
        else:
            found = quoted(" ".join(cells))
            problems.append(f"{text.name}, line {line}: {found} is not a source and a target.")
    if not pairs:
        cause = problems[0] if problems else f"{text.name} has no queries."
        raise InputError(f"{cause} Give one pair a line, or name the columns source and target.")
    return Queries(pairs, problems)


def pairs_from(pairs: Iterable[Any]) -> list[Any]:
    """Queries given in Python, as a list: the rows of a DataFrame or an array, or any iterable."""
    if hasattr(pairs, "columns") and hasattr(pairs, "iloc"):
        names = [str(name) for name in pairs.columns]
        ends = _named_ends(names) or ((0, 1) if len(names) == 2 else None)
        if ends is None:
            raise InputError(
                f"Which of the columns {listed(names)} are the source and the target? "
                "Give only those two, or name them source and target."
            )
        return list(zip(*(pairs.iloc[:, end].tolist() for end in ends), strict=True))
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise InputError(
            f"Give `pairs=` as a list of (source, target), not a {type(pairs).__name__}."
        )
    return pairs.tolist() if isinstance(pairs, np.ndarray) and pairs.ndim else list(pairs)


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    return columns.named_ends(["target" if name.casefold() == "goal" else name for name in names])


def _separator(file: Upload) -> str:
    lines = [line for line in file.data[:10_000].splitlines() if line.strip() and line[:1] != b"#"]

    def fit(separator: str) -> int:
        if separator == " ":
            return sum(len(line.split()) == 2 for line in lines)
        return sum(separator.encode() in line for line in lines)

    return max("\t;, ", key=fit) if any(map(fit, "\t;,")) else " "


def _header_ends(rows: list[Row]) -> tuple[int, int] | None:
    """The source and target columns, if the first row names them. `s t` may well be a query."""
    names = rows[0][1][:100]
    ends = _named_ends(names)
    if ends and all(
        columns.end_role(names[end]) or names[end].casefold() == "goal" for end in ends
    ):
        return ends
    short = ends or ((0, 1) if [name.casefold() for name in names[:2]] == ["s", "t"] else None)
    numbered = len(rows) > 1 and all(cells[0].isdigit() for _, cells in rows[1:])
    return short if numbered else None
