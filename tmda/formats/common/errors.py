"""Faults and assumptions that an option can settle."""

from collections.abc import Sequence
from dataclasses import dataclass

from tmda.errors import InputError
from tmda.wording import listed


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
