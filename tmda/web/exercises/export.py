"""A set as a page that needs no server: practice, which holds the answers, and homework."""

from collections.abc import Mapping, Sequence

from tmda.errors import InputError
from tmda.teaching.exercises.answer_file import LONGEST_NAME
from tmda.teaching.exercises.forms import Form
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.textbook.tracing import Trace
from tmda.web import bundle
from tmda.web.exercises.answer_key import answer_key
from tmda.web.exercises.scene import explanation, views_of
from tmda.web.exercises.screens import STYLES, ending_screen, frame, sheet, task_screen
from tmda.web.player.recording import Json

PRACTICE_KINDS = tuple(name for name, kind in KINDS.items() if not kind.needs_python)


def for_practice_file(exercises: ExerciseSet) -> tuple[ExerciseSet, str]:
    """The same questions, less those that need the app, and a word to the teacher about them."""
    left_out = [kind for kind in KINDS if kind not in PRACTICE_KINDS]
    return _without(exercises, left_out, "practice", "which only the app can mark")


def for_homework_file(exercises: ExerciseSet) -> tuple[ExerciseSet, str]:
    """The same questions, less those that need feedback, and a word to the teacher about them."""
    left_out = [name for name, kind in KINDS.items() if kind.needs_feedback]
    kept, word = _without(exercises, left_out, "homework", "since it gives no feedback")
    kinds = set(exercises.order)
    if kinds & {"run", "run-bda"} and not kinds & {"table-mda", "table-bda"}:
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
    return _page("practice", exercises, practice_data(exercises), has_plotly=True)


def practice_data(exercises: ExerciseSet) -> Json:
    variants = [("", bundle.pack_json(variant(exercises, has_keys=True)))]
    return {"sheet": sheet("practice", exercises), "variants": variants}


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
    has_plotly = not is_one_of_many and any(
        "costs" in views_of(question.tasks[0].shown)
        for question in exercises.questions(students[0] if students else "")
    )
    own_ids = {student: ids[student] for student in students if ids.get(student)}
    variants = [
        (student, bundle.pack_json(variant(exercises, student, has_plotly=has_plotly)))
        for student in students or [""]
    ]
    data = {"sheet": sheet("homework", exercises, own_ids), "variants": variants}
    return _page("homework", exercises, data, has_plotly, students)


def variant(
    exercises: ExerciseSet, student: str = "", has_keys: bool = False, has_plotly: bool = True
) -> Json:
    """One student's questions. Without keys, nothing in them depends on an answer."""
    questions = []
    runs: dict[Trace, int] = {}  # the questions on a teacher's graph share theirs
    for index, question in enumerate(exercises.questions(student)):
        tasks = [
            {
                "screen": task_screen(exercises, index, question, step, has_plotly),
                "form": _how_to_read(task.form),
                "key": answer_key(task) if has_keys else None,
            }
            for step, task in enumerate(question.tasks)
        ]
        shown: Json = {"tasks": tasks, "ending": ending_screen(exercises, index, question)}
        if has_keys:
            first = question.tasks[0]
            shown["run"] = runs.setdefault(first.check(first.solution).trace, len(runs))
        questions.append(shown)
    return {"questions": questions, "runs": list(map(explanation, runs))}


def _how_to_read(form: Form) -> Json:
    return {
        "name": type(form).__name__,
        "labels": [*getattr(form, "options", ()), *getattr(form, "labels", ())],
        "size": getattr(form, "size", 0),
        "decimals": getattr(form, "decimals", False),
        "orNone": getattr(form, "or_none", False),
    }


def _page(
    use: str, exercises: ExerciseSet, data: Json, has_plotly: bool, students: Sequence[str] = ()
) -> str:
    title = exercises.title or f"Multiobjective shortest paths: {use}"
    body = frame(use, exercises, title, students)
    return bundle.one_file_page(
        "exercises/file.js", title=title, data=data, body=body, styles=STYLES, plotly=has_plotly
    )
