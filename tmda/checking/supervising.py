"""Checks a file in a child process, so that there is a report whatever the file's code does.

The child makes the whole check, and says which query it is about to try. If the child dies or has
to be killed, the report is about that query.
"""

import contextlib
import faulthandler
import multiprocessing
import os
import re
import sys
import tempfile
import threading
import time
import types
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from traceback import FrameSummary
from typing import IO

import psutil

from tmda import limits
from tmda.checking import Options, check_by, running
from tmda.checking.attempts import Attempt, Solver, attempt
from tmda.checking.queries import Query
from tmda.checking.report import Report
from tmda.checking.running import Run

# A file may run some examples of its own as it loads, so loading gets this many calls' time.
_CALLS_TO_LOAD = 5
_POLL_SECONDS = 0.02
_DUMPED_FRAME = re.compile(r'File "(.*)", line (\d+) in (.*)')


@dataclass(frozen=True)
class NotLoaded:
    message: str
    traceback: str = ""


@dataclass(frozen=True)
class _Trying:
    query: Query
    graphs_passed: int


def check_file(file: Path, options: Options) -> Report | NotLoaded:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, receiver, sender:
        dump = Path(folder, "stacks.txt")
        dump.touch()
        child = multiprocessing.Process(target=_check_in_child, args=(file, options, sender, dump))
        child.start()
        try:
            last, overrun = _follow(child, receiver, options.time_limit)
        finally:  # also on Ctrl-C
            _kill(child)
        stacks = dump.read_text("ascii", errors="replace")
    if isinstance(last, Report | NotLoaded):
        return last

    if stacks.startswith("Timeout"):
        overrun = running.after_seconds(_stuck_seconds(options.time_limit))
    ending = f"The exit code was {child.exitcode}."
    run = Run(overrun=overrun, error_text=ending, traceback=_students_stack(stacks))
    if last is None:
        return _not_loaded(file, run)
    failed = Attempt(last.query, run, "never_ends" if overrun else "crashed")
    graphs = len(options.queries())
    return Report(options.objectives, options.seed, graphs, last.graphs_passed, failed)


def _stuck_seconds(time_limit: float) -> float:
    """How long one call to compiled code may take. It is more than loading the whole file may."""
    return _CALLS_TO_LOAD * time_limit + 1


def _follow(
    child: multiprocessing.Process, receiver: Connection, time_limit: float
) -> tuple[Report | NotLoaded | _Trying | None, str]:
    """The child's last message, and why the child has to be killed, if it is over a limit."""
    most_silence = _stuck_seconds(time_limit) + running.MOST_LOADING_SECONDS
    last, heard_at = None, time.monotonic()
    while not isinstance(last, Report | NotLoaded):
        is_alive = child.is_alive()  # asked first, so that no last message is missed
        if receiver.poll(_POLL_SECONDS):
            last, heard_at = receiver.recv(), time.monotonic()
        elif not is_alive:
            break
        if time.monotonic() - heard_at > most_silence:
            return last, running.after_seconds(most_silence)
        with contextlib.suppress(psutil.Error):  # the child has just ended
            if psutil.Process(child.pid).memory_info().rss > limits.CHECK_PROCESS_MB * 2**20:
                return last, running.after_megabytes(limits.CHECK_PROCESS_MB)
    return last, ""


def _kill(child: multiprocessing.Process) -> None:
    """With the processes that the file has started, which an autograder would wait for."""
    if child.is_alive():
        with contextlib.suppress(psutil.Error):
            for started in psutil.Process(child.pid).children(recursive=True):
                started.kill()
        child.kill()
    child.join()


def _students_stack(stacks: str) -> str:
    """From what `faulthandler` wrote, which has each thread's innermost call first."""
    of_call = next((stack for stack in stacks.split("\n\n") if " in work\n" in stack), "")
    found = reversed(_DUMPED_FRAME.findall(of_call))
    return running.stack_text([FrameSummary(file, int(line), name) for file, line, name in found])


def _check_in_child(file: Path, options: Options, sender: Connection, dump: Path) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # the standard output is for the report alone
    stacks = dump.open("w")
    faulthandler.enable(stacks)
    watch = stacks, _stuck_seconds(options.time_limit)
    threading.Thread(target=_exit_when_stuck, args=watch, daemon=True).start()

    solver = _load_solver(file, _CALLS_TO_LOAD * options.time_limit)
    if isinstance(solver, NotLoaded):
        sender.send(solver)
    else:
        graphs_passed, has_failed = 0, False

        def announce_and_try(query: Query, seconds: float) -> Attempt:
            nonlocal graphs_passed, has_failed
            sender.send(_Trying(query, graphs_passed))
            tried = attempt(solver, query, seconds)
            has_failed |= tried.problem is not None
            graphs_passed += not has_failed
            return tried

        sender.send(check_by(announce_and_try, options))
    time.sleep(1)  # while the parent looks for the processes that the file has started
    os._exit(0)  # a plain exit would wait for the file's threads


def _exit_when_stuck(stacks: IO[str], seconds: float) -> None:
    """Keeps putting off a timer that needs no Python lock, which stuck compiled code holds."""
    while True:
        faulthandler.dump_traceback_later(seconds, file=stacks, exit=True)
        time.sleep(5 * _POLL_SECONDS)


def _load_solver(file: Path, seconds: float) -> Solver | NotLoaded:
    """Runs the file as an imported module, so its `if __name__ == "__main__"` part is left out."""
    if file.suffix == ".ipynb":
        return NotLoaded(
            f"{file} is a notebook. Call tmda.check(solve) in it, or save its code as a .py file."
        )
    try:
        source = file.read_bytes()
    except OSError as error:
        return NotLoaded(f"{file} cannot be read: {error.strerror}.")
    module = types.ModuleType("tmda_checked_file")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    sys.path.insert(0, str(file.resolve().parent))  # the file may import others beside it
    run = running.run_limited(lambda: exec(compile(source, file, "exec"), vars(module)), seconds)
    if run.overrun or run.error:
        return _not_loaded(file, run)
    if not callable(solver := getattr(module, "solve", None)):
        return NotLoaded(f"{file} has no function solve(arcs, source, target).")
    return solver


def _not_loaded(file: Path, run: Run) -> NotLoaded:
    if run.overrun:
        return NotLoaded(f"{file} had not loaded {run.overrun}.", run.traceback)
    what = "raised an error" if run.error else "ended the Python process"
    return NotLoaded(f"{file} {what} as it was loaded.", run.traceback)
