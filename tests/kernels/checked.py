"""The kernels' checked mode, in which a bad index or an overflow raises.

    with checked_kernels():
        tmda.solve(graph, "s", "t")

The kernels' own source then runs as plain Python, over guarded stand-ins for the bare pointers.
So nothing is compiled, a traceback names the faulty line, and only small graphs are quick.

- An index outside an array raises IndexError. So does one in a part of a pool that is not in use
  and that `has_room` has not granted, however much room the pool really has.
- Storing a number that does not fit raises OverflowError, and so does a sum beyond 64 bits.
"""

import operator
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import numpy as np
from numba.core.extending import _Intrinsic
from numba.core.registry import CPUDispatcher

from tests.kernels.turns import without_the_small_search
from tmda.kernels.runtime import intrinsics, memory
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.intrinsics import BYTE_LANES, LANES


def _fitting(value, layout):
    half = 1 << (8 * layout.itemsize - 1)
    if not -half <= operator.index(value + 0) < half:
        raise OverflowError(f"{value} does not fit in {layout}")
    return value


def _storable(value, layout):
    if isinstance(value, _Record):
        if value.stored.dtype != layout:
            raise TypeError(f"{value.stored.dtype} is copied over {layout}")
        return value.stored
    if layout.names:
        pairs = zip(value, layout.names, strict=True)
        return tuple(_storable(part, layout[name]) for part, name in pairs)
    if layout.shape:
        if len(value) != layout.shape[0]:
            raise TypeError(f"{value} is stored as {layout}")
        return tuple(_fitting(part, layout.base) for part in value)
    return _fitting(value, layout)


def _as_read(stored):
    """What pointers.py makes of a stored value. NumPy's int64 can tell of an overflow."""
    if isinstance(stored, np.void):
        return _Record(stored)
    if isinstance(stored, np.ndarray):
        return tuple(stored.astype(np.int64))
    return np.int64(stored)


class _Record:
    def __init__(self, stored):
        self.__dict__["stored"] = stored

    def __getattr__(self, name):
        return _as_read(self.stored[name])

    def __setattr__(self, name, value):
        self.stored[name] = _storable(value, self.stored.dtype[name])


class _View:
    def __init__(self, view):
        self._array, self._end = view.array, len(view.array)
        self.layout = view._numba_type_.layout

    def _checked(self, index):
        if not 0 <= index < self._end:
            raise IndexError(f"index {index} in {self._end} items of {self.layout}")
        return index

    def __getitem__(self, index):
        return _as_read(self._array[self._checked(index)])

    def __setitem__(self, index, value):
        self._array[self._checked(index)] = _storable(value, self.layout)


class _Pool(_View):
    def __init__(self, pool):
        self._pool, self._end = pool, 0
        self.layout = pool._numba_type_.layout

    def attach(self):
        """A pool cannot grow while it is viewed, so this lasts for one call of a kernel."""
        self.capacity = self._pool.capacity
        self._array = np.frombuffer(
            self._pool._bytes, self.layout, self.capacity, memory._CACHE_LINE
        )
        self._end = max(self._end, self._pool.size)

    def detach(self):
        self._array = None

    def has_room(self, count):
        wanted = int(self.size + count)
        if wanted > self.capacity:
            self._pool._header[memory._WANTED] = wanted
            return False
        self._end = max(self._end, wanted)
        return True

    @property
    def size(self):
        return np.int64(self._pool.size)

    @size.setter
    def size(self, size):
        if not 0 <= size <= self._end:
            raise IndexError(
                f"a pool of {self.layout} takes {size} items, with room for {self._end}"
            )
        self._pool.size = int(size)


def _guarded(argument, pools):
    if isinstance(argument, memory.Pool):
        return pools.setdefault(id(argument), _Pool(argument))
    if isinstance(argument, memory.View):
        return _View(argument)
    if isinstance(argument, tuple):
        parts = [_guarded(part, pools) for part in argument]
        return getattr(argument, "_make", tuple)(parts)
    return np.int64(argument) if type(argument) is int else argument


def _bind(kernel, arguments, before_compiling):
    pools = {}
    guarded = _guarded(arguments, pools)

    def call():
        for pool in pools.values():
            pool.attach()
        try:
            with np.errstate(over="raise"):
                returned = kernel.function(*guarded)
        except FloatingPointError as error:
            raise OverflowError("a sum does not fit in 64 bits") from error
        finally:
            for pool in pools.values():
                pool.detach()
        return returned.item() if isinstance(returned, np.generic) else returned

    return call


def _elementwise(operation):
    return lambda left, right: tuple(
        operation(np.int64(a), b) for a, b in zip(left, right, strict=True)
    )


def _lex_less(left, right):
    if min(*left, *right) < 0:
        raise OverflowError(f"{left} and {right} are compared as unsigned numbers")
    return left < right


def _lane_test(comparison):
    def test(items, index, value):
        _fitting(value, items.layout)
        lanes = range(BYTE_LANES if items.layout.itemsize == 1 else LANES)
        return sum(int(comparison(items[index + lane], value)) << lane for lane in lanes)

    return test


def _highest_bit(bits):
    if bits == 0:
        raise OverflowError("0 has no highest bit")
    return np.int64((int(bits) % 2**64).bit_length() - 1)


def _multiply_add(into, bases, base, weights, weight, factor):
    into[0] = tuple(a + b * factor for a, b in zip(bases[base], weights[weight], strict=True))


def _lower_row(rows, index, offered):
    old = rows[index]
    rows[index] = new = tuple(map(min, old, offered[0]))
    return new != old


_IN_PYTHON = {
    intrinsics.with_item: lambda cost, i, value: (*cost[:i], np.int64(value), *cost[i + 1 :]),
    intrinsics.multiply_add: _multiply_add,
    intrinsics.lower_row: _lower_row,
    intrinsics.row_at_most: lambda left, rows, i: all(map(operator.le, left[0], rows[i])),
    intrinsics.plus: _elementwise(operator.add),
    intrinsics.minus: _elementwise(operator.sub),
    intrinsics.permuted: lambda cost, order: tuple(cost[order[i]] for i in range(len(cost))),
    intrinsics.lex_less: _lex_less,
    intrinsics.lanes_at_most: _lane_test(operator.le),
    intrinsics.lanes_at_least: _lane_test(operator.ge),
    intrinsics.highest_bit: _highest_bit,
    intrinsics.lowest_bit: lambda bits: _highest_bit(int(bits) & -int(bits)),
    intrinsics.prefetch: lambda items, index: None,
    intrinsics.read_shared: operator.getitem,
    intrinsics.write_shared: operator.setitem,
    memory.has_room: _Pool.has_room,
}


def _call(function, *arguments):
    return (_IN_PYTHON.get(function) or function.py_func)(*arguments)


@contextmanager
def checked_kernels():
    with ExitStack() as stack:
        stack.enter_context(without_the_small_search())
        stack.enter_context(patch.object(Kernel, "bind", _bind))
        stack.enter_context(patch.object(CPUDispatcher, "__call__", _call))
        stack.enter_context(patch.object(_Intrinsic, "__call__", _call))
        yield
