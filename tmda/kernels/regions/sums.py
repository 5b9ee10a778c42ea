"""Weighted sums of the costs, and for each sum the least that is left from a node to the target.

Sums are 32-bit integers, so that one vector instruction handles many. A cost is first made
*coarse*: its low bits are cut off, and it is capped. Both steps round down, so a bound can only
be too weak, never too strong. docs/bounded.md has the proof.
"""

import math
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import lower_row, multiply_add, prefetch, with_item
from tmda.kernels.runtime.memory import INDEX, View, struct
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures.labels import Cost
from tmda.kernels.structures.network import CompactNetwork, accumulate, empty_network, next_slot

SUM = np.int32
# The distances of this many sums fill a cache line, and are found together.
BLOCK = 16
# No sum of a coarse cost passes this, and no distance does. So the two together fit in a SUM.
_MOST = 2**30 - 1
UNLIMITED = 2**31 - 1
# A coarse cost is capped at this many times its span, which few efficient paths come near.
_SPANS_TO_CAP = 16
# The most bits of a coarse span and of a cap. The bits that a SUM has left go to the weights.
_SPAN_BITS, _CAP_BITS = 21, 23

# If a batch takes more scans per node than this, the nodes' guessed order is poor there.
_POOR_SCANS = 3

# The ends of the queue, the nodes that have joined it, and the size and scans of the last batch.
_CURSOR = struct(front=np.int64, back=np.int64, admitted=np.int64, batch=np.int64, scans=np.int64)


class Sums(NamedTuple):
    # Per objective: the bits that a coarse cost lacks, its cap, and its weight in each sum.
    shifts: View
    caps: View
    weights: View
    # Per sum, the least value that a capped cost can give. Below it, the caps have no effect.
    capped_from: View
    # Per node and sum, a lower bound on what is left to the target.
    ahead: View


@inlined
def _coarse(sums: Sums, cost: Cost) -> Cost:
    for i in range(len(cost)):
        cost = with_item(cost, i, min(cost[i] >> sums.shifts[i], sums.caps[i]))
    return cost


@inlined
def _add_weighted(into: View, rows: View, row: int, weights: View, coarse: Cost) -> None:
    """Set `into[0]` to `rows[row]` plus the sums of a coarse cost."""
    multiply_add(into, rows, row, weights, 0, coarse[0])
    for i in range(1, len(coarse)):
        multiply_add(into, into, 0, weights, i, coarse[i])


@inlined
def least_sums(sums: Sums, node: int, cost: Cost, into: View) -> None:
    """Write the least sums that a path can end with, if it has this cost at this node."""
    _add_weighted(into, sums.ahead, node, sums.weights, _coarse(sums, cost))


def limits_of(sums: Sums, corners: NDArray[np.int64]) -> NDArray[np.int32]:
    """Per corner and sum, the most that `least_sums` gives on a path that ends in the corner."""
    coarse = np.minimum(corners >> sums.shifts.array, sums.caps.array)
    # `@` is slow on integers. On floats it wakes the threads of BLAS, which then spin for a while
    # on the cores that the passes need.
    limits = np.einsum("co,os->cs", coarse.astype(SUM), sums.weights.array)
    return np.where(limits < sums.capped_from.array, limits, SUM(UNLIMITED))


def least_first_cost(sums: Sums, corners: NDArray[np.int64], needed: NDArray[np.int32]) -> int:
    """The least first cost of anything in these corners whose sums are all at least `needed`."""
    without_first = corners.copy()
    without_first[:, 0] = 0
    missing = (needed - limits_of(sums, without_first))[:, sums.weights[0] > 0]
    coarse = -(-missing // sums.weights[0][sums.weights[0] > 0])
    return int(coarse.max(axis=1, initial=0).min()) << int(sums.shifts[0])


@Kernel
def _turn_round(network: CompactNetwork, node_count: int, sums: Sums, into: CompactNetwork) -> None:
    """Write the network with its arcs reversed and their costs coarse."""
    for arc in range(network.first[node_count]):
        into.first[network.arcs[arc].head + 2] += 1
    accumulate(into.first, node_count)
    for tail in range(node_count):
        for index in range(network.first[tail], network.first[tail + 1]):
            arc = network.arcs[index]
            into.arcs[next_slot(into.first, arc.head)] = (tail, _coarse(sums, arc.cost))


class _Block(NamedTuple):
    """The search for the distances of BLOCK sums."""

    incoming: CompactNetwork
    node_count: int
    weights: View
    # The distances of node v are in row v * stride.
    ahead: View
    stride: int
    # What an arc offers its tail.
    offered: View
    # The nodes, by a guess at their distance. They join the queue in batches.
    order: View
    least_batch: int
    # A ring with one place more than there are nodes.
    queue: View
    # 1 for a node that has been scanned with the distances that it has now.
    is_scanned: View
    cursor: View


@Kernel
def _find_distances(block: _Block, work: View) -> int:
    """Scan the nodes in the guessed order, and scan a node again whenever a distance improves.

    Dijkstra's algorithm would need its own order for each sum. But similar sums have similar
    orders, so on grids and roads this scans a node less than twice for the whole block.
    """
    incoming, ahead, stride, queue = block.incoming, block.ahead, block.stride, block.queue
    is_scanned, cursor, count = block.is_scanned, block.cursor[0], block.node_count
    front, back, work_left = cursor.front, cursor.back, work[0]
    while work_left > 0:
        if front == back:
            if cursor.admitted == count:
                return FINISHED
            # Where the guess is poor, a larger batch lets one scan pass on many improvements.
            if cursor.scans > _POOR_SCANS * cursor.batch:
                cursor.batch *= 2
            else:
                cursor.batch = max(block.least_batch, cursor.batch * 3 // 4)
            front, back, cursor.scans = 0, min(cursor.batch, count - cursor.admitted), 0
            for index in range(back):
                queue[index] = block.order[cursor.admitted + index]
                prefetch(ahead, queue[index] * stride)
                prefetch(incoming.arcs, incoming.first[queue[index]])
            cursor.admitted += back
        node = queue[front]
        front = front + 1 if front < count else 0
        is_scanned[node] = 1
        cursor.scans += 1
        start, stop = incoming.first[node], incoming.first[node + 1]
        work_left -= 1 + stop - start
        for index in range(start, stop):
            tail, cost = incoming.arcs[index].head, incoming.arcs[index].cost
            _add_weighted(block.offered, ahead, node * stride, block.weights, cost)
            # Without a branch, since whether a distance improves is hard to predict.
            again = is_scanned[tail] & lower_row(ahead, tail * stride, block.offered)
            is_scanned[tail] ^= again
            queue[back] = tail
            back = back + again if back + again <= count else 0
    cursor.front, cursor.back = front, back
    return PAUSED


def _guessed_order(potentials: NDArray[np.int64], weights: NDArray[np.float64]) -> View:
    # Without `@`, as in `limits_of`.
    guesses = reduce(np.add, map(np.multiply, potentials.T, weights))
    # NumPy sorts 16-bit keys in linear time.
    keys = (guesses * ((2**16 - 1) / (guesses.max() or 1))).astype(np.uint16)
    return View(np.argsort(keys, kind="stable").astype(INDEX))


def _scales(
    spans: NDArray[np.int64], ceiling: NDArray[np.int64], shares: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int32], NDArray[np.int32]]:
    """The shifts, caps, weights and `capped_from` of a `Sums`."""
    shifts, caps = np.zeros((2, len(spans)), np.int64)
    for i, (span, most) in enumerate(zip(spans.tolist(), ceiling.tolist(), strict=True)):
        cap = min(_SPANS_TO_CAP * span, most)
        shifts[i] = shift = max(0, span.bit_length() - _SPAN_BITS, cap.bit_length() - _CAP_BITS)
        caps[i] = cap >> shift
    proportions = shares / np.maximum(spans >> shifts, 1)
    # The floats are off by far less than this one unit, and the weights are then rounded down.
    factors = (_MOST - 1) / (proportions @ np.maximum(caps, 1))
    weights = (proportions * factors[:, None]).astype(SUM)
    can_be_capped = (weights > 0) & (caps < ceiling >> shifts)
    capped_from = np.where(can_be_capped, weights * caps, UNLIMITED).min(axis=1).astype(SUM)
    return shifts, caps, weights.T, capped_from


def new_sums(
    instance: Prepared,
    potentials: NDArray[np.int64],
    spans: NDArray[np.int64],
    shares: NDArray[np.float64],
    supervisor: Supervisor,
) -> Sums:
    """One sum for each row of `shares`, with its distances to the target.

    Args:
        potentials: π of each node, from which the order of the distances is guessed.
        spans: about how far each cost ranges over the front. All are above zero.
        shares: the proportions in which a sum weighs the spans. Each BLOCK rows should be alike.
    """
    network, memory, count = instance.network, supervisor.memory, instance.network.node_count
    ahead = memory.zeros(count * len(shares), SUM).array.reshape(count, -1)
    ahead[:], ahead[instance.target] = _MOST, 0
    shifts, caps, weights, capped_from = _scales(spans, instance.ceiling, shares)
    sums = Sums(View(shifts), View(caps), View(weights), View(capped_from), View(ahead))

    with memory.borrowing():
        incoming = empty_network(count, network.arc_count, SUM, len(spans), memory)
        supervisor.call(_turn_round, network, count, sums, incoming)
        blocks = [
            _Block(
                incoming=incoming,
                node_count=count,
                weights=View(sums.weights[:, first : first + BLOCK]),
                ahead=View(ahead.reshape(-1, BLOCK)[first // BLOCK :]),
                stride=len(shares) // BLOCK,
                offered=View(memory.zeros(BLOCK, SUM).array[None]),
                order=_guessed_order(potentials, shares[first : first + BLOCK].sum(axis=0) / spans),
                least_batch=math.isqrt(count),
                queue=memory.zeros(count + 1, INDEX),
                is_scanned=memory.zeros(count, np.int8),
                cursor=memory.zeros(1, _CURSOR),
            )
            for first in range(0, len(shares), BLOCK)
        ]
        tasks = [Resumable(supervisor, _find_distances, block) for block in blocks]
        supervisor.run(tasks, supervisor.threads)
    return sums
