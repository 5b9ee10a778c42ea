"""`solve`: checks the query, runs the kernels within the limits, and words the outcome."""

import threading
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING

from tmda import limits
from tmda.algorithms import ALGORITHMS, QUEUES, algorithms_for
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.machine import cores
from tmda.result import Progress, Result, Status

if TYPE_CHECKING:
    from tmda.kernels.runtime.supervisor import Supervisor


def check_options(
    graph: Graph, algorithm: str, queue: str, time_limit: float | None, memory_limit: float | None
) -> None:
    if not isinstance(graph, Graph):
        raise InputError(
            f"The graph is a {type(graph).__name__}. Get one from tmda.read or tmda.from_networkx."
        )
    count = len(graph.objectives)
    fitting = ["auto", *algorithms_for(count)]
    if algorithm not in fitting:
        problem = f"There is no algorithm {algorithm!r}."
        if algorithm in ALGORITHMS:
            problem = f"{algorithm} needs exactly 2 objectives, and this graph has {count}."
        raise InputError(f"{problem} Choose one of {', '.join(fitting)}.")
    if queue not in QUEUES:
        raise InputError(f"There is no queue {queue!r}. Choose one of {', '.join(QUEUES)}.")
    for name, limit in (("time", time_limit), ("memory", memory_limit)):
        if limit is not None and not limit > 0:
            raise InputError(f"The {name} limit is {limit}. It must be more than zero.")


def solve(
    graph: Graph,
    source: Hashable,
    target: Hashable,
    *,
    algorithm: str = "auto",
    queue: str = "auto",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    threads: int | None = None,
) -> Result:
    """Find one path from `source` to `target` for each non-dominated cost.

    A limit, `cancel` or Ctrl-C stops the search. The result then holds the efficient paths found
    so far, and its status says why it is partial.

    Args:
        algorithm: "auto", "t-mda", "mda" or "ltmoa". With two objectives also "t-bda", "bt-bda",
            "boa", "boa-enh" or "boba".
        queue: "auto", "heap" or "bucket". Where buckets do not fit, a note says so.
        time_limit: seconds for preprocessing and search. Compiling does not count.
        memory_limit: megabytes for the query's own arrays.
        progress: called on this thread, five times a second and at the end.
        cancel: set it from another thread to stop.
        threads: the most that "auto" and preprocessing may use. The default is one per core.

    Raises:
        InputError: for an unknown node, or an option that does not fit the graph.
    """
    check_options(graph, algorithm, queue, time_limit, memory_limit)
    if threads is not None and threads < 1:
        raise InputError(f"The number of threads is {threads}. It must be at least 1.")
    ends = graph.nodes.find(source), graph.nodes.find(target)

    # Imported here, so that reading and tracing never wait for Numba.
    from tmda.kernels.runtime.supervisor import Supervisor

    supervisor = Supervisor(
        threads=threads or cores(),
        time_limit=time_limit,
        memory_limit=memory_limit,
        cancel=cancel,
    )
    return solve_under(supervisor, graph, ends, algorithm, queue, progress=progress)


def solve_under(
    supervisor: "Supervisor",
    graph: Graph,
    ends: tuple[int, int],
    algorithm: str,
    queue: str,
    *,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`solve` between two node indices, for options that have been checked."""
    from tmda.kernels.query import QueryRun

    query = QueryRun(graph, *ends, algorithm, queue, supervisor, progress)
    front = query.run()

    notes = list(graph.notes)
    if query.status != "complete":
        notes.append(_why_partial(query.status, len(front), query.search.size))
    elif not len(front):
        notes.append(_why_no_path(graph, *ends, query.has_way_back))
    elif queue == "bucket" and query.queue != queue:
        cause = "The costs span too many values for buckets"
        if algorithm != "auto" and queue not in ALGORITHMS[algorithm].queues:
            cause = f"{query.algorithm} has no bucket queue"
        notes.append(f"{cause}, so the heap was used.")
    return Result(
        graph=graph,
        front=front,
        source=graph.nodes[ends[0]],
        target=graph.nodes[ends[1]],
        algorithm=query.algorithm,
        queue=query.queue,
        status=query.status,
        stats=query.stats,
        notes=tuple(notes),
    )


def _why_partial(status: Status, kept: int, found: int) -> str:
    cause = {
        "time_limit": "The time limit was reached",
        "memory_limit": "Memory ran short",
        "cancelled": "The search was cancelled",
    }[status]
    if status == "memory_limit" and found > limits.FRONT_PATHS:
        cause = f"The front passed the limit of {limits.FRONT_PATHS:,} paths"
    return f"{cause}, so the front is partial. Efficient paths found: {kept:,}."


def _why_no_path(graph: Graph, source: int, target: int, has_way_back: bool) -> str:
    start, end = repr(graph.name(source)), repr(graph.name(target))
    causes = []
    if not ((graph.tails == source) & (graph.heads != source)).any():
        causes.append(f"No arc leaves {start}.")
    if not ((graph.heads == target) & (graph.tails != target)).any():
        causes.append(f"No arc enters {end}.")
    if has_way_back:
        causes.append(
            "There is a path the other way. Swap the ends, or if arcs go both ways, "
            "read the graph as undirected (--undirected)."
        )
    elif graph.zones is not None:
        causes.append("Paths may not pass through zones.")
    causes = causes or ["There is none the other way either."]
    return " ".join([f"There is no path from {start} to {end}.", *causes])
