"""Exact costs: from text to whole multiples of a power of ten, with no error from a float."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.costs import fewest_places, nearest_multiples
from tmda.formats.tables.cells import Cells, Floats
from tmda.formats.tables.numerals import parse_number
from tmda.wording import quoted

# The most decimal digits that always fit in 63 bits.
DIGITS = 18
_ONE = 10**DIGITS


class State(IntEnum):
    USABLE = 0
    CLOSED = 1
    MISSING = 2
    NOT_A_NUMBER = 3
    NEGATIVE = 4
    TOO_LARGE = 5


_PROBLEMS = {
    State.MISSING: "the cost is missing. Fill it in, or write inf to close the arc",
    State.NOT_A_NUMBER: (
        "{} is not a number. Write a plain number, without a unit or a colon, or inf to close the "
        "arc"
    ),
    State.NEGATIVE: "{} is negative. Costs must be zero or more",
    State.TOO_LARGE: "{} is too large. Use a larger unit, or inf to close the arc",
}


@dataclass(frozen=True)
class Amounts:
    """A column of costs, each worth `whole + fraction / 10**DIGITS`."""

    whole: NDArray[np.int64]
    # None where all are whole, which halves the memory for a road network.
    fraction: NDArray[np.int64] | None
    states: NDArray[np.int8]

    @staticmethod
    def of(whole: NDArray, fraction: NDArray, states: NDArray | None = None) -> "Amounts":
        states = np.zeros(len(whole), np.int8) if states is None else states.astype(np.int8)
        return Amounts(whole, fraction if fraction.any() else None, states)

    @staticmethod
    def of_floats(values: NDArray[np.float64], places: int) -> "Amounts":
        multiples = nearest_multiples(values, places)[0]
        whole, fraction = np.array(np.divmod(multiples, 10**places), np.int64)
        return Amounts.of(whole, fraction * 10 ** (DIGITS - places))

    @staticmethod
    def joined(parts: Sequence["Amounts"]) -> "Amounts":
        columns = zip(*((part.whole, part.fractions, part.states) for part in parts), strict=True)
        return Amounts.of(*map(np.concatenate, columns))

    @property
    def fractions(self) -> NDArray[np.int64]:
        return np.zeros(len(self.whole), np.int64) if self.fraction is None else self.fraction

    def texts(self, rows: int) -> list[str]:
        """The first costs, written out. One that is not usable is empty, or inf."""

        def text(units: int, fraction: int, state: int) -> str:
            if state != State.USABLE:
                return "inf" if state == State.CLOSED else ""
            return f"{units}.{fraction:0{DIGITS}}".rstrip("0").rstrip(".")

        parts = self.whole, self.fractions, self.states
        return list(map(text, *(part[:rows].tolist() for part in parts)))

    def take(self, rows: NDArray[np.integer]) -> "Amounts":
        fraction = None if self.fraction is None else self.fraction[rows]
        return Amounts(self.whole[rows], fraction, self.states[rows])

    def zero_outside(self, rows: NDArray[np.bool_]) -> "Amounts":
        return Amounts.of(self.whole * rows, self.fractions * rows, self.states * rows)

    def between(self, start: NDArray[np.float64], end: NDArray[np.float64]) -> "Amounts":
        """What lies between two shares of each cost.

        Only the cuts are rounded, so the pieces of a cost add up to exactly that cost.
        """
        fraction = self.fractions
        values = self.whole + fraction / _ONE
        usual = np.median(values[values > 0]) if values.any() else 1
        places = int(np.clip(5 - np.floor(np.log10(usual)), 0, limits.DECIMAL_PLACES))

        def up_to(share: NDArray[np.float64]) -> NDArray[np.int64]:
            cut = Amounts.of_floats(values * share, places)
            is_past = (cut.whole == self.whole) & (cut.fractions > fraction)
            is_all = (share >= 1) | (cut.whole > self.whole) | is_past
            return np.where(is_all, [self.whole, fraction], [cut.whole, cut.fractions])

        (low_whole, low_fraction), (high_whole, high_fraction) = up_to(start), up_to(end)
        borrowed, rest = np.divmod(high_fraction - low_fraction, _ONE)
        return Amounts(high_whole - low_whole + borrowed, rest, self.states)


def parse_costs(cells: Cells, decimal_mark: str = ".") -> Amounts:
    if isinstance(cells.texts, Floats) and decimal_mark == ".":
        return _parse_floats(cells.texts.values).take(cells.codes)
    return Amounts.of(*_parse_all(cells.texts, decimal_mark).T).take(cells.codes)


def problem(text: str, state: int) -> str:
    """What is wrong with a cost, and what to do."""
    return _PROBLEMS[State(state)].format(quoted(text))


def scale(
    amounts: Amounts, tails: NDArray[np.int32], node_count: int
) -> tuple[NDArray[np.int64], int, int | None]:
    """Whole multiples of 10**-places, the fewest such places, and those rounded to, if any."""
    if amounts.fraction is None:
        return amounts.whole, 0, None

    def rounded(arcs: slice, places: int) -> tuple[NDArray[np.int64], bool]:
        step = 10 ** (DIGITS - places)
        values, rest = np.divmod(amounts.fractions[arcs], step)
        values += amounts.whole[arcs] * 10**places
        values += rest + (values & 1) > step // 2  # a half goes to the even neighbour
        return values, not rest.any()

    largest = int(amounts.whole.max(initial=0)) + 1
    values, places, is_rounded = fewest_places(rounded, largest, tails, node_count)
    rounded_to = places if is_rounded else None
    while is_rounded and places and not (values % 10).any():  # as 0.30000000000000004 leaves
        values, places = values // 10, places - 1
    return values, places, rounded_to


def _parse_all(texts: Sequence[str], decimal_mark: str) -> NDArray[np.int64]:
    parsed = (_parse(text, decimal_mark) for text in texts)
    return np.fromiter(parsed, (np.int64, 3), len(texts)).reshape(-1, 3)


def _parse_floats(floats: NDArray[np.float64]) -> Amounts:
    """As `_parse_all`, but for the last digits of a float, which never decide how it is rounded.

    A decimal of 15 digits is the text of the float that is nearest to it. Any other float lies on
    the same side of that decimal as its own text does.
    """
    places = limits.DECIMAL_PLACES + 1
    is_usual = (floats >= 0) & (floats < 10 ** (15 - places))
    usual = np.where(is_usual, floats, 0)
    nearest, rest = nearest_multiples(usual, places)
    whole, states = usual.astype(np.int64), np.zeros(len(floats), np.int8)
    fraction = (nearest.astype(np.int64) - whole * 10**places) * 10 ** (DIGITS - places)
    fraction += np.sign(rest).astype(np.int8)
    parsed = _parse_all(Floats(floats[~is_usual]), ".")
    whole[~is_usual], fraction[~is_usual], states[~is_usual] = parsed.T
    return Amounts.of(whole, fraction, states)


def _parse(text: str, decimal_mark: str) -> tuple[int, int, int]:
    """The whole part, the fraction and the state of one cost."""
    whole, _, fraction = text.partition(decimal_mark)
    fraction = fraction.ljust(DIGITS, "0")
    if whole.isdecimal() and fraction.isdecimal() and len(whole) <= len(fraction) == DIGITS:
        return int(whole), int(fraction), 0
    # No cost needs this many digits, and exact arithmetic on thousands of them is slow.
    number = parse_number(text, decimal_mark) if len(text) < 1000 else None
    if number is None:
        return 0, 0, State.NOT_A_NUMBER if text else State.MISSING
    if number < 0:
        return 0, 0, State.NEGATIVE
    if number.is_infinite():
        return 0, 0, State.CLOSED
    if number > limits.PATH_COST:
        return 0, 0, State.TOO_LARGE
    numerator, denominator = number.as_integer_ratio()
    units, lost = divmod(numerator * _ONE, denominator)
    # If digits were cut off, the last one is made odd. Otherwise 0.50…01 would round as a half.
    return units // _ONE, units % _ONE | bool(lost), State.USABLE
