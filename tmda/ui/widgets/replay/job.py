"""Records replays in the background, within the host's limits."""

import math
import threading
import weakref
from dataclasses import dataclass
from functools import partial
from typing import Any

from tmda.algorithms import ALGORITHMS
from tmda.graph import Graph
from tmda.result import Progress
from tmda.solving.replay import record
from tmda.ui.server import jobs
from tmda.ui.text import escape_markdown
from tmda.web.replay.packing import Packed, pack

_MOST_KEPT_PER_GRAPH = 8


@dataclass(frozen=True)
class Request:
    # Weak, so that a replay which a visitor has left behind does not keep a large graph in memory.
    graph: weakref.ref[Graph]
    ends: tuple[int, int]
    algorithms: tuple[str, ...]
    budgets: tuple[tuple[str, Any], ...] = ()
    # The limits that the visitor chose, which apply to each search.
    time_limit: float | None = None
    memory_limit: float | None = None
    queue: str = "auto"


# A whole class opens the same sample, and should not wait in line for one recording each.
_kept: weakref.WeakKeyDictionary[Graph, dict[Request, Packed]] = weakref.WeakKeyDictionary()
_keeping = threading.Lock()


def kept(graph: Graph, request: Request) -> Packed | None:
    """The replay, if any visitor has already had it recorded to its end."""
    with _keeping:
        return _kept.get(graph, {}).get(request)


def _keep(graph: Graph, request: Request, packed: Packed) -> None:
    with _keeping:
        of_graph = _kept.setdefault(graph, {})
        of_graph[request] = packed
        if len(of_graph) > _MOST_KEPT_PER_GRAPH:
            del of_graph[next(iter(of_graph))]


class Recording:
    """Starts at once, or as soon as the pool has room."""

    def __init__(self, graph: Graph, request: Request) -> None:
        self.request = request
        self._status = "**Starting…**"
        self.job = jobs.submit(lambda cancel: self._record(graph, cancel))

    @property
    def status(self) -> str:
        """As Markdown."""
        return jobs.hold_up(self.job) or self._status

    def _record(self, graph: Graph, cancel: threading.Event) -> Packed:
        request, replays = self.request, []
        # The searches are one job, and share its time.
        seconds = jobs.LIMITS.seconds / len(request.algorithms)
        for algorithm in request.algorithms:
            replay = record(
                graph,
                request.ends,
                algorithm,
                queue=request.queue,
                budgets=dict(request.budgets),
                time_limit=min(request.time_limit or math.inf, seconds),
                memory_limit=min(request.memory_limit or math.inf, jobs.megabytes()),
                progress=partial(self._note, algorithm),
                cancel=cancel,
            )
            replays.append(replay)
        self._status = "**Drawing the frames…**"
        packed = pack(replays)
        if packed.is_complete:
            _keep(graph, request, packed)
        return packed

    def _note(self, algorithm: str, progress: Progress) -> None:
        if progress.phase == "compiling":
            self._status = "**Compiling the recorder, which is needed only once…**"
            return
        title = ALGORITHMS[algorithm].title if algorithm in ALGORITHMS else "the search"
        self._status = (
            f"**Recording {escape_markdown(title)}…** {progress.seconds:,.0f} s · "
            f"{progress.extractions:,} extractions · {progress.front_size:,} paths so far"
        )
