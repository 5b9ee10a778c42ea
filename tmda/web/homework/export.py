"""Homework as one HTML file that needs no server. Making it needs no Streamlit."""

import hashlib
from collections.abc import Mapping, Sequence

from tmda.errors import InputError
from tmda.teaching.exercises.answer_file import LONGEST_NAME, VERSION_WITH_ID, answers_document
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.homework import TITLE, for_homework_file, homework_body
from tmda.web.bundle import one_file_page


def homework_html(
    exercises: ExerciseSet, students: Sequence[str] = (), ids: Mapping[str, str] | None = None
) -> str:
    """A set with variants has the questions of each of `students`, who picks their own name.

    `ids` has their ids by name. The file holds only the ids of `students`.
    """
    if any(len(student) > LONGEST_NAME for student in students):
        raise InputError(f"An answer file takes a name of at most {LONGEST_NAME} characters.")
    exercises, _ = for_homework_file(exercises)
    identity = hashlib.sha256(exercises.query_text().encode()).hexdigest()[:16]
    blank = answers_document(Attempt.begin(exercises))
    return one_file_page(
        "homework/main.js",
        title=TITLE,
        data={
            "blank": blank,
            "ids": [[name, ids[name]] for name in students if ids and ids.get(name)],
            "versionWithId": max(VERSION_WITH_ID, blank["format_version"]),
            "storageKey": f"tmda.homework.1.{identity}",
        },
        body=homework_body(exercises, students),
        styles=["homework/fields.css", "homework/homework.css"],
    )
