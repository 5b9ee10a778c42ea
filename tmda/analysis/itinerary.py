"""Several sources or targets, and stops on the way, as a change to the graph before a search.

Each leg of the way gets its own copy of the graph, and a stop leads from one copy into the next.
The several nodes of one end are merged into one. So any algorithm can search between two nodes.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.nodes import Nodes

# A source, a stop or a target: the indices of the nodes, any one of which will do.
Stage = tuple[int, ...]
Paths = Sequence[NDArray[np.int32]]
# An arc of a graph, with its costs and networks, takes as much memory as so many arcs of a path.
_WORDS_PER_ARC = 16


@dataclass(frozen=True)
class Itinerary:
    """From any one of `sources`, by way of all `stops` in their order, to any one of `targets`."""

    sources: Stage
    targets: Stage
    stops: tuple[int, ...] = ()

    @property
    def is_plain(self) -> bool:
        return len(self.sources) == len(self.targets) == 1 and not self.stops

    @property
    def stages(self) -> list[Stage]:
        """The stages that have a leg between them. There is only one if the empty path will do."""
        if self.is_plain and self.sources != self.targets:
            return [self.sources, self.targets]
        stages = [self.sources, *((stop,) for stop in self.stops), self.targets]
        # Where an end can be at the stage next to it, no other choice is cheaper.
        for end, beside in ((0, 1), (-1, -2)):
            if shared := [node for node in stages[end] if node in stages[beside]]:
                stages[end] = stages[beside] = (shared[0],)
        return [stage for stage, _ in groupby(stages)]

    def in_words(self, graph: Graph, spell: Callable[[Any], str] = str) -> str:
        ends = as_given(graph, self.sources), as_given(graph, self.targets)
        return in_words(*ends, [graph.nodes[stop] for stop in self.stops], spell)


def in_words(source: Any, target: Any, via: Sequence[Any], spell: Callable[[Any], str]) -> str:
    """Such as "from a to b or c via d"."""
    stops = f" via {', '.join(map(spell, via))}" if via else ""
    return f"from {end_in_words(source, spell)} to {end_in_words(target, spell)}{stops}"


def end_in_words(end: Any, spell: Callable[[Any], str] = str) -> str:
    """For a node, or a list of nodes."""
    if not isinstance(end, list):
        return spell(end)
    return " or ".join(map(spell, end)) if len(end) <= 3 else f"any of {len(end):,} nodes"


def find_stage(graph: Graph, end: Any, role: str) -> tuple[Stage, list[str]]:
    """The "source" or "target", given as one node or place or as several, and notes on places.

    A tuple is one node, since NetworkX names the nodes of a grid so.
    """
    is_several = isinstance(end, Iterable) and not isinstance(end, str | bytes | tuple)
    if not is_several or graph.nodes.has(str(end)):
        end = [end]
    try:
        found = [graph.find_end(one, role) for one in end]
    except InputError as error:
        if not is_several and isinstance(end[0], tuple):
            raise InputError(f"{error} Give several nodes as a list or a set.") from None
        raise
    if not found:
        raise InputError(f"The list of {role}s is empty. Give at least one node.")
    # In the graph's order, so that a set gives the same paths each time.
    return tuple(sorted({node for node, _ in found})), [n for _, notes in found for n in notes]


def find_itinerary(
    graph: Graph, source: Any, target: Any, via: Iterable[Hashable] | None = None
) -> tuple[Itinerary, list[str]]:
    """The itinerary for nodes or places as a user gives them, and which node each place got."""
    if via is not None and (
        not isinstance(via, Iterable) or isinstance(via, str | set | frozenset)
    ):
        raise InputError("Give the stops as a list, in their order, such as via=['school'].")
    sources, notes = find_stage(graph, source, "source")
    stops = [graph.find_end(stop, "stop") for stop in (() if via is None else via)]
    targets, target_notes = find_stage(graph, target, "target")
    if len(stops) > limits.STOPS:
        raise InputError(f"There are {len(stops):,} stops. The limit is {limits.STOPS}.")
    notes += [note for _, stop_notes in stops for note in stop_notes] + target_notes
    return Itinerary(sources, targets, tuple(node for node, _ in stops)), notes


def as_given(graph: Graph, stage: Stage) -> Any:
    """The user's node, or a list if there are several."""
    nodes = [graph.nodes[node] for node in stage]
    return nodes[0] if len(nodes) == 1 else nodes


@dataclass(frozen=True)
class _OwnPaths(Paths):
    joined: Paths
    arc_origins: NDArray[np.int32]

    def __len__(self) -> int:
        return len(self.joined)

    def __getitem__(self, index: Any) -> Any:
        return self.arc_origins[self.joined[index]]


@dataclass(frozen=True)
class JoinedGraph:
    graph: Graph
    # The one node that each stage has become.
    stage_nodes: list[int]
    # The user's arc behind each arc, or None if `graph` is the user's own.
    arc_origins: NDArray[np.int32] | None

    @property
    def ends(self) -> tuple[int, int]:
        return self.stage_nodes[0], self.stage_nodes[-1]

    def own_paths(self, paths: Paths | None) -> Paths | None:
        """The same paths in the user's arcs."""
        if self.arc_origins is None or paths is None:
            return paths
        own = _OwnPaths(paths, self.arc_origins)
        # Paths that are not written out keep this graph alive, which may take more memory.
        most = self.graph.arc_count * _WORDS_PER_ARC
        return list(own) if all(size <= most for size in accumulate(map(len, paths))) else own


def join_legs(graph: Graph, stages: Sequence[Stage]) -> JoinedGraph:
    """The graph in which one search goes through all the stages. Neighbouring ones share no node.

    The first copy keeps the graph's indices. An empty stage stands for everywhere.
    """
    size, legs = len(graph.nodes), max(len(stages) - 1, 1)
    # A stage is merged into its first node, in the copy for the leg that starts there.
    stage_nodes = [
        min(i, legs - 1) * size + stage[0] if stage else -1 for i, stage in enumerate(stages)
    ]
    if legs == 1 and all(len(stage) <= 1 for stage in stages):
        return JoinedGraph(graph, stage_nodes, None)
    tails, heads, origins = [], [], []
    for leg, (starts, ends) in enumerate(pairwise(stages)):
        is_start, is_end = (np.isin(np.arange(size), stage) for stage in (starts, ends))
        # No leg gains by coming back to a start, or by going on from an end.
        arcs = np.flatnonzero(~is_start[graph.heads] & ~is_end[graph.tails])
        numbers = np.arange(size) + leg * size
        for is_merged, node in zip((is_start, is_end), stage_nodes[leg:], strict=False):
            numbers[is_merged] = node
        tails.append(numbers[graph.tails[arcs]])
        heads.append(numbers[graph.heads[arcs]])
        origins.append(arcs.astype(np.int32))
    zones = None if graph.zones is None else np.tile(graph.zones, legs)
    if zones is not None:
        zones[stage_nodes[1:-1]] = False  # one leg ends at a stop, and the next one starts there
    arc_origins = np.concatenate(origins)
    joined = Graph(
        nodes=Nodes(range(legs * size)),
        tails=np.concatenate(tails),
        heads=np.concatenate(heads),
        costs=graph.costs[arc_origins],
        objectives=graph.objectives,
        decimals=graph.decimals,
        zones=zones,
    )
    return JoinedGraph(joined, stage_nodes, arc_origins)
