"""T-MDA, and MDA, which is T-MDA on arc costs that were not reduced."""

from typing import NamedTuple

import numpy as np

from tmda.kernels import fronts, heap
from tmda.kernels.compiler import Kernel, inlined
from tmda.kernels.fronts import Fronts
from tmda.kernels.intrinsics import lex_less, plus
from tmda.kernels.labels import (
    COUNTS,
    NO_ARC,
    STEP,
    Cost,
    Label,
    copy_of,
    count_extraction,
    label_layout,
    new_solutions,
)
from tmda.kernels.memory import INDEX, Pool, View, append, has_room, struct
from tmda.kernels.network import Incoming, Network, number_incoming
from tmda.kernels.preprocess import Instance
from tmda.kernels.search import Side
from tmda.kernels.supervisor import FINISHED, PAUSED, Supervisor, Task


class _State(NamedTuple):
    network: Network
    incoming: Incoming
    target: int
    # β_t, in the terms of a label's cost.
    bound: View
    # For MDA, π per node. For T-MDA the costs hold it already.
    targeted: bool
    ahead: View
    queue: Pool
    positions: View
    # The NQP lists: their ends by incoming slot, and their paths. In `waiting`, a label's `node`
    # is the next path of its list, and that of label 0 is the first free label.
    lists: View
    waiting: Pool
    fronts: Fronts
    trail: Pool
    solutions: Pool
    counts: View


@inlined
def _is_pruned(state: _State, node: int, cost: Cost) -> bool:
    if fronts.dominates(state.fronts, node, cost):
        return True
    if not state.targeted:
        cost = plus(cost, state.ahead[node])
    if state.solutions.size:
        return fronts.dominates(state.fronts, state.target, cost)
    # Only until now can the bound prune what the front does not.
    beyond = True
    for i in range(len(cost)):
        beyond &= state.bound[i] <= cost[i]
    return beyond


@inlined
def _store(waiting: Pool, label: Label, following: int) -> int:
    index = waiting[0].node
    if index:
        waiting[0].node = waiting[index].node
    else:
        index = waiting.size
        waiting.size += 1
    waiting[index] = (label.cost, following, label.parent, label.arc)
    return index


@inlined
def _append(state: _State, label: Label) -> None:
    ends = state.lists[state.incoming.slots[label.arc]]
    index = _store(state.waiting, label, 0)
    if ends.first:
        state.waiting[ends.last].node = index
    else:
        ends.first = index
    ends.last = index


@inlined
def _prepend(state: _State, label: Label) -> None:
    ends = state.lists[state.incoming.slots[label.arc]]
    index = _store(state.waiting, label, ends.first)
    if not ends.first:
        ends.last = index
    ends.first = index


@inlined
def _remove_first(state: _State, slot: int) -> None:
    index = state.lists[slot].first
    state.lists[slot].first = state.waiting[index].node
    state.waiting[index].node = state.waiting[0].node
    state.waiting[0].node = index


@inlined
def _next_queue_path(state: _State, node: int) -> int:
    """The slot of the NQP list that starts with the node's next queue path, or -1."""
    best_slot, best = -1, 0
    for slot in range(state.incoming.first[node], state.incoming.first[node + 1]):
        while state.lists[slot].first:
            index = state.lists[slot].first
            cost = state.waiting[index].cost
            if best and not lex_less(cost, state.waiting[best].cost):
                break
            if not _is_pruned(state, node, cost):
                best_slot, best = slot, index
                break
            _remove_first(state, slot)
    return best_slot


@inlined
def _propagate(state: _State, label: Label) -> None:
    position = state.positions[label.node]
    if position and not lex_less(label.cost, state.queue[position].cost):
        # Checked only if it comes up for the queue, when more is known.
        _append(state, label)
    elif not _is_pruned(state, label.node, label.cost):
        if position:
            _prepend(state, copy_of(state.queue[position]))
            heap.sift_up(state.queue, state.positions, position, label)
        else:
            heap.push(state.queue, state.positions, label)
            state.counts[0].insertions += 1


@Kernel
def _search(state: _State, work: View) -> int:
    network, queue = state.network, state.queue
    left = work[0]
    while queue.size > heap.TOP:
        label = copy_of(queue[heap.TOP])
        node = label.node
        start, stop = network.first[node], network.first[node + 1]
        if not (
            left > 0
            and has_room(queue, stop - start)
            and has_room(state.waiting, stop - start)
            and has_room(state.trail, 1)
            and has_room(state.solutions, 1)
            and fronts.can_add(state.fronts, node, label.cost)
        ):
            return PAUSED
        left -= 1 + stop - start

        count_extraction(state.counts[0])
        fronts.add(state.fronts, node, label.cost)
        permanent = append(state.trail, (label.parent, label.arc))
        if node == state.target:
            append(state.solutions, Label(label.cost, node, permanent, NO_ARC))

        slot = _next_queue_path(state, node)
        if slot < 0:
            heap.remove_top(queue, state.positions)
        else:
            found = state.waiting[state.lists[slot].first]
            heap.replace_top(
                queue, state.positions, Label(found.cost, node, found.parent, found.arc)
            )
            _remove_first(state, slot)
            state.counts[0].insertions += 1

        if node != state.target:
            for index in range(start, stop):
                arc = network.arcs[index]
                _propagate(state, Label(plus(label.cost, arc.cost), arc.head, permanent, index))
    return FINISHED


def start(instance: Instance, supervisor: Supervisor) -> tuple[Task, Side]:
    network, memory = instance.network, supervisor.memory
    objectives = len(instance.order)
    layout = label_layout(network.width, objectives)
    state = _State(
        network=network,
        incoming=number_incoming(network, supervisor),
        target=instance.target,
        bound=View(instance.bound),
        targeted=instance.ahead is None,
        ahead=View(
            np.zeros((1, objectives), np.int64) if instance.ahead is None else instance.ahead
        ),
        queue=Pool(memory, layout, reserved=2),
        positions=memory.zeros(network.node_count, INDEX),
        lists=memory.zeros(network.arc_count, struct(first=INDEX, last=INDEX)),
        waiting=Pool(memory, layout),
        fronts=fronts.new_fronts(memory, network.node_count, network.width),
        trail=Pool(memory, STEP, reserved=0),
        solutions=new_solutions(memory, layout),
        counts=memory.zeros(1, COUNTS),
    )
    state.queue[heap.TOP] = ((0,) * objectives, instance.source, 0, NO_ARC)
    state.counts["insertions"] = 1
    side = Side(instance, state.solutions, state.trail, state.counts)
    return Task(supervisor, _search, state), side
