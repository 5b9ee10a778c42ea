"""The fronts from one node to all others, in one label-setting search.

With no target there is no heuristic, so the search runs on the graph's own network and needs no
preprocessing. Paths leave the buckets in the order of their first cost, as in `ltmoa.py`.

Each permanent path is kept with its cost, and a node's paths form a chain from the one that is
last in lexicographic order to the first. A node's front and its paths are read off when wanted.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.kernels.paths import Packer
from tmda.kernels.runtime.compiler import Kernel, inlined
from tmda.kernels.runtime.intrinsics import lex_less, plus, prefetch
from tmda.kernels.runtime.memory import INDEX, Pool, View, append, has_room, infinity, struct
from tmda.kernels.runtime.supervisor import (
    FINISHED,
    PAUSED,
    STOPS,
    Resumable,
    Supervisor,
    status_after,
)
from tmda.kernels.structures import buckets, fronts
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
    label_layout,
    note_queue_size,
)
from tmda.kernels.structures.network import CompactNetwork, networks_of, width_for
from tmda.result import Front, Phase, Progress, Status

# Ends a chain. No path has this index.
_NO_PATH = 0
# As in `ltmoa.py`: ties are sorted once about one expansion in this many is wasted.
_PRICE_OF_WASTE = 16
_CHAINS_AT_ONCE = 32


class _State(NamedTuple):
    network: CompactNetwork
    closed: View
    ceiling: View
    queue: Pool
    bucket_queue: Buckets
    # Per node: the cost of its newest permanent path, and the start and length of its chain.
    nodes: View
    # With up to two objectives the newest path decides every check, and these stay empty.
    fronts: Fronts
    permanent: Pool
    counts: View


@inlined
def _is_dominated(state: _State, node: int, cost: Cost) -> bool:
    if at_most(state.nodes[node].newest, cost):
        return True
    return len(cost) > 2 and fronts.dominates(state.fronts, node, cost)


@inlined
def _refill(state: _State) -> None:
    """Take a batch from the buckets, less the paths that their node's newest path dominates."""
    queue, network, cursor = state.queue, state.network, state.bucket_queue.cursor[0]
    buckets.start_refill(queue, state.bucket_queue)
    kept = cursor.next
    for index in range(cursor.next, cursor.stop):
        label = copy_of(queue[index])
        queue[kept] = label
        # Without a branch, so that the waits for memory overlap.
        kept += not at_most(state.nodes[label.node].newest, label.cost)
        prefetch(network.arcs, network.first[label.node])
    state.counts[0].extractions += cursor.stop - kept
    cursor.stop = kept
    buckets.finish_refill(queue, state.bucket_queue)


@inlined
def _sort_into_chain(permanent: Pool, node: Any, added: int) -> bool:
    """Ties in the first cost leave the buckets unsorted, so a path may belong further back in its
    chain. Drop the paths that it dominates on the way there, and say whether there were any."""
    cost, size = permanent[added].cost, node.size
    later, other = _NO_PATH, permanent[added].earlier
    while other != _NO_PATH and lex_less(cost, permanent[other].cost):
        if at_most(cost, permanent[other].cost):
            node.size -= 1
        else:
            if later == _NO_PATH:
                node.last = other
            else:
                permanent[later].earlier = other
            later = other
        other = permanent[other].earlier
    if later != _NO_PATH:
        permanent[later].earlier = added
    permanent[added].earlier = other
    return node.size < size


@inlined
def _make_permanent(state: _State, label: Label) -> int:
    node, cost = state.nodes[label.node], label.cost
    added = append(state.permanent, (cost, label.parent, label.arc, node.last))
    is_tie = node.newest[0] == cost[0]
    node.newest, node.last, node.size = cost, added, node.size + 1
    in_vain = is_tie and _sort_into_chain(state.permanent, node, added)
    buckets.note_expansion(state.bucket_queue, in_vain, _PRICE_OF_WASTE)
    if len(cost) > 2:
        fronts.add(state.fronts, label.node, cost)
    return added


@Kernel
def _search(state: _State, work: View) -> int:
    network, queue, bucket_queue = state.network, state.queue, state.bucket_queue
    counts, cursor, ceiling = state.counts[0], bucket_queue.cursor[0], state.ceiling[0]
    work_left = work[0]
    while counts.insertions > counts.extractions:
        if buckets.is_spent(bucket_queue):
            if work_left <= 0 or not buckets.can_refill(queue, bucket_queue):
                return PAUSED
            note_queue_size(counts)
            _refill(state)
            work_left -= CHUNK
            continue
        label = copy_of(queue[cursor.next])
        node, cost = label.node, label.cost
        start, stop = network.first[node], network.first[node + 1]
        if not (buckets.can_push(queue, stop - start) and has_room(state.permanent, 1)):
            return PAUSED
        if len(cost) > 2 and not fronts.can_add(state.fronts, node, cost):
            return PAUSED
        cursor.next += 1
        counts.extractions += 1
        if _is_dominated(state, node, cost):
            continue
        added = _make_permanent(state, label)
        if state.closed[node] and label.arc != NO_ARC:
            continue
        work_left -= stop - start
        for index in range(start, stop):
            arc = network.arcs[index]
            total = plus(cost, arc.cost)
            if at_most(total, ceiling) and not _is_dominated(state, arc.head, total):
                buckets.push(queue, bucket_queue, Label(total, arc.head, added, index))
                counts.insertions += 1
    return FINISHED


@Kernel
def _list_chains(permanent: View, lasts: View, ends: View, count: int, listed: View) -> None:
    """Copy each chain's paths into `listed`, so that they end just before its place in `ends`.

    That uses up `lasts` and `ends`. Chains take turns, so that the waits for memory overlap.
    """
    for first in range(0, count, _CHAINS_AT_ONCE):
        is_done = False
        while not is_done:
            is_done = True
            for chain in range(first, min(first + _CHAINS_AT_ONCE, count)):
                if lasts[chain] != _NO_PATH:
                    is_done = False
                    ends[chain] -= 1
                    listed[ends[chain]] = permanent[lasts[chain]]
                    lasts[chain] = permanent[lasts[chain]].earlier
                    prefetch(permanent, lasts[chain])


@dataclass(frozen=True, eq=False)
class FoundPaths:
    """What the search has found, as plain arrays. Only the paths that are certain come out."""

    graph: Graph
    root: int
    backward: bool
    permanent: NDArray
    nodes: NDArray
    arc_ids: NDArray[np.int32]
    # Every efficient path with a lower first cost is there. Other paths may yet be overtaken.
    reached: int

    def _listed(self, nodes: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray]:
        """For each path at these nodes, its node's place in `nodes`, and the path."""
        sizes, lasts = self.nodes["size"][nodes], self.nodes["last"][nodes]
        listed = np.empty(sizes.sum(dtype=np.int64), self.permanent.dtype)
        chains = View(lasts), View(sizes.cumsum(dtype=np.int64)), len(nodes)
        Supervisor().call(_list_chains, View(self.permanent), *chains, View(listed))
        places = np.arange(len(nodes)).repeat(sizes)
        if self.reached == EVERYTHING:
            return places, listed
        is_certain = listed["cost"][:, 0] < self.reached
        return places[is_certain], listed[is_certain]

    def points(self, nodes: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        """For each efficient path, its node's place in `nodes` and its scaled cost, in order."""
        places, listed = self._listed(nodes)
        return places, listed["cost"].astype(np.int64)

    def front(self, node: int) -> Front:
        chosen, packer = self._listed(np.array([node]))[1], Packer(Supervisor())
        costs, tips = chosen["cost"].astype(np.int64), np.zeros((len(chosen), 2), INDEX)
        # A walk leads to the root, which is where a backward search's paths end.
        tips[:, int(self.backward)] = packer.add(self.permanent, View(self.arc_ids), chosen)
        ends = (node, self.root) if self.backward else (self.root, node)
        return Front(costs, packer.paths(self.graph, ends, costs, tips))


def _start(
    graph: Graph, root: int, backward: bool, budgets: Mapping[int, int], supervisor: Supervisor
) -> _State:
    networks, memory = networks_of(graph, supervisor), supervisor.memory
    network = networks.incoming if backward else networks.outgoing
    bounds = enumerate(graph.path_cost_bounds)  # only a path with a cycle costs more
    ceiling = [min(most, budgets.get(objective, most)) for objective, most in bounds]
    objectives, width = len(ceiling), width_for(max(ceiling) + 1)
    layout = label_layout(width, objectives)
    queue, empty_path = Pool(memory, layout), Label((0,) * objectives, root, _NO_PATH, NO_ARC)
    scale = buckets.fitting_scale(network, ceiling[0])
    state = _State(
        network=network,
        closed=networks.closed,
        ceiling=View(np.array([ceiling], np.int64)),
        queue=queue,
        bucket_queue=buckets.new_buckets(memory, queue, empty_path, scale),
        nodes=memory.zeros(len(graph.nodes), struct(newest=layout["cost"], last=INDEX, size=INDEX)),
        fronts=fronts.new_fronts(memory, len(graph.nodes) if objectives > 2 else 0, width),
        permanent=Pool(memory, struct(cost=layout["cost"], parent=INDEX, arc=INDEX, earlier=INDEX)),
        counts=memory.zeros(1, COUNTS),
    )
    state.nodes["newest"] = infinity(width)
    state.counts["insertions"] = 1
    return state


def search_everywhere(
    graph: Graph,
    root: int,
    backward: bool,
    budgets: Mapping[int, int],
    supervisor: Supervisor,
    progress: Callable[[Progress], None] | None,
) -> tuple[FoundPaths | None, Status, dict[str, int]]:
    """The search from `root`, or if `backward` against the arcs to it, with its status and counts.

    `budgets` are scaled and inclusive, by the objective's index. There are no paths if the search
    was stopped before it could start.
    """
    state: _State | None = None
    no_points = Front.empty(len(graph.objectives)).costs

    def report(phase: Phase = "searching") -> None:
        if progress:
            counts = (
                (int(state.counts["extractions"][0]), state.permanent.size - 1) if state else (0, 0)
            )
            progress(Progress(phase, supervisor.seconds, *counts, lambda: no_points))

    status: Status = "complete"
    with supervisor.reporting(lambda: report("compiling"), report):
        try:
            state = _start(graph, root, backward, budgets, supervisor)
            supervisor.run_search([Resumable(supervisor, _search, state)], [])
            report()
        except STOPS as stop:
            status = status_after(stop)
    if state is None:
        return None, status, dict.fromkeys(COUNTS.names or (), 0)
    reached = EVERYTHING if status == "complete" else int(state.bucket_queue.cursor["key"][0])
    arrays = state.permanent.array, state.nodes.array, state.network.ids.array
    counts = dict(zip(COUNTS.names or (), state.counts.array.item(0), strict=True))
    return FoundPaths(graph, root, backward, *arrays, reached), status, counts
