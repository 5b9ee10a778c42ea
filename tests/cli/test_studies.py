"""`tmda solve` with --all, several ends, stops, --costs-only and --summary."""

import csv
import json

import pytest
from click.testing import CliRunner

import tmda as package
from tmda.cli import main

ARCS = "from,to,time,toll\ns,v,1,1\ns,t,1,10\ns,w,2,2\nv,t,2,4\nw,t,1,2\nv,w,2,0\n"
PLACES = {"s": (24.940, 60.170), "v": (24.944, 60.172), "w": (24.945, 60.168), "t": (24.95, 60.171)}
FROM_S = {"s": [[0, 0]], "v": [[1, 1]], "w": [[2, 2], [3, 1]], "t": [[1, 10], [3, 4], [4, 3]]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "g.csv").write_text(ARCS)
    rows = "".join(f"{node},{lon},{lat}\n" for node, (lon, lat) in PLACES.items())
    (tmp_path / "nodes.csv").write_text(f"id,lon,lat\n{rows}")
    (tmp_path / "trips.csv").write_text("source,target,who\ns,t,=Ada\nt,s,Bo\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def solve(line):
    return CliRunner().invoke(main, f"solve g.csv nodes.csv {line}", catch_exceptions=False)


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.mark.parametrize("more", ["", "--costs-only"])
def test_all_gives_each_nodes_front_in_every_format(more):
    answers = map(json.loads, solve(f"-s s --all --format json {more}").stdout.splitlines())
    assert {a["target"]: [path["cost"] for path in a["paths"]] for a in answers} == FROM_S
    wanted = [[node, *cost] for node, front in FROM_S.items() for cost in front]
    rows = rows_of(solve(f"-s s --all --format csv {more}").stdout)
    assert [[row["target"], int(row["time"]), int(row["toll"])] for row in rows] == wanted
    assert ("nodes" in rows[0]) == (not more)
    features = json.loads(solve(f"-s s --all --format geojson {more}").stdout)["features"]
    assert [
        [f["properties"][key] for key in ("target", "time", "toll")] for f in features
    ] == wanted
    ends = [f["geometry"]["coordinates"] for f in features]
    assert [tuple(end if more else end[-1]) for end in ends] == [PLACES[row[0]] for row in wanted]
    assert "s to w: complete" in solve(f"-s s --all {more}").stdout


def test_all_to_a_target_leaves_out_the_nodes_with_no_path_within_the_budget():
    run = solve("-t t --all --budget toll=2 --format csv")
    assert [row["nodes"] for row in rows_of(run.stdout)] == ["v -> w -> t", "w -> t", "t"]
    assert "Left out 1 node with no path" in run.stderr


@pytest.mark.parametrize("more", ["-t t", "--epsilon 0.1", "--via v", "--algorithm mda"])
def test_all_refuses_what_it_would_ignore(more):
    run = solve(f"-s s --all {more}")
    assert (run.exit_code, "--all" in run.stderr) == (2, True)


def test_several_ends_and_stops_may_be_places():
    line = "--any-source v --any-source 60.17,24.94 --via 60.168,24.945 -t t"
    run = solve(f"{line} --format json")
    answer = json.loads(run.stdout)
    assert [answer[key] for key in ("source", "via", "target")] == [["s", "v"], ["w"], "t"]
    assert [(path["cost"], path["nodes"]) for path in answer["paths"]] == [([3, 2], list("vwt"))]
    assert "The stop is node 'w', 0 m from" in run.stderr
    assert answer["version"] == package.__version__
    assert solve(line).stdout.splitlines()[-1].endswith("  v -> w -> t")
    [feature] = json.loads(solve(f"{line} --format geojson").stdout)["features"]
    assert list(map(tuple, feature["geometry"]["coordinates"])) == [PLACES[v] for v in "vwt"]


def test_a_repeated_target_counts_once_and_gets_a_warning():
    run = solve("-s s -t t -t v --format json")
    assert json.loads(run.stdout)["target"] == "v"
    assert "only 'v' counts" in run.stderr
    assert "--any-target" in run.stderr


def test_a_batch_writes_costs_only_and_a_summary(folder):
    run = solve("--queries trips.csv --jobs 1 --costs-only -o fronts.csv --summary summary.csv")
    assert run.exit_code == 0
    assert (folder / "fronts.csv").read_text().splitlines() == [
        "source,target,status,time,toll,who",
        *(f"s,t,complete,{time},{toll},'=Ada" for time, toll in FROM_S["t"]),
        "t,s,complete,,,Bo",
    ]
    rows = rows_of((folder / "summary.csv").read_text())
    assert [(row["query"], row["front_size"], row["who"]) for row in rows] == [
        ("0", "3", "'=Ada"),
        ("1", "0", "Bo"),
    ]
    assert min(float(rows[0]["cpu_seconds"]), float(rows[0]["wall_seconds"])) > 0


def test_one_query_writes_costs_only_and_a_summary(folder):
    run = solve("-s s -t w --costs-only --representatives 1 --summary summary.csv")
    assert run.stdout.split() == ["number", "time", "toll", "1", "2", "2"]
    assert [row["front_size"] for row in rows_of((folder / "summary.csv").read_text())] == ["2"]
