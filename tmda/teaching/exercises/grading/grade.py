"""One answer file, graded."""

from dataclasses import dataclass, field
from fractions import Fraction

from tmda.teaching.exercises.attempt import Attempt, Mark, score
from tmda.teaching.exercises.grading.matching import Match
from tmda.teaching.exercises.grading.platforms import Account
from tmda.teaching.exercises.grading.summary import QuestionResult
from tmda.teaching.exercises.points import points_text
from tmda.teaching.exercises.students import Student
from tmda.wording import printable


@dataclass(eq=False)
class Grade:
    file: str
    folder: tuple[str, ...]
    account: Account | None
    attempt: Attempt
    results: list[QuestionResult]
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
        return score(self.marks) / self.attempt.exercises.total

    @property
    def student(self) -> Student:
        """As the class list has them, or else as the file does."""
        if self.on_list.students:
            return self.on_list.students[0]
        if self.on_list.is_swapped or not self.attempt.student_id:
            # A spreadsheet that looks a mark up by id must not find a swapped file's row.
            return Student(self.attempt.student)
        return self.attempt.author

    @property
    def both_names(self) -> str:
        assert self.account
        account = f"{self.account.name} ({self.account.platform} {self.account.id})".strip()
        return printable(
            f"Handed in from the account of {account}, but the name in the file is "
            f"{self.attempt.author.name_with_id}."
        )

    def why_unmatched(self, match: Match, where: str) -> str:
        if match.is_swapped:
            return self.both_names
        if len(match.candidates) > 1:
            return f"It fits {len(match.candidates)} students {where}."
        return f"It matches nobody {where}."
