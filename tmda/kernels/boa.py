"""BOA*, with a lazy queue: it holds many paths per node and drops the dominated on extraction.

With shortcuts this is BOA*enh, and as two linked sides BOBA*.
"""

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
from tmda.kernels.runtime.intrinsics import plus, prefetch, read_shared
from tmda.kernels.runtime.memory import Pool, View, append
from tmda.kernels.runtime.supervisor import PAUSED, Resumable, Supervisor
from tmda.kernels.search import SearchSide
from tmda.kernels.structures import buckets, heap
from tmda.kernels.structures.buckets import Buckets
from tmda.kernels.structures.labels import STEP, Label, copy_of, count_extraction, note_queue_size


@inlined
def _pop(queue: Pool, bucket_queue: Buckets | None) -> Label:
    if bucket_queue is not None:
        return buckets.pop(queue, bucket_queue)
    label = copy_of(queue[heap.TOP])
    heap.remove_top(queue, None)
    return label


@inlined
def _push(queue: Pool, bucket_queue: Buckets | None, label: Label) -> None:
    if bucket_queue is not None:
        buckets.push(queue, bucket_queue, label)
    else:
        heap.push(queue, None, label)


@inlined
def _fetch_ahead(shared: Shared, bucket_queue: Buckets) -> None:
    """Ask for what a whole batch reads at once, so that the waits for memory overlap."""
    cursor, network = bucket_queue.cursor[0], shared.network
    for index in range(cursor.next, cursor.stop):
        node = shared.queue[index].node
        prefetch(shared.gamma, node)
        prefetch(shared.per_node, node)
        prefetch(network.arcs, network.first[node])
        prefetch(network.arcs, network.first[node + 1])


@Kernel
def _search(
    shared: Shared,
    trail: Pool,
    bucket_queue: Buckets | None,
    most_arcs: int,
    tally: View | None,
    work: View,
) -> int:
    network, gamma, counts = shared.network, shared.gamma, shared.counts[0]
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
                _fetch_ahead(shared, bucket_queue)
            buckets.finish_refill(shared.queue, bucket_queue)
            if not are_all_due_soon:
                _fetch_ahead(shared, bucket_queue)
            continue
        if work_left < 0 or not can_expand(shared, trail, most_arcs):
            return PAUSED
        label = _pop(shared.queue, bucket_queue)
        note_queue_size(counts)
        count_extraction(counts, tally, label.node)
        if is_past_other_side(shared, label):
            break
        if label.cost[1] >= gamma[label.node] or not settle(shared, bucket_queue, label):
            continue

        first_bound, second_bound = read_shared(shared.first_bound, 0), shared.second_bound[0]
        start, stop = network.first[label.node], network.first[label.node + 1]
        work_left -= stop - start
        inserted = 0
        for index in range(start, stop):
            arc = network.arcs[index]
            cost = plus(label.cost, arc.cost)
            if (cost[1] < min(gamma[arc.head], second_bound)) & (cost[0] < first_bound):
                _push(shared.queue, bucket_queue, Label(cost, arc.head, trail.size, index))
                inserted += 1
        if inserted:
            counts.insertions += inserted
            append(trail, (label.parent, label.arc))
    return finish(shared)


def prepare(
    instance: Prepared, shared: Shared, queue: str, supervisor: Supervisor
) -> tuple[Resumable, SearchSide]:
    trail = Pool(supervisor.memory, STEP)
    bucket_queue = start_queue(shared, instance, queue, supervisor.memory)
    most_arcs, tally = instance.network.most_arcs, supervisor.tally(instance)
    task = Resumable(supervisor, _search, shared, trail, bucket_queue, most_arcs, tally)
    return task, side_of(shared, instance, trail, bucket_queue)
