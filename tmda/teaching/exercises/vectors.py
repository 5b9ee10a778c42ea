"""Reads cost vectors however they are typed: (3, 5), 3 5, [3; 5], c1=3 c2=5, π(s) = 3/5."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from itertools import cycle, islice

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.teaching.notation import vector_text

Vector = tuple[Decimal | int, ...]

_LONGEST = 1_000
_NUMBER = re.compile(r"(?<![\d.])-?\d+(?:\.\d+)?")
_LABEL = re.compile(r"[^\W\d][\w\u0304*→]*(?:\([^\W\d]\w*\))?\s*[=:]")
_FILLER = re.compile(r"\band\b|[\s,;/|&、。'\"`$\\()]|\.(?!\d)", re.IGNORECASE)
_BRACKETS = str.maketrans("[{<⟨〈]}>⟩〉−", "((((()))))-")
_DECIMAL_COMMAS = re.compile(r"[(\s]*\d+,0+(\s*;\s*\d+,0+)+[)\s]*")


class UnreadableError(InputError):
    """An answer that cannot be judged. It is not a wrong one, and can be given again."""


def in_units(graph: Graph, cost: Iterable[int]) -> Vector:
    """A scaled cost as a student would type it."""
    pairs = zip(cost, graph.decimals, strict=True)
    return tuple(Decimal(value).scaleb(-places) if places else value for value, places in pairs)


def read_vector(text: str, size: int, decimals: bool = False) -> Vector:
    """With `decimals`, costs have decimal places, so (1,5; 3) is the same as (1.5, 3)."""
    plain = _plain(text, size)
    if _DECIMAL_COMMAS.fullmatch(plain):
        plain = plain.replace(",", ".")
    elif decimals:
        plain = _with_decimal_points(f"({plain})", size)
    numbers = _numbers(plain)
    if len(numbers) != size:
        raise UnreadableError(f"This needs {size} numbers, and has {len(numbers)}. {_how(size)}")
    return numbers


def read_vectors(text: str, size: int, decimals: bool = False) -> set[Vector]:
    """Any number of vectors, in any order. Brackets, lines or semicolons may set them apart."""
    plain = _plain(text, size)
    if decimals:
        plain = _with_decimal_points(plain, size)
    bracketed = "(" in plain or ")" in plain
    parts = re.split(r"[()]" if bracketed else r"[;\n]", plain)
    groups = [numbers for part in parts if (numbers := _numbers(part))]
    if not bracketed and any(len(group) % size for group in groups):
        # As in "1;9 3;4", where the semicolons are inside the vectors.
        groups = [numbers for part in plain.split("\n") if (numbers := _numbers(part))]
        if re.search(r"\d\s*,\s*\d", plain):
            groups = []
    if not groups or any(len(group) % size for group in groups):
        raise UnreadableError(f"Each point needs {size} numbers. {_how(size)}")
    return {group[i : i + size] for group in groups for i in range(0, len(group), size)}


def example(size: int) -> str:
    return vector_text(islice(cycle((30, 50, 20, 40)), size))


def _with_decimal_points(plain: str, size: int) -> str:
    number = r"\s*\d+(,\d+)?\s*"
    vector = rf"\({number}(;{number}){{{size - 1}}}\)"
    return re.sub(vector, lambda found: found[0].replace(",", "."), plain)


def _plain(text: str, size: int) -> str:
    """Only numbers, round brackets and separators."""
    if len(text) > _LONGEST:
        raise UnreadableError(f"This is longer than {_LONGEST:,} characters. {_how(size)}")
    plain = _LABEL.sub(" ", unicodedata.normalize("NFKC", text).translate(_BRACKETS))
    if stray := _FILLER.sub(" ", _NUMBER.sub(" ", plain)).split():
        raise UnreadableError(f"{stray[0][:20]!r} is not a number. {_how(size)}")
    return plain


def _numbers(plain: str) -> Vector:
    return tuple(map(Decimal, _NUMBER.findall(plain)))


def _how(size: int) -> str:
    return f"Type a vector like {example(size)}."
