"""What every kind of exercise makes. All its text is plain, with no markup."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from tmda.formats.link import encode_graph
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import Answer, Form
from tmda.teaching.figures import GraphFigure, PointsFigure
from tmda.teaching.player_link import run_query
from tmda.tracing import Trace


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
    hint: str
    solution: Answer
    solution_text: str

    def check(self, answer: Answer) -> Verdict:
        """Raises UnreadableError for an answer that is neither right nor wrong."""
        return self.judge(self.form.read(answer))


@dataclass(frozen=True)
class Log:
    """A question of many tasks as it is put on paper: `table`, to be filled in."""

    setting: str
    prompt: str
    figure: GraphFigure
    table: Table
    note: str


@dataclass(frozen=True)
class Question:
    """It is worth one point, which its tasks share."""

    tasks: tuple[Task, ...]
    on_paper: Log | None = None


@dataclass(frozen=True)
class Kind:
    title: str
    make: Callable[[Dice, Difficulty], Question]
