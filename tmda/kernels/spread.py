"""Efficient paths from across the front, for a search that cannot finish.

A search finds the front in the order of one cost, so what it has when it stops is one corner. But a
path that is best for a weighted sum with positive weights is efficient too, and takes only one
Dijkstra run.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import pareto
from tmda.kernels.preprocessing import dijkstra
from tmda.kernels.preprocessing.dijkstra import Dijkstra
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.preprocessing.tree import FAR
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.labels import Cost

# The most Dijkstra runs, for each objective after the first.
_RUNS_PER_OBJECTIVE = 50
# The weights are chosen from this many random ones.
_CANDIDATES = 1000


@cache
def _even_shares(objectives: int, count: int) -> list[NDArray[np.float64]]:
    """Weights above zero, each as unlike those before it as can be, and unlike any single cost."""
    candidates = np.random.default_rng(0).dirichlet([1] * objectives, _CANDIDATES) + 1e-3
    chosen = pareto.representatives(-candidates, objectives + count)
    return list(candidates[chosen[objectives:]])


class Spread:
    """Starts with each cost's optimum, and gains weighted-sum optima until it is stopped."""

    def __init__(self, survey: Survey, budgets: Sequence[int]) -> None:
        self._survey, self._budgets = survey, budgets
        # Paths beyond a budget are no answer, but they show which weights to try next.
        self._found: dict[Cost, NDArray[np.int32]] = {}
        for arcs in survey.efficient_optima():
            self._add(arcs)
        self._most_runs, self._runs_made = _RUNS_PER_OBJECTIVE * (len(budgets) - 1), 0
        self._running: list[Dijkstra] = []
        # Two objectives go by the gaps between the points found, and more go by a fixed list.
        self._split_gaps: set[tuple[Cost, Cost]] = set()
        # Per objective, the weight that makes its range on the front count as 1.
        self._units = 1 / np.maximum(np.ptp(survey.extremes, axis=0), 1)

    @property
    def paths(self) -> dict[Cost, NDArray[np.int32]]:
        """The arcs of the efficient paths within the budgets, by their cost."""
        return {cost: arcs for cost, arcs in self._found.items() if not any(self._over(cost))}

    def extend(self, nodes: NDArray[np.int32], supervisor: Supervisor) -> None:
        """Look for more paths until there are enough. If it is stopped, it can go on later.

        Every efficient path within the budgets must keep to `nodes`. So a path within the budgets
        that is best among those nodes is efficient in the whole graph.
        """
        while self._running or self._start_runs(nodes, supervisor):
            with supervisor.memory.borrowing():
                dijkstra.meet(self._running, supervisor)
            runs, self._running = self._running, []
            for run in runs:
                if run.cost[0] < FAR:
                    # A cost that passed its budget weighs more from now on.
                    self._units *= np.where(self._over(self._add(run.arcs())), 1.25, 1)
                run.release()

    def _start_runs(self, nodes: NDArray[np.int32], supervisor: Supervisor) -> bool:
        """Start a Dijkstra run for each thread. False if there are no weights left to try."""
        survey = self._survey
        largest = np.maximum(survey.networks.dearest, survey.extremes.max(axis=0)).tolist()
        shares = self._next_shares(min(supervisor.threads, self._most_runs - self._runs_made))
        self._runs_made += len(shares)
        for share in shares:
            if weights := dijkstra.whole_weights(share, largest):
                no_ties = [0] * len(weights)
                run = Dijkstra(survey.networks, survey.ends, [weights, no_ties], supervisor)
                run.restrict_to(nodes)
                self._running.append(run)
        return bool(shares)

    def _add(self, arcs: NDArray[np.int32]) -> Cost:
        cost = tuple(self._survey.graph.costs[arcs].sum(axis=0).tolist())
        self._found.setdefault(cost, arcs)
        return cost

    def _over(self, cost: Iterable[int]) -> list[bool]:
        return [value > budget for value, budget in zip(cost, self._budgets, strict=True)]

    def _next_shares(self, count: int) -> list[NDArray[np.float64]]:
        """The proportions of the next weights to try. All are above zero."""
        if len(self._budgets) == 2:
            return self._across_widest_gaps(count)
        shares = _even_shares(len(self._budgets), self._most_runs)[self._runs_made :][:count]
        return [share * self._units for share in shares]

    def _across_widest_gaps(self, count: int) -> list[NDArray[np.float64]]:
        """Weights under which two neighbouring points tie, so that the best lies between them."""
        weights = {
            (left, right): np.array([left[1] - right[1], right[0] - left[0]], np.float64)
            for left, right in pairwise(sorted(self._found))
            if (left, right) not in self._split_gaps
            and left[0] < right[0]
            and left[1] > right[1]
            and not any(self._over((left[0], right[1])))
        }
        # A gap's two weights are its height and its width, so their product is its area.
        widest = sorted(weights, key=lambda gap: -weights[gap].prod())[:count]
        self._split_gaps.update(widest)
        return [weights[gap] for gap in widest]
