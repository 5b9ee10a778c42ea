"""Lazy LTMOA* (Hernández et al., IJCAI 2023), which is BOA* for any number of objectives.

A path is queued almost unchecked, and dropped on extraction if it is dominated. Dominance checks
only need paths to leave in the order of their first cost, so they wait in unsorted buckets.

The passes of the bounded search run the same loop, and give it a region that paths must end in.
"""

from typing import NamedTuple

import numpy as np

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.regions.region import OUT_OF_REACH, Region, first_reachable_leaf, is_too_deep
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import plus, prefetch
from tmda.kernels.runtime.memory import Pool, View, append, has_room, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.search import SearchSide
from tmda.kernels.structures import buckets, fronts
from tmda.kernels.structures.buckets import CHUNK, ONLY_HEAP, Buckets
from tmda.kernels.structures.fronts import Fronts
from tmda.kernels.structures.labels import (
    COUNTS,
    EVERYTHING,
    NO_ARC,
    STEP,
    Label,
    at_most,
    copy_of,
    count_extraction,
    label_layout,
    new_solutions,
    note_queue_size,
)
from tmda.kernels.structures.network import CompactNetwork

# The paths that are being expanded all have this first cost. `settled` solutions have a lower one.
_LEVEL = struct(cost=np.int64, settled=np.int64)
# Expanding a label costs more than sorting it, so ties are sorted once about one expansion in this
# many is wasted. See `buckets.note_expansion`.
_PRICE_OF_WASTE = 16


class _State(NamedTuple):
    network: CompactNetwork
    tails: View
    target: int
    ceiling: View
    queue: Pool
    bucket_queue: Buckets
    level: View
    fronts: Fronts
    # Per node, the cost of the path that was expanded last.
    newest: View
    trail: Pool
    solutions: Pool
    counts: View


@inlined
def _refill(state: _State, region: Region | None, tally: View | None) -> None:
    """Take a batch from the buckets, less the paths that a quick check finds dominated."""
    queue, network, cursor = state.queue, state.network, state.bucket_queue.cursor[0]
    buckets.start_refill(queue, state.bucket_queue)
    kept = cursor.next
    for index in range(cursor.next, cursor.stop):
        label = copy_of(queue[index])
        queue[kept] = label
        # Without a branch, so that the waits for memory overlap.
        dropped = fronts.newest_dominate(state.fronts, label.node, label.cost)
        kept += not dropped
        if tally is not None:
            tally[label.node] += dropped
    state.counts[0].extractions += cursor.stop - kept
    cursor.stop = kept
    for index in range(cursor.next, kept):
        prefetch(network.arcs, network.first[queue[index].node])
        prefetch(state.tails, queue[index].arc)
        prefetch(state.newest, queue[index].node)
        if region is not None:
            prefetch(region.sums.ahead, queue[index].node)
            prefetch(region.leaf_of_step, queue[index].parent)
    buckets.finish_refill(queue, state.bucket_queue)


@inlined
def _track_level(state: _State, label: Label) -> None:
    """Note the label's first cost, and whether it makes the last expansion at its node a waste."""
    if label.cost[0] != state.level[0].cost:
        state.level[0].cost, state.level[0].settled = label.cost[0], state.solutions.size
    in_vain = at_most(label.cost, state.newest[label.node])
    buckets.note_expansion(state.bucket_queue, in_vain, _PRICE_OF_WASTE)
    state.newest[label.node] = label.cost


@inlined
def _add_solution(state: _State, label: Label) -> None:
    """Add the solution, and drop the ones with the same first cost that it dominates."""
    solutions = state.solutions
    kept = state.level[0].settled
    for index in range(kept, solutions.size):
        solutions[kept] = solutions[index]
        kept += not at_most(label.cost, solutions[kept].cost)
    solutions.size = kept
    append(solutions, label)


@inlined
def _is_needless(state: _State, region: Region | None, label: Label) -> bool:
    """Whether the path is dominated, or cannot end in the region. If not, it is to be expanded."""
    node, cost = label.node, label.cost
    if region is None:
        if fronts.dominates(state.fronts, node, cost):
            return True
        return fronts.dominates(state.fronts, state.target, cost)
    else:  # without the `else`, Numba would compile this part for a region of None too
        if fronts.dominates(state.fronts, node, plus(cost, region.tolerance[0])):
            return True
        leaf = first_reachable_leaf(region, node, cost, label.parent)
        if leaf == OUT_OF_REACH or fronts.dominates(state.fronts, state.target, cost):
            return True
        if node != state.target:  # the trail is about to get this path's step
            append(region.leaf_of_step, leaf)
        return False


@Kernel
def _search(state: _State, region: Region | None, tally: View | None, work: View) -> int:
    network, queue, bucket_queue, counts = (
        state.network,
        state.queue,
        state.bucket_queue,
        state.counts[0],
    )
    cursor, ceiling = bucket_queue.cursor[0], state.ceiling[0]
    work_left = work[0]
    while counts.insertions > counts.extractions:
        if buckets.is_spent(bucket_queue):
            if work_left <= 0 or not buckets.can_refill(queue, bucket_queue):
                return PAUSED
            note_queue_size(counts)
            _refill(state, region, tally)
            work_left -= CHUNK
            continue

        label = copy_of(queue[cursor.next])
        node, cost = label.node, label.cost
        start, stop = network.first[node], network.first[node + 1]
        if not (
            buckets.can_push(queue, stop - start)
            and has_room(state.trail, 1)
            and has_room(state.solutions, 1)
            and fronts.can_add(state.fronts, node, cost)
        ):
            return PAUSED
        if region is not None and not has_room(region.leaf_of_step, 1):
            return PAUSED
        cursor.next += 1
        count_extraction(counts, tally, node)
        if _is_needless(state, region, label):
            continue

        fronts.add(state.fronts, node, cost)
        _track_level(state, label)
        if node == state.target:
            _add_solution(state, label)
            continue
        step = append(state.trail, (label.parent, label.arc))
        work_left -= stop - start
        previous = -1 if label.arc == NO_ARC else state.tails[label.arc]
        for index in range(start, stop):
            arc = network.arcs[index]
            total = plus(cost, arc.cost)
            if arc.head == previous or not at_most(total, ceiling):
                continue
            if region is not None and is_too_deep(region, arc.head, total):
                continue
            # The target's front is always in the cache, so this check costs less than a push.
            if not fronts.newest_dominate(state.fronts, state.target, total):
                buckets.push(queue, bucket_queue, Label(total, arc.head, step, index))
                counts.insertions += 1
    return FINISHED


def prepare(
    instance: Prepared, queue: str, supervisor: Supervisor, region: Region | None = None
) -> tuple[Resumable, SearchSide]:
    network, memory = instance.network, supervisor.memory
    objectives = len(instance.order)
    layout = label_layout(network.width, objectives)
    labels, empty_path = Pool(memory, layout), Label((0,) * objectives, instance.source, 0, NO_ARC)
    scale = ONLY_HEAP if queue == "heap" else buckets.fitting_scale(network, instance.ceiling[0])
    state = _State(
        network=network,
        tails=instance.tails,
        target=instance.target,
        ceiling=View(instance.ceiling[None]),
        queue=labels,
        bucket_queue=buckets.new_buckets(memory, labels, empty_path, scale),
        level=memory.zeros(1, _LEVEL),
        fronts=fronts.new_fronts(memory, network.node_count, network.width),
        newest=memory.zeros(network.node_count, layout["cost"]),
        trail=Pool(memory, STEP),
        solutions=new_solutions(memory, layout),
        counts=memory.zeros(1, COUNTS),
    )
    memory.spend(instance.tails.array.nbytes)
    state.counts["insertions"] = 1

    def is_over() -> bool:
        return bool(state.counts["insertions"][0] == state.counts["extractions"][0])

    def unsure() -> int:
        return 0 if is_over() else state.solutions.size - int(state.level["settled"][0])

    def reached() -> int:
        return EVERYTHING if is_over() else int(state.level["cost"][0])

    side = SearchSide(instance, state.solutions, state.trail, state.counts, unsure, reached)
    return Resumable(supervisor, _search, state, region, supervisor.tally(instance)), side
