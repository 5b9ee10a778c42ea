"""A finished search, with the paths that the visitor has narrowed it to, picked and pinned."""

import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from tmda.analysis import pareto
from tmda.result import Path, Result
from tmda.teaching.marks import PIN_COLOURS
from tmda.ui.views.solve.network import network_for
from tmda.ui.views.solve.query import Query
from tmda.web.chart import front_figures as looks
from tmda.web.chart.front_figures import Indices, Look
from tmda.web.chart.network import Box

EVEN_WEIGHT = 50
_MOST_BUDGET_STOPS = 200


@dataclass(frozen=True)
class Pin:
    """A pinned path, as it is kept from one search to the next."""

    path: Path
    objectives: tuple[str, ...]
    colour: str


class Exploration:
    """For a result with at least one path. A path is its row in `costs`.

    The budgets leave the `affordable` paths. All of these are `shown`, or their representatives.
    """

    def __init__(self, query: Query, result: Result, pins: Sequence[Pin] = ()) -> None:
        self.id = uuid.uuid4().hex
        self.query = query
        self.result = result
        self.complete = result.status == "complete"
        self.graph = result.graph
        self.costs = result.front.costs
        self.rounded = pareto.rounded(self.costs, self.graph.decimals)  # for the screen
        self.objectives = range(len(result.objectives))
        self.optima, self._looks = looks.optima(result), looks.looks_of(result)
        self.unsupported = np.zeros(len(self.costs), bool)
        self.unsupported[self._looks.get(looks.UNSUPPORTED, [])] = True
        self.budgets: dict[int, int] = {}
        self.representatives: int | None = None
        self.weights = [EVEN_WEIGHT for _ in self.objectives]
        # The objective in which the picked path is to be the best, whatever the budgets become.
        self.goal: int | None = None
        # The path that the visitor picked by hand. It yields only while it is not shown.
        self._wanted: int | None = None
        self.picked: int | None = None
        # Each pinned path keeps its colour while others come and go.
        self.pinned: dict[int, str] = {}
        for pin in pins:
            if (path := self._find(pin)) is not None:
                self.pinned.setdefault(path, pin.colour)
        # How many of the earlier search's pins are not in this front.
        self.lost_pins = len(pins) - len(self.pinned)
        self._narrow()

    def pick(self, path: int) -> None:
        if path in self.affordable:
            self.picked = self._wanted = path
            self.goal = None

    def step(self, by: int) -> None:
        """Pick the next or the previous of the paths shown."""
        if self.picked is not None:
            place = int(np.searchsorted(self.shown, self.picked, "right" if by > 0 else "left"))
            self.pick(int(self.shown[(place + min(by, 0)) % len(self.shown)]))

    def set_weight(self, objective: int, weight: int) -> None:
        self.weights[objective] = weight
        self.set_goal(None)

    def set_goal(self, objective: int | None) -> None:
        self.goal, self._wanted = objective, None
        self._pick_best()

    def set_budgets(self, budgets: Mapping[int, int]) -> None:
        if budgets != self.budgets:
            self.budgets = dict(budgets)
            self._narrow()

    def set_representatives(self, count: int | None) -> None:
        self.representatives = count
        self._narrow()

    def toggle_pin(self, path: int) -> None:
        free = [colour for colour in PIN_COLOURS if colour not in self.pinned.values()]
        if self.pinned.pop(path, None) is None and free:
            self.pinned[path] = free[0]
        self.lost_pins = 0

    def pins(self) -> list[Pin]:
        paths, objectives = self.result.paths, self.result.objectives
        return [Pin(paths[path], objectives, colour) for path, colour in self.pinned.items()]

    @cached_property
    def budget_stops(self) -> list[list[int]]:
        """Per objective, the budgets on offer. Each is some path's cost, as it is shown."""
        stops = []
        for column in self.rounded.T:
            values = np.unique(column)
            places = np.linspace(0, len(values) - 1, min(len(values), _MOST_BUDGET_STOPS))
            stops.append(values[places.round().astype(int)].tolist())
        return stops

    def groups(self) -> dict[Look, Indices]:
        """The paths under each look that some path has, in drawing order."""
        others = looks.OTHERS_NEAR_THE_FRONT if self.result.epsilon else looks.NOT_REPRESENTATIVE
        groups = {
            looks.OVER_BUDGET: np.setdiff1d(np.arange(len(self.costs)), self.affordable),
            others: np.setdiff1d(self.affordable, self.shown),
            **{look: np.intersect1d(paths, self.shown) for look, paths in self._looks.items()},
            **{
                looks.pinned(path, colour): np.array([path]) for path, colour in self.pinned.items()
            },
            looks.PICKED: np.array([] if self.picked is None else [self.picked], np.intp),
        }
        return {look: paths for look, paths in groups.items() if len(paths)}

    def remark(self, path: int) -> str:
        names = self.graph.objectives
        if best_in := [names[i] for i, optimum in self.optima.items() if optimum == path]:
            return f"Best in {', '.join(best_in)}"
        if least_in := [names[i] for i, least in enumerate(self.least_affordable) if least == path]:
            within = " within the budgets" if self.budgets or self.result.budgets else ""
            if self.complete:
                return f"Best in {', '.join(least_in)}{within}"
            among = "of these paths" if self.result.epsilon else "found so far"
            return f"Least {', '.join(least_in)} {among}{within}"
        return looks.UNSUPPORTED.name if self.unsupported[path] else ""

    def arcs_of(self, path: int) -> list[int]:
        return self.result.front.arcs_of(path).tolist()

    @cached_property
    def arc_count(self) -> Callable[[int], int]:
        """Of a path. The counts are kept, since a path must be written out to count its arcs."""
        front = self.result.front
        return cache(lambda path: len(front.arcs_of(path)))

    def shared_arcs(self) -> set[int]:
        """The arcs that every pinned path takes, if there are several."""
        routes = [set(self.arcs_of(path)) for path in self.pinned]
        return set.intersection(*routes) if len(routes) > 1 else set()

    @cached_property
    def area(self) -> Box | None:
        """The part of the map with the ends and the paths, judging by a sample of the paths."""
        network = network_for(self.query.chosen)
        if network is None:
            return None
        extremes = pareto.extremes(self.costs)
        sample = [*extremes, *range(0, len(self.costs), len(self.costs) // 100 + 1)]
        arcs = list({arc for path in sample for arc in self.arcs_of(path)})
        ends = [*self.query.itinerary.sources, *self.query.itinerary.targets]
        points = np.concatenate([*network.segments(np.array(arcs, np.intp)), network.points[ends]])
        placed = points[~np.isnan(points).any(axis=1)]
        return Box.around(placed) if len(placed) and np.ptp(placed, axis=0).any() else network.box

    def _find(self, pin: Pin) -> int | None:
        """The path with the pin's arcs, or else with its ends and costs."""
        front, nodes = self.result.front, pin.path.nodes
        ends = self.result.source, self.result.target
        sources, targets = (end if isinstance(end, list) else [end] for end in ends)
        if nodes[0] not in sources or nodes[-1] not in targets:
            return None
        graph = self.graph
        positions = np.arange(graph.arc_count) if graph.positions is None else graph.positions
        # A two-way row is two arcs with one position, so an arc's tail is needed too.
        near = np.flatnonzero(np.isin(positions, pin.path.arcs)).tolist()
        arc_of = {(positions[arc], graph.nodes[graph.tails[arc]]): arc for arc in near}
        arcs = [arc_of.get(step, -1) for step in zip(pin.path.arcs, nodes, strict=False)]
        if -1 not in arcs:
            has_their_cost = (front.costs == graph.costs[arcs].sum(axis=0)).all(axis=1)
            for path in np.flatnonzero(has_their_cost).tolist():
                if self.arcs_of(path) == arcs:
                    return path
        # Of several paths with the same costs, a search may return another each time.
        if pin.objectives == self.result.objectives and pin.path.cost in self.result.costs:
            return self.result.costs.index(pin.path.cost)
        return None

    def _narrow(self) -> None:
        most = [self.budgets.get(i, self.costs[:, i].max()) for i in self.objectives]
        self.affordable: Indices = np.flatnonzero(pareto.within_budgets(self.costs, most))
        costs = self.costs[self.affordable]
        # By objective, the affordable path with the least of it.
        self.least_affordable: list[int] = self.affordable[pareto.extremes(costs)].tolist()
        self.shown = self.affordable
        if self.representatives:
            self.shown = np.sort(self.shown[pareto.representatives(costs, self.representatives)])
        self._pick_best()

    def _pick_best(self) -> None:
        if not len(self.shown):
            self.picked = None
        elif self._wanted is not None and self._wanted in self.shown:
            self.picked = self._wanted
        elif self.goal is not None:
            self.picked = self.least_affordable[self.goal]
        else:
            scores = pareto.normalised(self.costs)[self.shown]
            self.picked = int(self.shown[pareto.best_by_weights(scores, self.weights)])
