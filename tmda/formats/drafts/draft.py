"""What every reader returns: the arcs as they stand in the file, before costs are chosen."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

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
    # A table's tail and head columns, which are not among `columns`.
    end_columns: tuple[str, ...] = ()
    # Columns that only number the rows or hold nodes, though their names do not say so.
    id_columns: frozenset[str] = frozenset()
    # By column without a name, what to call it as a cost.
    titles: dict[str, str] = field(default_factory=dict)
    # Whether columns such as oneway and reverse_cost count, since the format gives no direction.
    direction_in_columns: bool = False
    # By node, what people call it, and by other spelling, the node. See `Nodes`.
    labels: dict[int, str] = field(default_factory=dict)
    aliases: dict[str, int] = field(default_factory=dict)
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

    def sound_rows(self) -> NDArray[np.bool_]:
        sound = np.ones(len(self.tails), np.bool_)
        for fault in self.faults:
            sound[fault.rows] = False
        return sound


def line_places(
    file: str, lines: Sequence[int] | NDArray[np.integer], unit: str = "line"
) -> Callable[[int], str]:
    return lambda row: f"{file}, {unit} {lines[row]}"
