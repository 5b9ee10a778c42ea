"""Runs a student's code so that an endless loop can be stopped, and its error and prints kept.

The code runs on a thread of this process, since not every function of a notebook can be sent to
another. For a file, supervising.py puts a process of its own around that.
"""

import builtins
import ctypes
import io
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NoReturn

import psutil

from tmda import limits

_POLL_SECONDS = 0.02
MOST_LOADING_SECONDS = 120
_STOP_ATTEMPTS = 50
_MOST_FRAMES = 12
_MOST_FRAMES_OF_AN_ERROR = 40
_MOST_PRINTED = 2_000
# Frames of these files are not the student's, so tracebacks leave them out.
_OUR_FILES = (str(Path(__file__).parent), threading.__file__)


@dataclass
class Run:
    """How a call went: it gave `value`, or ended in `error`, or was stopped for `overrun`."""

    value: Any = None
    # The name of the error's class, and the error as the last line of a traceback words it.
    error: str = ""
    error_text: str = ""
    # Why the call was stopped, as in "after 2 seconds".
    overrun: str = ""
    # Where the error was raised, or where the call was stopped.
    traceback: str = ""
    printed: str = ""
    # How long the call took, if it ended by itself.
    seconds: float = 0
    # A call that waits for something, such as an empty queue.Queue, cannot be stopped.
    is_left_running: bool = False


class _FirstPrints(io.StringIO):
    """Keeps only the start of what is written, since an endless loop may print for ever."""

    def write(self, text: str) -> int:
        super().write(text[: max(_MOST_PRINTED - self.tell(), 0)])
        return len(text)


def run_limited(call: Callable[[], Any], seconds: float) -> Run:
    finished = Run()

    def work() -> None:
        start = time.monotonic()
        try:
            finished.value = call()
        except BaseException as error:  # sys.exit() too
            finished.error, finished.traceback = type(error).__name__, _traceback_of(error)
            finished.error_text = "".join(traceback.format_exception_only(error)).strip()
        finished.seconds = time.monotonic() - start

    thread = threading.Thread(target=work, name="tmda-check", daemon=True)
    with _captured_streams() as prints:
        try:
            overrun = _start_and_wait(thread, seconds)
            stack = _stack_of(thread) if overrun else ""
        finally:  # also on Ctrl-C
            _stop(thread)
    run = finished
    if overrun:
        run = Run(overrun=overrun, traceback=stack, is_left_running=thread.is_alive())
    run.printed = prints.getvalue()
    return run


@contextmanager
def _captured_streams() -> Iterator[io.StringIO]:
    """Collects the start of what is printed, and lets `input()` fail at once instead of waiting."""
    before, prints = (sys.stdin, sys.stdout, builtins.input), _FirstPrints()
    # A notebook has an `input` of its own, which does not read `sys.stdin`.
    sys.stdin, sys.stdout, builtins.input = io.StringIO(), prints, _no_input
    try:
        yield prints
    finally:
        sys.stdin, sys.stdout, builtins.input = before


def _no_input(prompt: object = "", /) -> NoReturn:
    raise EOFError("input() has nothing to read during a check.")


def _start_and_wait(thread: threading.Thread, seconds: float) -> str:
    """Why the thread has to be stopped, or "" once it has ended."""
    process = psutil.Process()
    memory_before = process.memory_info().rss
    spent = loading = 0.0
    thread.start()
    while True:
        start = time.monotonic()
        thread.join(_POLL_SECONDS)
        if not thread.is_alive():
            return ""
        memory = process.memory_info().rss
        if loading < MOST_LOADING_SECONDS and _is_loading():
            loading += time.monotonic() - start
            memory_before = memory
            continue
        # A busy machine may pause the whole process, which is not the function's fault.
        spent += min(time.monotonic() - start, 3 * _POLL_SECONDS)
        if spent > seconds:
            return after_seconds(seconds)
        if memory - memory_before > limits.CHECK_MEMORY_MB * 2**20:
            return after_megabytes(limits.CHECK_MEMORY_MB)


def after_seconds(seconds: float) -> str:
    return f"after {seconds:g} second{'' if seconds == 1 else 's'}"


def after_megabytes(megabytes: int) -> str:
    return f"when it had taken {megabytes:,} MB of memory"


def _is_loading() -> bool:
    """Whether a library is being imported or Numba is compiling. A right function may do so."""
    return any(
        str(frame.f_globals.get("__name__")).startswith(("importlib.", "numba."))
        for thread, innermost in sys._current_frames().items()
        if thread != threading.get_ident()
        # An endless recursion may be millions of frames deep.
        for frame, _ in islice(traceback.walk_stack(innermost), 300)
    )


def _stop(thread: threading.Thread) -> None:
    """Raises SystemExit inside the thread, again and again in case a bare `except` catches it.

    `except Exception` lets SystemExit pass, and a thread that dies of it prints nothing.
    """
    for _ in range(_STOP_ATTEMPTS):
        if not thread.is_alive() or thread.ident is None:
            return
        identity, exception = ctypes.c_ulong(thread.ident), ctypes.py_object(SystemExit)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(identity, exception)
        thread.join(_POLL_SECONDS)


def _stack_of(thread: threading.Thread) -> str:
    frame = sys._current_frames().get(thread.ident or 0)
    return stack_text(traceback.extract_stack(frame, limit=_MOST_FRAMES) if frame else [])


def stack_text(frames: list[traceback.FrameSummary]) -> str:
    return "".join(traceback.format_list(_students(frames[-_MOST_FRAMES:]))).rstrip()


def _traceback_of(error: BaseException) -> str:
    # Formatting all frames of an endless recursion would use up the call's time limit.
    summary = traceback.TracebackException.from_exception(error, limit=-_MOST_FRAMES_OF_AN_ERROR)
    summary.stack = traceback.StackSummary.from_list(_students(summary.stack))
    return "".join(summary.format()).rstrip()


def _students(frames: list[traceback.FrameSummary]) -> list[traceback.FrameSummary]:
    return [frame for frame in frames if not frame.filename.startswith(_OUR_FILES)]
