"""Numba's compiler, less the work that kernels have no use for.

A kernel has dozens of small helpers. Numba would optimise each one and make machine code for it,
although only the copy that is inlined into a kernel ever runs.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import target_extension, typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import PassManager
from numba.core.registry import CPUDispatcher

from tmda.kernels.runtime.target import TARGET, KernelTarget

# Python owns all memory, so compiled code needs no reference counting (_nrt).
_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# LLVM inlines the helpers, which compiles faster than Numba's own inlining.
_HELPER_OPTIONS = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}

# These passes serve closures, `with` blocks, array expressions and other things that no kernel has.
# The last one marks where each variable can be freed.
_NEEDLESS_PASSES = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    untyped_passes.GenericRewrites,
    untyped_passes.InlineInlinables,
    typed_passes.InlineOverloads,
    typed_passes.NopythonRewrites,
    typed_passes.IRLegalization,
)


class _KernelLibrary(JITCodeLibrary):
    """Optimises once. Numba does so three times, to be rid of reference counts.

    The loops that gain from vectors use them by name, so LLVM need not look for such loops.
    """

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        manager, builder = self._codegen._module_pass_manager(opt=2, loop_vectorize=False)
        manager.run(self._final_module, builder)


class _HelperLibrary(_KernelLibrary):
    """Holds a helper's LLVM code as it was written, for kernels to link."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _KernelCompiler(CompilerBase):
    library = _KernelLibrary

    def define_pipelines(self) -> list[PassManager]:
        state = self.state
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


class _Dispatcher(CPUDispatcher):
    targetdescr = KernelTarget(TARGET)

    def compile(self, signature: Any) -> Any:
        with target_extension.target_override(TARGET):
            return super().compile(signature)


class Helper(_Dispatcher):
    """A function that only kernels call."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function, {}, dict(_HELPER_OPTIONS), _HelperCompiler)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Numba would compile it once more for each constant that it is called with."""
        return super().get_call_template(tuple(map(types.unliteral, args)), kws)


class _Processor(target_extension.CPU):
    """Numba finds a target by its name, and lets it use what was written for its base classes."""


target_extension.target_registry[TARGET] = _Processor
target_extension.dispatcher_registry[_Processor] = _Dispatcher
target_extension.jit_registry[_Processor] = lambda **_: Helper


def kernel_dispatcher(function: Callable[..., Any]) -> Any:
    return _Dispatcher(function, {}, {**_OPTIONS, "nogil": True}, _KernelCompiler)
