"""One student's answers to one set, and what they score."""

from dataclasses import dataclass, field
from fractions import Fraction

from tmda.teaching.exercises.forms import Answer, DrawGraph
from tmda.teaching.exercises.question import Question, Verdict
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.students import Student
from tmda.teaching.exercises.vectors import UnreadableError

SCORING = (
    "Each question is worth one point, and your first answer counts. In a whole run, the "
    "steps share the point. A graph that you build can be checked until it is right."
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
    """`answers` has a list for each question, with the answers to its tasks so far.

    `drafts` has what was typed or chosen but not yet checked, by question and step.
    """

    exercises: ExerciseSet
    student: str
    answers: list[list[Answer]]
    drafts: dict[tuple[int, int], Answer] = field(default_factory=dict)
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

    @property
    def is_begun(self) -> bool:
        return bool(self.student or self.answer_count or self.drafts)

    def question(self, index: int) -> Question:
        return self.exercises.question(index, self.student)

    def verdict(self, index: int, step: int) -> Verdict | None:
        """None if that task has no answer that can be read."""
        try:
            given = self.answers[index][step : step + 1]
            return self.question(index).tasks[step].check(given[0]) if given else None
        except UnreadableError:
            return None

    def verdict_on_parts(self, index: int, step: int) -> Verdict | None:
        """Like `verdict`, but one field that can be read is enough."""
        verdict, given = self.verdict(index, step), self.answers[index][step : step + 1]
        judge = self.question(index).tasks[step].judge_incomplete
        return judge(given[0]) if verdict is None and given and judge else verdict

    def is_open(self, index: int, step: int) -> bool:
        """Whether the task still takes an answer."""
        verdict = self.verdict(index, step)
        if verdict is None:
            return step <= len(self.answers[index])
        return isinstance(self.question(index).tasks[step].form, DrawGraph) and not verdict.right

    def give(self, index: int, step: int, answer: Answer) -> None:
        """Raises UnreadableError, and records nothing, if the answer cannot be judged."""
        if self.is_open(index, step):
            self.question(index).tasks[step].check(answer)
            self.answers[index][step : step + 1] = [answer]
            self.drafts.pop((index, step), None)

    def draft(self, index: int, step: int, answer: Answer) -> None:
        self.drafts.pop((index, step), None)
        is_new = self.answers[index][step : step + 1] != [answer]
        if is_new and any(text.strip() for text in answer) and self.is_open(index, step):
            self.drafts[index, step] = answer

    def with_drafts(self) -> "Attempt":
        """What is handed in. An answer that was never checked counts as it stands."""
        answers = [list(given) for given in self.answers]
        for (index, step), answer in self.drafts.items():
            answers[index][step : step + 1] = [answer]
        return Attempt(self.exercises, self.student, answers, student_id=self.student_id)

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
        tasks = len(self.question(index).tasks)
        judge = self.verdict_on_parts if partial_credit else self.verdict
        verdicts = [judge(index, i) for i in range(min(tasks, len(self.answers[index])))]
        results = [verdict and verdict.right for verdict in verdicts]
        shares = [verdict.share for verdict in verdicts if verdict and partial_credit]
        right, wrong, unreadable = map(results.count, (True, False, None))
        return Mark(right, wrong, unreadable, tasks, sum(shares, Fraction()), worth)

    def marks(self) -> list[Mark]:
        return [self.mark(index) for index in range(self.exercises.count)]


def score(marks: list[Mark]) -> Fraction:
    return sum((mark.points for mark in marks), Fraction())
