"""T-MDA, and MDA, which is T-MDA on arc costs that were not reduced."""

from typing import Any, NamedTuple

import numpy as np

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import lex_less, plus, prefetch
from tmda.kernels.runtime.memory import INDEX, Pool, View, append, has_room
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.search import SearchSide
from tmda.kernels.structures import buckets, fronts, heap, lists
from tmda.kernels.structures.buckets import CHUNK, Buckets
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
from tmda.kernels.structures.network import CompactNetwork


class _State(NamedTuple):
    network: CompactNetwork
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


class _Later(NamedTuple):
    """With buckets, only the paths of the current first cost are in the heap. The rest are here."""

    labels: Pool
    bucket_queue: Buckets
    # Per node, its queue path. A label that decreaseKey replaces stays behind in its bucket.
    queued: View


# The position of a node whose queue path is in a bucket.
_IN_BUCKET = -1


@inlined
def _is_pruned(state: _State, node: int, cost: Cost) -> bool:
    estimate = cost if state.targeted else plus(cost, state.ahead[node])
    # This test comes first, since a cost above the ceiling may not fit the width of a front.
    if not at_most(estimate, state.ceiling[0]) or fronts.dominates(state.fronts, node, cost):
        return True
    if state.solutions.size:
        return fronts.dominates(state.fronts, state.target, estimate)
    # The bound is needed only until the first solution, which dominates all that lies beyond it.
    return at_most(state.bound[0], estimate)


@inlined
def _admit(state: _State, later: _Later) -> None:
    """Move a batch from the buckets to the heap."""
    buckets.start_refill(later.labels, later.bucket_queue)
    cursor = later.bucket_queue.cursor[0]
    if buckets.is_last_batch(later.bucket_queue):
        for index in range(cursor.next, cursor.stop):
            node = later.labels[index].node
            prefetch(later.queued, node)
            prefetch(state.fronts.of_node, node)
            lists.fetch_arcs(state.lists, state.network, node)
        for index in range(cursor.next, cursor.stop):
            node = later.labels[index].node
            lists.fetch_paths(state.lists, state.network, node)
            prefetch(state.fronts.costs, state.fronts.of_node[node].start)
    buckets.finish_refill(later.labels, later.bucket_queue)
    while not buckets.is_spent(later.bucket_queue):
        node = buckets.pop(later.labels, later.bucket_queue).node
        if state.positions[node] == _IN_BUCKET and later.queued[node].cost[0] == cursor.key:
            heap.push(state.queue, state.positions, copy_of(later.queued[node]))


@inlined
def _queue_path(state: _State, later: _Later | None, node: int) -> Any:
    if later is None:
        return state.queue[state.positions[node]]
    return later.queued[node]


@inlined
def _offer(state: _State, later: _Later | None, label: Label) -> None:
    """Insert the label, or if its node has a queue path, decreaseKey."""
    node, key = label.node, label.cost[0]
    position = state.positions[node]
    state.counts[0].insertions += position == 0
    if later is not None:
        moves = (position == 0) | (later.queued[node].cost[0] != key)
        later.queued[node] = label
        if key != later.bucket_queue.cursor[0].key:
            if moves:
                buckets.push(later.labels, later.bucket_queue, label)
            state.positions[node] = _IN_BUCKET
            return
    if position > 0:
        heap.sift_up(state.queue, state.positions, position, label)
    else:
        heap.push(state.queue, state.positions, label)


@inlined
def _replace_by_next_queue_path(state: _State, later: _Later | None, label: Label) -> None:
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
        return
    a_list = nqp.of_slot[best]
    promoted = Label(best_cost, node, a_list.first, a_list.arc)
    lists.remove_first(nqp, a_list)
    if later is None:
        heap.replace_top(state.queue, state.positions, promoted)
        state.counts[0].insertions += 1
    else:
        heap.remove_top(state.queue, state.positions)
        _offer(state, later, promoted)


@inlined
def _propagate(state: _State, later: _Later | None, label: Label) -> None:
    position = state.positions[label.node]
    if position and not lex_less(label.cost, _queue_path(state, later, label.node).cost):
        # Checked only if it comes up for the queue, when more is known.
        lists.append(state.lists, label)
    elif not _is_pruned(state, label.node, label.cost):
        if position:
            lists.prepend(state.lists, _queue_path(state, later, label.node))
        _offer(state, later, label)


@Kernel
def _search(state: _State, later: _Later | None, tally: View | None, work: View) -> int:
    network, queue, counts = state.network, state.queue, state.counts[0]
    work_left = work[0]
    while counts.insertions > counts.extractions:
        if later is not None and (
            queue.size == heap.TOP or buckets.may_hold_current_key(later.bucket_queue)
        ):
            if not (
                work_left > 0
                and has_room(queue, CHUNK)
                and buckets.can_refill(later.labels, later.bucket_queue)
            ):
                return PAUSED
            size = queue.size
            _admit(state, later)
            if queue.size == size:  # paths that reach the heap count as work when extracted
                work_left -= 1
            continue

        label = copy_of(queue[heap.TOP])
        node = label.node
        start, stop = network.first[node], network.first[node + 1]
        if not (
            work_left > 0
            and has_room(queue, stop - start)
            and (later is None or buckets.can_push(later.labels, 1 + stop - start))
            and has_room(state.lists.trail, lists.RUN)
            and has_room(state.solutions, 1)
            and fronts.can_add(state.fronts, node, label.cost)
        ):
            return PAUSED
        work_left -= 1 + stop - start

        lists.fetch_paths(state.lists, network, node)
        previous = -1 if label.arc == NO_ARC else lists.of_arc(state.lists, label.arc).tail
        note_queue_size(counts)
        count_extraction(counts, tally, node)
        fronts.add(state.fronts, node, label.cost)
        if node == state.target:
            append(state.solutions, label)
        _replace_by_next_queue_path(state, later, label)
        if node == state.target:
            continue

        upcoming = queue[heap.TOP].node
        lists.fetch_arcs(state.lists, network, upcoming)
        prefetch(state.fronts.costs, state.fronts.of_node[upcoming].start)
        step = lists.make_permanent(state.lists, label)
        for index in range(start, stop):
            arc = network.arcs[index]
            if arc.head != previous:
                _propagate(state, later, Label(plus(label.cost, arc.cost), arc.head, step, index))
    return FINISHED


def prepare(instance: Prepared, queue: str, supervisor: Supervisor) -> tuple[Resumable, SearchSide]:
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
    state.queue[heap.TOP] = empty_path = Label((0,) * objectives, instance.source, 0, NO_ARC)
    later = None
    if queue == "bucket":
        labels = Pool(memory, layout)
        scale = buckets.fitting_scale(network, instance.ceiling[0])
        bucket_queue = buckets.new_buckets(memory, labels, empty_path, scale)
        bucket_queue.cursor["next"] += 1  # skip the empty path, which is in the heap already
        later = _Later(labels, bucket_queue, memory.zeros(network.node_count, layout))
    state.counts["insertions"] = 1

    def reached() -> int:
        if state.counts["insertions"][0] == state.counts["extractions"][0]:
            return EVERYTHING
        if later and state.queue.size == heap.TOP:
            return int(later.bucket_queue.least[later.bucket_queue.tops.array > 0].min())
        return int(state.queue[heap.TOP]["cost"][0])

    side = SearchSide(
        instance, state.solutions, state.lists.trail, state.counts, lambda: 0, reached
    )
    return Resumable(supervisor, _search, state, later, supervisor.tally(instance)), side
