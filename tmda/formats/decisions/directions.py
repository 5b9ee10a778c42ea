"""The second decision: which ways each row goes, as its columns say or else as is assumed."""

from collections import Counter

import numpy as np

from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.options import WAYS, Options, Role, join_assignments, role_offer
from tmda.formats.decisions import doubts, evidence, openstreetmap
from tmda.formats.decisions.dialects import Way, Ways, plain_value
from tmda.formats.decisions.flag_values import Flag, access_ways, read_flag
from tmda.formats.decisions.roles import Roles
from tmda.formats.tables import columns
from tmda.formats.tables.table import ArcTable, Rows
from tmda.maps.adjacency import opposite_share
from tmda.notes import Decision, Note, Offer, assumption, plain, warning
from tmda.wording import counted, listed, quoted

_BOTH_WAYS = Offer("Read every row both ways", "undirected")
_IN_WORDS = {Way[way.upper()]: way.replace("both", "both ways") for way in WAYS}
_MOST_VALUES_SHOWN = 12
# A table lists both directions if nearly every two-way row has an opposite row. Any street map has
# a few, where two streets join the same two nodes.
_NEARLY_ALL = 0.9
# A network with this many rows is checked for falling apart. A small one may well do so, and
# checking a large one takes too long.
_CHECKED_ROWS = range(100, 200_000)


def decide_directions(
    table: ArcTable, roles: Roles, options: Options, needed: Rows, priced: Ways
) -> tuple[Ways, Decision]:
    """Each row's `Way`. The rows that are not `needed` are closed, and `priced` has the directions
    that reverse costs leave open."""
    _ask_for_mode(table, roles, options)
    notes = [plain("Every row goes both ways.")] if options.undirected else []
    ways, values = np.full(table.row_count, Way.BOTH, np.int8), {"*"}
    partners = {pair.forward: pair.backward for pair in roles.pairs}
    flags = roles.named(Role.DIRECTION)
    for name, cells in openstreetmap.direction_columns(table, flags).items():
        access = access_ways(table, roles.tools, name, partners[name]) if name in partners else None
        if access is not None:
            ways &= np.where(access, np.int8(Way.BOTH), access) if options.undirected else access
            pair = listed([name, partners[name]], " and ")
            notes.append(Note(f"Took the open directions from {pair}: {_tally(ways)}."))
        elif not options.undirected:
            flag = read_flag(table, roles, options, name, cells, needed & table.sound_rows)
            ways &= _ways_in_column(table, roles, options, flag, notes)
            values |= {text.casefold() for text in flag.cells.texts}
    if roles.reverse:
        ways &= priced
        pairs = ", ".join(f"{quoted(b)} for {quoted(a)}" for a, b in roles.reverse.items())
        closing = f"A negative cost closes its direction, which leaves {_tally(ways)}."
        notes.append(Note(f"Took the costs of the reverse direction from {pairs}. {closing}"))
    elif not (options.undirected or flags):
        ways = _ways_without_a_column(table, roles, options, notes)
    elif not (options.undirected or options.directions) and len(ways) in _CHECKED_ROWS:
        notes += _doubt_if_broken_up(table, flags, ways)

    if unmet := [v for v in options.directions if plain_value(v).casefold() not in values]:
        notes.append(warning(f"Did not use {listed(unmet)} in `directions=`: no row goes by that."))
    notes += [] if options.undirected else doubts.notes_on_direction_columns(roles)
    is_stated = options.undirected or table.two_way is not None or "*" in options.directions
    option = "directions" if flags else "undirected"
    return ways, Decision("Directions", option, tuple(notes), is_stated)


def _tally(ways: Ways) -> str:
    counts = {way: int(np.count_nonzero(ways == way)) for way in _IN_WORDS}
    return ", ".join(f"{counted(n, 'row')} {_IN_WORDS[way]}" for way, n in counts.items() if n)


def _ask_for_mode(table: ArcTable, roles: Roles, options: Options) -> None:
    """Columns such as car_forward and car_backward close ways, but only for one mode of travel."""
    is_answered = options.undirected or "*" in options.directions
    if is_answered or roles.named(Role.DIRECTION) or roles.reverse:
        return
    pairs = [(p.forward, p.backward) for p in roles.pairs if p.forward not in roles.stated]
    if modes := [pair[0] for pair in pairs if access_ways(table, roles.tools, *pair) is not None]:
        others = [key for tool in roles.tools if tool.access for key in tool.flags.split()]
        modes += [name for name in table.attributes if columns.key(name) in others]
        raise AmbiguityError(
            f"{table.file}: which column says which ways are open? To ignore all of "
            f"{listed(modes)}, give `undirected=True`.",
            "roles",
            [join_assignments(options.roles | {name: Role.DIRECTION}) for name in modes],
        )


def _ways_without_a_column(
    table: ArcTable, roles: Roles, options: Options, notes: list[Note]
) -> Ways:
    ways = np.full(table.row_count, Way.FORWARD, np.int8)
    one_way = Offer("Confirm that each row is one way", "directions", "*=forward")
    if table.two_way is not None:
        ways[table.two_way] = Way.BOTH
        notes += [plain(f"As the file gives them: {_tally(ways) or 'no rows'}.")]
        notes += openstreetmap.warn_if_undirected(table, table.two_way)
        return ways
    if answer := options.directions.get("*"):
        ways[:] = Way[answer.upper()]
        notes.append(plain(f"{_tally(ways)}."))
        return ways

    if table.network.pieces is not None:
        ways[:] = Way.BOTH
        as_drawn = Offer("Read each line only as it is drawn", "directions", "*=forward")
        notes.append(assumption("Read every line both ways.", as_drawn, _BOTH_WAYS))
    elif len(ways) > 1 and opposite_share(*table.row_ends) <= 0.5:
        statement = "Read each row as one way only, though most have no row for the way back."
        notes.append(assumption(statement, _BOTH_WAYS, one_way))
    else:
        notes.append(plain("Each row is one arc. The way back needs a row of its own."))
        return ways
    if names := list(doubts.few_valued_columns(table, roles))[:3]:
        offers = (role_offer(f"Go by {quoted(name)}", name, Role.DIRECTION) for name in names)
        kinds = doubts.kinds_of_rows(table, roles, most=3)
        notes.append(assumption(f"Took no direction from {kinds}, which may give one.", *offers))
    return ways


def _ways_in_column(
    table: ArcTable, roles: Roles, options: Options, flag: Flag, notes: list[Note]
) -> Ways:
    ways, name = flag.ways.copy(), flag.name
    more: list[Note] = []
    unordered = [tool.unordered_ends for tool in roles.tools if tool.unordered_ends]
    if not roles.reverse and _lists_both_directions(table, roles, options, flag):
        ways[(ways == Way.BOTH) & ~flag.is_answered] = Way.FORWARD
        statement = "The two-way rows are already listed in both directions, so each is one arc."
        more.append(Note(statement))
        _keep_turned_rows(table, flag, ways, more)
    elif options.ends is None and table.network.columns in unordered:
        rows = (ways == Way.FORWARD) & table.drawn_backward()
        ways[rows] = Way.BACKWARD
        if rows.any():
            more.append(Note(f"Turned {counted(int(rows.sum()), 'one-way row')} to run as drawn."))
    elif name == "oneway" and (ways != Way.BOTH).any():
        is_settled = any(tool.knows_the_mode for tool in roles.tools)
        if not is_settled and Role.DIRECTION not in roles.stated.values():
            more += openstreetmap.doubt_if_not_for_cars(table)

    counts: Counter[tuple[str, int]] = Counter()
    found = np.bincount(flag.cells.codes * len(Way) + flag.ways)
    for i in np.flatnonzero(found).tolist():
        if (value := flag.cells.texts[i // len(Way)]) in flag.meanings:
            counts[value, i % len(Way)] += int(found[i])
    meanings = ", ".join(
        f"{quoted(value) if value else 'empty'} {_IN_WORDS[Way(way)]} ({counted(count, 'row')})"
        for (value, way), count in counts.most_common(_MOST_VALUES_SHOWN)
    )
    notes += [Note(f"Took the direction from {quoted(name)}: {meanings}."), *more]
    return ways


def _lists_both_directions(table: ArcTable, roles: Roles, options: Options, flag: Flag) -> bool:
    """Whether the table has a row for each direction of its two-way streets."""
    known = {t.lists_both_ways for t in (*flag.dialects, *(t for t in roles.tools if t.signature))}
    tails, heads = table.row_ends
    rows = (flag.ways == Way.BOTH) & ~flag.is_answered & (tails != heads)
    if False in known or (share := opposite_share(tails[rows], heads[rows])) <= 0.5:
        return False
    if share >= _NEARLY_ALL or True in known:
        return True
    count = int(rows.sum())
    answers = (dict.fromkeys(flag.values_meaning(Way.BOTH), way) for way in ("forward", "both"))
    raise AmbiguityError(
        f"{table.file}: {round(share * count):,} of the {count:,} two-way rows also have a row in "
        "the opposite direction. Is each row one arc (forward), or does each go both ways?",
        "directions",
        [join_assignments(options.directions | answer) for answer in answers],
    )


def _keep_turned_rows(table: ArcTable, flag: Flag, ways: Ways, notes: list[Note]) -> None:
    """A tool that lists both directions, as pyrosm does, has also turned its backward rows."""
    rows = (flag.ways == Way.BACKWARD) & ~flag.is_answered
    if not rows.any():
        return
    value = flag.values_meaning(Way.BACKWARD)[0]
    which = f"{counted(int(rows.sum()), 'row')} with {quoted(value)} in {quoted(flag.name)}"
    as_listed = np.where(rows, np.int8(Way.FORWARD), ways)
    gain = evidence.connected_share(table, as_listed) - evidence.connected_share(table, ways)
    if gain > 0 or (gain == 0 and any(dialect.is_openstreetmap for dialect in flag.dialects)):
        ways[rows] = Way.FORWARD
        statement = f"Took {which} as already turned round, as in a table of single arcs."
        offer = Offer("Turn such rows round", "directions", f"{value}=backward")
    else:
        statement = f"Turned {which} round, though the table lists single arcs."
        offer = Offer("Take such rows as they stand", "directions", f"{value}=forward")
    notes.append(assumption(statement, offer))


def _doubt_if_broken_up(table: ArcTable, flags: list[str], ways: Ways) -> list[Note]:
    """In a street network, nearly every node can reach every other."""
    is_streets = table.geometry is not None or (ways == Way.BOTH).any()
    if not is_streets or (share := evidence.connected_share(table, ways)) >= 0.5:
        return []
    statement = (
        f"Followed {listed(flags)}, though then only about {share:.0%} of the nodes can all reach "
        "one another. Check that the ends are in the right order."
    )
    return [assumption(statement, _BOTH_WAYS)]
