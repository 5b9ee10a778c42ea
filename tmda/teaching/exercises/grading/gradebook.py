"""Regrades a class's answer files, from the answers alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from tmda.errors import InputError
from tmda.formats.common.files import File, Upload
from tmda.formats.common.output import csv_cell, printable
from tmda.teaching.exercises.answer_file import read_answers
from tmda.teaching.exercises.attempt import Attempt, Mark, points_text, score
from tmda.teaching.exercises.grading.submissions import Account, Origin, unpacked, who_sent
from tmda.teaching.exercises.grading.summary import Result, results_of, summary_rows
from tmda.teaching.exercises.sets import ExerciseSet, name_key

Rows = list[dict[str, str]]


@dataclass
class Grade:
    file: str
    origin: Origin
    account: Account | None
    attempt: Attempt
    results: list[Result]
    notes: list[str] = field(default_factory=list)

    @property
    def marks(self) -> list[Mark]:
        return [result.mark for result in self.results]

    @property
    def score_text(self) -> str:
        return points_text(score(self.marks))


@dataclass(frozen=True)
class Gradebook:
    """`problems` has a message for each file that could not be graded."""

    grades: list[Grade]
    problems: list[str]

    @property
    def question_columns(self) -> list[str]:
        most = max((len(grade.marks) for grade in self.grades), default=0)
        return [f"q{i + 1}" for i in range(most)]

    def rows(self) -> Rows:
        """One per student. A question's cell is empty if it was not attempted."""
        columns = list(enumerate(self.question_columns))
        return [
            {
                "student": printable(grade.attempt.student),
                "score": grade.score_text,
                "out_of": str(len(grade.marks)),
                "answered": str(sum(mark.answered for mark in grade.marks)),
                **{name: _cell(grade.marks[i : i + 1]) for i, name in columns},
                "notes": " ".join(grade.notes),
                "file": grade.file,
                "set": grade.attempt.exercises.query_text(),
                "platform_name": printable(grade.account.name) if grade.account else "",
                "platform_id": grade.account.id if grade.account else "",
            }
            for grade in self.grades
        ]

    def summary(self) -> Rows:
        """One row per question. The set that most students answered comes first."""
        by_set = defaultdict(list)
        for grade in self.grades:
            by_set[grade.attempt.exercises].append(grade.results)
        largest_first = sorted(by_set, key=lambda exercises: -len(by_set[exercises]))
        return [row for one in largest_first for row in summary_rows(one, by_set[one])]

    def csv(self) -> bytes:
        return as_csv(self.rows())


def as_csv(rows: Rows) -> bytes:
    lines = [*map(list, rows[:1]), *(row.values() for row in rows)]
    text = "".join(",".join(map(csv_cell, line)) + "\n" for line in lines)
    # Excel garbles accented names unless a byte order mark comes first.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def grade_files(files: Iterable[File], partial_credit: bool = False) -> Gradebook:
    """Each of `files` is an answer file, or a zip of them."""
    alike: dict[tuple[Origin, str, ExerciseSet], list[Grade]] = defaultdict(list)
    problems = []
    for found in (found for file in files for found in unpacked(file)):
        if isinstance(found, str):
            problems.append(found)
            continue
        try:
            grade = _grade(found, partial_credit)
        except InputError as error:
            problems.append(str(error))
        else:
            attempt = grade.attempt
            alike[grade.origin, name_key(attempt.student), attempt.exercises].append(grade)

    grades = [grade for group in alike.values() for grade in _one_per_student(group)]
    _note_what_is_odd(grades)
    return Gradebook(sorted(grades, key=lambda g: (name_key(g.attempt.student), g.file)), problems)


def _grade(file: Upload, partial_credit: bool) -> Grade:
    name = printable(file.name)
    attempt = read_answers(Upload(name, file.data))
    grade = Grade(name, *who_sent(file.name), attempt, results_of(attempt, partial_credit))
    if not attempt.student.strip():
        grade.notes.append("The file has no name.")
    if unreadable := [f"q{i}" for i, mark in enumerate(grade.marks, 1) if mark.unreadable]:
        grade.notes.append(f"An answer could not be read in {', '.join(unreadable)}.")
    return grade


def _one_per_student(alike: list[Grade]) -> list[Grade]:
    """Of one student's downloads, the latest has the most answers, or else a mended graph."""
    kept: list[Grade] = []
    by_fullness = sorted(alike, key=lambda g: (g.attempt.answer_count, score(g.marks), g.file))
    for grade in reversed(by_fullness):
        if later := next((other for other in kept if _same_student(grade, other)), None):
            later.notes.append(
                f"Not counted: {grade.file}, with the same name and a score of {grade.score_text}."
            )
        else:
            kept.append(grade)
    return kept


def _same_student(earlier: Grade, later: Grade) -> bool:
    """For two files with the same origin, typed name and set."""
    if earlier.account:
        return True
    # A browser uploads files without their folders, so two of one name came from different ones.
    if not earlier.attempt.student.strip() or earlier.file == later.file:
        return False
    return later.attempt.continues(earlier.attempt)


def _note_what_is_odd(grades: list[Grade]) -> None:
    takers = Counter(grade.attempt.exercises for grade in grades)
    names = Counter(name_key(grade.attempt.student) for grade in grades)
    accounts = Counter((g.account.name, g.account.id) for g in grades if g.account)
    for grade in grades:
        # A student can edit the link, and so answer an easier set.
        if 2 * takers[grade.attempt.exercises] <= len(grades):
            grade.notes.append("Not the set that most of these files answer.")
        if grade.account and accounts[grade.account.name, grade.account.id] > 1:
            grade.notes.append("Another row is from the same account.")
        elif (name := name_key(grade.attempt.student)) and names[name] > 1:
            grade.notes.append("Another row has the same name.")


def _cell(marks: list[Mark]) -> str:
    return points_text(marks[0].points) if marks and marks[0].right + marks[0].wrong else ""
