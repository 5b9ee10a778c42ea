"""Python as the marker: the reply to a page's request. types.d.ts declares both.

It needs no Streamlit, and keeps nothing. A reply holds nothing of a task that has not been reached,
and no verdict on one that has not been answered.
"""

from typing import Any

from tmda.errors import InputError
from tmda.formats.link import decode_graph, encode_graph
from tmda.teaching.exercises.answer_file import answers_document, attempt_in
from tmda.teaching.exercises.attempt import Attempt, Mark
from tmda.teaching.exercises.forms import DrawGraph
from tmda.teaching.exercises.question import Task
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.vectors import UnreadableError
from tmda.web.editor.draft import EDITOR_LIMITS, from_draft, to_draft
from tmda.web.exercises.answer_key import shown_verdict
from tmda.web.exercises.scene import explanation
from tmda.web.exercises.screens import ending_screen, task_screen
from tmda.web.player.recording import Json


def reply_to(request: Json, exercises: ExerciseSet) -> Json:
    """Raises InputError for a request that no page makes."""
    given = {name: request.get(name) for name in ("student", "answers")}
    attempt = attempt_in(answers_document(Attempt.begin(exercises)) | given)
    index, step = request.get("index"), request.get("step")
    if type(index) is not int or type(step) is not int or min(index, step) < 0:
        raise InputError("The page asked for a question that this set does not have. Reload it.")
    marks = list(map(_shown_mark, attempt.marks()))
    reply: Json = {"marks": marks, "step": 0, "screen": None, "verdict": None, "problem": ""}
    if index >= exercises.count:
        return reply

    question, answers = attempt.question(index), attempt.answers[index]
    step = reply["step"] = min(step, len(answers), len(question.tasks)) if question.run else 0
    if step == len(question.tasks):
        return reply | {"screen": ending_screen(exercises, index, question)}
    task = question.tasks[step]
    reply["screen"] = task_screen(exercises, index, question, step)
    if "drawing" in request and isinstance(task.form, DrawGraph):
        reply["drawing"] = _drawing(task.form, request["drawing"])
    if step < len(answers):
        reply |= _judged(task, answers[step], bool(request.get("wantsRun")))
    return reply


def _shown_mark(mark: Mark) -> Json:
    return {
        "given": mark.right + mark.wrong,
        "right": mark.right,
        "unreadable": mark.unreadable,
        "tasks": mark.tasks,
        "share": float(mark.points / mark.worth),
    }


def _judged(task: Task, answer: list[str], wants_run: bool) -> Json:
    try:
        verdict = task.check(answer)
    except UnreadableError as error:
        return {"problem": str(error)}
    explained = explanation(verdict.trace) if wants_run else {}
    return {"verdict": shown_verdict(task, verdict), **explained}


def _drawing(form: DrawGraph, given: Any) -> Json:
    """A graph both as the editor holds it, with its nodes placed, and as an answer."""
    is_draft = isinstance(given, dict)
    try:
        graph = from_draft(given) if is_draft else decode_graph("".join(given))
        draft = to_draft(graph) | {"autoLayout": is_draft and given["autoLayout"]}
        return {
            "draft": draft,
            "answer": [encode_graph(graph)],
            "error": "",
            "limits": EDITOR_LIMITS,
        }
    except InputError as error:
        # An answer that is empty or cannot be read gives way to the question's first drawing.
        return {"error": str(error)} if is_draft else _drawing(form, to_draft(form.start))
