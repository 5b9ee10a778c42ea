"""From a survey and the budgets to the reduced instance that a search runs on.

Budgets are scaled and inclusive, with one for each objective. NO_BUDGET stands for none.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.kernels.preprocessing.dijkstra import FAR, Tree, grow, whole_weights
from tmda.kernels.preprocessing.network import Network, reduced_network
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.runtime.supervisor import Supervisor

NO_BUDGET = limits.PATH_COST
_FEW_VALUES = 16


@dataclass(frozen=True)
class Shortcuts:
    # T_(1,2), whose nodes are the graph's, and β_v,2 - π_2(v) for each node of the network.
    tree: Tree
    gaps: NDArray[np.int64]


@dataclass(frozen=True, kw_only=True)
class Prepared:
    network: Network
    # The graph's node for each node of the network.
    nodes: NDArray[np.intp]
    source: int
    target: int
    # A path that costs x in the network costs x[i] + offset[order[i]] in objective order[i].
    order: list[int]
    offset: NDArray[np.int64]
    # β_t, in the network's costs.
    bound: NDArray[np.int64]
    # The most that a path may cost in the network, with π added. The network's width holds it.
    ceiling: NDArray[np.int64]
    # π per node, if the network's costs were not reduced by it.
    ahead: NDArray[np.int64] | None = None
    shortcuts: Shortcuts | None = None
    backward: bool = False


def _distances(trees: Sequence[Tree], nodes: NDArray[np.intp]) -> NDArray[np.int64]:
    distances = np.empty((len(nodes), len(trees)), np.int64)
    for column, tree in enumerate(trees):
        distances[:, column] = tree.distances(nodes)
    return distances


def _from_source(
    survey: Survey, guides: Sequence[tuple[Tree, int]], supervisor: Supervisor
) -> list[Tree]:
    """For each tree from the target and its limit, the tree from the source.

    It scans only the nodes of paths below the limit, which on a road map is a narrow corridor.
    """
    outgoing, closed = survey.networks.outgoing, survey.networks.closed
    trees = [
        Tree(outgoing, survey.source, guide[0].weights, closed, supervisor.memory, guide)
        for guide in guides
    ]
    grow(trees, supervisor)
    return trees


def _within_all_budgets(
    survey: Survey, budgets: dict[int, int], supervisor: Supervisor
) -> list[Tree]:
    """A tree that scans only the nodes of paths within a weighted sum of these objectives' budgets.

    Where several budgets pick out the middle of the front, each alone rules out few nodes.
    """
    if len(budgets) < 2:
        return []
    networks = survey.networks
    shares, largest = np.zeros(len(survey.ideal)), list(networks.dearest)
    for i, budget in budgets.items():
        shares[i], largest[i] = 1 / (budget - survey.ideal[i] + 1), max(largest[i], budget)
    weights = whole_weights(shares, largest)
    if weights is None:
        return []
    limit = sum(weights[i] * budget for i, budget in budgets.items()) + 1
    no_ties = [0] * len(weights)
    tree = Tree(
        networks.incoming, survey.target, [weights, no_ties], networks.closed, supervisor.memory
    )
    grow([tree], supervisor, radii=[limit])
    return _from_source(survey, [(tree, limit)], supervisor)


def _useful_nodes(survey: Survey, trees: Sequence[Tree]) -> NDArray[np.intp]:
    """The two ends, and the nodes that all the trees scanned and that a path may pass through."""
    useful = trees[0].scanned & trees[-1].scanned
    for tree in trees[1:-1]:
        useful &= tree.scanned
    if survey.graph.zones is not None:
        useful &= ~survey.graph.zones
    useful[survey.source] = useful[survey.target] = True
    return useful.nonzero()[0]


def _ends(survey: Survey, nodes: NDArray[np.intp]) -> tuple[int, int]:
    return int(nodes.searchsorted(survey.source)), int(nodes.searchsorted(survey.target))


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
    survey.extend([binding[i] + 1 if i in binding else FAR for i in range(len(budgets))])
    guides = [(survey.trees[i], budget + 1) for i, budget in binding.items()]
    from_source = _from_source(survey, guides, supervisor) if guides else survey.trees[:1]
    nodes = _useful_nodes(survey, from_source + _within_all_budgets(survey, binding, supervisor))

    potentials = _distances(survey.trees, nodes)
    extremes = np.array([graph.costs[arcs].sum(axis=0) for arcs in survey.optima])
    order = _objective_order(extremes)
    offset = np.array(survey.ideal) * targeted
    # Only a path with a cycle costs more than `path_cost_bounds`.
    ceiling = np.minimum(budgets, graph.path_cost_bounds) - offset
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
        survey.extend(bound)
        guides = list(zip(survey.trees, bound, strict=True))
        self._trees = _from_source(survey, guides, supervisor)
        binding = {i: budget for i, budget in enumerate(budgets) if budget < nadir[i]}
        nodes = _useful_nodes(
            survey, self._trees + _within_all_budgets(survey, binding, supervisor)
        )

        ideal = np.array(survey.ideal)
        span = bound - ideal
        to_target, self._from_source = (_distances(t, nodes) for t in (survey.trees, self._trees))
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
            shortcuts=Shortcuts(
                survey.trees[0], survey.trees[0].tie_costs(nodes) - to_target[:, 1]
            ),
        )

    def backward(self) -> Prepared:
        """The instance for the search from the target, with the same node numbers."""
        forward, tree, potentials = self.forward, self._trees[1], self._from_source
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
