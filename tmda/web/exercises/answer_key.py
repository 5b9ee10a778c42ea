"""A task's verdicts, worked out ahead so that key_marker.js can mark an answer by looking it up.

Every verdict comes from the task's own judge. A single choice has one for each option. Any other
answer has several parts, and each fault is found by spoiling one part of the solution.
types.d.ts declares the result.
"""

from dataclasses import replace

from tmda.teaching.exercises import forms
from tmda.teaching.exercises.graphs import some_paths
from tmda.teaching.exercises.question import Task, Verdict
from tmda.teaching.exercises.sheets.markup import unbroken
from tmda.teaching.exercises.vectors import in_units
from tmda.teaching.notation import vector_text
from tmda.web.player.recording import Json

_TYPED = "\0"  # in a reason, this stands for the vector that the student has typed


def answer_key(task: Task) -> Json:
    right = task.check(task.solution)
    match form := task.form:
        case forms.PickOne(options):
            parts, verdicts = [], {option: task.judge(option) for option in options}
        case forms.PickMany(options):
            parts = task.solution
            verdicts = {option: task.judge({*parts} ^ {option}) for option in options}
        case forms.TypePoints():
            # A student may leave out a point of the front, or add the cost of a dominated path.
            front = form.read(task.solution)
            others = {in_units(form.graph, path.cost) for path in some_paths(right.trace)} - front
            parts, points = list(map(vector_text, sorted(front))), sorted(front) + sorted(others)
            verdicts = {vector_text(point): task.judge(front ^ {point}) for point in points}
            verdicts[""] = replace(right, right=False, reason=f"{_TYPED} is not on the front.")
        case forms.TypeVectors():
            vectors, verdicts = form.read(task.solution), {}
            parts = [vector_text(vector) for vector in vectors if vector] or [forms.NONE]
            # No path costs less than zero, so in a reason this can only be the student's vector.
            impossible = (-1,) * form.size
            for i, label in enumerate(form.labels):
                fault = task.judge([*vectors[:i], impossible, *vectors[i + 1 :]])
                reason = fault.reason.replace(vector_text(impossible), _TYPED)
                verdicts[label] = replace(fault, reason=reason)
        case _:
            raise TypeError("Only Python can mark this answer, since it takes a run.")
    return {
        "solution": parts,
        "right": shown_verdict(task, right),
        "verdicts": {part: shown_verdict(task, verdict) for part, verdict in verdicts.items()},
    }


def shown_verdict(task: Task, verdict: Verdict) -> Json:
    # A drawing or a table is not followed by an answer, as many are right.
    has_one_answer = not isinstance(task.form, forms.DrawGraph | forms.FillTable)
    return {
        "right": verdict.right,
        "reason": unbroken(verdict.reason),
        "hint": verdict.hint or task.hint,
        "answer": unbroken(task.solution_text) if has_one_answer else "",
        "step": verdict.step,
    }
