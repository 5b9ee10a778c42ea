"""From a survey and the budgets to the reduced instance that a search runs on.

Budgets are scaled and inclusive, with one for each objective. NO_BUDGET stands for none.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing import dijkstra
from tmda.kernels.preprocessing.dijkstra import Dijkstra
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.preprocessing.tree import Tree
from tmda.kernels.runtime.memory import View
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.network import CompactNetwork, reduced_network
from tmda.limits import PATH_COST

NO_BUDGET = PATH_COST
# An objective whose optima lie closer together than this has few values, as a count of tolls has.
_FEW_VALUES = 16
# Two limits are alike if one leaves at most this many times the leeway of the other.
_ALIKE = 1.5
# Corridors are worth finding only if their trees should stay within this share of the nodes.
_SMALL_SHARE = 0.7
# A corridor is wide if it allows this many times the optimum. That takes time on so many nodes.
_WIDE_STRETCH, _MANY_NODES = 2.5, 5_000


@dataclass(frozen=True)
class Shortcuts:
    # T_(1,2), whose nodes are the graph's, and β_v,2 - π_2(v) for each node of the network.
    tree: Tree
    gaps: NDArray[np.int64]


@dataclass(frozen=True, kw_only=True)
class Prepared:
    network: CompactNetwork
    # The graph's node for each node of the network.
    nodes: NDArray[np.int32]
    source: int
    target: int
    # A path that costs x in the network costs x[i] + offset[order[i]] in objective order[i].
    order: list[int]
    offset: NDArray[np.int64]
    # β_t, in the network's costs.
    bound: NDArray[np.int64]
    # The most that a path may cost in the network, with π added. It fits the network's width.
    ceiling: NDArray[np.int64]
    # π per node, if the network's costs were not reduced by it.
    ahead: NDArray[np.int64] | None = None
    shortcuts: Shortcuts | None = None
    backward: bool = False

    @cached_property
    def tails(self) -> View:
        """The node that each arc of the network leaves."""
        return View(self.network.tails())


def _distances(trees: Sequence[Tree], nodes: NDArray[np.int32]) -> NDArray[np.int64]:
    distances = np.empty((len(nodes), len(trees)), np.int64)
    for column, tree in enumerate(trees):
        distances[:, column] = tree.distances(nodes)
    return distances


def _within_all_budgets(
    survey: Survey, budgets: dict[int, int], nodes: NDArray[np.int32], supervisor: Supervisor
) -> NDArray[np.int32]:
    """Those of `nodes` through which a path can keep to a weighted sum of these budgets.

    Where several budgets pick out the middle of the front, each alone rules out few nodes.
    """
    shares, largest = np.zeros(len(survey.ideal)), list(survey.networks.dearest)
    for i, budget in budgets.items():
        shares[i], largest[i] = 1 / (budget - survey.ideal[i] + 1), max(largest[i], budget)
    weights = dijkstra.whole_weights(shares, largest)
    if weights is None:
        return nodes
    limit = sum(weights[i] * budget for i, budget in budgets.items()) + 1
    run = Dijkstra(survey.networks, survey.ends, [weights, [0] * len(weights)], supervisor)
    run.restrict_to(nodes)
    dijkstra.meet([run], supervisor)
    dijkstra.widen([run], [limit], supervisor)
    nodes = run.within(limit, nodes)
    run.release()
    return nodes


def _narrowest_first(survey: Survey, limits: Sequence[int | None]) -> list[dict[int, int | None]]:
    """The limits by objective, in groups to be widened one after another.

    A limit close to its optimum leaves few nodes, and the other runs can then keep to those.
    Limits that are much alike go side by side, on threads.
    """
    leeways = [
        (limit - least) / (least + 1) if limit else math.inf
        for limit, least in zip(limits, survey.ideal, strict=True)
    ]
    narrow = {i: limit for i, limit in enumerate(limits) if leeways[i] <= _ALIKE * min(leeways)}
    wide = {i: limit for i, limit in enumerate(limits) if i not in narrow}
    return [narrow, wide] if wide else [narrow]


def _within_limits(
    survey: Survey, limits: Sequence[int | None], budgets: dict[int, int], supervisor: Supervisor
) -> NDArray[np.int32]:
    """The nodes through which a path can stay below each limit. There is at least one limit.

    The survey's trees then give each of these nodes a real path, and no path among them is shorter.
    """
    first, *later = _narrowest_first(survey, limits)
    survey.widen(first)
    nodes = survey.runs[next(iter(first))].forward.reached_nodes()
    for i, limit in first.items():
        nodes = survey.runs[i].within(limit, nodes)
    for group in later:
        for i in group:
            survey.runs[i].restrict_to(nodes)
            if budgets:
                # Budgets may rule out the optimum, from which both trees must still measure.
                survey.runs[i].restrict_to(survey.graph.heads[survey.optima[i]])
        survey.widen(group)
        for i, limit in group.items():
            nodes = survey.runs[i].within(limit, nodes)
    return _within_all_budgets(survey, budgets, nodes, supervisor) if len(budgets) > 1 else nodes


def _near_an_optimum(survey: Survey) -> NDArray[np.int32]:
    """With no limit on any cost, the nodes that an efficient path may visit, as `_within_limits`.

    No known path dominates an efficient one, which is therefore at most as dear in some cost. So it
    lies in the union of one corridor per cost. Only small corridors are worth finding.
    """
    # For each known path and each cost, how many times the optimum it costs.
    stretches = (survey.extremes + 1) / (np.array(survey.ideal, np.int64) + 1)
    # A tree grows with the square of its radius on a map, and faster on most other graphs.
    sizes = (stretches**3 * [run.size for run in survey.runs]).max(axis=1)
    everywhere = dict.fromkeys(range(len(survey.runs)))
    if survey.shared or sizes.min() > _SMALL_SHARE * len(survey.graph.nodes):
        survey.widen(everywhere)
        return survey.runs[0].backward.reached_nodes()

    limits = dict(enumerate((survey.extremes[sizes.argmin()] + 1).tolist()))
    survey.widen(limits)
    corridors = [
        run.within(limits[i], run.forward.reached_nodes()) for i, run in enumerate(survey.runs)
    ]
    nodes = np.unique(np.concatenate(corridors))
    survey.start_over(nodes)
    survey.widen(everywhere)
    return nodes


def corridors_hold_everything(survey: Survey) -> bool:
    """Whether two costs conflict so much that a `Corridor` would only double the Dijkstra runs."""
    nadir, size = survey.ties[::-1], len(survey.graph.nodes)
    narrow, wide = sorted((nadir[i] + 1) / (survey.ideal[i] + 1) for i in (0, 1))
    if narrow < _WIDE_STRETCH or size < _MANY_NODES:
        return False
    # As in `_near_an_optimum`, a tree is taken to grow with the cube of its radius.
    return narrow * wide**2 * min(run.size for run in survey.runs) > size


def _passable(survey: Survey, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
    """The two ends and those of `nodes` that are not zones, sorted."""
    kept = (nodes != survey.ends[0]) & (nodes != survey.ends[1])
    if survey.graph.zones is not None:
        kept &= ~survey.graph.zones[nodes]
    return np.sort(np.concatenate([nodes[kept], list(set(survey.ends))], dtype=np.int32))


def _ends(survey: Survey, nodes: NDArray[np.int32]) -> tuple[int, int]:
    source, target = nodes.searchsorted(np.array(survey.ends, np.int32)).tolist()
    return source, target


def _objective_order(extremes: NDArray[np.int64]) -> list[int]:
    """Start with the objective that conflicts most with the others, judged by their optima.

    Dominance checks skip the first cost. The more the rest agree, the fewer points they compare.
    """
    centred = extremes - extremes.mean(axis=0)
    directions = centred / np.maximum(np.linalg.norm(centred, axis=0), 1e-9)
    agreement = (directions.T @ directions).sum(axis=0)
    # An objective with few values hardly orders the paths, but keeps the compared points few.
    agreement[np.ptp(extremes, axis=0) < _FEW_VALUES] += 2 * len(extremes)
    return np.argsort(agreement.round(6), kind="stable").tolist()


def multiobjective(
    survey: Survey, budgets: Sequence[int], targeted: bool, supervisor: Supervisor
) -> Prepared:
    """The instance for T-MDA, or if not `targeted` for MDA. The ideal point fits the budgets."""
    graph = survey.graph
    binding = {i: budget for i, budget in enumerate(budgets) if budget < graph.path_cost_bounds[i]}
    limits = [binding[i] + 1 if i in binding else None for i in range(len(budgets))]
    nodes = _passable(
        survey,
        _within_limits(survey, limits, binding, supervisor)
        if binding
        else _near_an_optimum(survey),
    )

    potentials = _distances([run.backward for run in survey.runs], nodes)
    extremes = survey.extremes
    order = _objective_order(extremes)
    offset = np.array(survey.ideal if targeted else [0] * len(budgets), np.int64)
    # Only a path with a cycle costs more than `path_cost_bounds`.
    ceiling = np.array([budgets, graph.path_cost_bounds], np.int64).min(axis=0) - offset
    ends = _ends(survey, nodes)
    reducing = potentials if targeted else np.zeros_like(potentials)
    room = np.broadcast_to(ceiling, potentials.shape)
    return Prepared(
        network=reduced_network(
            survey.networks.outgoing, nodes, ends, reducing, room, order, supervisor
        ),
        nodes=nodes,
        source=ends[0],
        target=ends[1],
        order=order,
        offset=offset,
        bound=(extremes.max(axis=0) + 1 - offset)[order],
        ceiling=ceiling[order],
        ahead=None if targeted else potentials.take(order, axis=1),
    )


class Corridor:
    """For two objectives, the nodes that an efficient path within the budgets may visit.

    Whatever lies beyond the nadir point in either cost is left out, so the Dijkstra runs stop
    early, and no cost in a search exceeds the distance from the ideal point to the nadir.
    The ideal point must fit the budgets.
    """

    def __init__(self, survey: Survey, budgets: Sequence[int], supervisor: Supervisor) -> None:
        self._survey, self._supervisor = survey, supervisor
        nadir = survey.ties[::-1]
        bound = [min(pair) + 1 for pair in zip(nadir, budgets, strict=True)]
        binding = {i: budget for i, budget in enumerate(budgets) if budget < nadir[i]}
        nodes = _passable(survey, _within_limits(survey, bound, binding, supervisor))

        ideal = np.array(survey.ideal, np.int64)
        span = np.array(bound, np.int64) - ideal
        tree = survey.runs[0].backward
        to_target = _distances([run.backward for run in survey.runs], nodes)
        self._from_source = _distances([run.forward for run in survey.runs], nodes)
        # Per node, the least that a path through it can exceed the ideal point by.
        self.slack = self._from_source + to_target - ideal
        self._room = span - 1 - self.slack
        ends = _ends(survey, nodes)
        self.forward = Prepared(
            network=reduced_network(
                survey.networks.outgoing, nodes, ends, to_target, self._room, [0, 1], supervisor
            ),
            nodes=nodes,
            source=ends[0],
            target=ends[1],
            order=[0, 1],
            offset=ideal,
            bound=span,
            ceiling=span - 1,
            shortcuts=Shortcuts(tree, tree.tie_costs(nodes) - to_target[:, 1]),
        )

    def backward(self) -> Prepared:
        """The instance for the search from the target, with the same node numbers."""
        forward, tree, potentials = self.forward, self._survey.runs[1].forward, self._from_source
        incoming, nodes = self._survey.networks.incoming, forward.nodes
        ends = forward.target, forward.source
        return replace(
            forward,
            network=reduced_network(
                incoming, nodes, ends, potentials, self._room, [1, 0], self._supervisor
            ),
            source=ends[0],
            target=ends[1],
            order=[1, 0],
            bound=forward.bound[::-1],
            ceiling=forward.ceiling[::-1],
            shortcuts=Shortcuts(tree, tree.tie_costs(nodes) - potentials[:, 0]),
            backward=True,
        )
