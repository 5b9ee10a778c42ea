"""From a graph and a query to the reduced instance that a search runs on."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels.preprocessing.dijkstra import Tree
from tmda.kernels.preprocessing.network import Network, incoming_arcs, reduced_network
from tmda.kernels.runtime.memory import View
from tmda.kernels.runtime.supervisor import Resumable, Supervisor

# On smaller networks a Dijkstra run is over before a thread has started.
_ARCS_FOR_THREADS = 20_000
_FEW_VALUES = 16


@dataclass(frozen=True)
class Shortcuts:
    # T_(1,2), and per node its number in that tree and β_v,2 - π_2(v).
    tree: Tree
    members: NDArray[np.intp]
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


def _grow(tasks: list[Resumable], network: Network, supervisor: Supervisor) -> None:
    supervisor.run(tasks, supervisor.threads if network.arc_count > _ARCS_FOR_THREADS else 1)


def _closed_nodes(graph: Graph, source: int, target: int) -> View:
    closed = np.zeros(len(graph.nodes), np.int8)
    if graph.zones is not None:
        closed[graph.zones] = 1
        closed[[source, target]] = 0
    return View(closed)


def _potentials(trees: list[Tree], members: NDArray[np.intp]) -> NDArray[np.int64]:
    return np.stack([tree.distances[members] for tree in trees], axis=1, dtype=np.int64)


def has_path(graph: Graph, source: int, target: int, supervisor: Supervisor) -> bool:
    incoming = incoming_arcs(graph, supervisor)
    tree = Tree(incoming, target, 0, 0, _closed_nodes(graph, source, target), supervisor)
    supervisor.run([tree.growing(goal=source)], 1)
    return tree.distances[source] < tree.unreached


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
    graph: Graph, source: int, target: int, targeted: bool, supervisor: Supervisor
) -> Prepared | None:
    """The instance for T-MDA, or if not `targeted` for MDA. None if there is no path."""
    incoming = incoming_arcs(graph, supervisor)
    closed = _closed_nodes(graph, source, target)
    count = len(graph.objectives)
    trees = [Tree(incoming, target, i, (i + 1) % count, closed, supervisor) for i in range(count)]
    _grow([tree.growing() for tree in trees], incoming, supervisor)
    reached = trees[0].distances < trees[0].unreached
    if not reached[source]:
        return None

    members = np.flatnonzero(reached & (closed.array == 0))
    potentials = _potentials(trees, members)
    extremes = np.array(
        [graph.costs[incoming.ids[tree.arcs_from(source)]].sum(axis=0) for tree in trees]
    )
    order = _objective_order(extremes)
    offset = extremes.min(axis=0) if targeted else np.zeros(count, np.int64)
    limit = max(graph.path_cost_bounds) + int(potentials.max()) + 1
    reducing = potentials if targeted else np.zeros_like(potentials)
    return Prepared(
        network=reduced_network(incoming, members, reducing, order, [limit] * count, supervisor),
        source=int(members.searchsorted(source)),
        target=int(members.searchsorted(target)),
        nodes=members,
        ceiling=np.full(count, limit - 1),
        order=order,
        offset=offset,
        bound=(extremes.max(axis=0) + 1 - offset)[order],
        ahead=None if targeted else potentials.take(order, axis=1),
    )


def _both_trees(network: Network, root: int, closed: View, supervisor: Supervisor) -> list[Tree]:
    return [Tree(network, root, i, 1 - i, closed, supervisor) for i in range(2)]


def _grow_within(trees: list[Tree], radii: list[int], supervisor: Supervisor) -> NDArray[np.bool_]:
    """Grow each tree to its radius, and say which nodes lie inside both."""
    tasks = [tree.growing(radius=radius) for tree, radius in zip(trees, radii, strict=True)]
    _grow(tasks, trees[0].network, supervisor)
    return (trees[0].distances < radii[0]) & (trees[1].distances < radii[1])


def biobjective(graph: Graph, source: int, target: int, supervisor: Supervisor) -> Prepared | None:
    """The instance for a forward search with two objectives. None if there is no path.

    Whatever lies beyond the nadir point in either cost is left out, so the Dijkstra runs stop
    early, and no cost in the search exceeds the distance from the ideal point to the nadir.
    """
    incoming = incoming_arcs(graph, supervisor)
    closed = _closed_nodes(graph, source, target)
    trees = _both_trees(incoming, target, closed, supervisor)
    _grow([tree.growing(goal=source) for tree in trees], incoming, supervisor)
    if trees[0].distances[source] == trees[0].unreached:
        return None

    ideal = np.array([tree.distances[source] for tree in trees], np.int64)
    bound = np.array([tree.tie_costs[source] for tree in trees[::-1]], np.int64) + 1
    members = np.flatnonzero(_grow_within(trees, bound.tolist(), supervisor) & (closed.array == 0))
    potentials = _potentials(trees, members)
    span = bound - ideal
    return Prepared(
        network=reduced_network(incoming, members, potentials, [0, 1], span.tolist(), supervisor),
        source=int(members.searchsorted(source)),
        target=int(members.searchsorted(target)),
        order=[0, 1],
        offset=ideal,
        bound=span,
        ceiling=span - 1,
        nodes=members,
        shortcuts=Shortcuts(trees[0], members, trees[0].tie_costs[members] - potentials[:, 1]),
    )


def turned_round(forward: Prepared, supervisor: Supervisor) -> tuple[Prepared, NDArray[np.int64]]:
    """The backward search's instance, with the same node numbers, and each node's slack.

    A node's slack is the least that a path through it can exceed the ideal point by. The Dijkstra
    runs that find it use the reduced costs, so they are A* runs and stay near the useful nodes.
    """
    network, span = forward.network, forward.bound.tolist()
    everyone = np.arange(network.node_count)
    trees = _both_trees(network, forward.source, View(np.zeros(len(everyone), np.int8)), supervisor)
    useful = _grow_within(trees, span, supervisor)
    slack = np.minimum(_potentials(trees, everyone), span)
    backward = replace(
        forward,
        network=reduced_network(network, everyone, slack, [1, 0], span, supervisor, useful),
        source=forward.target,
        target=forward.source,
        order=[1, 0],
        bound=forward.bound[::-1],
        ceiling=forward.ceiling[::-1],
        shortcuts=Shortcuts(trees[1], everyone, trees[1].tie_costs - slack[:, 0]),
        backward=True,
    )
    return backward, slack
