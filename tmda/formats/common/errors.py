"""Faults that an option or a further file can mend."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tmda.errors import InputError
from tmda.notes import Offer
from tmda.wording import listed, quoted


class BadRowError(InputError):
    """Some rows are faulty. Each of the `offers` goes on in spite of them."""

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


class MissingPartError(InputError):
    """The files are only a part of a graph, such as its coordinates."""


class UnfitChoiceError(InputError):
    """An option does not fit the file. `choice` is that option with the value at fault."""

    def __init__(self, message: str, choice: tuple[str, str] = ("", "")) -> None:
        super().__init__(message)
        self.choice = choice


@contextmanager
def refusing(message: str) -> Iterator[None]:
    """For a library at work on a user's file. It raises whatever damage makes it trip over, and
    warns of things that do not matter here, such as styles. `{cause}` stands for its own words."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(message.replace("{cause}", quoted(str(error)))) from None


@contextmanager
def applying(option: str, value: str) -> Iterator[None]:
    """Put a fault down to one of the user's choices, so that the app can offer to drop that."""
    try:
        yield
    except AmbiguityError:
        raise
    except InputError as error:
        raise UnfitChoiceError(str(error), (option, value)) from None
