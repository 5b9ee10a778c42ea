"""Background work for all visitors: a few jobs run at once, and the others wait in line.

    job = jobs.submit(lambda cancel: tmda.solve(graph, s, t, cancel=cancel, **jobs.allowance()))

Keep the job in the session state, and show its progress with `polling.wait_for`.
"""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tmda.host.solve_limits import host_limits
from tmda.ui.server.internals import uses_internals
from tmda.ui.server.memory_share import MEMORY

T = TypeVar("T")
LIMITS = host_limits()
# Long enough for a dropped connection to come back.
GRACE_SECONDS = 10.0


@dataclass(eq=False)
class Job(Generic[T]):
    """`future` gives the work's value or raises its error. If the job was stopped while it
    waited, `future.cancelled()` is true."""

    future: Future[T]
    cancel: threading.Event
    is_wanted: Callable[[], bool]
    submitted: float = field(default_factory=time.monotonic)

    def stop(self) -> None:
        self.cancel.set()
        self.future.cancel()


class JobQueue:
    """Runs jobs in order of arrival, and stops those that nobody wants any more."""

    def __init__(self, size: int, grace_seconds: float = GRACE_SECONDS) -> None:
        self._executor = ThreadPoolExecutor(size, "tmda-job", initializer=_give_way_to_pages)
        self._size = size
        self._grace_seconds = grace_seconds
        self._unfinished: list[Job] = []
        self._lock = threading.Lock()

    def submit(self, work: Callable[[threading.Event], T], is_wanted: Callable[[], bool]) -> Job[T]:
        """Queue `work`, which must return soon after the event that it is given is set."""
        cancel = threading.Event()
        with self._lock:
            job = Job(self._executor.submit(work, cancel), cancel, is_wanted)
            self._unfinished.append(job)
        threading.Thread(target=self._watch, args=(job,), daemon=True).start()
        return job

    def place_in_line(self, job: Job) -> int:
        """1 if the job is the next to start, and 0 if it is not waiting."""
        with self._lock:
            line = [other for other in self._unfinished if not other.future.done()][self._size :]
        return line.index(job) + 1 if job in line else 0

    def _watch(self, job: Job) -> None:
        last_wanted = job.submitted
        while not job.future.done():
            if job.is_wanted():
                last_wanted = time.monotonic()
            abandoned = time.monotonic() - last_wanted > self._grace_seconds
            # On Ctrl-C, Python waits for the executor's threads before it exits.
            if abandoned or _server_is_stopping():
                job.stop()
            time.sleep(0.1)
        with self._lock:
            self._unfinished.remove(job)


def submit(work: Callable[[threading.Event], T]) -> Job[T]:
    """Queue `work` for the current visitor. It is stopped soon after they close the tab."""
    context = get_script_run_ctx()
    assert context is not None
    return _QUEUE.submit(work, lambda: _is_visiting(context))


def megabytes() -> int:
    """The memory limit for a search that starts now: its part of what the graphs have left."""
    return max(1, MEMORY.megabytes_for_searches() // LIMITS.solves)


def allowance(seconds: float | None = None, memory: float | None = None) -> dict[str, Any]:
    """The limits for a search that starts now: the host's, or lower ones that were asked for."""
    return {
        "time_limit": min(seconds or LIMITS.seconds, LIMITS.seconds),
        "memory_limit": min(memory or LIMITS.megabytes, megabytes()),
    }


def hold_up(job: Job) -> str | None:
    """Why the job is not at work, as Markdown for the visitor. None if it is at work."""
    if job.cancel.is_set():
        return "**Stopping…**"
    if place := _QUEUE.place_in_line(job):
        return f"**Waiting: you are number {place} in line.** Others are using the solver."
    return None


@uses_internals("a search goes on after its tab is closed", otherwise=True)
def _is_visiting(context: Any) -> bool:
    return Runtime.instance().is_active_session(context.session_id)


@uses_internals("stopping the server waits for the searches", otherwise=False)
def _server_is_stopping() -> bool:
    return Runtime.exists() and Runtime.instance().state.name in ("STOPPING", "STOPPED")


def _give_way_to_pages() -> None:
    if sys.platform == "linux":  # elsewhere this would slow the whole process, not this thread
        os.nice(12)


_QUEUE = JobQueue(LIMITS.solves)
