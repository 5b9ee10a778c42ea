"""The arrays of a search. Python allocates and grows them; kernels see bare pointers."""

import contextlib
import math
import mmap
import sys
import threading
from collections.abc import Iterator, Sequence
from ctypes import addressof, c_char
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tmda.host import machine
from tmda.kernels.runtime.compiler import inlined
from tmda.kernels.runtime.pointers import HEADER, Items

INDEX = np.int32
_BYTE = np.dtype(np.uint8)
_MOST_ITEMS = 2**31 - 1
_CACHE_LINE = 64
_HUGE_PAGE = 2 * 2**20
_LARGE = 2**19  # from this size on, a pool takes whole huge pages
_FIRST_BYTES = 2**15
# Up to this much, a query does not ask the machine, which would take longer than a short search.
_ALWAYS_THERE = 32 * 10**6
# What a query leaves to the rest of the process.
_RESERVE = 64 * 10**6
# Asking the machine takes up to a millisecond. So a query asks again only once it has spent this
# share of the bytes that were free.
_SHARE_PER_ANSWER = 1 / 32
_SIZE, _CAPACITY, _WANTED = range(3)  # the order of HEADER


@cache
def _struct(fields: tuple) -> np.dtype:
    return np.dtype(list(fields))


def struct(**fields: DTypeLike) -> np.dtype:
    named: Any = tuple(fields.items())
    return _struct(named)


def infinity(width: DTypeLike) -> int:
    return 2 ** (8 * np.dtype(width).itemsize - 1) - 1


@cache
def _numba_type(item: np.dtype, row: tuple[int, ...] = ()) -> Items:
    return Items(np.dtype((item, row)))


def _own_cache_lines(count: int, layout: np.dtype) -> NDArray:
    """Zeros that share no cache line with another array, which a thread might write."""
    padded = np.zeros(count * layout.itemsize + 2 * _CACHE_LINE, np.uint8)
    return np.frombuffer(
        padded, layout, count, -addressof(c_char.from_buffer(padded.data)) % _CACHE_LINE
    )


class View:
    """An array of fixed size. In a kernel, a row of a two-dimensional array is one item."""

    __slots__ = ("_numba_type_", "array", "memory")

    def __init__(self, array: NDArray) -> None:
        # A kernel gets the address at which `memory` starts.
        self.array = self.memory = np.ascontiguousarray(array)
        self._numba_type_ = _numba_type(array.dtype, array.shape[1:])

    def __getitem__(self, index: Any) -> Any:
        return self.array[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = value


class Allowance:
    """Hands out a query's arrays. It raises MemoryError rather than pass the limit, or take so
    much of the machine's memory that the system may end the whole process.
    """

    def __init__(self, limit: float = math.inf) -> None:
        self.limit = limit
        self._spent = 0
        # What the machine last had to spare, and what has been spent since.
        self._machine_room, self._spent_since = 0, 0
        self._lock = threading.Lock()

    def spend(self, size: int) -> None:
        with self._lock:
            if size > self.room_for(size):
                raise MemoryError
            self._spent += size
            self._spent_since += max(size, 0)

    def give_back(self, size: int) -> None:
        with self._lock:
            self._spent -= size

    @contextlib.contextmanager
    def borrowing(self) -> Iterator[None]:
        """For arrays that are given up again right after. No other thread may be spending."""
        spent = self._spent
        try:
            yield
        finally:
            self._spent = spent

    def room_for(self, size: int) -> float:
        """The bytes that can still be had, when about `size` are wanted."""
        left = self.limit - self._spent
        if self._spent + size <= _ALWAYS_THERE:
            return left
        if self._spent_since + size > _SHARE_PER_ANSWER * self._machine_room:
            self._machine_room, self._spent_since = machine.available_memory() - _RESERVE, 0
        return min(left, self._machine_room - self._spent_since)

    def check_machine(self) -> None:
        """Raise MemoryError if others have taken the memory that this query was counting on."""
        self._machine_room = 0  # the next request asks anew
        if self._spent > _ALWAYS_THERE and machine.available_memory() < _RESERVE / 2:
            raise MemoryError

    def zeros(self, count: int, layout: DTypeLike) -> View:
        layout = np.dtype(layout)
        self.spend(count * layout.itemsize)
        return View(_own_cache_lines(count, layout))


class Pool:
    """An array that a kernel appends to. The kernel pauses when it is full, and Python grows it."""

    wanted: int  # the capacity that a kernel asks for

    def __init__(
        self, allowance: Allowance, layout: DTypeLike, reserved: int = 1, most: int = _MOST_ITEMS
    ) -> None:
        """The first `reserved` items start as zeros in use, so index 0 can stand for "none"."""
        self._allowance = allowance
        self._most = most
        self._layout = np.dtype(layout)
        self._numba_type_ = _numba_type(self._layout)
        self._bytes: NDArray[np.uint8] = np.zeros(0, np.uint8)
        self._mapping: mmap.mmap | None = None
        self._resize(_FIRST_BYTES + reserved * self._layout.itemsize)
        self.size = reserved

    @property
    def size(self) -> int:
        return self._header[_SIZE]

    @size.setter
    def size(self, size: int) -> None:
        self._header[_SIZE] = size

    @property
    def capacity(self) -> int:
        return self._header[_CAPACITY]

    @property
    def is_full(self) -> bool:
        return self._header[_WANTED] > self._header[_CAPACITY]

    @property
    def array(self) -> NDArray:
        """The items in use. Valid until the pool next grows."""
        return np.frombuffer(self._bytes, self._layout, self.size, _CACHE_LINE)

    def __getitem__(self, index: Any) -> Any:
        return self.array[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = value

    def grow_as_wanted(self) -> None:
        """Make the room that `has_room` found lacking, and more to spare."""
        if self.is_full:
            wanted = self._header[_WANTED]
            if wanted > self._most:
                raise MemoryError
            size = len(self._bytes)
            spare = size // 2 if size >= _LARGE else 3 * size
            # The system counts memory only once it is written, so all the pools are told of the
            # same free bytes. Each takes a small share of them.
            spare = int(max(0, min(spare, self._allowance.room_for(spare) / 8)))
            self._resize(_CACHE_LINE + wanted * self._layout.itemsize + spare)

    def _resize(self, size: int) -> None:
        if size >= _LARGE:
            size += -size % _HUGE_PAGE
        if self._mapping is not None:
            self._allowance.spend(size - len(self._bytes))
            self._remap(self._mapping, size)
        else:
            # A move holds the old and the new copy at once.
            old_size = len(self._bytes)
            self._allowance.spend(size)
            self._move(size)
            self._allowance.give_back(old_size)
        items = (size - _CACHE_LINE) // self._layout.itemsize
        self._header[_CAPACITY] = min(items, self._most)

    def _move(self, size: int) -> None:
        if size < _LARGE or sys.platform != "linux":
            moved = _own_cache_lines(size, _BYTE)
        else:
            try:
                self._mapping = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
            except OSError as error:
                raise MemoryError from error
            # Huge pages cost less to touch and to reach. Not every Linux has them.
            with contextlib.suppress(OSError):
                self._mapping.madvise(mmap.MADV_HUGEPAGE)
            moved = np.frombuffer(self._mapping, np.uint8)
        moved[: len(self._bytes)] = self._bytes
        self._adopt(moved)

    def _remap(self, mapping: mmap.mmap, size: int) -> None:
        """Linux grows a mapping without a copy, which would double the peak and take seconds."""
        try:
            del self._bytes, self._header, self.memory  # a mapping cannot move while it is viewed
            mapping.resize(size)
        except OSError as error:
            raise MemoryError from error
        finally:
            self._adopt(np.frombuffer(mapping, np.uint8))

    def _adopt(self, memory: NDArray[np.uint8]) -> None:
        self._bytes = memory
        self._header = memory[_CACHE_LINE - HEADER.itemsize : _CACHE_LINE].data.cast("q")
        self.memory = memory[_CACHE_LINE:]


def pools_in(state: Sequence[Any]) -> list[Pool]:
    """Every pool in a kernel's arguments, however deep in their tuples."""
    pools = []
    for part in state:
        if type(part) is Pool:
            pools.append(part)
        elif isinstance(part, tuple):
            pools += pools_in(part)
    return pools


@inlined
def has_room(pool: Pool, count: int) -> bool:
    """Whether `count` more items fit. If not, the kernel must pause so that the pool can grow."""
    if pool.size + count <= pool.capacity:
        return True
    pool.wanted = pool.size + count
    return False


@inlined
def append(pool: Pool, item: Any) -> int:
    index = pool.size
    pool[index] = item
    pool.size = index + 1
    return index
