"""A student as a list names them, and telling whether two spellings are one name."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_ACCENTS_AND_APOSTROPHES = re.compile("[\u0300-\u036f'\u2019]")
_MOST_WORDS = 12


@dataclass(frozen=True, eq=False)
class Student:
    """Two students are never equal, since namesakes may have nothing that tells them apart."""

    name: str
    id: str = ""
    email: str = ""
    # Such as a login. They help to find the student, and are never shown.
    other_ids: tuple[str, ...] = ()

    @property
    def keys(self) -> set[str]:
        """Every id and address, in the form in which they are compared."""
        return {id_key(text) for text in (self.id, self.email, *self.other_ids) if text}

    @property
    def name_with_id(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name

    @staticmethod
    def signed(name: str, student_id: str) -> "Student":
        """The student of an answer file. A namesake's name there is their `name_with_id`."""
        found = re.fullmatch(r"(.+) \(([^()]+)\)", name)
        if found and (found[2] == student_id or re.fullmatch(r"\S*[\d@]\S*", found[2])):
            return Student(found[1], found[2])
        return Student(name, student_id)


def id_key(text: str) -> str:
    """A spreadsheet turns 007 into 7, so zeros at the start of a number do not count."""
    return (text.lstrip("0") or "0") if text.isdigit() else text.casefold()


def words_of(text: str) -> list[str]:
    """Unlike `\\w`, a word includes combining marks, such as the vowel signs of Hindi."""
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()


@lru_cache(maxsize=4096)
def plain_words(text: str) -> tuple[str, ...]:
    """The words without case, accents or apostrophes."""
    letters = unicodedata.normalize("NFKD", text.casefold()).replace("\u0131", "i")
    return tuple(words_of(_ACCENTS_AND_APOSTROPHES.sub("", letters))[:_MOST_WORDS])


def spellings(name: str) -> set[str]:
    """The name run together, starting at each of its words.

    So "Ada Byron", "Byron, Ada" and Canvas's "byronada" have a spelling in common.
    """
    words = plain_words(name)
    return {"".join(words[i:] + words[:i]) for i in range(len(words))}


def names_fit(one: str, other: str) -> bool:
    """Whether both can be one person's, as "Ada", "Byron, Ada King" and "byronada" can."""
    first, second = plain_words(one), plain_words(other)
    return bool(spellings(one) & spellings(other)) or _has(first, second) or _has(second, first)


def _has(name: tuple[str, ...], words: tuple[str, ...]) -> bool:
    """A name of one word may be several that were run together."""
    return bool(words) and all(word in (name[0] if len(name) == 1 else name) for word in words)
