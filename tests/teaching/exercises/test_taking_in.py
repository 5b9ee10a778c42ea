"""Zips from course platforms, whose file is whose, the summary and the feedback sheets."""

import csv
import html
import io
import zipfile
from dataclasses import replace

import pytest
from click.testing import CliRunner

from tests.teaching.handing_in import RIGHT, answers, as_read, graded, packed
from tests.teaching.town import town
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.grading.gradebook import as_csv, grade_files
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.feedback import feedback_html


@pytest.mark.parametrize(
    ("path", "account"),
    [
        ("c.zip/Zoë O'Neil_17_assignsubmission_file/a.json", ("Zoë O'Neil", "17")),
        ("Ada Byron_17_assignsubmission_file_/sub/a.json", ("Ada Byron", "17")),
        ("Ada Byron_17_assignsubmission_file_answers_1_2_a.json", ("Ada Byron", "17")),
        (r"C:\hw\Participant_9_assignsubmission_file\a.json", ("Participant", "9")),
        ("Ada_1_assignsubmission_file/Bo_2_assignsubmission_file/a.json", ("Ada", "1")),
        ("submissions.zip/byronada_123_4567_answers-ada-5.json", ("byronada", "123")),
        ("müllerzoë_LATE_123_4567_my_1_2_file.json", ("müllerzoë", "123")),
        ("byronada_1_2_Bo_3_assignsubmission_file.json", ("byronada", "1")),
        ("submissions.zip/byronada_123_4567_mine.zip/bo_8_9_a.json", ("byronada", "123")),
        ("LATE_anon_qX3fZ_4567_a.json", ("", "qX3fZ")),
        ("anon_12345_4567_a.json", ("", "12345")),
        ("algo_2026_1_homework.zip/ada/answers-ada-5.json", None),
        ("algo_2026_1_homework/answers_5.json", None),
    ],
)
def test_the_platforms_name_and_id_are_found(path, account):
    student = "Zoë Müller" if "müller" in path else "Ada Byron"
    found = grade_files([Upload(path, answers(student))]).grades[0].account
    assert (found and (found.name, found.id)) == account


@pytest.mark.parametrize(
    "names",
    [
        ("Kim Lee_1_assignsubmission_file/a.json", "Kim Lee_2_assignsubmission_file/b.json"),
        ("Kim Lee_1_assignsubmission_file_a.json", "Kim Lee_2_assignsubmission_file_a.json"),
        ("leekim_1_8_a.json", "leekim_2_9_a.json"),
        ("klee/a.json", "klee2/a.json"),
    ],
)
def test_namesakes_get_a_row_each_even_with_the_same_answers(names):
    rows = graded(dict.fromkeys(names, answers("Kim Lee", RIGHT))).rows()
    assert [row["file"] for row in rows] == [f"class.zip/{name}" for name in names]
    assert all("same name" in row["notes"] for row in rows)


def test_namesakes_without_folders_are_told_apart_by_their_answers_or_file_names():
    right, wrong = answers("Kim", RIGHT), answers("Kim", ["0 0"], RIGHT)
    assert len(grade_files([Upload("a.json", right), Upload("b.json", wrong)]).grades) == 2
    assert len(grade_files([Upload("a.json", right)] * 2).grades) == 2


def test_one_account_has_one_row_unless_it_hands_in_another_name_too():
    folder = "Kim Lee_1_assignsubmission_file"
    files = {f"{folder}/a": answers("Kim", ["0 0"]), f"{folder}/b": answers("kim", RIGHT, RIGHT)}
    [row] = graded(files).rows()
    assert list(row)[-4:] == ["file", "set", "platform_name", "platform_id"]
    assert (row["score"], row["platform_name"], row["platform_id"]) == ("2", "Kim Lee", "1")
    rows = graded(files | {f"{folder}/c": answers("Bo", RIGHT)}).rows()
    assert ["same account" in row["notes"] for row in rows] == [True, True]


def test_what_cannot_be_graded_is_named_and_the_rest_is_graded():
    book = graded(
        {
            "ada_1_2_mine.zip": packed({"a.json": answers("Ada", RIGHT)}),
            "bo_3_4_essay.docx": packed({"a.xml": "<a/>", "b.xml": "<b/>"}),
            "cy_5_6_cut.zip": packed({"a.json": answers("Cy")})[:40],
            "di_7_8_huge.json": b" " * 30_000_000,
            "ed_9_10_empty.json": b"",
            "__MACOSX/._ada": b"litter",
        }
    )
    assert [(row["platform_name"], row["score"]) for row in book.rows()] == [("ada", "1")]
    assert sorted(problem[10:12] for problem in book.problems) == ["bo", "cy", "di", "ed"]
    assert "no files" in graded({}).problems[0]


def test_the_summary_has_the_share_right_and_the_commonest_wrong_answer():
    given = [[RIGHT, RIGHT], [["(1, 2) (3,0)"]], [["3 0; 1 2"], RIGHT], [["7 7"], RIGHT]]
    book = graded({f"{i}.json": answers(f"S{i}", *own) for i, own in enumerate(given)})
    columns = ("attempted", "percent_right", "commonest_wrong", "given_by")
    assert [[row[column] for column in columns] for row in book.summary()] == [
        ["4", "25", "(1, 2) (3, 0)", "2"],
        ["3", "75", "", ""],
    ]


def test_with_variants_the_summary_names_the_sort_of_mistake():
    exercises, files = ExerciseSet(("heuristic", "front"), "easy", 2, 1, variants=True), {}
    for name in ("Ada", "Bo"):
        pis, front = (question.tasks[0].solution for question in exercises.questions(name))
        files[name] = answers(
            name, [*pis[:-1], "0 0"], [f"{front[0]} (99, 99)"], exercises=exercises
        )
    assert [(row["commonest_wrong"], row["given_by"]) for row in graded(files).summary()] == [
        ("A wrong β", "2"),
        ("A point is too many", "2"),
    ]


def test_a_feedback_sheet_has_the_answer_the_right_one_and_the_reason_for_every_kind():
    exercises = ExerciseSet(tuple(KINDS), "easy", len(KINDS), 3)
    given = [["what?"] if kind == "heuristic" else RIGHT for kind in KINDS]
    given[list(KINDS).index("front")] = ["77 88"]
    [grade] = graded({"a.json": answers("Ada", *given[:-1], exercises=exercises)}).grades
    sheet = html.unescape(as_read(feedback_html(grade)))
    for question in exercises.questions():
        assert question.tasks[0].solution_text in sheet
    for words in ("what?", "could not be read", "(77, 88) is dominated by", "Not answered"):
        assert words in sheet


def test_names_and_graphs_stay_text_in_every_sheet_and_csv():
    names = ["=s<i>", "@<i>a", "+<i>b", "-<i>c", "=<i>t"]
    graph = replace(town(0, 5, 12, names=names), objectives=("<i>x", "<i>y"))
    exercises = ExerciseSet(("extraction", "run"), "easy", 2, 1, graph=graph_for_set(graph))
    task = exercises.question(0).tasks[0]
    wrong = next([key] for key in task.form.options if not task.check([key]).right)
    file = answers("=<i>Ada", wrong, ["<i>"], exercises=exercises)
    book = graded({"=<i>A_1_assignsubmission_file/a.json": file})
    assert "<i>" not in feedback_html(book.grades[0])
    assert "&lt;i&gt;Ada" in feedback_html(book.grades[0])
    for rows, column in ((book.rows(), "platform_name"), (book.summary(), "commonest_wrong")):
        first = next(csv.DictReader(io.StringIO(as_csv(rows).decode("utf-8-sig"))))
        assert first[column].startswith("'=")


def test_the_command_grades_a_zip_and_writes_the_sheets_and_the_summary(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["Kim_1_assignsubmission_file/a.json", "kim_2_9_a.json", "x/a.json", "y/a.json"]
    handed_in = packed(dict.fromkeys(names, answers("../Kim", RIGHT)))
    (tmp_path / "class.zip").write_bytes(handed_in)
    command = ["grade", ".", "-o", "g.csv", "--feedback", "f.zip", "--summary", "s.csv"]
    for _ in range(2):  # the second time, its own results lie in the folder
        assert CliRunner().invoke(main, command).exit_code == 0
    assert zipfile.ZipFile("f.zip").namelist() == [
        "Kim_1_assignsubmission_file_feedback.html",
        "kim_2_9_feedback.html",
        "kim_feedback.html",
        "kim_feedback-2.html",
    ]
    assert "q1,The final front,4,4,100" in (tmp_path / "s.csv").read_text()
    assert CliRunner().invoke(main, ["grade", ".", "--feedback", "class.zip"]).exit_code == 2
    assert (tmp_path / "class.zip").read_bytes() == handed_in
