"""A sheet for each student, with their answers, the right ones and the reasons."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from tmda.teaching.exercises.grading.grade import Grade
from tmda.teaching.exercises.grading.gradebook import Gradebook
from tmda.teaching.exercises.grading.platforms import CANVAS
from tmda.teaching.exercises.sheets.markup import TEMPLATES
from tmda.teaching.exercises.sheets.zipping import file_stem

# The first line that a student sees, if they open the sheet under a name that ends in .json.
_HOW_TO_OPEN = (
    "<!-- This is your feedback. To read it, download this file, change the end of its name to "
    ".html, and open it. -->\n"
)


def feedback_html(grade: Grade) -> str:
    name = grade.attempt.student.strip() or (grade.account and grade.account.name)
    return TEMPLATES.get_template("feedback.html").render(
        title=f"Feedback for {name}" if name else "Feedback",
        grade=grade,
        exercises=grade.attempt.exercises,
        attempt=grade.attempt,
    )


def feedback_sheets(book: Gradebook) -> Iterator[tuple[str, str]]:
    """Each sheet's file name and text. A platform knows by the name whose sheet it is."""
    for grade in book.grades:
        if grade.account is None:
            yield f"{file_stem(grade.attempt.student)}_feedback.html", feedback_html(grade)
        else:
            advice = _HOW_TO_OPEN if grade.account.platform == CANVAS else ""
            yield grade.account.feedback_name, advice + feedback_html(grade)


def feedback_advice(book: Gradebook) -> str:
    """A word to the teacher, if students will need help to open their sheets."""
    if not any(grade.account and grade.account.platform == CANVAS for grade in book.grades):
        return ""
    return (
        "Canvas gives each feedback sheet the name of the file that was handed in. Tell your "
        "students to download it, and to change .json at the end of its name to .html."
    )


def is_feedback_zip(file: Path) -> bool:
    """Whether it holds nothing but feedback sheets, and so can be written again."""
    try:
        with zipfile.ZipFile(file) as archive:
            return all(re.search(r"_feedback(-\d+)?\.html$", name) for name in archive.namelist())
    except (OSError, zipfile.BadZipFile):
        return False
