"""Cuts a DIMACS file into blocks of lines, and reads the plain ones at C speed."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tmda.formats.tables.amounts import DIGITS, Amounts

_BLOCK_BYTES = 2**20
_POWERS = 10 ** np.arange(DIGITS + 1, dtype=np.int64)


def first_record(data: bytes, letter: bytes) -> int:
    found = re.search(rb"^[ \t]*" + letter + rb"[ \t]", data, re.MULTILINE | re.IGNORECASE)
    return found.start() if found else len(data)


def blocks(data: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Runs of whole lines, small enough to stay in the cache, each with its first line's number."""
    line = data.count(b"\n", 0, start) + 1
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK_BYTES) + 1 or len(data)
        block = data[start:end]
        yield line, block.rstrip()
        line += block.count(b"\n")
        start = end


def records(block: bytes, first_line: int) -> Iterator[tuple[int, list[str]]]:
    """The number and words of each line that is neither blank nor a comment."""
    for line, text in enumerate(block.decode(errors="replace").split("\n"), first_line):
        cells = text.split()
        if cells and cells[0][0] not in "cC#%`":
            yield line, cells


def plain_columns(
    block: bytes, letter: bytes, width: int, signed: bool = False
) -> list[Amounts] | None:
    """A block's numbers, if each line is `letter` and `width` numbers like 12 or 1.25.

    If they are `signed`, they must be whole. A column has no fractions only if it has no points.
    """
    lines = block.count(b"\n") + 1
    allowed = b"0123456789 \t\n" + (b"-" if signed else b".")
    if block.translate(None, allowed) != letter * lines or (signed and b"- " in block):
        return None
    if not block.startswith(letter) or block.count(b"\n" + letter) != lines - 1:
        return None
    # Each letter becomes -1, so that a line with too few numbers cannot hide behind the next.
    # And 3.05 becomes 3 and -105, whose leading 1 keeps the zeros.
    try:
        text = block.replace(letter, b"-1 ").replace(b".", b" -1")
        numbers = np.fromstring(text, np.int64, sep=" ")
    except ValueError:
        return None
    fractions = None
    if b"." in block:
        if not _points_follow_digits(block) or numbers.min() <= -2 * _POWERS[-1]:
            return None
        numbers, fractions = _split_off_fractions(numbers)
        if (numbers < 0).sum() != lines:  # as after 1. or 1.2.3
            return None
    if len(numbers) != lines * (width + 1) or numbers.max() >= _POWERS[-1]:
        return None
    if (numbers[:: width + 1] != -1).any():
        return None

    columns = []
    for i in range(1, width + 1):
        column = Amounts.of_whole(numbers[i :: width + 1].copy())
        if fractions is not None and (own := fractions[i :: width + 1]).max() >= 0:
            column = replace(column, fraction=own.clip(0))
        columns.append(column)
    return columns


def _points_follow_digits(block: bytes) -> bool:
    characters = np.frombuffer(block, np.uint8)
    before = characters[np.flatnonzero(characters == ord(".")) - 1]
    return before.tobytes().isdigit()


def _split_off_fractions(numbers: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The whole parts, and their fractions in units of 10**-DIGITS, with -1 where there is none."""
    at = np.flatnonzero((numbers[1:] < -1) & (numbers[:-1] >= 0)) + 1
    digits = _POWERS.searchsorted(-numbers[at], "right") - 1
    fractions = np.full(len(numbers), -1)
    fractions[at - 1] = (-numbers[at] - _POWERS[digits]) * _POWERS[DIGITS - digits]
    return np.delete(numbers, at), np.delete(fractions, at)
