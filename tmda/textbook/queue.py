"""The priority queue of T-MDA, MDA and T-BDA, which holds at most one path per node."""

from collections.abc import Callable

from tmda.textbook.instance import Cost, SearchPath

Key = Callable[[SearchPath], tuple[Cost, int]]


def by_estimate(path: SearchPath) -> tuple[Cost, int]:
    """Lexicographically by c̄. A tie goes to the node that comes first in the graph."""
    return path.estimate, path.head


def by_cost(path: SearchPath) -> tuple[Cost, int]:
    return path.cost, path.head


class Queue(dict[int, SearchPath]):
    """Each node's queue path. Assigning to a node is an insert or a decreaseKey.

    A solver would use a heap. A scan is easier to read, and gives the same order.
    """

    def __init__(self, key: Key) -> None:
        self.key = key

    def first(self) -> SearchPath | None:
        return min(self.values(), key=self.key, default=None)

    def extract_min(self) -> SearchPath:
        return self.pop(min(self.values(), key=self.key).head)
