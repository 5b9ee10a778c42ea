"""Which two columns of a table hold the ends of its arcs, and tables that have no such columns."""

import re
from collections.abc import Sequence
from itertools import permutations

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError, Assumption, Offer
from tmda.formats.common.options import END_ROLES, Options, Role, join_names, split_names
from tmda.formats.decisions import evidence
from tmda.formats.decisions.dialects import DIALECTS, reading_flag
from tmda.formats.node_names import whole_number
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.contents import are_ids, are_times, has_numbers, share_values
from tmda.formats.tables.geometry import needs_extra
from tmda.formats.tables.numerals import is_number, parse_number
from tmda.formats.tables.table import Table
from tmda.wording import listed, quoted

# The names of the tail's column and of the head's.
EndColumns = tuple[str, str]

_ONE_ARC_A_ROW = "Give one arc a row instead: two nodes, then the costs."
_NO_ARC = ("", "-", "x", "na", "nan", "-1")
_ROWS_COMPARED = 200
_COLUMNS_COMPARED = 40
_PAIRS_TRIED = 6
# Fewer lines than this may be a sketch, and cannot overrule columns with usual names.
_ROWS_TO_OVERRULE = 20
# Of the lines that share a node, this share must meet for their columns to count as the ends.
_NEARLY_ALL = 0.9
_FRACTION = re.compile(r"\d*[.,]0*[1-9]\d*")


def choose_ends(table: Table, named: dict[str, Cells], options: Options) -> EndColumns | None:
    """The tail and head columns: the user's choice, else those that the table shows.

    None for a table of lines that has no such columns, and is to be joined by its lines.
    """
    if len(named) < 2 and table.geometry is not None:
        return None
    if len(named) < 2:
        _refuse_unread_lines(table)
        raise InputError(
            f"{table.file} is not a graph in a known format: {table.unit} {table.lines[0]} has "
            "only one value. Give one arc a row: two nodes, then the costs."
        )
    given = given_roles(named, options)
    chosen = {role: name for name, role in given.items()}  # the later of two wins
    tail, head = chosen.get(Role.FROM), chosen.get(Role.TO)
    if tail and head:
        return tail, head
    # The columns that the user has given no role that rules them out as an end.
    free = {name: cells for name, cells in named.items() if given.get(name, Role.TO) in END_ROLES}
    if options.ends is not None:
        names = list(named)
        usual = [
            names[columns.find_column(end, names, table.file)] for end in split_names(options.ends)
        ]
        if len(usual) != 2 or usual[0] == usual[1]:
            raise InputError("`ends=` takes two different columns: the start, then the end.")
    elif table.geometry is not None and not (tail or head):
        return _ends_of_lines(table, free)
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
        found |= set(_second_pair(named, (names[usual[0]], names[usual[1]])) or ())
    if not named:
        return frozenset()
    first, cells = next(iter(named.items()))
    if first not in ends and cells is table.columns[0]:
        if table.header is None:
            is_index = are_ids(cells)
        else:
            counting = (
                len(cells) > 3
                and _counts_rows(cells.first(100))
                and not columns.names_a_cost(first)
            )
            is_index = counting or not table.header[0]
        if is_index:
            found.add(first)
    return frozenset(found)


def _find_ends(table: Table, named: dict[str, Cells]) -> EndColumns:
    """The columns with usual names, else the first two. Asks if anything speaks against those."""
    names = list(named)
    _refuse_labelled_matrix(table.file, named)
    if ends := _named_ends(table, named):
        return ends
    _refuse_bare_matrix(table, named)

    rest = _after_index(table, named)
    tail, head = rest[:2]
    # Two columns of nodes have values in common, since one arc starts where another ends.
    linked = share_values(named[tail], named[head])
    positions = columns.position_columns(names)
    # A column that is named as a position, a cost or a direction is no end, wherever it stands.
    unfit = [name for name in rest if name in positions or _says_other_role(name)]
    fit = [name for name in rest if name not in unfit]
    for pair in columns.matching_ends(names):
        if set(pair) == {tail, head} or (not linked and pair in _sharing(named, fit)[:2]):
            return pair
    if not linked:
        _refuse_unread_lines(table)
    if {tail, head}.intersection(unfit) or (len(positions) > 3 and not linked):
        if pairs := _sharing(named, fit, names_only=bool(positions)):
            raise _question(table, pairs)
        if positions:
            raise InputError(
                f"{table.file} gives the ends of its arcs as points ({listed(positions[:4])}), and "
                "tmda needs a name for each node. Add the columns from and to. If two columns "
                "already hold the names, choose them with `ends=`."
            )
        raise _question(table, [*permutations(fit[:2], 2), (tail, head)])
    if table.is_layer:
        raise InputError(
            f"{table.file} has no properties that name the two ends of each line, such as from "
            f"and to. Add them, or choose two of {listed(names)} with `ends=`."
        )

    _ask_if_other_columns_are_likelier(table, named, rest, fit, linked)
    if table.header and not _are_numbered(tail, head):
        statement = f"Took each arc to go from {quoted(tail)} to {quoted(head)}, by their order."
        swap = Offer("Swap the ends", "ends", join_names([head, tail]))
        table.notes.append(Assumption(statement, swap))
    return tail, head


def _ask_if_other_columns_are_likelier(
    table: Table, named: dict[str, Cells], rest: list[str], fit: list[str], linked: bool
) -> None:
    """The first two of `rest` are about to be taken as the ends. `fit` are all that could be.

    `linked` says whether those two have values in common.
    """
    tail, head = rest[:2]
    if len(rest) > 3 and _may_start_with_id(rest[:3], named):
        likelier = _sharing(named, fit, names_only=True)
        raise _question(table, [*likelier[:1], (rest[1], rest[2]), (tail, head)])
    taken_as = {"tail": tail, "head": head}
    is_named_elsewhere = any(
        (role := columns.end_role(name)) and name != taken_as[role] for name in named
    )
    untimed = [name for name in rest if not are_times(named[name])]
    look_like_nodes = linked and tail in untimed
    if look_like_nodes and not is_named_elsewhere:
        return
    likelier = _sharing(named, untimed, names_only=True)
    if is_named_elsewhere or likelier:
        raise _question(table, [*likelier, *_sharing(named, rest), (tail, head), (head, tail)])


def _are_numbered(first: str, second: str) -> bool:
    """Whether two names are the same but for 1 and 2, or a and b, as in city1 and city2."""
    one, other = columns.key(first), columns.key(second)
    return one[:-1] == other[:-1] and one[-1:] + other[-1:] in ("12", "01", "ab", "23")


def _named_ends(table: Table, named: dict[str, Cells]) -> EndColumns | None:
    """The columns with usual names. Of two such pairs, the one that holds the direction."""
    names = list(named)
    if not table.header or not (found := columns.named_ends(names)):
        return None
    first = names[found[0]], names[found[1]]
    if all(are_times(named[name]) for name in first):
        return None  # as in a timetable's start and end
    second = _second_pair(named, first)
    if second is None or _rows(named, first) == _rows(named, second):
        return first

    def merit(pair: EndColumns) -> tuple[float, bool, bool]:
        # Letters such as u and v say nothing of direction. OSMnx keeps it in from and to.
        is_osmnx = "osmid" in names and pair == ("from", "to")
        return _meeting(table, named, pair), is_osmnx, bool(columns.end_role(pair[0]))

    if merit(first) == merit(second):
        raise _question(table, [first, second])
    return max(first, second, key=merit)


def _second_pair(named: dict[str, Cells], first: EndColumns) -> EndColumns | None:
    """Two more columns that hold the same two nodes in every row, perhaps in another order."""
    names = [name for name in named if name not in first]
    if not (found := columns.named_ends(names)):
        return None
    second = names[found[0]], names[found[1]]
    rows = zip(_rows(named, first), _rows(named, second), strict=True)
    return second if all(set(one) == set(other) for one, other in rows) else None


def _rows(named: dict[str, Cells], pair: EndColumns) -> list[tuple[str, ...]]:
    """The two nodes of the first rows, with one spelling for 2 and 2.0."""
    ends = ([whole_number(text) or text for text in named[name].first(5000)] for name in pair)
    return list(zip(*ends, strict=True))


def _ends_of_lines(table: Table, named: dict[str, Cells]) -> EndColumns | None:
    """The columns with usual names, else those by which the lines meet, else none."""
    ends = _named_ends(table, named)
    if ends and (len(table.lines) < _ROWS_TO_OVERRULE or not _are_no_ends(table, named, ends)):
        return ends
    fit = [name for name in named if not _says_other_role(name)]
    pairs = _sharing(named, fit)[: 2 * _PAIRS_TRIED]
    for pair in pairs:
        if _meeting(table, named, pair) >= _NEARLY_ALL:
            return pair
    if ends:
        statement = f"Did not take {listed(ends, ' and ')} as the ends, since the lines disagree."
        table.notes.append(Assumption(statement, Offer("Use them", "ends", join_names(ends))))
        return None
    # The lines may be drawn loosely, so two columns that plainly hold nodes still count.
    plain = columns.matching_ends(fit)
    if not table.is_layer and len(rest := _after_index(table, named)) > 2:
        plain.append((rest[0], rest[1]))
    for pair in plain:
        if pair in pairs[:2] and _holds_nodes(named, pair) and not _are_no_ends(table, named, pair):
            return pair
    return None


def _are_no_ends(table: Table, named: dict[str, Cells], pair: EndColumns) -> bool:
    """Whether the lines touch, but not where these columns say, as with house numbers."""
    assert table.geometry is not None
    are_exact = evidence.touching_share(table.geometry) > 0.5
    return are_exact and _meeting(table, named, pair, as_drawn=False) < 0.5


def _holds_nodes(named: dict[str, Cells], pair: EndColumns) -> bool:
    """Whether the columns have about as many values as a network has nodes, and no fractions."""
    values = {text for name in pair for text in named[name].first(_ROWS_COMPARED)}
    has_many = 4 * len(values) >= min(len(named[pair[0]]), _ROWS_COMPARED)
    return has_many and "" not in values and not any(map(_FRACTION.fullmatch, values))


def _meeting(
    table: Table, named: dict[str, Cells], pair: EndColumns, as_drawn: bool = True
) -> float:
    if table.geometry is None:
        return 0
    return evidence.meeting_share(table.geometry, named[pair[0]], named[pair[1]], as_drawn)


def _after_index(table: Table, named: dict[str, Cells]) -> list[str]:
    """The columns without those at the start that only number the rows."""
    rest = list(named)
    while len(rest) > 2 and _is_index(table, rest[0], named[rest[0]]):
        if columns.names_a_cost(rest[2]):
            break  # as in id, next, time
        rest = rest[1:]
    return rest


def _refuse_unread_lines(table: Table) -> None:
    if table.has_unread_lines:
        raise needs_extra(table.file, "has lines and no columns for their ends")


def _says_other_role(name: str) -> bool:
    cost = columns.names_a_cost(name) and not columns.is_numbered_cost(name)  # c1 may be a city
    return cost or bool(reading_flag(name, DIALECTS))


def _question(table: Table, pairs: list[EndColumns]) -> AmbiguityError:
    return AmbiguityError(
        f"{table.file}: which columns hold the start and the end of each arc?",
        "ends",
        [join_names(pair) for pair in dict.fromkeys(pairs)][:8],
    )


def _sharing(
    named: dict[str, Cells], names: list[str], names_only: bool = False
) -> list[EndColumns]:
    """Pairs of columns with values in common, the likeliest first, and each in both orders.

    With `names_only`, a column of numbers counts only if it is named as an id.
    """
    candidates = [
        name
        for name in names
        if not columns.is_property(name)
        if not names_only or columns.is_id(name) or not has_numbers(named[name])
    ]
    compared = {name: named[name] for name in candidates[:_COLUMNS_COMPARED]}
    pairs = evidence.pairs_with_common_values(compared)
    return [order for pair in pairs for order in (pair, (pair[1], pair[0]))]


def _is_index(table: Table, name: str, cells: Cells) -> bool:
    """Whether a column before the ends only numbers the rows."""
    unnamed = table.header is not None and name == "column 1"
    never_repeats = len(cells.texts) == len(cells)
    return never_repeats and (unnamed or name in table.index or columns.is_id(name))


def _counts_rows(counts: list[str]) -> bool:
    return any(counts == [str(i + start) for i in range(len(counts))] for start in (0, 1))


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
    """Refuse a table whose first column repeats its header."""
    first, *others = named
    if len(others) > 1 and sorted(named[first].first(len(others) + 1)) == sorted(others):
        raise InputError(f"{file} looks like an adjacency matrix. {_ONE_ARC_A_ROW}")


def _refuse_bare_matrix(table: Table, named: dict[str, Cells]) -> None:
    """Refuse a square of numbers with no arc on its diagonal, with or without labels around it."""
    every = list(named.values()) if table.header else table.columns
    rows = len(table.lines)
    numbered = rows == len(every) + 1 > 3 and _counts_rows([cells[0] for cells in every])
    label_rows = 1 if numbered else 0  # a first row that numbers the columns
    size = rows - label_rows
    if size < 3 or len(every) - size not in (0, 1) or any(map(columns.names_a_cost, named)):
        return
    square = [cells.first(rows)[label_rows:] for cells in every[-size:]]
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
