"""What the page calls a query's ends. On a map, a node's number means less than its street."""

import numpy as np

from tmda.analysis.itinerary import Itinerary, end_in_words, in_words
from tmda.graph import Graph

# A node on a way with no name is called after a street that is at most this many arcs away.
_MOST_ARCS_TO_A_STREET = 8


def ends_in_words(graph: Graph, itinerary: Itinerary) -> str:
    """Such as "from Bulevardi to Mikonkatu". An end that is everywhere is left out."""

    def spell(node: int) -> str:
        return node_in_words(graph, node)

    sources, targets = list(itinerary.sources), list(itinerary.targets)
    if not (sources and targets):
        return f"{'from' if sources else 'to'} {end_in_words(sources or targets, spell)}"
    return in_words(sources, targets, itinerary.stops, spell)


def node_in_words(graph: Graph, node: int) -> str:
    """The node's name, or if that is a mere number, the streets on which it lies."""
    name = graph.name(node)
    if graph.streets is None or not name.lstrip("-").isdecimal():
        return name
    is_near = np.arange(len(graph.nodes)) == node
    for distance in range(_MOST_ARCS_TO_A_STREET):
        arcs = np.flatnonzero(is_near[graph.tails] | is_near[graph.heads])
        if streets := list(dict.fromkeys(filter(None, graph.streets[arcs]))):
            return f"near {streets[0]}" if distance else " / ".join(streets[:2])
        is_near[graph.tails[arcs]] = is_near[graph.heads[arcs]] = True
    return f"node {name}"
