"""From a search's solutions to paths made of the graph's arcs.

A front's paths share most of their arcs, so written out they can be thousands of times as large as
the search that found them. They are therefore packed into one tree, and each is written out and
checked only when it is asked for.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, append, has_room, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.search import Search
from tmda.kernels.structures.labels import JOIN, NO_ARC, STEP

# In the packed tree, the parent of each walk's last step.
_END = 0
# A step of a search's own tree, plus one, and where its copy is.
_COPY = struct(original=INDEX, place=INDEX)
_COPIES_PER_WALK, _LEAST_COPIES = 64, 2**10
# Paths are written out in batches of about this many arcs.
_BATCH_ARCS = 2**14
# No join is nested more deeply than elimination has rounds.
_MOST_NESTING = 64


class _Walks(NamedTuple):
    """Walks to the root of a search's tree. Its steps may have any layout, so one kernel serves."""

    # Step i has its parent at `fields[i * stride]` and its arc after that.
    fields: View
    stride: int
    # The graph's arc, or the join, behind each of the steps' arcs.
    ids: View
    # Per walk: its next step, and the place of its first step's copy.
    ahead: View
    tips: View
    walk_count: int
    done: View
    # The steps that were copied last, by their low bits. A step that is forgotten is copied again.
    copies: View
    low_bits: int


@Kernel
def _pack(walks: _Walks, packed: Pool, _work: View) -> int:
    """Copy each walk until it meets an earlier one. It pauses only to let `packed` grow."""
    for walk in range(walks.done[0], walks.walk_count):
        walks.done[0], step = walk, walks.ahead[walk]
        while step.arc != NO_ARC:
            if not has_room(packed, 1):
                return PAUSED
            arc, parent = walks.ids[step.arc], step.parent
            copy, place = walks.copies[parent & walks.low_bits], packed.size + 1
            step.parent = walks.fields[parent * walks.stride]
            step.arc = walks.fields[parent * walks.stride + 1]
            if step.arc == NO_ARC:
                place = _END
            elif copy.original == parent + 1:
                place, step.arc = copy.place, NO_ARC
            else:
                copy.original, copy.place = parent + 1, place
            added = append(packed, (place, arc))
            walks.tips[walk] = walks.tips[walk] or added
    return FINISHED


class _Packed(NamedTuple):
    steps: View
    # Per path, two walks that start at one node. One leads back to the source, and one on.
    tips: View
    joins: View
    heads: View


@Kernel
def _write(
    packed: _Packed, first: int, stop: int, stack: View, entered: View, ends: View, arcs: View
) -> int:
    """Write paths until the batch is full, with each join replaced by its parts. Return how many.

    Two joins may pass through the same removed node. The cycle between them is cut out. It costs
    nothing, or the search would have preferred the join that skips it. `entered` has, per node, the
    place in `arcs` after the arc that entered it last.
    """
    steps, joins, heads = packed.steps, packed.joins, packed.heads
    size, path = 0, first
    while path < stop and size < _BATCH_ARCS:
        start, depth = size, 0
        back, onward = packed.tips[path]
        while back != _END:
            stack[depth], back, depth = steps[back].arc, steps[back].parent, depth + 1
        while depth or onward != _END:
            if depth:
                depth -= 1
                arc = stack[depth]
            else:
                arc, onward = steps[onward].arc, steps[onward].parent
            while arc < 0:
                stack[depth], arc, depth = joins[-arc].second, joins[-arc].first, depth + 1
            earlier = entered[heads[arc]]
            if start < earlier <= size and heads[arcs[earlier - 1]] == heads[arc]:
                size = earlier
            else:
                arcs[size] = arc
                size += 1
                entered[heads[arc]] = size
        path += 1
        ends[path - first] = size
    return path - first


class _Batch(NamedTuple):
    """Paths with the ends and the costs that they should have. Costs are flat, row after row."""

    source: int
    target: int
    costs: View
    ends: View
    arcs: View
    path_count: int


@Kernel
def _first_faulty(
    batch: _Batch, tails: View, heads: View, costs: View, arc_count: int, objectives: int
) -> int:
    """The first path whose arcs do not lead from end to end at its cost, or else their number."""
    for path in range(batch.path_count):
        for i in range(objectives):
            node, left = batch.source, batch.costs[path * objectives + i]
            for place in range(batch.ends[path], batch.ends[path + 1]):
                arc = batch.arcs[place]
                if not 0 <= arc < arc_count or tails[arc] != node:
                    return path
                node, left = heads[arc], left - costs[arc * objectives + i]
            if left or node != batch.target:
                return path
    return batch.path_count


def _check(batch: _Batch, graph: Graph, supervisor: Supervisor) -> None:
    """Add up every path on the graph's own arrays, which no search has touched."""
    arrays = View(graph.tails), View(graph.heads), View(graph.costs.ravel())
    faulty = supervisor.call(_first_faulty, batch, *arrays, *graph.costs.shape)
    if faulty < batch.path_count:
        cost = graph.in_user_units(batch.costs.array.reshape(-1, len(graph.objectives))[faulty])
        raise RuntimeError(
            f"The search gave the cost {cost} for a path from {graph.name(batch.source)!r} to "
            f"{graph.name(batch.target)!r} whose arcs do not add up to it. This is a fault in "
            "tmda. Please report it with the graph, and try another algorithm."
        )


class Packer:
    """Gathers the steps that some paths use, so that the search's own arrays can be freed."""

    def __init__(self, supervisor: Supervisor) -> None:
        self._supervisor = supervisor
        self._steps = Pool(Allowance(supervisor.memory.limit), STEP)

    def add(self, tree: NDArray, ids: View, origins: NDArray) -> NDArray[np.int32]:
        """Pack the walk from each of `origins` to the root of `tree`, and return their tips.

        Raises:
            MemoryError: if the steps alone pass the memory limit, or what the machine can spare.
        """
        ahead, tips = np.empty(len(origins), STEP), np.zeros(len(origins), INDEX)
        ahead["parent"], ahead["arc"] = origins["parent"], origins["arc"]
        wanted = min(len(tree), _LEAST_COPIES + _COPIES_PER_WALK * len(origins))
        copies = np.zeros(1 << wanted.bit_length(), _COPY)
        size, fields = np.dtype(INDEX).itemsize, tree.dtype.fields
        assert fields
        walks = _Walks(
            fields=View(tree.view(INDEX)[fields["parent"][1] // size :]),
            stride=tree.itemsize // size,
            ids=ids,
            ahead=View(ahead),
            tips=View(tips),
            walk_count=len(origins),
            done=View(np.zeros(1, np.int64)),
            copies=View(copies),
            low_bits=len(copies) - 1,
        )
        task = Resumable(self._supervisor, _pack, walks, self._steps)
        while not task.finished:
            task.step(0)
        return tips

    def add_path(self, arcs: NDArray[np.int32]) -> int:
        chain = np.zeros(len(arcs) + 1, STEP)
        chain["parent"], chain["arc"] = np.arange(len(chain)) + 1, [*range(len(arcs)), NO_ARC]
        return int(self.add(chain, View(arcs), chain[:1])[0])

    def paths(
        self,
        graph: Graph,
        ends: tuple[int, int],
        costs: NDArray[np.int64],
        tips: NDArray[np.int32],
        joins: Pool | None = None,
    ) -> Sequence[NDArray[np.int32]]:
        """The first batch is written at once. If it holds every path, nothing else is kept."""
        used_joins = np.zeros(1, JOIN) if joins is None else joins.array
        packed = PackedPaths(graph, ends, costs, self._steps.array.copy(), tips, used_joins)
        first = packed.batch_from(0, self._supervisor)
        return first if len(first) == len(costs) else packed


class PackedPaths(Sequence[NDArray[np.int32]]):
    """The arcs of each path, which are written out and checked when they are asked for."""

    def __init__(
        self, graph: Graph, ends: tuple[int, int], costs: NDArray[np.int64], *arrays: NDArray
    ) -> None:
        self._graph, self._ends, self._costs, self._arrays = graph, ends, costs, arrays
        # The batch that was written last, and the index of its first path.
        self._newest: tuple[int, list[NDArray[np.int32]]] = 0, []

    def __len__(self) -> int:
        return len(self._costs)

    def __getitem__(self, index: Any) -> Any:
        index, (first, batch) = range(len(self))[index], self._newest
        if not first <= index < first + len(batch):
            first, batch = index, self.batch_from(index, Supervisor())
        return batch[index - first]

    def batch_from(self, first: int, supervisor: Supervisor) -> list[NDArray[np.int32]]:
        """This path and some after it.

        Raises:
            RuntimeError: if a path is not what the search took it for.
        """
        graph, costs = self._graph, self._costs[first : first + _BATCH_ARCS]
        size, heads = len(graph.nodes), View(graph.heads)
        stack, arcs = (View(np.empty(size + more, INDEX)) for more in (_MOST_NESTING, _BATCH_ARCS))
        entered, ends = View(np.zeros(size, INDEX)), View(np.zeros(len(costs) + 1, np.int64))
        packed = _Packed._make([*map(View, self._arrays), heads])
        count = supervisor.call(
            _write, packed, first, first + len(costs), stack, entered, ends, arcs
        )
        _check(_Batch(*self._ends, View(costs.ravel()), ends, arcs, count), graph, supervisor)
        written = arcs[: ends[count]].copy()
        batch = [written[start:end] for start, end in pairwise(ends[: count + 1].tolist())]
        self._newest = first, batch
        return batch


def pack(
    search: Search, costs: NDArray[np.int64], indices: NDArray[np.intp], packer: Packer
) -> NDArray[np.int32]:
    """The two tips of each solution that `search.certain()` gave."""
    tips = np.zeros((len(costs), 2), INDEX)
    for side in search.sides:
        rows = np.flatnonzero((indices >= 0) & (indices < side.solutions.size))
        if len(rows):
            instance, solutions = side.instance, side.solutions.array[indices[rows]]
            # A side's trail leads back to where it started, and its shortcuts to the other end.
            back, onward = (1, 0) if instance.backward else (0, 1)
            tips[rows, back] = packer.add(side.trail.array, instance.network.ids, solutions)
            if instance.shortcuts:
                tree = instance.shortcuts.tree
                origins = tree.nodes[instance.nodes[solutions["node"]]]
                tips[rows, onward] = packer.add(tree.nodes.array, tree.network.ids, origins)
        indices = indices - side.solutions.size
    for row in np.flatnonzero(indices >= 0):
        tips[row, 1] = packer.add_path(search.spread[tuple(costs[row].tolist())])
    return tips
