"""A task's verdicts, worked out ahead so that a page can mark an answer by looking it up.

Every verdict comes from the task's own judge. A single choice has one for each option. Any other
answer has several parts, and each fault is found by spoiling one part of the solution.
types.d.ts declares the result.
"""

from typing import Any

from tmda.teaching.exercises.forms import (
    NONE,
    DrawGraph,
    FillTable,
    PickMany,
    PickOne,
    TypePoints,
    TypeVectors,
)
from tmda.teaching.exercises.graphs import some_paths
from tmda.teaching.exercises.question import Task, Verdict
from tmda.teaching.exercises.sheets.markup import unbroken
from tmda.teaching.exercises.vectors import in_units
from tmda.teaching.notation import vector_text

Key = dict[str, Any]


def answer_key(task: Task) -> Key:
    match task.form:
        case PickOne(options):
            verdicts = {option: shown_verdict(task, task.judge(option)) for option in options}
            return {"form": "one", "verdicts": verdicts}
        case PickMany():
            return _key_of_many(task, task.form)
        case TypePoints():
            return _key_of_points(task, task.form)
        case TypeVectors():
            return _key_of_vectors(task, task.form)
    raise TypeError("Only Python can mark this answer, since it takes a run.")


def _key_of_many(task: Task, form: PickMany) -> Key:
    solution = form.read(task.solution)
    return {
        "form": "many",
        "solution": sorted(solution),
        "right": shown_verdict(task, task.judge(solution)),
        "faults": {
            option: shown_verdict(task, task.judge(solution ^ {option})) for option in form.options
        },
    }


def _key_of_points(task: Task, form: TypePoints) -> Key:
    """A student may leave out a point of the front, or add the cost of a dominated path."""
    solution = form.read(task.solution)
    right = task.judge(solution)
    others = {in_units(right.trace.graph, path.cost) for path in some_paths(right.trace)}
    points = [*sorted(solution), *sorted(others - solution)]
    return {
        "form": "points",
        "size": form.size,
        "decimals": form.decimals,
        "solution": [vector_text(point) for point in sorted(solution)],
        "right": shown_verdict(task, right),
        "faults": {vector_text(p): shown_verdict(task, task.judge(solution ^ {p})) for p in points},
        "otherFault": {
            "pieces": ["", " is not on the front."],
            "hint": task.hint,
            "step": right.step,
        },
    }


def _key_of_vectors(task: Task, form: TypeVectors) -> Key:
    solution = form.read(task.solution)
    # No path costs less than zero, so this text in a reason can only be the student's vector.
    impossible = (-1,) * form.size
    fields = []
    for i, label in enumerate(form.labels):
        verdict = task.judge([*solution[:i], impossible, *solution[i + 1 :]])
        pieces = [unbroken(piece) for piece in verdict.reason.split(vector_text(impossible))]
        fault = {"pieces": pieces, "hint": verdict.hint or task.hint, "step": verdict.step}
        expected = vector_text(solution[i]) if solution else NONE
        fields.append({"label": label, "solution": expected, "fault": fault})
    return {
        "form": "vectors",
        "size": form.size,
        "decimals": form.decimals,
        "orNone": form.or_none,
        "right": shown_verdict(task, task.judge(solution)),
        "fields": fields,
    }


def shown_verdict(task: Task, verdict: Verdict) -> dict[str, Any]:
    return {
        "right": verdict.right,
        "reason": unbroken(verdict.reason),
        "hint": verdict.hint or task.hint,
        "step": verdict.step,
    }


def shown_answer(task: Task) -> str:
    """What follows a wrong answer. A drawing or a table has none, as many are right."""
    return "" if isinstance(task.form, DrawGraph | FillTable) else unbroken(task.solution_text)
