"""Graphs as a teacher might draw them: long names, decimals, cycles, dead ends, parallel arcs."""

import random
from dataclasses import replace

from tmda.graph import graph_from_arcs

NAMES = [
    "Central Station",
    "Museum",
    "Saint-Michel",
    "Stadium",
    "University Campus North",
    "Old Town Hall",
    "Harbour",
    "Zoo",
    "Market Square",
    "東京タワー",
    "Hospital",
    "Airport",
]


def town(seed, nodes=8, arcs=16, objectives=2, names=NAMES):
    """From the first name to the last. An odd seed gives the first cost a decimal place."""
    rng, names = random.Random(seed), names[:nodes]
    ends = [(rng.randrange(max(0, v - 2), v), v) for v in range(1, nodes)]
    while len(ends) < arcs:
        tail = rng.randrange(nodes)
        ends.append((tail, min(nodes - 1, max(0, tail + rng.choice((-1, 1, 2, 2, 3, 3))))))
    firsts = [rng.randint(1, 19) for _ in ends]
    rest = range(objectives - 1)
    costs = [[c, *(max(0, 20 - c + rng.randint(-6, 6)) for _ in rest)] for c in firsts]
    graph = graph_from_arcs(
        [(names[u], names[v], cost) for (u, v), cost in zip(ends, costs, strict=True)],
        names,
        ("time", "toll", "noise", "climb")[:objectives],
    )
    return replace(graph, source=0, target=nodes - 1, decimals=(seed % 2, *(0 for _ in rest)))
