"""What an added cost is made of: a column, a number or a formula, and perhaps a condition."""

import re
from contextlib import suppress
from dataclasses import dataclass

from tmda.errors import InputError
from tmda.formats.common.errors import applying
from tmda.formats.common.options import Options
from tmda.formats.decisions import formulas
from tmda.formats.decisions.formulas import Formula, Operand
from tmda.formats.decisions.roles import Roles, find_both_ways
from tmda.formats.tables.numerals import is_number
from tmda.formats.tables.table import ArcTable

_WHERE = re.compile(r"\swhere(\s|$)", re.IGNORECASE)
_HYPHENATED = re.compile(r"\w+(-\w+)+")
_SURELY_A_FORMULA = re.compile(r"[+*]|^[-−(]|[-/]$")


@dataclass(frozen=True)
class Recipe:
    # A lone number stays text, and is read as a cell is.
    source: Formula | str
    condition: str | None

    def operands(self, needs_sign: bool = False) -> list[Operand]:
        source = self.source
        return [] if isinstance(source, str) else list(formulas.operands(source, needs_sign))


def parse_recipes(table: ArcTable, roles: Roles, options: Options) -> dict[str, Recipe]:
    recipes = {}
    for name, text in roles.added.items():
        source, *condition = [text] if text in table.columns else _WHERE.split(text, maxsplit=1)
        with applying("add_costs", options.recipe_text(name)):
            parsed = _parse_source(table, roles, source.strip())
        recipes[name] = Recipe(parsed, condition[-1] if condition else None)
    return recipes


def _parse_source(table: ArcTable, roles: Roles, text: str) -> Formula | str:
    """A column is found with any punctuation, so travel-time and "time (min)" may be names.

    That must not swallow the signs of a formula: -rise is not rise, and c1 * 2 is not c12.
    """

    def find(name: str) -> Operand:
        return Operand(*find_both_ways(table, name, roles))

    if text in table.columns:
        return find(text)
    if is_number(text):
        return text
    if _HYPHENATED.fullmatch(text):
        with suppress(InputError):
            return find(text)
    names = [name for name in table.columns if name not in table.network.columns]
    try:
        return formulas.parse(text, [*names, *roles.titles.values(), *table.aliases], find)
    except InputError:
        if not _SURELY_A_FORMULA.search(text):
            with suppress(InputError):
                return find(text)
        raise
