"""A binary heap of items with a `cost` and a `node`, in lexicographic order of cost.

It is a pool whose item 0 stays zero, so that a sift upwards needs no other stop. Where a node has
one item at most, `positions` says where that is, with 0 for nowhere. Otherwise it is None.
"""

from typing import Any

from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import lex_less
from tmda.kernels.runtime.memory import Pool, View

TOP = 1


@inlined
def _place(heap: Pool, positions: View | None, slot: int, item: Any) -> None:
    if positions is not None:
        positions[item.node] = slot
    heap[slot] = item


@inlined
def sift_up(heap: Pool, positions: View | None, slot: int, item: Any) -> None:
    """Put `item` at `slot` or above. At the slot of its node's old item, this is decreaseKey."""
    while lex_less(item.cost, heap[slot >> 1].cost):
        _place(heap, positions, slot, heap[slot >> 1])
        slot >>= 1
    _place(heap, positions, slot, item)


@inlined
def push(heap: Pool, positions: View | None, item: Any) -> None:
    heap.size += 1
    sift_up(heap, positions, heap.size - 1, item)


@inlined
def replace_top(heap: Pool, positions: View | None, item: Any) -> None:
    """Extract and insert in one sift. Going all the way down first saves a branch per level."""
    last = heap.size - 1
    slot = TOP
    while 2 * slot < last:
        child = 2 * slot
        child += lex_less(heap[child + 1].cost, heap[child].cost)
        _place(heap, positions, slot, heap[child])
        slot = child
    if 2 * slot == last:
        _place(heap, positions, slot, heap[last])
        slot = last
    sift_up(heap, positions, slot, item)


@inlined
def remove_top(heap: Pool, positions: View | None) -> None:
    if positions is not None:
        positions[heap[TOP].node] = 0
    heap.size -= 1
    if heap.size > TOP:
        replace_top(heap, positions, heap[heap.size])
