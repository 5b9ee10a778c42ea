"""Compiling kernels, or loading them from disk."""

import contextlib
import functools
import logging
import pickle
import threading
from collections import deque
from collections.abc import Callable
from typing import Any

import numba
from numba.core import event, serialize
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock

from tmda.host.garbage import no_collecting
from tmda.kernels.runtime import cache
from tmda.kernels.runtime.pipeline import Helper, kernel_dispatcher
from tmda.kernels.runtime.target import STAND_INS

inlined: Any = Helper


def make_inlinable(function: Callable[..., Any]) -> None:
    """As `inlined`, for a function that Python must still be able to run itself."""
    STAND_INS[function] = Helper(function)


@functools.cache
def _announce_once() -> None:
    logging.getLogger("tmda").warning(
        "Compiling kernels for this kind of graph. That takes some seconds, and happens once."
    )


class _Turns(event.Listener):
    """Numba lets only one thread compile or load at a time, and a compile takes seconds.

    So a thread that compiles also does the others' loads, between two of the compiler's passes.
    That is safe, since Numba itself loads a function's cached callees in the middle of a compile.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.waiting: deque[Callable[[], None]] = deque()

    def compile(self, job: Callable[[], None]) -> None:
        listening = event.install_listener("numba:run_pass", self)
        # Collecting garbage would take a tenth of the compiler's time.
        with self._lock, global_compiler_lock, listening, no_collecting():
            job()

    def load(self, job: Callable[[], None]) -> None:
        done = threading.Event()

        def job_with_notice() -> None:
            try:
                job()
            finally:
                done.set()

        self.waiting.append(job_with_notice)
        while not done.is_set():
            if not self._lock.acquire(timeout=0.002):
                continue
            try:
                with global_compiler_lock:
                    self._serve()
            finally:
                self._lock.release()

    def _serve(self, _: event.Event | None = None) -> None:
        while self.waiting:
            self.waiting.popleft()()

    on_start = on_end = _serve


_turns = _Turns()


def _kind(arguments: tuple) -> tuple:
    """The same for arguments of the same Numba types, and much quicker to find than those."""
    kind: list[object] = [type(arguments)]
    for argument in arguments:
        if own_type := getattr(argument, "_numba_type_", None):
            kind.append(id(own_type))  # it lives as long as the code that was compiled for it
        elif isinstance(argument, tuple):
            kind.append(_kind(argument))
        else:  # a number or None
            kind.append(type(argument))
    return tuple(kind)


class Kernel:
    """A function that Python calls. It is compiled for its arguments' types and frees the GIL."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self._dispatcher = kernel_dispatcher(function)
        self._compiled: dict[tuple, CompileResult] = {}
        self._entry_points: dict[object, Callable[..., int]] = {}

    def bind(self, arguments: tuple, before_compiling: Callable[[], None]) -> Callable[[], int]:
        """The call with these arguments, ready to be made without any dispatch."""
        return functools.partial(self.entry_point(arguments, before_compiling), *arguments)

    def entry_point(
        self, arguments: tuple, before_compiling: Callable[[], None]
    ) -> Callable[..., int]:
        """The code for arguments of these types. It does not check that it gets such ones."""
        kind = _kind(arguments)
        if (entry_point := self._entry_points.get(kind)) is None:
            compiled = self._obtain(tuple(map(numba.typeof, arguments)), before_compiling)
            entry_point = self._entry_points[kind] = compiled.entry_point
        return entry_point

    def _obtain(self, signature: tuple, before_compiling: Callable[[], None]) -> Any:
        if signature not in self._compiled and (code := cache.read(self._file_name(signature))):
            _turns.load(lambda: self._load(signature, code))
        if signature not in self._compiled:
            _announce_once()
            before_compiling()
            _turns.compile(lambda: self._compile(signature))
        return self._compiled[signature]

    def _file_name(self, signature: tuple) -> str:
        name = f"{self.function.__module__}.{self.function.__name__}"
        return cache.file_name(name, signature, self._dispatcher.targetctx.codegen().magic_tuple())

    def _load(self, signature: tuple, code: bytes) -> None:
        if signature not in self._compiled:
            with contextlib.suppress(Exception):  # whatever went wrong, a compile will mend it
                context = self._dispatcher.targetctx
                self._compiled[signature] = CompileResult._rebuild(context, *pickle.loads(code))

    def _compile(self, signature: tuple) -> None:
        if signature not in self._compiled:
            self._dispatcher.compile(signature)
            compiled = self._compiled[signature] = self._dispatcher.overloads[signature]
            # Such code holds addresses that are only valid in this process.
            if not compiled.library.has_dynamic_globals:
                cache.write(self._file_name(signature), serialize.dumps(compiled._reduce()))
