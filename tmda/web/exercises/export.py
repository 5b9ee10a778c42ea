"""A set as a page that needs no server: practice, which holds the answers, and homework."""

import json
from collections.abc import Mapping, Sequence

from tmda.errors import InputError
from tmda.teaching.exercises.answer_file import LONGEST_NAME
from tmda.teaching.exercises.forms import FillTable, Form, TypePoints, TypeVectors
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.question import Question
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.textbook.tracing import Trace
from tmda.web import bundle
from tmda.web.exercises.answer_key import answer_key, shown_answer
from tmda.web.exercises.scene import Json, recorded
from tmda.web.exercises.screens import STYLES, ending_screen, frame, sheet, task_screen
from tmda.web.player.playing import query_of

PRACTICE_KINDS = tuple(name for name, kind in KINDS.items() if not kind.needs_python)
_TYPED_FORMS = {TypeVectors: "vectors", TypePoints: "points", FillTable: "table"}


def for_practice_file(exercises: ExerciseSet) -> tuple[ExerciseSet, str]:
    """The same questions, less those that need the app, and a word to the teacher about them."""
    left_out = [kind for kind in KINDS if kind not in PRACTICE_KINDS]
    return _without(exercises, left_out, "practice", "which only the app can mark")


def for_homework_file(exercises: ExerciseSet) -> tuple[ExerciseSet, str]:
    """The same questions, less those that need feedback, and a word to the teacher about them."""
    left_out = [name for name, kind in KINDS.items() if kind.needs_feedback]
    kept, word = _without(exercises, left_out, "homework", "since it gives no feedback")
    if {"run", "run-bda"} & set(exercises.order) and not {"table-mda", "table-bda"} & set(
        kept.order
    ):
        tables = [f"“{KINDS[kind].title}”" for kind in ("table-mda", "table-bda")]
        word += f" For a whole run, choose {' or '.join(tables)}."
    return kept, word


def _without(
    exercises: ExerciseSet, kinds: Sequence[str], use: str, why: str
) -> tuple[ExerciseSet, str]:
    titles = " and ".join(f"“{KINDS[kind].title}”" for kind in kinds if kind in exercises.order)
    if not titles:
        return exercises, ""
    if set(exercises.order) <= set(kinds):
        raise InputError(f"A {use} file cannot have {titles}, {why}. Choose other kinds.")
    kept = exercises.without(kinds)
    share = f"It has {kept.count} of the {exercises.count} questions."
    return kept, f"The {use} file leaves out {titles}, {why}. {share}"


def practice_html(exercises: ExerciseSet) -> str:
    exercises, _ = for_practice_file(exercises)
    title = "Multiobjective shortest paths: practice"
    return bundle.one_file_page(
        "exercises/practice.js",
        title=exercises.title or title,
        data=bundle.pack_text(json.dumps(practice_data(exercises))),
        body=frame("practice", exercises, title),
        styles=STYLES,
        plotly=True,
    )


def practice_data(exercises: ExerciseSet) -> Json:
    questions = exercises.questions()
    # The questions on a teacher's graph share their runs.
    runs = list(dict.fromkeys(map(_run_of, questions)))
    return {
        "sheet": sheet("practice", exercises),
        "runs": list(map(recorded, runs)),
        "queries": list(map(query_of, runs)),
        "questions": [
            {
                "run": runs.index(_run_of(question)),
                "tasks": [
                    {
                        "screen": task_screen(exercises, index, question, step),
                        "key": answer_key(task),
                        "answer": shown_answer(task),
                    }
                    for step, task in enumerate(question.tasks)
                ],
                "ending": ending_screen(exercises, index, question),
            }
            for index, question in enumerate(questions)
        ],
    }


def _run_of(question: Question) -> Trace:
    first = question.tasks[0]
    return first.check(first.solution).trace


def homework_html(
    exercises: ExerciseSet,
    students: Sequence[str] = (),
    ids: Mapping[str, str] = {},
    is_one_of_many: bool = False,
) -> str:
    """A set with variants has the questions of each of `students`, who picks their own name.

    `ids` has their ids by name. The file holds only the ids of `students`. A file that
    `is_one_of_many` has no cost space, since Plotly would add 1.8 MB for each student.
    """
    if any(len(student) > LONGEST_NAME for student in students):
        raise InputError(f"An answer file takes a name of at most {LONGEST_NAME} characters.")
    exercises, _ = for_homework_file(exercises)
    variants, has_plotly = [], False
    for student in students or [""]:
        questions = exercises.questions(student)
        screens = [task_screen(exercises, i, question, 0) for i, question in enumerate(questions)]
        variants.append((student, bundle.pack_text(json.dumps(screens, separators=(",", ":")))))
        scenes = [screen["scene"] for screen in screens if screen["scene"]]
        has_plotly = not is_one_of_many and any("costs" in scene["views"] for scene in scenes)
    own_ids = {student: ids[student] for student in students if ids.get(student)}
    title = "Multiobjective shortest paths: homework"
    return bundle.one_file_page(
        "exercises/homework.js",
        title=exercises.title or title,
        data={
            "sheet": sheet("homework", exercises, own_ids, has_plotly),
            "forms": [_how_to_read(question.tasks[0].form) for question in questions],
            "variants": variants,
        },
        body=frame("homework", exercises, title, students),
        styles=STYLES,
        plotly=has_plotly,
    )


def _how_to_read(form: Form) -> Json | None:
    if not isinstance(form, TypeVectors | TypePoints | FillTable):
        return None
    return {"form": _TYPED_FORMS[type(form)], "size": form.size, "decimals": form.decimals}
