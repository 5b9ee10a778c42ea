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
def test_ctrl_c_prints_the_partial_front_and_exits_with_3(folder):
    assert tmda("generate grid --width 150 --height 150 --objectives 4 -o big.json").exit_code == 0
    command = [sys.executable, "-m", "tmda", "solve", "big.json", "-o", "front.json"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        assert any(line.startswith("Searching") for line in run.stderr)
        run.send_signal(signal.SIGINT)
        assert "partial" in run.stderr.read()
    answer = json.loads((folder / "front.json").read_text())
    assert (run.returncode, answer["status"]) == (3, "cancelled")
    assert answer["paths"]
