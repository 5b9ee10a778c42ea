"""Regrades a class's answer files, from the answers alone."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from tmda.errors import InputError
from tmda.formats.files import File, Upload, load
from tmda.formats.output import csv_cell, printable
from tmda.teaching.exercises.answer_file import read_answers
from tmda.teaching.exercises.attempt import Attempt, Mark, points_text, score
from tmda.teaching.exercises.sets import ExerciseSet, name_key


@dataclass
class Grade:
    file: str
    attempt: Attempt
    marks: list[Mark]
    notes: list[str] = field(default_factory=list)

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

    def rows(self) -> list[dict[str, str]]:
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
            }
            for grade in self.grades
        ]

    def csv(self) -> bytes:
        rows = self.rows()
        lines = [*map(list, rows[:1]), *(row.values() for row in rows)]
        text = "".join(",".join(map(csv_cell, line)) + "\n" for line in lines)
        # Excel garbles accented names unless a byte order mark comes first.
        return text.encode("ascii" if text.isascii() else "utf-8-sig")


def grade_files(files: Iterable[File]) -> Gradebook:
    handed_in: dict[tuple[str | int, ExerciseSet], list[Grade]] = {}
    problems = []
    for position, file in enumerate(files):
        try:
            grade = _grade(file)
        except InputError as error:
            problems.append(str(error))
        else:
            # Files with no name are not taken for one student's.
            student = name_key(grade.attempt.student) or position
            handed_in.setdefault((student, grade.attempt.exercises), []).append(grade)

    grades = [_fullest(same_student) for same_student in handed_in.values()]
    _note_other_sets(grades)
    return Gradebook(sorted(grades, key=lambda g: (name_key(g.attempt.student), g.file)), problems)


def _grade(file: File) -> Grade:
    # With its folder, since course software gives each student's file the same name.
    name = printable(file.name if isinstance(file, Upload) else str(file))
    attempt = read_answers(Upload(name, load(file).data))
    grade = Grade(name, attempt, attempt.marks())
    if not attempt.student.strip():
        grade.notes.append("The file has no name.")
    if unreadable := [f"q{i}" for i, mark in enumerate(grade.marks, 1) if mark.unreadable]:
        grade.notes.append(f"An answer could not be read in {', '.join(unreadable)}.")
    return grade


def _fullest(grades: list[Grade]) -> Grade:
    """Of one student's downloads, the latest has the most answers, or else a mended graph."""
    kept = max(grades, key=lambda g: (g.attempt.answer_count, score(g.marks), g.file))
    kept.notes += [
        f"Not counted: {other.file}, with the same name and a score of {other.score_text}."
        for other in grades
        if other is not kept
    ]
    return kept


def _note_other_sets(grades: list[Grade]) -> None:
    """A student can edit the link, and so answer an easier set."""
    takers = Counter(grade.attempt.exercises for grade in grades)
    for grade in grades:
        if 2 * takers[grade.attempt.exercises] <= len(grades):
            grade.notes.append("Not the set that most of these files answer.")


def _cell(marks: list[Mark]) -> str:
    return points_text(marks[0].points) if marks and marks[0].right + marks[0].wrong else ""
