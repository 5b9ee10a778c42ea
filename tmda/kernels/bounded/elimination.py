"""Shrinks a query's network by removing nodes of low degree, such as dead ends and chains.

Each arc into a removed node is joined with each arc out of it, so every path keeps its cost. A node
is removed only if that adds no arcs to the network. A round removes nodes that are not neighbours
of each other, and writes a new network.
"""

from dataclasses import replace

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import plus
from tmda.kernels.runtime.memory import INDEX, Pool, View, append, has_room, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures.labels import JOIN, Cost, at_most
from tmda.kernels.structures.network import CompactNetwork, empty_network

_MOST_ROUNDS = 32
# A node with more arcs out of it stays.
_MOST_ARCS = 12
# A new arc is compared with this many of its tail's arcs, so that a hub takes no quadratic time.
_COMPARED_ARCS = 32
# A round must remove this share of the nodes to be worth a copy of the network.
_LEAST_SHARE = 0.08

# A node's `fate` in one round. The ends stay, and so do the neighbours of a removed node.
_FREE, _STAYS, _REMOVED = range(3)
_NODE = struct(entering=INDEX, fate=INDEX, number=INDEX)


@Kernel
def _choose(network: CompactNetwork, node_count: int, nodes: View) -> int:
    """Mark the nodes to remove, number the others anew, and count the joins that this may take."""
    first, arcs = network.first, network.arcs
    for index in range(first[node_count]):
        nodes[arcs[index].head].entering += 1
    kept, all_joins = 0, 0
    for node in range(node_count):
        here, leaving = nodes[node], first[node + 1] - first[node]
        joins, most = here.entering * leaving, here.entering + leaving
        # An arc is not joined to one that leads straight back. Such pairs are slow to count, so
        # first see whether one for each arc would be enough.
        may_fit = joins - min(here.entering, leaving) <= most
        if (here.fate == _FREE) & (leaving <= _MOST_ARCS) & may_fit:
            removable = True
            for index in range(first[node], first[node + 1]):
                head = arcs[index].head
                removable &= nodes[head].fate != _REMOVED
                for back in range(first[head], min(first[head + 1], first[head] + _MOST_ARCS)):
                    joins -= arcs[back].head == node
            if removable and joins <= most:
                for index in range(first[node], first[node + 1]):
                    nodes[arcs[index].head].fate = _STAYS
                here.fate = _REMOVED
                all_joins += joins
                continue
        here.number = kept
        kept += 1
    return all_joins


@inlined
def _add_arc(
    into: CompactNetwork, start: int, size: int, head: int, cost: Cost, arc_id: int
) -> int:
    """Add an arc to a node's arcs, which are those from `start` to `size`. Return the new size.

    Of two parallel arcs, one that is no better than the other is dropped.
    """
    for index in range(size - 1, max(start, size - _COMPARED_ARCS) - 1, -1):
        twin = into.arcs[index]
        if twin.head == head:
            if at_most(twin.cost, cost):
                return size
            if at_most(cost, twin.cost):
                size -= 1
                into.arcs[index], into.ids[index] = into.arcs[size], into.ids[size]
    into.arcs[size], into.ids[size] = (head, cost), arc_id
    return size + 1


@Kernel
def _rebuild(
    network: CompactNetwork,
    node_count: int,
    nodes: View,
    ceiling: View,
    joins: Pool,
    most_joins: int,
    into: CompactNetwork,
    _work: View,
) -> int:
    """Write the network without the removed nodes. It pauses only to let `joins` grow."""
    if not has_room(joins, most_joins):
        return PAUSED
    first, arcs, ids = network.first, network.arcs, network.ids
    size = 0
    for tail in range(node_count):
        if nodes[tail].fate == _REMOVED:
            continue
        start = size
        for index in range(first[tail], first[tail + 1]):
            arc = arcs[index]
            if nodes[arc.head].fate != _REMOVED:
                size = _add_arc(into, start, size, nodes[arc.head].number, arc.cost, ids[index])
                continue
            for onward in range(first[arc.head], first[arc.head + 1]):
                head, cost = arcs[onward].head, plus(arc.cost, arcs[onward].cost)
                if head != tail and at_most(cost, ceiling[0]):
                    join = append(joins, (ids[index], ids[onward]))
                    size = _add_arc(into, start, size, nodes[head].number, cost, -join)
        into.first[nodes[tail].number + 1] = size
        into.first[nodes[tail].number + 2] = size
    return FINISHED


def eliminate(instance: Prepared, supervisor: Supervisor) -> tuple[Prepared, Pool]:
    """The instance with fewer nodes, and the joins that its arcs may stand for."""
    memory, ceiling = supervisor.memory, View(instance.ceiling[None])
    instance, joins = replace(instance, shortcuts=None), Pool(memory, JOIN)
    for _ in range(_MOST_ROUNDS):
        supervisor.look_up()
        network, count = instance.network, instance.network.node_count
        with memory.borrowing():
            nodes = memory.zeros(count, _NODE)
            nodes["fate"][[instance.source, instance.target]] = _STAYS
            most_joins = supervisor.call(_choose, network, count, nodes)
            kept = instance.nodes[nodes["fate"] != _REMOVED]
            if count - len(kept) < _LEAST_SHARE * count:
                break
            size = len(kept), network.arc_count
            into = empty_network(*size, network.width, len(instance.order), memory)
            state = network, count, nodes, ceiling, joins, most_joins, into
            supervisor.run([Resumable(supervisor, _rebuild, *state)], 1)
        source, target = nodes["number"][[instance.source, instance.target]].tolist()
        instance = replace(instance, network=into, nodes=kept, source=source, target=target)
    if joins.size > 1:
        memory.spend(sum(part.array.nbytes for part in (*instance.network, joins)))
    return instance, joins
