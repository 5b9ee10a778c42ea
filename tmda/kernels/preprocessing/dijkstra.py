"""Dijkstra runs between two nodes, which give the heuristic, the bounds and the shortcuts."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing import tree as trees
from tmda.kernels.preprocessing.tree import BYTES_PER_NODE, FAR, NO_LIMIT, PLAN, Rules, Tree
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.memory import Allowance, View
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable, Supervisor
from tmda.kernels.structures.network import CompactNetwork, GraphNetworks

# A run of this much work takes about as long as starting and joining a thread.
_WORK_WITHOUT_THREADS = 30_000
# The work that one tree does before the other may take its turn. This and the buckets' width decide
# how far the trees grow, and so which nodes a search gets and what it counts.
_TURN = 256
_SECONDS_BETWEEN_MEMORY_COUNTS = 0.2
# Fresh memory takes a short query longer than its Dijkstra runs do. So a graph keeps some used
# trees, of up to this many bytes.
_SPARE_BYTES = 64 * 10**6


@Kernel
def _grow(backward: Tree, forward: Tree, rules: Rules, work: View) -> int:
    """Grow the two trees in turns: until they meet, or if the plan has a radius, up to that."""
    plan, back, forth = rules.plan[0], backward.growth[0], forward.growth[0]
    if not (trees.plant(backward) and trees.plant(forward)):
        return PAUSED
    # An earlier query may have grown the backward tree past the source.
    trees.note_meeting(plan, backward, forward, forth.root)
    for _ in range(0, work[0], _TURN):
        if not plan.radius:
            # The best path is known once no node is left that could lie on a better one.
            if back.exact_below + forth.exact_below > min(plan.distance, FAR - 1):
                return FINISHED
            forwards = plan.two_sided != 0 and forth.reached < back.reached
            radius = FAR
        else:
            forwards = back.exact_below >= plan.radius
            if forwards and forth.exact_below >= plan.forward_radius:
                return FINISHED
            radius = plan.radius
        limit = radius if forwards or plan.two_sided else NO_LIMIT
        tree, other = (forward, backward) if forwards else (backward, forward)
        if not trees.advance(tree, other, rules, limit, radius, _TURN):
            break
    return PAUSED


def _bucket_bits(networks: GraphNetworks, weights: NDArray[np.int64]) -> int:
    """Buckets are 2**bits wide, which is about the cost that a quarter of the arcs stay below."""
    costs = sorted(filter(None, (networks.sampled_costs @ weights).tolist()))
    return costs[len(costs) // 4].bit_length() - 1 if costs else 0


def _tree_at(root: int, network: CompactNetwork, spare: list[Tree]) -> Tree:
    try:
        tree = spare.pop()._replace(network=network)
    except IndexError:
        tree = trees.new_tree(network)
    tree.restart(root)
    return tree


class Dijkstra:
    """Shortest paths between two nodes by one weighted sum of the costs, with ties by another.

    It has a tree from each end. `meet` finds the best path, and `widen` all that come near it.

    Args:
        weights: two rows, for the distance and for the tie cost. Neither sum may pass FAR on any
            one arc.
        two_sided: whether each tree may count on the other, which saves most of the work. If not,
            the backward tree is a plain one, which knows nothing of the source.
        backward: such a plain tree from an earlier run with the same target and weights.
    """

    def __init__(
        self,
        networks: GraphNetworks,
        ends: tuple[int, int],
        weights: Sequence[Sequence[int]],
        supervisor: Supervisor,
        *,
        two_sided: bool = True,
        backward: Tree | None = None,
    ) -> None:
        self._networks = networks
        self._counted_nodes = 0
        self.forward = _tree_at(ends[0], networks.outgoing, networks.spare_trees)
        self.backward = backward or _tree_at(ends[1], networks.incoming, networks.spare_trees)
        factors = np.array(weights, np.int64)
        shift = _bucket_bits(networks, factors[0])
        self._plan = View(np.array([(FAR, 0, 0, shift, two_sided, False, 0, 0)], PLAN))
        self._allowed = View(np.zeros(networks.incoming.node_count, np.int8))
        rules = Rules(View(factors), networks.closed, self._allowed, self._plan)
        self.task = Resumable(supervisor, _grow, self.backward, self.forward, rules)

    @property
    def cost(self) -> tuple[int, int]:
        """The best path's distance, which is FAR if there is none, and its tie cost."""
        return self._plan.array.item(0)[:2]

    def restrict_to(self, nodes: NDArray[np.int32]) -> None:
        """From now on, only paths among these nodes matter. A second call allows more nodes."""
        self._allowed[nodes] = 1
        self._plan["is_restricted"] = True

    def aim(self, limit: int | None) -> None:
        """Make the task widen the trees to this limit. See the function `widen`."""
        if not limit and not self._plan["is_restricted"][0]:
            self._plan["two_sided"] = False  # what `meet` leaves behind is a plain tree
        self._plan["radius"], self._plan["forward_radius"] = limit or FAR, limit or 0
        self.task.finished = False

    def arcs(self) -> NDArray[np.int32]:
        """The best path."""
        node = int(self._plan["node"][0])
        return np.concatenate([self.forward.arcs_from(node)[::-1], self.backward.arcs_from(node)])

    def within(self, limit: int | None, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
        """The ones among `nodes` that lie on a path below the limit that the run was widened to."""
        if limit is None:
            return nodes[self.backward.distances(nodes) < FAR]
        return nodes[self.forward.distances(nodes) + self.backward.distances(nodes) < limit]

    @property
    def size(self) -> int:
        """How many nodes the two trees have reached."""
        return len(self.forward.reached_nodes()) + len(self.backward.reached_nodes())

    def count_memory(self, memory: Allowance) -> None:
        """Count the nodes reached since the last call. Nodes take no memory until reached."""
        size = self.size
        memory.spend((size - self._counted_nodes) * BYTES_PER_NODE)
        self._counted_nodes = size

    def release(self, *, backward_too: bool = True) -> None:
        """Leave the trees to later queries. Nothing may read them after this."""
        most = _SPARE_BYTES // (self._networks.incoming.node_count * BYTES_PER_NODE)
        spare = self._networks.spare_trees
        for tree in (self.forward, self.backward) if backward_too else (self.forward,):
            if len(spare) < most:
                spare.append(tree)


def meet(runs: Sequence[Dijkstra], supervisor: Supervisor) -> None:
    """Grow each run's trees until its best path is known."""
    supervisor.enforce_limits()
    tasks = [run.task for run in runs]
    for task in tasks:
        task.step(_WORK_WITHOUT_THREADS)
        if not task.finished:
            break  # the others are likely to be long too
    while True:
        supervisor.run(tasks, supervisor.threads, _SECONDS_BETWEEN_MEMORY_COUNTS)
        for run in runs:
            run.count_memory(supervisor.memory)
        if all(task.finished for task in tasks):
            return


def widen(runs: Sequence[Dijkstra], limits: Sequence[int | None], supervisor: Supervisor) -> None:
    """After `meet`, make each run's trees exact at the nodes of all paths below its limit.

    With None for a limit, the backward tree grows to every node that the run is restricted to, or
    else to all. The forward tree then stays as it is.
    """
    for run, limit in zip(runs, limits, strict=True):
        run.aim(limit)
    meet(runs, supervisor)


def whole_weights(shares: NDArray[np.float64], largest: Sequence[int]) -> list[int] | None:
    """Whole weights in about these proportions, which keep the sum of `largest` below FAR.

    A share above zero gets a weight above zero. None if the costs are too large for any weights.
    """
    fine_enough = 1000 / shares[shares > 0].min()
    fitting = FAR / 2 / (shares @ np.maximum(largest, 1.0))
    weights = [int(weight) for weight in np.ceil(shares * min(fine_enough, fitting))]
    total = sum(weight * cost for weight, cost in zip(weights, largest, strict=True))
    return weights if total < FAR else None
