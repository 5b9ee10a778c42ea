"""The one place that decides what each column beside the ends is for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tmda.errors import InputError
from tmda.formats.common.errors import listed, quoted
from tmda.formats.common.options import END_ROLES, Options, Role, split_names
from tmda.formats.decisions.dialects import DIALECTS, REVERSE_COSTS, Dialect, Way, reading_flag
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells

_FORWARD = columns.word_set("ab ft forward forwards fwd fw hin")
_BACKWARD = columns.word_set("ba tf backward backwards bwd bw back reverse reversed rev rück")
_GLUED_WAY = re.compile(r"(ab|ba|reverse|rev|r)(cost|time|length|dist|distance|weight)")


@dataclass(frozen=True, kw_only=True)
class Candidates:
    """The columns beside the ends, and what the format knows about them."""

    file: str
    # None stands for a column that is known to hold costs, as in DIMACS.
    cells: Mapping[str, Cells | None]
    # The costs, where the format says which they are.
    default_costs: list[str] | None = None
    # The ends, whose names help to tell which tool saved the table.
    ends: tuple[str, ...] = ()
    # Columns that only number the rows, or that hold nodes.
    ids: frozenset[str] = frozenset()
    # What to call a cost whose column has no name.
    titles: Mapping[str, str] = field(default_factory=dict)
    # False where the format itself says which way the arcs go.
    directions: bool = False


@dataclass
class Roles:
    # By objective, its column.
    costs: dict[str, str] = field(default_factory=dict)
    # By column of costs, the column that has them for the reverse direction. A pair that is not
    # among `costs` still says which directions are open.
    reverse: dict[str, str] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)
    positions: list[str] = field(default_factory=list)
    dialects: list[Dialect] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def of(self, name: str) -> Role:
        for role, names in (
            (Role.COST, self.costs.values()),
            (Role.REVERSE_COST, self.reverse.values()),
            (Role.DIRECTION, self.flags),
            (Role.POSITION, self.positions),
        ):
            if name in names:
                return role
        return Role.UNUSED


def assign_roles(table: Candidates, options: Options) -> Roles:
    """Each column's role: the user's choice, else what its name, its values and the layout say."""
    names = list(table.cells)
    pairs = _named_pairs(names) if table.directions else {}
    stems = {forward: stem for forward, (_, stem) in pairs.items()}
    titles = stems | dict(table.titles)
    chosen = _chosen_costs(table, options, titles)
    given = dict.fromkeys(chosen or (), Role.COST)
    given |= _given_roles(table, options, titles)

    empty = [name for name in names if (cells := table.cells[name]) and contents.is_empty(cells)]
    keys = {columns.key(name) for name in (*table.ends, *names) if name not in empty}
    keys |= {REVERSE_COSTS} if pairs else set()
    roles = Roles()
    guessed = _guess(table, keys, empty, roles)
    if table.default_costs is not None:
        guessed = dict.fromkeys(table.default_costs, Role.COST)
    settled = guessed | given
    roles.flags = [name for name in names if settled.get(name) is Role.DIRECTION]
    roles.positions = [name for name in names if settled.get(name) is Role.POSITION]

    for forward, (backward, _) in pairs.items():
        wanted_pair = Role.COST in (guessed.get(forward), guessed.get(backward), given.get(forward))
        free = given.get(backward, Role.REVERSE_COST) is Role.REVERSE_COST
        # Beside a direction column, an empty column may belong to a direction that is all closed.
        if wanted_pair and free and (roles.flags or backward not in empty):
            roles.reverse[forward] = backward
            settled |= {forward: given.get(forward, Role.COST), backward: Role.REVERSE_COST}
    order = names if table.default_costs is None else [*table.default_costs, *names]
    if chosen is not None:
        order = [*chosen, *given]
    costs = [name for name in dict.fromkeys(order) if settled.get(name) is Role.COST]
    if table.directions:
        costs = _pair_the_rest(table, costs, settled, given, roles)
    for name in costs:
        title = table.titles.get(name) or (stems.get(name) if name in roles.reverse else None)
        taken = title is None or title in roles.costs or title in names
        roles.costs[name if taken or (chosen or {}).get(name) == name else str(title)] = name

    unused = [name for name in names if roles.of(name) is Role.UNUSED and name not in given]
    if chosen is None:
        roles.notes += _notes_on_unused(table, unused, empty)
    two_sided = [(a, b) for a, (b, _) in pairs.items() if a in unused and b in unused]
    if two_sided and not (roles.flags or roles.reverse or options.undirected):
        roles.notes.append(
            f"{listed(two_sided[0], ' and ')} describe two directions, but each row was read as "
            "one arc. For both ways, give `undirected=True`."
        )
    return roles


def _guess(table: Candidates, keys: set[str], empty: list[str], roles: Roles) -> dict[str, Role]:
    roles.dialects = [dialect for dialect in DIALECTS if dialect.fits(keys)]
    unused = {key for dialect in roles.dialects for key in dialect.unused.split()}
    optional = {key for dialect in roles.dialects for key in dialect.optional.split()}
    positions = columns.position_columns(list(table.cells))
    guessed = {}
    for name, cells in table.cells.items():
        key = columns.key(name)
        if cells is None:
            guessed[name] = Role.COST
        elif name in empty or name in table.ids or key in unused:
            continue
        elif name in positions:
            guessed[name] = Role.POSITION
        elif _is_flag(name, cells, roles.dialects):
            guessed[name] = Role.DIRECTION if table.directions else Role.UNUSED
        elif contents.is_cost(name, cells) and (key not in optional or contents.is_complete(cells)):
            guessed[name] = Role.COST
    return guessed


def _is_flag(name: str, cells: Cells, dialects: list[Dialect]) -> bool:
    # A name as common as Type gives the direction only if some row says "both ways" in it.
    return any(
        "*" not in dialect.ways or Way.BOTH in map(dialect.way, cells.texts)
        for dialect in reading_flag(name, dialects)
    )


def _given_roles(table: Candidates, options: Options, titles: Mapping[str, str]) -> dict[str, Role]:
    given = {}
    for wanted, role in options.column_roles().items():
        every = [*table.ends, *table.cells]
        found = columns.match_column(wanted, every)
        if found is not None and table.ends and (every[found] in table.ends or role in END_ROLES):
            continue  # the ends are chosen already
        name = _find(wanted, table, titles)
        if role in END_ROLES or (not table.directions and role not in (Role.COST, Role.UNUSED)):
            raise InputError(
                f"{table.file} says by itself where its arcs go, so {quoted(name)} cannot have "
                f"the role {quoted(str(role))}."
            )
        given[name] = role
    return given


def _chosen_costs(
    table: Candidates, options: Options, titles: Mapping[str, str]
) -> dict[str, str] | None:
    """The columns that `costs` names, each with the name by which it was found."""
    if options.costs is None:
        return None
    whole = isinstance(options.costs, str) and options.costs in table.cells
    wanted = split_names([options.costs] if whole else options.costs)
    found = [_find(name, table, titles) for name in wanted]
    if len(set(found)) < len(found):
        raise InputError(f"The costs {listed(found)} name a column twice. Give each once.")
    return {
        name: name if columns.key(name) == columns.key(asked) else titles.get(name, name)
        for name, asked in zip(found, wanted, strict=True)
    }


def _find(wanted: str, table: Candidates, titles: Mapping[str, str]) -> str:
    """The column with that name, or whose cost has that title."""
    named = {name: name for name in table.cells}
    known = named | {title: name for name, title in titles.items() if title not in named}
    return list(known.values())[columns.find_column(wanted, list(known), table.file)]


def _way_words(name: str) -> list[str]:
    found = columns.words(name)
    glued = (_GLUED_WAY.fullmatch(word) for word in found)
    parts = (match.groups() if match else [word] for word, match in zip(found, glued, strict=True))
    return ["rev" if word == "r" and len(part) > 1 else word for part in parts for word in part]


def _named_pairs(names: list[str]) -> dict[str, tuple[str, str]]:
    """By forward column, its reverse column and their common name: time_ab, time_ba and time."""
    forward: dict[str, str] = {}
    backward: dict[str, str] = {}
    for name in names:
        found = _way_words(name)
        # In length_ft_ab, ft is a unit. So only one word may tell the direction.
        marks = [word for word in found if word in _BACKWARD]
        marks = marks or sorted(_FORWARD.intersection(found), key="ft".__eq__)
        stem = "_".join(word for word in found if word not in marks[:1])
        if marks and marks[0] in _BACKWARD:
            backward.setdefault(stem, name)
        elif marks:
            forward[stem] = name
            forward.setdefault("_".join(found), name)
        else:
            forward.setdefault(stem, name)
    pairs = {}
    for stem, name in backward.items():
        if stem in forward and (stem or columns.words(forward[stem])):
            marked = len(_way_words(forward[stem])) == len(_way_words(name))
            pairs[forward[stem]] = name, (stem or "cost") if marked else forward[stem]
    return pairs


def _pair_the_rest(
    table: Candidates,
    costs: list[str],
    settled: dict[str, Role],
    given: dict[str, Role],
    roles: Roles,
) -> list[str]:
    """Match each reverse cost whose name has no partner, and return the costs that remain."""
    loose = [
        name
        for name, role in settled.items()
        if name not in roles.reverse.values()
        and (role is Role.REVERSE_COST or (name not in given and _says_reverse_cost(name, role)))
    ]
    costs = [name for name in costs if name not in loose]
    single = [name for name in costs if name not in roles.reverse]
    # reverse_cost can belong to length, but reverse_time cannot.
    strays = [
        name
        for name in loose
        if name not in given and not {"cost", "weight"}.intersection(_way_words(name))
    ]
    if strays or (loose and len(loose) != len(single)):
        name = (strays or loose)[0]
        raise InputError(
            f"{table.file}: which cost does {quoted(name)} give for the reverse direction? "
            "Name the two alike, as in time and reverse_time, or leave only that cost with "
            "`costs=`. If it is no reverse cost, say what it is with `roles=`."
        )
    roles.reverse |= dict(zip(single, loose, strict=False))
    return costs


def _says_reverse_cost(name: str, role: Role) -> bool:
    found = _way_words(name)
    marked = {"reverse", "rev", "ba", "backward"}.intersection(found)
    return role is Role.COST and bool(marked) and columns.names_a_cost(" ".join(found))


def _notes_on_unused(table: Candidates, unused: list[str], empty: list[str]) -> list[str]:
    notes = []
    if others := [name for name in unused if name not in empty]:
        notes.append(f"Not used as costs: {listed(others)}. To change that, give `costs=`.")
    if blank := [name for name in unused if name in empty]:
        notes.append(f"Left out because every row is empty: {listed(blank)}.")
    for name in others:
        if (cells := table.cells[name]) and (value := contents.quantity(name, cells)):
            notes.append(
                f"Warning: {quoted(name)} is not minimised, because values such as {quoted(value)} "
                "are not plain numbers. To use it as a cost, write each as a number in one unit, "
                "such as 90 for an hour and a half, and put the unit in the column's name."
            )
    return notes
