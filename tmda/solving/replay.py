"""A search by the compiled kernels, recorded so that it can be watched."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tmda.algorithms import ALGORITHMS, choose
from tmda.analysis.itinerary import Itinerary
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.result import Progress, Result
from tmda.solving.budgets import Budgets
from tmda.solving.solver import check_options, solve_under

if TYPE_CHECKING:
    from tmda.kernels.recording import Frame

# A search with more extractions than this gets between half as many frames and this many.
MOST_FRAMES = 512


@dataclass(frozen=True, eq=False)
class Replay:
    """The first frame is the start of the search, and the last is its end."""

    result: Result
    frames: list["Frame"]
    # Per point of the result's front: the extractions that had been made when it was found, and
    # the side that found it, which is 0 for forward and 1 for backward. A search that is stopped
    # adds paths from across the front, which appear in the last frame and have the side -1.
    found_at: NDArray[np.int64]
    found_by: NDArray[np.int64]

    @property
    def title(self) -> str:
        return ALGORITHMS[self.result.algorithm].title

    @property
    def extractions(self) -> int:
        return self.frames[-1].extractions

    @property
    def sides(self) -> int:
        return len(self.frames[-1].tallies)

    def totals(self) -> NDArray[np.int64]:
        """How many paths were extracted at each node, with a row per side."""
        totals = np.zeros((self.sides, len(self.result.graph.nodes)), np.int64)
        for frame in self.frames:
            for total, tally in zip(totals, frame.tallies, strict=True):
                total[tally.nodes] += tally.counts
        return totals

    def nodes_reached(self) -> list[int]:
        """Per frame, at how many nodes a path has been extracted so far."""
        seen = np.zeros(len(self.result.graph.nodes), np.bool_)
        count, counts = 0, []
        for frame in self.frames:
            for tally in frame.tallies:
                count += int(np.count_nonzero(~seen[tally.nodes]))
                seen[tally.nodes] = True
            counts.append(count)
        return counts

    def front_sizes(self) -> list[int]:
        """Per frame, how many of the result's paths have been found so far."""
        clock = [frame.extractions for frame in self.frames]
        return np.sort(self.found_at).searchsorted(clock, "right").tolist()


def record(
    graph: Graph,
    ends: tuple[int, int],
    algorithm: str,
    *,
    queue: str = "auto",
    budgets: Budgets | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    most_frames: int = MOST_FRAMES,
) -> Replay:
    """Search between two node indices as `tmda.solve` does, and record it.

    A search that a limit or `cancel` stops is recorded up to there. "auto" keeps to the algorithm
    that it starts with, however long the search is.

    Raises:
        InputError: for an option that does not fit the graph.
    """
    settings = check_options(graph, algorithm, queue, time_limit, memory_limit, budgets)
    algorithm, queue = choose(algorithm, queue, len(graph.objectives), any(graph.decimals))
    if not ALGORITHMS[algorithm].replays:
        raise InputError(f"{algorithm} cannot be replayed. Choose another algorithm, or auto.")
    # Imported here, so that a page that may show a replay does not wait for Numba.
    from tmda.kernels.recording import Recorder

    recorder = Recorder(most_frames, cancel=cancel, **settings.limits)
    settings = replace(settings, algorithm=algorithm, queue=queue)
    result = solve_under(recorder, settings, Itinerary((ends[0],), (ends[1],)), progress)
    return Replay(result, recorder.frames(), *recorder.origins(result.front.costs))
