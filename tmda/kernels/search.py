"""What the one or two sides of a search have found so far."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.memory import Pool, View
from tmda.kernels.structures.labels import COUNTS


@dataclass(frozen=True)
class Side:
    instance: Prepared
    # Labels. From one that is not at the target, the instance's shortcut goes on.
    solutions: Pool
    trail: Pool
    counts: View
    # How many of the newest solutions may yet be overtaken.
    unsure: Callable[[], int]
    # Every efficient path whose first cost in the network is below this has been found.
    reached: Callable[[], int] = lambda: 0

    def costs(self) -> NDArray[np.int64]:
        """The solutions' scaled costs, in the graph's order of objectives."""
        own_order = self.solutions.array["cost"]
        return own_order.take(np.argsort(self.instance.order), axis=1) + self.instance.offset


@dataclass
class Search:
    objectives: int
    sides: list[Side] = field(default_factory=list)
    complete: bool = False

    @property
    def size(self) -> int:
        return sum(side.solutions.size for side in self.sides)

    def counts(self) -> dict[str, int]:
        names = COUNTS.names or ()
        return {name: sum(int(side.counts[name][0]) for side in self.sides) for name in names}

    def costs(self) -> NDArray[np.int64]:
        return self.certain()[0]

    def certain(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        """The costs that are sure to be efficient, in lexicographic order.

        With them comes each one's index among the solutions of all sides, taken in a row.
        """
        none = np.zeros((0, self.objectives), np.int64)
        costs = np.concatenate([none, *(side.costs() for side in self.sides)])
        kept = np.lexsort(costs.T[::-1])
        if len(self.sides) == 2:
            # Where the two sides meet, one may repeat or dominate a point of the other.
            second = costs[kept, 1]
            kept = kept[np.r_[True, second[1:] < np.minimum.accumulate(second)[:-1]][: len(kept)]]
        if not self.complete:
            end = 0
            for side in self.sides:
                end += side.solutions.size
                kept = kept[(kept < end - side.unsure()) | (kept >= end)]
        return costs[kept], kept
