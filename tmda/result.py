"""What a search returns, and what it reports on the way."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import pareto, routes
from tmda.analysis.itinerary import Itinerary, as_given, in_words
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.maps.geography import NEEDS_PYPROJ

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

Status = Literal["complete", "approximate", "time_limit", "memory_limit", "cancelled", "error"]
Phase = Literal["compiling", "preprocessing", "searching"]


@dataclass(frozen=True)
class Path:
    """An efficient path. `arcs` are 0-based positions in the file's list of arcs."""

    cost: tuple[int | float, ...]
    nodes: list[Hashable]
    arcs: list[int]

    @staticmethod
    def along(graph: Graph, start: int, arcs: NDArray[np.int32], cost: Iterable[int]) -> "Path":
        """In the user's terms, from the graph's indices and a scaled cost."""
        return Path(
            cost=graph.in_user_units(cost),
            nodes=[graph.nodes[node] for node in (start, *graph.heads[arcs].tolist())],
            arcs=(arcs if graph.positions is None else graph.positions[arcs]).tolist(),
        )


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
    """Scaled costs in lexicographic order, and for each the graph's arcs on its path.

    A large front writes each path out when it is asked for. A front of costs alone has no `paths`.
    """

    costs: NDArray[np.int64]
    paths: Sequence[NDArray[np.int32]] | None = None

    @staticmethod
    def empty(objectives: int) -> "Front":
        return Front(np.zeros((0, objectives), np.int64), [])

    def __len__(self) -> int:
        return len(self.costs)

    @property
    def has_paths(self) -> bool:
        return self.paths is not None

    def arcs_of(self, index: int) -> NDArray[np.int32]:
        assert self.paths is not None
        return self.paths[index]

    def take(self, indices: Sequence[int]) -> "Front":
        """Only these paths, written out."""
        paths = list(map(self.arcs_of, indices)) if self.has_paths else None
        return Front(self.costs[list(indices)], paths)

    def sample(self, size: int = 100) -> list[NDArray[np.int32]]:
        """About so many paths from all along the front."""
        return list(map(self.arcs_of, range(0, len(self), len(self) // size + 1)))


@dataclass(frozen=True)
class Outcome:
    """What a search between two nodes hands back, for the solver to put into words."""

    front: Front
    algorithm: str
    queue: str
    status: Status
    stats: dict[str, int | float]
    # The least that each scaled cost can be. None if there is no path, or that is not yet known.
    ideal: tuple[int, ...] | None
    # If there is no path, whether there is one from the target to the source.
    has_way_back: bool
    complete_below: dict[int, int] = field(default_factory=dict)
    has_too_many_paths: bool = False


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Answer:
    """What every search says of itself, whether it ran between two ends or to everywhere."""

    graph: Graph
    status: Status
    stats: dict[str, int | float]
    notes: tuple[str, ...] = ()
    # The most that each named cost was allowed to be.
    budgets: dict[str, int | float] = field(default_factory=dict)
    # These two go by the objective's index, and hold costs as a `Front` does.
    scaled_budgets: dict[int, int] = field(default_factory=dict)
    scaled_complete_below: dict[int, int] = field(default_factory=dict)

    @property
    def own_notes(self) -> list[str]:
        """The notes on this query, without those on the reading of its graph."""
        return [note for note in self.notes if note not in self.graph.notes]

    @property
    def is_partial(self) -> bool:
        """Whether the search ended before it had the answer that was asked for."""
        return self.status not in ("complete", "approximate")

    @property
    def objectives(self) -> tuple[str, ...]:
        return self.graph.objectives

    @property
    def complete_below(self) -> dict[str, int | float]:
        """Where a partial front is complete.

        It has every efficient path that is below one of these values in that cost. This is empty
        if no such region is known, and for a complete front.
        """
        scaled = self.scaled_complete_below
        values = self.graph.in_user_units(scaled.get(i, 0) for i in range(len(self.objectives)))
        return {self.objectives[i]: values[i] for i in scaled}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Answer):
    """One path for each non-dominated cost. If the search was stopped, only some of them.

    If `status` is "approximate", the paths are within `epsilon` of the front but need not be on it.

    docs/reference.md lists what is public. `graph`, `front`, `itinerary`, `trip` and the fields
    that start with `scaled_` are for this package.
    """

    front: Front
    # Each is a node, or a list of nodes if any one of them would do.
    source: Any
    target: Any
    via: tuple[Hashable, ...] = ()
    # The same as node indices. None for a query of a batch that did not run.
    itinerary: Itinerary | None = None
    # In a batch, the cells of the query's own row.
    trip: Mapping[Any, Any] = field(default_factory=dict)
    algorithm: str
    queue: str
    # Every efficient point has a path here that is at most 1 + epsilon times as dear in every cost.
    # It is 0 for a complete front, and None for a partial one.
    epsilon: float | None = None
    # The least that each cost can be, whatever the budgets. None if there is no path, or if the
    # query was stopped before that was known.
    scaled_ideal: tuple[int, ...] | None = None

    @staticmethod
    def of(graph: Graph, itinerary: Itinerary, **fields: Any) -> "Result":
        source, target = as_given(graph, itinerary.sources), as_given(graph, itinerary.targets)
        via = tuple(graph.nodes[stop] for stop in itinerary.stops)
        ends = {"source": source, "target": target, "via": via, "itinerary": itinerary}
        return Result(graph=graph, **ends, **fields)

    def __repr__(self) -> str:
        return f"<Result: {len(self.front):,} paths {self.ends_in_words(repr)}, {self.status}>"

    def ends_in_words(self, spell: Callable[[Any], str] = str) -> str:
        return in_words(self.source, self.target, self.via, spell)

    def first_node(self, index: int) -> int:
        """The index of the node at which a path starts."""
        if len(arcs := self.front.arcs_of(index)):
            return int(self.graph.tails[arcs[0]])
        assert self.itinerary
        return self.itinerary.stages[0][0]

    def _repr_html_(self) -> str:
        from tmda.web.notebook.display import result_html

        return result_html(self)

    def plot(self) -> "go.Figure":
        """The front as a Plotly figure: a scatter of two or three costs, or else parallel axes."""
        from tmda.web.notebook.front import plotly_figure

        return plotly_figure(self)

    @cached_property
    def costs(self) -> list[tuple[int | float, ...]]:
        """The Pareto front in the user's units, in lexicographic order."""
        return [self.graph.in_user_units(cost) for cost in self.front.costs.tolist()]

    @property
    def paths(self) -> Sequence[Path]:
        """The path behind each of `costs`."""
        return _Paths(self)

    def representatives(self, k: int) -> list[Path]:
        """Up to `k` paths that are well spread over the front, with each cost's optimum first."""
        if isinstance(k, bool) or not isinstance(k, Integral) or k < 1:
            raise InputError(f"The number of representatives is {k!r}. Give a whole number from 1.")
        return [self.paths[index] for index in pareto.representatives(self.front.costs, int(k))]

    def to_dataframe(self) -> "pd.DataFrame":
        """One row per path: a column per objective, then `nodes` and `arcs`."""
        import pandas as pd  # slow to import, and most runs never need it

        rows = [(*path.cost, path.nodes, path.arcs) for path in self.paths]
        table = pd.DataFrame(rows, columns=[*self.objectives, "nodes", "arcs"])
        if not rows:  # or the costs would be objects, and `pd.concat` would spread that
            for i, places in enumerate(self.graph.decimals):
                table.isetitem(i, np.zeros(0, np.float64 if places else np.int64))
        return table

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The paths as GeoJSON features, as `geopandas.GeoDataFrame.from_features` takes them.

        They are in degrees if the graph's reference system is known, and else in its own units.
        """
        graph = self.graph
        if graph.coordinates is None:
            raise InputError("This graph has no coordinates, so its paths have no geometry.")
        if graph.geography.lacks_pyproj:
            raise InputError(NEEDS_PYPROJ)
        features, line_of = [], routes.geojson_lines(graph, list)
        for index, path in enumerate(self.paths):
            arcs = self.front.arcs_of(index).tolist()
            line = line_of(self.first_node(index), arcs)
            route = {"nodes": path.nodes, "arcs": path.arcs, **routes.names_along(graph, arcs)}
            names = [f"{name} (2)" if name in route else name for name in self.objectives]
            properties = dict(zip(names, path.cost, strict=True)) | route
            geometry = {"type": "LineString", "coordinates": line} if line else None
            features.append({"type": "Feature", "properties": properties, "geometry": geometry})
        return {"type": "FeatureCollection", "features": features}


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
        if not -len(self) <= index < len(self):
            raise IndexError(self._why_missing(index))
        index, result = range(len(self))[index], self._result
        arcs, cost = result.front.arcs_of(index), result.front.costs[index]
        return Path.along(result.graph, result.first_node(index), arcs, cost)

    def _why_missing(self, index: int) -> str:
        result = self._result
        if len(self):
            return f"There is no paths[{index}]. The last is paths[{len(self) - 1}]."
        return " ".join(["The result has no paths.", *result.own_notes])
