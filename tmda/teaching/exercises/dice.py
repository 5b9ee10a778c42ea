"""Random choices that never change. Python and NumPy do not promise that of theirs."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


class Dice:
    def __init__(self, *seed: int | str) -> None:
        self.state = "\n".join(map(str, seed)).encode()

    def between(self, low: int, high: int) -> int:
        """Both ends are included."""
        self.state = hashlib.sha256(self.state).digest()
        return low + int.from_bytes(self.state[:8], "big") % (high - low + 1)

    def one_in(self, count: int) -> bool:
        return self.between(1, count) == 1

    def pick(self, items: Sequence[_Item]) -> _Item:
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[_Item]) -> list[_Item]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in items]
