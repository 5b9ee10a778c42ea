"""Teaches Numba to treat a `View` or `Pool` as a bare pointer.

Numba's own arrays check for negative indices and carry seven fields each, which would cost a
search much of its time. In a kernel, by the dtype of the items:

- an integer reads as an int64, however it is stored, so one source serves 32 and 64 bits;
- a subarray reads as a tuple, so the compiler knows its length;
- a struct reads as a reference, whose fields follow the same rules. It is written from a
  reference or from a tuple of its fields.

Nothing checks an index.
"""

from operator import getitem, setitem
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
    unbox,
)

# Stored just before the items of a pool. Kernels read it as `pool.size` and so on.
HEADER = np.dtype([("size", np.int64), ("capacity", np.int64), ("wanted", np.int64)])

WORD = ir.IntType(64)
_POINTER = ir.IntType(8).as_pointer()


class _Address(types.Type):
    """The address of memory with this layout. Its attributes are the fields of `struct`."""

    def __init__(self, layout: np.dtype, struct: np.dtype, struct_offset: int) -> None:
        self.layout = layout
        self.fields = {
            name: (field[0], struct_offset + field[1])
            for name, field in (struct.fields or {}).items()
        }
        super().__init__(f"{type(self).__name__}({layout})")


class Items(_Address):
    def __init__(self, layout: np.dtype) -> None:
        super().__init__(layout, HEADER, -HEADER.itemsize)


class _Reference(_Address):
    def __init__(self, layout: np.dtype) -> None:
        super().__init__(layout, layout, 0)


@register_model(Items)
@register_model(_Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, address_type: _Address) -> None:
        super().__init__(manager, address_type, _POINTER)


@unbox(Items)
def _unbox(_: Items, view: Any, c: Any) -> NativeValue:
    """A NumPy array keeps the address of its data first, right after the object's own header."""
    array = c.pyapi.object_getattr_string(view, "memory")
    field = c.builder.gep(c.builder.bitcast(array, _POINTER), [WORD(object.__basicsize__)])
    address = c.builder.load(c.builder.bitcast(field, _POINTER.as_pointer()))
    c.pyapi.decref(array)
    return NativeValue(address)


def item_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Emits the address of `items[index]`, for an intrinsic whose arguments start with those."""
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    offset = builder.mul(index, WORD(signature.args[0].layout.itemsize))
    return builder.gep(arguments[0], [offset], inbounds=True)


def _read_type(layout: np.dtype) -> types.Type:
    if layout.names:
        return _Reference(layout)
    return types.UniTuple(types.int64, layout.shape[0]) if layout.shape else types.int64


def _parts(builder: Any, address: Any, layout: np.dtype) -> list[tuple[Any, np.dtype]]:
    """The address and layout of each field of a struct, or each element of a subarray."""
    if layout.fields:
        parts = [field[:2] for field in layout.fields.values()]
    else:
        parts = [(layout.base, i * layout.base.itemsize) for i in range(layout.shape[0])]
    return [(builder.gep(address, [WORD(offset)], inbounds=True), part) for part, offset in parts]


def _as_integer(builder: Any, address: Any, layout: np.dtype) -> Any:
    return builder.bitcast(address, ir.IntType(8 * layout.itemsize).as_pointer())


def _read(builder: Any, address: Any, layout: np.dtype) -> Any:
    if layout.names:
        return address
    if layout.shape:
        parts = _parts(builder, address, layout)
        return cgutils.pack_array(builder, [_read(builder, *part) for part in parts])
    return builder.sext(builder.load(_as_integer(builder, address, layout), align=1), WORD)


def _write(builder: Any, address: Any, layout: np.dtype, value: Any, value_type: Any) -> None:
    if isinstance(value_type, _Reference):
        cgutils.raw_memmove(builder, address, value, WORD(1), layout.itemsize)
    elif layout.names or layout.shape:
        parts = zip(_parts(builder, address, layout), value_type, strict=True)
        for i, (part, part_type) in enumerate(parts):
            _write(builder, *part, builder.extract_value(value, i), part_type)
    else:
        narrowed = builder.trunc(builder.zext(value, WORD), ir.IntType(8 * layout.itemsize))
        builder.store(narrowed, _as_integer(builder, address, layout), align=1)


@type_callable(getitem)
def _type_of_item(_: Any) -> Any:
    return lambda items, index: _read_type(items.layout) if isinstance(items, Items) else None


@type_callable(setitem)
def _type_of_assignment(_: Any) -> Any:
    return lambda items, index, value: types.void if isinstance(items, Items) else None


@lower_builtin(getitem, Items, types.Integer)
def _read_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = item_address(context, builder, signature, arguments)
    return _read(builder, address, signature.args[0].layout)


@lower_builtin(setitem, Items, types.Integer, types.Any)
def _write_item(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    address = item_address(context, builder, signature, arguments)
    _write(builder, address, signature.args[0].layout, arguments[2], signature.args[2])


@infer_getattr
class _TypeOfField(AttributeTemplate):
    key = _Address

    def generic_resolve(self, owner: _Address, name: str) -> types.Type | None:  # type: ignore[override]
        return _read_type(owner.fields[name][0]) if name in owner.fields else None


@lower_getattr_generic(_Address)
def _read_field(context: Any, builder: Any, owner: _Address, address: Any, name: str) -> Any:
    layout, offset = owner.fields[name]
    return _read(builder, builder.gep(address, [WORD(offset)]), layout)


@lower_setattr_generic(_Address)
def _write_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    layout, offset = signature.args[0].fields[name]
    address = builder.gep(arguments[0], [WORD(offset)])
    _write(builder, address, layout, arguments[1], signature.args[1])
