"""T-BDA, whose queue holds one path per node. Two linked sides make BT-BDA."""

from typing import NamedTuple

import numpy as np

from tmda.kernels import buckets, heap
from tmda.kernels.biobjective import (
    Shared,
    can_expand,
    finish,
    is_past_other_side,
    make_permanent,
    settle,
)
from tmda.kernels.buckets import Buckets
from tmda.kernels.compiler import Kernel, inlined
from tmda.kernels.intrinsics import lex_less, plus, read_shared
from tmda.kernels.labels import NO_ARC, Label, copy_of, count_extraction
from tmda.kernels.memory import INDEX, View, struct
from tmda.kernels.network import Incoming, number_incoming
from tmda.kernels.preprocess import Instance
from tmda.kernels.supervisor import PAUSED, Supervisor, Task


def step_layout(width: np.dtype) -> np.dtype:
    """A step of the trail, which also links each node's permanent paths in order."""
    return struct(parent=INDEX, arc=INDEX, cost=(width, (2,)), following=INDEX)


class _State(NamedTuple):
    incoming: Incoming
    # By incoming slot: the arc, its cost, and lastProcessedPath, which is 0 once the list is spent.
    entries: View
    # Per node: its newest permanent path, its queue path, and where that is (0 for nowhere).
    newest: View
    queued: View
    positions: View


@inlined
def _offer(shared: Shared, state: _State, stacks: Buckets | None, label: Label) -> None:
    """Insert the label, or decreaseKey if it comes before its node's queue path."""
    position = state.positions[label.node]
    if position and not lex_less(label.cost, state.queued[label.node].cost):
        return
    shared.counts[0].insertions += position == 0
    if stacks is not None:
        # The old label stays in its bucket, and is passed over when it comes up.
        if not position or label.cost[0] != state.queued[label.node].cost[0]:
            buckets.push(shared.queue, stacks, label)
        state.positions[label.node] = 1
    elif position:
        heap.sift_up(shared.queue, state.positions, position, label)
    else:
        heap.push(shared.queue, state.positions, label)
    state.queued[label.node] = label


@inlined
def _extract(shared: Shared, state: _State, stacks: Buckets | None) -> Label:
    if stacks is None:
        label = copy_of(shared.queue[heap.TOP])
        heap.remove_top(shared.queue, state.positions)
        return label
    while True:
        label = buckets.pop(shared.queue, stacks)
        queued = state.queued[label.node]
        if state.positions[label.node] and queued.cost[0] == label.cost[0]:
            state.positions[label.node] = 0
            return copy_of(queued)


@inlined
def _next_candidate(shared: Shared, state: _State, label: Label) -> Label:
    """The node's next queue path. Its arc is NO_ARC if there is none that is still of use."""
    limit = min(label.cost[1], shared.second_bound[0])
    best = Label((read_shared(shared.first_bound, 0), 0), label.node, 0, NO_ARC)
    for slot in range(state.incoming.first[label.node], state.incoming.first[label.node + 1]):
        entry = state.entries[slot]
        path = entry.path
        while path:
            cost = plus(shared.trail[path].cost, entry.cost)
            if cost[1] < limit:
                if lex_less(cost, best.cost):
                    best = Label(cost, label.node, path, entry.arc)
                break
            path = shared.trail[path].following
        entry.path = path
    return best


@Kernel
def _search(
    shared: Shared, state: _State, stacks: Buckets | None, most_arcs: int, work: View
) -> int:
    network, trail, counts = shared.network, shared.trail, shared.counts[0]
    left = work[0]
    while counts.insertions > counts.extractions:
        if left <= 0 or not can_expand(shared, most_arcs):
            return PAUSED
        count_extraction(counts)
        label = _extract(shared, state, stacks)
        node = label.node
        if is_past_other_side(shared, label):
            break
        start, stop = network.first[node], network.first[node + 1]
        left -= stop - start + state.incoming.first[node + 1] - state.incoming.first[node]

        expand = settle(shared, label)
        candidate = _next_candidate(shared, state, label)
        if candidate.arc != NO_ARC:
            _offer(shared, state, stacks, candidate)
        if not expand:
            continue

        first_bound, second_bound = read_shared(shared.first_bound, 0), shared.second_bound[0]
        success = False
        for index in range(start, stop):
            arc = network.arcs[index]
            cost = plus(label.cost, arc.cost)
            if (cost[1] < min(shared.gamma[arc.head], second_bound)) & (cost[0] < first_bound):
                success = True
                entry = state.entries[state.incoming.slots[index]]
                entry.path = entry.path or trail.size
                _offer(shared, state, stacks, Label(cost, arc.head, trail.size, index))
        if success:
            path = make_permanent(trail, label)
            trail[path].cost, trail[path].following = label.cost, 0
            trail[state.newest[node]].following = path
            state.newest[node] = path
    return finish(shared)


def start(
    instance: Instance, shared: Shared, stacks: Buckets | None, supervisor: Supervisor
) -> Task:
    network, zeros = instance.network, supervisor.memory.zeros
    nodes, arcs = network.node_count, network.arc_count
    state = _State(
        incoming=number_incoming(network, supervisor),
        entries=zeros(arcs, struct(cost=(network.width, (2,)), arc=INDEX, path=INDEX)),
        newest=zeros(nodes, INDEX),
        queued=zeros(nodes, shared.queue.array.dtype),
        positions=zeros(nodes, INDEX),
    )
    slots = state.incoming.slots.array
    state.entries["cost"][slots] = network.arcs["cost"][:arcs]
    state.entries["arc"][slots] = np.arange(arcs)
    state.queued[instance.source] = Label((0, 0), instance.source, 0, NO_ARC)
    state.positions[instance.source] = heap.TOP
    return Task(supervisor, _search, shared, state, stacks, network.most_arcs)
