"""What T-BDA and BOA* share: bounds, shortcuts, and working as one of two sides."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.intrinsics import read_shared, write_shared
from tmda.kernels.runtime.memory import Allowance, Pool, View, append, has_room, infinity, struct
from tmda.kernels.runtime.supervisor import FINISHED
from tmda.kernels.search import SearchSide
from tmda.kernels.structures import buckets, heap, lists
from tmda.kernels.structures.buckets import Buckets
from tmda.kernels.structures.labels import (
    COUNTS,
    EVERYTHING,
    NO_ARC,
    Label,
    label_layout,
    new_solutions,
)
from tmda.kernels.structures.network import CompactNetwork

# Expanding a label is much cheaper than sorting it, so ties stay unsorted until every second
# expansion is wasted. See `buckets.note_expansion`.
_PRICE_OF_WASTE = 1


class Shared(NamedTuple):
    """The part of a side's state that is the same for T-BDA and BOA*."""

    network: CompactNetwork
    # γ* per node, which starts as `infinity`.
    gamma: View
    infinity: int
    # Three figures for each node:
    # - `gap` is what the node's shortcut adds to the second cost.
    # - `raised` is how much the other side has raised the second heuristic there.
    # - `newest` is the first cost of the path that was settled there last.
    per_node: View
    other_per_node: View
    # Per node, the least first cost that a label there can have.
    slack: View
    # β_t. This side lowers the second bound, and the other side lowers the first.
    first_bound: View
    second_bound: View
    queue: Pool
    solutions: Pool
    counts: View


@inlined
def can_expand(shared: Shared, trail: Pool, arcs: int) -> bool:
    """Whether there is room for one more iteration, at a node that `arcs` leave."""
    return (
        buckets.can_push(shared.queue, arcs + 1)
        and has_room(trail, lists.RUN)
        and has_room(shared.solutions, 1)
    )


@inlined
def is_past_other_side(shared: Shared, label: Label) -> bool:
    return label.cost[0] >= read_shared(shared.first_bound, 0)


@inlined
def finish(shared: Shared) -> int:
    """The two sides now hold the whole front, so tell the other one to stop."""
    write_shared(shared.second_bound, 0, 0)
    return FINISHED


@inlined
def _add_solution(shared: Shared, solution: Label) -> None:
    solutions = shared.solutions
    if solutions.size and solutions[solutions.size - 1].cost[0] == solution.cost[0]:
        solutions.size -= 1  # the new solution dominates the last one
    append(solutions, solution)
    write_shared(shared.second_bound, 0, solution.cost[1])


@inlined
def settle(shared: Shared, bucket_queue: Buckets | None, label: Label) -> bool:
    """Set γ*, try the shortcut, and say whether the label is worth expanding."""
    first, second = label.cost
    here = shared.per_node[label.node]
    if bucket_queue is not None:
        buckets.note_expansion(bucket_queue, here.newest == first, _PRICE_OF_WASTE)
        here.newest = first
    if shared.gamma[label.node] == shared.infinity:
        # Whatever reaches this node more cheaply leads to no new solution. The other side may
        # read the old value for a while, which only prunes less.
        shared.other_per_node[label.node].raised = first - shared.slack[label.node]
    shared.gamma[label.node] = second
    bound = shared.second_bound[0]
    # Even the cheapest way on would not beat the best second cost so far.
    if here.raised >= bound - second:
        return False
    if here.gap < bound - second:
        cost = (first, second + here.gap)
        _add_solution(shared, Label(cost, label.node, label.parent, label.arc))
    # Without a gap, the shortcut is the only efficient way on.
    return here.gap > 0


def _new_state(
    instance: Prepared, shortcuts: bool, links: dict[str, View], memory: Allowance
) -> Shared:
    network = instance.network
    layout = label_layout(network.width, 2)
    state = Shared(
        network=network,
        gamma=memory.zeros(network.node_count, network.width),
        infinity=infinity(network.width),
        slack=memory.zeros(network.node_count, network.width),
        queue=Pool(memory, layout),
        solutions=new_solutions(memory, layout),
        counts=memory.zeros(1, COUNTS),
        **links,
    )
    state.gamma[:] = state.infinity
    state.per_node["newest"] = -1
    # A shortcut with a gap this large is never taken.
    no_shortcut = instance.bound[1]
    state.per_node["gap"] = no_shortcut
    if shortcuts and instance.shortcuts:
        state.per_node["gap"] = instance.shortcuts.gaps.clip(0, no_shortcut)
    state.per_node["gap"][instance.target] = 0
    return state


def forward_state(instance: Prepared, shortcuts: bool, memory: Allowance) -> Shared:
    """A side that can run alone. A backward side may join it before it starts."""
    width, count = instance.network.width, instance.network.node_count
    layout = struct(gap=width, raised=width, newest=width)
    links = {
        "per_node": memory.zeros(count, layout),
        "other_per_node": memory.zeros(count, layout),
        "first_bound": memory.zeros(1, np.int64),
        "second_bound": memory.zeros(1, np.int64),
    }
    links["first_bound"][0], links["second_bound"][0] = instance.bound
    return _new_state(instance, shortcuts, links, memory)


def backward_state(
    instance: Prepared, slack: NDArray[np.int64], forward: Shared, memory: Allowance
) -> Shared:
    """The side that searches from the target. Its first cost is the forward side's second."""
    links = {
        "per_node": forward.other_per_node,
        "other_per_node": forward.per_node,
        "first_bound": forward.second_bound,
        "second_bound": forward.first_bound,
    }
    state = _new_state(instance, True, links, memory)
    forward.slack[:], state.slack[:] = slack.T
    return state


def side_of(
    shared: Shared, instance: Prepared, trail: Pool, bucket_queue: Buckets | None
) -> SearchSide:
    def unsure() -> int:
        return min(shared.solutions.size, 1)

    def reached() -> int:
        if shared.second_bound[0] == 0:  # as `finish` leaves it
            return EVERYTHING
        return int(
            bucket_queue.cursor["key"][0] if bucket_queue else shared.queue[heap.TOP]["cost"][0]
        )

    return SearchSide(instance, shared.solutions, trail, shared.counts, unsure, reached)


def start_queue(
    shared: Shared, instance: Prepared, queue: str, memory: Allowance
) -> Buckets | None:
    """Put the empty path into the queue. With a heap, there are no buckets to return."""
    label = Label((0, 0), instance.source, 0, NO_ARC)
    shared.counts["insertions"] = 1
    if queue == "bucket":
        scale = buckets.fitting_scale(instance.network, instance.bound[0])
        return buckets.new_buckets(memory, shared.queue, label, scale)
    shared.queue.size = heap.TOP + 1
    shared.queue[heap.TOP] = label
    return None
