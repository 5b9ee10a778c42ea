"""The file that a student hands in: a name, a set and answers. It holds no score."""

import json
from dataclasses import asdict
from typing import Any

from tmda import limits
from tmda.errors import InputError
from tmda.formats.document import parse_json
from tmda.formats.files import Upload
from tmda.formats.tables.text import as_utf8
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.sets import ExerciseSet

FORMAT = "tmda-answers"
FORMAT_VERSION = 1
LONGEST_NAME = 100
_SET_FIELDS = {"kinds": list, "difficulty": str, "count": int, "seed": int, "variants": bool}
_AGAIN = "Download it again from the Exercises page."


def write_answers(attempt: Attempt) -> str:
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "student": attempt.student,
        "set": asdict(attempt.exercises),
        "answers": attempt.answers,
    }
    lines = (
        f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in document.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def read_answers(file: Upload) -> Attempt:
    """Any other field, such as a score, is ignored. An InputError names the file."""
    if len(file.data) > limits.ANSWER_FILE_KB * 1024:
        raise InputError(
            f"{file.name} is over {limits.ANSWER_FILE_KB:,} KB, too large for an answer file."
        )
    if file.data.startswith(b"PK\x03\x04"):
        raise InputError(f"{file.name} is a zip archive. Unpack it, and grade the files inside.")
    if b"{" not in file.data[:200]:
        raise _not_answers(file)
    document = parse_json(as_utf8(file, None)[0])
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise _not_answers(file)
    try:
        return _attempt(document)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def _attempt(document: dict[str, Any]) -> Attempt:
    version = _field(document, "format_version", int)
    if version > FORMAT_VERSION:
        raise InputError("A newer version of tmda made this file. Upgrade to grade it.")
    if version < 1:
        raise _damaged("format_version")
    about = _field(document, "set", dict)
    fields = {name: _field(about, name, kind) for name, kind in _SET_FIELDS.items()}
    if not _is_texts(fields["kinds"]):
        raise _damaged("kinds")
    fields["kinds"] = tuple(fields["kinds"])
    exercises = ExerciseSet(**fields)

    answers = _field(document, "answers", list)
    if len(answers) != exercises.count or not all(
        isinstance(given, list) and all(map(_is_texts, given)) for given in answers
    ):
        raise _damaged("answers")
    student = _field(document, "student", str)
    if len(student) > LONGEST_NAME:
        raise _damaged("student")
    return Attempt(exercises, student, answers)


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
