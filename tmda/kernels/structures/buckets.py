"""A bucket queue: one unsorted stack of labels for each value of the first cost.

A stack is a chain of chunks in one pool, so that it is read and written in runs. The first item
of a chunk is no label: its `node` is the top of the stack below, or the next free chunk. Labels
leave a whole chunk at a time, as a batch, so that a search can see which nodes come next.
"""

from typing import NamedTuple

import numpy as np

from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import prefetch
from tmda.kernels.runtime.memory import INDEX, Allowance, Pool, View, struct
from tmda.kernels.structures.labels import Label, copy_of

CHUNK = 16
MOST_BUCKETS = 2**23


class Buckets(NamedTuple):
    # Per bucket, the index after its top label, or 0 if it is empty.
    tops: View
    # A first cost of x goes to bucket `x & mask`.
    mask: int
    # One record: the current bucket, the first free chunk, and the batch's next label and end.
    cursor: View


def new_buckets(memory: Allowance, count: int) -> Buckets:
    """If `count` is a power of two, higher costs wrap round. Otherwise there may be none."""
    cursor = struct(bucket=np.int64, free=np.int64, next=np.int64, stop=np.int64)
    mask = 2 ** int(count - 1).bit_length() - 1
    return Buckets(memory.zeros(count, INDEX), mask, memory.zeros(1, cursor))


def seed(labels: Pool, buckets: Buckets, label: Label) -> None:
    """Start with one label in bucket 0. Chunk 0 stays unused, since 0 stands for "none"."""
    labels.size = 2 * CHUNK
    labels[CHUNK + 1] = label
    buckets.cursor["next"], buckets.cursor["stop"] = CHUNK + 1, CHUNK + 2


@inlined
def push(labels: Pool, buckets: Buckets, label: Label) -> None:
    bucket = label.cost[0] & buckets.mask
    top = buckets.tops[bucket]
    if top & (CHUNK - 1) == 0:
        cursor = buckets.cursor[0]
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


@inlined
def refill(labels: Pool, buckets: Buckets) -> bool:
    """If the batch is spent, take a chunk of the lowest bucket as the next. There must be one."""
    cursor, tops, mask = buckets.cursor[0], buckets.tops, buckets.mask
    if cursor.next < cursor.stop:
        return False
    spent = (cursor.stop - 1) & -CHUNK
    labels[spent].node = cursor.free
    cursor.free = spent

    bucket = cursor.bucket
    while tops[bucket & mask] == 0:
        bucket += 1
    stop = tops[bucket & mask]
    chunk = (stop - 1) & -CHUNK
    below = labels[chunk].node
    if below:
        # That chunk is full. The top one may stay and fill up.
        labels[chunk].node = labels[below - CHUNK].node
        chunk, stop = below - CHUNK, below
        for index in range(0, CHUNK, 2):
            prefetch(labels, labels[chunk].node - CHUNK + index)
    else:
        tops[bucket & mask] = 0
    cursor.bucket, cursor.next, cursor.stop = bucket, chunk + 1, stop
    return True


@inlined
def pop(labels: Pool, buckets: Buckets) -> Label:
    """Take the next label of the batch."""
    cursor = buckets.cursor[0]
    cursor.next += 1
    return copy_of(labels[cursor.next - 1])
