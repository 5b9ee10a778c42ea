"""`solve_all`: the fronts between one end and every node, from one search."""

import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tmda.analysis.itinerary import (
    Itinerary,
    JoinedGraph,
    Stage,
    as_given,
    end_in_words,
    find_stage,
    join_legs,
)
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.result import Answer, Front, Progress, Result, Status
from tmda.solving.budgets import Budgets
from tmda.solving.solver import STOP_CAUSES, Settings, check_options
from tmda.wording import distinct_names

if TYPE_CHECKING:
    import pandas as pd

    from tmda.kernels.everywhere import FoundPaths

_METHOD = {"algorithm": "one-to-all", "queue": "bucket"}
_NODES_AT_ONCE = 1024


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fronts(Answer, Mapping[Hashable, Result]):
    """A `Result` for every node, which is made when it is asked for.

    `status`, `is_partial`, `complete_below`, `notes`, `stats`, `objectives`, `budgets` and
    `to_dataframe` are public. The rest is for this package.
    """

    # The end that all paths share. They start there, or if `backward` they end there.
    end: Stage
    backward: bool
    joined: JoinedGraph
    # None if the search was stopped before it began.
    found: "FoundPaths | None"

    def __len__(self) -> int:
        return len(self.graph.nodes)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.graph.nodes)

    def __getitem__(self, node: Hashable) -> Result:
        try:
            return self.result_at(self.graph.nodes.find(node))
        except InputError as error:
            raise _NoSuchNodeError(str(error)) from None

    def __contains__(self, node: object) -> bool:
        return self.graph.nodes.has(str(node))

    def __repr__(self) -> str:
        return f"<Fronts {self.in_words()}, {self.status}>"

    def in_words(self) -> str:
        end = end_in_words(as_given(self.graph, self.end), repr)
        return f"from everywhere to {end}" if self.backward else f"from {end} to everywhere"

    def points(self, nodes: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        """For each efficient path at these nodes, in their order, its node and its scaled cost."""
        if self.found is None:
            return nodes[:0], Front.empty(len(self.objectives)).costs
        places, costs = self.found.points(np.where(np.isin(nodes, self.end), self.end[0], nodes))
        return nodes[places], costs

    def result_at(self, node: int) -> Result:
        front = Front.empty(len(self.objectives))
        if self.found is not None:
            front = self.found.front(self.end[0] if node in self.end else node)
        return self._result(node, Front(front.costs, self.joined.own_paths(front.paths)))

    def with_a_path(self, costs_only: bool) -> Iterator[tuple[int, Result]]:
        """The index and the result of each node that has a path, made one after another."""
        for first in range(0, len(self), _NODES_AT_ONCE):
            at, costs = self.points(np.arange(first, min(first + _NODES_AT_ONCE, len(self))))
            nodes, starts = np.unique(at, return_index=True)
            for node, own in zip(nodes.tolist(), np.split(costs, starts)[1:], strict=True):
                yield node, self._result(node, Front(own)) if costs_only else self.result_at(node)

    def _result(self, node: int, front: Front) -> Result:
        ends = ((node,), self.end) if self.backward else (self.end, (node,))
        itinerary, notes = Itinerary(*ends), self.notes
        if not (len(front) or self.is_partial):
            within = " within the budgets" if self.budgets else ""
            notes += (f"There is no path {itinerary.in_words(self.graph, repr)}{within}.",)
        return Result.of(
            self.graph,
            itinerary,
            front=front,
            status=self.status,
            epsilon=None if self.is_partial else 0.0,
            stats=self.stats,
            notes=notes,
            budgets=self.budgets,
            scaled_budgets=self.scaled_budgets,
            scaled_complete_below=self.scaled_complete_below,
            **_METHOD,
        )

    def to_dataframe(self) -> "pd.DataFrame":
        """One row for each node and point of its front: `node`, and a column per objective."""
        import pandas as pd  # slow to import, and most runs never need it

        at, costs = self.points(np.arange(len(self)))
        columns = [self.graph.nodes.take(at), *self.graph.columns_in_user_units(costs)]
        return pd.DataFrame(
            dict(zip(distinct_names(["node", *self.objectives]), columns, strict=True))
        )


class _NoSuchNodeError(InputError, KeyError):
    """Bad input as everywhere in tmda, and a missing key as in every mapping."""

    def __str__(self) -> str:
        return self.args[0]


def solve_all(
    graph: Graph,
    source: Any = None,
    target: Any = None,
    *,
    budgets: Budgets | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Fronts:
    """Find the front from `source` to every node, or from every node to `target`.

    The end may be a list or a set, which means any one of its nodes. The options are those of
    `solve`. A search that is stopped gives every node its efficient paths up to some first cost,
    which is in `complete_below`.

    Raises:
        InputError: unless exactly one end is given, or for an unknown node or a bad option.

    Example:
        >>> import tmda
        >>> fronts = tmda.solve_all(tmda.read("sample_graphs/shortcut.json"), source="s")
        >>> fronts["w"].costs
        [(2, 2), (3, 1)]
    """
    settings = check_options(graph, "auto", "auto", time_limit, memory_limit, budgets)
    if (source is None) == (target is None):
        raise InputError(
            "Give a source, for the paths to everywhere, or a target, for the paths from "
            "everywhere, but not both."
        )
    backward = source is None
    end, notes = find_stage(graph, *((target, "target") if backward else (source, "source")))

    # Imported here, so that reading and tracing never wait for Numba.
    from tmda.kernels.everywhere import search_everywhere
    from tmda.kernels.runtime.supervisor import Supervisor

    supervisor = Supervisor(cancel=cancel, **settings.limits)
    joined = join_legs(graph, [(), end] if backward else [end, ()])
    found, status, counts = search_everywhere(
        joined.graph, end[0], backward, settings.scaled_budgets, supervisor, progress
    )
    reached = found.reached if found and status != "complete" else 0
    if status != "complete":
        notes.append(_why_partial(settings, status, reached))
    times = {"preprocess_seconds": 0.0, "search_seconds": supervisor.seconds}
    return Fronts(
        graph=graph,
        end=end,
        backward=backward,
        joined=joined,
        found=found,
        status=status,
        stats={**counts, **times, "cpu_seconds": supervisor.cpu_seconds},
        notes=(*graph.notes, *notes),
        budgets=settings.budgets,
        scaled_budgets=settings.scaled_budgets,
        scaled_complete_below={0: reached} if reached else {},
    )


def _why_partial(settings: Settings, status: Status, reached: int) -> str:
    graph, certain = settings.graph, "No path is certain yet."
    if reached:
        within = " within the budgets" if settings.budgets else ""
        certain = (
            f"Each node has every efficient path{within} with {graph.objectives[0]} below "
            f"{graph.cost_text(reached, 0)}, and no other."
        )
    return f"{STOP_CAUSES[status]}, so the fronts are partial. {certain}"
