"""A worked solution to assignment.ipynb. Check it with `tmda check solution.py`."""

import heapq
from collections import defaultdict


def covers(x, y):
    """Whether the costs x are no worse than the costs y in every objective."""
    return all(a <= b for a, b in zip(x, y, strict=True))


def solve(arcs, source, target):
    outgoing = defaultdict(list)
    for tail, head, cost in arcs:
        outgoing[tail].append((head, cost))

    permanent = defaultdict(list)  # by node, the costs of its efficient paths so far
    zero = (0,) * len(arcs[0][2])
    queue = [(zero, source)]
    while queue:
        # Paths leave the queue in lexicographic order, so none can dominate an earlier one.
        cost, node = heapq.heappop(queue)
        # A path with equal costs is dropped too, which ends a cycle that costs nothing.
        if any(covers(earlier, cost) for earlier in permanent[node]):
            continue
        permanent[node].append(cost)
        for head, step in outgoing[node]:
            longer = tuple(a + b for a, b in zip(cost, step, strict=True))
            heapq.heappush(queue, (longer, head))
    return permanent[target]
