"""How a class did on each question."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from tmda.teaching.exercises.attempt import Attempt, Mark, score
from tmda.teaching.exercises.forms import (
    Answer,
    FillTable,
    PickMany,
    PickOne,
    TypePoints,
    TypeVectors,
    answer_text,
)
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.question import Task
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.notation import vector_text


@dataclass(frozen=True)
class QuestionResult:
    """One student's work on one question."""

    mark: Mark
    mistakes: tuple[str, ...]


def results_of(attempt: Attempt, partial_credit: bool) -> list[QuestionResult]:
    return [
        QuestionResult(
            attempt.mark(index, partial_credit), tuple(dict.fromkeys(_mistakes(attempt, index)))
        )
        for index in range(attempt.exercises.count)
    ]


def summary_rows(
    exercises: ExerciseSet, students: list[list[QuestionResult]]
) -> Iterator[dict[str, str]]:
    """A row for each question. A student who left it out counts as not right."""
    for index, results in enumerate(zip(*students, strict=True)):
        marks = [result.mark for result in results]
        mistakes = Counter(mistake for result in results for mistake in result.mistakes)
        commonest = min(mistakes, key=lambda mistake: (-mistakes[mistake], mistake), default="")
        yield {
            "question": f"q{index + 1}",
            "kind": KINDS[exercises.order[index]].title,
            "students": str(len(marks)),
            "attempted": str(sum(bool(mark.right + mark.wrong) for mark in marks)),
            "percent_right": str(round(100 * score(marks) / exercises.worth[index] / len(marks))),
            "commonest_wrong": commonest,
            "given_by": str(mistakes[commonest] or ""),
            "set": exercises.query_text(),
        }


def _mistakes(attempt: Attempt, index: int) -> Iterator[str]:
    for step, answer in enumerate(attempt.answers[index]):
        tasks = attempt.question(index).tasks
        verdict = attempt.verdict(index, step, in_part=True) if step < len(tasks) else None
        if verdict and not verdict.right:
            if isinstance(tasks[step].form, FillTable):
                row = verdict.wrong_row
                yield f"The first mistake is in row {row}" if row else "Only the front is wrong"
            elif attempt.exercises.variants:
                yield from _sorts_of_mistake(tasks[step], answer)
            else:
                place = f"Step {step + 1}: " if len(tasks) > 1 else ""
                yield from (place + wrong for wrong in _wrong_answers(tasks[step], answer))


def _wrong_answers(task: Task, answer: Answer) -> list[str]:
    """Of several vectors, each wrong one counts by itself. Few students get all the same wrong."""
    if isinstance(form := task.form, TypeVectors) and len(form.labels) > 1:
        vectors = form.read(answer, in_part=True)
        fields = zip(form.labels, vectors, form.read(task.solution), strict=True)
        return [
            f"{label} = {vector_text(given)}"
            for label, given, right in fields
            if given and given != right
        ]
    return [answer_text(task.form, answer)]


def _sorts_of_mistake(task: Task, answer: Answer) -> list[str]:
    """Every variant has its own numbers and paths, so these say what went wrong without them."""
    match form := task.form:
        case PickOne():
            given, right = (answer_text(form, one) for one in (answer, task.solution))
            return ["The wrong path" if "→" in given + right else f"“{given}” instead of “{right}”"]
        case TypeVectors():
            names = (wrong.rpartition(" = ")[0] for wrong in _wrong_answers(task, answer))
            return [f"A wrong {name or 'c'}" for name in names]
        case PickMany() | TypePoints():
            points, front = set(form.read(answer)), set(form.read(task.solution))
            sorts = {"A point is missing": front - points, "A point is too many": points - front}
            return [sort for sort, found in sorts.items() if found]
    return ["A graph that does not do what was asked"]
