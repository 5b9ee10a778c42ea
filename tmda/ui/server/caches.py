"""Caches that visitors share, and that keep nothing of a visitor who has left.

`functools.lru_cache` would keep an uploaded graph until enough others had pushed it out.
"""

import threading
import weakref
from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, Generic, TypeVar

T = TypeVar("T")


def while_arguments_live(function: Callable[..., T]) -> Callable[..., T]:
    """Keep each result until one of its arguments is freed. No result may refer to them."""
    results: dict[tuple[int, ...], T] = {}

    @wraps(function)
    def cached(*arguments: Any) -> T:
        key = tuple(map(id, arguments))
        if key not in results:
            results[key] = function(*arguments)
            for argument in arguments:
                weakref.finalize(argument, results.pop, key, None)
        return results[key]

    return cached


class SharedByOwners(Generic[T]):
    """The values of the last `size` keys, each kept only while some owner that asked is alive."""

    def __init__(self, size: int) -> None:
        self._by_owner = lru_cache(size)(lambda key: weakref.WeakKeyDictionary[Any, T]())
        self._lock = threading.Lock()

    def get(self, owner: object, key: Hashable, make: Callable[[], T]) -> T:
        """Neither the key nor the value may refer to `owner`, which would then never be freed."""
        with self._lock:
            by_owner = self._by_owner(key)
            known = list(by_owner.values())
        value = known[0] if known else make()
        with self._lock:
            return by_owner.setdefault(owner, value)
