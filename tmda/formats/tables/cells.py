"""A column of text, as every format but DIMACS gives its values."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError

# How R, pandas and databases write an empty cell, in lower case.
NO_VALUE = ("na", "n/a", "nan", "none", "null", "<na>", "\\n")
_LIST_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|([^,\s][^,]*)""")
# Rows are collected in small batches, which stay in the processor's cache and are freed before the
# garbage collector looks at them.
_BATCH_ROWS = 256


@dataclass(frozen=True)
class Cells:
    """Row i holds `texts[codes[i]]`, so that a text which repeats is looked at only once."""

    texts: Sequence[str]
    codes: NDArray[np.int32]
    # For a column of a DataFrame, the value behind each text.
    values: Sequence[Any] = ()

    @staticmethod
    def of(texts: Iterable[str]) -> "Cells":
        first_row_of: dict[str, int] = {}
        first_rows = np.fromiter(map(first_row_of.setdefault, texts, count()), np.int32)
        distinct_so_far = np.cumsum(first_rows == np.arange(len(first_rows)), dtype=np.int32)
        return Cells(list(map(str.strip, first_row_of)), distinct_so_far[first_rows] - 1)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.texts[self.codes[row]]

    def first(self, rows: int) -> list[str]:
        return [self.texts[code] for code in self.codes[:rows].tolist()]

    def followed_by(self, other: "Cells") -> "Cells":
        return Cells([*self.texts, *other.texts], np.r_[self.codes, other.codes + len(self.texts)])

    def rows_with(self, *wanted: str) -> NDArray[np.bool_]:
        return self.where(text in wanted for text in self.texts)

    def where(self, flags: Iterable[bool]) -> NDArray[np.bool_]:
        """Spread one flag per text over the rows."""
        return np.fromiter(flags, np.bool_, len(self.texts))[self.codes]


class Floats(Sequence[str]):
    """A DataFrame's floats as texts, which are written out only if someone reads them."""

    def __init__(self, values: NDArray[np.float64]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        some = self.values[index].tolist()
        return list(map(_text, some)) if isinstance(index, slice) else _text(some)

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _BATCH_ROWS):  # the first few settle most questions
            yield from self[start : start + _BATCH_ROWS]


def _text(value: float) -> str:
    return str(value) if value == value else ""


def list_items(text: str) -> list[str]:
    """The items of ['a', 'b'], as OSMnx writes a list, or of a;b. Other text is its only item."""
    if text.startswith("[") and text.endswith("]"):
        return ["".join(item).strip() for item in _LIST_ITEM.findall(text[1:-1])]
    return [item.strip() for item in text.split(";")]


def check_columns(file: str, count: int) -> None:
    if count > limits.COLUMNS:
        raise InputError(f"{file} has {count:,} columns. The limit is {limits.COLUMNS:,}.")


def check_empty_cells(file: str, count: int) -> None:
    """A small file with many columns and many short rows would fill the memory with nothing."""
    if count > limits.EMPTY_CELLS:
        raise InputError(
            f"{file} leaves out more than the limit of {limits.EMPTY_CELLS:,} values. "
            "Remove the columns that most arcs do not use."
        )


def columns_of(rows: Iterable[Sequence[str]], width: int) -> list[Cells]:
    """A short row gets empty cells, and a long one loses its last."""
    rows = iter(rows)
    codes_of: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(width)]
    batches = [[np.zeros(0, np.int32)] for _ in range(width)]
    while batch := list(islice(rows, _BATCH_ROWS)):
        batch = [row if len(row) == width else [*row, *[""] * width][:width] for row in batch]
        for code_of, own, texts in zip(codes_of, batches, zip(*batch, strict=True), strict=True):
            own.append(np.fromiter(map(code_of.__getitem__, texts), np.int32, len(texts)))
    texts_of = (list(map(str.strip, code_of)) for code_of in codes_of)
    return list(map(Cells, texts_of, map(np.concatenate, batches)))
