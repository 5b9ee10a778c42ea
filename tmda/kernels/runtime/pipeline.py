"""Numba's compiler, less the work that kernels have no use for.

A kernel has dozens of small helpers. Numba would optimise each one and make machine code for it,
although only the copy that is inlined into a kernel ever runs.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import PassManager
from numba.core.registry import CPUDispatcher

from tmda.kernels.runtime.intrinsics import greatest, least

# Python owns all memory, so compiled code needs no reference counting (_nrt).
_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# LLVM inlines the helpers, which compiles faster than Numba's own inlining.
HELPER_OPTIONS = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}

# These passes serve closures, `with` blocks, array expressions and other things that no kernel has.
_NEEDLESS_PASSES = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    untyped_passes.GenericRewrites,
    untyped_passes.InlineInlinables,
    typed_passes.InlineOverloads,
    typed_passes.NopythonRewrites,
)


class _Typing:
    """Numba's typing, with two short cuts."""

    def __init__(self, typing: Any) -> None:
        self._typing = typing
        self._signature = cache(lambda call, args: typing.resolve_function_type(call, args, {}))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._typing, name)

    def resolve_function_type(self, call: Any, args: Any, kws: dict) -> Any:
        """Numba would try all of NumPy's rules on every `+` anew."""
        if kws:
            return self._typing.resolve_function_type(call, args, kws)
        return self._signature(call, tuple(args))

    def resolve_value_type(self, value: Any) -> Any:
        """Numba would compile its general `min` and `max` for each kind of call."""
        return self._typing.resolve_value_type(
            least if value is min else greatest if value is max else value
        )


class _KernelLibrary(JITCodeLibrary):
    """Optimises once. Numba does so three times, to be rid of reference counts."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        manager, builder = self._codegen._module_pass_manager()
        manager.run(self._final_module, builder)


class _HelperLibrary(_KernelLibrary):
    """Holds a helper's LLVM code as it was written, for kernels to link."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


_typing_for = cache(_Typing)


class _KernelCompiler(CompilerBase):
    library = _KernelLibrary

    def define_pipelines(self) -> list[PassManager]:
        state = self.state
        state.typingctx = _typing_for(state.typingctx)
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        manager = DefaultPassBuilder.define_nopython_pipeline(state)
        manager.passes = [step for step in manager.passes if step[0] not in _NEEDLESS_PASSES]
        manager.finalize()
        return [manager]


class _HelperCompiler(_KernelCompiler):
    library = _HelperLibrary

    def define_pipelines(self) -> list[PassManager]:
        # Numba looks a helper up by its entry point, which must be a built-in function of its own.
        self.state.targetctx.get_executable = lambda *_: object().__sizeof__
        return super().define_pipelines()


class Helper(CPUDispatcher):
    """A function that only kernels call."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function, {}, dict(HELPER_OPTIONS), _HelperCompiler)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Numba would compile it once more for each constant that it is called with."""
        return super().get_call_template(tuple(map(types.unliteral, args)), kws)


def kernel_dispatcher(function: Callable[..., Any]) -> Any:
    return CPUDispatcher(function, {}, {**_OPTIONS, "nogil": True}, _KernelCompiler)
