"""What Numba knows while it compiles a kernel, which is only integers, tuples and loops.

Numba's usual target first imports its support for all of NumPy and SciPy, and then tries NumPy's
rules on every `+`. Kernels have a target of their own, so other users of Numba notice nothing.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from importlib import import_module
from typing import Any

from numba.core import cgutils, typing
from numba.core.cpu import CPUContext
from numba.core.registry import CPUTarget

from tmda.kernels.runtime.intrinsics import greatest, least

TARGET = "tmda"
# Importing one of these registers how its operations are compiled.
_SUPPORTED = ("builtins", "iterators", "numbers", "rangeobj", "slicing", "tupleobj")

# What a kernel calls in place of a Python function. Numba's own `min` and `max` compile slowly.
STAND_INS: dict[Callable[..., Any], Any] = {min: least, max: greatest}


class _Typing(typing.Context):
    def init(self) -> None:
        resolve = super().resolve_function_type
        self._signature = cache(lambda call, args: resolve(call, args, {}))

    def load_additional_registries(self) -> None:
        pass

    def resolve_function_type(self, call: Any, args: Any, kws: dict) -> Any:
        """Numba would work out the type of every `+` anew."""
        if kws:
            return super().resolve_function_type(call, args, kws)
        return self._signature(call, tuple(args))

    def resolve_value_type(self, value: Any) -> Any:
        return super().resolve_value_type(STAND_INS.get(value, value) if callable(value) else value)


class _WholeArguments:
    """Numba would take each tuple apart for a call, and put it together again in the callee."""

    def __init__(self, argument_types: list[Any]) -> None:
        self.argument_types = argument_types

    def as_arguments(self, builder: Any, values: Sequence[Any]) -> Sequence[Any]:
        return values

    from_arguments = as_arguments

    def assign_names(self, values: Sequence[Any], names: Sequence[str]) -> None:
        pass


class _Lowering(CPUContext):
    def load_additional_registries(self) -> None:
        for name in _SUPPORTED:
            import_module(f"numba.cpython.{name}")

    def post_lowering(self, module: Any, library: Any) -> None:
        """Numba would link its code for reference counts into every function."""

    def get_arg_packer(self, types: Sequence[Any]) -> _WholeArguments:
        return _WholeArguments(list(map(self.get_value_type, types)))

    def get_abi_sizeof(self, llvm_type: Any) -> int:
        """Only a debugger needs the size of each variable, and LLVM is slow to tell it."""
        return 0

    def insert_user_function(self, function: Any, description: Any, libs: Any = ()) -> None:
        """A helper raises nothing, so its caller need not look at its status."""

        def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            callee = context.declare_function(builder.module, description)
            returned, error = callee.function_type.args[:2]
            slot = cgutils.alloca_once(builder, returned.pointee)
            builder.call(callee, [slot, error(None), *arguments])
            return context.get_returned_value(builder, signature.return_type, builder.load(slot))

        call.libs = tuple(libs)  # type: ignore[attr-defined]
        self._defns[function].append(call, description.argtypes)


class KernelTarget(CPUTarget):
    @cached_property
    def typing_context(self) -> _Typing:
        return _Typing()

    @cached_property
    def target_context(self) -> _Lowering:
        return _Lowering(self.typing_context, TARGET)
