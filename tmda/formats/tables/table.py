"""What every format becomes: named columns, with one row for each arc in the file."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.tables.amounts import Amounts
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import NumberSource
from tmda.maps.junctions import Pieces
from tmda.maps.lines import Geometry
from tmda.notes import Note, Offer
from tmda.wording import distinct_names

Rows = NDArray[np.bool_]
Lines = Sequence[int] | NDArray[np.integer]
ONE_ARC_A_ROW = "Give one arc a row instead: two nodes, then the costs."
_FILLERS = frozenset(["", "->", "-->", "=>", "→"])


@dataclass(frozen=True)
class Fault:
    """Rows that cannot be used. `describe(row)` gives the place, the cause and what to do."""

    rows: NDArray[np.intp]
    describe: Callable[[int], str]
    # Ways past the fault, other than skipping its rows.
    offers: Sequence[Offer] = ()

    @staticmethod
    def of(messages: dict[int, str]) -> "Fault":
        return Fault(np.fromiter(messages, np.intp), messages.__getitem__)


@dataclass(frozen=True, kw_only=True)
class Table:
    """Faulty and closed rows are in it too."""

    file: str
    format: str
    columns: Mapping[str, Cells | Amounts]
    row_count: int
    # Where a row is, as in "roads.csv, line 7".
    place: Callable[[int], str]
    notation: NumberSource = NumberSource.PROGRAM
    has_header: bool = True
    # Columns that are no costs whatever their names say, such as the index of a DataFrame.
    never_costs: frozenset[str] = frozenset()
    # The column for each name that a shapefile has cut short.
    aliases: Mapping[str, str] = field(default_factory=dict)
    geometry: Geometry | None = None
    # Why the rows' lines could not be read, if so.
    unread_lines: str = ""
    # Whether it is a map layer, whose first two columns are no likelier to be ends than any other.
    is_layer: bool = False
    # The sheets, layers or files in a zip among which `sheet=` chooses.
    sheets: Sequence[str] = ()
    faults: Sequence[Fault] = ()
    # Why the file seems not to be whole, if so.
    incomplete: str = ""
    notes: Sequence[Note] = ()

    @cached_property
    def texts(self) -> dict[str, Cells]:
        return {name: cells for name, cells in self.columns.items() if isinstance(cells, Cells)}

    @cached_property
    def sound_rows(self) -> Rows:
        sound = np.ones(self.row_count, np.bool_)
        for fault in self.faults:
            sound[fault.rows] = False
        return sound

    def cells(self, name: str) -> Cells:
        """A column as text, even if it was read or measured as numbers."""
        column = self.columns[name]
        return column if isinstance(column, Cells) else Cells.of(column.texts(self.row_count))

    def with_network(self, network: "Network", **changes: Any) -> "ArcTable":
        own = {part.name: getattr(self, part.name) for part in fields(self)} | changes
        return ArcTable(network=network, **own)


@dataclass(frozen=True)
class Network:
    """The nodes, and the two ends of each row, or of each of the `pieces` if there are any."""

    nodes: Sequence[Hashable]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    # The columns that hold the tails and the heads, if any do.
    columns: tuple[str, ...] = ()
    pieces: Pieces | None = None
    # The columns that give the lines' levels or heights.
    levels: tuple[str, ...] = ()
    # Whether the nodes were placed by another file, in another reference system than the lines.
    has_own_places: bool = False
    # See `Nodes` for these two, and `Graph` for the rest.
    labels: dict[int, str] = field(default_factory=dict)
    aliases: dict[str, int] = field(default_factory=dict)
    coordinates: NDArray[np.float64] | None = None
    crs: str = ""
    zones: NDArray[np.bool_] | None = None
    source: int | None = None
    target: int | None = None


@dataclass(frozen=True, kw_only=True)
class ArcTable(Table):
    """A table whose ends are known, with whatever else its format states."""

    network: Network
    # True for the rows that are undirected edges. None if the format does not say.
    two_way: Rows | bool | None = None
    # The columns that are costs. None if the format does not say.
    costs: Sequence[str] | None = None
    # Whether columns such as oneway and reverse_cost count without being asked for.
    has_direction_columns: bool = False
    title: str = ""
    description: str = ""

    @property
    def other_columns(self) -> list[str]:
        """The names of all columns but the ends."""
        return [name for name in self.columns if name not in self.network.columns]

    @cached_property
    def attributes(self) -> dict[str, Cells]:
        """The columns of text other than the ends."""
        return {name: c for name, c in self.texts.items() if name not in self.network.columns}

    @property
    def measured(self) -> str | None:
        """The column with the lines' lengths, if those were measured and are not in the file."""
        return "length" if self.geometry and "length" in {*self.columns} - {*self.texts} else None

    @property
    def lines(self) -> Geometry | None:
        """What the arcs follow on the map of the nodes: a line for each piece, or for each row."""
        if self.network.has_own_places or self.network.coordinates is None:
            return None
        return self.network.pieces.lines if self.network.pieces else self.geometry

    @cached_property
    def row_ends(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Each row's tail and head: those of its first and its last piece, if it has pieces."""
        network = self.network
        if network.pieces is None:
            return network.tails, network.heads
        tails, heads = np.zeros((2, self.row_count), np.int32)
        tails[network.pieces.rows[::-1]] = network.tails[::-1]
        heads[network.pieces.rows] = network.heads
        return tails, heads

    def drawn_backward(self) -> Rows:
        """True for the rows whose line runs from the head's place to the tail's."""
        network = self.network
        if self.lines is None or network.coordinates is None or network.pieces:
            return np.zeros(self.row_count, np.bool_)
        places = network.coordinates[np.stack([network.tails, network.heads], axis=1)]
        forward, backward = (
            np.nansum(np.abs(places - ends), axis=(1, 2))
            for ends in (self.lines.ends, self.lines.ends[:, ::-1])
        )
        return backward < forward


def table_of(
    file: str,
    format: str,
    header: Sequence[str] | None,
    columns: Sequence[Cells],
    lines: Lines,
    unit: str = "line",
    **more: Any,
) -> Table:
    """A table with a name for each column, and without those that have no name and no value."""
    numbered = enumerate(zip(header or [""] * len(columns), columns, strict=True), 1)
    kept = [
        (column_name(name) or f"column {i}", cells)
        for i, (name, cells) in numbered
        if name or not _FILLERS.issuperset(cells.texts)
    ]
    names = distinct_names([name for name, _ in kept])
    if header and not header[0]:  # pandas and R leave the index without a name
        more["never_costs"] = frozenset(["column 1"])
    return Table(
        file=file,
        format=format,
        columns={name: cells for name, (_, cells) in zip(names, kept, strict=True)},
        row_count=len(lines),
        place=line_places(file, lines, unit),
        has_header=header is not None,
        **more,
    )


def column_name(text: str) -> str:
    return without_spreadsheet_guard(" ".join(text.split()))


def line_places(file: str, lines: Lines, unit: str = "line") -> Callable[[int], str]:
    return lambda row: f"{file}, {unit} {lines[row]}"
