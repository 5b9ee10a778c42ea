"""Which two columns of a table hold the ends of its arcs, and tables that have no such columns."""

import re
from collections.abc import Sequence
from itertools import permutations

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError, listed
from tmda.formats.common.options import END_ROLES, Options, Role, join_names, split_names
from tmda.formats.decisions.dialects import DIALECTS, reading_flag
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.contents import has_numbers, share_values
from tmda.formats.tables.numerals import is_number, parse_number
from tmda.formats.tables.table import Table

_ONE_ARC_A_ROW = "Give one arc a row instead: two nodes, then the costs."
_NO_ARC = ("", "-", "x", "na", "nan", "-1")
_ROWS_COMPARED = 200
_FRACTION = re.compile(r"\d*[.,]0*[1-9]\d*")


def choose_ends(table: Table, named: dict[str, Cells], options: Options) -> tuple[str, str]:
    """The tail and head columns: the user's choice, else those that the table shows."""
    if len(named) < 2:
        raise InputError(
            f"{table.file} is not a graph in a known format: {table.unit} {table.lines[0]} has "
            "only one value. Give one arc a row: two nodes, then the costs."
        )
    given = given_roles(named, options)
    chosen = {role: name for name, role in given.items()}  # the later of two wins
    tail, head = chosen.get(Role.FROM), chosen.get(Role.TO)
    if tail and head:
        return tail, head
    free = {name: cells for name, cells in named.items() if given.get(name, Role.TO) in END_ROLES}
    if options.ends is not None:
        names = list(named)
        usual = [
            names[columns.find_column(end, names, table.file)] for end in split_names(options.ends)
        ]
        if len(usual) != 2 or usual[0] == usual[1]:
            raise InputError("`ends=` takes two different columns: the start, then the end.")
    elif len(free) < 2:
        raise InputError(f"{table.file} needs a column with the role 'from', and one with 'to'.")
    else:
        usual = list(_find_ends(table, free))
    if tail == usual[1] or head == usual[0]:
        usual.reverse()
    return tail or usual[0], head or usual[1]


def given_roles(named: dict[str, Cells], options: Options) -> dict[str, Role]:
    """The roles that the user gave to these columns, by the columns' own names."""
    names = list(named)
    found = (
        (columns.match_column(name, names), role) for name, role in options.column_roles().items()
    )
    return {names[i]: role for i, role in found if i is not None}


def id_columns(table: Table, named: dict[str, Cells], ends: Sequence[str]) -> frozenset[str]:
    """The columns that number the rows or hold nodes, though their names do not say so."""
    names = list(named)
    found = set(table.index)
    if table.header and (usual := columns.named_ends(names)):
        found |= {names[i] for i in usual}
    first, cells = next(iter(named.items()))
    if first not in ends and cells is table.columns[0]:
        if table.header is None:
            index = _are_ids(cells)
        else:
            counting = (
                len(cells) > 3
                and _counts_rows(cells.first(100))
                and not columns.names_a_cost(first)
            )
            index = counting or not table.header[0]
        found |= {first} if index else set()
    return frozenset(found)


def _find_ends(table: Table, named: dict[str, Cells]) -> tuple[str, str]:
    names = list(named)
    _refuse_labelled_matrix(table.file, named)
    if table.header and (ends := columns.named_ends(names)):
        return names[ends[0]], names[ends[1]]
    _refuse_bare_matrix(table, named)

    rest = names
    while len(rest) > 2 and _is_index(table, rest[0], named[rest[0]]):
        if columns.names_a_cost(rest[2]):
            break  # as in id, next, time
        rest = rest[1:]
    tail, head = rest[:2]
    linked = share_values(named[tail], named[head])
    for pair in columns.matching_ends(names):
        if set(pair) == {tail, head} or (
            not linked and share_values(*map(named.__getitem__, pair))
        ):
            return pair
    positions = columns.position_columns(names)
    # Columns with such names are no ends, wherever they stand.
    unfit = [name for name in rest if name in positions or _says_other_role(name)]
    if {tail, head}.intersection(unfit) or (len(positions) > 3 and not linked):
        others = [name for name in rest if name not in unfit]
        if pairs := _sharing(named, others, texts_only=bool(positions)):
            raise _question(table, pairs)
        if positions:
            raise InputError(
                f"{table.file} gives the ends of its arcs as points ({listed(positions[:4])}), and "
                "tmda needs a name for each node. Add the columns from and to. If two columns "
                "already hold the names, choose them with `ends=`."
            )
        raise _question(table, [*permutations(others[:2], 2), (tail, head)])
    if table.unit == "feature":
        raise InputError(
            f"{table.file} has no properties that name the two ends of each line, such as from "
            f"and to. Add them, or choose two of {listed(names)} with `ends=`."
        )

    # The first two columns are the ends, unless the names or the values speak against it.
    if len(rest) > 3 and _may_start_with_id(rest[:3], named):
        raise _question(table, [(rest[1], rest[2]), (tail, head)])
    misplaced = any(
        role and name != {"tail": tail, "head": head}[role]
        for name, role in zip(names, map(columns.end_role, names), strict=True)
    )
    texts = _sharing(named, rest, texts_only=True)
    if misplaced or (texts and not linked):
        # The two ends are the columns with values in common.
        sharing = _sharing(named, rest, texts_only=False)
        raise _question(table, [*texts, *sharing, (tail, head), (head, tail)])
    return tail, head


def _says_other_role(name: str) -> bool:
    cost = columns.names_a_cost(name) and not columns.is_numbered_cost(name)  # c1 may be a city
    return cost or bool(reading_flag(name, DIALECTS))


def _question(table: Table, pairs: list[tuple[str, str]]) -> AmbiguityError:
    return AmbiguityError(
        f"{table.file}: which columns hold the start and the end of each arc?",
        "ends",
        [join_names(pair) for pair in dict.fromkeys(pairs)][:8],
    )


def _sharing(named: dict[str, Cells], names: list[str], texts_only: bool) -> list[tuple[str, str]]:
    names = [name for name in names[:8] if not (texts_only and has_numbers(named[name]))]
    return [(a, b) for a, b in permutations(names, 2) if share_values(named[a], named[b])]


def _is_index(table: Table, name: str, cells: Cells) -> bool:
    """Whether a column before the ends only numbers the rows."""
    unnamed = table.header is not None and name == "column 1"
    return (unnamed or name in table.index or columns.is_id(name)) and len(cells.texts) == len(
        cells
    )


def _counts_rows(counts: list[str]) -> bool:
    return any(counts == [str(i + start) for i in range(len(counts))] for start in (0, 1))


def _are_ids(cells: Cells) -> bool:
    return len(cells.texts) == len(cells) and all(map(str.isdigit, cells.texts[:_ROWS_COMPARED]))


def _may_start_with_id(names: list[str], named: dict[str, Cells]) -> bool:
    """Whether three columns may be an id, a tail and a head, and not a tail, a head and a cost.

    An id never repeats. Tails do, in every graph that offers a choice of paths.
    """
    first, second, third = (named[name] for name in names)
    if len(first) < 3 or len(first.texts) < len(first) or columns.names_a_cost(names[2]):
        return False
    ids, tails, heads = (cells.first(_ROWS_COMPARED) for cells in (first, second, third))
    if any(_FRACTION.fullmatch(text) for text in heads):
        return False
    one_path = ids[1:] == tails[:-1] and tails[1:] != heads[:-1]
    return share_values(second, third) and not one_path


def _refuse_labelled_matrix(file: str, named: dict[str, Cells]) -> None:
    first, *others = named
    if len(others) > 1 and sorted(named[first].first(len(others) + 1)) == sorted(others):
        raise InputError(f"{file} looks like an adjacency matrix. {_ONE_ARC_A_ROW}")


def _refuse_bare_matrix(table: Table, named: dict[str, Cells]) -> None:
    """Refuse a square of numbers with no arc on its diagonal, with or without labels around it."""
    every = list(named.values()) if table.header else table.columns
    rows = len(table.lines)
    numbered = rows == len(every) + 1 > 3 and _counts_rows([cells[0] for cells in every])
    size = rows - numbered
    if size < 3 or len(every) - size not in (0, 1) or any(map(columns.names_a_cost, named)):
        return
    square = [cells.first(rows)[numbered:] for cells in every[-size:]]
    if not all(is_number(text) or text.casefold() in _NO_ARC for row in square for text in row):
        return
    diagonal = {square[i][i].casefold() for i in range(size)}
    numbers = [parse_number(text) or 0 for text in diagonal if text not in _NO_ARC]
    symmetric = square == list(map(list, zip(*square, strict=True)))
    # "No arc" is written as 0, as inf, or as some large number.
    if not any(numbers) or (len(diagonal) == 1 and (symmetric or numbers[0] >= 99)):
        first_two = join_names(list(named)[:2])
        raise InputError(
            f"{table.file} looks like an adjacency matrix. {_ONE_ARC_A_ROW} If each row already "
            f'is an arc, give `ends="{first_two}"`.'
        )
