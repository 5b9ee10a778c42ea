"""How files are understood, for a user to check and correct before they solve."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from tmda.analysis.diagnosis import graph_warnings
from tmda.errors import InputError
from tmda.formats.building import build
from tmda.formats.common.files import File
from tmda.formats.common.options import END_ROLES, ROLES, Options, Role
from tmda.formats.decisions.conditions import cell_items
from tmda.formats.decisions.end_columns import given_roles
from tmda.formats.decisions.reading import decide, lay_out
from tmda.formats.decisions.roles import Roles
from tmda.formats.reader import enough_memory, read_sources
from tmda.formats.tables import contents
from tmda.formats.tables.amounts import Amounts
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.geometry import holds_lines
from tmda.formats.tables.table import ArcTable, Table
from tmda.graph import Graph
from tmda.notes import Note

_ROWS = 5
_MOST_VALUES = 300


@dataclass(frozen=True)
class Column:
    name: str
    role: Role
    # The roles that `roles=` may give it.
    choices: tuple[str, ...]
    first_rows: list[str]
    has_numbers: bool = False
    # For a condition: the commonest values first, each with its number of rows.
    values: dict[str, int] = field(default_factory=dict)


@dataclass
class Preview:
    """Either `graph` or `error` is set. The columns are there whenever the file could be split."""

    graph: Graph | None = None
    error: InputError | None = None
    columns: list[Column] = field(default_factory=list)
    row_count: int = 0
    warnings: list[Note] = field(default_factory=list)
    # The files that were not needed.
    left_out: list[str] = field(default_factory=list)
    sheets: Sequence[str] = ()
    # Whether the file may as well belong to another graph, with a further cost or its coordinates.
    may_be_a_part: bool = False

    @property
    def attributes(self) -> list[Column]:
        """The columns by which arcs can be closed, and of which costs can be made."""
        return [c for c in self.columns if c.role not in END_ROLES and (c.values or c.has_numbers)]


def preview(*files: File, options: Options) -> Preview:
    """Read as `tmda.read` does, but return a fault instead of raising it."""
    result = Preview()
    table = roles = None
    try:
        with enough_memory():
            table, positions, result.left_out = read_sources(files, options)
            result.sheets = table.sheets
            reading = decide(table, options, positions)
            table, roles, result.graph = reading.table, reading.roles, build(reading)
            if table.network.pieces is None:  # a joined layer's notes already count its parts
                result.warnings = graph_warnings(result.graph)
    except InputError as error:
        # The error's traceback, and that of its cause, would keep the unpacked file in memory.
        result.graph, result.error, error.__context__ = None, error.with_traceback(None), None
    if table is None:
        return result
    if roles is None:
        with suppress(InputError):
            table, _, roles = lay_out(table, options)
    result.row_count, result.columns = table.row_count, _columns(table, roles, options)
    is_bare = not table.has_header and len(table.columns) == 3
    result.may_be_a_part = is_bare or table.format == "DIMACS"
    return result


def _columns(table: Table, roles: Roles | None, options: Options) -> list[Column]:
    """Without `roles`, which a question may hold up, only the user's own are shown."""
    shown, choices, given = [], ROLES, given_roles(table, options)
    if isinstance(table, ArcTable) and not (table.network.columns or table.network.pieces):
        network = table.network
        for role, ends in zip(END_ROLES, (network.tails, network.heads), strict=True):
            first = [node for node in ends[:_ROWS].tolist() if 0 <= node < len(network.nodes)]
            names = [network.labels.get(node) or str(network.nodes[node]) for node in first]
            shown.append(Column(str(role), role, (str(role),), names))
        in_any_format = tuple(map(str, (Role.COST, Role.SIGNED, Role.UNUSED)))
        choices = ROLES[2:] if table.two_way is None else in_any_format
    for name, cells in table.columns.items():
        role = roles.of(name) if roles else given.get(name, Role.UNUSED)
        role = role if role in choices else Role.UNUSED
        if isinstance(cells, Amounts):
            shown.append(Column(name, role, choices, cells.texts(_ROWS), has_numbers=True))
        else:
            is_other = role in END_ROLES or name == "geometry" or holds_lines(cells)
            about = () if is_other else (contents.has_numbers(cells), _commonest(cells))
            shown.append(Column(name, role, choices, cells.first(_ROWS), *about))
    return shown


def _commonest(cells: Cells) -> dict[str, int]:
    """A list counts for each of its items."""
    rows = np.bincount(cells.codes, minlength=len(cells.texts))
    counts: Counter[str] = Counter()
    for code in np.argsort(-rows, kind="stable")[: 10 * _MOST_VALUES].tolist():
        for item in set(cell_items(cells.texts[code][:1000])):
            counts[item] += int(rows[code])
    ranked = sorted(counts.items(), key=lambda count: (-count[1], count[0]))
    return {} if contents.is_empty(cells) else dict(ranked[:_MOST_VALUES])
