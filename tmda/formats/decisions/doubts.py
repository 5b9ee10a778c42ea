"""What is said about the columns, so that none is minimised or passed over in silence."""

from collections.abc import Iterable

from tmda.formats.common.options import Options, Role, role_offer
from tmda.formats.decisions.conditions import compared_columns
from tmda.formats.decisions.formulas import Recipe, operands_in
from tmda.formats.decisions.roles import Roles
from tmda.formats.tables import columns, contents
from tmda.formats.tables.table import ArcTable
from tmda.notes import Note, Offer, assumption, plain, warning
from tmda.wording import listed, printable, quoted


def doubted(roles: Roles, role: Role, in_use: Iterable[str] = ()) -> dict[str, list[str]]:
    """By the reason for doubt, the columns that have this role only by assumption."""
    groups: dict[str, list[str]] = {}
    settled = {*roles.stated, *in_use}
    # Naming the costs settles the role of every column but a direction's.
    if role is Role.DIRECTION or not roles.are_costs_stated:
        for name, guess in roles.guesses.items():
            if guess.doubt and name not in settled and roles.of(name) is guess.role is role:
                groups.setdefault(guess.doubt, []).append(name)
    return groups


def notes_on_costs(table: ArcTable, roles: Roles, recipes: dict[str, Recipe]) -> list[Note]:
    doubtful = doubted(roles, Role.COST)
    assumed = {name for names in doubtful.values() for name in names}
    sure = [name for name, column in roles.costs.items() if column not in assumed]
    notes = [plain(f"{listed(sure)}.")] if sure else []
    if table.geometry and table.measured in roles.costs:
        unit = "metres" if table.geometry.distances[1] else "the units of the coordinates"
        notes.append(Note(f"Measured 'length' along the lines, in {unit}."))

    for doubt, names in doubtful.items():
        shown = listed([roles.title(name) for name in names])
        offers = [roles.costs_offer("Confirm these costs")]
        if len(names) < len(roles.costs):
            label = "Leave it out" if len(names) == 1 else "Leave them out"
            offers.insert(0, roles.costs_offer(label, less=names))
        elif table.measured:
            offers.insert(0, Offer("Minimise the length instead", "costs", table.measured))
        notes.append(assumption(f"Minimised {shown}, {doubt}.", *offers))
    # A column is no longer left out once a cost is made of it.
    operands = [operand for recipe in recipes.values() for operand in operands_in(recipe.source)]
    in_use = {name for operand in operands for name in (operand.forward, operand.backward)}
    for doubt, names in doubted(roles, Role.UNUSED, in_use).items():
        offers = [offer for name in names[:4] for offer in _offer_to_minimise(table, roles, name)]
        notes.append(assumption(f"Left out {listed(names)}, {doubt}.", *offers))
        assumed.update(names)

    unused = [name for name in table.attributes if roles.of(name) is Role.UNUSED]
    unused = [name for name in unused if name not in {*roles.stated, *assumed, *in_use}]
    empty = [name for name in unused if contents.is_empty(table.texts[name])]
    if others := [name for name in unused if name not in empty]:
        notes.append(Note(f"Not used as costs: {listed(others)}."))
    if empty:
        notes.append(Note(f"Left out because every row is empty: {listed(empty)}."))
    examples = {name: contents.quantity(name, table.texts[name]) for name in others}
    amounts = {name: example for name, example in examples.items() if example}
    if amounts and not roles.are_costs_stated:
        statement = (
            f"{listed(list(amounts))} cannot be minimised, because values such as "
            f"{quoted(next(iter(amounts.values())))} are not plain numbers. For a cost, write each "
            "as a number in one unit, and put the unit in the column's name."
        )
        notes.append(warning(statement))
    return [*notes, *roles.notes]


def _offer_to_minimise(table: ArcTable, roles: Roles, name: str) -> list[Offer]:
    """A column with negative values or gaps can be a cost only where it is above 0."""
    cells = table.texts[name]
    if contents.are_usable_costs(cells):
        return [roles.costs_offer(f"Minimise {quoted(name)}", more=[name])]
    # A gap in a length would make a free short cut, and a pair has two values for each row.
    is_paired = any(name in (pair.forward, pair.backward) for pair in roles.pairs)
    if is_paired or columns.plainly_names_a_cost(name) or "=" in name:
        return []
    recipe = f"positive {name}={name} where {name} > 0"
    return [Offer(f"Minimise {quoted(name)} where it is above 0", "add_costs", recipe)]


def notes_on_signs(
    table: ArcTable, roles: Roles, recipes: dict[str, Recipe], options: Options, goes_back: bool
) -> list[Note]:
    """A rise is a fall on the way back, but a temperature is the same. Only the user can tell."""
    used = [
        operand.forward
        for recipe in recipes.values()
        for operand in operands_in(recipe.source, needs_sign=True)
        if operand.forward == operand.backward
    ]
    for condition in filter(None, [*options.close, *(r.condition for r in recipes.values())]):
        used += compared_columns(table, roles, condition)
    notes = []
    if signed := roles.named(Role.SIGNED):
        rule = "A signed column is minimised only through `add_costs=`."
        notes.append(Note(f"Negated {listed(signed)} for the way back. {rule}"))
    for name in dict.fromkeys(used if goes_back else ()):
        is_unused = roles.of(name) is Role.UNUSED and name in table.texts
        if is_unused and contents.negative_and_missing(table.texts[name])[0]:
            statement = (
                f"Took {quoted(roles.title(name))} as the same in both directions, though it has "
                "negative values, as a slope does."
            )
            offer = role_offer("Negate it for the way back", name, Role.SIGNED)
            notes.append(assumption(statement, offer))
    return notes


def notes_on_direction_columns(roles: Roles) -> list[Note]:
    return [
        assumption(f"Went by {quoted(name)}, {doubt}.", role_offer("Ignore it", name, Role.UNUSED))
        for doubt, (name, *_) in doubted(roles, Role.DIRECTION).items()
    ]


def few_valued_columns(table: ArcTable, roles: Roles) -> dict[str, list[str]]:
    """The columns that sort the rows into a few kinds, and that nothing is known about.

    Such a column may give the direction or close ways, in words of any language.
    """
    known = {key for tool in roles.tools for key in tool.unused.split()}
    assumed = {name for names in doubted(roles, Role.COST).values() for name in names}
    found = {
        name: values
        for name, cells in table.attributes.items()
        if name in assumed or (roles.of(name) is Role.UNUSED and name not in roles.stated)
        if len(values := contents.few_values(cells)) > 1
        if not (columns.key(name) in known or name == "geometry" or "name" in columns.words(name))
        if table.has_direction_columns or columns.key(name) != "oneway"
    }
    return dict(sorted(found.items(), key=lambda item: len(item[1])))


def kinds_of_rows(table: ArcTable, roles: Roles, most: int) -> str:
    """The `few_valued_columns` in words. Only the first `most` have their values."""
    found = few_valued_columns(table, roles)
    shown = [
        f"{quoted(name)} ({', '.join(printable(value[:20]) or 'empty' for value in values)})"
        for name, values in list(found.items())[:most]
    ]
    return ", ".join([*shown, listed(list(found)[most:])]).removesuffix(", ")
