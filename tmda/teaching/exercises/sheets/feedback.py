"""A sheet for each student, with their answers, the right ones and the reasons."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from tmda.teaching.exercises.attempt import points_text
from tmda.teaching.exercises.grading.gradebook import Grade, Gradebook
from tmda.teaching.exercises.sheets.markup import TEMPLATES
from tmda.teaching.exercises.sheets.zipping import file_stem


def feedback_html(grade: Grade) -> str:
    name = grade.attempt.student.strip() or (grade.account and grade.account.name)
    return TEMPLATES.get_template("feedback.html").render(
        title=f"Feedback for {name}" if name else "Feedback",
        grade=grade,
        attempt=grade.attempt,
        points_text=points_text,
    )


def feedback_sheets(book: Gradebook) -> Iterator[tuple[str, str]]:
    """Each sheet's file name and text. Moodle and Canvas know by the name whose sheet it is."""
    for grade in book.grades:
        own = grade.account.prefix if grade.account else file_stem(grade.attempt.student)
        yield f"{own}_feedback.html", feedback_html(grade)


def is_feedback_zip(file: Path) -> bool:
    """Whether it holds nothing but feedback sheets, and so can be written again."""
    try:
        with zipfile.ZipFile(file) as archive:
            return all(re.search(r"_feedback(-\d+)?\.html$", name) for name in archive.namelist())
    except (OSError, zipfile.BadZipFile):
        return False
