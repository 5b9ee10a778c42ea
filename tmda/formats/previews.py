"""How files are understood, for a user to check and correct before they solve."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.files import File
from tmda.formats.common.options import END_ROLES, ROLES, Options, Role
from tmda.formats.costs import Amounts
from tmda.formats.decisions.ends import given_roles
from tmda.formats.decisions.roles import Roles, assign_roles
from tmda.formats.draft import Draft
from tmda.formats.drafts.assemble import assemble
from tmda.formats.drafts.column_values import Attribute, attributes_of
from tmda.formats.drafts.diagnosis import graph_warnings
from tmda.formats.drafts.edge_table import named_columns
from tmda.formats.reader import draft_of, enough_memory, read_sources
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.table import Table
from tmda.graph import Graph
from tmda.wording import distinct_names, quoted

_ROWS = 5


@dataclass(frozen=True)
class Column:
    name: str
    role: str
    # The first rows.
    values: list[str]
    # The roles that `roles=` may give it.
    choices: tuple[str, ...]
    remark: str = ""


@dataclass
class Preview:
    """Either `graph` or `error` is set. The columns are there whenever the file could be split."""

    graph: Graph | None = None
    error: InputError | None = None
    columns: list[Column] = field(default_factory=list)
    row_count: int = 0
    # How many rows became two opposite arcs.
    both_ways: int | None = None
    warnings: list[str] = field(default_factory=list)
    # The columns by which arcs can be closed, and of which costs can be made.
    attributes: list[Attribute] = field(default_factory=list)
    # The files that were not needed.
    left_out: list[str] = field(default_factory=list)


def preview(*files: File, **options: Any) -> Preview:
    """Read as `tmda.read` does, but return a fault instead of raising it."""
    result = Preview()
    arcs = draft = None
    try:
        with enough_memory():
            chosen = Options(**options)
            sources = read_sources(files, chosen)
            arcs, result.left_out = sources.arcs, sources.left_out
            draft = draft_of(sources, chosen)
            result.graph = graph = assemble(draft, chosen)
            if draft.pieces is None:  # a joined layer's notes already count its parts
                rows = graph.positions
                result.both_ways = 0 if rows is None else int((np.bincount(rows) == 2).sum())
                result.warnings = graph_warnings(graph)
    except InputError as error:
        result.graph = None
        # The error's traceback, and that of its cause, would keep the unpacked file in memory.
        result.error, error.__context__ = error.with_traceback(None), None
    if draft:
        result.attributes = attributes_of(draft, _roles(draft, chosen))
    if isinstance(arcs, Table):
        result.row_count = len(arcs.lines)
        result.columns = _table_columns(named_columns(arcs), draft, chosen)
    elif arcs is not None:
        result.row_count = len(arcs.tails)
        result.columns = _graph_columns(arcs, chosen)
    return result


def _table_columns(named: dict[str, Cells], draft: Draft | None, options: Options) -> list[Column]:
    roles = _roles(draft, options)
    # There are no dialects if the roles could not be worked out. The user's own are shown then.
    fixed = given_roles(named, options) if not roles.dialects else {}
    if draft:
        fixed |= dict(zip(draft.end_columns, (Role.FROM, Role.TO), strict=False))
    values = {name: cells.first(_ROWS) for name, cells in named.items()}
    if draft and isinstance(lengths := draft.columns.get(draft.measured or ""), Amounts):
        values[str(draft.measured)] = lengths.texts(_ROWS)
    return [
        Column(
            name,
            str(fixed.get(name) or roles.of(name)),
            first_rows,
            ROLES,
            _remark(name, roles),
        )
        for name, first_rows in values.items()
    ]


def _graph_columns(draft: Draft, options: Options) -> list[Column]:
    """The columns of a format that fixes the ends of its arcs."""
    roles = _roles(draft, options)
    shown = []
    names = distinct_names([*draft.columns, "from", "to"])[-2:]
    for name, role, ends in zip(
        names, (Role.FROM, Role.TO), (draft.tails, draft.heads), strict=True
    ):
        nodes = [
            draft.labels.get(node) or str(draft.nodes[node]) if 0 <= node < len(draft.nodes) else ""
            for node in ends[:_ROWS].tolist()
        ]
        shown.append(Column(name, str(role), nodes, (str(role),)))
    choices: tuple[str, ...] = (str(Role.COST), str(Role.UNUSED))
    if draft.direction_in_columns:
        choices = tuple(role for role in ROLES if role not in END_ROLES)
    for name, column in draft.columns.items():
        role = roles.of(name) if roles.of(name) in choices else Role.UNUSED
        values = column.texts(_ROWS) if isinstance(column, Amounts) else column.first(_ROWS)
        shown.append(Column(name, str(role), values, choices, _remark(name, roles)))
    return shown


def _roles(draft: Draft | None, options: Options) -> Roles:
    with suppress(InputError):
        return assign_roles(draft, options) if draft else Roles()
    return Roles()


def _remark(name: str, roles: Roles) -> str:
    for forward, backward in roles.reverse.items():
        if name == backward:
            used = forward in roles.costs.values()
            return f"of {quoted(forward)}" if used else "only says which ways are open"
    return ""
