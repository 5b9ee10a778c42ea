"""T-MDA, and MDA, which is T-MDA on arc costs that were not reduced."""

from typing import NamedTuple

import numpy as np

from tmda.kernels.preprocessing.network import Network
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import lex_less, plus, prefetch
from tmda.kernels.runtime.memory import INDEX, Pool, View, append, has_room
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.search import Side
from tmda.kernels.structures import fronts, heap, lists
from tmda.kernels.structures.fronts import Fronts
from tmda.kernels.structures.labels import (
    COUNTS,
    EVERYTHING,
    NO_ARC,
    Cost,
    Label,
    at_most,
    copy_of,
    count_extraction,
    label_layout,
    new_solutions,
    note_queue_size,
)
from tmda.kernels.structures.lists import Lists


class _State(NamedTuple):
    network: Network
    target: int
    # β_t, in the terms of a label's cost.
    bound: View
    ceiling: View
    # For MDA, π per node. For T-MDA the costs hold it already.
    targeted: bool
    ahead: View
    queue: Pool
    positions: View
    lists: Lists
    fronts: Fronts
    solutions: Pool
    counts: View


@inlined
def _is_pruned(state: _State, node: int, cost: Cost) -> bool:
    estimate = cost if state.targeted else plus(cost, state.ahead[node])
    # This test comes first, since a cost above the ceiling may not fit the width of a front.
    if not at_most(estimate, state.ceiling[0]) or fronts.dominates(state.fronts, node, cost):
        return True
    if state.solutions.size:
        return fronts.dominates(state.fronts, state.target, estimate)
    # Only until now can the bound prune what the front does not.
    return at_most(state.bound[0], estimate)


@inlined
def _replace_by_next_queue_path(state: _State, label: Label) -> None:
    """Take the label off the top of the queue, and run nextQueuePath for its node."""
    nqp, node = state.lists, label.node
    best, best_cost = -1, label.cost
    for slot in range(nqp.first[node], nqp.first[node + 1]):
        a_list = nqp.of_slot[slot]
        while a_list.first:
            cost = lists.first_cost(nqp, a_list)
            if best >= 0 and not lex_less(cost, best_cost):
                break
            if not _is_pruned(state, node, cost):
                best, best_cost = slot, cost
                break
            lists.remove_first(nqp, a_list)
    if best < 0:
        heap.remove_top(state.queue, state.positions)
    else:
        a_list = nqp.of_slot[best]
        promoted = Label(best_cost, node, a_list.first, a_list.arc)
        heap.replace_top(state.queue, state.positions, promoted)
        lists.remove_first(nqp, a_list)
        state.counts[0].insertions += 1


@inlined
def _propagate(state: _State, label: Label) -> None:
    position = state.positions[label.node]
    if position and not lex_less(label.cost, state.queue[position].cost):
        # Checked only if it comes up for the queue, when more is known.
        lists.append(state.lists, label)
    elif not _is_pruned(state, label.node, label.cost):
        if position:
            lists.prepend(state.lists, state.queue[position])
            heap.sift_up(state.queue, state.positions, position, label)
        else:
            heap.push(state.queue, state.positions, label)
            state.counts[0].insertions += 1


@Kernel
def _search(state: _State, tally: View | None, work: View) -> int:
    network, queue = state.network, state.queue
    left = work[0]
    while queue.size > heap.TOP:
        label = copy_of(queue[heap.TOP])
        node = label.node
        start, stop = network.first[node], network.first[node + 1]
        if not (
            left > 0
            and has_room(queue, stop - start)
            and has_room(state.lists.trail, lists.RUN)
            and has_room(state.solutions, 1)
            and fronts.can_add(state.fronts, node, label.cost)
        ):
            return PAUSED
        left -= 1 + stop - start

        lists.fetch_paths(state.lists, network, node)
        previous = -1 if label.arc == NO_ARC else lists.of_arc(state.lists, label.arc).tail
        note_queue_size(state.counts[0])
        count_extraction(state.counts[0], tally, node)
        fronts.add(state.fronts, node, label.cost)
        if node == state.target:
            append(state.solutions, label)
        _replace_by_next_queue_path(state, label)
        if node == state.target:
            continue

        upcoming = queue[heap.TOP].node
        lists.fetch_arcs(state.lists, network, upcoming)
        prefetch(state.fronts.costs, state.fronts.of_node[upcoming].start)
        step = lists.make_permanent(state.lists, label)
        for index in range(start, stop):
            arc = network.arcs[index]
            if arc.head != previous:
                _propagate(state, Label(plus(label.cost, arc.cost), arc.head, step, index))
    return FINISHED


def prepare(instance: Prepared, queue: str, supervisor: Supervisor) -> tuple[Resumable, Side]:
    network, memory, ahead = instance.network, supervisor.memory, instance.ahead
    objectives = len(instance.order)
    layout = label_layout(network.width, objectives)
    state = _State(
        network=network,
        target=instance.target,
        bound=View(instance.bound[None]),
        ceiling=View(instance.ceiling[None]),
        targeted=ahead is None,
        ahead=View(np.zeros((1, objectives), np.int64) if ahead is None else ahead),
        queue=Pool(memory, layout, reserved=heap.TOP + 1),
        positions=memory.zeros(network.node_count, INDEX),
        lists=lists.new_lists(network, supervisor),
        fronts=fronts.new_fronts(memory, network.node_count, network.width),
        solutions=new_solutions(memory, layout),
        counts=memory.zeros(1, COUNTS),
    )
    state.queue[heap.TOP] = Label((0,) * objectives, instance.source, 0, NO_ARC)
    state.counts["insertions"] = 1

    def reached() -> int:
        return int(state.queue[heap.TOP]["cost"][0]) if state.queue.size > heap.TOP else EVERYTHING

    side = Side(instance, state.solutions, state.lists.trail, state.counts, lambda: 0, reached)
    return Resumable(supervisor, _search, state, supervisor.tally(instance)), side
