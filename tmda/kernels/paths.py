"""From a search's solutions to paths made of the graph's arcs."""

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.intrinsics import minus
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.search import Search, SearchSide
from tmda.kernels.structures.labels import NO_ARC, STEP
from tmda.result import Front


@Kernel
def _count(steps: View, origins: View, count: int, lengths: View) -> None:
    """Count the arcs on the walk from each origin to the root."""
    for path in range(count):
        parent, arc, length = origins[path].parent, origins[path].arc, 0
        while arc != NO_ARC:
            parent, arc, length = steps[parent].parent, steps[parent].arc, length + 1
        lengths[path] = length


@Kernel
def _write(
    steps: View, origins: View, count: int, ids: View, places: View, stride: int, arcs: View
) -> None:
    """Write the arcs of each walk from its place in `arcs` on: forwards, or by a `stride` of -1."""
    for path in range(count):
        parent, arc, place = origins[path].parent, origins[path].arc, places[path]
        while arc != NO_ARC:
            arcs[place] = ids[arc]
            parent, arc, place = steps[parent].parent, steps[parent].arc, place + stride


@Kernel
def _first_faulty(
    tails: View,
    heads: View,
    arc_costs: View,
    arc_count: int,
    source: int,
    target: int,
    costs: View,
    starts: View,
    arcs: View,
    count: int,
) -> int:
    """The first path whose arcs do not lead from end to end at its cost, or else `count`."""
    for path in range(count):
        node, left, faulty = source, costs[path], False
        for place in range(starts[path], starts[path + 1]):
            arc = arcs[place]
            if not 0 <= arc < arc_count:
                return path
            faulty |= tails[arc] != node
            node, left = heads[arc], minus(left, arc_costs[arc])
        if faulty or node != target or min(left) != 0 or max(left) != 0:
            return path
    return count


class Walks:
    """The walks from each of `origins` to the root of a tree, whose steps are (parent, arc)."""

    def __init__(
        self, steps: View | Pool, origins: NDArray, ids: View, supervisor: Supervisor
    ) -> None:
        self._walks = steps, View(origins[["parent", "arc"]].astype(STEP)), len(origins)
        self._ids = ids
        self._supervisor = supervisor
        self.lengths = np.zeros(len(origins), np.int64)
        supervisor.call(_count, *self._walks, View(self.lengths))

    def write(self, places: NDArray[np.int64], stride: int, arcs: NDArray[np.int32]) -> None:
        self._supervisor.call(_write, *self._walks, self._ids, View(places), stride, View(arcs))


def _halves(side: SearchSide, chosen: NDArray[np.intp], supervisor: Supervisor) -> list[Walks]:
    """The chosen solutions' walks back to the side's source, and along shortcuts to its target."""
    instance, solutions = side.instance, side.solutions.array[chosen]
    halves = [Walks(side.trail, solutions, instance.network.ids, supervisor)]
    if instance.shortcuts:
        tree, origins = instance.shortcuts.tree, instance.nodes[solutions["node"]]
        halves.append(Walks(tree.nodes, tree.nodes[origins], tree.network.ids, supervisor))
    return halves


def front_of(
    search: Search, costs: NDArray[np.int64], indices: NDArray[np.intp], supervisor: Supervisor
) -> Front:
    """The paths of solutions that `search.certain()` gave.

    Raises:
        MemoryError: if they alone pass the memory limit, or what the machine can spare.
    """
    lengths = np.zeros(len(costs), np.int64)
    walks = []
    for side in search.sides:
        rows = np.flatnonzero((indices >= 0) & (indices < side.solutions.size))
        halves = _halves(side, indices[rows], supervisor)
        lengths[rows] = sum(half.lengths for half in halves)
        walks.append((side, rows, halves))
        indices = indices - side.solutions.size
    given = {row: search.spread[tuple(costs[row].tolist())] for row in np.flatnonzero(indices >= 0)}
    for row, path in given.items():
        lengths[row] = len(path)

    starts = np.concatenate([[0], lengths.cumsum()])
    Allowance(supervisor.memory.limit).spend(starts[-1] * np.dtype(INDEX).itemsize)
    arcs = np.empty(starts[-1], INDEX)
    for row, path in given.items():
        arcs[starts[row] : starts[row + 1]] = path
    for side, rows, halves in walks:
        # Both halves start at the solution's node, and run apart from there.
        if side.instance.backward:
            stride, middle = -1, starts[rows + 1] - 1 - halves[0].lengths
        else:
            stride, middle = 1, starts[rows] + halves[0].lengths
        halves[0].write(middle - stride, -stride, arcs)
        for half in halves[1:]:
            half.write(middle, stride, arcs)
    return Front(costs, starts, arcs)


def check(front: Front, graph: Graph, source: int, target: int, supervisor: Supervisor) -> None:
    """Add up every path on the graph's own arrays, which no search has touched.

    Raises:
        RuntimeError: if a path is not what the search took it for.
    """
    faulty = supervisor.call(
        _first_faulty,
        *(View(graph.tails), View(graph.heads), View(graph.costs)),
        *(graph.arc_count, source, target),
        *(View(front.costs), View(front.starts), View(front.arcs)),
        len(front),
    )
    if faulty < len(front):
        raise RuntimeError(
            f"The search gave the cost {graph.in_user_units(front.costs[faulty])} for a path from "
            f"{graph.name(source)!r} to {graph.name(target)!r} whose arcs do not add up to it. "
            "This is a fault in tmda. Please report it with the graph, and try another algorithm."
        )
