"""What a lesson is made of. Its texts are Markdown, and hold nothing from a user."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from tmda.graph import Graph
from tmda.teaching.exercises.vectors import read_vector
from tmda.textbook.instance import Cost, Path
from tmda.tracing import Trace


@dataclass(frozen=True)
class Feedback:
    right: bool
    reason: str


@dataclass(frozen=True)
class Choice:
    """A question whose `options` each have feedback of their own.

    It can be tried again, so a wrong option's feedback nudges and keeps the answer back.
    """

    prompt: str
    options: Mapping[str, Feedback]

    def check(self, answer: str) -> Feedback:
        return self.options[answer]


@dataclass(frozen=True)
class TypeCost:
    """A question that takes a cost. `slips` explains likely wrong answers, and `hint` the rest."""

    prompt: str
    answer: Cost
    reason: str
    hint: str
    slips: Mapping[Cost, str]

    def check(self, answer: str) -> Feedback:
        """Raises UnreadableError for an answer that is no cost at all."""
        given: tuple = read_vector(answer, len(self.answer))
        if given == self.answer:
            return Feedback(True, self.reason)
        return Feedback(False, self.slips.get(given, self.hint))


@dataclass(frozen=True)
class Playing:
    """The player, at one step of a run."""

    trace: Trace
    step: int
    views: tuple[str, ...]


@dataclass(frozen=True)
class Replaying:
    """Replays side by side, of searches on a sample that is too large to step through."""

    sample: str
    algorithms: tuple[str, ...]


@dataclass(frozen=True)
class Paths:
    """All of a graph's s-t paths in cost space. `shows` is what a student explores with them."""

    graph: Graph
    paths: tuple[Path, ...]
    shows: Literal["costs", "dominance", "weights"]


@dataclass(frozen=True, kw_only=True)
class Part:
    """One screen: something to read, something to do with the figure, and a question."""

    title: str
    text: str
    action: str
    figure: Playing | Replaying | Paths
    question: Choice | TypeCost


@dataclass(frozen=True)
class Lesson:
    """`tab` is a short title. `onward` has links to follow afterwards, by their labels."""

    tab: str
    title: str
    writers: tuple[Callable[[], Part], ...]
    onward: Mapping[str, str]

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return tuple(write() for write in self.writers)
