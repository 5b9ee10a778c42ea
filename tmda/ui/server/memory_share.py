"""Shares the memory that the host allows between the visitors' graphs and their searches."""

import gc
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

from tmda import limits
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.host import machine
from tmda.host.solve_limits import host_limits

MB = 10**6
# The rest is kept for searches, so that a graph that got in can also be solved.
_MOST_FOR_GRAPHS = 3 / 4
# A graph is joined by the kernels' two copies of its arcs, and by its map.
_COPIES_OF_ARCS = 4
_BYTES_PER_NODE = 150
_BYTES_PER_SHAPED_ARC = 25
# Reading a file of any format takes at least this many times its size.
_LEAST_GROWTH = 6


class MemoryShare:
    """Counts the bytes of uploads and graphs. Searches get what is left."""

    def __init__(self, megabytes: int) -> None:
        self._total = megabytes * MB
        self._most_held = int(self._total * _MOST_FOR_GRAPHS)
        # One entry for each thing held. The garbage collector may remove one at any moment, even
        # on a thread that has the lock, so removing must not need the lock.
        self._held: dict[object, int] = {}
        self._lock = threading.Lock()

    @property
    def room(self) -> int:
        """The bytes that further uploads and graphs may take."""
        return max(0, self._most_held - self._used)

    @property
    def upload_megabytes(self) -> int:
        """The largest file worth sending. It is in memory before it can be counted or refused."""
        return max(1, min(limits.UPLOAD_MB, self._most_held // _LEAST_GROWTH // MB))

    def megabytes_for_searches(self) -> int:
        return max(self._total - self._used, self._total - self._most_held) // MB

    def hold(self, owner: object, size: int, what: str) -> None:
        """Count `size` bytes for as long as `owner` lives.

        Raises:
            InputError: if there is no room. The message starts with `what`.
        """
        weakref.finalize(owner, self._held.pop, self._take(size, what))

    def hold_graph(self, graph: Graph) -> Graph:
        size = graph_size(len(graph.nodes), *graph.costs.shape)
        if graph.shapes is not None:  # the map has a copy of their points
            size += 2 * graph.shapes.points.nbytes + _BYTES_PER_SHAPED_ARC * graph.arc_count
        self.hold(graph, size, "This graph")
        return graph

    @contextmanager
    def borrowed(self, size: int, what: str) -> Iterator[None]:
        """Count `size` bytes during the block, which is about to ask the system for them."""
        entry = self._take(size, what)
        try:
            if size > (free := machine.available_memory()):
                raise self._refusal(what, size, free)
            yield
        finally:
            del self._held[entry]

    @property
    def _used(self) -> int:
        return sum(self._held.copy().values())

    def _take(self, size: int, what: str) -> object:
        if self.room < size <= self._most_held:
            gc.collect()  # graphs that nobody has any more may still be counted
        with self._lock:
            if size > self.room:
                raise self._refusal(what, size, self.room)
            entry = object()
            self._held[entry] = size
        return entry

    def _refusal(self, what: str, size: int, free: int) -> InputError:
        need = f"{what} needs about {max(1, size // MB):,} MB of memory"
        if size > self._most_held:
            cause = f"this server allows {self._most_held // MB:,} MB for graphs. Use a smaller one"
        else:
            cause = f"this server has {free // MB:,} MB to spare now. Try again in a few minutes"
        return InputError(f"{need}, and {cause}, or run tmda on your own computer.")


def graph_size(nodes: int, arcs: int, objectives: int) -> int:
    """About how many bytes a graph takes while a visitor works with it."""
    return nodes * _BYTES_PER_NODE + _COPIES_OF_ARCS * arcs * 8 * (1 + objectives)


_LIMITS = host_limits()
MEMORY = MemoryShare(_LIMITS.solves * _LIMITS.megabytes)
