"""Faults that the user can get past without editing the file, and users' text in messages."""

from collections.abc import Sequence

from tmda.errors import InputError


class BadRowError(InputError):
    """Some rows are faulty. Reading again with `skip_bad_rows=True` goes on without them."""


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
