"""What every kind of exercise makes. All its text is plain, with no markup."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from typing import Any

from tmda.errors import InputError
from tmda.formats.link import encode_graph
from tmda.graph import Graph
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import Answer, Form
from tmda.teaching.figures import GraphFigure, PointsFigure
from tmda.teaching.player_link import run_query
from tmda.textbook.tracing import Trace


class Difficulty(IntEnum):
    """It indexes a kind's triples of settings."""

    EASY = 0
    MEDIUM = 1
    HARD = 2

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[str, ...]
    rows: list[tuple[str, ...]]


@dataclass(frozen=True)
class Verdict:
    """`step` is where `trace` shows the reason."""

    right: bool
    reason: str
    trace: Trace
    step: int
    # What a wrong answer earns with partial credit, from 0 to below 1.
    share: Fraction = Fraction()
    # Takes the place of the task's hint, where only a part of that applies.
    hint: str = ""

    @property
    def player_query(self) -> dict[str, str]:
        run = run_query(self.trace.algorithm, self.trace.switches)
        return {"graph": encode_graph(self.trace.graph), **run, "step": str(self.step)}


@dataclass(frozen=True, kw_only=True)
class Task:
    """One thing to answer. Only the fields down to `form` may be shown before the attempt."""

    setting: str
    prompt: str
    figure: GraphFigure | PointsFigure | None
    tables: tuple[Table, ...] = ()
    form: Form

    # Takes what `form.read` returns.
    judge: Callable[[Any], Verdict]
    # For a form of several fields: judges an answer in which only some fields can be read.
    judge_incomplete: Callable[[Answer], Verdict | None] | None = None
    hint: str
    solution: Answer
    solution_text: str

    def check(self, answer: Answer) -> Verdict:
        """Raises UnreadableError for an answer that is neither right nor wrong."""
        return self.judge(self.form.read(answer))


@dataclass(frozen=True)
class Question:
    """It is worth one point, which its tasks share. With a `run`, they are that run's decisions."""

    tasks: tuple[Task, ...]
    run: Trace | None = None
    # False if the student must notice that the run ends, which "step 20 of 20" would give away.
    shows_length: bool = True


class NoQuestionError(InputError):
    """A teacher's graph has nothing that this kind asks about. The message says why."""


@dataclass(frozen=True)
class Kind:
    title: str
    make: Callable[[Dice, Difficulty], Question]
    # Every question that a teacher's graph has. It raises NoQuestionError if there is none.
    on_graph: Callable[[Graph, Difficulty], list[Question]]
    # Such a kind cannot be in a homework file, which holds no answers.
    needs_feedback: bool = False
