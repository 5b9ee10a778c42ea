"""Reads cost vectors however they are typed: (3, 5), 3 5, [3; 5], c1=3 c2=5, π(s) = 3/5."""

import re
import unicodedata
from decimal import Decimal

from tmda.errors import InputError
from tmda.teaching.notation import vector_text

Vector = tuple[Decimal, ...]

_LONGEST = 1_000
_NUMBER = re.compile(r"(?<![\d.])-?\d+(?:\.\d+)?")
_LABEL = re.compile(r"[^\W\d][\w\u0304*→]*(?:\([^\W\d]\w*\))?\s*[=:]")
_FILLER = re.compile(r"\band\b|[\s,;/|&、。'\"`$\\()]|\.(?!\d)", re.IGNORECASE)
_BRACKETS = str.maketrans("[{<⟨〈]}>⟩〉−", "((((()))))-")
_DECIMAL_COMMAS = re.compile(r"[(\s]*\d+,0+(\s*;\s*\d+,0+)+[)\s]*")


class UnreadableError(InputError):
    """An answer that cannot be judged. It is not a wrong one, and can be given again."""


def read_vector(text: str, size: int) -> Vector:
    plain = _plain(text, size)
    if _DECIMAL_COMMAS.fullmatch(plain):
        plain = plain.replace(",", ".")
    numbers = _numbers(plain)
    if len(numbers) != size:
        raise UnreadableError(f"This needs {size} numbers, and has {len(numbers)}. {_how(size)}")
    return numbers


def read_vectors(text: str, size: int) -> set[Vector]:
    """Any number of vectors, in any order. Brackets, lines or semicolons may set them apart."""
    plain = _plain(text, size)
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
    return f"Type a vector like {vector_text((30, 50, 20)[:size])}."
