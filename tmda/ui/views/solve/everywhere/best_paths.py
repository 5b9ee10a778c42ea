"""A finished search to or from everywhere, with each node's best path within the budgets."""

import uuid
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import pareto
from tmda.solving.everywhere import Fronts
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.query import Query

# All fronts at once could take more memory than the search did.
_NODES_AT_ONCE = 2048
_MOST_BUDGET_STOPS = 200

Nodes = NDArray[np.intp]
Costs = NDArray[np.int64]


class BestPaths:
    """`nodes` have a path within the budgets. `costs` has a row for each: of those paths, the one
    with the least first cost."""

    def __init__(self, query: Query, fronts: Fronts) -> None:
        self.id = uuid.uuid4().hex
        self.query, self.fronts = query, fronts
        # The role of the node whose front is shown, and the word that goes before its name.
        self.role, self.preposition = ("source", "from") if fronts.backward else ("target", "to")
        self.path_count = 0
        self._greatest = np.zeros(len(query.objectives), np.int64)
        pieces = []
        for at, costs in self._fronts_of(np.arange(len(fronts))):
            nodes, starts = np.unique(at, return_index=True)
            pieces.append((nodes, costs[starts], np.minimum.reduceat(costs, starts)))
            self.path_count += len(costs)
            self._greatest = np.maximum(self._greatest, costs.max(axis=0, initial=0))
        # The nodes that have any path, and for each its best path and the least of each cost.
        self.reached, self._unbudgeted, self._ideal = map(np.concatenate, zip(*pieces, strict=True))
        self.budget_stops = [_round_steps(most) for most in self._greatest.tolist()]
        self.budgets: dict[int, int] = {}
        self.nodes, self.costs = self.reached, self._unbudgeted
        self._front: Exploration | None = None

    @property
    def furthest(self) -> int:
        """The top of the colour scale. It moves only if a budget forces a longer way than any."""
        return int(max(costs[:, 0].max(initial=0) for costs in (self._unbudgeted, self.costs)))

    def set_budgets(self, budgets: dict[int, int]) -> None:
        if budgets == self.budgets:
            return
        most = self.most(budgets)
        best, fits = self._unbudgeted.copy(), pareto.within_budgets(self._unbudgeted, most)
        in_doubt = ~fits & pareto.within_budgets(self._ideal, most)
        for at, costs in self._fronts_of(self.reached[in_doubt]):
            affordable = np.flatnonzero(pareto.within_budgets(costs, most))
            nodes, firsts = np.unique(at[affordable], return_index=True)
            rows = np.searchsorted(self.reached, nodes)
            best[rows], fits[rows] = costs[affordable[firsts]], True
        self.budgets, self.nodes, self.costs = budgets, self.reached[fits], best[fits]

    def most(self, budgets: dict[int, int]) -> list[int]:
        """A budget for every objective, which no path breaks where `budgets` has none."""
        return [budgets.get(i, greatest) for i, greatest in enumerate(self._greatest.tolist())]

    def front_at(self, node: int) -> Exploration | None:
        """The node's own front, if it has a path. At first, the path on the map is picked."""
        if node not in self.reached:
            return None
        query = (
            replace(self.query, source=node)
            if self.fronts.backward
            else replace(self.query, target=node)
        )
        if self._front is None or self._front.query != query:
            result = self.fronts.result_at(node)
            self._front = Exploration(query, result, self._front.pins() if self._front else ())
            self._front.set_goal(0)
        self._front.set_budgets(self.budgets)
        return self._front

    def _fronts_of(self, nodes: Nodes) -> Iterator[tuple[Nodes, Costs]]:
        for first in range(0, len(nodes), _NODES_AT_ONCE):
            yield self.fronts.points(nodes[first : first + _NODES_AT_ONCE])


def _round_steps(most: int) -> list[int]:
    """Even steps from 0 until `most` is reached, each 1, 2 or 5 times a power of ten."""
    steps = (digit * 10**power for power in range(19) for digit in (1, 2, 5))
    step = next(step for step in steps if step * _MOST_BUDGET_STOPS >= most)
    return list(range(0, most + step, step))
