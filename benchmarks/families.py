"""Queries across graphs of five families, for any number of objectives."""

from dataclasses import replace

import numpy as np

from tmda import Graph, generate

FAMILIES = ("grid", "grid with ties", "road", "road with tolls", "netmaker")


def graph_of(family: str, nodes: int, objectives: int, seed: int) -> Graph:
    """With about so many nodes, and the query as its source and target."""
    random = np.random.default_rng(seed)
    if family == "netmaker":
        return generate.netmaker(nodes, objectives=objectives, seed=seed)
    if family.startswith("grid"):
        side = round(nodes**0.5)
        graph = replace(generate.grid(side, side), source=0, target=side * side - 1)
        least, most = (0, 3) if family == "grid with ties" else (1, 100)
        costs = random.integers(least, most + 1, (graph.arc_count, objectives))
    else:
        graph = generate.road(nodes, seed=seed)
        more = random.integers(1, 101, (graph.arc_count, objectives))
        if family == "road with tolls":
            more[:, 0] *= random.random(graph.arc_count) < 0.1
            costs = np.column_stack([more[:, 0], graph.costs, more[:, 1:]])
        else:
            costs = np.column_stack([graph.costs, more])
    names = tuple(f"c{i + 1}" for i in range(objectives))
    return replace(graph, costs=costs[:, :objectives], objectives=names, decimals=())
