"""Runs kernels in short slices, which gives progress, limits, Ctrl-C and growing pools."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.memory import Allowance, View, pools_in
from tmda.result import Status

# What a resumable kernel returns.
PAUSED, FINISHED = 0, 1

# A slice is one call of a kernel. After a round of slices, limits are checked and progress is told.
_SLICE_SECONDS = 0.008
_ROUND_SECONDS = 0.2
# How often the limits are checked while a query waits for a lock.
_WAIT_SECONDS = 0.02


class Stopped(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


# What ends a search early, and leaves it with a partial answer.
STOPS = (Stopped, MemoryError, KeyboardInterrupt)


def status_after(stop: BaseException) -> Status:
    if isinstance(stop, Stopped):
        return stop.status
    return "memory_limit" if isinstance(stop, MemoryError) else "cancelled"


class Task(Protocol):
    """Work that can be done a little at a time."""

    @property
    def finished(self) -> bool: ...

    def advance(self, until: float) -> None:
        """Do some work, and go on until `time.perf_counter` reaches `until`."""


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
            started = time.thread_time()
            self.step(self.work[0])
            if self.finished or time.perf_counter() >= until:
                return
            if not any(pool.is_full for pool in self._pools):
                # Fit the next slice's work to the time that a slice should take. That is CPU time:
                # if waiting for the GIL counted, busy threads would shrink the slices to nothing.
                change = min(4.0, _SLICE_SECONDS / max(time.thread_time() - started, 1e-9))
                self.work[0] = max(16, self.work[0] * change)


class _Once:
    finished = False
    returned = 0

    def __init__(self, call: Callable[[], int]) -> None:
        self._call = call

    def advance(self, until: float) -> None:
        self.returned = self._call()


def _nothing() -> None:
    pass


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
        self._before_compiling: Callable[[], None] = _nothing
        self._between_rounds: Callable[[], None] = _nothing
        self._cancel = cancel
        self._started, self._reported = time.perf_counter(), 0.0
        # With this added, the clock of the query's own thread gives the query's CPU time.
        self._cpu_offset = -time.thread_time()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def cpu_seconds(self) -> float:
        """Of all the query's threads. Read it on the one that made this supervisor."""
        return time.thread_time() + self._cpu_offset

    @contextmanager
    def reporting(
        self, before_compiling: Callable[[], None], between_rounds: Callable[[], None]
    ) -> Iterator[None]:
        """Both are called on the thread that runs the query."""
        self._before_compiling, self._between_rounds = before_compiling, between_rounds
        try:
            yield
        finally:
            # Otherwise a cycle of references would keep the query's arrays alive for a while.
            self._before_compiling = self._between_rounds = _nothing

    def overtime(self, seconds: float) -> "Supervisor":
        """A supervisor for some last work after a stop, with a new clock."""
        cancel = None if self._cancel is None or self._cancel.is_set() else self._cancel
        other = Supervisor(threads=self.threads, time_limit=seconds, cancel=cancel)
        other.memory = Allowance(self.memory.limit)
        return other

    def bind(self, kernel: Kernel, *arguments: Any) -> Callable[[], int]:
        before, cpu_before = time.perf_counter(), time.thread_time()
        try:
            return kernel.bind(arguments, self._before_compiling)
        finally:
            self._started += time.perf_counter() - before
            self._cpu_offset -= time.thread_time() - cpu_before

    def call(self, kernel: Kernel, *arguments: Any) -> int:
        """Run a kernel that is quick enough to need no slices."""
        return self.bind(kernel, *arguments)()

    def call_side_by_side(
        self, calls: Sequence[Callable[[], int]], is_worth_threads: bool
    ) -> list[int]:
        """Run bound kernels that need no slices."""
        tasks = [_Once(call) for call in calls]
        threads = min(self.threads, len(tasks)) if is_worth_threads else 1
        self._run_round(tasks, threads, 0)
        return [task.returned for task in tasks]

    def tally(self, instance: Any) -> View | None:
        """Where a search loop counts its extractions per node. Only a recorded search has one."""
        return None

    def run_search(
        self, tasks: Sequence[Any], sides: Sequence[Any], seconds: float = math.inf
    ) -> None:
        """Run a search's tasks, each on its own thread. Only a recorded search reads `sides`."""
        self.run(tasks, len(tasks), seconds)

    def run(self, tasks: Sequence[Task], threads: int, seconds: float = math.inf) -> None:
        """Run the tasks to their end, or for about so many seconds.

        Raises:
            Stopped, MemoryError, KeyboardInterrupt: with no kernel running any more.
        """
        end = self.seconds + seconds
        tasks = [task for task in tasks if not task.finished]
        while tasks and self.seconds < end:
            self.look_up()
            length = min(_ROUND_SECONDS, min(end, self.time_limit) - self.seconds)
            until = time.perf_counter() + length
            self._run_round(tasks, min(threads, len(tasks)), until)
            tasks = [task for task in tasks if not task.finished]
            if tasks:
                self._report()

    def _run_round(self, tasks: Sequence[Task], threads: int, until: float) -> None:
        waiting = iter(tasks)

        def work() -> float:
            started = time.thread_time()
            for task in waiting:
                task.advance(until)
            return time.thread_time() - started

        others = [self._other_threads.submit(work) for _ in range(threads - 1)]
        try:
            work()
        finally:
            # A thread that has not begun would find nothing left to do.
            if others := [other for other in others if not other.cancel()]:
                wait(others)
        self._cpu_offset += sum(other.result() for other in others)

    @cached_property
    def _other_threads(self) -> ThreadPoolExecutor:
        """They start when they are first needed, and end when this supervisor is freed."""
        return ThreadPoolExecutor(max(self.threads - 1, 1))

    def look_up(self) -> None:
        """Enforce the limits, and report if that is due. Call it between any short steps."""
        self.enforce_limits()
        if self.seconds >= self._reported + _ROUND_SECONDS:
            self._report()

    def _report(self) -> None:
        self._between_rounds()
        self._reported = self.seconds
        self.memory.check_machine()

    @contextmanager
    def holding(self, lock: threading.Lock) -> Iterator[None]:
        """Wait for another query's lock. The clock stands, since that query may be compiling."""
        while not lock.acquire(timeout=_WAIT_SECONDS):
            self._started += _WAIT_SECONDS
            self.enforce_limits()
        try:
            yield
        finally:
            lock.release()

    def enforce_limits(self) -> None:
        if self._cancel is not None and self._cancel.is_set():
            raise Stopped("cancelled")
        if self.seconds >= self.time_limit:
            raise Stopped("time_limit")
