"""A set as one HTML file to print. It holds no date, so the same set gives the same bytes."""

from collections.abc import Sequence

from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.markup import TEMPLATES


def worksheet_html(exercises: ExerciseSet, students: Sequence[str] = (), key: bool = False) -> str:
    """The questions, or with `key` only their answers. Each student's start on a new page."""
    title = exercises.title or "Multiobjective shortest paths"
    if key or not exercises.title:
        title += ": answer key" if key else ": worksheet"
    return TEMPLATES.get_template("worksheet.html").render(
        title=title,
        exercises=exercises,
        students=students or [""],
        key=key,
    )
