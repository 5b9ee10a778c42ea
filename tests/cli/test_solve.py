"""`tmda solve`, as a user runs it."""

import json
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from tmda.cli import main

SHORTCUT = "tail,head,c1,c2\ns,v,1,1\ns,t,1,10\ns,w,2,2\nv,t,2,4\nw,t,1,2\nv,w,2,0\n"
FRONT = [[1, 10], [3, 4], [4, 3]]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph.csv").write_text(SHORTCUT)
    return tmp_path


def tmda(line):
    return CliRunner().invoke(main, line.split())


def costs(answer):
    return [path["cost"] for path in json.loads(answer)["paths"]]


def test_json_goes_to_standard_output_and_the_rest_to_standard_error(folder):
    run = tmda("solve graph.csv -s s -t t --format json --algorithm t-bda")
    answer = json.loads(run.stdout)
    assert run.exit_code == 0
    assert answer["paths"][0] == {"cost": [1, 10], "nodes": ["s", "t"], "arcs": [1]}
    assert (answer["algorithm"], answer["status"]) == ("t-bda", "complete")
    assert "3 efficient paths, by t-bda" in run.stderr


def test_the_output_name_gives_the_format(folder):
    assert tmda("solve graph.csv -s s -t t -o front.json").exit_code == 0
    assert costs((folder / "front.json").read_text()) == FRONT


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-s s -t tt", "no node 'tt'"),
        ("-s s", "-t NODE"),
        ("-s s -t t --add-hops --algorithm boa", "exactly 2 objectives"),
        ("-s s -t t --jobs 2", "--queries"),
        ("-s s -t t --format geojson", "coordinates"),
        ("--queries missing.txt", "missing.txt"),
    ],
)
def test_bad_input_exits_with_2_and_keeps_the_old_output(folder, arguments, message):
    (folder / "old.txt").write_text("kept")
    run = tmda(f"solve graph.csv -o old.txt {arguments}")
    assert (run.exit_code, message in run.stderr) == (2, True)
    assert (folder / "old.txt").read_text() == "kept"


def test_the_output_may_not_be_an_input(folder):
    run = tmda("solve graph.csv -s s -t t -o ./graph.csv")
    assert run.exit_code == 2
    assert (folder / "graph.csv").read_text() == SHORTCUT


def test_a_batch_goes_on_past_bad_queries(folder):
    (folder / "pairs.txt").write_text("s t\ns nowhere\nlonely\nw t\n")
    run = tmda("solve graph.csv --queries pairs.txt -o fronts.jsonl")
    lines = (folder / "fronts.jsonl").read_text().splitlines()
    assert run.exit_code == 2
    assert sorted(map(costs, lines)) == [[], [[1, 2]], FRONT]
    assert "line 3" in run.stderr
    assert "no node 'nowhere'" in run.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.slow
def test_ctrl_c_prints_the_partial_front_and_exits_with_3(folder):
    assert tmda("generate grid --width 150 --height 150 --objectives 4 -o big.json").exit_code == 0
    command = [sys.executable, "-m", "tmda", "solve", "big.json", "-o", "front.json"]
    command += ["--time-limit", "120"]  # so that a lost Ctrl-C fails the test, and does not hang it
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        assert any(line.startswith("Searching") for line in run.stderr)
        run.send_signal(signal.SIGINT)
        assert "partial" in run.stderr.read()
    answer = json.loads((folder / "front.json").read_text())
    assert (run.returncode, answer["status"]) == (3, "cancelled")
    assert answer["paths"]


def test_budgets_are_inclusive_and_can_be_repeated(folder):
    line = "solve graph.csv -s s -t t --format json --budget c1=3"
    assert costs(tmda(line).stdout) == [[1, 10], [3, 4]]
    assert costs(tmda(f"{line} --budget c2=9.5").stdout) == [[3, 4]]


@pytest.mark.parametrize(
    ("budgets", "message"),
    [
        ("--budget 5", "NAME=VALUE"),
        ("--budget toll=5", "'toll'"),
        ("--budget c1=cheap", "'cheap'"),
        ("--budget c1=1 --budget c1=2", "two budgets for 'c1'"),
    ],
)
def test_a_bad_budget_is_named(folder, budgets, message):
    run = tmda(f"solve graph.csv -s s -t t {budgets}")
    assert run.exit_code == 2
    assert message in run.stderr


def test_representatives_keep_their_numbers_in_one_query_and_in_a_batch(folder):
    (folder / "pairs.txt").write_text("s t\n")
    for query in ("-s s -t t", "--queries pairs.txt"):
        run = tmda(f"solve graph.csv {query} --format json --representatives 2")
        paths = json.loads(run.stdout)["paths"]
        assert [(path["number"], path["cost"]) for path in paths] == [(1, [1, 10]), (3, [4, 3])]


def test_a_saved_csv_is_marked_as_utf8_for_excel_and_standard_output_is_not(folder):
    (folder / "towns.csv").write_text("from,to,km\nKöln,Bonn,30\n", "utf-8")
    printed = tmda("solve towns.csv -s Köln -t Bonn --format csv").stdout_bytes
    tmda("solve towns.csv -s Köln -t Bonn -o front.csv")
    assert (folder / "front.csv").read_bytes() == b"\xef\xbb\xbf" + printed


@pytest.mark.parametrize("query", ["-s s -t t", "--queries pairs.txt"])
def test_a_locked_output_is_kept_under_another_name(folder, monkeypatch, query):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    (folder / "pairs.txt").write_text("s t\n")
    (folder / "front.json").write_text("open in another program")
    monkeypatch.setattr("pathlib.Path.replace", refuse)
    run = tmda(f"solve graph.csv {query} -o front.json")
    assert "front-2.json" in run.stderr
    assert costs((folder / "front-2.json").read_text()) == FRONT
    assert (folder / "front.json").read_text() == "open in another program"
