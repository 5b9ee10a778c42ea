"""Floats from a DataFrame as a column's texts, which are written out only if someone reads them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Most questions about a column are settled by this many of its texts.
_FIRST = 100


class Floats(Sequence[str]):
    """Each of the `values` as Python prints it. NaN is the empty text."""

    def __init__(self, values: NDArray[np.float64]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        some = self.values[index].tolist()
        return list(map(_text, some)) if isinstance(index, slice) else _text(some)

    def __iter__(self) -> Iterator[str]:
        yield from self[:_FIRST]
        yield from self._rest

    @cached_property
    def _rest(self) -> list[str]:
        return list(self[_FIRST:])


def _text(value: float) -> str:
    return str(value) if value == value else ""
