"""`tmda worksheet`."""

import html
import os
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

from tests import brute_force
from tests.teaching.handing_in import as_read
from tests.teaching.town import town
from tmda.cli import main
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.worksheet import worksheet_html


@pytest.fixture
def sheet(tmp_path):
    def write(*options):
        result = CliRunner().invoke(main, ["worksheet", *options, "-o", str(tmp_path / "s.html")])
        assert result.exit_code == 0, result.output
        return as_read((tmp_path / "s.html").read_text("utf-8"))

    return write


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--answers"]])
def test_the_same_seed_gives_the_same_bytes_in_another_process(sheet, tmp_path, options):
    other = tmp_path / "other.html"
    command = [sys.executable, "-m", "tmda", "worksheet", "--seed", "7", *options, "-o", other]
    subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": "1"})
    sheet("--seed", "7", *options)
    assert other.read_bytes() == (tmp_path / "s.html").read_bytes()
    assert as_read(other.read_text("utf-8")) != sheet("--seed", "8", *options)


@pytest.mark.parametrize("difficulty", ["easy", "medium", "hard"])
def test_every_kind_is_drawn_and_needs_no_other_file(sheet, difficulty):
    text = sheet("--difficulty", difficulty)
    assert text.count("<section") == 9
    assert text.count("<svg") == 8  # the student draws the last graph
    assert not any(word in text for word in ("http", "<script", "src=", "url("))


def test_only_the_key_has_the_answers(sheet):
    graph = ExerciseSet(("front",), "medium", 1, 1).question(0).tasks[0].figure.graph
    front = " ".join(map(str, brute_force.front(graph, graph.source, graph.target)))
    assert front in sheet("--kinds", "front", "--answers")
    assert front not in sheet("--kinds", "front")


def test_a_students_variant_is_the_one_on_their_screen_and_the_name_stays_text(sheet):
    name = "</style><b>x</b>"
    text = sheet("--kinds", "front", "--student", name, "--answers")
    variant = ExerciseSet(("front",), "medium", 1, 1, variants=True).question(0, name)
    assert variant.tasks[0].solution_text in text
    assert html.escape(name) in text
    assert name not in text


@pytest.mark.parametrize("options", [["--kinds", "x"], ["--count", "0"], ["--seed", "-1"]])
def test_bad_options_write_nothing(tmp_path, options):
    result = CliRunner().invoke(main, ["worksheet", *options, "-o", str(tmp_path / "s.html")])
    assert result.exit_code == 2
    assert not list(tmp_path.iterdir())


def test_a_sheet_has_the_teachers_title_and_points(sheet):
    options = ["--kinds", "front,run,build", "--points", "Run=4.5, front:2", "--title", "<i>Week 3"]
    text = sheet(*options)
    assert "<h1>&lt;i&gt;Week 3</h1>" in text
    assert re.findall(r"([\d.]+) points?\b", text) == ["7.5", "2", "4.5", "1"]
    assert "by running it" not in text
    assert "<h1>&lt;i&gt;Week 3: answer key</h1>" in sheet(*options, "--answers")


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ("front:0", "above 0"),
        ("front:2,5", "'5' cannot be read"),
        ("front:2,front:3", "twice"),
        ("run-bda:2", "not a kind of this set"),
    ],
)
def test_bad_points_name_their_fault(tmp_path, points, cause):
    result = CliRunner().invoke(main, ["worksheet", "--points", points, "-o", f"{tmp_path}/s.html"])
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_the_help_has_the_options_for_reading_a_graph_last():
    own, reading = (
        CliRunner().invoke(main, ["worksheet", "-h"]).output.split("Reading your own graph:")
    )
    assert all(option in own for option in ("--seed", "--points", "--output", "--help"))
    assert all(o in reading and o not in own for o in ("--source", "--costs", "--undirected"))


def test_a_table_can_repeat_its_headings_and_a_name_stays_whole():
    exercises = ExerciseSet(("run",), "easy", 1, 1, graph=graph_for_set(town(3)))
    key = worksheet_html(exercises, key=True)
    assert re.search(r"<thead>.*Iteration.*</thead>", key)
    for name in ("Central Station", "Saint-Michel"):
        assert key.count(name) == key.count(f'<span class="whole">{name}</span>') > 0
