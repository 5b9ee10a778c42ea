"""The paper's experiment: several algorithms answer the same queries on one graph.

    graph = generate("grid", width=100, height=100)
    rows = list(run_experiment(graph, PAIRS["t-bda-boa-enh"], seeded_queries(graph, 10)))
    speedup(rows, *PAIRS["t-bda-boa-enh"])

As in the paper, a run's time is that of its search alone, without preprocessing.
"""

import math
import statistics
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tmda.algorithms import ALGORITHMS
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.result import Progress, Status
from tmda.solving.published import Figures
from tmda.solving.solver import solve


@dataclass(frozen=True)
class Contender:
    algorithm: str
    queue: str = "heap"

    @property
    def title(self) -> str:
        name = "auto" if self.algorithm == "auto" else ALGORITHMS[self.algorithm].title
        return f"{name} ({self.queue})"


# The paper's comparisons. Its own algorithm, or the queue that it favours, comes first.
PAIRS = {
    "t-mda-mda": (Contender("t-mda"), Contender("mda")),
    "t-bda-boa-enh": (Contender("t-bda"), Contender("boa-enh")),
    "t-bda-boa-enh-bucket": (Contender("t-bda", "bucket"), Contender("boa-enh", "bucket")),
    "bt-bda-boba": (Contender("bt-bda"), Contender("boba")),
    "bt-bda-boba-bucket": (Contender("bt-bda", "bucket"), Contender("boba", "bucket")),
    "bucket-heap": (Contender("t-bda", "bucket"), Contender("t-bda")),
}


@dataclass(frozen=True)
class Row:
    """One run. `query` counts from 1, and `queue` is the one that the solver could really use.

    `agrees` is false if the run is complete and its front is not that of the query's other runs.
    """

    query: int
    source: Hashable
    target: Hashable
    contender: Contender
    queue: str
    status: Status
    seconds: float
    extractions: int
    insertions: int
    max_queue: int
    front_size: int
    agrees: bool


def seeded_queries(graph: Graph, count: int, seed: int = 0) -> list[tuple[Hashable, Hashable]]:
    """The graph's own source and target, and then random pairs of different nodes."""
    # A grid's s has no way in and its t no way out, so they would give empty searches.
    inner = np.intersect1d(graph.tails, graph.heads)
    if len(inner) < 2:
        raise InputError("The graph is too small for random queries. Generate a larger one.")
    rng = np.random.default_rng(seed)
    pairs = [rng.choice(inner, 2, replace=False).tolist() for _ in range(count)]
    if graph.source is not None and graph.target is not None:
        pairs.insert(0, [graph.source, graph.target])
    return [(graph.nodes[source], graph.nodes[target]) for source, target in pairs[:count]]


def run_experiment(
    graph: Graph,
    contenders: Sequence[Contender],
    queries: Iterable[tuple[Hashable, Hashable]],
    *,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Iterator[Row]:
    """A row for each query and contender, as it finishes.

    `time_limit` is for the whole experiment, which ends there or at `cancel`. The other options
    are those of `tmda.solve`.
    """
    deadline = time.monotonic() + (time_limit or math.inf)
    for number, (source, target) in enumerate(queries, 1):
        expected: Any = None
        # They take turns to go first, since the second finds the graph in the processor's cache.
        for contender in contenders if number % 2 else contenders[::-1]:
            left = deadline - time.monotonic()
            if left <= 0 or (cancel and cancel.is_set()):
                return
            result = solve(
                graph,
                source,
                target,
                algorithm=contender.algorithm,
                queue=contender.queue,
                time_limit=left if time_limit else None,
                memory_limit=memory_limit,
                progress=progress,
                cancel=cancel,
            )
            complete, stats = result.status == "complete", result.stats
            if complete and expected is None:
                expected = result.front.costs
            yield Row(
                query=number,
                source=source,
                target=target,
                contender=contender,
                queue=result.queue,
                status=result.status,
                seconds=stats["search_seconds"],
                extractions=int(stats["extractions"]),
                insertions=int(stats["insertions"]),
                max_queue=int(stats["max_queue"]),
                front_size=len(result.front),
                agrees=not complete or np.array_equal(result.front.costs, expected),
            )
            if result.status == "cancelled":  # also by Ctrl-C
                return


def finished_by_both(
    rows: Iterable[Row], first: Contender, second: Contender
) -> list[tuple[Row, Row]]:
    """The two rows of each query that both contenders completed."""
    complete = {(row.query, row.contender): row for row in rows if row.status == "complete"}
    return [
        (row, complete[query, second])
        for (query, contender), row in complete.items()
        if contender == first and (query, second) in complete
    ]


def speedup(rows: Iterable[Row], first: Contender, second: Contender) -> float | None:
    """How many times as fast `first` is, as a geometric mean over the queries of both."""
    pairs = finished_by_both(rows, first, second)
    ratios = [b.seconds / a.seconds for a, b in pairs if a.seconds and b.seconds]
    return statistics.geometric_mean(ratios) if ratios else None


def figures(label: str, pairs: Sequence[tuple[Row, Row]]) -> Figures:
    """A row like those of the paper's tables, from `finished_by_both`."""

    def mean(values: Iterable[int]) -> float:
        return statistics.geometric_mean(max(value, 1) for value in values)

    first, second = pairs[0]
    rows = [row for pair in pairs for row in pair]
    return Figures(
        label,
        len(pairs),
        front=mean(a.front_size for a, _ in pairs),
        first_inserted=mean(a.insertions for a, _ in pairs),
        second_inserted=mean(b.insertions for _, b in pairs),
        speedup=speedup(rows, first.contender, second.contender) or 1,
    )
