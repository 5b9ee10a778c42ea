"""A set's frame and its screens, which the page gets before any answer. They hold no solution."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from tmda.teaching.exercises.answer_file import LONGEST_NAME, answers_document
from tmda.teaching.exercises.attempt import SCORING, Attempt
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.points import points_in_words
from tmda.teaching.exercises.question import Pause, Question
from tmda.teaching.exercises.sets import ExerciseSet, name_key
from tmda.teaching.exercises.sheets.markup import TEMPLATES
from tmda.teaching.exercises.whole_run import whole_run
from tmda.web import bundle
from tmda.web.exercises.scene import scene, views_of
from tmda.web.player import assets
from tmda.web.player.recording import Json
from tmda.wording import counted

STYLES = (*assets.STYLES, "exercises/exercises.css", "exercises/scene.css")
APP_STORAGE_KEY = "tmda.exercises.1"


def storage_key(use: str, exercises: ExerciseSet) -> str:
    """Where the browser keeps the answers. `use` is "app", "practice" or "homework"."""
    identity = hashlib.sha256(replace(exercises, title="").query_text().encode()).hexdigest()[:16]
    return APP_STORAGE_KEY if use == "app" else f"tmda.{use}.2.{identity}"


def sheet(use: str, exercises: ExerciseSet, ids: Mapping[str, str] = {}) -> Json:
    blank = Attempt.begin(exercises)
    files = {name: answers_document(replace(blank, student_id=own)) for name, own in ids.items()}
    return {
        "blank": answers_document(blank),
        "worth": list(map(float, exercises.worth)),
        "storageKey": storage_key(use, exercises),
        "givesFeedback": use != "homework",
        "identified": {
            name: {field: file[field] for field in ("format_version", "student_id")}
            for name, file in files.items()
        },
    }


def frame(use: str, exercises: ExerciseSet, title: str, students: Sequence[str] = ()) -> str:
    """The page's HTML, into which its script puts one screen at a time."""
    names = sorted(students, key=name_key)
    return _html("frame", use, exercises, exercises.title or title, names)


def marked_by_python(exercises: ExerciseSet) -> Json:
    """What a page starts with if marker.py marks it, on a server or in the browser."""
    size = counted(exercises.count, "question")
    title = f"{exercises.difficulty.capitalize()} set {exercises.seed}, {size}"
    return {
        "link": exercises.query_text(),
        "sheet": sheet("app", exercises),
        "frame": frame("app", exercises, title),
    }


def task_screen(
    exercises: ExerciseSet, index: int, question: Question, step: int, has_plotly: bool = True
) -> Json:
    shown = question.tasks[step].shown
    views = [view for view in views_of(shown) if has_plotly or view != "costs"]
    return {
        "html": _html("task_screen", _title(exercises, index), question, step, bool(views)),
        "scene": scene(shown, views) if shown and views else None,
    }


def ending_screen(exercises: ExerciseSet, index: int, question: Question) -> Json | None:
    """What follows the last task of a whole run, and so only its answer."""
    if not question.run:
        return None
    return {
        "html": _html("ending_screen", _title(exercises, index), whole_run(question)),
        "scene": scene(Pause(question.run, len(question.run) - 1), ["graph", "costs"]),
    }


def _title(exercises: ExerciseSet, index: int) -> str:
    worth = f" ({points_in_words(exercises.worth[index])})" if exercises.points else ""
    return f"Question {index + 1}: {KINDS[exercises.order[index]].title}{worth}"


def _html(macro: str, *arguments: object) -> str:
    html = str(getattr(_macros(), macro)(*arguments))
    return "\n".join(filter(None, map(str.strip, html.split("\n"))))


@cache
def _macros() -> Any:
    """Those of screens.html, which can use the templates of the sheets on paper."""
    known = {"KINDS": KINDS, "LONGEST_NAME": LONGEST_NAME, "SCORING": SCORING, "read": bundle.read}
    return TEMPLATES.from_string(bundle.read("exercises/screens.html"), known).module
