"""Budgets, from the user's units to the whole numbers that a graph holds."""

import math
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral, Real

from tmda import limits
from tmda.errors import InputError
from tmda.graph import Graph

# The most that each named cost may be. Text is read as a number, with every digit exact.
Budgets = Mapping[str, float | Decimal | Fraction | str]

_Number = float | Decimal | Fraction


def scaled_budgets(graph: Graph, budgets: Budgets | None) -> dict[int, int]:
    """By the objective's index, the largest scaled cost that is within its budget.

    Raises:
        InputError: for a name that is no cost of the graph, or a value that is no budget.
    """
    return {i: _scaled(value, graph.decimals[i]) for i, value in _numbers(graph, budgets).items()}


def budgets_as_numbers(graph: Graph, budgets: Budgets | None) -> dict[str, int | float]:
    """The budgets as a result shows them."""
    return {
        graph.objectives[i]: int(value) if value == int(value) else float(value)
        for i, value in _numbers(graph, budgets).items()
    }


def _numbers(graph: Graph, budgets: Budgets | None) -> dict[int, _Number]:
    """The budgets in the order of the objectives, less those that no path could pass."""
    if budgets is None:
        return {}
    if not hasattr(budgets, "items"):
        raise InputError(
            f"The budgets are a {type(budgets).__name__}. Give a dict from a cost's name to the "
            f"most that it may be, such as {{{graph.objectives[0]!r}: 5}}."
        )
    numbers = {}
    for name, value in budgets.items():
        if name not in graph.objectives:
            raise InputError(
                f"There is no cost {name!r} to set a budget for. "
                f"The costs are {', '.join(map(repr, graph.objectives))}."
            )
        numbers[graph.objectives.index(name)] = _number(name, value)
    return {i: numbers[i] for i in sorted(numbers) if numbers[i] <= limits.PATH_COST}


def _number(name: str, value: object) -> _Number:
    number: _Number = math.nan
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = Fraction(int(value))
    elif isinstance(value, float | Fraction):
        number = value if isinstance(value, Fraction) else float(value)
    elif isinstance(value, str | Decimal | Real):
        try:
            exact = Decimal(str(value))
            number = math.nan if exact.is_nan() else exact
        except InvalidOperation:
            pass
    if not number >= 0:
        raise InputError(
            f"The budget for {name!r} is {value!r}. It must be a number such as 5 or 2.5, "
            "and zero or more."
        )
    return number


def _scaled(budget: _Number, places: int) -> int:
    unit = 10**places
    if budget < Fraction(1, 2 * unit):  # also spares exact arithmetic on text such as 1e-999999999
        return 0
    scaled = math.floor(Fraction(budget) * unit)
    if isinstance(budget, float) and places:
        # A result gives such costs as floats. Each one that is given as this float is within it.
        halfway = (Fraction(budget) + Fraction(math.nextafter(budget, math.inf))) / 2
        scaled = math.floor(halfway * unit)
        scaled -= scaled / unit > budget
    return min(scaled, limits.PATH_COST)
