"""Working a formula out for every row, in decimal arithmetic, so that 0.1 + 0.2 is 0.3."""

import decimal
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.formats.decisions.formulas import Formula, Operand
from tmda.formats.tables.amounts import DIGITS, Amounts, State
from tmda.formats.tables.cells import NO_VALUE, Cells
from tmda.formats.tables.numerals import parse_number
from tmda.wording import quoted

# Far more digits than a cost keeps, so that only the result is rounded.
_EXACT = decimal.Context(prec=80, traps=[decimal.InvalidOperation, decimal.Overflow])
# A logarithm is never exact, and takes much longer with more digits.
_FOR_LOGARITHMS = decimal.Context(prec=24)
_OPERATIONS: dict[str, Callable[..., Decimal]] = {
    "+": _EXACT.add,
    "-": _EXACT.subtract,
    "*": _EXACT.multiply,
    "/": _EXACT.divide,
    "min": _EXACT.min,
    "max": _EXACT.max,
    "abs": _EXACT.abs,
    "log": _FOR_LOGARITHMS.ln,
}

# A number, or else the reason why there is none.
Value = Decimal | str


@dataclass(frozen=True)
class Values:
    """Row i holds `distinct[codes[i]]`, so that what repeats is worked out only once."""

    distinct: list[Value]
    codes: NDArray[np.integer]

    @staticmethod
    def of(title: str, cells: Cells, decimal_mark: str) -> "Values":
        def value(text: str) -> Value:
            if not text or text.casefold() in NO_VALUE:
                return f"{quoted(title)} has no value. Fill it in, or close such rows"
            number = parse_number(text, decimal_mark) if len(text) < 1000 else None
            if number is None:
                return f"{quoted(text)} in {quoted(title)} is not a number"
            return number

        return Values(list(map(value, cells.texts)), cells.codes)

    def followed_by(self, other: "Values") -> "Values":
        codes = np.r_[self.codes, other.codes + len(self.distinct)]
        return Values(self.distinct + other.distinct, codes)

    def take(self, rows: NDArray[np.integer]) -> "Values":
        return Values(self.distinct, self.codes[rows])

    def as_costs(self) -> tuple[Amounts, Cells]:
        """Each row's cost, and the reason why it cannot be used, if so."""
        checked = list(map(_checked, self.distinct))
        parts = np.array(list(map(_parts, checked)), np.int64).reshape(-1, 3)
        whole, fraction, states = parts.T
        amounts = Amounts(whole, fraction if fraction.any() else None, states.astype(np.int8))
        reasons = [value if isinstance(value, str) else "" for value in checked]
        return amounts.take(self.codes), Cells(reasons, self.codes.astype(np.int32))


def evaluate(formula: Formula, values_of: Callable[[Operand], Values], rows: int) -> Values:
    if isinstance(formula, Decimal):
        return Values([formula], np.zeros(rows, np.int32))
    if isinstance(formula, Operand):
        return values_of(formula)
    first, *others = [evaluate(argument, values_of, rows) for argument in formula.arguments]
    if not others:
        return Values([_apply(formula.name, value) for value in first.distinct], first.codes)
    second, count = others[0], len(others[0].distinct)
    pairs, codes = np.unique(
        first.codes.astype(np.int64) * count + second.codes, return_inverse=True
    )
    results = [
        _apply(formula.name, first.distinct[pair // count], second.distinct[pair % count])
        for pair in pairs.tolist()
    ]
    return Values(results, codes)


def _apply(name: str, *arguments: Value) -> Value:
    for argument in arguments:
        if isinstance(argument, str):
            return argument
    last = Decimal(arguments[-1])
    if name == "/" and last == 0:
        return "the formula divides by zero. Close such rows, or leave them out with where"
    if name == "log" and last <= 0:
        return f"the formula takes the log of {float(last):g}, and needs a number above 0"
    try:
        return _OPERATIONS[name](*arguments)
    except decimal.DecimalException:
        return "the formula has no result, since a value in it is infinite or too large"


def _checked(value: Value) -> Value:
    """The value to `DIGITS` places, which makes 1 / 3 * 3 - 1 zero and not just below it."""
    if isinstance(value, str):
        return value
    if value.copy_abs() <= limits.PATH_COST:
        value = _EXACT.quantize(value, Decimal(f"1e-{DIGITS}"))
    if value < 0:
        return (
            f"the formula gives {float(value):g}, which is negative. Costs must be zero or more, "
            "as max(0, …) makes them"
        )
    if value > limits.PATH_COST and value.is_finite():
        return f"the formula gives {value:.3g}, which is too large. Use a larger unit"
    return value


def _parts(value: Value) -> tuple[int, int, int]:
    """The whole part, the fraction and the state of one cost."""
    if isinstance(value, str):
        return 0, 0, State.NOT_A_NUMBER
    if value.is_infinite():
        return 0, 0, State.CLOSED
    whole, fraction = divmod(int(_EXACT.scaleb(value, DIGITS)), 10**DIGITS)
    return whole, fraction, State.USABLE
