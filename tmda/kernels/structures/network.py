"""Graphs as the kernels read them: arcs side by side, grouped by the node that they leave."""

import os
import threading
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tmda.graph import Graph
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import minus, permuted, plus
from tmda.kernels.runtime.memory import INDEX, Allowance, View, infinity, struct
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.labels import at_most
from tmda.nodes import Nodes

_SAMPLED_ARCS = 64
# A network of this many arcs is built in about the time that starting a thread takes.
_ARCS_WITHOUT_THREADS = 30_000


class CompactNetwork(NamedTuple):
    """The arcs that leave node v are `arcs[first[v]:first[v + 1]]`."""

    first: View
    arcs: View
    # Each arc's index in the graph.
    ids: View

    @property
    def node_count(self) -> int:
        return len(self.first.array) - 2

    @property
    def arc_count(self) -> int:
        return int(self.first[-1])

    @property
    def most_arcs(self) -> int:
        """The largest number of arcs that leave one node."""
        return int(np.diff(self.first.array).max())

    @property
    def width(self) -> np.dtype:
        return self.arcs.array["cost"].dtype

    def tails(self) -> NDArray[np.int32]:
        return np.arange(self.node_count, dtype=INDEX).repeat(np.diff(self.first[:-1]))


def width_for(largest: int) -> DTypeLike:
    return np.int32 if largest < infinity(np.int32) else np.int64


def _arc_layout(width: DTypeLike, objectives: int) -> np.dtype:
    return struct(head=INDEX, cost=(width, (objectives,)))


def empty_network(
    nodes: int, arcs: int, width: DTypeLike, objectives: int, memory: Allowance
) -> CompactNetwork:
    layout, zeros = _arc_layout(width, objectives), memory.zeros
    return CompactNetwork(zeros(nodes + 2, INDEX), zeros(arcs, layout), zeros(arcs, INDEX))


# The next two functions group arcs by node, in three steps. The caller counts node v's arcs in
# first[v + 2]. Then `accumulate` makes first[v + 1] the start of v's arcs. Last, `next_slot` hands
# out their places, which moves first[v + 1] to their end.


@inlined
def accumulate(first: View, node_count: int) -> None:
    for node in range(node_count):
        first[node + 2] += first[node + 1]


@inlined
def next_slot(first: View, node: int) -> int:
    first[node + 1] += 1
    return first[node + 1] - 1


_TWIN = struct(tail=INDEX, index=INDEX, earliest=INDEX)


class _Layout(NamedTuple):
    """A network without its costs. Graphs that differ only in their costs share it."""

    first: View
    ids: View
    # The arcs that have an earlier one with the same two ends.
    twins: View


@Kernel
def _lay_out(
    tails: View, heads: View, node_count: int, arc_count: int, after_first: View, into: _Layout
) -> int:
    """Return the number of `twins`.

    `after_first[v]` is one more than the index of the first arc into v from the latest tail.
    """
    first, ids, count = into.first, into.ids, 0
    for arc in range(arc_count):
        first[tails[arc] + 2] += 1
    accumulate(first, node_count)
    for arc in range(arc_count):
        ids[next_slot(first, tails[arc])] = arc
    for node in range(node_count):
        for index in range(first[node], first[node + 1]):
            head = heads[ids[index]]
            if after_first[head] > first[node]:
                into.twins[count] = (node, index, after_first[head] - 1)
                count += 1
            else:
                after_first[head] = index + 1
    return count


@Kernel
def _fill(
    heads: View,
    costs: View,
    arc_count: int,
    twins: View,
    count: int,
    after_twin: View,
    into: CompactNetwork,
) -> None:
    """Where an arc is no better than its parallel twin, it becomes a loop, which no path takes.

    `after_twin[v]` is one more than the index of the last of `twins` into v that was kept.
    """
    arcs, ids = into.arcs, into.ids
    for index in range(arc_count):
        arcs[index] = (heads[ids[index]], costs[ids[index]])
    for place in range(count):
        twin = twins[place]
        arc = arcs[twin.index]
        kept = arcs[max(twin.earliest, after_twin[arc.head] - 1)]
        if at_most(kept.cost, arc.cost):
            arc.head = twin.tail
            continue
        if at_most(arc.cost, kept.cost):
            kept.head = twin.tail
        after_twin[arc.head] = twin.index + 1


class GraphNetworks(NamedTuple):
    """What is built once for a graph, and serves every query."""

    outgoing: CompactNetwork
    # The graph with every arc turned round.
    incoming: CompactNetwork
    # 1 for the nodes that paths may end at but not pass through.
    closed: View
    # Per objective, the cost of the dearest arc.
    dearest: list[int]
    # The costs of a few arcs from all over the graph.
    sampled_costs: NDArray[np.int64]
    # Trees that no query is using. All graphs with the same nodes share them.
    spare_trees: list[Any]


@dataclass
class _SharedByNodes:
    spare_trees: list[Any] = field(default_factory=list)
    # The tails and the heads of the graph that was laid out last, and its two layouts.
    newest: tuple[NDArray, NDArray, list[_Layout]] | None = None


def _layouts(graph: Graph, shared: _SharedByNodes, supervisor: Supervisor) -> list[_Layout]:
    """For the arcs as they are, and turned round."""
    if (newest := shared.newest) and newest[0] is graph.tails and newest[1] is graph.heads:
        return newest[2]
    zeros, nodes, arcs = Allowance().zeros, len(graph.nodes), graph.arc_count
    ends = View(graph.tails), View(graph.heads)
    layouts = [
        _Layout(zeros(nodes + 2, INDEX), zeros(arcs, INDEX), zeros(arcs, _TWIN)) for _ in range(2)
    ]
    jobs = [
        supervisor.bind(_lay_out, *ends[::step], nodes, arcs, zeros(nodes, INDEX), layout)
        for step, layout in zip((1, -1), layouts, strict=True)
    ]
    counts = supervisor.call_side_by_side(jobs, is_worth_threads=arcs > _ARCS_WITHOUT_THREADS)
    for i, count in enumerate(counts):
        layouts[i] = layouts[i]._replace(twins=View(layouts[i].twins[:count].copy()))
    shared.newest = graph.tails, graph.heads, layouts
    return layouts


def _build(graph: Graph, supervisor: Supervisor) -> GraphNetworks:
    memory = Allowance()  # the networks belong to the graph, and count against no query
    shared = _shared.setdefault(graph.nodes, _SharedByNodes())
    dearest = [int(column.max(initial=0)) for column in graph.costs.T]
    arc = _arc_layout(width_for(max(dearest)), len(dearest))
    layouts, networks, jobs = _layouts(graph, shared, supervisor), [], []
    for (first, ids, twins), heads in zip(layouts, (graph.heads, graph.tails), strict=True):
        networks.append(CompactNetwork(first, View(np.empty(graph.arc_count, arc)), ids))
        given = View(heads), View(graph.costs), graph.arc_count
        parallel = twins, len(twins.array), memory.zeros(len(graph.nodes), INDEX)
        jobs.append(supervisor.bind(_fill, *given, *parallel, networks[-1]))
    supervisor.call_side_by_side(jobs, is_worth_threads=graph.arc_count > _ARCS_WITHOUT_THREADS)
    closed = memory.zeros(len(graph.nodes), np.int8)
    if graph.zones is not None:
        closed[:] = graph.zones
    sample = graph.costs[:: graph.arc_count // _SAMPLED_ARCS + 1].copy()
    return GraphNetworks(networks[0], networks[1], closed, dearest, sample, shared.spare_trees)


@dataclass
class _Kept:
    networks: GraphNetworks | None = None
    # Without this lock, each thread of a batch would build its own.
    building: threading.Lock = field(default_factory=threading.Lock)


_kept: WeakKeyDictionary[Graph, _Kept] = WeakKeyDictionary()
_shared: WeakKeyDictionary[Nodes, _SharedByNodes] = WeakKeyDictionary()


def _forget_unfinished() -> None:
    """A forked child has none of its parent's threads, so their locks would never be released."""
    for graph in [graph for graph, kept in _kept.items() if kept.networks is None]:
        del _kept[graph]


if hasattr(os, "register_at_fork"):  # Windows does not fork
    os.register_at_fork(after_in_child=_forget_unfinished)


def networks_of(graph: Graph, supervisor: Supervisor) -> GraphNetworks:
    kept = _kept.setdefault(graph, _Kept())
    if kept.networks is None:
        with supervisor.holding(kept.building):
            kept.networks = kept.networks or _build(graph, supervisor)
    return kept.networks


@Kernel
def _reduce(
    network: CompactNetwork,
    nodes: View,
    node_count: int,
    ends: View,
    potentials: View,
    room: View,
    order: View,
    numbers: View,
    into: CompactNetwork,
) -> None:
    # An arc may lead to the nodes whose new number, plus one, is in `numbers`.
    for node in range(node_count):
        numbers[nodes[node]] = node + 1
    numbers[nodes[ends[0]]] = 0
    size = 0
    for tail in range(node_count):
        old = nodes[tail]
        for arc in range(network.first[old], network.first[old + 1]):
            head = numbers[network.arcs[arc].head] - 1
            if (head < 0) | (head == tail) | (tail == ends[1]):
                continue
            cost = plus(network.arcs[arc].cost, minus(potentials[head], potentials[tail]))
            if at_most(cost, room[tail]):
                into.arcs[size] = (head, permuted(cost, order))
                into.ids[size] = network.ids[arc]
                size += 1
        into.first[tail + 1] = size
    into.first[node_count + 1] = size


def reduced_network(
    network: CompactNetwork,
    nodes: NDArray[np.int32],
    ends: tuple[int, int],
    potentials: NDArray[np.int64],
    room: NDArray[np.int64],
    order: list[int],
    supervisor: Supervisor,
) -> CompactNetwork:
    """The arcs among `nodes`, with their costs reduced by the nodes' potentials.

    The nodes are numbered anew, in their order, and `ends` are the new numbers of the source and
    the target. New objective i is old objective `order[i]`. An arc is dropped if it is a loop,
    enters the source, leaves the target, or costs more than its tail's row of `room`. The source's
    room is the most that a whole path may cost, so it decides the width.
    """
    first, memory = network.first.array, supervisor.memory
    most_arcs = int((first[nodes + 1] - first[nodes]).sum())
    width = width_for(max(room[ends[0]].tolist()) + 1)
    into = empty_network(len(nodes), most_arcs, width, len(order), memory)
    arrays = np.array(ends, np.int64), potentials, room, np.array(order, np.int64)
    numbers = memory.zeros(network.node_count, INDEX)
    supervisor.call(_reduce, network, View(nodes), len(nodes), *map(View, arrays), numbers, into)
    return into
