"""What every reader returns: the arcs as they stand in the file, before costs are chosen."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.errors import Offer
from tmda.formats.costs import Amounts
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.geometry import Geometry
from tmda.formats.tables.numerals import NumberSource


@dataclass(frozen=True)
class Fault:
    """Rows that cannot be used. `describe(row)` gives the place, the cause and what to do."""

    rows: NDArray[np.intp]
    describe: Callable[[int], str]
    # A way past the fault, other than skipping its rows.
    offer: Offer | None = None

    @staticmethod
    def of(messages: dict[int, str]) -> "Fault":
        return Fault(np.fromiter(messages, np.intp), messages.__getitem__)


@dataclass(frozen=True)
class Pieces:
    """The stretches into which junctions cut the lines of a layer, in the order of their rows."""

    rows: NDArray[np.int64]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    # The share of its row's length at which each piece starts, and at which it ends.
    start_shares: NDArray[np.float64]
    end_shares: NDArray[np.float64]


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
    # What to call a cost whose column has no name, such as c1 for column 3.
    titles: dict[str, str] = field(default_factory=dict)
    # Whether the format itself says which way the arcs go.
    states_direction: bool = True
    # Whether columns such as oneway and reverse_cost count.
    direction_in_columns: bool = False
    # What people call each node, if not by its id. See `Nodes`.
    labels: dict[int, str] = field(default_factory=dict)
    # The node for each other spelling of an id, such as 2.0 for 2.
    aliases: dict[str, int] = field(default_factory=dict)
    notation: NumberSource = NumberSource.PROGRAM
    # True for the rows that are undirected edges.
    two_way: NDArray[np.bool_] | bool = False
    # True for the rows that make no arc, and so need no costs.
    closed: NDArray[np.bool_] | np.bool_ = np.False_
    faults: list[Fault] = field(default_factory=list)
    # Why the file seems not to be whole, if so.
    incomplete: str = ""
    coordinates: NDArray[np.float64] | None = None
    crs: str = ""
    # A line for each row, or for each of the `pieces` if there are any.
    geometry: Geometry | None = None
    # Only for a layer that is joined by its lines. Each piece then makes arcs, and not each row.
    pieces: Pieces | None = None
    # The column that holds the lines' lengths, if those were measured and are not in the file.
    measured: str | None = None
    is_measured_in_metres: bool = False
    # The costs that count arcs, which are not divided among a row's pieces.
    counts: set[str] = field(default_factory=set)
    # Whether the header starts as that of a CSV file that tmda saves.
    may_be_saved: bool = False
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

    def text_columns(self) -> dict[str, Cells]:
        return {name: own for name, own in self.columns.items() if isinstance(own, Cells)}

    def drawn_backward(self) -> NDArray[np.bool_]:
        """True for the rows whose line runs from the head's place to the tail's."""
        if self.geometry is None or self.coordinates is None:
            return np.zeros(len(self.tails), np.bool_)
        places = self.coordinates[np.stack([self.tails, self.heads], axis=1)]
        forward, backward = (
            np.nansum(np.abs(places - ends), axis=(1, 2))
            for ends in (self.geometry.ends, self.geometry.ends[:, ::-1])
        )
        return backward < forward


def line_places(
    file: str, lines: Sequence[int] | NDArray[np.integer], unit: str = "line"
) -> Callable[[int], str]:
    return lambda row: f"{file}, {unit} {lines[row]}"
