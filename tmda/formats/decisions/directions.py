"""Which ways each row may be used: as its direction columns say, or else as is assumed."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.errors import AmbiguityError, Assumption, Offer
from tmda.formats.common.options import Options, Role, role_offer
from tmda.formats.decisions import evidence
from tmda.formats.decisions.dialects import Dialect, Way, plain_value
from tmda.formats.decisions.flag_values import Flag, Ways, access_ways, is_access, read_flag
from tmda.formats.decisions.roles import Roles
from tmda.formats.draft import Draft
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells
from tmda.maps.adjacency import opposite_share
from tmda.wording import counted, listed, quoted

_YES = ("True", "true", "yes")
_NOT_FOR_CARS = columns.word_set("footway steps pedestrian path cycleway")
_ONEWAY_FOR_A_MODE = columns.word_set("onewaybicycle onewaybus onewaypsv")
_BOTH_WAYS = Offer("Read every row both ways", "undirected")
# A table lists both directions if nearly every two-way row has an opposite row. Any street map has
# a few, where two streets join the same two nodes.
_NEARLY_ALL = 0.9
# A network with this many rows is checked for falling apart. A small one may well do so, and
# checking a large one takes too long.
_CHECKED_ROWS = range(100, 200_000)


def row_ways(draft: Draft, roles: Roles, options: Options, notes: list[str]) -> Ways:
    """Each row's `Way`. A reverse cost may still close one of its directions."""
    _ask_for_mode(draft, roles, options)
    ways = np.full(len(draft.tails), Way.BOTH, np.int8)
    partners = {pair.forward: pair.backward for pair in roles.pairs}
    draft, flags = _with_rules_for_one_mode(draft, roles.flags)
    for name in flags:
        if name in partners and is_access(draft, name, partners[name]):
            access = access_ways(draft, name, partners[name])
            ways &= np.where(access, np.int8(Way.BOTH), access) if options.undirected else access
            notes.append(
                f"Took the open directions from {listed([name, partners[name]], ' and ')}."
            )
        elif not options.undirected:
            ways &= _ways_in_column(draft, roles, options, name, notes)
    if options.undirected or roles.reverse:
        return ways
    if not roles.flags:
        return _ways_without_a_column(draft, roles, options, notes)
    if not options.directions and len(ways) in _CHECKED_ROWS:
        notes += _doubt_if_broken_up(draft, roles, ways)
    return ways


def _with_rules_for_one_mode(draft: Draft, flags: list[str]) -> tuple[Draft, list[str]]:
    """A direction column such as oneway:bicycle overrules oneway wherever it has a value."""
    special = next((name for name in flags if columns.key(name) in _ONEWAY_FOR_A_MODE), None)
    if special is None or "oneway" not in flags:
        return draft, flags
    usual, own = (draft.text_columns()[name] for name in ("oneway", special))
    has_value = own.where(bool(plain_value(text)) for text in own.texts)
    codes = np.where(has_value, own.codes + len(usual.texts), usual.codes)
    merged = Cells([*usual.texts, *own.texts], codes)
    others = [name for name in flags if name != special]
    return replace(draft, columns=draft.columns | {"oneway": merged}), others


def _ask_for_mode(draft: Draft, roles: Roles, options: Options) -> None:
    """Columns such as car_forward and car_backward close ways, but only for one mode of travel."""
    if roles.flags or roles.reverse or options.undirected or "*" in options.value_ways():
        return
    pairs = [pair for pair in roles.pairs if pair.forward not in roles.stated]
    modes = [pair.forward for pair in pairs if is_access(draft, pair.forward, pair.backward)]
    if modes:
        modes += [name for name in ("foot", "train") if name in draft.columns]
        raise AmbiguityError(
            f"{draft.file}: which column says which ways are open? To ignore all of "
            f"{listed(modes)}, give `undirected=True`.",
            "roles",
            [options.with_role(name, Role.DIRECTION) for name in modes],
        )


def _ways_without_a_column(draft: Draft, roles: Roles, options: Options, notes: list[str]) -> Ways:
    ways = np.full(len(draft.tails), Way.FORWARD, np.int8)
    ways[draft.two_way] = Way.BOTH
    if draft.states_direction:
        oneway = draft.text_columns().get("oneway")
        if oneway and np.any(draft.two_way & oneway.where(t in _YES for t in oneway.texts)):
            notes.append(
                "Warning: this graph is undirected, so its one-way streets go both ways too. To "
                "respect 'oneway', give the directed graph."
            )
        return ways
    if answer := options.value_ways().get("*"):
        ways[:] = Way[answer.upper()]
    elif draft.pieces is not None:
        ways[:] = Way.BOTH
        one_way = Offer("Read each line only as it is drawn", "directions", "*=forward")
        statement = "Read every line both ways, since no column gives a direction."
        notes.append(Assumption(statement + _hint_at_columns(draft, roles), one_way))
    elif len(ways) > 1 and opposite_share(draft.tails, draft.heads) <= 0.5:
        statement = "Read each row as one way only, though most have no row for the way back."
        notes.append(Assumption(statement + _hint_at_columns(draft, roles), _BOTH_WAYS))
    return ways


def _hint_at_columns(draft: Draft, roles: Roles) -> str:
    """A column with few distinct words may give the direction, in words that are unknown here."""
    paired = {name for pair in roles.pairs for name in (pair.forward, pair.backward)}
    suspects = [
        name
        for name, cells in draft.text_columns().items()
        if roles.of(name) is Role.UNUSED and name not in roles.stated
        if name in paired or (contents.has_few_words(cells) and "name" not in columns.words(name))
    ]
    if not suspects:
        return ""
    return f" If {listed(suspects[:3], ' or ')} gives the direction, say so with `roles=`."


def _ways_in_column(
    draft: Draft, roles: Roles, options: Options, name: str, notes: list[str]
) -> Ways:
    flag = read_flag(draft, roles.dialects, options, name)
    ways = flag.ways
    if not roles.reverse and _lists_both_directions(draft, roles, options, flag):
        ways[(ways == Way.BOTH) & ~flag.is_answered] = Way.FORWARD
        notes.append(
            f"The rows that {quoted(name)} marks as two-way are already listed in both "
            "directions, so no arcs were added for them."
        )
        _keep_turned_rows(draft, flag, notes)
    elif options.ends is None and "u" in draft.end_columns and _is_osmnx(roles.dialects):
        _follow_the_lines(draft, ways, notes)
    elif name == "oneway" and not _is_osmnx(roles.dialects) and (ways != Way.BOTH).any():
        notes += _doubt_if_not_for_cars(draft, roles)
    counts = np.bincount(ways, minlength=len(Way)).tolist()
    said = {Way.BOTH: "both ways", Way.BACKWARD: "backward only", Way.CLOSED: "closed"}
    if parts := [f"{counted(counts[way], 'row')} {said[way]}" for way in said if counts[way]]:
        notes.append(f"Took the direction from {quoted(name)}: {', '.join(parts)}.")
    return ways


def _lists_both_directions(draft: Draft, roles: Roles, options: Options, flag: Flag) -> bool:
    """Whether the table has a row for each direction of its two-way streets."""
    if any(dialect.lists_each_once for dialect in (*flag.dialects, *_tools(roles.dialects))):
        return False
    rows = (flag.ways == Way.BOTH) & ~flag.is_answered & (draft.tails != draft.heads)
    share = opposite_share(draft.tails[rows], draft.heads[rows])
    if share <= 0.5:
        return False
    if share >= _NEARLY_ALL or _is_osmnx(roles.dialects):
        return True
    count = int(rows.sum())
    values = flag.values_meaning(Way.BOTH)
    raise AmbiguityError(
        f"{draft.file}: {round(share * count):,} of the {count:,} two-way rows also have a row in "
        "the opposite direction. Is each row one arc (forward), or does each go both ways?",
        "directions",
        [options.with_ways(dict.fromkeys(values, way)) for way in ("forward", "both")],
    )


def _keep_turned_rows(draft: Draft, flag: Flag, notes: list[str]) -> None:
    """A tool that lists both directions, as pyrosm does, has also turned its backward rows."""
    rows = (flag.ways == Way.BACKWARD) & ~flag.is_answered
    if not rows.any():
        return
    value = flag.values_meaning(Way.BACKWARD)[0]
    which = f"{counted(int(rows.sum()), 'row')} with {quoted(value)} in {quoted(flag.name)}"
    as_listed = np.where(rows, np.int8(Way.FORWARD), flag.ways)
    gain = _connected_share(draft, as_listed) - _connected_share(draft, flag.ways)
    if gain > 0 or (gain == 0 and any(d.tool == "OpenStreetMap" for d in flag.dialects)):
        flag.ways[rows] = Way.FORWARD
        statement = f"Took {which} as already turned round, as in a table of single arcs."
        offer = Offer("Turn such rows round", "directions", f"{value}=backward")
    else:
        statement = f"Turned {which} round, though the table lists single arcs."
        offer = Offer("Take such rows as they stand", "directions", f"{value}=forward")
    notes.append(Assumption(statement, offer))


def _follow_the_lines(draft: Draft, ways: Ways, notes: list[str]) -> None:
    """In OSMnx's undirected table, u and v are in no order, but each line is drawn forward."""
    rows = (ways == Way.FORWARD) & draft.drawn_backward()
    if rows.any():
        ways[rows] = Way.BACKWARD
        notes.append(f"Turned {counted(int(rows.sum()), 'one-way row')} to run as drawn.")


def _doubt_if_not_for_cars(draft: Draft, roles: Roles) -> list[str]:
    """OpenStreetMap's oneway does not bind walkers, and has exceptions for bicycles."""
    named = draft.text_columns()
    kinds = named.get("highway") or named.get("fclass")
    is_stated = Role.DIRECTION in roles.stated.values()
    if is_stated or kinds is None or _NOT_FOR_CARS.isdisjoint(kinds.texts):
        return []
    offers = [
        role_offer(f"Follow {quoted(name)}, as cyclists do", name, Role.DIRECTION)
        for name in named
        if columns.key(name) == "onewaybicycle"
    ]
    statement = "Followed 'oneway' as cars do, though some rows are ways for walking or cycling."
    return [Assumption(statement, Offer("Go both ways, as walkers do", "undirected"), *offers)]


def _doubt_if_broken_up(draft: Draft, roles: Roles, ways: Ways) -> list[str]:
    """In a street network, nearly every node can reach every other."""
    is_streets = draft.geometry is not None or (ways == Way.BOTH).any()
    if not is_streets or (share := _connected_share(draft, ways)) >= 0.5:
        return []
    statement = (
        f"Took the direction from {listed(roles.flags)}, though then only about {share:.0%} of "
        "the nodes can all reach one another. Check that the ends are in the right order."
    )
    return [Assumption(statement, _BOTH_WAYS)]


def _connected_share(draft: Draft, ways: NDArray[np.int8]) -> float:
    pieces = draft.pieces
    tails, heads = (pieces.tails, pieces.heads) if pieces else (draft.tails, draft.heads)
    ways = np.where(draft.sound_rows(), ways, np.int8(Way.CLOSED))
    ways = ways[pieces.rows] if pieces else ways
    there, back = (ways & np.int8(way) > 0 for way in (Way.FORWARD, Way.BACKWARD))
    ends = np.r_[tails[there], heads[back]], np.r_[heads[there], tails[back]]
    return evidence.connected_share(*ends, len(draft.nodes))


def _tools(dialects: list[Dialect]) -> list[Dialect]:
    """The dialects that were recognised by their columns, and do not hold for just any table."""
    return [dialect for dialect in dialects if dialect.signature]


def _is_osmnx(dialects: list[Dialect]) -> bool:
    return any(dialect.tool == "OSMnx" for dialect in dialects)
