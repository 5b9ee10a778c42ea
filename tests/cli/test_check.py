"""`tmda check`, as an autograder calls it."""

import json
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

from tmda import limits
from tmda.cli import main

SOLUTION = (Path(__file__).parents[2] / "notebooks" / "solution.py").read_text("utf-8")


@pytest.fixture
def check(tmp_path):
    def run(code, *options):
        file = tmp_path / "homework.py"
        if code is not None:
            file.write_text(code, "utf-8")
        return CliRunner().invoke(main, ["check", str(file), *options], catch_exceptions=False)

    return run


def test_a_right_file_passes_and_its_prints_stay_out_of_the_json(check, tmp_path):
    (tmp_path / "my_search.py").write_text(SOLUTION, "utf-8")
    code = "from my_search import solve\nprint('hi')\nif __name__ == '__main__':\n    1 / 0"
    outcome = check(code, "--json", "--objectives", "3")
    report = json.loads(outcome.stdout)
    assert (outcome.exit_code, report["passed"], report["objectives"]) == (0, True, 3)


def test_a_wrong_file_gets_its_graph_as_json_as_text_and_as_a_page(check, tmp_path):
    code = SOLUTION.replace("return permanent[target]", "return permanent[target][:1]")
    outcome = check(code, "--json", "--html", str(tmp_path / "report.html"))
    report = json.loads(outcome.stdout)
    assert (outcome.exit_code, report["problem"]) == (1, "wrong_front")
    assert report["returned"] + report["missing"] == report["expected"]
    assert "<iframe" in (tmp_path / "report.html").read_text("utf-8")
    assert f"{tuple(report['missing'][0])} is missing" in check(code).stdout


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (None, "cannot be read"),
        ("def solve(:", "SyntaxError"),
        ("import no_such_module", "import no_such_module"),
        ("def search(): ...", "has no function solve"),
        ("while True: pass", "had not loaded after 0.25 seconds"),
        ("import os\nos._exit(0)", "ended the Python process"),
    ],
)
def test_a_file_that_cannot_be_loaded_gives_exit_code_2_and_the_same_keys(check, code, words):
    limit = ["--time-limit", "0.05"] if "had not loaded" in words else []
    as_text, as_json = check(code, *limit), check(code, *limit, "--json")
    assert (as_text.exit_code, as_json.exit_code) == (2, 2)
    assert words in as_text.stderr
    assert "tmda/c" not in as_text.stderr
    report = json.loads(as_json.stdout)
    assert (report["passed"], report["problem"]) == (False, "not_loaded")
    assert report.keys() == json.loads(check("solve = print", "--json").stdout).keys()


@pytest.mark.parametrize(
    ("line", "problem", "words"),
    [
        ("sum(itertools.count())", "never_ends", "sum(itertools.count())"),
        ("time.sleep(999)", "never_ends", "time.sleep(999)"),
        ("input()", "raised", "nothing to read"),
        ("os.write(1, b'noise'), os._exit(0)", "crashed", "exit code was 0"),
        ("ctypes.string_at(0)", "crashed", "ctypes.string_at(0)"),
    ],
)
def test_a_function_that_no_thread_can_stop_gets_a_report(check, capfd, line, problem, words):
    # Of the graphs that are tried, the third is the first with this arc.
    code = f"""
import ctypes, itertools, os, time
{SOLUTION.replace("def solve", "def right")}
def solve(arcs, source, target):
    if ("s", "t", (5, 6)) in arcs:
        {line}
    return right(arcs, source, target)
"""
    outcome = check(code, "--json", "--time-limit", "0.1")
    report = json.loads(outcome.stdout)
    assert (outcome.exit_code, report["problem"], report["graphs_passed"]) == (1, problem, 2)
    assert ["s", "t", [5, 6]] in report["arcs"]
    assert words in f"{report['message']} {report['traceback']}"
    assert "noise" not in capfd.readouterr().out


def test_a_file_that_fills_the_memory_in_one_call_is_stopped(check, monkeypatch):
    megabytes = psutil.Process().memory_info().rss // 2**20 + 150
    monkeypatch.setattr(limits, "CHECK_PROCESS_MB", megabytes)
    outcome = check("import itertools\nlist(itertools.count())")
    assert outcome.exit_code == 2
    assert f"had not loaded when it had taken {megabytes:,} MB" in outcome.stderr
