"""The choices that a user can make about how a file is read."""

import csv
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from tmda.errors import InputError
from tmda.formats.common.errors import Offer
from tmda.wording import distinct_names, listed, quoted

DECIMAL_MARKS = {"point": ".", "comma": ","}
WAYS = ("forward", "backward", "both", "closed")


class Role(StrEnum):
    """What a column is for."""

    FROM = "from"
    TO = "to"
    COST = "cost"
    REVERSE_COST = "reverse cost"
    DIRECTION = "direction"
    POSITION = "position"
    UNUSED = "unused"


ROLES = tuple(map(str, Role))
END_ROLES = (Role.FROM, Role.TO)


@dataclass(frozen=True, kw_only=True)
class Options:
    """See `tmda.read`."""

    costs: Iterable[Hashable] | None = None
    add_hops: bool = False
    add_costs: Mapping[str, str] | Iterable[str] | str | None = None
    close: Iterable[str] | str | None = None
    undirected: bool = False
    skip_bad_rows: bool = False
    ends: Iterable[Hashable] | None = None
    roles: Mapping[Any, str] | str | None = None
    directions: Mapping[Any, str] | str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMAL_MARKS:
            raise InputError(f"`decimal=` is 'point' or 'comma', not {self.decimal!r}.")
        for option in ("costs", "ends"):
            # A pandas Index cannot be compared as a list can, and an iterator is read only once.
            if not isinstance(names := getattr(self, option), str | None):
                object.__setattr__(self, option, split_names(names))
        if isinstance(self.add_costs, Mapping):
            recipes = [f"{name}={recipe}" for name, recipe in self.add_costs.items()]
            object.__setattr__(self, "add_costs", recipes)
        for option in ("add_costs", "close"):
            object.__setattr__(self, option, _texts(option, getattr(self, option)))
        # Called here so that a faulty option is reported before any file is read.
        self.column_roles()
        self.value_ways()

    def column_roles(self) -> dict[str, Role]:
        given = _assignments("roles", self.roles, ROLES)
        return {column: Role(role) for column, role in given.items()}

    def value_ways(self) -> dict[str, str]:
        return _assignments("directions", self.directions, WAYS)

    def conditions_to_close(self) -> list[str]:
        return _texts("close", self.close)

    def added_costs(self, columns: Sequence[str]) -> dict[str, str]:
        """By name, the recipe of each cost that is added to a file with these columns."""
        recipes = {}
        for text in _texts("add_costs", self.add_costs):
            name, _, recipe = (part.strip() for part in text.partition("="))
            if not name or not recipe or name.endswith(("<", ">")):
                raise InputError(
                    f"{quoted(text)} does not make a cost. Write NAME=COLUMN where CONDITION, as "
                    "in busy=length where highway is primary."
                )
            if name in columns or name in recipes:
                raise InputError(
                    f"There is already a column {quoted(name)}. Give the new cost another name."
                )
            recipes[name] = recipe
        if self.add_hops:
            recipes[distinct_names([*columns, *recipes, "hops"])[-1]] = "1"
        return recipes

    # The next two give the choices of an `AmbiguityError`. A choice replaces its option's whole
    # value, so it repeats what the user has already said.
    def with_role(self, column: str, role: Role) -> str:
        return join_assignments(self.column_roles() | {column: role})

    def with_ways(self, ways: Mapping[str, str]) -> str:
        return join_assignments(self.value_ways() | dict(ways))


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


def _assignments(option: str, given: object, allowed: Sequence[str]) -> dict[str, str]:
    """A mapping, or a text such as "a=cost,b=unused", with each value checked."""
    if isinstance(given, str):
        given = {
            key: value for key, _, value in (text.rpartition("=") for text in split_names(given))
        }
    if not isinstance(given, Mapping | None):
        raise InputError(f"`{option}=` takes a dict, not a {type(given).__name__}.")
    found = {}
    for key, value in (given or {}).items():
        plain = " ".join(str(value).lower().replace("_", " ").replace("-", " ").split())
        if plain not in allowed:
            raise InputError(
                f"`{option}=` does not know {quoted(str(value))}. Give a name, then one of "
                f"{listed(allowed)}."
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
        '"' + name.replace('"', '""') + '"' if "," in name or '"' in name else name
        for name in names
    )
