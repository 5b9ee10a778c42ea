"""The choices that a user can make about how a file is read."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Any

from tmda.errors import InputError
from tmda.formats.common.errors import applying
from tmda.notes import Offer
from tmda.wording import distinct_names, listed, quoted

DECIMAL_MARKS = {"point": ".", "comma": ","}
WAYS = ("forward", "backward", "both", "closed")


class Role(StrEnum):
    """What a column is for."""

    FROM = "from"
    TO = "to"
    COST = "cost"
    REVERSE_COST = "reverse cost"
    SIGNED = "signed"
    DIRECTION = "direction"
    POSITION = "position"
    UNUSED = "unused"


ROLES = tuple(map(str, Role))
END_ROLES = (Role.FROM, Role.TO)
_REPEATED = ("add_costs", "close")
_ASSIGNED = {"roles": ROLES, "directions": WAYS}


@dataclass(frozen=True, kw_only=True)
class Options:
    """See `tmda.read`. Each option may be given in any form that it takes, and is kept in one."""

    # Names stay one text if they come so, since a column's own name may have a comma.
    costs: Any = None
    add_hops: bool = False
    add_costs: Any = ()
    close: Any = ()
    undirected: bool = False
    skip_bad_rows: bool = False
    ends: Any = None
    roles: Any = field(default_factory=dict)
    directions: Any = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMAL_MARKS:
            raise InputError(f"`decimal=` is 'point' or 'comma', not {self.decimal!r}.")
        for option, given in list(vars(self).items()):
            if option == "add_costs" and isinstance(given, Mapping):
                given = [f"{name}={recipe}" for name, recipe in given.items()]
            if option in _REPEATED:
                given = _texts(option, given)
            elif option in _ASSIGNED:
                given = _assignments(option, given)
            elif option in ("costs", "ends") and not isinstance(given, str | None):
                given = split_names(given)
            object.__setattr__(self, option, given)

    @staticmethod
    def among(arguments: Mapping[str, Any]) -> "Options":
        """From a function's arguments, of which some are options."""
        names = [option.name for option in fields(Options)]
        return Options(**{name: arguments[name] for name in names if name in arguments})

    def as_texts(self) -> dict[str, Any]:
        """The options that are set, as an address or a command has them: each is True, a text, or
        a list of texts for an option that is repeated."""
        texts = {option: value for option, value in vars(self).items() if value}
        for option, value in texts.items():
            if isinstance(value, dict):
                texts[option] = join_assignments(value)
            elif isinstance(value, list) and option not in _REPEATED:
                texts[option] = join_names(value)
        return texts

    @staticmethod
    def from_texts(texts: Mapping[str, Any]) -> "Options":
        """The reverse of `as_texts`. It leaves out what that could not have written."""
        kinds = {f.name: bool if f.default is False else str for f in fields(Options)}
        wanted = kinds | dict.fromkeys(_REPEATED, list)
        return Options.among({k: v for k, v in texts.items() if type(v) is wanted.get(k)})

    def choices(self) -> list[tuple[str, str | bool]]:
        """Each single choice as its option and its value, such as one role or one condition."""
        found: list[tuple[str, str | bool]] = []
        for option, value in self.as_texts().items():
            values = split_names(value) if option in _ASSIGNED else value
            found += [(option, one) for one in (values if isinstance(values, list) else [values])]
        return found

    def taking(self, offer: Offer) -> "Options":
        """Conditions, roles and directions join those that were given before."""
        before, value = getattr(self, offer.option), offer.value
        if offer.option in _REPEATED:
            return Options.among(vars(self) | {offer.option: list(dict.fromkeys([*before, value]))})
        if offer.option in _ASSIGNED:
            new = _assignments(offer.option, value)
            taken_ends = set(new.values()).intersection(END_ROLES)
            kept = {name: old for name, old in before.items() if old not in taken_ends}
            return Options.among(vars(self) | {offer.option: kept | new})
        return Options.among(vars(self) | {offer.option: value})

    def without(self, option: str, value: str | bool) -> "Options":
        """Undo one of the `choices`."""
        rest: Any = [other for name, other in self.choices() if name == option and other != value]
        if option in _ASSIGNED:
            rest = join_names(rest)
        elif option not in _REPEATED:
            rest = getattr(Options, option)
        return Options.among(vars(self) | {option: rest})

    def recipe_text(self, name: str) -> str:
        return next((t for t in self.add_costs if t.partition("=")[0].strip() == name), "")

    def added_costs(self, columns: Sequence[str]) -> dict[str, str]:
        """By name, the recipe of each cost that is added to a file with these columns."""
        recipes = {}
        for text in self.add_costs:
            name, _, recipe = (part.strip() for part in text.partition("="))
            with applying("add_costs", text):
                if not name or not recipe or name.endswith(("<", ">")):
                    raise InputError(
                        f"{quoted(text)} does not make a cost. Write NAME=FORMULA, or "
                        "NAME=COLUMN where CONDITION, as in busy=length where highway is primary."
                    )
                if name in columns or name in recipes:
                    raise InputError(
                        f"There is already a column {quoted(name)}. Give the new cost another name."
                    )
            recipes[name] = recipe
        if self.add_hops:
            recipes[distinct_names([*columns, *recipes, "hops"])[-1]] = "1"
        return recipes


def role_offer(label: str, column: str, role: Role) -> Offer:
    return Offer(label, "roles", join_assignments({column: role}))


def join_assignments(values: Mapping[str, str]) -> str:
    return join_names([f"{name}={value}" for name, value in values.items()])


def _texts(option: str, given: object) -> list[str]:
    """The values of an option that may be repeated."""
    if given is None or isinstance(given, str):
        return [given] if given else []
    texts = list(given) if isinstance(given, Iterable) and not isinstance(given, Mapping) else None
    if texts is None or not all(isinstance(text, str) for text in texts):
        raise InputError(f"`{option}=` takes a list of texts, and got {quoted(repr(given))}.")
    return texts


def _assignments(option: str, given: object) -> dict[str, str]:
    """A mapping, or a text such as "a=cost,b=unused", with each value checked."""
    if isinstance(given, str):
        given = dict(text.rpartition("=")[::2] for text in split_names(given))
    if not isinstance(given, Mapping | None):
        raise InputError(f"`{option}=` takes a dict, not a {type(given).__name__}.")
    found = {}
    for key, value in (given or {}).items():
        plain = " ".join(str(value).lower().replace("_", " ").replace("-", " ").split())
        if plain not in _ASSIGNED[option]:
            raise InputError(
                f"`{option}=` does not know {quoted(str(value))}. Give a name, then one of "
                f"{listed(_ASSIGNED[option])}."
            )
        found[str(key).strip()] = plain
    return found


def split_names(names: object) -> list[str]:
    """Names given as a list, or as one text with commas. A name with a comma goes in quotes."""
    if not isinstance(names, str):
        return [str(name) for name in names] if isinstance(names, Iterable) else [str(names)]
    cells = next(csv.reader([" ".join(names.splitlines())], skipinitialspace=True), [])
    return [cell.strip() for cell in cells if cell.strip()]


def join_names(names: Sequence[str]) -> str:
    """The text that `split_names` splits into `names`."""
    return ",".join(
        '"' + name.replace('"', '""') + '"' if "," in name or '"' in name or not name else name
        for name in names
    )
