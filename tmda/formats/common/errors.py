"""Faults and assumptions that an option can settle, and users' text in messages."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass

from tmda.errors import InputError


@dataclass(frozen=True)
class Offer:
    """Another way to read a file. A message names its option, and the app shows it as a button."""

    label: str
    option: str
    value: str | bool = True

    @property
    def advice(self) -> str:
        value = self.value if self.value is True or '"' in str(self.value) else f'"{self.value}"'
        return f"To {self.label[0].lower()}{self.label[1:]}, give `{self.option}={value}`."


class Assumption(str):
    """A note on something that the file left open. It ends with the advice of its first offer."""

    statement: str
    offers: tuple[Offer, ...]

    def __new__(cls, statement: str, *offers: Offer) -> "Assumption":
        note = super().__new__(cls, f"{statement} {offers[0].advice}" if offers else statement)
        note.statement, note.offers = statement, offers
        return note


class Omission(str):
    """A note on arcs that were taken out because a row was faulty or a cost was infinite."""


def has_lost_arcs(notes: Sequence[str]) -> bool:
    return any(isinstance(note, Omission) for note in notes)


class BadRowError(InputError):
    """Some rows are faulty. Reading again with `skip_bad_rows=True` goes on without them."""

    def __init__(self, message: str, offers: Sequence[Offer] = ()) -> None:
        super().__init__(message)
        self.offers = tuple(offers)


class AmbiguityError(InputError):
    """A file has several readings. Read it again with `option` set to one of `choices`."""

    def __init__(self, question: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(question, option, choices)
        self.question = question
        self.option = option
        self.choices = tuple(choices)

    def __str__(self) -> str:
        return f"{self.question} Choose with `{self.option}=`: {listed(self.choices, ' or ')}."


def quoted(text: str) -> str:
    """A user's text in a message: on one line, and short however long the text is."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(texts: Sequence[str], separator: str = ", ") -> str:
    shown = separator.join(map(quoted, texts[:20]))
    return shown if len(texts) <= 20 else f"{shown} and {len(texts) - 20:,} more"


def nearest_advice(wanted: str, choices: Sequence[str]) -> str:
    """The choice that is spelled most like what was `wanted`, if any is near, and the others."""
    folded = {choice.casefold(): choice for choice in choices[:20_000]}
    nearest = difflib.get_close_matches(wanted.casefold()[:200], folded, n=1, cutoff=0.5)
    guess = f" The nearest is {quoted(folded[nearest[0]])}." if nearest else ""
    return f"Choose from {listed(choices)}.{guess}" if choices else "There is none to choose from."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def distinct_names(names: Sequence[str]) -> list[str]:
    """The names, with a number after each that repeats an earlier one."""
    taken: dict[str, None] = {}
    for name in names:
        candidate, copy = name, 1
        while candidate in taken:
            copy += 1
            candidate = f"{name} ({copy})"
        taken[candidate] = None
    return list(taken)
