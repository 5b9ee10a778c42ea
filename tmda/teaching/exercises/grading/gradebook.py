"""Regrades a class's answer files, from the answers alone, into a row for each student."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tmda.formats.common.files import File
from tmda.formats.common.spreadsheets import csv_cell
from tmda.teaching.exercises.attempt import Mark
from tmda.teaching.exercises.grading.course_sheet import CourseSheet
from tmda.teaching.exercises.grading.filling import FilledSheet, fill_in
from tmda.teaching.exercises.grading.grade import Grade
from tmda.teaching.exercises.grading.matching import Matcher
from tmda.teaching.exercises.grading.notes import note_what_is_odd
from tmda.teaching.exercises.grading.senders import Sender, senders_of
from tmda.teaching.exercises.grading.submissions import Submission, read_submissions
from tmda.teaching.exercises.grading.summary import results_of, summary_rows
from tmda.teaching.exercises.points import points_text
from tmda.teaching.exercises.sets import name_key
from tmda.teaching.exercises.students import Student
from tmda.wording import printable

Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Gradebook:
    grades: list[Grade]
    # A message for each file that could not be graded.
    problems: list[str]
    # With a class list: why each student without a grade has none, and a message for each file
    # that is nobody's.
    unmarked: dict[Student, str] = field(default_factory=dict)
    unmatched: list[str] = field(default_factory=list)
    filled: FilledSheet | None = None

    @property
    def question_columns(self) -> list[str]:
        most = max((len(grade.marks) for grade in self.grades), default=0)
        return [f"q{i + 1}" for i in range(most)]

    def rows(self) -> Rows:
        """One per student. A question's cell is empty if it was not attempted."""
        entries = [(grade.student, _cells(grade)) for grade in self.grades]
        entries += [(student, {"notes": note}) for student, note in self.unmarked.items()]
        columns = ["student"]
        if any(student.id for student, _ in entries):
            columns.append("student_id")
        if any(student.email for student, _ in entries):
            columns.append("email")
        columns += ["score", "out_of", "answered", *self.question_columns, "notes", "file", "set"]
        columns += ["platform_name", "platform_id"]
        rows = []
        for student, cells in sorted(entries, key=lambda entry: name_key(entry[0].name)):
            cells |= {"student": student.name, "student_id": student.id, "email": student.email}
            rows.append({column: printable(cells.get(column, "")) for column in columns})
        return rows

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


def grade_files(
    files: Iterable[File],
    class_list: Sequence[Student] = (),
    sheet: CourseSheet | None = None,
    partial_credit: bool = False,
) -> Gradebook:
    """Each of `files` is an answer file, or a zip of them."""
    submissions = list(read_submissions(files))
    senders = senders_of(submissions)
    matcher = Matcher(class_list, sheet, [s.attempt for s in submissions if s.attempt])
    grades = []
    for submission in submissions:
        if attempt := submission.attempt:
            sender, results = senders[submission], results_of(attempt, partial_credit)
            on_list, in_sheet = matcher.match(attempt, sender.account)
            file = printable(submission.path)
            grades.append(
                Grade(file, sender.folder, sender.account, attempt, results, on_list, in_sheet)
            )
    grades = sorted(_one_per_student(grades), key=lambda g: (name_key(g.student.name), g.file))
    note_what_is_odd(grades)
    problems = _problems(submissions, senders)

    unmatched = []
    for grade in grades:
        if class_list and not grade.on_list.students:
            why = grade.why_unmatched(grade.on_list, "on the class list")
            unmatched.append(f"{grade.file}: {why}")
            if why not in grade.notes:
                grade.notes.append(why)
    broken = {
        student: printable(submission.path)
        for submission in problems
        for student in matcher.listed_as(senders[submission].account)
    }
    unmarked = _unmarked(class_list, grades, broken)
    filled = fill_in(sheet, grades) if sheet else None
    return Gradebook(grades, list(problems.values()), unmarked, unmatched, filled)


def _unmarked(
    class_list: Sequence[Student], grades: list[Grade], broken: dict[Student, str]
) -> dict[Student, str]:
    """`broken` has a file that could not be graded, for each student who handed one in."""
    files = broken | {student: g.file for g in grades for student in g.on_list.candidates}
    marked = {student for grade in grades for student in grade.on_list.students}
    return {
        student: f"No mark: see {files[student]}." if student in files else "Handed in nothing."
        for student in class_list
        if student not in marked
    }


def _problems(
    submissions: list[Submission], senders: dict[Submission, Sender]
) -> dict[Submission, str]:
    """A platform's receipt is no problem, unless it is all that its account has."""
    with_files = {s.account.id for s in senders.values() if s.account and not s.is_platform}
    problems = {}
    for submission in submissions:
        sender = senders[submission]
        if submission.problem and not sender.is_platform:
            problems[submission] = submission.problem
        elif sender.is_platform and sender.account and sender.account.id not in with_files:
            problems[submission] = printable(
                f"{submission.path} is a receipt with no file. Ask the student to attach theirs."
            )
    return problems


def _one_per_student(grades: list[Grade]) -> list[Grade]:
    """Of one student's downloads, the latest has the most answers, or else a mended graph."""
    kept = []
    fullest: dict[object, Grade] = {}
    by_fullness = sorted(grades, key=lambda g: (g.attempt.answer_count, g.share, g.file))
    for grade in reversed(by_fullness):
        attempt, account = grade.attempt, grade.account
        sent_from = grade.folder, account and (account.platform, account.id)
        signed = name_key(attempt.student), attempt.student_id
        later = fullest.setdefault((sent_from, signed, attempt.exercises), grade)
        if later is not grade and _same_student(grade, later):
            later.notes.append(
                f"Not counted: {grade.file}, with the same name and a score of {grade.score_text}."
            )
        else:
            kept.append(grade)
    return kept


def _same_student(earlier: Grade, later: Grade) -> bool:
    """For two files from one folder or account, with the same name, id and set."""
    if earlier.account and earlier.account.is_borne_out(earlier.attempt.author.name):
        return True
    # A name alone may be two students'. An id is not, nor is a name that a list has only once.
    is_known = earlier.attempt.student_id or earlier.on_list.students or earlier.in_sheet.students
    # A browser uploads files without their folders, so two of one name came from different ones.
    return (
        bool(is_known) and earlier.file != later.file and later.attempt.continues(earlier.attempt)
    )


def _cells(grade: Grade) -> dict[str, str]:
    return {
        "score": grade.score_text,
        "out_of": points_text(grade.attempt.exercises.total),
        "answered": str(sum(mark.answered for mark in grade.marks)),
        **{f"q{i}": _points(mark) for i, mark in enumerate(grade.marks, 1)},
        "notes": " ".join(grade.notes),
        "file": grade.file,
        "set": grade.attempt.exercises.query_text(),
        "platform_name": grade.account.name if grade.account else "",
        "platform_id": grade.account.id if grade.account else "",
    }


def _points(mark: Mark) -> str:
    return points_text(mark.points) if mark.right + mark.wrong else ""
