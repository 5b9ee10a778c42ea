"""Sets, their links, scoring, answer files and `tmda grade`."""

import csv
import io
import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from click.testing import CliRunner

from tests.teaching.handing_in import write_answers
from tmda import InputError
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.answer_file import read_answers
from tmda.teaching.exercises.attempt import Attempt, score
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.sets import ExerciseSet, set_from_query
from tmda.teaching.exercises.students import Student

FIXTURE = Path(__file__).parents[2] / "fixtures" / "answers-v1.json"
FRONTS = ExerciseSet(("front",), "medium", 3, 5)


def answered(student, right, exercises=FRONTS, wrong=0):
    attempt = Attempt.begin(exercises, student)
    for i in range(right + wrong):
        attempt.answers[i] = [attempt.question(i).tasks[0].solution if i < right else ["0 0"]]
    return attempt


def upload(attempt, name="a.json", **changes):
    return Upload(name, json.dumps(json.loads(write_answers(attempt)) | changes).encode())


def table(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def solutions(exercises, student=""):
    return [exercises.question(i, student).tasks[0].solution[0] for i in range(exercises.count)]


def test_the_saved_answer_file_regrades_as_it_was_made():
    """Question 3 is wrong, as is one of the 14 steps of question 8. Question 10 is left out."""
    [row] = grade_files([FIXTURE]).rows()
    assert (row["student"], row["score"], row["out_of"]) == ("Zoë Example", "7.93", "10")
    assert ",".join(row[f"q{i}"] for i in range(1, 11)) == "1,1,0,1,1,1,1,0.93,1,"


def test_a_link_holds_its_set():
    exercises = ExerciseSet(("run", "front"), "hard", 5, 77, variants=True)
    link = "v=1&kinds=run,front&difficulty=hard&count=5&seed=77&variants=1"
    assert exercises.query_text() == link
    assert set_from_query(dict(parse_qsl(link))) == exercises
    assert [exercises.order[i] for i in range(3)] == ["run", "front", "run"]


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("v=4&kinds=new", "newer version"),
        ("v=3&kinds=front", "lost its end"),
        ("v=2&kinds=front", "lost its graph"),
        ("v=2&graph=1.abc", "damaged"),
        ("kinds=fro", "no kind of exercise 'fro'"),
        ("kinds=,", "at least one kind"),
        ("difficulty=x", "no difficulty"),
        ("count=0", "from 1 to"),
        ("count=99999999", "from 1 to"),
        ("seed=-1", "seed"),
        ("seed=²", "seed"),
        ("seed=" + "9" * 5000, "seed"),
        ("variants=maybe", "variants"),
    ],
)
def test_a_bad_link_names_its_fault(link, cause):
    with pytest.raises(InputError, match=cause):
        set_from_query(dict(parse_qsl(link)))


def test_variants_differ_by_student_and_not_by_how_the_name_is_typed():
    variants = replace(FRONTS, variants=True)
    assert len(set(solutions(FRONTS))) == 3
    assert solutions(FRONTS, "Ada") == solutions(FRONTS, "Bo")
    assert solutions(variants, "Ada") != solutions(variants, "Bo")
    assert solutions(variants, "Zoë Ng") == solutions(variants, " zoe\u0308  NG")


def test_a_run_scores_steps_right_and_not_steps_done():
    attempt = Attempt.begin(ExerciseSet(("run",), "easy", 1, 1))
    tasks = attempt.question(0).tasks
    attempt.answers[0] = [["node"], *(task.solution for task in tasks[1:])]
    assert score(attempt.marks()) == Fraction(len(tasks) - 1, len(tasks))
    attempt.answers[0] += [tasks[0].solution] * 5
    assert score(attempt.marks()) < 1


def test_a_score_in_the_file_is_ignored():
    file = upload(answered("Ada", 1, wrong=2), score=3, marks=[1, 1, 1])
    assert grade_files([file]).rows()[0]["score"] == "1"


def test_a_copied_variant_does_not_score():
    attempt = answered("Ada", 3, replace(FRONTS, variants=True))
    book = grade_files([upload(attempt), upload(attempt, student="Bo")])
    assert [(row["student"], row["score"]) for row in book.rows()] == [("Ada", "3"), ("Bo", "0")]


def test_one_row_per_student_with_notes_on_what_is_odd():
    files = [
        upload(answered("Ada", 2, wrong=1), "late.json"),
        upload(answered("ada ", 1), "early.json"),
        upload(answered("Bo", 3, replace(FRONTS, difficulty="easy"))),
        upload(answered("Cy", 0), answers=[[["what?"]], [], []]),
        *[upload(answered("", 1))] * 2,
    ]
    # Only a list can say that the class has one Ada.
    assert len(grade_files(files).rows()) == len(files)
    nameless, _, ada, bo, cy = grade_files(files, list(map(Student, ["Ada", "Bo", "Cy"]))).rows()
    assert "no name" in nameless["notes"]
    assert (ada["score"], ada["file"]) == ("2", "late.json")
    assert "early.json" in ada["notes"]
    assert "Not the set" in bo["notes"]
    assert (cy["q1"], cy["answered"]) == ("", "0")
    assert "could not be read in q1" in cy["notes"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_by_an_editor_is_read(encoding):
    attempt = answered("Zoë", 2)
    data = write_answers(attempt).replace("\n", "\r\n").encode(encoding)
    assert read_answers(Upload("a.txt", data)) == attempt


def test_names_stay_text_in_the_csv():
    names = ["=1+1", 'a,"b"', "</script>", "Zoë"]
    rows = table(grade_files(upload(answered(name, 1), "@x.json") for name in names).csv())
    assert {row["student"] for row in rows} == {"'=1+1", *names[1:]}
    assert rows[0]["file"] == "'@x.json"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format_version": 5}, "newer version"),
        ({"format_version": 3}, "'student_id'"),
        ({"format_version": 2}, "'graph'"),
        ({"format": "other"}, "not an answer file"),
        ({"answers": [[], []]}, "'answers'"),
        ({"answers": [[[1]], [], []]}, "'answers'"),
        ({"student": None}, "'student'"),
        ({"set": {"kinds": []}}, "'difficulty'"),
        ({"padding": "x" * 2_000_000}, "too large"),
    ],
)
def test_a_broken_file_is_reported_and_the_rest_are_graded(changes, cause):
    book = grade_files(
        [upload(answered("Ada", 1), "bad.json", **changes), upload(answered("Bo", 2))]
    )
    [problem] = book.problems
    assert "bad.json" in problem
    assert cause in problem
    assert [row["score"] for row in book.rows()] == ["2"]


def test_damage_gives_a_grade_or_a_report():
    rng, data = random.Random(0), FIXTURE.read_bytes()
    scraps = [
        b"",
        b"[",
        b"]",
        b'"',
        b"null",
        b"9",
        b"-",
        b"\xff",
        b"\\ud800",
        b"{}",
        b"[]",
        b"1e999",
    ]
    for _ in range(300):
        # Past the name and the set, each change of which would generate ten new questions.
        at = rng.randrange(0 if rng.random() < 0.1 else data.index(b'"answers"'), len(data))
        damaged = data[:at] + rng.choice(scraps) + data[at + rng.randint(0, 6) :]
        book = grade_files([Upload("a.json", damaged)])
        assert len(table(book.csv())) + len(book.problems) == 1


def test_the_command_grades_a_folder_and_reports_broken_files(tmp_path):
    for name, right in (("Ada", 3), ("Bo", 1)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "answers.json").write_text(write_answers(answered(name, right)))
    output = tmp_path / "grades.csv"
    command = ["grade", str(tmp_path), "-o", str(output)]
    assert CliRunner().invoke(main, command).exit_code == 0

    (tmp_path / "Bo" / "cut.json").write_text('{"format": "tm')
    result = CliRunner().invoke(main, command)
    assert result.exit_code == 3
    assert result.stderr.count("Not graded") == 1
    assert str(Path("Bo", "cut.json")) in result.stderr
    assert [row["score"] for row in table(output.read_bytes())] == ["3", "1"]


def test_the_command_overwrites_nothing_when_it_fails(tmp_path):
    file = tmp_path / "a.json"
    file.write_bytes(FIXTURE.read_bytes())
    for source in (file, tmp_path / "missing.json"):
        assert CliRunner().invoke(main, ["grade", str(source), "-o", str(file)]).exit_code == 2
    assert file.read_bytes() == FIXTURE.read_bytes()
