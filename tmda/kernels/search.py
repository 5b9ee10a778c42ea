"""What the sides of a search have found so far.

A side is one run of a search loop. Most algorithms have one, and BT-BDA and BOBA* have two. The
bounded search has one for each thread of each pass.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.memory import Pool, View
from tmda.kernels.structures.labels import COUNTS, Cost, row_order


@dataclass(frozen=True)
class SearchSide:
    instance: Prepared
    # The labels of the paths found. One that is not at the target goes on along its shortcut.
    solutions: Pool
    trail: Pool
    counts: View
    # How many of the newest solutions may yet be overtaken.
    unsure: Callable[[], int]
    # Every efficient path whose first cost in the network is below this has been found.
    reached: Callable[[], int] = lambda: 0
    # False for a search that may return paths which are not efficient.
    is_exact: bool = True

    def costs(self) -> NDArray[np.int64]:
        """The solutions' scaled costs, in the graph's order of objectives."""
        own_order = self.solutions.array["cost"]
        return own_order.take(np.argsort(self.instance.order), axis=1) + self.instance.offset


@dataclass
class Search:
    objectives: int
    sides: list[SearchSide] = field(default_factory=list)
    complete: bool = False
    # Efficient paths that were found in another way, as the graph's arcs by their cost.
    spread: dict[Cost, NDArray[np.int32]] = field(default_factory=dict)
    # By objective, what `complete_below` is known to be without the sides that are running.
    known_below: dict[int, int] = field(default_factory=dict)
    # The joined arcs that the sides' paths may hold, if nodes were eliminated.
    joins: Pool | None = None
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

    def found(self) -> NDArray[np.int64]:
        """The costs of each side's solutions, side after side, and then those of `spread`."""
        spread = np.array(list(self.spread), np.int64).reshape(-1, self.objectives)
        return np.concatenate([*(side.costs() for side in self.sides), spread])

    def choose(self, costs: NDArray[np.int64]) -> None:
        """Make these points, which are among those found and in order, the approximate front."""
        found = self.found()
        near = np.flatnonzero(np.isin(found[:, 0], costs[:, 0]))
        # In a stable order, each chosen point comes right after the last found one that equals it.
        order = row_order(np.concatenate([found[near], costs]))
        self.chosen = costs, near[order[np.flatnonzero(order >= len(near)) - 1]]

    def note_complete_below(self, instance: Prepared, first_cost: int) -> None:
        """Every efficient path whose first cost in that network is lower has been found."""
        first = instance.order[0]
        below = first_cost + int(instance.offset[first])
        self.known_below[first] = max(below, self.known_below.get(first, 0))

    def retire(self, count: int) -> None:
        """The last `count` sides will search no more. Keep only their new and final solutions.

        That frees their queues and fronts. The indices of earlier solutions stay as they are.
        """
        costs = self.found()[: self.size]
        order = row_order(costs)
        is_new = np.ones(len(costs), np.bool_)
        is_new[order[1:]] = np.diff(costs[order], axis=0).any(axis=1)
        end = len(costs)
        for index in range(len(self.sides) - count, len(self.sides))[::-1]:
            side = self.sides[index]
            solutions, reached = side.solutions, side.reached()
            sure = solutions.size - side.unsure()
            is_final = (np.arange(solutions.size) < sure) | (solutions["cost"][:, 0] < reached)
            kept = solutions[is_final & is_new[end - solutions.size : end]]
            end -= solutions.size
            solutions.size = len(kept)
            solutions[:] = kept
            self.note_complete_below(side.instance, reached)
            self.sides[index] = replace(side, unsure=lambda: 0, reached=lambda: 0)

    def exceeds(self, most: int) -> bool:
        """Whether more than `most` points are sure to be efficient."""
        return self.size + len(self.spread) > most and len(self.costs()) > most

    def complete_below(self) -> dict[int, int]:
        """By objective: every efficient path that costs less than this has been found."""
        below = self._reached()
        return below | {i: max(known, below.get(i, 0)) for i, known in self.known_below.items()}

    def _reached(self) -> dict[int, int]:
        below = {}
        for side in self.sides:
            first = side.instance.order[0]
            below[first] = int(side.reached()) + int(side.instance.offset[first])
        return below

    def certain(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        """The costs that are sure to be efficient, in lexicographic order.

        With them comes the index of each in `found()`.
        """
        if self.chosen:
            return self.chosen
        costs = self.found()
        unsure = self._unsure(costs)
        # Of equal points, the first stays: one from `spread` if possible, or else a sure one.
        searched = np.arange(len(costs)) < self.size
        kept = row_order(np.column_stack([costs, searched, unsure]))
        if any(side.instance.backward for side in self.sides):
            # Where the two sides meet, one may repeat or dominate a point of the other.
            second = costs[kept, 1]
            kept = np.delete(
                kept, 1 + np.flatnonzero(second[1:] >= np.minimum.accumulate(second)[:-1])
            )
        elif self.spread or len(self.sides) > 1:
            kept = np.delete(kept, 1 + np.flatnonzero(~np.diff(costs[kept], axis=0).any(axis=1)))
        kept = kept[~unsure[kept]]
        return costs[kept], kept

    def part(self, most: int) -> tuple[NDArray[np.int64], NDArray[np.intp], dict[int, int]]:
        """`certain` cut down to `most` points, and `complete_below` for what is left."""
        costs, indices = self.certain()
        below = self.complete_below()
        if len(costs) > most:
            # Keep `spread` first, and then what the forward side found first.
            searched = indices < self.size
            first_objective = next(iter(below), 0)
            order_found = np.where(searched, costs[:, first_objective], indices)
            dropped = np.lexsort([order_found, searched])[most:]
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
            if not side.is_exact:
                unsure[end - side.solutions.size : end] = True
            elif not self.complete:
                unsure[end - side.unsure() : end] = True
        for objective, below in self._reached().items():
            unsure &= costs[:, objective] >= below
        return unsure
