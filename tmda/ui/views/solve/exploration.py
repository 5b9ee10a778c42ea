"""A finished search, with the visitor's budgets, weights and picked path."""

import uuid
from functools import cached_property

import numpy as np

from tmda import analysis
from tmda.result import Result
from tmda.ui.views.solve.front_figures import (
    EFFICIENT,
    EXTREME,
    OVER_BUDGET,
    PICKED,
    SUPPORTED,
    UNSUPPORTED,
    Indices,
    Look,
)
from tmda.ui.views.solve.network import Box, network_for
from tmda.ui.views.solve.query import Query

EVEN_WEIGHT = 50
_MOST_BUDGET_STOPS = 200


class Exploration:
    """For a result with at least one path. A path is its row in `costs`."""

    def __init__(self, query: Query, result: Result) -> None:
        self.id = uuid.uuid4().hex
        self.query = query
        self.result = result
        self.complete = result.status == "complete"
        self.graph = result.graph
        self.costs = result.front.costs
        self.objectives = range(len(result.objectives))
        self.extremes = analysis.extremes(self.costs)
        self.unsupported = np.zeros(len(self.costs), bool)
        if len(self.objectives) == 2:
            self.unsupported = ~analysis.supported(self.costs)
        self.budgets: list[int] = self.costs.max(axis=0).tolist()
        self.weights = [EVEN_WEIGHT for _ in self.objectives]
        self.affordable: Indices = np.arange(len(self.costs))
        self.picked: int | None = None
        self._pick_by_weights()

    def pick(self, path: int) -> None:
        if path in self.affordable:
            self.picked = path

    def step(self, by: int) -> None:
        """Pick the next or the previous path within the budgets."""
        if self.picked is not None:
            place = int(np.searchsorted(self.affordable, self.picked)) + by
            self.picked = int(self.affordable[place % len(self.affordable)])

    def set_weight(self, objective: int, weight: int) -> None:
        self.weights[objective] = weight
        self._pick_by_weights()

    def set_budget(self, objective: int, budget: int) -> None:
        self.budgets[objective] = budget
        self.affordable = np.flatnonzero(analysis.within_budgets(self.costs, self.budgets))
        if self.picked is None or self.picked not in self.affordable:
            self._pick_by_weights()

    @cached_property
    def budget_stops(self) -> list[list[int]]:
        """Per objective, the budgets on offer. Each is some path's cost, so that it is exact."""
        stops = []
        for column in self.costs.T:
            values = np.unique(column)
            places = np.linspace(0, len(values) - 1, min(len(values), _MOST_BUDGET_STOPS))
            stops.append(values[places.round().astype(int)].tolist())
        return stops

    def groups(self) -> dict[Look, Indices]:
        """The paths under each look that some path has, in drawing order."""
        affordable, extreme = np.zeros((2, len(self.costs)), bool)
        affordable[self.affordable] = extreme[self.extremes] = True
        # A path that is still missing may take a point off the hull, but cannot put one on it.
        plain = SUPPORTED if len(self.objectives) == 2 and self.complete else EFFICIENT
        groups = {
            OVER_BUDGET: np.flatnonzero(~affordable),
            UNSUPPORTED: np.flatnonzero(affordable & self.unsupported),
            plain: np.flatnonzero(affordable & ~self.unsupported & ~extreme),
            EXTREME: np.flatnonzero(affordable & extreme),
            PICKED: np.array([] if self.picked is None else [self.picked], np.intp),
        }
        return {look: paths for look, paths in groups.items() if len(paths)}

    def remark(self, path: int) -> str:
        best_in = [self.graph.objectives[i] for i in self.objectives if self.extremes[i] == path]
        if best_in:
            return f"Best in {', '.join(best_in)}{'' if self.complete else ' so far'}"
        return UNSUPPORTED.name if self.unsupported[path] else ""

    def nodes_of(self, path: int) -> list[int]:
        return [self.query.source, *self.graph.heads[self.result.front.arcs_of(path)].tolist()]

    @cached_property
    def area(self) -> Box | None:
        """The part of the map that the paths run through, judging by a sample of them."""
        network = network_for(self.query.chosen)
        if network is None:
            return None
        sample = [*self.extremes, *range(0, len(self.costs), len(self.costs) // 100 + 1)]
        points = network.points[[node for path in sample for node in self.nodes_of(path)]]
        placed = points[~np.isnan(points).any(axis=1)]
        return Box.around(placed) if len(placed) and np.ptp(placed, axis=0).any() else network.box

    def _pick_by_weights(self) -> None:
        self.picked = None
        if len(self.affordable):
            scores = analysis.normalised(self.costs)[self.affordable]
            self.picked = int(self.affordable[analysis.best_by_weights(scores, self.weights)])
