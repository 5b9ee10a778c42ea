"""What each column is for: as the user says, else as the format says, else as guessed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError, applying
from tmda.formats.common.options import (
    END_ROLES,
    Options,
    Role,
    join_assignments,
    join_names,
    role_offer,
    split_names,
)
from tmda.formats.decisions import reverse_names
from tmda.formats.decisions.dialects import Dialect, may_be_saved
from tmda.formats.decisions.guesses import Guess, guess_roles
from tmda.formats.decisions.reverse_names import Pair
from tmda.formats.tables import columns, contents
from tmda.formats.tables.table import ArcTable
from tmda.graph import default_objectives
from tmda.notes import Note, Offer, assumption
from tmda.wording import listed, quoted


@dataclass(frozen=True)
class Roles:
    tools: list[Dialect]
    stated: Mapping[str, Role]
    guesses: Mapping[str, Guess]
    are_costs_stated: bool
    # By name, the recipe of each added cost.
    added: Mapping[str, str]
    # Every pair of columns that is named for the two directions, whatever it holds.
    pairs: list[Pair]
    # By column, another name that finds it: time for time_ab, or c1 for column 3.
    titles: Mapping[str, str]
    by_column: dict[str, Role]
    # By objective, its column, or the name of an added cost.
    costs: dict[str, str] = field(default_factory=dict)
    # By column of costs, the column that has them for the reverse direction. A pair that is not
    # among `costs` still says which directions are open.
    reverse: dict[str, str] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def of(self, name: str) -> Role:
        return self.by_column.get(name, Role.UNUSED)

    def named(self, role: Role) -> list[str]:
        return [name for name, own in self.by_column.items() if own is role]

    def title(self, name: str) -> str:
        """What messages call a column."""
        return self.titles.get(name, name) if name.startswith("column ") else name

    def costs_offer(self, label: str, more: Sequence[str] = (), less: Sequence[str] = ()) -> Offer:
        """To minimise these columns too, or no longer. An added cost needs no mention."""
        if forced := [name for name in less if name in self.stated]:
            return role_offer(label, forced[0], Role.UNUSED)
        kept = [name for name, column in self.costs.items() if column not in less]
        own = [name for name in (*kept, *more) if name not in self.added]
        return Offer(label, "costs", join_names(own or kept))


def assign_roles(table: ArcTable, tools: list[Dialect], options: Options) -> Roles:
    names = table.other_columns
    added = options.added_costs(names)
    pairs = reverse_names.named_pairs(names) if table.has_direction_columns else []
    pairs += reverse_names.cut_pairs(names) if table.format == "a shapefile" else []
    titles = {pair.forward: pair.title for pair in pairs} | _numbered_costs(table)

    # 1. What the user has stated overrules what is guessed.
    chosen = _chosen_costs(table, options, list(added), titles)
    stated = dict.fromkeys(chosen, Role.COST) | _stated_roles(table, options, list(added), titles)
    stated |= {name: Role.COST for name in added if name not in stated}
    guesses = guess_roles(table, tools, pairs, has_added_cost=bool(added))
    is_stated = options.costs is not None or table.costs is not None
    settled = {name: guess.role for name, guess in guesses.items()} | stated
    roles = Roles(tools, stated, guesses, is_stated, added, pairs, titles, settled)

    # 2. Some costs are only the way back of another. The rest are the objectives.
    _pair_by_name(table, roles, options)
    order = [*(table.costs or ()), *names, *added] if options.costs is None else [*chosen, *stated]
    costs = [name for name in dict.fromkeys(order) if settled.get(name) is Role.COST]
    if table.has_direction_columns or Role.REVERSE_COST in stated.values():
        costs = _pair_the_rest(table, roles, costs)

    # 3. The lines' length, or else a count of the arcs, stands in for costs that are lacking.
    counts_hops = options.add_hops and bool(table.network.columns)
    lacks_costs = options.costs is None and set(costs) <= set(added)
    if lacks_costs and table.measured and table.measured not in stated and not counts_hops:
        costs.insert(0, table.measured)
    elif not costs and any(tool.may_lack_costs for tool in tools):
        added = replace(options, add_hops=True).added_costs(names)
        costs = [list(added)[-1]]
        roles.notes.append(assumption("Counted the arcs as 'hops', since no cost is in every row."))

    for column in costs:
        # A cost goes by its title, such as time for time_ab, if no other column has that name.
        has_title = column in roles.reverse or not table.has_header
        title = titles.get(column, column) if has_title and chosen.get(column) != column else column
        roles.costs[column if title in roles.costs or title in names else title] = column
    by_column = {n: settled[n] for n in names if settled.get(n, Role.COST) is not Role.COST}
    by_column |= dict.fromkeys(costs, Role.COST)
    by_column |= dict.fromkeys(roles.reverse.values(), Role.REVERSE_COST)
    by_column |= dict(zip(table.network.columns, END_ROLES, strict=False))
    return replace(roles, by_column=by_column, added=added)


def check_costs(table: ArcTable, roles: Roles) -> None:
    if not roles.costs:
        numeric = [name for name, cells in table.attributes.items() if contents.has_numbers(cells)]
        choose = f"choose from {listed(numeric)} with `costs=`" if numeric else "add a column"
        raise InputError(
            f"{table.file} has no costs. Each arc needs at least one number: {choose}, "
            "or count the arcs with `add_hops=True`."
        )
    if len(roles.costs) > limits.OBJECTIVES:
        raise InputError(
            f"{table.file} has {len(roles.costs):,} costs. The limit is {limits.OBJECTIVES} "
            "objectives. Choose some with `costs=`."
        )


def find_column(
    table: ArcTable, wanted: str, titles: Mapping[str, str], more: Sequence[str] = ()
) -> str:
    """The column with that name or title, among the attributes and those `more`."""
    known = {name: name for name in (*table.other_columns, *more)}
    known |= {title: name for name, title in titles.items() if title not in known}
    wanted = table.aliases.get(wanted, wanted)
    return known[columns.find_column(wanted, list(known), table.file)]


def find_both_ways(
    table: ArcTable, wanted: str, roles: Roles, more: Sequence[str] = ()
) -> tuple[str, str]:
    """The column with that name or title, and the one that has its values for the way back."""
    name = find_column(table, wanted, roles.titles, more)
    if roles.of(name) is Role.SIGNED:
        return name, name
    for pair in roles.pairs:  # speed stands for speed_ab and speed_ba, though those are no costs
        if pair.forward == name and columns.key(wanted) != columns.key(name):
            return name, roles.reverse.get(name, pair.backward if pair.is_clear else name)
    return name, roles.reverse.get(name, name)


def _numbered_costs(table: ArcTable) -> dict[str, str]:
    """In a table without a header, the costs are also called c1, c2 and so on."""
    named = {} if table.has_header else table.attributes
    costs = [n for n, c in named.items() if n not in table.never_costs and contents.is_cost(n, c)]
    return dict(zip(costs, default_objectives(len(costs)), strict=True))


def _chosen_costs(
    table: ArcTable, options: Options, added: list[str], titles: Mapping[str, str]
) -> dict[str, str]:
    """The columns that `costs` names, each with the name by which it was found."""
    is_one_name = options.costs in [*table.columns, *added]
    wanted = split_names([options.costs] if is_one_name else options.costs or [])
    with applying("costs", ""):
        found = [find_column(table, name, titles, added) for name in wanted]
        if len(set(found)) < len(found):
            raise InputError(f"The costs {listed(found)} name a column twice. Give each once.")
    return {
        name: name if columns.key(name) == columns.key(asked) else titles.get(name, name)
        for name, asked in zip(found, wanted, strict=True)
    }


def _stated_roles(
    table: ArcTable, options: Options, added: list[str], titles: Mapping[str, str]
) -> dict[str, Role]:
    stated, ends = {}, table.network.columns
    for wanted, role in options.roles.items():
        with applying("roles", f"{wanted}={role}"):
            name = find_column(table, wanted, titles, [*ends, *added])
            if ends and (name in ends or role in END_ROLES):
                continue  # the ends are chosen already
            is_fixed = table.two_way is not None or name not in table.texts
            is_signed_column = role == Role.SIGNED and name not in added
            is_free = role in (Role.COST, Role.UNUSED) or is_signed_column
            if role in END_ROLES or (is_fixed and not is_free):
                raise InputError(f"In {table.file}, {quoted(name)} cannot have the role {role!r}.")
        stated[name] = Role(role)
    return stated


def _pair_by_name(table: ArcTable, roles: Roles, options: Options) -> None:
    """Make the second column of each pair of costs a reverse cost, unless that is ruled out."""
    stated, settled, costs = roles.stated, roles.by_column, set(roles.named(Role.COST))
    has_flag, has_clear_pair = roles.named(Role.DIRECTION), any(p.is_clear for p in roles.pairs)
    for pair in roles.pairs:
        forward, backward = pair.forward, pair.backward
        if not {forward, backward} & costs or settled.get(forward) is Role.DIRECTION:
            continue
        if stated.get(backward, Role.REVERSE_COST) is not Role.REVERSE_COST:
            continue
        # Beside a direction column, an empty column may belong to a direction that is all closed.
        cells = table.texts.get(backward)
        if cells is None or (not has_flag and contents.is_empty(cells)):
            continue
        is_sure = (has_flag and not pair.is_cut) or has_clear_pair
        if backward in stated or is_sure or _is_reverse_cost(table, options, pair, roles.notes):
            roles.reverse[forward] = backward
            settled[forward], settled[backward] = stated.get(forward, Role.COST), Role.REVERSE_COST


def _is_reverse_cost(table: ArcTable, options: Options, pair: Pair, notes: list[Note]) -> bool:
    """Whether rtime is time in the reverse direction, and not a cost of its own."""
    there, back = (table.texts[name] for name in (pair.forward, pair.backward))
    first, second = quoted(pair.forward), quoted(pair.backward)
    as_own = role_offer(f"Minimise {second} as a cost of its own", pair.backward, Role.COST)
    as_reverse = role_offer(f"Read {second} as the way back", pair.backward, Role.REVERSE_COST)
    if contents.negative_and_missing(back)[0]:
        return True  # only a reverse cost may be negative, to close its direction
    if np.mean([a == b for a, b in zip(there.first(1000), back.first(1000), strict=True)]) > 0.5:
        statement = f"Read {second} as {first} in the reverse direction, since most are equal."
        notes.append(assumption(statement, as_own))
        return True
    if may_be_saved(table) or pair.is_cut:
        notes.append(assumption(f"Read {first} and {second} as two costs.", as_reverse))
        return False
    answers = ({pair.backward: role} for role in (Role.COST, Role.REVERSE_COST))
    raise AmbiguityError(
        f"{table.file}: is {second} a cost of its own, or is it {first} in the reverse direction?",
        "roles",
        [join_assignments(options.roles | answer) for answer in answers],
    )


def _pair_the_rest(table: ArcTable, roles: Roles, costs: list[str]) -> list[str]:
    """Match each reverse cost whose name has no partner, and return the costs that remain."""
    stated, reverse = roles.stated, roles.reverse

    def is_reverse_cost(name: str) -> bool:
        if name in stated:
            return stated[name] is Role.REVERSE_COST
        return roles.of(name) is Role.COST and reverse_names.names_a_reverse_cost(name)

    partners = {pair.backward for pair in roles.pairs if may_be_saved(table) and not pair.is_clear}
    taken = {*reverse.values(), *partners}
    # The reverse costs that have no cost yet, and the costs that have no reverse cost yet.
    loose = [n for n in roles.by_column if is_reverse_cost(n) and n not in taken]
    costs = [name for name in costs if name not in loose]
    single = [name for name in costs if name not in reverse and name not in roles.added]
    unfit = [name for name in loose if name not in stated and not reverse_names.fits_any_cost(name)]
    if unfit or (loose and len(loose) != len(single)):
        raise InputError(
            f"{table.file}: which cost does {quoted((unfit or loose)[0])} give for the reverse "
            "direction? Name the two alike, as in time and reverse_time, or leave only that cost "
            "with `costs=`. If it is no reverse cost, say what it is with `roles=`."
        )
    reverse.update(zip(single, loose, strict=False))
    return costs
