"""Ends given as places."""

import pickle
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pyproj
import pytest

import tmda
from tests.town import PLACES, town
from tmda import InputError, samples
from tmda.generate import generate
from tmda.graph import graph_from_arcs
from tmda.maps.geography import DEGREES
from tmda.maps.places import Place, typed_place

# Web Mercator doubles distances here, and the last is in feet.
SYSTEMS = [DEGREES, "", "EPSG:3067", "EPSG:3857", "+proj=utm +zone=35 +datum=WGS84 +units=ft"]


@pytest.mark.parametrize("crs", SYSTEMS)
def test_a_place_in_degrees_finds_its_node_and_says_how_far_that_is(crs):
    graph = town(crs)
    assert graph.nearest(lat=60.0003, lon=24.930) == "c"
    assert graph.find_end(Place(60.0003, 24.93), "source")[1] == [
        "The source is node 'c', 33 m from 60.0003, 24.93."
    ]
    x, y = graph.coordinates[3]
    assert graph.nearest(x=x, y=y) == "d"


def test_the_nearest_node_is_that_of_a_search_over_all_nodes():
    graph, rng = samples.load("helsinki"), np.random.default_rng(0)
    lons, lats = graph.coordinates.T
    for lon, lat in rng.uniform((24.933, 60.163), (24.955, 60.18), (40, 2)):
        at = np.full_like(lons, lon), np.full_like(lats, lat)
        metres = pyproj.Geod(a=6_371_009, f=0).inv(*at, lons, lats)[2]
        assert graph.nearest(lat=lat, lon=lon) == graph.nodes[metres.argmin()]


def test_a_dead_end_gives_way_as_a_source_and_not_as_a_target():
    graph, at_stub = town(), Place(*PLACES["stub"][::-1])
    assert graph.nearest(lat=at_stub.first, lon=at_stub.second) == "b"
    node, (note,) = graph.find_end(at_stub, "source")
    assert graph.name(node) == "b"
    assert "11 m from" in note
    assert "A nearer node leads to only a small part" in note
    assert graph.name(graph.find_end(at_stub, "target")[0]) == "stub"


def test_the_note_says_so_if_even_the_best_node_near_a_place_is_cut_off():
    arcs = [(i, (i + 1) % 50, (1,)) for i in range(50)] + [(0, 50, (1,)), (50, 51, (1,))]
    arcs += [(51, 52, (1,)), (51, 53, (1,))]
    points = [(24 + i / 100, 60) for i in range(50)] + [(24 + i / 1e4, 60.01) for i in range(4)]
    graph = replace(graph_from_arcs(arcs), coordinates=np.array(points), crs=DEGREES)
    node, (note,) = graph.find_end(Place(60.01, 24.0003), "source")
    assert node == 51
    assert note.endswith("It leads to only 2 other nodes, and no node near it is well connected.")


def test_a_dead_end_that_is_much_nearer_is_taken():
    graph = town()
    points = graph.coordinates.copy()
    points[4] = 24.943, 60.002
    assert replace(graph, coordinates=points).nearest(lat=60.002, lon=24.943) == "stub"


@pytest.mark.parametrize("crs", SYSTEMS)
@pytest.mark.parametrize(
    ("place", "message"),
    [
        ({"lat": 24.93, "lon": 60.0}, "seem to be swapped.*as in 60, 24.93"),
        ({"lat": 60.1, "lon": 24.93}, "far outside the map, which covers latitudes 60.0000 to"),
        ({"lat": 420.0, "lon": 24.93}, "far outside"),
        ({"x": 1e15, "y": 0}, "far outside the map, which in its own units"),
        ({"lat": float("nan"), "lon": 24.93}, "not a place"),
        ({"lat": "north", "lon": 24.93}, "two numbers"),
        ({"lat": 60, "x": 24.93}, "`lat=` and `lon=`"),
    ],
)
def test_a_bad_place_is_refused(crs, place, message):
    with pytest.raises(InputError, match=message):
        town(crs).nearest(**place)


def test_without_a_reference_system_a_typed_place_is_x_and_y():
    ring = graph_from_arcs([(i, (i + 1) % 300, [1]) for i in range(300)])
    unit_square = replace(ring, coordinates=np.random.default_rng(0).random((300, 2)))
    for graph in (generate("road", nodes=400), samples.load("shortcut"), unit_square):
        assert graph.find_end(Place(*graph.coordinates[1]), "source")[0] == 1
    with pytest.raises(InputError, match="not degrees"):
        generate("road", nodes=400).nearest(lat=60, lon=25)
    with pytest.raises(InputError, match="no coordinates"):
        ring.nearest(x=0, y=0)


def test_dimacs_millionths_are_degrees():
    graph = town("")
    graph = replace(graph, coordinates=(graph.coordinates * 10**6).round(), shapes=None)
    for place in (Place(60, 24.94), Place(24_940_000, 60_000_000)):
        assert graph.find_end(place, "source")[0] == 3


def test_only_projected_graphs_need_pyproj(monkeypatch):
    in_degrees, projected = town(), town("EPSG:3067")
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert in_degrees.nearest(lat=60, lon=24.94) == "d"
    assert projected.nearest(x=projected.coordinates[3, 0], y=projected.coordinates[3, 1]) == "d"
    with pytest.raises(InputError, match=r"pip install .*\[gis\]"):
        projected.nearest(lat=60, lon=24.94)


@pytest.mark.parametrize("crs", ["no such system", "+proj=longlat +nadgrids=./grid.gsb"])
def test_a_faulty_system_or_one_that_names_a_file_counts_as_unknown(crs):
    assert not replace(town(), crs=crs).geography.is_on_globe


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("60.1655, 24.9370", (60.1655, 24.937)),
        (" (−33.9 18.4) ", (-33.9, 18.4)),
        ("60,25", (60, 25)),
        ("60,17; 24,94", (60.17, 24.94)),
        ("33.9° S, 70.6° W", (-33.9, -70.6)),
        ("24.9E 60.1N", (60.1, 24.9)),
        ("6062069237", None),
        ("1,2,3", None),
        ("Route 66, 5", None),
    ],
)
def test_typed_places(text, numbers):
    place = typed_place(text)
    assert (place and (place.first, place.second)) == numbers


def test_a_batch_takes_places_from_a_dataframe():
    trips = pd.DataFrame(
        {"to_lon": 24.94, "to_lat": [60.0, 10.0], "from_lon": 24.93, "from_lat": 60.0}
    )
    found, refused = tmda.solve_many(town("EPSG:3067"), trips)
    assert (found.source, found.target, found.costs[0]) == ("c", "d", (5, 5))
    assert "The target is node 'd', 0 m from 60, 24.94." in found.notes
    assert (refused.status, refused.target) == ("error", "10, 24.94")


def test_a_place_gets_the_same_node_however_many_were_asked_for_before():
    graph, rng = generate("road", nodes=2500), np.random.default_rng(0)
    kept = rng.random(graph.arc_count) < 0.8  # which leaves dead ends and parts that are cut off
    arcs = {name: getattr(graph, name)[kept] for name in ("tails", "heads", "costs")}
    graph = replace(graph, **arcs, zones=rng.random(len(graph.nodes)) < 0.02)
    for x, y in graph.coordinates[rng.integers(len(graph.nodes), size=60)]:
        place = Place(x, y, "x,y")
        assert graph.locator.snap(place) == replace(graph).locator.snap(place)


def test_a_graph_can_be_pickled_after_a_place_was_found():
    graph = generate("road", nodes=100)
    x, y = graph.coordinates[7]
    assert graph.nearest(x=x, y=y) == graph.nodes[7]
    assert pickle.loads(pickle.dumps(graph)).nearest(x=x, y=y) == graph.nodes[7]
