"""Records a search as a few hundred frames, however long it runs.

The search loops only count their extractions per node. Everything else is read between two of
their slices. A frame ends every `stride` extractions. When there are too many frames, each two
neighbours become one and the stride doubles, so the search's length need not be known beforehand.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing.preprocess import Prepared
from tmda.kernels.runtime.memory import INDEX, View
from tmda.kernels.runtime.supervisor import Resumable, Supervisor
from tmda.kernels.search import SearchSide

# The longest slice, which keeps the limits and Cancel prompt.
_MOST_WORK = 2**13


@dataclass(frozen=True)
class Tally:
    """`counts[i]` paths were extracted at `nodes[i]`. No node is listed twice."""

    nodes: NDArray[np.int32]
    counts: NDArray[np.int32]


@dataclass(frozen=True)
class Frame:
    # Since the search started.
    extractions: int
    queued: int
    # Since the frame before: the forward side's, then the backward side's if there is one.
    tallies: tuple[Tally, ...]


class _WatchedSide:
    """One side of a search, with what it has done since the last frame."""

    def __init__(self, task: Resumable, side: SearchSide, tally: View) -> None:
        self.task, self.side = task, side
        self._tally = tally.array
        self._extractions = side.counts["extractions"]
        # Per solution, the search's extractions when it was first seen.
        self.found_at = np.zeros(0, np.int64)
        # The solutions before this one are final. The costs are those of the rest.
        self._settled = 0
        self._unsure_costs = side.solutions.array["cost"][:0].copy()

    @property
    def extractions(self) -> int:
        return int(self._extractions[0])

    def take_tally(self) -> Tally:
        nodes = np.flatnonzero(self._tally != 0).astype(INDEX)
        taken = Tally(nodes, self._tally[nodes])
        self._tally[nodes] = 0
        return taken

    def merged(self, first: Tally, second: Tally) -> Tally:
        """Call it just after `take_tally`, since it borrows the empty tally to add in."""
        self._tally[first.nodes] = first.counts
        self._tally[second.nodes] += second.counts
        return self.take_tally()

    def note_solutions(self, now: int) -> None:
        """A solution that has overtaken another takes its place, and counts as found now."""
        costs = self.side.solutions.array["cost"]
        recent = costs[self._settled :]
        shared = min(len(recent), len(self._unsure_costs))
        changed = (recent[:shared] != self._unsure_costs[:shared]).any(axis=1)
        if changed.any() or len(costs) != len(self.found_at):
            old = self.found_at[: self._settled + shared]
            old[self._settled :][changed] = now
            self.found_at = np.append(old, np.full(len(costs) - len(old), now))
        self._settled = len(costs) - self.side.unsure()
        self._unsure_costs = costs[self._settled :].copy()


class Recorder(Supervisor):
    """Runs a query on one thread. Two sides take turns, so a recording is the same every time."""

    def __init__(self, most_frames: int, **options: Any) -> None:
        """`most_frames` is even. `options` are those of `Supervisor`."""
        super().__init__(threads=1, **options)
        self._most_frames = most_frames
        self._tallies: list[View] = []
        self._sides: list[_WatchedSide] = []
        self._frames: list[Frame] = []
        self._stride = 1
        self._bytes = 0

    def tally(self, instance: Prepared) -> View:
        self._tallies.append(self.memory.zeros(instance.network.node_count, INDEX))
        return self._tallies[-1]

    def run_search(
        self, tasks: Sequence[Resumable], sides: Sequence[SearchSide], seconds: float = math.inf
    ) -> None:
        if not self._sides:
            self._sides = list(map(_WatchedSide, tasks, sides, self._tallies))
            self._add_frame()
        self.run([self], 1, seconds)

    @property
    def finished(self) -> bool:
        return all(side.task.finished for side in self._sides)

    def advance(self, until: float) -> None:
        """With `finished`, this lets the supervisor run all sides as if they were one task."""
        while running := [side for side in self._sides if not side.task.finished]:
            due = len(self._frames) * self._stride - self.extractions
            if due > 0:
                # An extraction takes at least one unit of work, so no slice passes the frame's end.
                work = min(math.ceil(due / len(running)), _MOST_WORK)
                min(running, key=lambda side: side.extractions).task.step(work)
            else:
                self._add_frame()
                self._keep_frames_few()
            if time.perf_counter() >= until:
                return

    @property
    def extractions(self) -> int:
        return sum(side.extractions for side in self._sides)

    def _add_frame(self) -> None:
        now = self.extractions
        insertions = sum(int(side.side.counts["insertions"][0]) for side in self._sides)
        for side in self._sides:
            side.note_solutions(now)
        tallies = tuple(side.take_tally() for side in self._sides)
        self._frames.append(Frame(now, insertions - now, tallies))

    def _keep_frames_few(self) -> None:
        """They count against the memory limit, as the search's own arrays do."""
        size = self._bytes + _size_of(self._frames[-1])
        if len(self._frames) > self._most_frames:
            start, *rest = self._frames
            self._frames = [start, *map(self._merged, rest[::2], rest[1::2])]
            self._stride *= 2
            size = sum(map(_size_of, self._frames))
        self.memory.spend(size - self._bytes)
        self._bytes = size

    def _merged(self, first: Frame, second: Frame) -> Frame:
        tallies = map(_WatchedSide.merged, self._sides, first.tallies, second.tallies)
        return replace(second, tallies=tuple(tallies))

    def frames(self) -> list[Frame]:
        """Call it once the query has ended, in whatever way. Nodes are those of the graph."""
        self._add_frame()
        changed = (new for old, new in pairwise(self._frames) if new.extractions > old.extractions)
        frames = [self._frames[0], *changed]
        for frame in frames:
            for tally, side in zip(frame.tallies, self._sides, strict=True):
                tally.nodes[:] = side.side.instance.nodes[tally.nodes]
        return frames

    def origins(self, costs: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """For each of the front's costs, after how many extractions and by which side it was found.

        Call it after `frames`. The side is -1 for a cost that was added after the search stopped.
        """
        found_at = np.full(len(costs), self.extractions, np.int64)
        found_by = np.full(len(costs), -1, np.int64)
        for number, side in enumerate(self._sides):
            _, ours, theirs = np.intersect1d(
                _rows(costs), _rows(side.side.costs()), return_indices=True
            )
            first = side.found_at[theirs] <= found_at[ours]
            found_at[ours[first]], found_by[ours[first]] = side.found_at[theirs[first]], number
        return found_at, found_by


def _size_of(frame: Frame) -> int:
    return sum(tally.nodes.nbytes + tally.counts.nbytes for tally in frame.tallies)


def _rows(costs: NDArray[np.int64]) -> NDArray[np.void]:
    """Each row as one item, so that whole rows can be compared."""
    return np.ascontiguousarray(costs, np.int64).view(f"V{8 * costs.shape[1]}").ravel()
