"""`tmda solve` with places for ends, and with a batch's own columns."""

import csv
import io
import json

import pytest
from click.testing import CliRunner

from tmda.cli import main

# A street from a to b, with a slow way round by c. The nodes are 556 m and 222 m apart.
ARCS = "from,to,time,toll\na,b,1,5\nb,a,1,5\na,c,2,0\nc,b,2,0\nO,D,1,1\n"
NODES = "id,lat,lon\na,60.002,24.93\nb,60.002,24.94\nc,60,24.93\n"


@pytest.fixture
def solve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "arcs.csv").write_text(ARCS)
    (tmp_path / "nodes.csv").write_text(NODES)

    def run(*arguments, queries=None):
        if queries:
            (tmp_path / "trips.csv").write_text(queries, "utf-8")
            arguments += "--queries", "trips.csv", "--jobs", "1"
        return CliRunner().invoke(main, ["solve", "arcs.csv", "nodes.csv", *arguments])

    return run


def test_a_place_says_which_node_it_took(solve):
    run = solve("--source-near", "60.0021,24.93", "-t", "b", "--format", "json")
    answer, note = json.loads(run.stdout), "The source is node 'a', 11 m from 60.0021, 24.93."
    assert [path["cost"] for path in answer["paths"]] == [[1, 5], [4, 0]]
    assert note in answer["notes"]
    assert note in run.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-s a --target-near 24.94,60.002", "the latitude comes first"),
        ("-s a --target-near home", "--target-near as LAT,LON"),
        ("-s a --source-near 60,24.93 -t b", "either -s or --source-near"),
        ("-s 60,24.93 -t b", "use --source-near"),
    ],
)
def test_a_bad_place_is_named(solve, arguments, message):
    run = solve(*arguments.split())
    assert (run.exit_code, message in run.stderr) == (2, True)


@pytest.mark.parametrize(
    "queries",
    [
        "trip_id,O,D\n007,a,b\n",
        "D;O;trip_id\nb;a;007\n",
        "trip_id,o_zone_id,d_zone_id\n007,a,b\n",
        "trip_id,from_lat,from_lon,to_lat,to_lon\n007,60.002,24.93,60.002,24.94\n",
        "dlon;dlat;olon;olat;trip_id\n24,94;60,002;24,93;60,002;007\n",
        "trip_id,x1,y1,x2,y2\n007,24.93,60.002,24.94,60.002\n",
        "from,to,lat1,lng1,lat2,lng2,trip_id\nHome,Work,60.002,24.93,60.002,24.94,007\n",
        "trip_id,PickupLatitude,PickupLongitude,DropoffLatitude,DropoffLongitude\n"
        "007,60.002,24.93,60.002,24.94\n",
    ],
)
def test_a_batch_finds_its_ends_and_keeps_its_other_columns(solve, queries):
    rows = list(csv.DictReader(io.StringIO(solve("--format", "csv", queries=queries).stdout)))
    found = [(row["trip_id"], row["source"], row["target"], row["time"]) for row in rows]
    assert found == [("007", "a", "b", "1"), ("007", "a", "b", "4")]


def test_a_first_line_that_names_two_nodes_is_a_query(solve):
    assert len(solve("--format", "json", queries="O,D\na,b\n").stdout.splitlines()) == 2


def test_carried_columns_stay_text_and_reach_every_format(solve, tmp_path):
    queries = "source,target,time,who\na,b,08:00,=Åsa\nb,nowhere,09:00,\n"
    solve("-o", "out.csv", queries=queries)
    text = (tmp_path / "out.csv").read_text("utf-8")
    header, refused, first, _ = csv.reader(io.StringIO(text))
    assert header == [
        *("\ufeffsource", "target", "status", "time", "toll", "nodes", "arcs", "time (2)", "who")
    ]
    assert (first[-2:], refused[2:]) == (["08:00", "'=Åsa"], ["error", *[""] * 4, "09:00", ""])
    lines = solve("--format", "json", queries=queries).stdout.splitlines()
    assert json.loads(lines[1])["query"] == {"time": "08:00", "who": "=Åsa"}
    assert "a to b (time 08:00, who =Åsa): complete" in solve(queries=queries).stdout


def test_a_batch_as_geojson_has_a_feature_for_each_path_and_each_failed_query(solve, tmp_path):
    queries = "id,lat1,lon1,lat2,lon2\n1,60.0021,24.93,60.002,24.94\n2,0,0,60,24.93\n3,x,1,2,3\n"
    run = solve("-o", "out.geojson", queries=queries)
    assert (run.exit_code, "line 4" in run.stderr, "far outside" in run.stderr) == (2, True, True)
    refused, direct, _ = json.loads((tmp_path / "out.geojson").read_text())["features"]
    assert (refused["properties"]["status"], refused["geometry"]) == ("error", None)
    assert direct["geometry"]["coordinates"] == [[24.93, 60.002], [24.94, 60.002]]
    wanted = {"id": "1", "source": "a", "time": 1, "source_distance": 11.12, "target_distance": 0}
    assert wanted.items() <= direct["properties"].items()
