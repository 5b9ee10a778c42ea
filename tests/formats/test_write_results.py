import csv
import io
import json
from dataclasses import replace
from decimal import Decimal

import pytest

import tmda
from tests.sample_files import SHORTCUT_CSV, read
from tmda import InputError, samples
from tmda.formats import Upload, results
from tmda.formats.queries import read_queries
from tmda.formats.results import batch_chunks, batch_header, result_chunks
from tmda.generate import generate


def text_of(result, format):
    return "".join(result_chunks(result, format))


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


@pytest.fixture(scope="module")
def shortcut():
    return tmda.solve(read(SHORTCUT_CSV), "s", "t")


def test_json(shortcut):
    answer = json.loads(text_of(shortcut, "json"))
    assert list(answer) == [
        *("source", "target", "objectives", "algorithm", "queue", "status", "notes"),
        *("assumptions", "version", "paths", "stats"),
    ]
    assert answer["paths"] == [
        {"cost": [1, 10], "nodes": ["s", "t"], "arcs": [1]},
        {"cost": [3, 4], "nodes": ["s", "w", "t"], "arcs": [2, 4]},
        {"cost": [4, 3], "nodes": ["s", "v", "w", "t"], "arcs": [0, 5, 4]},
    ]


def test_table_and_csv(shortcut):
    assert text_of(shortcut, "table").splitlines()[:2] == ["time  toll  path", "   1    10  s -> t"]
    assert rows_of(text_of(shortcut, "csv"))[::2] == [
        ["time", "toll", "nodes", "arcs"],
        ["3", "4", "s -> w -> t", "2 4"],
    ]


def test_a_partial_csv_says_so(shortcut):
    rows = rows_of(text_of(replace(shortcut, status="cancelled"), "csv"))
    assert [row[0] for row in rows] == ["status", *["cancelled"] * 3]


def test_every_digit_is_exact_and_arcs_count_closed_rows():
    result = tmda.solve(read("s,t,inf,0\ns,t,123456789.123456789,2"), "s", "t")
    (path,) = json.loads(text_of(result, "json"), parse_float=Decimal)["paths"]
    assert (path["cost"], path["arcs"]) == ([Decimal("123456789.123456789"), 2], [1])


def test_names_stay_text():
    result = tmda.solve(read("from,to,=2+2,b\n=1+1,a\x1b[2J,1,1"), "=1+1", "a\x1b[2J")
    header, row = rows_of(text_of(result, "csv"))
    assert (header[0], row[2][:5]) == ("'=2+2", "'=1+1")
    assert "\x1b" not in text_of(result, "table") + text_of(result, "json")


def test_geojson(shortcut):
    graph = samples.load("shortcut")
    source, target = graph.coordinates[[graph.source, graph.target]].tolist()
    first = json.loads(text_of(tmda.solve(graph, "s", "t"), "geojson"))["features"][0]
    assert first["geometry"] == {"type": "LineString", "coordinates": [source, target]}
    assert first["properties"] == {"c1": 1, "c2": 10, "nodes": ["s", "t"], "arcs": [1]}
    (empty,) = json.loads(text_of(tmda.solve(graph, "s", "s"), "geojson"))["features"]
    assert empty["geometry"]["coordinates"] == [source, source]
    with pytest.raises(InputError, match="needs coordinates"):
        result_chunks(shortcut, "geojson")


def test_paths_that_share_arcs_are_each_whole():
    result = tmda.solve(generate("exponential", stages=5), "0", "5")
    paths = json.loads(text_of(result, "json"))["paths"]
    assert [path["cost"] for path in paths] == [[i, 31 - i] for i in range(32)]
    assert [(p["nodes"], p["arcs"]) for p in paths] == [(p.nodes, p.arcs) for p in result.paths]


def test_a_batch_has_a_line_or_row_for_every_query(shortcut):
    batch = [shortcut, tmda.solve(shortcut.graph, "t", "s")]

    def written(format):
        chunks = (chunk for result in batch for chunk in batch_chunks(result, format))
        return batch_header(shortcut, format) + "".join(chunks)

    assert [len(json.loads(line)["paths"]) for line in written("json").splitlines()] == [3, 0]
    rows = rows_of(written("csv"))
    assert rows[0] == ["source", "target", "status", "time", "toll", "nodes", "arcs"]
    assert rows[4] == ["t", "s", "complete", "", "", "", ""]
    assert "t to s: complete\nNo paths." in written("table")


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n\n# more\n3\t4\n",
        "1,2\r\n3, 4",
        "\ufeffid;Target;Source\nq1;2;1\nq2;4;3\n",
        "s,t\n1,2\n3,4\n",
        "c two queries\np aux sp p2p 2\nq 1 2\nq 3 4\n",
    ],
)
def test_queries(text):
    queries = read_queries(Upload("queries", text.encode()))
    assert (queries.pairs, queries.problems) == ([("1", "2"), ("3", "4")], [])


def test_a_bad_query_does_not_lose_the_others():
    queries = read_queries(Upload("q.txt", b"s t\nv\ns v w\nv t\n"))
    assert queries.pairs == [("s", "t"), ("v", "t")]
    assert [problem[:13] for problem in queries.problems] == ["q.txt, line 2", "q.txt, line 3"]
    with pytest.raises(InputError, match="no queries"):
        read_queries(Upload("q.csv", b"source,target\n"))


def test_some_paths_keep_their_numbers(shortcut):
    answer = json.loads("".join(result_chunks(shortcut, "json", only=[2, 0])))
    assert answer["front_size"] == 3
    assert [(p["number"], p["arcs"]) for p in answer["paths"]] == [(3, [0, 5, 4]), (1, [1])]
    rows = rows_of("".join(result_chunks(shortcut, "csv", only=[1])))
    assert [row[:3] for row in rows] == [["number", "time", "toll"], ["2", "3", "4"]]
    assert "".join(result_chunks(shortcut, "table", only=[1])).splitlines()[1].split()[0] == "2"
    header = batch_header(shortcut, "csv", numbered=True)
    chunks = [*batch_chunks(shortcut, "csv", only=[1]), *batch_chunks(shortcut, "csv", only=[])]
    assert [row[3:5] for row in rows_of(header + "".join(chunks))] == [
        ["number", "time"],
        ["2", "3"],
        ["", ""],
    ]


def test_json_says_which_budgets_held(shortcut):
    result = tmda.solve(shortcut.graph, "s", "t", budgets={"toll": 4})
    assert json.loads(text_of(result, "json"))["budgets"] == {"toll": 4}


def test_a_saved_csv_tells_excel_its_encoding_where_that_matters(shortcut):
    graph = read("Köln,Bonn,1")
    assert [results.file_start(graph, format) for format in ("csv", "json")] == ["\ufeff", ""]
    assert results.file_start(shortcut.graph, "csv") == ""


@pytest.mark.parametrize(("x", "projected"), [(-179.5, False), (690309, True)])
def test_geojson_says_when_its_coordinates_are_not_degrees(x, projected):
    result = tmda.solve(read(SHORTCUT_CSV, f"id,x,y\ns,{x},50\nt,0,0"), "s", "t")
    notes = json.loads(text_of(result, "geojson"))["notes"]
    assert any("must be in degrees" in note for note in notes) == projected
