"""Which nodes a source can reach."""

import numpy as np

from tmda.graph import Graph


class Reach:
    """`nodes` are those that `source` reaches. `passes` is true for each that a path can leave."""

    def __init__(self, graph: Graph, source: int) -> None:
        self.source = source
        self.nodes = np.array(reached_from(graph, source))
        self.passes = np.zeros(len(graph.nodes), bool)
        self.passes[self.nodes] = True if graph.zones is None else ~graph.zones[self.nodes]
        self.passes[source] = True


def reached_from(graph: Graph, source: int) -> list[int]:
    """The nodes at which some path from `source` ends, those with the fewest arcs first."""
    # Memory views give plain integers, with no copy of a large graph as a list.
    heads = graph.heads[np.argsort(graph.tails, kind="stable")].data
    starts = np.bincount(graph.tails + 1, minlength=len(graph.nodes) + 1).cumsum().data
    seen, reached = bytearray(len(graph.nodes)), [source]
    seen[source] = True
    for node in reached:  # which grows meanwhile
        if node == source or graph.zones is None or not graph.zones[node]:
            for head in heads[starts[node] : starts[node + 1]]:
                if not seen[head]:
                    seen[head] = True
                    reached.append(head)
    return reached
