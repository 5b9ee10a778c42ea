"""Telling the platform from a whole download, and each file's student from the class list."""

import random
import zipfile
from dataclasses import replace
from io import BytesIO

import pytest
from click.testing import CliRunner

from tests.teaching.handing_in import (
    FRONTS,
    LAYOUTS,
    RIGHT,
    answers,
    blackboard,
    brightspace,
    canvas,
    graded,
    moodle,
    packed,
    table,
)
from tmda import limits
from tmda.cli import main
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.feedback import feedback_advice, feedback_sheets
from tmda.teaching.exercises.sheets.zipping import zipped
from tmda.teaching.exercises.students import Student

VARIANTS = replace(FRONTS, variants=True)
ADA, BO = (
    Student("Ada Byron", "001", "ada@uni.example"),
    Student("Bo Chen", "002", "bo@uni.example"),
)
KIMS = [Student("Kim Lee", "007", "kim@uni.example"), Student("Kim Lee", "008", "k_l@uni.example")]


def accounts(book):
    return sorted((row["platform_name"], row["platform_id"]) for row in book.rows())


@pytest.mark.parametrize(
    "names",
    [
        ("hw_1_1001_a.json", "hw_1_1002_b.json"),
        ("hw_1_1001_a.json", "hw_2_1002_b.json"),
        ("leekim_2026_1_a.json", "kimlee_2026_1_b.json"),
        ("2025-2026 - Algorithms - Autumn 2025/a.json", "2025-2026 - Algorithms - Autumn 2025/b"),
    ],
)
@pytest.mark.parametrize("second", [(RIGHT,), (RIGHT, RIGHT), (["0 0"],)])
def test_names_that_only_look_like_a_platforms_merge_nobody(names, second):
    book = graded({names[0]: answers("Kim Lee", RIGHT), names[1]: answers("Kim Lee", *second)})
    assert accounts(book) == [("", "")] * 2


def test_stray_files_in_a_download_from_canvas_are_not_merged():
    files = {f"hw_1_100{i}_a.json": answers("Kim Lee", RIGHT) for i in range(2)}
    for i, name in enumerate(["Ada Byron", "Bo Chen", "Cy Diaz"], 5):
        files |= canvas(name, i, "", answers(name))
    assert len(graded(files).grades) == 5


@pytest.mark.parametrize(
    ("entry", "student", "account"),
    [
        ("शर्माप्रिया_501_9001_a.json", "प्रिया शर्मा", ("शर्माप्रिया", "501")),
        ("yılmazi\u0307pek_501_9001_a.json", "İpek Yılmaz", ("yılmazi\u0307pek", "501")),
        ("team_1_501_9001_a.json", "Kim Lee", ("team_1", "501")),
        ("team_1_LATE_501_9001_a.json", "Kim Lee", ("team_1", "501")),
        ("leekim_5_9001_2026_a.json", "Kim Lee", ("leekim", "5")),
        ("smithrobert_501_9001_2026_a.json", "Bob", ("smithrobert", "501")),
    ],
)
def test_canvas_names_in_any_script_and_of_groups_get_their_id_and_feedback(
    entry, student, account
):
    book = graded({entry: answers(student)} | canvas("Ada Byron", 500, "", answers("Ada Byron")))
    assert accounts(book) == sorted([account, ("byronada", "500")])
    sheets = dict(feedback_sheets(book))
    sheet = sheets[entry.partition("_9001_")[0] + "_9001_feedback.html"]
    assert ".html" in sheet.partition("\n")[0]
    assert ".json" in feedback_advice(book)
    assert bool(next(g for g in book.grades if g.attempt.student == student).notes) == (
        account[0] in ("team_1", "smithrobert")
    )


@pytest.mark.parametrize("has_receipts", [True, False])
def test_blackboards_namesakes_stay_apart_and_its_receipts_are_no_problem(has_receipts):
    files = {}
    for login in ("1001", "a_lee", "k_lee"):
        files |= blackboard("Kim Lee", 0, login, answers("Kim Lee", RIGHT))
    book = graded({name: data for name, data in files.items() if has_receipts or "json" in name})
    name = "Kim Lee" * has_receipts
    assert accounts(book) == [(name, "1001"), (name, "a_lee"), (name, "k_lee")]
    assert not book.problems


def test_a_receipt_without_a_file_is_reported():
    _, receipt = blackboard("Bo Chen", 0, "bo", "").items()
    files = blackboard("Ada Byron", 0, "ada", answers("Ada Byron")) | dict([receipt])
    book = graded(files, [ADA, BO])
    assert "receipt with no file" in book.problems[0]
    assert receipt[0] in book.rows()[1]["notes"]


@pytest.mark.parametrize(
    ("start", "joint"),
    [
        ("12-4567 - Anne-Marie Roy - Mar 1, 2026 930 AM", "/"),
        ("12-4567 - Anne-Marie Roy- 1 March, 2026 2359", " - "),
    ],
)
def test_brightspaces_feedback_goes_back_in_the_layout_that_came(start, joint):
    book = graded({f"{start}{joint}a.json": answers("Anne-Marie Roy"), "index.html": "<p>"})
    assert (accounts(book), book.problems) == ([("Anne-Marie Roy", "12")], [])
    names = zipfile.ZipFile(BytesIO(zipped(feedback_sheets(book)))).namelist()
    assert names == [f"{start}{joint}answers_feedback.html"]
    assert len(graded({"a.json": answers("Ada"), "index.html": "<p>"}).problems) == 1


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_file_from_another_students_account_names_both_and_counts_for_neither(layout):
    file = answers("Ada Byron", RIGHT, exercises=VARIANTS, student_id="001")
    files = layout("Ada Byron", 1, "ada", file) | layout("Bo Chen", 2, "bo", file)
    own, copy = sorted(graded(files).rows(), key=lambda row: "chen" in row["platform_name"].lower())
    assert "account" not in own["notes"]
    assert copy["platform_name"] in copy["notes"]
    assert "Ada Byron (001)" in copy["notes"]
    assert f"same as in {copy['file']}" in own["notes"]

    book = graded(files, [ADA, BO])
    assert [message.partition(": ")[0] for message in book.unmatched] == [copy["file"]]
    assert book.unmarked == {BO: f"No mark: see {copy['file']}."}


def test_a_short_name_is_noted_only_if_it_is_another_accounts():
    files = moodle("Kim Lee Park", 1, "", answers("Kim Lee"))
    assert graded(files).rows()[0]["notes"] == ""
    assert (
        "account of Kim Lee Park"
        in graded(files | moodle("Kim Lee", 2, "", answers("K"))).rows()[1]["notes"]
    )


def test_the_same_answers_are_noted_only_where_chance_does_not_explain_them():
    def notes(exercises, names, answer):
        book = graded({name: answers(name, answer, exercises=exercises) for name in names})
        return [row["notes"] for row in book.rows()]

    assert all("same as in" in note for note in notes(VARIANTS, "AB", ["1 2"]))
    assert notes(FRONTS, "AB", ["1 2"]) == ["", ""]
    # Four students and three options, so two of them are right with the same one.
    assert not any(notes(ExerciseSet(("shortcut",), "easy", 1, 1, variants=True), "ABCD", RIGHT))


def test_anonymous_submissions_are_not_taken_for_swapped_ones():
    files = {}
    for i, name in enumerate(["Ada", "Bo", "Cy"]):
        files |= moodle("Teilnehmerin", i, "", answers(name))
    assert [row["notes"] for row in graded(files).rows()] == [""] * 3


def test_a_class_list_gives_each_student_a_row_and_reports_the_rest():
    files = {
        "a": answers("byron, ADA", RIGHT),
        "b": answers("Kim Lee (008)", RIGHT, RIGHT, student_id="008"),
        "c": answers("Kim Lee"),
        "d": answers("Bo Chen", student_id="999"),
        "e": answers("Zed"),
    }
    book = graded(files, [ADA, BO, *KIMS, Student("=Di", "@4")])
    rows = [(r["student"], r["student_id"], r["email"], r["score"]) for r in table(book.csv())]
    assert sorted(rows) == [
        ("'=Di", "'@4", "", ""),
        ("Ada Byron", "001", "ada@uni.example", "1"),
        ("Bo Chen", "002", "bo@uni.example", ""),
        ("Bo Chen", "999", "", "0"),
        ("Kim Lee", "", "", "0"),
        ("Kim Lee", "007", "kim@uni.example", ""),
        ("Kim Lee", "008", "k_l@uni.example", "2"),
        ("Zed", "", "", "0"),
    ]
    assert sorted(book.unmatched) == [
        "class.zip/c: It fits 2 students on the class list.",
        "class.zip/d: It matches nobody on the class list.",
        "class.zip/e: It matches nobody on the class list.",
    ]
    assert book.rows()[0]["notes"] == "Handed in nothing."


def test_a_typed_name_stays_as_typed():
    [row] = graded({"a": answers("Ada (2026)")}).rows()
    assert (row["student"], "student_id" in row) == ("Ada (2026)", False)


def test_a_login_tells_namesakes_apart_whose_files_have_no_id():
    book = graded(blackboard("Kim Lee", 0, "k_l", answers("Kim Lee", RIGHT)), KIMS)
    assert [(row["student_id"], row["score"]) for row in book.rows()] == [("008", "1"), ("007", "")]


def test_a_name_that_starts_with_a_dot_hides_no_answer_file(tmp_path):
    files = moodle(". Kumar", 1, "", answers("Kumar")) | {".a": answers("Bo"), ".DS_Store": b"x"}
    with zipfile.ZipFile(BytesIO(packed(files))) as archive:
        archive.extractall(tmp_path)
    result = CliRunner().invoke(main, ["grade", str(tmp_path)])
    assert (result.exit_code, len(table(result.stdout_bytes))) == (0, 2)
    assert (len(graded(files).grades), graded(files).problems) == (2, [])


def test_too_many_files_are_refused_and_one_students_zip_does_not_sink_the_class(monkeypatch):
    monkeypatch.setattr(limits, "HANDED_IN_FILES", 5)
    many = {f"{i}.json": answers("Ada") for i in range(6)}
    book = graded(many)
    assert (book.grades, "has 6 files. The limit is 5" in book.problems[0]) == ([], True)
    book = graded({"a.zip": packed(dict(list(many.items())[:4])), "b.json": answers("Bo")})
    assert (len(book.grades), len(book.problems)) == (1, 1)


def test_however_files_are_named_each_is_in_one_row_or_is_reported():
    rng = random.Random(0)
    people = [ADA, BO, *KIMS, Student("प्रिया शर्मा", "5"), Student("Zed")]
    scraps = [
        "hw",
        "_",
        "_1",
        "_1001_",
        "LATE",
        "anon_",
        " - ",
        "/",
        "1-2",
        "Kim Lee",
        ".zip/",
        "é",
    ]
    scraps += ["_assignsubmission_file", "_attempt_2026-03-01-09-30-00", "_text.html", "leekim"]
    for _ in range(150):
        files, owners, layout = {}, {}, rng.choice([*LAYOUTS, brightspace, None, None])
        for i in range(rng.randint(1, 8)):
            number = rng.randrange(len(people))
            sender = people[number]
            author = sender if rng.random() < 0.8 else rng.choice(people)
            given = rng.choices([RIGHT, ["0 0"]], k=rng.randint(0, 2))
            data = answers(author.name, *given, student_id=author.id * rng.randint(0, 1))
            data = data[: 40 if rng.random() < 0.1 else None]
            named = {
                "x" + "".join(rng.choices(scraps, k=rng.randint(0, 6))) + "_answers.json": data
            }
            if layout and rng.random() < 0.9:
                named = layout(sender.name, number, f"u{number}", data)
            files |= {name.replace("answers.json", f"n{i}.json"): d for name, d in named.items()}
            owners[f"n{i}.json"] = sender
        class_list = people[:-1] * rng.randint(0, 1)
        book = graded(files, class_list)
        rows = book.rows()
        for file, owner in owners.items():
            in_rows = [row for row in rows if row["file"].endswith(file)]
            merged = [row for row in rows if f"{file}, with the same name" in row["notes"]]
            assert len(in_rows + merged) + sum(file in text for text in book.problems) == 1
            if merged and merged[0]["platform_id"]:
                assert owners[merged[0]["file"][-len(file) :]] is owner
        for student in class_list:
            assert any(
                row["email"] == student.email and row["student_id"] == student.id for row in rows
            )
