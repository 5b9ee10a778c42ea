"""The reference that every algorithm is tested against: try all simple paths."""

import random

from tmda.graph import graph_from_arcs


def simple_path_costs(graph, source, target):
    """The scaled cost of every simple path between two node indices."""
    arcs = list(zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs.tolist(), strict=True))

    def extend(node, cost, visited):
        if node == target:
            yield cost
        elif node == source or graph.zones is None or not graph.zones[node]:
            for tail, head, step in arcs:
                if tail == node and head not in visited:
                    total = tuple(a + b for a, b in zip(cost, step, strict=True))
                    yield from extend(head, total, visited | {head})

    return list(extend(source, (0,) * len(graph.objectives), {source}))


def non_dominated(costs):
    kept = []
    for cost in sorted(set(costs)):
        if not any(all(a <= b for a, b in zip(other, cost, strict=True)) for other in kept):
            kept.append(cost)
    return kept


def front(graph, source, target):
    """The scaled Pareto front between two node indices, in lexicographic order."""
    return non_dominated(simple_path_costs(graph, source, target))


def random_query(seed, objectives, unit=1):
    """A small graph, source and target, rich in zero costs, loops, parallel arcs and ties."""
    rng = random.Random(seed)
    size = rng.randint(1, 8)
    top = rng.choice([1, 3, 9, 9])
    arcs = [
        (
            rng.randrange(size),
            rng.randrange(size),
            [rng.randint(0, top) * unit for _ in range(objectives)],
        )
        for _ in range(rng.randint(size, 4 * size))
    ]
    return graph_from_arcs(arcs, nodes=range(size)), rng.randrange(size), rng.randrange(size)
