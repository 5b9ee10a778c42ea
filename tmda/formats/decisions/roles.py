"""What each column beside the ends is for: as the user says, else as the format says, else as
guessed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError, Assumption
from tmda.formats.common.options import END_ROLES, Options, Role, role_offer, split_names
from tmda.formats.decisions import reverse_names
from tmda.formats.decisions.dialects import Dialect, recognised
from tmda.formats.decisions.guesses import Guess, guess_roles
from tmda.formats.decisions.reverse_names import Pair
from tmda.formats.draft import Draft
from tmda.formats.tables import columns, contents
from tmda.wording import listed, quoted

# For a doubtful guess of each role: what was done, the other reading, and that reading's role.
_OTHER_READINGS = {
    Role.COST: ("Minimised", "Leave out", Role.UNUSED),
    Role.UNUSED: ("Left out", "Minimise", Role.COST),
    Role.DIRECTION: ("Took the direction from", "Ignore", Role.UNUSED),
}


@dataclass
class Roles:
    # By objective, its column.
    costs: dict[str, str] = field(default_factory=dict)
    # By column of costs, the column that has them for the reverse direction. A pair that is not
    # among `costs` still says which directions are open.
    reverse: dict[str, str] = field(default_factory=dict)
    # The direction columns.
    flags: list[str] = field(default_factory=list)
    positions: list[str] = field(default_factory=list)
    # Every pair of columns that is named for the two directions, whatever it holds.
    pairs: list[Pair] = field(default_factory=list)
    # By column, another name that finds it: time for time_ab, or c1 for column 3.
    titles: dict[str, str] = field(default_factory=dict)
    stated: dict[str, Role] = field(default_factory=dict)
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


def assign_roles(draft: Draft, options: Options) -> Roles:
    names = list(draft.columns)
    added = list(options.added_costs(names))
    empty = [name for name, cells in draft.text_columns().items() if contents.is_empty(cells)]

    # 1. The names together may give a tool away.
    roles = Roles(pairs=reverse_names.named_pairs(names) if draft.direction_in_columns else [])
    roles.titles = {pair.forward: pair.title for pair in roles.pairs} | draft.titles
    filled = [name for name in (*draft.end_columns, *names) if name not in empty]
    roles.dialects = recognised(filled, has_reverse_costs=bool(roles.pairs))

    # 2. What the user has stated overrules what is guessed.
    chosen = _chosen_costs(draft, options, added, roles.titles)
    roles.stated = dict.fromkeys(chosen, Role.COST)
    roles.stated |= _stated_roles(draft, options, added, roles.titles)
    roles.stated |= {name: Role.COST for name in added if name not in roles.stated}
    guesses = guess_roles(draft, roles.dialects, roles.pairs, has_added_cost=bool(added))
    settled = {name: guess.role for name, guess in guesses.items()} | roles.stated
    roles.flags = [name for name in names if settled.get(name) is Role.DIRECTION]
    roles.positions = [name for name in names if settled.get(name) is Role.POSITION]

    # 3. Some costs are only the way back of another. The rest are the objectives.
    _pair_by_name(draft, options, roles, settled, empty)
    if options.costs is None:
        order = [*(draft.default_costs or ()), *names, *added]
    else:
        order = [*chosen, *roles.stated]
    costs = [name for name in dict.fromkeys(order) if settled.get(name) is Role.COST]
    if draft.direction_in_columns:
        costs = _pair_the_rest(draft, roles, settled, costs, added)
    if options.costs is None and set(costs) <= set(added) and _needs_length(draft, roles, options):
        costs.insert(0, str(draft.measured))
    for column in costs:
        roles.costs[_objective_name(column, draft, roles, chosen)] = column

    # 4. The user is told what was left out, and what was only assumed.
    if options.costs is None:
        roles.notes += _notes_on_unused(draft, roles, empty)
    roles.notes += _assumptions(guesses, roles, costs_are_stated=options.costs is not None)
    return roles


def _objective_name(column: str, draft: Draft, roles: Roles, chosen: Mapping[str, str]) -> str:
    """A cost goes by its title, such as time for time_ab, if no other column has that name."""
    has_title = column in roles.titles and (column in roles.reverse or column in draft.titles)
    if not has_title or chosen.get(column) == column:
        return column
    title = roles.titles[column]
    return column if title in roles.costs or title in draft.columns else title


def find_column(wanted: str, names: list[str], titles: Mapping[str, str], file: str) -> str:
    """The column with that name, or whose cost has that title."""
    known = {name: name for name in names}
    known |= {title: name for name, title in titles.items() if title not in known}
    return list(known.values())[columns.find_column(wanted, list(known), file)]


def _chosen_costs(
    draft: Draft, options: Options, added: list[str], titles: Mapping[str, str]
) -> dict[str, str]:
    """The columns that `costs` names, each with the name by which it was found."""
    names = [*draft.columns, *added]
    is_one_name = isinstance(options.costs, str) and options.costs in names
    wanted = split_names([options.costs] if is_one_name else options.costs or [])
    found = [find_column(name, names, titles, draft.file) for name in wanted]
    if len(set(found)) < len(found):
        raise InputError(f"The costs {listed(found)} name a column twice. Give each once.")
    return {
        name: name if columns.key(name) == columns.key(asked) else titles.get(name, name)
        for name, asked in zip(found, wanted, strict=True)
    }


def _stated_roles(
    draft: Draft, options: Options, added: list[str], titles: Mapping[str, str]
) -> dict[str, Role]:
    names, ends = [*draft.columns, *added], draft.end_columns
    stated = {}
    for wanted, role in options.column_roles().items():
        found = columns.match_column(wanted, [*ends, *names])
        if found is not None and ends and (found < len(ends) or role in END_ROLES):
            continue  # the ends are chosen already
        name = find_column(wanted, names, titles, draft.file)
        is_about_direction = role not in (Role.COST, Role.UNUSED)
        if role in END_ROLES or (is_about_direction and not draft.direction_in_columns):
            raise InputError(
                f"{draft.file} says by itself where its arcs go, so {quoted(name)} cannot have "
                f"the role {quoted(str(role))}."
            )
        stated[name] = role
    return stated


def _pair_by_name(
    draft: Draft, options: Options, roles: Roles, settled: dict[str, Role], empty: list[str]
) -> None:
    """Make the second column of each pair of costs a reverse cost, unless that is ruled out."""
    guessed_costs = {name for name, role in settled.items() if role is Role.COST}
    for pair in roles.pairs:
        forward, backward = pair.forward, pair.backward
        if not {forward, backward} & guessed_costs or forward in roles.flags:
            continue
        if roles.stated.get(backward, Role.REVERSE_COST) is not Role.REVERSE_COST:
            continue
        # Beside a direction column, an empty column may belong to a direction that is all closed.
        if backward in empty and not roles.flags:
            continue
        if backward in roles.stated or _is_reverse_cost(draft, options, roles, pair):
            roles.reverse[forward] = backward
            settled[forward] = roles.stated.get(forward, Role.COST)
            settled[backward] = Role.REVERSE_COST


def _is_reverse_cost(draft: Draft, options: Options, roles: Roles, pair: Pair) -> bool:
    """Whether rtime is time in the reverse direction, and not a cost of its own."""
    if roles.flags or any(other.is_clear for other in roles.pairs):
        return True
    there, back = (draft.text_columns()[name] for name in (pair.forward, pair.backward))
    first, second = quoted(pair.forward), quoted(pair.backward)
    as_own = role_offer(f"Minimise {second} as a cost of its own", pair.backward, Role.COST)
    as_reverse = role_offer(f"Read {second} as the way back", pair.backward, Role.REVERSE_COST)
    if contents.negative_and_missing(back)[0]:
        return True  # only a reverse cost may be negative, to close its direction
    if np.mean([a == b for a, b in zip(there.first(1000), back.first(1000), strict=True)]) > 0.5:
        statement = f"Read {second} as {first} in the reverse direction, since most are equal."
        roles.notes.append(Assumption(statement, as_own))
        return True
    if draft.may_be_saved:
        roles.notes.append(Assumption(f"Read {first} and {second} as two costs.", as_reverse))
        return False
    raise AmbiguityError(
        f"{draft.file}: is {second} a cost of its own, or is it {first} in the reverse direction?",
        "roles",
        [options.with_role(pair.backward, role) for role in (Role.COST, Role.REVERSE_COST)],
    )


def _pair_the_rest(
    draft: Draft, roles: Roles, settled: dict[str, Role], costs: list[str], added: list[str]
) -> list[str]:
    """Match each reverse cost whose name has no partner, and return the costs that remain."""

    def is_reverse_cost(name: str, role: Role) -> bool:
        if name in roles.stated:
            return role is Role.REVERSE_COST
        return role is Role.COST and reverse_names.names_a_reverse_cost(name)

    partners = {pair.backward for pair in roles.pairs if draft.may_be_saved and not pair.is_clear}
    taken = {*roles.reverse.values(), *partners}
    # The reverse costs that have no cost yet, and the costs that have no reverse cost yet.
    loose = [name for name, role in settled.items() if is_reverse_cost(name, role)]
    loose = [name for name in loose if name not in taken]
    costs = [name for name in costs if name not in loose]
    single = [name for name in costs if name not in roles.reverse and name not in added]
    unfit = [n for n in loose if n not in roles.stated and not reverse_names.fits_any_cost(n)]
    if unfit or (loose and len(loose) != len(single)):
        raise InputError(
            f"{draft.file}: which cost does {quoted((unfit or loose)[0])} give for the reverse "
            "direction? Name the two alike, as in time and reverse_time, or leave only that cost "
            "with `costs=`. If it is no reverse cost, say what it is with `roles=`."
        )
    roles.reverse |= dict(zip(single, loose, strict=False))
    return costs


def _needs_length(draft: Draft, roles: Roles, options: Options) -> bool:
    """Whether the lines' measured length stands in for the costs that a layer lacks."""
    counts_hops = options.add_hops and bool(draft.end_columns)
    return bool(draft.measured) and draft.measured not in roles.stated and not counts_hops


def _assumptions(guesses: dict[str, Guess], roles: Roles, costs_are_stated: bool) -> list[str]:
    """One sentence for each kind of doubt, with all the columns that it is about."""
    doubtful: dict[Guess, list[str]] = {}
    for name, guess in guesses.items():
        # Naming the costs settles the role of every column but a direction's.
        is_settled = name in roles.stated or (costs_are_stated and guess.role is not Role.DIRECTION)
        if guess.doubt and not is_settled and roles.of(name) is guess.role:
            doubtful.setdefault(guess, []).append(name)
    assumptions: list[str] = []
    for guess, names in doubtful.items():
        done, instead, other_role = _OTHER_READINGS[guess.role]
        offers = (role_offer(f"{instead} {quoted(n)}", n, other_role) for n in names[:4])
        assumptions.append(Assumption(f"{done} {listed(names)}, {guess.doubt}.", *offers))
    return assumptions


def _notes_on_unused(draft: Draft, roles: Roles, empty: list[str]) -> list[str]:
    cells = draft.text_columns()
    unused = [name for name in cells if roles.of(name) is Role.UNUSED and name not in roles.stated]
    notes = []
    if others := [name for name in unused if name not in empty]:
        notes.append(f"Not used as costs: {listed(others)}. To change that, give `costs=`.")
    if blank := [name for name in unused if name in empty]:
        notes.append(f"Left out because every row is empty: {listed(blank)}.")
    for name in others:
        if value := contents.quantity(name, cells[name]):
            notes.append(
                f"Warning: {quoted(name)} is not minimised, because values such as {quoted(value)} "
                "are not plain numbers. To use it as a cost, write each as a number in one unit, "
                "such as 90 for an hour and a half, and put the unit in the column's name."
            )
    return notes
