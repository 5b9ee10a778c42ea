"""Which nodes a source can reach."""

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph


def reached_from(graph: Graph, source: int) -> NDArray[np.intp]:
    """The nodes at which some path from `source` ends, those with the fewest arcs first."""
    order = np.argsort(graph.tails, kind="stable")
    heads = graph.heads[order]
    starts = np.concatenate([[0], np.bincount(graph.tails, minlength=len(graph.nodes)).cumsum()])
    seen = np.zeros(len(graph.nodes), bool)
    layers = [np.array([source], np.intp)]
    while len(layer := layers[-1]):
        seen[layer] = True
        if graph.zones is not None and len(layers) > 1:
            layer = layer[~graph.zones[layer]]
        counts = starts[layer + 1] - starts[layer]
        arcs = np.repeat(starts[layer + 1] - counts.cumsum(), counts) + np.arange(counts.sum())
        layers.append(np.unique(heads[arcs][~seen[heads[arcs]]]))
    return np.concatenate(layers)
