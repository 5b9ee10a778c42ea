"""Paths follow the streets' lines, and are described by the streets' names."""

import csv
import io
import json
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tmda
from tests.town import BENDS, PLACES, town
from tmda import InputError
from tmda.analysis import routes
from tmda.formats.results import result_chunks
from tmda.graph import graph_from_arcs
from tmda.maps.geography import DEGREES


def text_of(result, format):
    return "".join(result_chunks(result, format))


@pytest.mark.parametrize("crs", [DEGREES, "", "EPSG:3067", "EPSG:3857"])
def test_geojson_is_in_degrees_and_follows_each_line_in_the_direction_of_travel(crs):
    result = tmda.solve(town(crs), "b", "a")
    saved = json.loads(text_of(result, "geojson"))
    assert saved["features"] == result.__geo_interface__["features"]
    assert saved["notes"] == []
    straight, bent = (feature["geometry"]["coordinates"] for feature in saved["features"])
    np.testing.assert_allclose(straight, [PLACES[node] for node in "bdca"], atol=1e-8, rtol=0)
    np.testing.assert_allclose(bent, [PLACES["b"], *BENDS[::-1], PLACES["a"]], atol=1e-8, rtol=0)


def test_geojson_says_what_it_lacks(monkeypatch):
    straight = tmda.solve(replace(town(), shapes=None), "a", "b")
    assert "straight from node to node" in text_of(straight, "geojson")
    projected = tmda.solve(town("EPSG:3067"), "a", "b")
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert "needs pyproj" in text_of(projected, "geojson")
    with pytest.raises(InputError, match="needs pyproj"):
        projected.__geo_interface__  # noqa: B018


def test_every_format_names_the_streets():
    result = tmda.solve(town(), "a", "b")
    paths = json.loads(text_of(result, "json"))["paths"]
    assert [path["streets"] for path in paths] == [["Höga gatan"], ["Bent Lane"]]
    rows = csv.DictReader(io.StringIO(text_of(result, "csv")))
    assert [row["streets"] for row in rows] == ["Höga gatan", "Bent Lane"]
    assert text_of(result, "table").splitlines()[2].split(None, 2) == ["9", "0", "Bent Lane"]
    assert text_of(tmda.solve(town(), "a", "c"), "table").endswith("a -> c\n")


def test_a_long_route_is_described_by_its_longest_streets():
    steps = [9, 1, 9, 9, 2, 9, 9, 9, 9, 9]
    graph = replace(
        graph_from_arcs([(i, i + 1, [1]) for i in range(10)]),
        coordinates=np.outer(np.cumsum([0, *steps]), [1.0, 0]),
        streets=np.array(list("ABCDEFGHIJ"), object),
    )
    assert routes.description(graph, 0, [0, 1]) == "Along A, B"
    assert routes.description(graph, 0, list(range(10))) == "Mainly along A, C, D, F, G, H, I, J"


def test_an_empty_result_keeps_the_costs_numeric_and_says_why_it_has_no_path():
    graph = replace(town(), decimals=(1, 0))
    found, empty = tmda.solve(graph, "a", "b"), tmda.solve(graph, "stub", "a")
    table = pd.concat([found.to_dataframe(), empty.to_dataframe()])
    assert table.dtypes.tolist()[:2] == [np.float64, np.int64]
    with pytest.raises(IndexError, match=r"has no paths\. There is no path from 'stub' to 'a'"):
        empty.paths[0]
    with pytest.raises(IndexError, match=r"The last is paths\[1\]"):
        found.paths[2]


def test_a_one_way_dead_end_among_two_way_streets_is_no_reason_to_ignore_directions():
    assert "one-way or closed streets" in tmda.solve(town(), "stub", "a").notes[-1]
    one_way = graph_from_arcs([(i, i + 1, [1]) for i in range(9)])
    assert "`undirected=True`" in tmda.solve(one_way, 9, 0).notes[-1]
