"""Single machine operations that Python has no words for. They exist only inside kernels."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from tmda.kernels.runtime.pointers import WORD, item_address

LANES, BYTE_LANES = 8, 32  # the costs, or the bytes, that one vector comparison takes
_CACHE_LINE = 64
_INT = ir.IntType(32)

# Untyped, since callers do not pass the first argument that the definitions take.
intrinsic: Any = extending.intrinsic


def _elementwise(operation: Callable[[Any, Any, Any], Any]) -> Any:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pairs = zip(*(cgutils.unpack_tuple(builder, cost) for cost in arguments), strict=True)
            return cgutils.pack_array(builder, [operation(builder, *pair) for pair in pairs])

        return left(left, right), emit

    return apply


plus = _elementwise(ir.IRBuilder.add)
minus = _elementwise(ir.IRBuilder.sub)


def _choice(comparison: str) -> Any:
    @intrinsic
    def choose(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.select(builder.icmp_signed(comparison, *arguments), *arguments)

        if isinstance(left, types.Integer) and isinstance(right, types.Integer):
            return types.int64(types.int64, types.int64), emit
        return None

    return choose


# In a kernel, these stand in for `min` and `max`, which therefore take two integers.
least, greatest = _choice("<"), _choice(">")


@intrinsic
def permuted(_: Any, cost: Any, order: Any) -> Any:
    """The tuple of `cost[order[i]]`, where `order` holds int64s."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        stored = cgutils.alloca_once_value(builder, arguments[0])
        indices = builder.bitcast(arguments[1], WORD.as_pointer())
        picks = [builder.load(builder.gep(indices, [WORD(i)])) for i in range(len(cost))]
        parts = [builder.load(builder.gep(stored, [WORD(0), pick])) for pick in picks]
        return cgutils.pack_array(builder, parts)

    return cost(cost, order), emit


@intrinsic
def lex_less(_: Any, left: Any, right: Any) -> Any:
    """Lexicographic order of non-negative costs, without a branch: each is one long integer."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        long = ir.IntType(64 * len(left))
        numbers = []
        for cost in arguments:
            first, *rest = cgutils.unpack_tuple(builder, cost)
            number = builder.zext(first, long)
            for part in rest:
                number = builder.or_(builder.shl(number, long(64)), builder.zext(part, long))
            numbers.append(number)
        return builder.icmp_unsigned("<", *numbers)

    return types.boolean(left, right), emit


def _lane_test(comparison: str) -> Any:
    """A bit for each of the lanes from `items[index]` on that compare so with `value`."""

    @intrinsic
    def test(_: Any, items: Any, index: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            lanes = BYTE_LANES if items.layout.itemsize == 1 else LANES
            vector = ir.VectorType(ir.IntType(8 * items.layout.itemsize), lanes)
            address = item_address(context, builder, signature, arguments)
            stored = builder.load(builder.bitcast(address, vector.as_pointer()), align=1)
            narrowed = builder.trunc(arguments[2], vector.element)
            single = builder.insert_element(vector(None), narrowed, _INT(0))
            repeated = builder.shuffle_vector(single, single, ir.VectorType(_INT, lanes)(None))
            passed = builder.icmp_signed(comparison, stored, repeated)
            return builder.zext(builder.bitcast(passed, ir.IntType(lanes)), WORD)

        return types.int64(items, index, types.int64), emit

    return test


lanes_at_most = _lane_test("<=")
lanes_at_least = _lane_test(">=")


@intrinsic
def highest_bit(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(WORD(63), builder.ctlz(arguments[0], cgutils.true_bit))

    return types.int64(types.int64), emit


@intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.int64(types.int64), emit


@intrinsic
def prefetch(_: Any, items: Any, index: Any) -> Any:
    """Start fetching `items[index]` into the cache. Any index is harmless."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = item_address(context, builder, signature, arguments)
        form = ir.FunctionType(ir.VoidType(), [address.type, _INT, _INT, _INT])
        function = cgutils.get_or_insert_function(builder.module, form, "llvm.prefetch.p0")
        for offset in range(0, items.layout.itemsize, _CACHE_LINE):
            builder.call(
                function, [builder.gep(address, [WORD(offset)]), _INT(0), _INT(3), _INT(1)]
            )

    return types.void(items, index), emit


@intrinsic
def read_shared(_: Any, items: Any, index: Any) -> Any:
    """Read an integer that another thread writes. LLVM may hoist a plain read out of its loop."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        size = items.layout.itemsize
        address = item_address(context, builder, signature, arguments)
        pointer = builder.bitcast(address, ir.IntType(8 * size).as_pointer())
        return builder.sext(builder.load_atomic(pointer, "monotonic", size), WORD)

    return types.int64(items, index), emit


@intrinsic
def write_shared(_: Any, items: Any, index: Any, value: Any) -> Any:
    """Write an integer that another thread reads, in one piece."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        size = items.layout.itemsize
        stored = builder.trunc(arguments[2], ir.IntType(8 * size))
        address = item_address(context, builder, signature, arguments)
        pointer = builder.bitcast(address, stored.type.as_pointer())
        builder.store_atomic(stored, pointer, "monotonic", size)

    return types.void(items, index, types.int64), emit


@intrinsic
def with_item(_: Any, cost: Any, index: Any, value: Any) -> Any:
    """The tuple with `value` in place of `cost[index]`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        old, place, new = arguments
        parts = [
            builder.select(builder.icmp_signed("==", place, WORD(i)), new, part)
            for i, part in enumerate(cgutils.unpack_tuple(builder, old))
        ]
        return cgutils.pack_array(builder, parts)

    return cost(cost, types.int64, types.int64), emit


def _row_address(builder: Any, rows: Any, address: Any, index: Any) -> Any:
    """Emits the address of a row of 32-bit integers, as that of one vector."""
    vector = ir.VectorType(_INT, rows.layout.shape[0])
    start = builder.gep(address, [builder.mul(index, WORD(rows.layout.itemsize))])
    return builder.bitcast(start, vector.as_pointer())


@intrinsic
def multiply_add(
    _: Any, into: Any, bases: Any, base: Any, weights: Any, weight: Any, factor: Any
) -> Any:
    """`into[0] = bases[base] + weights[weight] * factor`, for rows of 32-bit integers."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        start = builder.load(_row_address(builder, bases, *arguments[1:3]), align=1)
        row = builder.load(_row_address(builder, weights, *arguments[3:5]), align=1)
        single = builder.insert_element(row.type(None), builder.trunc(arguments[5], _INT), _INT(0))
        repeated = builder.shuffle_vector(single, single, row.type(None))
        total = builder.add(start, builder.mul(row, repeated))
        builder.store(total, _row_address(builder, into, arguments[0], WORD(0)), align=1)

    return types.void(into, bases, types.int64, weights, types.int64, types.int64), emit


@intrinsic
def row_at_most(_: Any, left: Any, rows: Any, index: Any) -> Any:
    """Whether `left[0]` is nowhere above `rows[index]`. Both are rows of 32-bit integers."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        ours = builder.load(_row_address(builder, left, arguments[0], WORD(0)), align=1)
        theirs = builder.load(_row_address(builder, rows, *arguments[1:]), align=1)
        bits = ir.IntType(ours.type.count)
        above = builder.bitcast(builder.icmp_signed(">", ours, theirs), bits)
        return builder.icmp_unsigned("==", above, bits(0))

    return types.boolean(left, rows, types.int64), emit


@intrinsic
def lower_row(_: Any, rows: Any, index: Any, offered: Any) -> Any:
    """Lower `rows[index]` to `offered[0]` wherever that is less, and say whether it changed."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _row_address(builder, rows, *arguments[:2])
        old = builder.load(address, align=1)
        new = builder.load(_row_address(builder, offered, arguments[2], WORD(0)), align=1)
        is_less = builder.icmp_signed("<", new, old)
        builder.store(builder.select(is_less, new, old), address, align=1)
        bits = ir.IntType(old.type.count)
        return builder.icmp_unsigned("!=", builder.bitcast(is_less, bits), bits(0))

    return types.boolean(rows, types.int64, offered), emit
