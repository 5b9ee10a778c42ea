"""Which weighted sums the bounded search uses."""

import math
from functools import cache
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import pareto
from tmda.kernels.regions.region import neighbours_together


@cache
def even_shares(objectives: int) -> NDArray[np.float64]:
    """A row for each sum, with the proportions in which it weighs the costs' spans.

    The rows are spread evenly, and similar ones are next to each other. Many give some costs no
    weight. Those are needed for the corners that have no limit in these costs.
    """
    count = 32 if objectives == 2 else 64
    # With two objectives, an even number of steps gives the sum that weighs both alike.
    steps = 2
    while math.comb(steps + objectives - 1, steps) <= count:
        steps += 1
    picks = combinations_with_replacement(range(objectives), steps)
    lattice = np.array([np.bincount(pick, minlength=objectives) for pick in picks]) / steps
    shares = lattice[pareto.representatives(-lattice, count)]
    return shares[neighbours_together(shares, halvings=count.bit_length() - 2)]
