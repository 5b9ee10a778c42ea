"""T-BDA, whose queue holds one path per node. Two linked sides make BT-BDA."""

from typing import NamedTuple

from tmda.kernels.biobjective import (
    Shared,
    can_expand,
    finish,
    is_past_other_side,
    settle,
    side_of,
    start_queue,
)
from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import lex_less, plus, prefetch, read_shared
from tmda.kernels.runtime.memory import INDEX, View
from tmda.kernels.runtime.supervisor import PAUSED, Resumable, Supervisor
from tmda.kernels.search import SearchSide
from tmda.kernels.structures import buckets, heap, lists
from tmda.kernels.structures.buckets import Buckets
from tmda.kernels.structures.labels import NO_ARC, Label, copy_of, count_extraction, note_queue_size
from tmda.kernels.structures.lists import Lists

# The node of a label that decreaseKey left behind in its bucket.
_REPLACED = -1


class _State(NamedTuple):
    # Per arc, the paths that are still to be tried. They start at its lastProcessedPath.
    lists: Lists
    # Per node: its queue path, and where that is in the queue (0 for nowhere).
    queued: View
    positions: View


@inlined
def _offer(shared: Shared, state: _State, bucket_queue: Buckets | None, label: Label) -> None:
    """Insert the label, or decreaseKey if it comes before its node's queue path."""
    position = state.positions[label.node]
    if position and not lex_less(label.cost, state.queued[label.node].cost):
        return
    shared.counts[0].insertions += position == 0
    if bucket_queue is not None:
        # The old label stays in its bucket, and is passed over when it comes up.
        moves = not position or label.cost[0] != state.queued[label.node].cost[0]
        if moves or buckets.is_sorting(bucket_queue):
            buckets.push(shared.queue, bucket_queue, label)
        state.positions[label.node] = 1
    elif position:
        heap.sift_up(shared.queue, state.positions, position, label)
    else:
        heap.push(shared.queue, state.positions, label)
    state.queued[label.node] = label


@inlined
def _fetch_ahead(shared: Shared, state: _State, bucket_queue: Buckets) -> None:
    cursor = bucket_queue.cursor[0]
    for index in range(cursor.next, cursor.stop):
        node = shared.queue[index].node
        prefetch(state.queued, node)
        prefetch(shared.per_node, node)
        lists.fetch_arcs(state.lists, shared.network, node)
    for index in range(cursor.next, cursor.stop):
        lists.fetch_paths(state.lists, shared.network, shared.queue[index].node)


@inlined
def _extract(shared: Shared, state: _State, bucket_queue: Buckets | None) -> Label:
    if bucket_queue is None:
        label = copy_of(shared.queue[heap.TOP])
        lists.fetch_paths(state.lists, shared.network, label.node)
        heap.remove_top(shared.queue, state.positions)
        lists.fetch_arcs(state.lists, shared.network, shared.queue[heap.TOP].node)
        return label
    label = buckets.pop(shared.queue, bucket_queue)
    queued = state.queued[label.node]
    if not state.positions[label.node] or queued.cost[0] != label.cost[0]:
        return Label(label.cost, _REPLACED, 0, NO_ARC)
    state.positions[label.node] = 0
    return copy_of(queued)


@inlined
def _next_candidate(shared: Shared, state: _State, label: Label) -> Label:
    """The node's next queue path. Its arc is NO_ARC if there is none that is still of use."""
    limit = min(label.cost[1], shared.second_bound[0])
    best = Label((read_shared(shared.first_bound, 0), 0), label.node, 0, NO_ARC)
    for slot in range(state.lists.first[label.node], state.lists.first[label.node + 1]):
        a_list = state.lists.of_slot[slot]
        while a_list.first:
            cost = lists.first_cost(state.lists, a_list)
            if cost[1] < limit:
                if lex_less(cost, best.cost):
                    best = Label(cost, label.node, a_list.first, a_list.arc)
                break
            lists.remove_first(state.lists, a_list)
    return best


@Kernel
def _search(
    shared: Shared,
    state: _State,
    bucket_queue: Buckets | None,
    most_arcs: int,
    tally: View | None,
    work: View,
) -> int:
    network, counts = shared.network, shared.counts[0]
    work_left = work[0]
    while counts.insertions > counts.extractions:
        work_left -= 1
        if bucket_queue is not None and buckets.is_spent(bucket_queue):
            if work_left < 0 or not buckets.can_refill(shared.queue, bucket_queue):
                return PAUSED
            buckets.start_refill(shared.queue, bucket_queue)
            # The sooner memory is asked for the better, but only for labels that are due soon.
            are_all_due_soon = buckets.is_last_batch(bucket_queue)
            if are_all_due_soon:
                _fetch_ahead(shared, state, bucket_queue)
            buckets.finish_refill(shared.queue, bucket_queue)
            if not are_all_due_soon:
                _fetch_ahead(shared, state, bucket_queue)
            continue
        if work_left < 0 or not can_expand(shared, state.lists.trail, most_arcs):
            return PAUSED
        label = _extract(shared, state, bucket_queue)
        if label.node == _REPLACED:
            continue
        note_queue_size(counts)
        count_extraction(counts, tally, label.node)
        if is_past_other_side(shared, label):
            break
        start, stop = network.first[label.node], network.first[label.node + 1]
        work_left -= stop - start

        is_worth_expanding = settle(shared, bucket_queue, label)
        candidate = _next_candidate(shared, state, label)
        if candidate.arc != NO_ARC:
            _offer(shared, state, bucket_queue, candidate)
        if not is_worth_expanding:
            continue

        first_bound, second_bound = read_shared(shared.first_bound, 0), shared.second_bound[0]
        step = 0
        for index in range(start, stop):
            arc = network.arcs[index]
            cost = plus(label.cost, arc.cost)
            if (cost[1] < min(shared.gamma[arc.head], second_bound)) & (cost[0] < first_bound):
                if not step:  # a path is stored only once some extension of it survives
                    step = lists.make_permanent(state.lists, label)
                lists.append(state.lists, Label(cost, arc.head, step, index))
                _offer(shared, state, bucket_queue, Label(cost, arc.head, step, index))
    return finish(shared)


def prepare(
    instance: Prepared, shared: Shared, queue: str, supervisor: Supervisor
) -> tuple[Resumable, SearchSide]:
    network, memory = instance.network, supervisor.memory
    state = _State(
        lists=lists.new_lists(network, supervisor),
        queued=memory.zeros(network.node_count, shared.queue.array.dtype),
        positions=memory.zeros(network.node_count, INDEX),
    )
    state.queued[instance.source] = Label((0, 0), instance.source, 0, NO_ARC)
    state.positions[instance.source] = heap.TOP
    bucket_queue = start_queue(shared, instance, queue, memory)
    tally = supervisor.tally(instance)
    task = Resumable(supervisor, _search, shared, state, bucket_queue, network.most_arcs, tally)
    return task, side_of(shared, instance, state.lists.trail, bucket_queue)
