"""Parsing an added cost, such as "length / speed * 0.06 where km > 1". It is never run as code."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import applying
from tmda.formats.common.options import Options
from tmda.formats.decisions.roles import Roles, find_both_ways
from tmda.formats.tables.numerals import is_number
from tmda.formats.tables.table import ArcTable
from tmda.wording import quoted

_FUNCTIONS = ("min", "max", "abs", "log")
_SIGNS = str.maketrans("−×÷", "-*/")
_AFTER_A_VALUE = r"(?=\s*([-+*/),]|$))"
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?" + _AFTER_A_VALUE)
_QUOTED = re.compile(r""""((?:[^"]|"")+)"|'([^']+)'|`([^`]+)`""")
_CALL = re.compile(r"(\w+)\s*\(")
_WORDS = re.compile(r"\w[\w\s.:]*")
_WHERE = re.compile(r"\swhere(\s|$)", re.IGNORECASE)
_HYPHENATED = re.compile(r"\w+(-\w+)+")
_SURELY_A_FORMULA = re.compile(r"[+*]|^[-−(]|[-/]$")
_GRAMMAR = "A formula has columns, numbers, + - * /, brackets, min, max, abs and log."


@dataclass(frozen=True)
class Operand:
    """The column that a name stands for going forward, and the one going backward."""

    forward: str
    backward: str


@dataclass(frozen=True)
class Operation:
    # One of + - * /, or a function's name.
    name: str
    arguments: tuple["Formula", ...]


Formula = Decimal | Operand | Operation


@dataclass(frozen=True)
class Recipe:
    # A lone number stays text, and is read as a cell is.
    source: Formula | str
    condition: str | None


def parse_recipes(table: ArcTable, roles: Roles, options: Options) -> dict[str, Recipe]:
    recipes = {}
    for name, text in roles.added.items():
        source, *condition = [text] if text in table.columns else _WHERE.split(text, maxsplit=1)
        with applying("add_costs", options.recipe_text(name)):
            parsed = _Parser(table, roles, source.strip()).source()
        recipes[name] = Recipe(parsed, condition[-1] if condition else None)
    return recipes


def operands_in(formula: Formula | str, needs_sign: bool = False) -> list[Operand]:
    """With `needs_sign`, a column that stands alone in abs() is left out."""
    if not isinstance(formula, Operation):
        return [formula] if isinstance(formula, Operand) else []
    if needs_sign and formula.name == "abs" and isinstance(formula.arguments[0], Operand):
        return []
    return [found for part in formula.arguments for found in operands_in(part, needs_sign)]


class _Parser:
    def __init__(self, table: ArcTable, roles: Roles, text: str) -> None:
        self.table, self.roles, self.text, self.at = table, roles, text, 0
        self.with_plain_signs = text.translate(_SIGNS)
        # A name may stand in the text as it is, whatever signs it holds.
        names = [*table.other_columns, *roles.titles.values(), *table.aliases]
        longest_first = sorted(filter(None, names), key=len, reverse=True)
        any_name = "|".join(re.escape(name.translate(_SIGNS)) for name in longest_first)
        self.name = re.compile(f"({any_name or '(?!)'}){_AFTER_A_VALUE}", re.IGNORECASE)

    def source(self) -> Formula | str:
        """A column is found with any punctuation, so travel-time and "time (min)" may be names.

        That must not swallow the signs of a formula: -rise is not rise, and c1 * 2 is not c12.
        """
        text = self.text
        if text not in self.table.columns and is_number(text):
            return text
        if text in self.table.columns or _HYPHENATED.fullmatch(text):
            with suppress(InputError):
                return self.find(text)
        try:
            if len(text) > limits.FORMULA_CHARACTERS:
                size = f"{len(text):,} characters. The limit is {limits.FORMULA_CHARACTERS}"
                raise InputError(f"The formula has {size}.")
            formula = self.sum(0)
            if self.rest():
                raise self.expected("one of + - * /")
            return formula
        except InputError:
            if not _SURELY_A_FORMULA.search(text):
                with suppress(InputError):
                    return self.find(text)
            raise

    def find(self, name: str) -> Operand:
        return Operand(*find_both_ways(self.table, name, self.roles))

    def rest(self) -> str:
        """Pass over spaces, and return the text that is still to be read."""
        self.at = len(self.text) - len(self.text[self.at :].lstrip())
        return self.text[self.at :]

    def take(self, pattern: str | re.Pattern[str]) -> str:
        """Read what fits the pattern, if that comes next."""
        self.rest()
        if found := re.compile(pattern).match(self.with_plain_signs, self.at):
            self.at = found.end()
        return self.text[found.start() : found.end()] if found else ""

    def expected(self, what: str) -> InputError:
        where = f"at {quoted(rest)}" if (rest := self.rest()) else "at its end"
        return InputError(f"The formula {quoted(self.text)} needs {what} {where}. {_GRAMMAR}")

    def sum(self, depth: int) -> Formula:
        formula = self.product(depth)
        while sign := self.take("[-+]"):
            formula = Operation(sign.translate(_SIGNS), (formula, self.product(depth)))
        return formula

    def product(self, depth: int) -> Formula:
        formula = self.value(depth)
        while sign := self.take("[*/]"):
            formula = Operation(sign.translate(_SIGNS), (formula, self.value(depth)))
        return formula

    def value(self, depth: int) -> Formula:
        if depth > limits.FORMULA_NESTING:
            raise InputError(
                f"The formula is nested deeper than the limit of {limits.FORMULA_NESTING} levels."
            )
        if name := self.take(self.name):
            return self.find(name)
        if name := self.take(_QUOTED):
            return self.find(name[1:-1].replace('""', '"'))
        if number := self.take(_NUMBER):
            if re.match(",[0-9]", self.text[self.at :]):
                raise InputError(
                    f"In the formula {quoted(self.text)}, write decimals with a point, and put a "
                    "space after a comma between two numbers."
                )
            return Decimal(number.translate(_SIGNS))
        if sign := self.take("[-+]"):
            return Operation(sign.translate(_SIGNS), (Decimal(0), self.value(depth + 1)))
        if self.take(r"\("):
            return self.closed(self.sum(depth + 1))
        if call := self.take(_CALL):
            return self.call(call[:-1].strip(), depth + 1)
        if name := self.take(_WORDS):
            return self.find(name.strip())
        raise self.expected("a column or a number")

    def call(self, name: str, depth: int) -> Formula:
        if (function := name.lower()) not in _FUNCTIONS:
            raise InputError(f"{quoted(name)} is not a function. {_GRAMMAR}")
        formula = self.sum(depth)
        if function in ("abs", "log"):
            return self.closed(Operation(function, (formula,)))
        if not self.rest().startswith(","):
            raise self.expected(f"a comma and a second value for {function}")
        while self.take(","):
            formula = Operation(function, (formula, self.sum(depth)))
        return self.closed(formula)

    def closed(self, formula: Formula) -> Formula:
        if not self.take(r"\)"):
            raise self.expected("a closing bracket")
        return formula
