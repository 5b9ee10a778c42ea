"""Filling in Moodle's grading worksheet and Canvas's gradebook export.

The sheets have the columns that the platforms' exporters write. A {name} stands for a mark.
"""

from collections import defaultdict
from dataclasses import replace

import pytest
from click.testing import CliRunner

from tests.teaching.handing_in import FRONTS, RIGHT, answers, canvas, graded, moodle, packed
from tmda import InputError
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.grading.course_sheet import read_course_sheet
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.students import Student

MOODLE = (
    '\ufeffIdentifier,"Full name","ID number","Email address",Status,Group,Grade,"Maximum grade",'
    '"Grade can be changed","Last modified (submission)","Last modified (grade)",'
    '"Feedback comments"\n'
    '"Participant 1","Ada Byron",001,ada@uni.example,Submitted,"Team A",{ada},15.00,Yes,-,-,'
    '"a ""b""\nc"\n'
    '"Participant 2","Kim Lee",,kim@uni.example,Submitted,"Team A",{kim},15.00,Yes,-,-,\n'
    '"Participant 3","Kim Lee",,lee@uni.example,Submitted,"Team B",{lee},15.00,Yes,-,-,\n'
)
GERMAN = (
    'ID,"Vollständiger Name",E-Mail-Adresse,Status,Bewertung,Bestwertung,'
    '"Bewertung kann geändert werden","Zuletzt geändert (Bewertung)"\r\n'
    'Teilnehmer/in1,"Ada Byron",ada@uni.example,Abgegeben,{ada},"15,00",Ja,-'
)
ANONYMOUS = (
    'Identifier,Status,Grade,"Maximum grade","Grade can be changed","Last modified (grade)"\n'
    '"Participant 1",Submitted,{ada},15.00,Yes,-\n"Participant 2",Submitted,{kim},15.00,Yes,-\n'
)
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (40),Paths (41),Current Score (2026)\n"
    ",,,,,,Manual Posting,\n"
    "    Points Possible,,,,,5.00,15.00,(read only)\n"
    '"Byron, Ada",1,001,ada,A,4.00,{ada},80.00\n'
    '"Lee, Kim",2,007,kim,A,,{kim},\n'
    '"Lee, Kim",3,008,lee,B,EX,{lee},\n'
    '"Student, Test",4,,0f3a,A,,,\n'
)
KIMS = [Student("Kim Lee", "007", "kim@uni.example"), Student("Kim Lee", "008", "lee@uni.example")]
HALF, FULL = answers("Ada Byron", RIGHT), answers("Kim Lee", RIGHT, RIGHT)
KIM_007 = answers("Kim Lee (007)", RIGHT, RIGHT, student_id="007")


def text(template, **marks):
    return template.format_map(defaultdict(str, marks)).encode()


def filled(sheet, files, class_list=()):
    return graded(files, class_list, read_course_sheet(Upload("s.csv", sheet), "paths")).filled


@pytest.mark.parametrize(("template", "layout"), [(MOODLE, moodle), (CANVAS, canvas)])
def test_only_the_marks_change_and_a_file_with_no_row_is_reported(template, layout):
    files = layout("Ada Byron", 1, "", HALF) | layout("Kim Lee", 3, "", FULL)
    result = filled(text(template, ada="3.00"), files | layout("Kim Lee", 9, "", FULL))
    assert result.csv() == text(template, ada="7.50", lee="15.00")
    [left_out] = result.left_out
    assert "_9_" in left_out
    assert "matches nobody in the sheet. Its mark would be 15.00." in left_out
    assert "Ada: 3.00" in result.report or "Byron: 3.00" in result.report


def test_a_sheet_keeps_its_language_its_separator_and_its_decimal_mark():
    files = moodle("Ada Byron", 1, "", HALF)
    assert filled(text(GERMAN), files).csv() == text(GERMAN, ada='"7,50"')
    assert filled(text(GERMAN).decode().encode("utf-16"), files).marks
    semicolons = "LastName;FirstName;ID;SIS Login ID;Section;Paths (41)\n"
    semicolons += "    Points Possible;;;;;1.000,00\nByron;Ada;1;ada;A;{ada}\n"
    assert filled(text(semicolons), {"a": HALF}).csv() == text(semicolons, ada="500,00")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_sheet_in_another_encoding_comes_back_as_utf8_with_its_own_line_ends(encoding):
    sheet, files = text(GERMAN).decode().encode(encoding), moodle("Ada Byron", 1, "", HALF)
    assert filled(sheet, files).csv() == text(GERMAN, ada='"7,50"')


def test_anonymous_submissions_go_by_number_and_a_groups_id_is_no_participants():
    result = filled(text(ANONYMOUS), moodle("Participant", 2, "", HALF))
    assert result.csv() == text(ANONYMOUS, kim="7.50")
    for group, number in (("Team A", 3), ("A", 1), ("1", 1)):
        template = MOODLE.replace("Team A", group)
        result = filled(text(template), moodle(group, number, "", HALF))
        assert result.csv() == text(template, ada="7.50", kim="7.50")


def test_namesakes_are_told_apart_by_an_id_or_through_the_class_list_and_never_guessed():
    assert filled(text(CANVAS), {"a": KIM_007}).csv() == text(CANVAS, kim="15.00")
    assert filled(text(MOODLE), {"a": KIM_007}, KIMS).csv() == text(MOODLE, kim="15.00")
    assert "fits 2 students" in filled(text(MOODLE), {"a": KIM_007}).left_out[0]
    one_section = text(CANVAS.replace('"Lee, Kim",2,007,kim,A,,{kim},\n', ""))
    assert not filled(one_section, {"a": KIM_007}).marks


@pytest.mark.parametrize(
    ("template", "files", "reason"),
    [
        (MOODLE, moodle("Kim Lee", 3, "", KIM_007), "but the name in the file is"),
        (CANVAS, canvas("Kim Lee", 3, "", KIM_007), "but the name in the file is"),
        (MOODLE, moodle("Kim Lee", 2, "", HALF), "but the name in the file is"),
        (
            MOODLE,
            moodle("Kim Lee", 2, "", answers("Zed", student_id="9"))
            | moodle("Kim Lee", 3, "", KIM_007),
            "the file is Zed (9)",
        ),
        (MOODLE, {"a/x": HALF, "b/x": answers("Ada Byron")}, "different mark"),
        (CANVAS.replace("{ada}", "EX"), {"a": HALF}, "has EX"),
        (
            MOODLE,
            {"a": answers("Ada Byron", exercises=replace(FRONTS, seed=6)), "b": FULL, "c": FULL},
            "another set",
        ),
    ],
)
def test_a_mark_in_doubt_is_reported_and_not_filled_in(template, files, reason):
    result = filled(text(template), files, KIMS)
    assert result.csv() == text(template)
    assert any(reason in message for message in result.left_out)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Name,ID\nAda,1\n", "neither Moodle's"),
        (packed({"xl/a": "a"}), "neither Moodle's"),
        (text(MOODLE).replace(b"15.00", b'"Fail\nPass"'), "not on a scale"),
        (text(MOODLE)[:-30], "line 5"),
        (text(CANVAS).replace(b"15.00", b"0.00"), "no points"),
        (text(CANVAS).replace(b"Paths", b"Trees"), "no assignment 'paths'"),
        (text(CANVAS).replace(b"Points Possible", b""), "Points Possible"),
    ],
    ids=range(7),
)
def test_a_sheet_that_cannot_be_filled_in_says_why(data, cause):
    with pytest.raises(InputError, match=cause):
        read_course_sheet(Upload("s.csv", data), "paths")


def test_the_command_asks_for_the_assignment_and_overwrites_no_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sheet.csv").write_bytes(text(CANVAS))
    (tmp_path / "a.json").write_bytes(HALF)

    def grade(options):
        return CliRunner().invoke(main, f"grade . --gradebook sheet.csv {options}".split())

    assert "--assignment: 'Quiz (40)' or 'Paths (41)'." in grade("").stderr
    assert grade("--assignment 41 -o sheet.csv").exit_code == 2
    result = grade("--assignment 41")
    assert (result.exit_code, result.stdout_bytes) == (0, text(CANVAS, ada="7.50"))
    (tmp_path / "b.json").write_bytes(FULL)
    assert grade("--assignment 41").exit_code == 3


def test_if_no_set_has_a_majority_no_mark_is_filled_in():
    other = answers("Kim Lee", RIGHT, exercises=replace(FRONTS, seed=6))
    result = filled(
        text(MOODLE), moodle("Ada Byron", 1, "", HALF) | moodle("Kim Lee", 2, "", other)
    )
    assert result.csv() == text(MOODLE)
    assert ["none of those has a majority" in message for message in result.left_out] == [True] * 2


@pytest.mark.parametrize(
    ("template", "layout", "left", "replaced"),
    [
        (MOODLE, moodle, "Kim Lee (kim@uni.example)", "Kim Lee (lee@uni.example): 1.00"),
        (CANVAS, canvas, "Lee, Kim (007)", "Lee, Kim (008): 1.00"),
        (MOODLE.replace("kim@", "lee@"), moodle, "Kim Lee (id 2)", "Kim Lee (id 3): 1.00"),
    ],
    ids=range(3),
)
def test_the_report_says_which_namesake_it_means(template, layout, left, replaced):
    template = template.replace("Team B", "Team A")
    report = filled(text(template, lee="1.00"), layout("Kim Lee", 3, "", FULL)).report
    as_they_were, earlier = report.split("These earlier marks")
    assert left in as_they_were
    assert replaced in earlier


def test_the_teacher_hears_which_marks_moodle_would_skip(tmp_path):
    files = moodle("Ada Byron", 1, "", HALF) | moodle("Kim Lee", 3, "", answers("Kim Lee"))
    (tmp_path / "class.zip").write_bytes(packed(files))
    (tmp_path / "s.csv").write_bytes(text(MOODLE))
    command = ["grade", f"{tmp_path}/class.zip", "--gradebook", f"{tmp_path}/s.csv"]
    *_, order, zeros = CliRunner().invoke(main, command).stderr.splitlines()
    assert "before the feedback sheets, and tick “Allow updating records" in order
    assert zeros.endswith("by hand if it is missing: 'Kim Lee (lee@uni.example)'.")


def test_canvas_hiding_every_grade_is_told_from_one_student_who_has_no_assignment():
    files = canvas("Ada Byron", 1, "", HALF)
    assert filled(text(CANVAS, ada="N/A"), files).advice == []
    hidden = text(CANVAS.replace("A,,,", "A,,N/A,"), ada="N/A", kim="N/A", lee="N/A")
    [advice] = filled(hidden, files).advice
    assert "anonymous assignment are not posted" in advice


def test_a_mark_follows_the_sets_points():
    weighted = ExerciseSet(("front", "heuristic"), "easy", 3, 5, points="front:4.5")
    book = graded({"a": answers("Ada Byron", RIGHT, RIGHT, exercises=weighted)})
    [row] = book.rows()
    assert [row[c] for c in ("score", "out_of", "q1", "q2", "q3")] == ["5.5", "10", "4.5", "1", ""]
    assert [row["percent_right"] for row in book.summary()] == ["100", "100", "0"]
    files = {"a": answers("Ada Byron", RIGHT, RIGHT, exercises=weighted)}
    assert filled(text(MOODLE), files).csv() == text(MOODLE, ada="8.25")
