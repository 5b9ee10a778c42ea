"""Homework files, class lists, and a teacher's graph on the command line."""

import html
import re
import zipfile
from dataclasses import replace

import pytest
from click.testing import CliRunner

from tests.teaching.handing_in import as_read
from tmda import InputError
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.class_list import read_class_list
from tmda.web.exercises.export import for_homework_file, homework_html

EVERY_KIND = ExerciseSet(tuple(KINDS), "medium", 15, 4)


@pytest.fixture
def worksheet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda options: CliRunner().invoke(main, ["worksheet", *options.split()])


def test_a_homework_file_has_the_links_questions_less_those_that_need_feedback():
    offline, word = for_homework_file(EVERY_KIND)
    online = [q for q in EVERY_KIND.questions() if not q.run and q.tasks[0].figure]
    assert offline.questions() == online
    assert "12 of the 15" in word
    assert "Build a graph" in word
    with pytest.raises(InputError, match="Be the algorithm"):
        for_homework_file(replace(EVERY_KIND, kinds=("run",)))


def test_a_homework_file_is_the_same_whatever_the_answers_are(monkeypatch):
    before, question = homework_html(EVERY_KIND), ExerciseSet.question

    def without_answers(*arguments):
        blank = {"judge": None, "hint": "", "solution": [], "solution_text": ""}
        own = question(*arguments)
        return replace(own, tasks=tuple(replace(task, **blank) for task in own.tasks))

    monkeypatch.setattr(ExerciseSet, "question", without_answers)
    assert homework_html(EVERY_KIND) == before


def test_a_student_who_hands_in_the_homework_itself_is_recognised():
    [problem] = grade_files([Upload("h.html", homework_html(EVERY_KIND).encode())]).problems
    assert "the homework itself" in problem


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Ada  Byron\r\n\r\nZoë\r\nada byron\r\n", ["Ada Byron", "Zoë"]),
        ('Byron, Ada\n"Lee, Kim"\n', ["Byron, Ada", "Lee, Kim"]),
        ("Name\nByron, Ada\n", ["Byron, Ada"]),
        ('"First name","Last name","Email address"\nAda,Byron,a@b.c\n', ["Ada Byron"]),
        ("id;Surname;First name\n1;Byron;Ada\n", ["Ada Byron"]),
        ('Student,ID\n,\n  Points Possible,\n"Lee, Kim",1\n"Student, Test",2\n', ["Lee, Kim"]),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_class_list_is_read(text, names, encoding):
    assert read_class_list(Upload("c.csv", text.encode(encoding))).names == names


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\n \n", "0 names"),
        (b"1,Ada,Byron\n", "which column"),
        (b"x" * 101, "too long"),
        (b"PK\x03\x04", "Save it as CSV"),
        ("\n".join(map(str, range(501))).encode(), "501 names"),
    ],
)
def test_a_bad_class_list_names_its_fault(data, cause):
    with pytest.raises(InputError, match=cause):
        read_class_list(Upload("c.csv", data))


def test_a_class_gets_one_file_or_a_file_each_and_names_stay_text(worksheet, tmp_path):
    name = "</template><i>Bo"
    (tmp_path / "c.txt").write_text(f"Ada\n{name}\nada\n")
    for options in ("--homework -o h.html", "--homework -o h.zip", "-o p.html"):
        result = worksheet(f"--kinds front,run --class-list c.txt {options}")
        assert "Namesakes" in result.stderr
        assert ("leaves out" in result.stderr) == ("--homework" in options)
    for file, part in (("h.html", r'<option value="[^"]'), ("p.html", "<article")):
        text = (tmp_path / file).read_text("utf-8")
        assert len(re.findall(part, text)) == 2
        assert html.escape(name) in text
        assert name not in text
    with zipfile.ZipFile("h.zip") as archive:
        assert archive.namelist() == ["ada.html", "template-i-bo.html"]
        assert b"i&gt;Bo" not in archive.read("ada.html")


def test_the_command_sets_questions_on_a_teachers_file(worksheet, tmp_path):
    (tmp_path / "g.csv").write_text("from,to,time,toll\n<i>a,b,1.5,2\nb,c,3,4\n")
    result = worksheet("g.csv -s <i>a -t c --answers -o key.html")
    assert "extraction is left out. The queue never holds two paths" in result.stderr
    key = as_read((tmp_path / "key.html").read_text("utf-8"))
    assert "(4.5, 6)" in key
    assert "<i>" not in key
    assert "-s NODE" in worksheet("g.csv -o x.html").stderr
    assert worksheet("-o x.zip").exit_code == 2
