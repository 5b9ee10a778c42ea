"""A bucket queue for first costs of any size, which is a radix heap with a byte for a digit.

Labels leave in the order of their first cost, called their key, and ties leave unsorted. No key
may be below the current one, which is that of the labels that left last.

A label's bucket is named by the highest byte in which its key differs from the current key, and by
its own value of that byte. So near keys have a bucket each, and far keys share one. When a shared
bucket's turn comes, its least key becomes the current key, and its other labels move to finer
buckets. A bucket of equal keys is never moved, so large costs with many ties are as quick as small.

A bucket is a chain of chunks in one pool, so that it is read and written in runs. The first item
of a chunk is no label: its `node` is the top of the chunk below, or the next free chunk. Labels
leave a whole chunk at a time, as a batch, so that a search can see which nodes come next.

Unsorted ties can make a search expand a node in vain, and where few arcs have a first cost, as with
tolls, over and over. So each key has a *credit*, which wasted expansions use up. Once it is gone,
the key's labels leave sorted.
"""

from typing import NamedTuple

import numpy as np

from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import highest_bit, lowest_bit, prefetch
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, has_room, struct
from tmda.kernels.structures import heap
from tmda.kernels.structures.labels import Label, copy_of
from tmda.kernels.structures.network import CompactNetwork

CHUNK = 16
_DIGITS = 256
_BUCKETS = 8 * _DIGITS
_FIRST_CREDIT = 256
# With this scale there is one bucket and no credit, so every label passes through the heap.
ONLY_HEAP = 0

_CURSOR = struct(
    key=np.int64,
    # The bucket that the batch came from, the batch's next label, and its end.
    bucket=np.int64,
    next=np.int64,
    stop=np.int64,
    # The first free chunk.
    free=np.int64,
    # A bit for each word of `occupied` that is not zero.
    words=np.int64,
    # What the current key may still waste, and whether the batch came from the heap of its ties.
    credit=np.int64,
    sorted=np.int64,
)


class Buckets(NamedTuple):
    # Per bucket, the index after its top label (0 if it is empty), and its least key.
    tops: View
    least: View
    # A bit for each bucket that is not empty.
    occupied: View
    cursor: View
    ties: Pool
    first_credit: int
    # Keys are multiplied by this before they are cut into bytes.
    scale: int


def fitting_scale(network: CompactNetwork, ceiling: int) -> int:
    """A factor for the keys that puts the edge of a byte just above what most arcs cost.

    A new label then seldom lands in a shared bucket, from which it would have to move.
    """
    costs = network.arcs.array["cost"][: network.arc_count, 0]
    sample = sorted(costs[:: 1 + len(costs) // 64].tolist()) or [0]
    bits = sample[len(sample) * 9 // 10].bit_length()
    shift = -(bits + 2) % 8
    return 1 << shift if bits > 10 and int(ceiling) << shift < 2**63 else 1


def new_buckets(memory: Allowance, labels: Pool, first: Label, scale: int) -> Buckets:
    """A queue in the pool `labels`, whose batch is one label with key 0."""
    cursor, credit = memory.zeros(1, _CURSOR), -1 if scale == ONLY_HEAP else _FIRST_CREDIT
    labels.size = 2 * CHUNK  # chunk 0 stays unused, since 0 stands for "none"
    labels[CHUNK + 1] = first
    cursor["next"], cursor["stop"], cursor["credit"] = CHUNK + 1, CHUNK + 2, credit
    return Buckets(
        tops=memory.zeros(_BUCKETS, INDEX),
        least=memory.zeros(_BUCKETS, np.int64),
        occupied=memory.zeros(_BUCKETS // 64, np.int64),
        cursor=cursor,
        ties=Pool(memory, labels.array.dtype),
        first_credit=credit,
        scale=scale,
    )


@inlined
def can_push(labels: Pool, count: int) -> bool:
    # Each label may start a chunk, but each bucket has only one chunk that is not full.
    return has_room(labels, min(count * CHUNK, 2 * count + _BUCKETS * CHUNK))


@inlined
def push(labels: Pool, buckets: Buckets, label: Label) -> None:
    cursor, key = buckets.cursor[0], label.cost[0]
    shift = highest_bit((key ^ cursor.key) * buckets.scale | 1) & -8
    bucket = shift * (_DIGITS // 8) + ((key * buckets.scale >> shift) & (_DIGITS - 1))
    top = buckets.tops[bucket]
    if top & (CHUNK - 1) == 0:  # the bucket is empty, or its top chunk is full
        if top == 0:
            buckets.least[bucket] = key
            buckets.occupied[bucket >> 6] |= 1 << (bucket & 63)
            cursor.words |= 1 << (bucket >> 6)
        chunk = cursor.free
        if chunk:
            cursor.free = labels[chunk].node
        else:
            chunk = labels.size
            labels.size += CHUNK
        labels[chunk].node = top
        top = chunk + 1
    labels[top] = label
    buckets.tops[bucket] = top + 1
    buckets.least[bucket] = min(buckets.least[bucket], key)


@inlined
def is_spent(buckets: Buckets) -> bool:
    """Whether every label of the batch has been taken."""
    return buckets.cursor[0].next == buckets.cursor[0].stop


@inlined
def may_hold_current_key(buckets: Buckets) -> bool:
    cursor = buckets.cursor[0]
    own_bucket = cursor.key * buckets.scale & (_DIGITS - 1)
    return (buckets.tops[cursor.bucket] | buckets.tops[own_bucket]) != 0


@inlined
def is_sorting(buckets: Buckets) -> bool:
    return buckets.cursor[0].credit < 0


@inlined
def note_expansion(buckets: Buckets, in_vain: bool, price: int) -> None:
    """Add 1 to the credit, or take `price` off if this expansion made an earlier one a waste."""
    cursor = buckets.cursor[0]
    if cursor.credit >= 0:
        cursor.credit += 1 - (price + 1) * in_vain


@inlined
def can_refill(labels: Pool, buckets: Buckets) -> bool:
    return can_push(labels, CHUNK) and has_room(buckets.ties, CHUNK)


@inlined
def _take_sorted(labels: Pool, buckets: Buckets) -> None:
    """Fill the spent batch's chunk from the heap, with labels of one first cost."""
    cursor, ties = buckets.cursor[0], buckets.ties
    cursor.next = cursor.stop = ((cursor.stop - 1) & -CHUNK) + 1
    first = ties[heap.TOP].cost[0]
    while cursor.stop & (CHUNK - 1) and ties.size > heap.TOP and ties[heap.TOP].cost[0] == first:
        labels[cursor.stop] = ties[heap.TOP]
        cursor.stop += 1
        heap.remove_top(ties, None)


@inlined
def _take_chunk(labels: Pool, buckets: Buckets) -> None:
    """Free the spent batch's chunk, and make a chunk of the lowest bucket the new batch."""
    cursor, tops, occupied = buckets.cursor[0], buckets.tops, buckets.occupied
    spent = (cursor.stop - 1) & -CHUNK
    labels[spent].node = cursor.free
    cursor.free = spent

    bucket = cursor.bucket
    if tops[bucket] == 0:
        word = lowest_bit(cursor.words)
        bucket = 64 * word + lowest_bit(occupied[word])
        key = buckets.least[bucket]
        cursor.credit = cursor.credit if key == cursor.key else buckets.first_credit
        cursor.bucket, cursor.key = bucket, key
    stop = tops[bucket]
    chunk = (stop - 1) & -CHUNK
    below = labels[chunk].node
    if below:
        # Take the full chunk below, so that the top chunk can stay and fill up.
        labels[chunk].node = labels[below - CHUNK].node
        chunk, stop = below - CHUNK, below
        for index in range(0, CHUNK, 2):
            prefetch(labels, labels[chunk].node - CHUNK + index)
    else:
        tops[bucket] = 0
        bits = occupied[bucket >> 6] ^ (1 << (bucket & 63))
        occupied[bucket >> 6] = bits
        cursor.words ^= (bits == 0) << (bucket >> 6)
    cursor.next, cursor.stop = chunk + 1, stop


@inlined
def start_refill(labels: Pool, buckets: Buckets) -> None:
    """Replace the spent batch. The queue must not be empty.

    The new batch may hold labels that are not due yet. A search may look at it, and drop labels
    from it, but must call `finish_refill` before it pops any.
    """
    cursor = buckets.cursor[0]
    cursor.sorted = buckets.ties.size > heap.TOP and not may_hold_current_key(buckets)
    if cursor.sorted:
        _take_sorted(labels, buckets)
    else:
        _take_chunk(labels, buckets)


@inlined
def is_last_batch(buckets: Buckets) -> bool:
    """Whether the batch has emptied its bucket. Then even the labels that move are due soon."""
    return buckets.tops[buckets.cursor[0].bucket] == 0


@inlined
def _put_back_later(labels: Pool, buckets: Buckets) -> None:
    """Move the batch's labels whose key is above the current one into finer buckets."""
    cursor = buckets.cursor[0]
    kept = cursor.next
    for index in range(cursor.next, cursor.stop):
        label = copy_of(labels[index])
        if label.cost[0] == cursor.key:
            labels[kept] = label
            kept += 1
        else:
            push(labels, buckets, label)
    cursor.stop = kept


@inlined
def finish_refill(labels: Pool, buckets: Buckets) -> None:
    """Leave only the labels that are due in the batch, which may empty it."""
    cursor = buckets.cursor[0]
    if cursor.bucket >= _DIGITS:
        _put_back_later(labels, buckets)
    if is_sorting(buckets) and not cursor.sorted:
        while not is_spent(buckets):
            heap.push(buckets.ties, None, pop(labels, buckets))


@inlined
def pop(labels: Pool, buckets: Buckets) -> Label:
    """Take the next label of the batch."""
    cursor = buckets.cursor[0]
    cursor.next += 1
    return copy_of(labels[cursor.next - 1])
