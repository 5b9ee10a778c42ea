"""Cuts a DIMACS file into blocks of lines, and reads the plain ones at C speed."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tmda.formats.tables.amounts import DIGITS, Amounts

_BLOCK_BYTES = 2**18
_POWERS = 10 ** np.arange(DIGITS + 1, dtype=np.int64)
# By their number, the mask that leaves the values of the last digits among eight characters.
_LAST_DIGITS = np.array([int.from_bytes(b"\x0f" * n + bytes(8 - n)) for n in range(9)], np.int64)


def first_record(data: bytes, letter: bytes) -> int:
    found = re.search(rb"^[ \t]*" + letter + rb"[ \t]", data, re.MULTILINE | re.IGNORECASE)
    return found.start() if found else len(data)


def count_lines(data: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n"))) + 1


def blocks(data: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Runs of whole lines, small enough to stay in the cache, each with its first line's number."""
    line = count_lines(data[:start])
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK_BYTES) + 1 or len(data)
        block = data[start:end]
        yield line, block.rstrip()
        line += count_lines(block) - 1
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

    The first two must be whole, and so must all if they are `signed`.
    """
    text = np.frombuffer(b" " * 7 + b"\n" + block + b"\n", np.uint8)
    is_digit = text - np.uint8(ord("0")) < 10
    starts, ends = (np.flatnonzero(is_digit[1:] != is_digit[:-1]) + 1).reshape(-1, 2).T
    before, line_ends = text[starts - 1], np.flatnonzero(text == ord("\n"))
    # A run of digits follows a blank, or else a minus after a blank, or a point after a number.
    marked = np.flatnonzero(before == ord("-" if signed else "."))
    if signed:
        is_sound = text[starts[marked] - 2] == ord(" ")
    else:
        is_sound = (ends[marked - 1] == starts[marked] - 1) & (before[marked - 1] != ord("."))
        is_sound &= (marked - np.arange(len(marked)) - 1) % width >= 2
    lines, blanks = len(line_ends) - 1, np.count_nonzero((text == ord(" ")) | (text == ord("\t")))
    lengths = ends - starts
    others = len(text) - lengths.sum() - blanks - len(line_ends) - len(marked)
    if others != lines or (text[line_ends[:-1] + 1] != ord(letter)).any():
        return None
    if not is_sound.all() or lengths.max(initial=0) > DIGITS:
        return None

    numbers = _numbers(text, ends, lengths)
    fractions = np.zeros(len(numbers), np.int64)
    if signed:
        numbers[marked] *= -1
    elif len(marked):
        fractions[marked - 1] = numbers[marked] * _POWERS[DIGITS - lengths[marked]]
        numbers, fractions, ends = (np.delete(part, marked) for part in (numbers, fractions, ends))
    if len(numbers) != lines * width:
        return None
    if (ends[::width] < line_ends[:-1]).any() or (ends[width - 1 :: width] > line_ends[1:]).any():
        return None
    return [Amounts.of(numbers[i::width], fractions[i::width]) for i in range(width)]


def _numbers(text: NDArray[np.uint8], ends: NDArray, lengths: NDArray) -> NDArray[np.int64]:
    """The value of each run of digits. This is twice as quick as `np.fromstring`.

    The last eight characters are read as one integer, with a digit in each byte. Neighbouring
    digits are then added up in pairs, those in fours, and those in eights.
    """
    words = np.ndarray(len(text) - 7, "<i8", text.data, strides=1).take(ends - 8)
    words &= _LAST_DIGITS.take(lengths, mode="clip")
    for digits, mask in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF)):
        words *= 10**digits * 256**digits + 1
        words >>= 8 * digits
        words &= mask
    if len(long := np.flatnonzero(lengths > 8)):
        words[long] += _numbers(text, ends[long] - 8, lengths[long] - 8) * 10**8
    return words
