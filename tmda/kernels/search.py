"""What the one or two sides of a search have found so far."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.memory import Pool, View
from tmda.kernels.structures.labels import COUNTS, Cost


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
    # Efficient paths that were found in another way, as the graph's arcs by their cost.
    spread: dict[Cost, NDArray[np.int32]] = field(default_factory=dict)
    # For an approximate front, the solutions to return, in the form that `certain` gives.
    chosen: tuple[NDArray[np.int64], NDArray[np.intp]] | None = None

    @property
    def size(self) -> int:
        return sum(side.solutions.size for side in self.sides)

    def counts(self) -> dict[str, int]:
        names = COUNTS.names or ()
        return {name: sum(int(side.counts[name][0]) for side in self.sides) for name in names}

    def costs(self) -> NDArray[np.int64]:
        return self.certain()[0]

    def exceeds(self, most: int) -> bool:
        """Whether more than so many points are sure to be efficient."""
        return self.size + len(self.spread) > most and len(self.costs()) > most

    def complete_below(self) -> dict[int, int]:
        """By objective: every efficient path that costs less than this has been found."""
        below = {}
        for side in self.sides:
            first = side.instance.order[0]
            below[first] = int(side.reached()) + int(side.instance.offset[first])
        return below

    def certain(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        """The costs that are sure to be efficient, in lexicographic order.

        With them comes each one's index among the solutions of all sides and then `spread`, taken
        in a row.
        """
        if self.chosen:
            return self.chosen
        spread = np.array(list(self.spread), np.int64).reshape(-1, self.objectives)
        costs = np.concatenate([*(side.costs() for side in self.sides), spread])
        unsure = np.zeros(len(costs), np.bool_) if self.complete else self._unsure(costs)
        # Of equal points, the first stays: one from `spread` if possible, or else a sure one.
        searched = np.arange(len(costs)) < self.size
        kept = np.lexsort([unsure, searched, *costs.T[::-1]])
        if len(self.sides) == 2:
            # Where the two sides meet, one may repeat or dominate a point of the other.
            second = costs[kept, 1]
            kept = np.delete(
                kept, 1 + np.flatnonzero(second[1:] >= np.minimum.accumulate(second)[:-1])
            )
        elif self.spread:
            kept = np.delete(kept, 1 + np.flatnonzero(~np.diff(costs[kept], axis=0).any(axis=1)))
        kept = kept[~unsure[kept]]
        return costs[kept], kept

    def part(self, most: int) -> tuple[NDArray[np.int64], NDArray[np.intp], dict[int, int]]:
        """`certain` cut down to so many points, and `complete_below` for what is left."""
        costs, indices = self.certain()
        below = self.complete_below()
        if len(costs) > most:
            # Keep `spread` first, and then what the forward side found first.
            searched = indices < self.size
            turns = np.where(searched, costs[:, next(iter(below), 0)], indices)
            dropped = np.lexsort([turns, searched])[most:]
            below = {i: min(value, int(costs[dropped, i].min())) for i, value in below.items()}
            costs, indices = np.delete(costs, dropped, axis=0), np.delete(indices, dropped)
        # A side that has finished has reached infinity, which is no figure to show.
        highest = costs.max(axis=0, initial=0).tolist()
        return costs, indices, {i: min(value, highest[i] + 1) for i, value in below.items()}

    def _unsure(self, costs: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Which solutions may yet be overtaken."""
        unsure, end = np.zeros(len(costs), np.bool_), 0
        for side in self.sides:
            end += side.solutions.size
            unsure[end - side.unsure() : end] = True
        for objective, below in self.complete_below().items():
            unsure &= costs[:, objective] >= below
        return unsure
