"""Graphs as the kernels read them: arcs side by side, grouped by the node that they leave."""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tmda.graph import Graph
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import minus, permuted, plus
from tmda.kernels.runtime.memory import INDEX, Allowance, View, infinity, struct
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.labels import at_most

LEFT_OUT = -1


class Network(NamedTuple):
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
    def dearest_first_cost(self) -> int:
        return int(self.arcs.array["cost"][: self.arc_count, 0].max(initial=0))

    @property
    def width(self) -> np.dtype:
        return self.arcs.array["cost"].dtype

    def tails(self) -> NDArray[np.int32]:
        return np.arange(self.node_count, dtype=INDEX).repeat(np.diff(self.first[:-1]))


def width_for(largest: int) -> DTypeLike:
    return np.int32 if largest < infinity(np.int32) else np.int64


def _empty_network(
    nodes: int, arcs: int, width: DTypeLike, objectives: int, memory: Allowance
) -> Network:
    layout = struct(head=INDEX, cost=(width, (objectives,)))
    zeros = memory.zeros
    return Network(zeros(nodes + 2, INDEX), zeros(arcs, layout), zeros(arcs, INDEX))


# For counting sorts of arcs. They count node v's arcs in first[v + 2], and filling
# moves first[v + 1] from the start of v's arcs to their end.


@inlined
def accumulate(first: View, node_count: int) -> None:
    for node in range(node_count):
        first[node + 2] += first[node + 1]


@inlined
def next_slot(first: View, node: int) -> int:
    first[node + 1] += 1
    return first[node + 1] - 1


@Kernel
def _group_by_head(
    tails: View, heads: View, costs: View, node_count: int, arc_count: int, into: Network
) -> None:
    for arc in range(arc_count):
        into.first[heads[arc] + 2] += 1
    accumulate(into.first, node_count)
    for arc in range(arc_count):
        slot = next_slot(into.first, heads[arc])
        into.arcs[slot] = (tails[arc], costs[arc])
        into.ids[slot] = arc


@Kernel
def _drop_parallel(network: Network, node_count: int, after_twin: View) -> None:
    """Where an arc is no better than its parallel twin, make it a loop, which no path takes."""
    for node in range(node_count):
        for index in range(network.first[node], network.first[node + 1]):
            arc = network.arcs[index]
            if after_twin[arc.head] > network.first[node]:
                twin = network.arcs[after_twin[arc.head] - 1]
                if at_most(twin.cost, arc.cost):
                    arc.head = node
                    continue
                if at_most(arc.cost, twin.cost):
                    twin.head = node
            after_twin[arc.head] = index + 1


_incoming_arcs: WeakKeyDictionary[Graph, Network] = WeakKeyDictionary()
_building = threading.Lock()


def incoming_arcs(graph: Graph, supervisor: Supervisor) -> Network:
    """The graph with every arc turned round. It is built once and serves every query."""
    with _building:  # or each thread of a batch would build its own
        if graph not in _incoming_arcs:
            size = len(graph.nodes), graph.arc_count
            width = width_for(max(graph.path_cost_bounds))
            memory = Allowance()  # it belongs to the graph, and counts against no query
            network = _empty_network(*size, width, len(graph.objectives), memory)
            arrays = View(graph.tails), View(graph.heads), View(graph.costs)
            supervisor.call(_group_by_head, *arrays, *size, network)
            supervisor.call(_drop_parallel, network, size[0], memory.zeros(size[0], INDEX))
            _incoming_arcs[graph] = network
        return _incoming_arcs[graph]


@Kernel
def _turn_round(
    network: Network,
    members: View,
    numbers: View,
    potentials: View,
    order: View,
    largest: View,
    node_count: int,
    into: Network,
) -> None:
    for filling in range(2):
        for head in range(node_count):
            old = members[head]
            if numbers[old] == LEFT_OUT:
                continue
            for arc in range(network.first[old], network.first[old + 1]):
                tail = numbers[network.arcs[arc].head]
                if (tail == LEFT_OUT) | (tail == head):
                    continue
                cost = plus(network.arcs[arc].cost, minus(potentials[head], potentials[tail]))
                useful = at_most(cost, largest[0])
                if useful and filling:
                    slot = next_slot(into.first, tail)
                    into.arcs[slot] = (head, permuted(cost, order))
                    into.ids[slot] = network.ids[arc]
                elif useful:
                    into.first[tail + 2] += 1
        if not filling:
            accumulate(into.first, node_count)


def reduced_network(
    network: Network,
    members: NDArray[np.intp],
    potentials: NDArray[np.int64],
    order: list[int],
    limits: list[int],
    supervisor: Supervisor,
    useful: NDArray[np.bool_] | None = None,
) -> Network:
    """Turn the arcs among `members` round, and reduce their costs by the members' potentials.

    The members are numbered anew, in their order. New objective i is old objective `order[i]`.
    An arc is dropped if it is a loop, if a reduced cost reaches its objective's limit, or if an
    end is not `useful`.
    """
    numbers = np.full(network.node_count, LEFT_OUT, INDEX)
    numbers[members] = np.arange(len(members), dtype=INDEX)
    if useful is not None:
        numbers[~useful] = LEFT_OUT
    first = network.first.array
    most_arcs = int((first[members + 1] - first[members]).sum())
    width = width_for(max(limits))
    into = _empty_network(len(members), most_arcs, width, len(order), supervisor.memory)
    arrays: list[NDArray] = [
        members,
        numbers,
        potentials,
        np.array(order, np.int64),
        np.array([limits], np.int64) - 1,
    ]
    supervisor.call(_turn_round, network, *map(View, arrays), len(members), into)
    return into
