"""The questions of a homework file. web/homework/export.py adds its script."""

from collections.abc import Sequence

from tmda.errors import InputError
from tmda.teaching.exercises.answer_file import LONGEST_NAME
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import ExerciseSet, name_key
from tmda.teaching.exercises.sheets.markup import TEMPLATES

TITLE = "Multiobjective shortest paths: homework"


def for_homework_file(exercises: ExerciseSet) -> tuple[ExerciseSet, str]:
    """The same questions, less those that need feedback, and a word to the teacher about them."""
    left_out = [kind for kind in dict.fromkeys(exercises.order) if KINDS[kind].needs_feedback]
    if not left_out:
        return exercises, ""
    titles = " and ".join(f"“{KINDS[kind].title}”" for kind in left_out)
    why = f"which {'needs' if len(left_out) == 1 else 'need'} feedback while the student works"
    count = sum(kind not in left_out for kind in exercises.order)
    if not count:
        raise InputError(f"A homework file cannot have {titles}, {why}. Choose other kinds.")
    return exercises.without([k for k in exercises.kinds if KINDS[k].needs_feedback]), (
        f"The homework file leaves out {titles}, {why}. "
        f"It has {count} of the {exercises.count} questions."
    )


def homework_body(exercises: ExerciseSet, students: Sequence[str]) -> str:
    html = TEMPLATES.get_template("homework.html").render(
        title=exercises.title or TITLE,
        exercises=exercises,
        students=sorted(students, key=name_key) or [""],
        longest_name=LONGEST_NAME,
    )
    return "\n".join(filter(None, map(str.strip, html.split("\n"))))
