"""Working a formula out on whole columns, in decimal arithmetic, so that 0.1 + 0.2 is 0.3."""

import decimal
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.formats.decisions.formulas import Formula, Operand
from tmda.formats.tables.amounts import DIGITS, Amounts, State
from tmda.formats.tables.cells import NO_VALUE, Cells
from tmda.formats.tables.numerals import parse_number
from tmda.wording import quoted

# Each item is a Decimal.
Numbers = NDArray[np.object_]
# The distinct values of an operand, each a number or else the reason why there is none, and for
# each row the index of its value.
Values = tuple[list[Decimal | str], NDArray[np.integer]]

# Far more digits than a cost keeps, so that only the result is rounded.
_EXACT = decimal.Context(prec=80, Emax=decimal.MAX_EMAX, traps=[])
# A logarithm is never exact, and takes much longer with more digits.
_FOR_LOGARITHMS = decimal.Context(prec=24, traps=[])
_SERIES_FACTORS = [_EXACT.divide(2, power) for power in range(13, 0, -2)]  # enough for 36 digits
_slow_logarithm = lru_cache(2**14)(lambda text: Decimal(text).ln())
_SIGNS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_OPERATIONS: dict[str, Callable] = {**_SIGNS, "min": np.minimum, "max": np.maximum, "abs": np.abs}
_ZERO, _LARGEST = Decimal(0), Decimal(limits.PATH_COST)
# What lies above this is rounded to zero or more, as 1 / 3 * 3 - 1 must be.
_LEAST = Decimal(f"-0.5e-{DIGITS}")

_BY_ZERO = "the formula divides by zero. Close such rows, or leave them out with where"
_NO_LOG = "the formula takes the log of {near:g}, and needs a number above 0"
_NO_RESULT = "the formula has no result, since a value in it is infinite or too large"
_NEGATIVE = (
    "the formula gives {near:g}, which is negative. Costs must be zero or more, as max(0, …) "
    "makes them"
)
_TOO_LARGE = "the formula gives {exact:.3g}, which is too large. Use a larger unit"


def number_in(title: str, text: str, decimal_mark: str) -> Decimal | str:
    if len(text) < 1000 and (number := parse_number(text, decimal_mark)) is not None:
        return number
    if not text or text.casefold() in NO_VALUE:
        return f"{quoted(title)} has no value. Fill it in, or close such rows"
    return f"{quoted(text)} in {quoted(title)} is not a number"


def _logarithm(x: Decimal) -> Decimal:
    """`Decimal.ln` is slow, so it is asked only for a nearby number of three digits.

    The rest is a series: ln(x / near) = 2 (z + z³/3 + z⁵/5 + …), with z = (x - near) / (x + near).
    """
    near = Decimal(text := f"{x:.2e}")
    z = _ZERO if x == near else (x - near) / (x + near)
    square, series = z * z, _ZERO
    for factor in _SERIES_FACTORS:
        series = series * square + factor
    return _FOR_LOGARITHMS.plus(_slow_logarithm(text) + z * series)


def evaluate(
    formula: Formula, operands: Mapping[Operand, Values], rows: int
) -> tuple[Amounts, Cells]:
    """Each row's cost, and the first reason why it cannot be used, if so."""
    # Rows that agree in all operands are one case, which is worked out once.
    case_of_row = np.zeros(rows, np.int64)
    for distinct, codes in operands.values():
        case_of_row = np.unique(case_of_row * len(distinct) + codes, return_inverse=True)[1]
    count = case_of_row.max(initial=-1) + 1
    row_of_case = np.zeros(count, np.int64)
    row_of_case[case_of_row] = np.arange(rows)
    reasons, has_failed = np.full(count, "", object), np.zeros(count, np.bool_)

    def refuse(is_bad: NDArray, numbers: Numbers, reason: str) -> None:
        for case in np.flatnonzero(is_bad & ~has_failed).tolist():
            reasons[case] = reason.format(exact=numbers[case], near=float(numbers[case]))
        has_failed[is_bad] = True

    def value(part: Formula) -> Numbers:
        if isinstance(part, Decimal):
            return np.full(count, part, object)
        if isinstance(part, Operand):
            distinct, codes = operands[part]
            numbers = np.fromiter(distinct, object)[codes[row_of_case]]
            is_bad = np.array([isinstance(one, str) for one in distinct], bool)[codes[row_of_case]]
            np.copyto(reasons, numbers, where=is_bad & ~has_failed)
            has_failed[is_bad], numbers[is_bad] = True, _ZERO
            return numbers
        arguments = [value(argument) for argument in part.arguments]
        last = arguments[-1]
        if part.name == "log":
            refuse(last <= _ZERO, last, _NO_LOG)
            with decimal.localcontext(prec=38):  # with digits to spare for the series
                return np.fromiter(map(_logarithm, last), object)
        if part.name == "/":
            refuse(last == _ZERO, last, _BY_ZERO)
        numbers = _OPERATIONS[part.name](*arguments)
        refuse(numbers != numbers, numbers, _NO_RESULT)  # only NaN differs from itself
        return numbers

    with decimal.localcontext(_EXACT):
        costs = value(formula)
        is_closed = costs == Decimal("inf")
        refuse(costs < _LEAST, costs, _NEGATIVE)
        refuse((costs > _LARGEST) & ~is_closed, costs, _TOO_LARGE)
        costs[has_failed | is_closed] = _ZERO
        units = np.frompyfunc(round, 1, 1)(costs * Decimal(10**DIGITS))
    whole, fraction = np.array([units // 10**DIGITS, units % 10**DIGITS], np.int64)
    states = np.where(has_failed, State.NOT_A_NUMBER, is_closed * State.CLOSED)
    amounts = Amounts.of(whole, fraction, states).take(case_of_row)
    return amounts, Cells(reasons.tolist(), case_of_row.astype(np.int32))
