"""What a search returns, and what it reports on the way."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, overload

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["complete", "time_limit", "memory_limit", "cancelled", "error"]
Phase = Literal["compiling", "preprocessing", "searching"]


@dataclass(frozen=True)
class Path:
    """An efficient path. `arcs` are 0-based positions in the file's list of arcs."""

    cost: tuple[int | float, ...]
    nodes: list[Hashable]
    arcs: list[int]


@dataclass(frozen=True)
class Progress:
    """A report from a running search."""

    phase: Phase
    seconds: float
    extractions: int
    front_size: int
    # Gives the scaled costs of the front so far. Call it only while the callback runs.
    scaled_front: Callable[[], NDArray[np.int64]] = field(repr=False, compare=False)


@dataclass(frozen=True, eq=False)
class Front:
    """Paths as arrays, in lexicographic order of cost.

    Path i has the scaled cost `costs[i]` and the graph's arcs `arcs[starts[i]:starts[i + 1]]`.
    """

    costs: NDArray[np.int64]
    starts: NDArray[np.int64]
    arcs: NDArray[np.int32]

    @staticmethod
    def empty(objectives: int) -> "Front":
        return Front(
            np.zeros((0, objectives), np.int64), np.zeros(1, np.int64), np.zeros(0, np.int32)
        )

    def __len__(self) -> int:
        return len(self.costs)

    def arcs_of(self, index: int) -> NDArray[np.int32]:
        return self.arcs[self.starts[index] : self.starts[index + 1]]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """One path for each non-dominated cost. Unless `status` is "complete", only some of them.

    `graph` and `front` are for this package. The rest is public.
    """

    graph: Graph
    front: Front
    source: Hashable
    target: Hashable
    algorithm: str
    queue: str
    status: Status
    stats: dict[str, int | float]
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        ends = f"{self.source!r} to {self.target!r}"
        return f"<Result: {len(self.front):,} paths from {ends}, {self.status}>"

    @property
    def objectives(self) -> tuple[str, ...]:
        return self.graph.objectives

    @cached_property
    def costs(self) -> list[tuple[int | float, ...]]:
        """The Pareto front in the user's units, in lexicographic order."""
        return [self.graph.in_user_units(cost) for cost in self.front.costs.tolist()]

    @property
    def paths(self) -> Sequence[Path]:
        """The path behind each of `costs`."""
        return _Paths(self)

    def to_dataframe(self) -> "pd.DataFrame":
        """One row per path: a column per objective, then `nodes` and `arcs`."""
        import pandas as pd  # slow to import, and most runs never need it

        rows = [(*path.cost, path.nodes, path.arcs) for path in self.paths]
        return pd.DataFrame(rows, columns=[*self.objectives, "nodes", "arcs"])


class _Paths(Sequence[Path]):
    """Builds each path when it is asked for, since a large front is too much as Python lists."""

    def __init__(self, result: Result) -> None:
        self._result = result

    def __len__(self) -> int:
        return len(self._result.front)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 20 else f"<{len(self):,} paths>"

    @overload
    def __getitem__(self, index: int) -> Path: ...
    @overload
    def __getitem__(self, index: slice) -> list[Path]: ...
    def __getitem__(self, index: int | slice) -> Path | list[Path]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = range(len(self))[index]
        graph, front = self._result.graph, self._result.front
        arcs = front.arcs_of(index)
        return Path(
            cost=graph.in_user_units(front.costs[index]),
            nodes=[self._result.source, *(graph.nodes[v] for v in graph.heads[arcs].tolist())],
            arcs=(arcs if graph.positions is None else graph.positions[arcs]).tolist(),
        )
