"""One answer file, graded."""

from dataclasses import dataclass, field
from fractions import Fraction

from tmda.teaching.exercises.attempt import Attempt, Mark, points_text, score
from tmda.teaching.exercises.grading.matching import Match
from tmda.teaching.exercises.grading.platforms import Account
from tmda.teaching.exercises.grading.summary import Result
from tmda.teaching.exercises.students import Student


@dataclass(eq=False)
class Grade:
    file: str
    folder: tuple[str, ...]
    account: Account | None
    attempt: Attempt
    results: list[Result]
    on_list: Match
    in_sheet: Match
    notes: list[str] = field(default_factory=list)

    @property
    def marks(self) -> list[Mark]:
        return [result.mark for result in self.results]

    @property
    def score_text(self) -> str:
        return points_text(score(self.marks))

    @property
    def share(self) -> Fraction:
        return score(self.marks) / len(self.marks)

    @property
    def student(self) -> Student:
        """As the class list has them, or else as the file does."""
        return self.on_list.students[0] if self.on_list.students else self.attempt.author
