"""The graphs of the lessons."""

from dataclasses import replace
from string import ascii_lowercase

from tmda import samples
from tmda.graph import Graph
from tmda.nodes import Nodes
from tmda.textbook.instance import Instance, SearchPath


def sample(name: str) -> Graph:
    """In a lesson c is the cost, so a node of that name gets the next free letter."""
    graph = samples.load(name)
    free = next(letter for letter in ascii_lowercase[3:] if letter not in graph.nodes)
    return replace(graph, nodes=Nodes([free if node == "c" else node for node in graph.nodes]))


def every_path(graph: Graph, to: str = "t") -> list[SearchPath]:
    """All paths from s to one node, in lexicographic order."""
    instance = Instance.of(graph, graph.nodes.find("s"), graph.nodes.find(to))

    return sorted(instance.simple_paths(), key=lambda path: path.cost)
