"""Answer files, and zips of them in each course platform's layout."""

import csv
import io
import json
import zipfile

from tmda.formats import Upload
from tmda.teaching.exercises.answer_file import answers_document
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.sets import ExerciseSet

FRONTS = ExerciseSet(("front",), "easy", 2, 5)
RIGHT = None


def write_answers(attempt):
    """As the page saves it."""
    return json.dumps(answers_document(attempt), ensure_ascii=False) + "\n"


def answers(student, *given, exercises=FRONTS, student_id=""):
    attempt = Attempt.begin(exercises, student)
    attempt.student_id = student_id
    for index, answer in enumerate(given):
        attempt.answers[index] = [answer or attempt.question(index).tasks[0].solution]
    return write_answers(attempt).encode()


def packed(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def graded(files, *lists):
    return grade_files([Upload("class.zip", packed(files))], *lists)


def table(data, **options):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""), **options))


def moodle(name, number, login, data):
    return {f"{name}_{number}_assignsubmission_file/answers.json": data}


def canvas(name, number, login, data):
    *given, family = name.lower().split()
    return {f"{family}{''.join(given)}_{number}_{9000 + number}_answers.json": data}


def blackboard(name, number, login, data):
    start = f"hw_1_{login}_attempt_2026-03-01-09-30-00"
    receipt = f"Name: {name} ({login})\r\nAssignment: hw_1\r\n\r\nFiles:\r\n"
    return {f"{start}_answers.json": data, f"{start}.txt": receipt}


def brightspace(name, number, login, data):
    return {f"{number}-4567 - {name} - Mar 1, 2026 930 AM/answers.json": data, "index.html": "<p>"}


LAYOUTS = [moodle, canvas, blackboard, brightspace]


def as_read(sheet):
    """A sheet's HTML without the marks that say where a line may break."""
    return sheet.replace("<wbr>", "").replace("\u00a0", " ")
