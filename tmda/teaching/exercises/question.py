"""What every kind of exercise makes. All its text is plain, with no markup."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from typing import Any

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import Answer, FillTable, Form, TypeVectors
from tmda.teaching.figures import GraphFigure, PointsFigure
from tmda.textbook.instance import SearchPath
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
    # Such a table is only for paper, since on screen the player's views show the same.
    is_in_player: bool = False


@dataclass(frozen=True)
class Pause:
    """What a question shows of a run: its state after step `number`, less what is asked for."""

    trace: Trace
    number: int
    path: SearchPath | None = None  # the one that the question is about
    shows_path_costs: bool = True
    shows_estimates: bool = True  # the c̄ of the paths in the queue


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
    # In a run's table, the row with the first mistake, counted from 1.
    wrong_row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Task:
    """One thing to answer. Only the fields down to `form` may be shown before the attempt."""

    setting: str
    prompt: str
    shown: Pause | PointsFigure | None
    tables: tuple[Table, ...] = ()
    form: Form

    # Takes what `form.read` returns.
    judge: Callable[[Any], Verdict]
    hint: str
    solution: Answer
    solution_text: str

    @cached_property
    def figure(self) -> GraphFigure | PointsFigure | None:
        """What paper shows. On a graph, the extracted path is lit, and how the path goes on."""
        if not isinstance(pause := self.shown, Pause):
            return pause
        state = pause.trace.state_after(pause.number).forward
        lit = state.current.arcs if pause.path and state.current else ()
        onward = pause.path.arcs[len(lit) :] if pause.path else ()
        return GraphFigure(pause.trace.graph, state.pi, lit, onward)

    def check(self, answer: Answer, in_part: bool = False) -> Verdict:
        """Raises UnreadableError for an answer that is neither right nor wrong."""
        if in_part and isinstance(self.form, TypeVectors | FillTable):
            return self.judge(self.form.read(answer, in_part))
        return self.judge(self.form.read(answer))


@dataclass(frozen=True)
class Question:
    """Its tasks share its points. With a `run`, they are that run's decisions."""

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
    # Its answers are judged by running an algorithm, so a practice file cannot hold their key.
    needs_python: bool = False
