"""What every reader returns: the arcs as they stand in the file, before costs are chosen."""

import unicodedata
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.errors import quoted
from tmda.formats.drafts.costs import Amounts
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import Notation


@dataclass(frozen=True)
class Fault:
    """Rows that cannot be used. `describe(row)` gives the place, the cause and what to do."""

    rows: NDArray[np.intp]
    describe: Callable[[int], str]

    @staticmethod
    def of(messages: dict[int, str]) -> "Fault":
        return Fault(np.fromiter(messages, np.intp), messages.__getitem__)


@dataclass(kw_only=True)
class Draft:
    """One row per arc in the file, faulty and closed ones included."""

    file: str
    format: str
    nodes: Sequence[Hashable]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    columns: dict[str, Cells | Amounts]
    # Where a row is, as in "roads.csv, line 7".
    place: Callable[[int], str]
    # None where the format does not say which columns are costs.
    default_costs: list[str] | None = None
    notation: Notation = Notation.PROGRAM
    # True for the rows that are undirected edges.
    two_way: NDArray[np.bool_] | bool = False
    faults: list[Fault] = field(default_factory=list)
    # Why the file seems not to be whole, if so.
    incomplete: str = ""
    coordinates: NDArray[np.float64] | None = None
    zones: NDArray[np.bool_] | None = None
    source: int | None = None
    target: int | None = None
    title: str = ""
    description: str = ""
    notes: list[str] = field(default_factory=list)


def line_places(file: str, lines: Sequence[int] | NDArray[np.integer]) -> Callable[[int], str]:
    return lambda row: f"{file}, line {lines[row]}"


def number_nodes(
    tails: Cells, heads: Cells
) -> tuple[list[str], NDArray[np.int32], NDArray[np.int32]]:
    """The names in two columns, and each row's two indices. An empty cell gets index 0."""
    index: dict[str, int] = {"": 0}
    ends = []
    for cells in (tails, heads):
        texts = cells.texts
        if not all(map(str.isascii, texts)):
            # macOS stores an accent apart from its letter, and nobody can see the difference.
            texts = [unicodedata.normalize("NFC", text).strip("\ufeff\u200b") for text in texts]
        numbers = [index.setdefault(text, len(index) - 1) for text in texts]
        ends.append(np.array(numbers, np.int32)[cells.codes])
    return list(index)[1:], ends[0], ends[1]


def missing_ends(cells: Cells, column: str, place: Callable[[int], str]) -> Fault:
    return Fault(
        np.flatnonzero(cells.where(not text for text in cells.texts)),
        lambda row: f"{place(row)}, column {quoted(column)}: the node is missing. Fill it in",
    )
