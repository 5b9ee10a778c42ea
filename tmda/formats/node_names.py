"""From two columns of names to numbered nodes, and names that may be meant as one node."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import count
from operator import not_

import numpy as np
from numpy.typing import NDArray

from tmda.formats.draft import Draft, Fault
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import is_ambiguous
from tmda.wording import quoted

_MOST_NAMES_COMPARED = 20_000
# As pandas, R and NumPy write an id that has passed through a float: 2.0, 1e+05, 2.000e+00.
_FLOAT = re.compile(r"-?(0|[1-9]\d{0,18})([.,]\d{1,30})?((e\+?|E\+)\d{1,2})?")
_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d{2,5}E\+1\d")


def number_nodes(
    tails: Cells, heads: Cells
) -> tuple[list[str], NDArray[np.int32], NDArray[np.int32]]:
    """The names in two columns, and each row's two indices. An empty cell gets index 0."""
    index: dict[str, int] = defaultdict(count().__next__, {"": 0})
    ends = []
    for cells in (tails, heads):
        texts = cells.texts
        if not all(map(str.isascii, texts)):
            # macOS stores an accent apart from its letter, and nobody can see the difference.
            texts = [unicodedata.normalize("NFC", text).strip("\ufeff\u200b") for text in texts]
        ends.append(np.fromiter(map(index.__getitem__, texts), np.int32)[cells.codes])
    return list(index)[1:], ends[0], ends[1]


def missing_ends(cells: Cells, column: str, place: Callable[[int], str]) -> Fault:
    # The first test is much quicker, and nearly always settles it.
    is_missing = "" in cells.texts and cells.where(map(not_, cells.texts))
    return Fault(
        np.flatnonzero(is_missing),
        lambda row: f"{place(row)}, column {quoted(column)}: the node is missing. Fill it in",
    )


def whole_number(text: str) -> str | None:
    """The plain spelling of a whole number that is written as a float. None for other text."""
    whole, _, fraction = text.partition(".")
    if fraction == "0" and whole.isdigit() and whole[0] != "0":
        return whole
    if not _FLOAT.fullmatch(text):
        return None
    number = Decimal(text.replace(",", "."))
    return str(int(number)) if number < 10**20 and number == int(number) else None


def join_float_ids(draft: Draft, ends: Sequence[Cells]) -> None:
    """Make 2.0 and 2 one node, where a column of ends holds nothing but whole numbers."""

    def is_whole(text: str) -> bool:
        return text.isdigit() or not text or whole_number(text) is not None

    joined = "".join(draft.nodes)  # type: ignore[arg-type]
    if not any(mark in joined for mark in ".,eE"):
        return
    if not any(all(map(is_whole, cells.texts)) for cells in ends):
        return
    names = list(map(str, draft.nodes))
    floats = {name: whole_number(name) for name in names if not name.isdigit()}
    # If another node is named 1.5, then 2.0 is a name of its own, and not the id 2.
    if any(plain is None and _FLOAT.fullmatch(name) for name, plain in floats.items()):
        return
    # If another node is named 999, then 1.000 may be a thousand, and not the id 1.
    if len(floats) < len(names) and any(map(is_ambiguous, floats)):
        return
    changed = {name: plain for name, plain in floats.items() if plain not in (None, name)}
    if not changed:
        return
    index: dict[str | None, int] = {}
    numbers = [index.setdefault(changed.get(name, name), len(index)) for name in names]
    renumbered = np.array(numbers, np.int32)
    draft.nodes = list(index)
    draft.tails, draft.heads = renumbered[draft.tails], renumbered[draft.heads]
    draft.aliases = {name: index[plain] for name, plain in changed.items()}
    name, plain = next(iter(changed.items()))
    draft.notes.append(f"Read the node {name} as {plain}, and others like it as whole numbers.")
    if rounded := next(filter(_ROUNDED_BY_EXCEL.fullmatch, changed), None):
        draft.notes.append(
            f"Warning: a spreadsheet seems to have rounded long ids such as {rounded}, which can "
            "merge different nodes. Export the table again, with the ids as text."
        )


def lookalike_notes(nodes: Sequence[object]) -> list[str]:
    """Warn of names such as Bonn and bonn, which may be meant as one node."""
    names = list(map(str, nodes[:_MOST_NAMES_COMPARED]))
    if "".join(names).isdigit():
        return []
    seen: dict[str, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().lstrip("#").removesuffix(".0")
        other = seen.setdefault(" ".join(plain.rstrip(".").split()), name)
        if other != name:
            return [
                f"Warning: {quoted(other)} and {quoted(name)} are two nodes, since they are "
                "spelled differently."
            ]
    return []
