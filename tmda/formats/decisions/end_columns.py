"""Which two columns of a table hold the ends of its arcs, and tables that have no such columns."""

import re
from collections.abc import Sequence
from itertools import islice, permutations

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError, applying
from tmda.formats.common.options import END_ROLES, Options, Role, join_names, split_names
from tmda.formats.decisions import evidence
from tmda.formats.decisions.dialects import DIALECTS, Dialect, reading_flag
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.contents import are_ids, are_times, has_numbers, share_values
from tmda.formats.tables.node_names import whole_number
from tmda.formats.tables.numerals import is_number, parse_number
from tmda.formats.tables.table import ONE_ARC_A_ROW, Table
from tmda.notes import Note, Offer, assumption, plain
from tmda.wording import listed, quoted

# The names of the tail's column and of the head's.
EndColumns = tuple[str, str]

_NO_ARC = ("", "-", "x", "na", "nan", "-1")
_ROWS_COMPARED = 200
_COLUMNS_COMPARED = 40
_PAIRS_TRIED = 6
# Fewer lines than this may be a sketch, and cannot overrule columns with usual names.
_ROWS_TO_OVERRULE = 20
# Of the lines that share a node, this share must meet for their columns to count as the ends.
_NEARLY_ALL = 0.9
_FRACTION = re.compile(r"\d*[.,]0*[1-9]\d*")


def choose_ends(
    table: Table, tools: list[Dialect], options: Options, levels: Sequence[str], notes: list[Note]
) -> EndColumns | None:
    """The tail and head columns: the user's choice, else those that the table shows.

    None for a table of lines that has no such columns, and is to be joined by its lines.
    """
    names = list(table.texts)
    if len(names) < 2 and table.geometry is None:
        _refuse_unread_lines(table)
        cause = "has only one value, so this is not a graph in a known format"
        raise InputError(f"{table.place(0)} {cause}. {ONE_ARC_A_ROW}")
    given = given_roles(table, options)
    chosen = {role: name for name, role in given.items()}  # the later of two wins
    tail, head = chosen.get(Role.FROM), chosen.get(Role.TO)
    # The columns that nothing rules out as an end.
    free = {name: table.texts[name] for name in names if given.get(name, Role.TO) in END_ROLES}
    free = {name: cells for name, cells in free.items() if name not in levels}
    usual: Sequence[str] | None
    if tail and head:
        usual = tail, head
    elif options.ends is not None:
        with applying("ends", ""):
            usual = [columns.find_column(n, names, table.file) for n in split_names(options.ends)]
            if len(usual) != 2 or usual[0] == usual[1]:
                raise InputError("`ends=` takes two different columns: the start, then the end.")
    elif table.geometry is not None and not (tail or head):
        usual = _ends_of_lines(table, free, tools, notes) if len(free) > 1 else None
    elif len(free) < 2:
        raise InputError(f"{table.file} needs a column with the role 'from', and one with 'to'.")
    else:
        usual = _find_ends(table, free, tools, [] if tail or head else notes)
        if evidence.lists_nodes(free[usual[0]], free[usual[1]]):
            raise InputError(
                f"{table.file} has lists of neighbours in {quoted(usual[1])}. {ONE_ARC_A_ROW}"
            )
    if usual is None:
        return None
    if tail == usual[1] or head == usual[0]:
        usual = usual[::-1]
    tail, head = tail or usual[0], head or usual[1]
    if not notes:
        notes.append(plain(f"From {quoted(tail)} to {quoted(head)}."))
    return tail, head


def given_roles(table: Table, options: Options) -> dict[str, Role]:
    """The roles that the user gave to these columns, by the columns' own names."""
    names = list(table.columns)
    found = ((columns.match_column(name, names), role) for name, role in options.roles.items())
    return {name: Role(role) for name, role in found if name is not None}


def id_columns(table: Table, ends: Sequence[str]) -> frozenset[str]:
    """The columns that number the rows or hold nodes, though their names do not say so."""
    named, found = table.texts, set(table.never_costs)
    if usual := _usual_pair(list(named)):
        found |= {*usual, *(_second_pair(named, usual) or ())}
    for first, cells in islice(named.items(), 1):
        counts_rows = len(cells) > 3 and _counts_rows(cells.first(100))
        is_index = counts_rows if table.has_header else are_ids(cells)
        if is_index and first not in ends and not columns.names_a_cost(first):
            found.add(first)
    return frozenset(found)


def _usual_pair(names: list[str]) -> EndColumns | None:
    found = columns.named_ends(names)
    return found and (names[found[0]], names[found[1]])


def _find_ends(
    table: Table, named: dict[str, Cells], tools: list[Dialect], notes: list[Note]
) -> EndColumns:
    """The columns with usual names, else the first two. Asks if anything speaks against those."""
    names = list(named)
    # The first column of a matrix repeats its header.
    if len(names) > 2 and sorted(named[names[0]].first(len(names))) == sorted(names[1:]):
        raise InputError(f"{table.file} looks like an adjacency matrix. {ONE_ARC_A_ROW}")
    if ends := _named_ends(table, named, tools):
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
        if len(fit) < 2:
            raise InputError(
                f"{table.file} needs two columns of nodes, and {listed(unfit)} seem to be other "
                "things. Add the columns from and to, or choose two with `ends=`."
            )
        raise _question(table, [*permutations(fit[:2], 2), (tail, head)])
    if table.is_layer:
        raise InputError(
            f"{table.file} has no properties that name the two ends of each line, such as from "
            f"and to. Add them, or choose two of {listed(names)} with `ends=`."
        )

    _ask_if_other_columns_are_likelier(table, named, rest, fit, linked)
    # Costs may stand between the ends. A later column then has more in common with the first.
    others = [name for name in fit[2:_COLUMNS_COMPARED] if not columns.is_property(name)]
    merits = {name: evidence.overlap(named[tail], named[name]) for name in (head, *others)}
    best = max(merits, key=merits.__getitem__)
    is_likelier = merits[best] >= max(0.5, 2 * merits[head]) and table.row_count > 3
    if is_likelier and not linked:
        raise _question(table, [(tail, best), (best, tail), (tail, head)])
    offers = [Offer(f"End each arc at {quoted(best)}", "ends", join_names([tail, best]))]
    notes.append(_by_position((tail, head), offers if is_likelier else []))
    return tail, head


def _by_position(ends: EndColumns, offers: Sequence[Offer] = ()) -> Note:
    return assumption(
        f"Took each arc to go from {listed(ends, ' to ')}, by their position.",
        *offers,
        Offer("Swap the ends", "ends", join_names(ends[::-1])),
        Offer("Confirm these ends", "ends", join_names(ends)),
    )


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


def _named_ends(table: Table, named: dict[str, Cells], tools: list[Dialect]) -> EndColumns | None:
    """The columns with usual names. Of two such pairs, the one that holds the direction."""
    if not table.has_header or not (first := _usual_pair(list(named))):
        return None
    if all(are_times(named[name]) for name in first):
        return None  # as in a timetable's start and end
    second = _second_pair(named, first)
    if second is None or _rows(named, first) == _rows(named, second):
        return first

    def merit(pair: EndColumns) -> tuple[float, bool, bool]:
        is_the_tools = any(tool.ends == pair for tool in tools)
        # Letters such as u and v say nothing of direction.
        return evidence.meeting_share(table, pair), is_the_tools, bool(columns.end_role(pair[0]))

    if merit(first) == merit(second):
        raise _question(table, [first, second])
    return max(first, second, key=merit)


def _second_pair(named: dict[str, Cells], first: EndColumns) -> EndColumns | None:
    """Two more columns that hold the same two nodes in every row, perhaps in another order."""
    if not (second := _usual_pair([name for name in named if name not in first])):
        return None
    rows = zip(_rows(named, first), _rows(named, second), strict=True)
    return second if all(set(one) == set(other) for one, other in rows) else None


def _rows(named: dict[str, Cells], pair: EndColumns) -> list[tuple[str, ...]]:
    """The two nodes of the first rows, with one spelling for 2 and 2.0."""
    ends = ([whole_number(text) or text for text in named[name].first(5000)] for name in pair)
    return list(zip(*ends, strict=True))


def _ends_of_lines(
    table: Table, named: dict[str, Cells], tools: list[Dialect], notes: list[Note]
) -> EndColumns | None:
    """The columns with usual names, else those by which the lines meet, else none."""
    ends = _named_ends(table, named, tools)
    if ends and (table.row_count < _ROWS_TO_OVERRULE or not evidence.are_no_ends(table, ends)):
        return ends
    fit = [name for name in named if not _says_other_role(name)]
    pairs = _sharing(named, fit)[: 2 * _PAIRS_TRIED]
    for pair in pairs:
        if evidence.meeting_share(table, pair) >= _NEARLY_ALL:
            return pair
    if ends:
        statement = f"Did not take {listed(ends, ' and ')} as the ends, since the lines disagree."
        notes.append(assumption(statement, Offer("Use them", "ends", join_names(ends))))
        return None
    # The lines may be drawn loosely, so two columns that plainly hold nodes still count.
    matching, rest = columns.matching_ends(fit), _after_index(table, named)
    first_two = [(rest[0], rest[1])] if not table.is_layer and len(rest) > 2 else []
    for pair in matching + first_two:
        if (
            pair in pairs[:2]
            and _holds_nodes(named, pair)
            and not evidence.are_no_ends(table, pair)
        ):
            notes += [] if pair in matching else [_by_position(pair)]
            return pair
    return None


def _holds_nodes(named: dict[str, Cells], pair: EndColumns) -> bool:
    """Whether the columns have about as many values as a network has nodes, and no fractions."""
    values = {text for name in pair for text in named[name].first(_ROWS_COMPARED)}
    has_many = 4 * len(values) >= min(len(named[pair[0]]), _ROWS_COMPARED)
    return has_many and "" not in values and not any(map(_FRACTION.fullmatch, values))


def _after_index(table: Table, named: dict[str, Cells]) -> list[str]:
    """The columns without those at the start that only number the rows."""
    rest = list(named)
    while len(rest) > 2 and not columns.names_a_cost(rest[2]):  # as in id, next, time
        never_repeats = len(named[rest[0]].texts) == table.row_count
        if not (never_repeats and (rest[0] in table.never_costs or columns.is_id(rest[0]))):
            break
        rest = rest[1:]
    return rest


def _refuse_unread_lines(table: Table) -> None:
    if table.unread_lines:
        raise InputError(
            f"{table.file} has no columns for its ends, and its lines could not be read. "
            f"{table.unread_lines}"
        )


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


def _refuse_bare_matrix(table: Table, named: dict[str, Cells]) -> None:
    """Refuse a square of numbers with no arc on its diagonal, with or without labels around it."""
    every, rows = list(named.values()), table.row_count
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
            f"{table.file} looks like an adjacency matrix. {ONE_ARC_A_ROW} If each row already "
            f'is an arc, give `ends="{first_two}"`.'
        )
