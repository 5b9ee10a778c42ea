"""For each arc, the paths along it that wait for their turn: T-MDA's NQP lists, and what T-BDA's
lastProcessedPath points into.

The paths along (u, v) are u's permanent paths plus that arc, in the same order. So a list is only
a range of u's paths, and no waiting path is stored. Those paths lie in the trail in runs, side by
side, since chasing single links through memory would take most of a search's time. The last step
of a run is no path: its `parent` is the node's next run.
"""

from typing import Any, NamedTuple

from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import plus, prefetch
from tmda.kernels.runtime.memory import INDEX, Pool, View, struct
from tmda.kernels.runtime.supervisor import Supervisor
from tmda.kernels.structures.labels import Cost, Label
from tmda.kernels.structures.network import CompactNetwork, accumulate, next_slot

RUN = 8


class Lists(NamedTuple):
    # The lists of the arcs that enter v are `of_slot[first[v]:first[v + 1]]`.
    first: View
    of_slot: View
    # Each arc's slot.
    slots: View
    # Per node, where in the trail its next permanent path goes.
    places: View
    trail: Pool


@Kernel
def _sort_by_head(network: CompactNetwork, node_count: int, lists: Lists) -> None:
    for arc in range(network.first[node_count]):
        lists.first[network.arcs[arc].head + 2] += 1
    accumulate(lists.first, node_count)
    for tail in range(node_count):
        lists.places[tail] = RUN - 1  # the end of a run, so the first path starts a new one
        for arc in range(network.first[tail], network.first[tail + 1]):
            slot = next_slot(lists.first, network.arcs[arc].head)
            lists.slots[arc] = slot
            lists.of_slot[slot] = (0, 0, arc, tail, network.arcs[arc].cost)


def new_lists(network: CompactNetwork, supervisor: Supervisor) -> Lists:
    memory, cost = supervisor.memory, network.arcs.array.dtype["cost"]
    # `first` and `last` are steps of the trail, and `first` is 0 if the list is empty.
    a_list = struct(first=INDEX, last=INDEX, arc=INDEX, tail=INDEX, cost=cost)
    lists = Lists(
        first=memory.zeros(network.node_count + 2, INDEX),
        of_slot=memory.zeros(network.arc_count, a_list),
        slots=memory.zeros(network.arc_count, INDEX),
        places=memory.zeros(network.node_count, INDEX),
        trail=Pool(memory, struct(parent=INDEX, arc=INDEX, cost=cost), reserved=RUN),
    )
    supervisor.call(_sort_by_head, network, network.node_count, lists)
    return lists


@inlined
def make_permanent(lists: Lists, label: Label) -> int:
    """Add the label to its node's paths. The trail must have room for a run."""
    trail, step = lists.trail, lists.places[label.node]
    if step & (RUN - 1) == RUN - 1:
        trail[step].parent = trail.size
        step = trail.size
        trail.size += RUN
    trail[step] = (label.parent, label.arc, label.cost)
    lists.places[label.node] = step + 1
    return step


@inlined
def of_arc(lists: Lists, arc: int) -> Any:
    return lists.of_slot[lists.slots[arc]]


@inlined
def append(lists: Lists, label: Label) -> None:
    a_list = of_arc(lists, label.arc)
    a_list.first = a_list.first or label.parent
    a_list.last = label.parent


@inlined
def prepend(lists: Lists, label: Any) -> None:
    a_list = of_arc(lists, label.arc)
    a_list.last = a_list.last if a_list.first else label.parent
    a_list.first = label.parent


@inlined
def first_cost(lists: Lists, a_list: Any) -> Cost:
    return plus(lists.trail[a_list.first].cost, a_list.cost)


@inlined
def remove_first(lists: Lists, a_list: Any) -> None:
    step = a_list.first + 1
    if step & (RUN - 1) == RUN - 1:
        step = lists.trail[step].parent
    a_list.first = 0 if a_list.first == a_list.last else step


# A search spends more time waiting for memory than computing. The next two functions prefetch what
# an iteration at a node reads, so that the waits overlap. Call `fetch_arcs` some time before
# `fetch_paths`, which reads what it fetched.


@inlined
def fetch_arcs(lists: Lists, network: CompactNetwork, node: int) -> None:
    prefetch(lists.of_slot, lists.first[node])
    prefetch(lists.of_slot, lists.first[node + 1] - 1)
    prefetch(lists.trail, lists.places[node])
    prefetch(network.arcs, network.first[node])
    prefetch(lists.slots, network.first[node])


@inlined
def fetch_paths(lists: Lists, network: CompactNetwork, node: int) -> None:
    for slot in range(lists.first[node], lists.first[node + 1]):
        prefetch(lists.trail, lists.of_slot[slot].first)
    for arc in range(network.first[node], network.first[node + 1]):
        prefetch(lists.of_slot, lists.slots[arc])
