"""A set as one HTML file to print. It holds no date, so the same set gives the same bytes."""

from tmda.teaching.exercises import forms
from tmda.teaching.exercises.markup import TEMPLATES
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.figures import GraphFigure, PointsFigure


def worksheet_html(exercises: ExerciseSet, *, key: bool = False, student: str = "") -> str:
    """The questions, or with `key` only their answers."""
    return TEMPLATES.get_template("worksheet.html").render(
        title=f"Multiobjective shortest paths: {'answer key' if key else 'worksheet'}",
        exercises=exercises,
        questions=[exercises.question(index, student) for index in range(exercises.count)],
        key=key,
        student=student,
        forms=forms,
        GraphFigure=GraphFigure,
        PointsFigure=PointsFigure,
    )
