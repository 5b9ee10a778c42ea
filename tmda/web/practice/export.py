"""A practice set as the data of a page, and as one HTML file. Both hold the answers."""

import hashlib
import json
from collections.abc import Sequence
from functools import cache
from typing import Any

from tmda.errors import InputError
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.question import Question
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.markup import TEMPLATES
from tmda.teaching.exercises.whole_run import whole_run
from tmda.textbook.tracing import Trace
from tmda.web import bundle
from tmda.web.player import assets
from tmda.web.player.recording import record
from tmda.web.practice.answer_key import answer_key

STYLES = (*assets.STYLES, "homework/fields.css", "practice/practice.css")
# A drawn graph is checked by running it, which takes Python.
OFFLINE_KINDS = tuple(kind for kind in KINDS if kind != "build")
# Without the cost plot, since Plotly would make a practice file five times as large.
_VIEWS = ("graph", "queue", "lists", "permanent")


def for_practice_file(exercises: ExerciseSet) -> tuple[ExerciseSet, str]:
    """The same questions, less those that need the app, and a word to the teacher about them."""
    count = sum(kind in OFFLINE_KINDS for kind in exercises.order)
    left_out = f"“{KINDS['build'].title}”, which needs the app"
    if not count:
        raise InputError(f"A practice file cannot have {left_out}. Choose other kinds.")
    if count == exercises.count:
        return exercises, ""
    return exercises.without(["build"]), (
        f"The practice file leaves out {left_out}. It has {count} of the {exercises.count} "
        "questions."
    )


def practice_html(exercises: ExerciseSet) -> str:
    exercises, _ = for_practice_file(exercises)
    title = "Multiobjective shortest paths: practice"
    return bundle.one_file_page(
        "practice/standalone.js",
        title=title,
        data=bundle.pack_text(json.dumps(practice_data(exercises, _VIEWS))),
        body=practice_body(title, exercises),
        styles=STYLES,
    )


def practice_body(title: str, exercises: ExerciseSet) -> str:
    """The page's frame. Its script adds one screen at a time."""
    return str(_screens().frame(title, exercises))


def practice_data(exercises: ExerciseSet, views: Sequence[str]) -> dict[str, Any]:
    """`views` are those of the player, which shows the step that an answer is about."""
    questions = exercises.questions()
    # The questions on a teacher's graph share their runs.
    runs = list(dict.fromkeys(map(_run_of, questions)))
    return {
        "storageKey": storage_key(exercises),
        "views": views,
        "runs": [record(run) for run in runs],
        "questions": [
            _question_data(question, f"Question {index + 1}: {KINDS[kind].title}", runs)
            for index, (question, kind) in enumerate(zip(questions, exercises.order, strict=True))
        ],
    }


def storage_key(exercises: ExerciseSet) -> str:
    """Where the browser keeps a student's answers to this set, in version 1 of their format."""
    return f"tmda.practice.1.{hashlib.sha256(exercises.query_text().encode()).hexdigest()[:16]}"


def _question_data(question: Question, title: str, runs: list[Trace]) -> dict[str, Any]:
    ending = whole_run(question)
    return {
        "run": runs.index(_run_of(question)),
        "tasks": [
            {"html": str(_screens().task_screen(title, question, step)), "key": answer_key(task)}
            for step, task in enumerate(question.tasks)
        ],
        "ending": str(_screens().ending_screen(title, ending)) if ending else None,
    }


def _run_of(question: Question) -> Trace:
    first = question.tasks[0]
    return first.check(first.solution).trace


@cache
def _screens() -> Any:
    """The macros of screens.html, which can use the templates of the other sheets."""
    return TEMPLATES.from_string(bundle.read("practice/screens.html"), {"KINDS": KINDS}).module
