"""What T-BDA and BOA* share: bounds, shortcuts, and working as one of two sides."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tmda.kernels import buckets, heap
from tmda.kernels.buckets import Buckets
from tmda.kernels.compiler import inlined
from tmda.kernels.intrinsics import read_shared, write_shared
from tmda.kernels.labels import COUNTS, NO_ARC, Label, label_layout, new_solutions
from tmda.kernels.memory import Allowance, Pool, View, append, has_room, infinity, struct
from tmda.kernels.network import Network
from tmda.kernels.preprocess import Instance
from tmda.kernels.supervisor import FINISHED


class Shared(NamedTuple):
    """The state of one side, whichever algorithm it runs."""

    network: Network
    # γ* per node. It starts as `infinity`.
    gamma: View
    infinity: int
    # Per node: `gap`, which a shortcut adds to the second cost; `slack`, the least first cost of
    # a label there; and `raised`, by which the other side has raised the second heuristic.
    guides: View
    other_guides: View
    # β_t. This side lowers the second, and the other side the first.
    first_bound: View
    second_bound: View
    queue: Pool
    trail: Pool
    solutions: Pool
    counts: View


@inlined
def can_expand(shared: Shared, arcs: int) -> bool:
    """Whether there is room for one more iteration, at a node that `arcs` leave."""
    return (
        has_room(shared.queue, (arcs + 1) * buckets.CHUNK)
        and has_room(shared.trail, 2)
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
        solutions.size -= 1  # overtaken
    append(solutions, solution)
    write_shared(shared.second_bound, 0, solution.cost[1])


@inlined
def make_permanent(trail: Pool, label: Label) -> int:
    step = trail[trail.size]
    step.parent, step.arc = label.parent, label.arc
    trail.size += 1
    return trail.size - 1


@inlined
def settle(shared: Shared, label: Label) -> bool:
    """Set γ*, try the shortcut, and say whether the label is worth expanding."""
    first, second = label.cost
    guide = shared.guides[label.node]
    if shared.gamma[label.node] == shared.infinity:
        # Whatever reaches this node more cheaply leads to no new solution. The other side may
        # read the old value for a while, which only prunes less.
        shared.other_guides[label.node].raised = first - guide.slack
    shared.gamma[label.node] = second
    bound = shared.second_bound[0]
    if guide.raised >= bound - second:
        return False
    if guide.gap < bound - second:
        step = make_permanent(shared.trail, label)
        _add_solution(shared, Label((first, second + guide.gap), label.node, step, NO_ARC))
    # Without a gap, the shortcut is the only efficient way on.
    return guide.gap > 0


def _guides(instance: Instance, shortcuts: bool, memory: Allowance) -> View:
    width = instance.network.width
    guides = memory.zeros(instance.network.node_count, struct(gap=width, slack=width, raised=width))
    never = instance.bound[1]
    guides["gap"] = never
    if shortcuts and instance.shortcuts:
        guides["gap"] = instance.shortcuts.gaps.clip(0, never)
    guides["gap"][instance.target] = 0
    return guides


def shared_states(
    instances: list[Instance],
    slack: NDArray[np.int64] | None,
    shortcuts: bool,
    step: np.dtype,
    memory: Allowance,
) -> list[Shared]:
    """The state of a lone forward side, or with `slack` those of two linked sides."""
    guides = [_guides(instance, shortcuts, memory) for instance in instances]
    if slack is None:
        guides.append(memory.zeros(len(guides[0].array), guides[0].array.dtype))  # never read
    else:
        guides[0]["slack"], guides[1]["slack"] = slack.T
    bounds = [memory.zeros(1, np.int64) for _ in range(2)]
    bounds[0][0], bounds[1][0] = instances[0].bound

    states = []
    for own, instance in enumerate(instances):
        network = instance.network
        layout = label_layout(network.width, 2)
        state = Shared(
            network=network,
            gamma=memory.zeros(network.node_count, network.width),
            infinity=infinity(network.width),
            guides=guides[own],
            other_guides=guides[1 - own],
            first_bound=bounds[own],
            second_bound=bounds[1 - own],
            queue=Pool(memory, layout),
            trail=Pool(memory, step),
            solutions=new_solutions(memory, layout),
            counts=memory.zeros(1, COUNTS),
        )
        state.gamma[:] = state.infinity
        states.append(state)
    return states


def seed(shared: Shared, source: int, stacks: Buckets | None) -> None:
    """Put the empty path into the queue."""
    label = Label((0, 0), source, 0, NO_ARC)
    if stacks is None:
        shared.queue.size = heap.TOP + 1
        shared.queue[heap.TOP] = label
    else:
        buckets.seed(shared.queue, stacks, label)
    shared.counts["insertions"] = 1
