"""Compiling kernels, and keeping the machine code on disk."""

import contextlib
import hashlib
import logging
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock

# Python owns all memory, so compiled code needs no reference counting (_nrt).
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# For functions that only kernels call. LLVM inlines them, which compiles faster than Numba's way.
_INLINED = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}
inlined: Any = numba.njit(**_INLINED)


def _digest(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:16]


_SOURCES = _digest(b"".join(map(Path.read_bytes, sorted(Path(__file__).parents[1].rglob("*.py")))))


@cache
def _announce_once() -> None:
    logging.getLogger("tmda").warning(
        "Compiling kernels for this kind of graph. That takes some seconds, and happens once."
    )


class _DiskCache(FunctionCache):
    """Numba's cache, with two changes.

    An edit to any file of this package outdates it, where Numba watches the kernel's own file
    alone. And each signature has its own files, so processes that compile at once cannot mix them.
    """

    def __init__(self, function: Callable[..., Any], signature: tuple) -> None:
        super().__init__(function)
        name = f"{function.__module__}.{function.__name__}-{_digest(repr(signature).encode())}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, _SOURCES)

    def load_overload(self, sig: tuple, target_context: Any) -> CompileResult | None:
        # Without the base class's refresh, which spends half a second on readying the compiler.
        return self._load_overload(sig, target_context)


class Kernel:
    """A function that Python calls. It is compiled for its arguments' types and frees the GIL."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self._dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
        self._compiled: dict[tuple, Any] = {}

    def bind(self, arguments: tuple, before_compiling: Callable[[], None]) -> Callable[[], int]:
        """The call with these arguments, ready to be made without any dispatch."""
        signature = tuple(map(numba.typeof, arguments))
        if signature not in self._compiled:
            with global_compiler_lock:
                if signature not in self._compiled:
                    found = self._load(signature) or self._compile(signature, before_compiling)
                    self._compiled[signature] = found
        return partial(self._compiled[signature].entry_point, *arguments)

    def _load(self, signature: tuple) -> CompileResult | None:
        try:
            on_disk = _DiskCache(self.function, signature)
            return on_disk.load_overload(signature, self._dispatcher.targetctx)
        except Exception:  # a damaged cache, or no folder for one, only costs a compile
            return None

    def _compile(self, signature: tuple, before_compiling: Callable[[], None]) -> CompileResult:
        _announce_once()
        before_compiling()
        self._dispatcher.compile(signature)
        compiled = self._dispatcher.overloads[signature]
        with contextlib.suppress(Exception):  # likewise
            _DiskCache(self.function, signature).save_overload(signature, compiled)
        return compiled
