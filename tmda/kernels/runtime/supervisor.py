"""Runs kernels in short slices, which gives progress, limits, Ctrl-C and growing pools."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

import numpy as np

from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.memory import Allowance, View, pools_in
from tmda.machine import memory_is_short
from tmda.result import Status

# What a resumable kernel returns.
PAUSED, FINISHED = 0, 1

_SLICE_SECONDS = 0.008
_ROUND_SECONDS = 0.2


class Stopped(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


class Job(Protocol):
    """Work that can be done a little at a time."""

    @property
    def finished(self) -> bool: ...

    def advance(self, until: float) -> None:
        """Work on for a moment at least, and then up to this time of `time.perf_counter`."""


class Resumable:
    """A resumable kernel with its state. Its last argument says how much work to do."""

    def __init__(self, supervisor: "Supervisor", kernel: Kernel, *state: Any) -> None:
        self.work = View(np.array([2**12], np.int64))
        self._slice = supervisor.bind(kernel, *state, self.work)
        self._pools = pools_in(state)
        self.finished = False

    def step(self, work: int) -> None:
        """Run the kernel once. It does less than `work` if a pool fills up."""
        for pool in self._pools:
            pool.grow_as_wanted()
        self.work[0] = work
        self.finished = self._slice() == FINISHED

    def advance(self, until: float) -> None:
        while True:
            started = time.perf_counter()
            self.step(self.work[0])
            now = time.perf_counter()
            if self.finished or now >= until:
                return
            if not any(pool.is_full for pool in self._pools):
                change = min(4.0, _SLICE_SECONDS / max(now - started, 1e-9))
                self.work[0] = max(16, self.work[0] * change)


class Supervisor:
    """Keeps the clock and the limits of one query. The clock stands while code is compiled."""

    def __init__(
        self,
        *,
        threads: int = 1,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.threads = threads
        self.memory = Allowance(math.inf if memory_limit is None else memory_limit * 1e6)
        self.time_limit = math.inf if time_limit is None else time_limit
        # Both are called on the thread that runs the query.
        self.before_compiling: Callable[[], None] = lambda: None
        self.between_rounds: Callable[[], None] = lambda: None
        self._cancel = cancel
        self._started = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def bind(self, kernel: Kernel, *arguments: Any) -> Callable[[], int]:
        before = time.perf_counter()
        try:
            return kernel.bind(arguments, self.before_compiling)
        finally:
            self._started += time.perf_counter() - before

    def call(self, kernel: Kernel, *arguments: Any) -> int:
        """Run a kernel that is quick enough to need no slices."""
        return self.bind(kernel, *arguments)()

    def tally(self, instance: Any) -> View | None:
        """Where a search loop counts its extractions per node. Only a recorded search has one."""
        return None

    def run_search(self, tasks: Sequence[Resumable], seconds: float = math.inf) -> None:
        """Run the sides of a search, each on its own thread."""
        self.run(tasks, len(tasks), seconds)

    def run(self, tasks: Sequence[Job], threads: int, seconds: float = math.inf) -> None:
        """Run the tasks to their end, or for about so many seconds.

        Raises:
            Stopped, MemoryError, KeyboardInterrupt: with no kernel running any more.
        """
        end = self.seconds + seconds
        with ThreadPoolExecutor(threads) as executor:
            while tasks and self.seconds < end:
                self.enforce_limits()
                length = min(_ROUND_SECONDS, min(end, self.time_limit) - self.seconds)
                deadlines = [time.perf_counter() + length] * len(tasks)
                each = executor.map if threads > 1 else map
                list(each(lambda task, until: task.advance(until), tasks, deadlines))
                tasks = [task for task in tasks if not task.finished]
                if tasks:
                    self.between_rounds()
                    if memory_is_short():
                        raise MemoryError

    def enforce_limits(self) -> None:
        if self._cancel is not None and self._cancel.is_set():
            raise Stopped("cancelled")
        if self.seconds >= self.time_limit:
            raise Stopped("time_limit")
