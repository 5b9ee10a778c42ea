"""No command harms a file, and each says why it cannot write one."""

import csv
import json
import os
import subprocess
import sys
from collections import Counter

import click
import pytest
from click.testing import CliRunner

from tmda.cli import COMMANDS, main
from tmda.cli.outputs import OUTPUT, WritingCommand

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and devices")
# Each of six stages has two arcs, so from node v there are 2 ** (6 - v) efficient paths to node 6.
STAGES = "from,to,time,toll\n" + "".join(
    f"{v},{v + 1},{2**v},0\n{v},{v + 1},0,{2**v}\n" for v in range(6)
)
FILES = {
    "graph.csv": STAGES,
    "nodes.csv": "id,x,y\n" + "".join(f"{v},24.{v},60.1\n" for v in range(7)),
    "pairs.txt": "".join(f"{v} 6\n" for v in reversed(range(6))),
    "mine.py": "def solve(arcs, source, target):\n    return []\n",
    "class.csv": "Name\nAda Lovelace\n",
    "old.csv": "an earlier result\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


def tmda(line):
    return CliRunner().invoke(main, line.split())


def in_a_process(line, before="", **options):
    """`before` is Python code that sets a limit."""
    script = f"import os, resource\n{before}\nfrom tmda.cli import main\nmain()"
    command = [sys.executable, "-B", "-c", script, *line.split()]
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    run = subprocess.run(command, stderr=subprocess.PIPE, text=True, env=buffered, **options)
    assert "Traceback" not in run.stderr
    assert "Exception ignored" not in run.stderr
    return run


def disk_of(size):
    return f"resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


@pytest.mark.parametrize(
    "line",
    [
        "check mine.py --html mine.py",
        "solve graph.csv --queries pairs.txt -o ./pairs.txt",
        "export graph.csv -s 0 -t 6 -o graph.csv",
        "worksheet --class-list class.csv -o class.csv",
        "grade . --class-list class.csv --summary class.csv",
    ],
)
def test_no_output_may_be_an_input(folder, line):
    run = tmda(line)
    assert (run.exit_code, "is also an input" in run.stderr) == (2, True)
    assert contents(folder) == FILES


def test_every_option_for_an_output_file_is_checked():
    for name in set(COMMANDS) - {"site", "app", "generate"}:
        command = main.get_command(click.Context(main), name)
        assert isinstance(command, WritingCommand)
        assert any(parameter.type is OUTPUT for parameter in command.params)


@pytest.mark.parametrize(("output", "cause"), [("no/out.csv", "No such file"), (".", "a folder")])
def test_a_place_that_cannot_be_written_is_refused_before_the_work(folder, output, cause):
    run = tmda(f"solve graph.csv -s 0 -t 6 -o {output}")
    assert (run.exit_code, cause in run.stderr, "Read" in run.stderr) == (2, True, False)
    assert contents(folder) == FILES


@on_linux
@pytest.mark.parametrize("query", ["-s 0 -t 6", "--queries pairs.txt"])
def test_a_read_only_file_is_left_as_it_was(folder, query):
    folder.chmod(0o777)
    (folder / "old.csv").chmod(0o444)
    # Root may write anything, so it takes on the identity of another user.
    not_root = "if os.getuid() == 0: os.setresuid(65534, 0, 0)"
    run = in_a_process(f"solve graph.csv {query} -o old.csv", not_root)
    assert (run.returncode, "old.csv is read-only" in run.stderr) == (2, True)
    assert contents(folder) == FILES


@on_linux
@pytest.mark.parametrize("place", ["-o out.csv", "-o out.geojson", "appended"])
def test_a_batch_on_a_full_disk_keeps_whole_results_only(folder, place):
    line = "solve graph.csv nodes.csv --queries pairs.txt --jobs 1"
    if place == "appended":
        with open("out.csv", "a") as stream:
            run = in_a_process(f"{line} --format csv", disk_of(2500), stdout=stream)
    else:
        run = in_a_process(f"{line} {place}", disk_of(2500))
    assert (run.returncode, "File too large" in run.stderr) == (2, True)
    if "geojson" in place:
        features = json.loads((folder / "out.geojson").read_text())["features"]
        rows = [feature["properties"] for feature in features]
    else:
        text = (folder / "out.csv").read_text()
        assert text.endswith("\n")
        rows = list(csv.DictReader(text.splitlines()))
    sizes = Counter(int(row["source"]) for row in rows)
    assert 1 < len(sizes) < 6
    assert sizes == {source: 2 ** (6 - source) for source in sizes}


@on_linux
@pytest.mark.parametrize("query", ["-s 0 -t 6", "--queries pairs.txt"])
def test_an_old_file_stays_if_not_one_result_fits(folder, query):
    assert in_a_process(f"solve graph.csv {query} -o old.csv", disk_of(60)).returncode == 2
    assert contents(folder) == FILES


@on_linux
@pytest.mark.parametrize(
    "line", ["solve graph.csv -s 5 -t 6", "solve graph.csv --queries pairs.txt", "check mine.py"]
)
def test_a_full_standard_output_is_named(line):
    with open("/dev/full", "w") as full:
        run = in_a_process(line, stdout=full)
    assert run.returncode == 2
    assert "Cannot write to standard output: No space left" in run.stderr


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("export graph.csv -s 5 -t 6 -o slide.pdf", "slide.pdf is HTML"),
        ("worksheet --kinds dominance -o sheet.tex", "For a PDF"),
        ("solve graph.csv -s 5 -t 6 -o front.xlsx", "front.xlsx is plain text"),
        ("export graph.csv -s 5 -t 6 -o slide.HTML", None),
        ("solve graph.csv -s 5 -t 6 -o front.jsonl", None),
    ],
)
def test_a_name_that_promises_another_format_gets_a_warning(folder, line, warning):
    run = tmda(line)
    assert run.exit_code == 0
    assert (folder / line.split()[-1]).stat().st_size
    assert warning in run.stderr if warning else "whatever its name" not in run.stderr


@pytest.mark.parametrize("ending", ["shp", "shx", "dbf", "prj", "cpg"])
def test_no_file_of_a_shapefile_can_be_an_output(folder, ending):
    for part in ("shp", "shx", "dbf", "prj", "cpg"):
        (folder / f"roads.{part}").write_text("a part of the layer")
    before = contents(folder)
    run = tmda(f"solve roads.shp -s 1 -t 2 -o roads.{ending}")
    assert f"roads.{ending} is also an input" in run.stderr
    assert contents(folder) == before
