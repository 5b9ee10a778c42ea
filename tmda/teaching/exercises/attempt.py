"""One student's answers to one set, and what they score."""

from dataclasses import dataclass
from fractions import Fraction

from tmda.teaching.exercises.forms import Answer, DrawGraph, FillTable
from tmda.teaching.exercises.question import Question, Verdict
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.students import Student
from tmda.teaching.exercises.vectors import UnreadableError

SCORING = (
    "Your first answer counts. In a whole run, the steps share the question's points. A graph that "
    "you build can be checked until it is right."
)
NOT_FOR_EXAMS = (
    "This is for practice and homework, not for exams: a student can start over, edit the answer "
    "file, or print the key for any seed."
)


@dataclass(frozen=True)
class Mark:
    """How one question went, in numbers of tasks."""

    right: int = 0
    wrong: int = 0
    unreadable: int = 0
    tasks: int = 1
    # What the wrong answers earn with partial credit, in tasks.
    partial: Fraction = Fraction()
    worth: Fraction = Fraction(1)

    @property
    def points(self) -> Fraction:
        return self.worth * (self.right + self.partial) / self.tasks

    @property
    def answered(self) -> bool:
        return self.right + self.wrong == self.tasks


@dataclass
class Attempt:
    """`answers` has a list for each question, with the answers to its tasks so far."""

    exercises: ExerciseSet
    student: str
    answers: list[list[Answer]]
    # From the class list that a homework file was made for. The questions do not depend on it.
    student_id: str = ""

    @staticmethod
    def begin(exercises: ExerciseSet, student: str = "") -> "Attempt":
        return Attempt(exercises, student, [[] for _ in range(exercises.count)])

    @property
    def author(self) -> Student:
        return Student.signed(self.student, self.student_id)

    @property
    def answer_count(self) -> int:
        return sum(map(len, self.answers))

    def question(self, index: int) -> Question:
        return self.exercises.question(index, self.student)

    def verdict(self, index: int, step: int, in_part: bool = False) -> Verdict | None:
        """None if that task has no answer that can be read. `in_part`, one field is enough."""
        try:
            given = self.answers[index][step : step + 1]
            return self.question(index).tasks[step].check(given[0], in_part) if given else None
        except UnreadableError:
            return None

    def continues(self, earlier: "Attempt") -> bool:
        """Whether this can be `earlier` carried on. Only a built graph is ever answered again."""
        return all(
            own[: len(given)] == given or isinstance(self.question(index).tasks[0].form, DrawGraph)
            for index, (own, given) in enumerate(zip(self.answers, earlier.answers, strict=True))
        )

    def mark(self, index: int, partial_credit: bool = False) -> Mark:
        worth = self.exercises.worth[index]
        if not self.answers[index]:
            return Mark(worth=worth)  # with no need to generate the question
        tasks = self.question(index).tasks
        has_shares = partial_credit or isinstance(tasks[0].form, FillTable)
        steps = range(min(len(tasks), len(self.answers[index])))
        verdicts = [self.verdict(index, step, has_shares) for step in steps]
        results = [verdict and verdict.right for verdict in verdicts]
        shares = [verdict.share for verdict in verdicts if verdict and has_shares]
        right, wrong, unreadable = map(results.count, (True, False, None))
        return Mark(right, wrong, unreadable, len(tasks), sum(shares, Fraction()), worth)

    def marks(self) -> list[Mark]:
        return [self.mark(index) for index in range(self.exercises.count)]


def score(marks: list[Mark]) -> Fraction:
    return sum((mark.points for mark in marks), Fraction())
