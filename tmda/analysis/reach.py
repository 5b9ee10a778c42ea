"""Which nodes a source can reach."""

import numpy as np

from tmda.graph import Graph
from tmda.maps.adjacency import Adjacency


class Reach:
    """`nodes` are those that `source` reaches. `passes` is true for each that a path can leave."""

    def __init__(self, graph: Graph, source: int) -> None:
        self.nodes = np.array(reached_from(graph, source))
        self.passes = np.zeros(len(graph.nodes), bool)
        self.passes[self.nodes] = True if graph.zones is None else ~graph.zones[self.nodes]
        self.passes[source] = True


def reached_from(graph: Graph, source: int) -> list[int]:
    """The nodes at which some path from `source` ends, those with the fewest arcs first."""
    return Adjacency(graph.tails, graph.heads, len(graph.nodes), graph.zones).reached_from(source)
