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
from tmda.ui.server.caches import SharedByOwners
from tmda.ui.text import escape_markdown
from tmda.ui.widgets.polling import STARTING, status_of
from tmda.web.replay.packing import Packed, pack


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
# Each list is empty until the replay has been recorded to its end.
_KEPT = SharedByOwners[list[Packed]](32)


def kept(graph: Graph, request: Request) -> Packed | None:
    """The replay, if any visitor has already had it recorded to its end."""
    return next(iter(_KEPT.get(graph, request, list)), None)


class Recording:
    """Starts at once, or as soon as the pool has room."""

    def __init__(self, graph: Graph, request: Request) -> None:
        self.request = request
        self.status = STARTING
        self.job = jobs.submit(lambda cancel: self._record(graph, cancel))

    def _record(self, graph: Graph, cancel: threading.Event) -> Packed:
        request, replays = self.request, []
        # The searches are one job, and share its time.
        seconds = min(request.time_limit or math.inf, jobs.LIMITS.seconds / len(request.algorithms))
        for algorithm in request.algorithms:
            replay = record(
                graph,
                request.ends,
                algorithm,
                queue=request.queue,
                budgets=dict(request.budgets),
                progress=partial(self._note, algorithm),
                cancel=cancel,
                **jobs.allowance(seconds, request.memory_limit),
            )
            replays.append(replay)
        self.status = "**Drawing the frames…**"
        packed = pack(replays)
        if packed.is_complete:
            _KEPT.get(graph, request, list)[:] = [packed]
        return packed

    def _note(self, algorithm: str, progress: Progress) -> None:
        title = ALGORITHMS[algorithm].title if algorithm in ALGORITHMS else "the search"
        doing = f"Recording {escape_markdown(title)}"
        self.status = status_of(progress, doing, progress.front_size)
