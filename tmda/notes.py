"""What the reader says about a file: notes, the other readings that they offer, and decisions."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto


@dataclass(frozen=True)
class Offer:
    """Another way to read a file. A message names its option, and the app shows it as a button."""

    label: str
    option: str
    value: str | bool = True

    @property
    def advice(self) -> str:
        mark = "" if self.value is True else "'" if '"' in str(self.value) else '"'
        purpose = self.label[0].lower() + self.label[1:]
        return f"To {purpose}, give `{self.option}={mark}{self.value}{mark}`."


class Kind(Enum):
    # What goes without saying. It is shown with its decision, and is not among `Graph.notes`.
    PLAIN = auto()
    ROUTINE = auto()
    # Arcs were taken out, because a row was faulty or a cost was infinite.
    OMISSION = auto()
    WARNING = auto()
    ASSUMPTION = auto()


class Note(str):
    """A sentence or two about a reading. As text, it ends with the advice of its first offer."""

    statement: str
    kind: Kind
    offers: tuple[Offer, ...]

    def __new__(
        cls, statement: str, kind: Kind = Kind.ROUTINE, offers: Iterable[Offer] = ()
    ) -> "Note":
        offers = tuple(offers)
        text = f"{statement} {offers[0].advice}" if offers else statement
        note = super().__new__(cls, f"Warning: {text}" if kind is Kind.WARNING else text)
        note.statement, note.kind, note.offers = statement, kind, offers
        return note

    @property
    def flagged(self) -> str:
        """The text, after a word that says if it is an assumption or a warning."""
        return f"Assumption: {self}" if self.kind is Kind.ASSUMPTION else str(self)


def plain(statement: str) -> Note:
    return Note(statement, Kind.PLAIN)


def warning(statement: str) -> Note:
    return Note(statement, Kind.WARNING)


def assumption(statement: str, *offers: Offer) -> Note:
    return Note(statement, Kind.ASSUMPTION, offers)


@dataclass(frozen=True)
class Decision:
    """One of the four that make a graph of a file: Ends, Directions, Closed and Minimise."""

    title: str
    # The argument of `tmda.read` that changes it. There is none for a format that fixes the ends.
    option: str
    notes: tuple[Note, ...]
    # Whether an option or the format says so.
    is_stated: bool

    @property
    def ground(self) -> str:
        if any(note.kind is Kind.ASSUMPTION for note in self.notes):
            return "assumed"
        return "stated" if self.is_stated else "recognised"
