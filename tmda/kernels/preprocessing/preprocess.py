"""From a survey and the budgets to the reduced instance that a search runs on.

Budgets are scaled and inclusive, with one for each objective. NO_BUDGET stands for none.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.corridors import near_an_optimum, near_the_knee, within_limits
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.preprocessing.tree import Tree
from tmda.kernels.runtime.memory import View
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.network import CompactNetwork, reduced_network
from tmda.limits import PATH_COST

NO_BUDGET = PATH_COST
# An objective whose optima lie closer together than this has few values, as a count of tolls has.
_FEW_VALUES = 16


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
        within_limits(survey, limits, binding, supervisor) if binding else near_an_optimum(survey),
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
    The ideal point must fit the budgets. With `uses_knee`, `near_the_knee` may rule out more nodes.
    """

    def __init__(
        self, survey: Survey, budgets: Sequence[int], uses_knee: bool, supervisor: Supervisor
    ) -> None:
        self._survey, self._supervisor = survey, supervisor
        nadir = survey.ties[::-1]
        bound = [min(pair) + 1 for pair in zip(nadir, budgets, strict=True)]
        binding = {i: budget for i, budget in enumerate(budgets) if budget < nadir[i]}
        near = near_the_knee(survey, supervisor) if uses_knee and not binding else None
        nodes = _passable(survey, within_limits(survey, bound, binding, supervisor, near))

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
