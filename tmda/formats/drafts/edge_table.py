"""Reading a table as a list of arcs: which columns are the ends, and which may be costs."""

from collections.abc import Sequence
from itertools import permutations

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError, quoted
from tmda.formats.common.options import Options, join_names, split_names
from tmda.formats.common.output import without_spreadsheet_guard
from tmda.formats.drafts.assemble import distinct_names
from tmda.formats.drafts.draft import Draft, Fault, line_places, missing_ends, number_nodes
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.table import Table
from tmda.graph import default_objectives

_FILLERS = frozenset(["", "->", "-->", "=>", "→"])
_MOST_NAMES_COMPARED = 20_000


def draft_from_table(table: Table, options: Options) -> Draft:
    named = _named_columns(table)
    if len(named) < 2:
        raise InputError(
            f"{table.file} is not a graph in a known format: line {table.lines[0]} has only one "
            "value. Give one arc a row: two nodes, then the costs."
        )
    _refuse_matrix(table.file, named)
    tail, head = _choose_ends(table, named, options)
    ends = {name: _unguarded(named.pop(name)) for name in (tail, head)}
    nodes, tails, heads = number_nodes(ends[tail], ends[head])
    if table.header is None:
        named = _numbered_costs(named)

    place = line_places(table.file, table.lines)
    shapes = Fault.of({row: f"{place(row)}: {why}" for row, why in table.misshapen.items()})
    draft = Draft(
        file=table.file,
        format=f"{table.format}, with arcs from {quoted(tail)} to {quoted(head)}",
        nodes=nodes,
        tails=tails,
        heads=heads,
        columns=dict(named),
        place=place,
        notation=table.notation,
        faults=[shapes, *(missing_ends(cells, name, place) for name, cells in ends.items())],
        notes=table.notes + _lookalike_notes(nodes) + _matrix_notes(table),
    )
    draft.default_costs = _costs_without_index(table, named)
    for name, cells in named.items():
        if name.casefold() == "type":  # as Gephi marks its edges
            draft.two_way = cells.where(text.casefold() == "undirected" for text in cells.texts)
    return draft


def _named_columns(table: Table) -> dict[str, Cells]:
    """The columns by name, without those that have neither a name nor a value."""
    header = table.header or [""] * len(table.columns)
    kept = [
        (without_spreadsheet_guard(" ".join(name.split())) or f"column {i}", cells)
        for i, (name, cells) in enumerate(zip(header, table.columns, strict=True), 1)
        if name or not _FILLERS.issuperset(cells.texts)
    ]
    names = distinct_names([name for name, _ in kept])
    return {name: cells for name, (_, cells) in zip(names, kept, strict=True)}


def _numbered_costs(named: dict[str, Cells]) -> dict[str, Cells]:
    """Call the costs of a table without a header c1, c2 and so on."""
    costs = [name for name, cells in named.items() if columns.is_cost(name, cells, ())]
    renamed = dict(zip(costs, default_objectives(len(costs)), strict=True))
    return {renamed.get(name, name): cells for name, cells in named.items()}


def _choose_ends(table: Table, named: dict[str, Cells], options: Options) -> tuple[str, str]:
    names = list(named)
    if options.ends is not None:
        chosen = [columns.find_column(end, names, table.file) for end in split_names(options.ends)]
        if len(chosen) != 2 or chosen[0] == chosen[1]:
            raise InputError("`ends=` takes two different columns: the start, then the end.")
        return names[chosen[0]], names[chosen[1]]
    if table.header and (ends := columns.named_ends(names)):
        return names[ends[0]], names[ends[1]]

    rest = names
    while len(rest) > 2 and _is_index(table, rest[0], named[rest[0]]):
        if columns.names_a_cost(rest[2]):
            break  # as in id, next, time
        rest = rest[1:]
    tail, head = rest[:2]
    # The first two columns are the ends, unless the names or the values speak against it.
    misplaced = any(
        role and name != {"tail": tail, "head": head}[role]
        for name, role in zip(names, map(columns.end_role, names), strict=True)
    )
    texts = [name for name in rest[:8] if not columns.has_numbers(named[name])]
    linked = [(a, b) for a, b in permutations(texts, 2) if _share_values(named[a], named[b])]
    if misplaced or (linked and not _share_values(named[tail], named[head])):
        # The two ends are the columns with values in common.
        sharing = [
            (a, b) for a, b in permutations(rest[:8], 2) if _share_values(named[a], named[b])
        ]
        pairs = list(dict.fromkeys([*linked, *sharing, (tail, head), (head, tail)]))[:8]
        raise AmbiguityError(
            f"{table.file}: which columns hold the start and the end of each arc?",
            "ends",
            [join_names(pair) for pair in pairs],
        )
    return tail, head


def _is_index(table: Table, name: str, cells: Cells) -> bool:
    """Whether a column before the ends only numbers the rows."""
    unnamed = table.header is not None and name == "column 1"
    return (unnamed or columns.is_id(name)) and len(cells.texts) == len(cells)


def _costs_without_index(table: Table, named: dict[str, Cells]) -> list[str] | None:
    """The default costs, where the first column is an index that its name does not give away."""
    first = next(iter(named), "")
    if table.header is None or not first or named[first] is not table.columns[0]:
        return None
    counts = named[first].first(100)
    counting = any(counts == [str(i + start) for i in range(len(counts))] for start in (0, 1))
    if table.header[0] and not (counting and len(counts) > 3 and not columns.names_a_cost(first)):
        return None
    names = list(named)
    return [name for name in names[1:] if columns.is_cost(name, named[name], names)]


def _share_values(first: Cells, second: Cells) -> bool:
    return bool(set(first.texts).intersection(second.texts) - {""})


def _refuse_matrix(file: str, named: dict[str, Cells]) -> None:
    first, *others = named
    if len(others) > 1 and sorted(named[first].first(len(others) + 1)) == sorted(others):
        raise InputError(
            f"{file} looks like an adjacency matrix. Give one arc a row instead: two nodes, "
            "then the costs."
        )


def _matrix_notes(table: Table) -> list[str]:
    square = table.header is None and len(table.lines) == len(table.columns) > 2
    if square and all(cells[i] in ("0", "0.0") for i, cells in enumerate(table.columns)):
        return ["Read each row as one arc. If this is an adjacency matrix, list its arcs instead."]
    return []


def _unguarded(cells: Cells) -> Cells:
    if "'" not in "".join(cells.texts):
        return cells
    return Cells([without_spreadsheet_guard(text) for text in cells.texts], cells.codes)


def _lookalike_notes(nodes: Sequence[str]) -> list[str]:
    """Warn of names such as Bonn and bonn, or 7 and 7.0, which may be meant as one node."""
    seen: dict[str, str] = {}
    for name in nodes[:_MOST_NAMES_COMPARED]:
        other = seen.setdefault(
            " ".join(name.casefold().lstrip("#").removesuffix(".0").split()), name
        )
        if other != name:
            return [
                f"{quoted(other)} and {quoted(name)} are spelled differently, so are two nodes."
            ]
    return []
