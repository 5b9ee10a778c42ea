"""The file that a student hands in: a name, a set and answers. It holds no score."""

from typing import Any

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.document import parse_json
from tmda.formats.tables.text import as_utf8
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.sets import ExerciseSet

FORMAT = "tmda-answers"
# A file has the lowest version that can hold it: 2 for a teacher's graph, 3 for a student's id, and
# 4 for points or a title.
FORMAT_VERSION = 4
VERSION_WITH_ID = 3
LONGEST_NAME = 100
_SET_FIELDS = {"kinds": list, "difficulty": str, "count": int, "seed": int, "variants": bool}
# The texts that a set may have too, each with the version that brought it.
_OPTIONAL_SET_FIELDS = {"graph": 2, "points": 4, "title": 4}
_AGAIN = "Ask the student to save their answers again."


def answers_document(attempt: Attempt) -> dict[str, Any]:
    exercises = attempt.exercises
    optional = {name: v for name, v in _OPTIONAL_SET_FIELDS.items() if getattr(exercises, name)}
    about = {name: getattr(exercises, name) for name in [*_SET_FIELDS, *optional]}
    return {
        "format": FORMAT,
        "format_version": max([VERSION_WITH_ID if attempt.student_id else 1, *optional.values()]),
        "student": attempt.student,
        **({"student_id": attempt.student_id} if attempt.student_id else {}),
        "set": about | {"kinds": list(exercises.kinds)},
        "answers": attempt.answers,
    }


def read_answers(file: Upload) -> Attempt:
    """Any other field, such as a score, is ignored. An InputError names the file."""
    if b"tmda.homework." in file.data and file.data.lstrip().startswith(b"<"):
        raise InputError(
            f"{file.name} is the homework itself, which holds no answers. The student must open "
            "it, press “Save your answers”, and hand in the file that this saves."
        )
    if len(file.data) > limits.ANSWER_FILE_KB * 1024:
        raise InputError(
            f"{file.name} is over {limits.ANSWER_FILE_KB:,} KB, too large for an answer file."
        )
    if b"{" not in file.data[:200]:
        raise _not_answers(file)
    document = parse_json(as_utf8(file, None)[0])
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise _not_answers(file)
    try:
        return attempt_in(document)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def attempt_in(document: dict[str, Any]) -> Attempt:
    version = _field(document, "format_version", int)
    if version > FORMAT_VERSION:
        raise InputError("A newer version of tmda made this file. Upgrade to grade it.")
    if version < 1:
        raise _damaged("format_version")
    exercises = set_in(_field(document, "set", dict), version)
    answers = _field(document, "answers", list)
    if len(answers) != exercises.count or not all(
        isinstance(given, list) and all(map(_is_texts, given)) for given in answers
    ):
        raise _damaged("answers")
    has_id = version == VERSION_WITH_ID or (version > VERSION_WITH_ID and "student_id" in document)
    student_id = _short_text(document, "student_id") if has_id else ""
    return Attempt(exercises, _short_text(document, "student"), answers, student_id=student_id)


def set_in(about: dict[str, Any], version: int) -> ExerciseSet:
    """From the "set" of an answer file of this version."""
    fields = {name: _field(about, name, kind) for name, kind in _SET_FIELDS.items()}
    for name, since in _OPTIONAL_SET_FIELDS.items():
        if version >= since and (name in about or version == 2):
            fields[name] = _field(about, name, str)
    if not _is_texts(fields["kinds"]):
        raise _damaged("kinds")
    fields["kinds"] = tuple(fields["kinds"])
    return ExerciseSet(**fields)


def _short_text(record: dict[str, Any], name: str) -> str:
    if len(text := _field(record, name, str)) > LONGEST_NAME:
        raise _damaged(name)
    return text


def _field(record: dict[str, Any], name: str, kind: type) -> Any:
    if type(record.get(name)) is not kind:
        raise _damaged(name)
    return record[name]


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _damaged(field: str) -> InputError:
    return InputError(f"Its {field!r} field is missing or damaged. {_AGAIN}")


def _not_answers(file: Upload) -> InputError:
    return InputError(f"{file.name} is not an answer file. {_AGAIN}")
