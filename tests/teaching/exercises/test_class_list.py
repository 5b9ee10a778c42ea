"""Class lists as registrars and course platforms export them."""

import io
import zipfile

import openpyxl
import pytest
from click.testing import CliRunner

from tmda import InputError
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.sheets.class_list import read_class_list

ADA = [("Ada Byron", "007", "")]


def students(text, *choices):
    listed = read_class_list(Upload("c.csv", text.encode()), *choices)
    return [(student.name, student.id, student.email) for student in listed.students]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Student ID,Student Full Name\n007,Ada Byron\n", ADA),
        ("Vorname;Nachname\nZoë;Müller\n", [("Zoë Müller", "", "")]),
        ("id,Name,First name\n007,Byron,Ada\n", ADA),
        ("id,Name,First name\n007,Ada Byron,Ada\n", ADA),
        ("Name,Surname,Student number\nAda,Byron,007\n", ADA),
        ("Family name,Given name\nByron,Ada\n", [("Ada Byron", "", "")]),
        ("Nom\tPrénom\tNuméro étudiant\nByron\tAda\t007\n", ADA),
        ("学号,姓名\n007,王伟\n", [("王伟", "007", "")]),
        (
            "sep=;\nAlgorithms, 2026;;\n;;\nNr;Matr.-Nr.;Name\n1;007;Ada Byron\n2;007;Ada Byron\n",
            ADA,
        ),
        ("Name;ID;Groups\nAda Byron;007;a, b, c\n", ADA),
        ("Name;Groups\nAda;a, b, c 1\n", [("Ada", "", "")]),
        ("Student,Name\n007,Ada Byron\n", ADA),
        ("Name,Phone number,Score,UID\nAda Byron,555,81,007\n", ADA),
        ("Name,Mail\nAda,a@b.c\n", [("Ada", "a@b.c", "a@b.c")]),
        ("OrgDefinedId,Last Name,First Name,End-of-Line Indicator\n#007,Byron,Ada,#\n", ADA),
        (
            'Student,ID,SIS User ID\n  Points Possible,,\n"Byron, Ada",5,007\n',
            [("Byron, Ada", "007", "")],
        ),
        ("Opiskelija,Tunnus\nAda Byron,007\n", ADA),
        ("007,Ada Byron,a@b.c\n", [("Ada Byron", "007", "a@b.c")]),
        ("Ada\nLast, James\n", [("Ada", "", ""), ("Last, James", "", "")]),
        ("Byron, Ada\nLast, James\n", [("Byron, Ada", "", ""), ("Last, James", "", "")]),
    ],
)
def test_names_ids_and_addresses_are_found(text, expected):
    assert students(text) == expected


def test_a_workbook_keeps_the_zeros_that_it_shows():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    for row in (["Algorithms"], ["Surname", "Forename", "ID"], ["Byron", "Ada", 7]):
        sheet.append(row)
    sheet["C3"].number_format = "000"
    book.save(data)
    assert read_class_list(Upload("c.xlsx", data.getvalue())).ids == {"Ada Byron": "007"}


def test_an_unclear_table_is_asked_about_and_the_answer_is_used():
    text = "Kód,Keresztnév,Vezetéknév\n007,Ada,Byron\n"
    with pytest.raises(InputError, match=r"name_columns.*'Keresztnév'"):
        students(text)
    assert students(text, ["keresztnév", "3"], "Kód") == ADA
    assert students("007,Ada,Byron\n", ["2", "3"], "1") == ADA
    with pytest.raises(InputError, match="no column '4'"):
        students(text, ["4"])
    with pytest.raises(InputError, match="'1' to both 'Ada' and 'Bo'"):
        students("Name,ID\nAda,1\nBo,1\n")
    assert read_class_list(Upload("c.csv", "Keresztnév;Vezetéknév\nAda;Byron".encode())).doubts


def test_a_comma_that_shifts_a_row_is_pointed_out():
    [doubt] = read_class_list(Upload("c.csv", b"Name,ID\nBo,1\nByron, Ada,007\n")).doubts
    assert "'Byron, Ada, 007'" in doubt


def test_namesakes_get_a_file_each_which_holds_no_other_id(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "ID,Name\n70707,Kim Lee\n80808,Kim Lee\n90909,प्रिया शर्मा\n"
    (tmp_path / "c.csv").write_text(text, "utf-8")
    command = "worksheet --homework --kinds front --class-list c.csv -o h.zip"
    result = CliRunner().invoke(main, command.split())
    assert "3 students: Kim Lee (70707); Kim Lee (80808)" in result.stderr
    with zipfile.ZipFile("h.zip") as archive:
        assert archive.namelist() == ["kim-lee-70707.html", "kim-lee-80808.html", "प्रिया-शर्मा.html"]
        pages = [archive.read(name) for name in archive.namelist()]
    assert [[id in page for id in (b'"70707"', b'"90909"')] for page in pages] == [
        [True, False],
        [False, False],
        [False, True],
    ]
