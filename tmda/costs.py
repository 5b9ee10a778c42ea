"""Arrays of costs: from a user's numbers to exact whole ones, and how far their sums can go."""

from collections.abc import Callable
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.wording import quoted

# The index of `Graph.to_dataframe`. A column that has it may be in any order.
ARC_INDEX = "arc"
# A few costs are tried first, since they rule out most numbers of decimal places.
_SAMPLE = 256

Floats = NDArray[np.float64]


def path_cost_bound(tails: NDArray[np.int32], costs: NDArray[np.int64], node_count: int) -> int:
    """The sum, over the nodes, of the dearest arc that leaves each."""
    dearest = np.zeros(node_count, np.int64)
    np.maximum.at(dearest, tails, costs)
    # Summed in two halves, since the whole may not fit in 64 bits.
    return (int((dearest >> 32).sum()) << 32) + int((dearest & 0xFFFFFFFF).sum())


def checked_costs(name: str, given: Any, arc_count: int) -> NDArray:
    """One finite number from zero up for each arc, in the arcs' order."""
    index: Any = getattr(given, "index", None)
    if getattr(index, "name", None) == ARC_INDEX and not index.is_monotonic_increasing:
        given = given.sort_index()
    values = np.asarray(given)
    if values.ndim and values.shape != (arc_count,):
        raise InputError(
            f"The cost {quoted(name)} has {values.size:,} values, and the graph has {arc_count:,} "
            "arcs. Give one for each row of graph.to_dataframe()."
        )
    if values.dtype.kind == "O":  # such as Decimals, or whole numbers with a gap
        values = np.array(
            [value if isinstance(value, Number) else np.nan for value in values.flat], float
        )
    if values.dtype.kind not in "biuf":
        raise InputError(f"The cost {quoted(name)} holds {values.dtype}. Give numbers.")
    values = np.broadcast_to(values, arc_count)
    if not (values.min(initial=0) >= 0 and values.max(initial=0).item() <= limits.PATH_COST):
        arc = next(
            i for i, value in enumerate(values.tolist()) if not 0 <= value <= limits.PATH_COST
        )
        raise InputError(
            f"The cost {quoted(name)} of arc {arc:,} is {values[arc]}. Give a finite number from "
            "zero up, and a larger unit if it is huge."
        )
    return values


def nearest_multiples(floats: Floats, places: int) -> tuple[Floats, Floats]:
    """Each float as a whole number of 10**-places, and by how much the float lies above that."""
    whole = floats * 10**places
    np.rint(whole, out=whole)  # in place, since fresh memory takes longer than the arithmetic
    rest = whole / 10**places
    return whole, np.subtract(floats, rest, out=rest)


def fewest_places(
    rounded: Callable[[slice, int], tuple[NDArray, bool]],
    largest: float,
    tails: NDArray[np.int32],
    node_count: int,
) -> tuple[NDArray[np.int64], int, bool]:
    """Whole multiples of 10**-places, the fewest such places, and whether that rounded any cost.

    `rounded(arcs, places)` gives the multiples for some arcs, and whether they are exact. Costs
    keep only so many places that every path's cost fits in 63 bits. None is above `largest`.
    """
    every, sample = slice(None), slice(None, None, len(tails) // _SAMPLE + 1)

    def fits(places: int) -> bool:
        if largest * 10**places * node_count < limits.PATH_COST / 2:
            return True
        if largest * 10**places >= limits.PATH_COST:
            return False
        whole = rounded(every, places)[0].astype(np.int64)
        return path_cost_bound(tails, whole, node_count) <= limits.PATH_COST

    for places in range(limits.DECIMAL_PLACES + 1):
        is_last = places == limits.DECIMAL_PLACES or not fits(places + 1)
        if is_last or rounded(sample, places)[1]:
            whole, is_exact = rounded(every, places)
            if is_last or is_exact:
                break
    return whole.astype(np.int64, copy=False), places, not is_exact


def scaled_costs(
    values: NDArray, tails: NDArray[np.int32], node_count: int
) -> tuple[NDArray[np.int64], int, bool]:
    """`fewest_places` for an array. The error of a float, as in 3 * 0.1, counts as no rounding."""
    if values.dtype.kind != "f":
        return values.astype(np.int64, copy=False), 0, False
    error = np.finfo(values.dtype).eps * (4 if values.itemsize >= 8 else 0.5)
    floats = values.astype(np.float64, copy=False)

    def rounded(arcs: slice, places: int) -> tuple[Floats, bool]:
        whole, rest = nearest_multiples(floats[arcs], places)
        np.multiply(np.abs(rest, out=rest), 1 / error, out=rest)
        return whole, bool((rest <= floats[arcs]).all())

    return fewest_places(rounded, float(floats.max(initial=0)), tails, node_count)
