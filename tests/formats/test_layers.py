"""Map layers as GeoPandas saves them, and joining lines that name no ends."""

import io
import random
import sqlite3
import sys
from contextlib import closing
from itertools import pairwise

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from shapely import LineString, MultiLineString, Point

import tmda
from tests.sample_files import arc_list, layer, read, zipped
from tmda import InputError
from tmda.formats import AmbiguityError, Upload, memory_to_read

UTM, EAST, NORTH = "EPSG:32632", 500_000, 5_500_000


def in_utm(lines, **columns):
    shapes = [
        shapely.transform(line, lambda points: points + np.array([EAST, NORTH])) for line in lines
    ]
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=UTM)


# Elm meets Oak at an inner point. The bridge crosses Elm, and has no point in common with it.
TOWN = in_utm(
    [
        LineString([(0, 0), (100, 0), (400, 0)]),
        LineString([(100, 0), (100, 50)]),
        LineString([(200, -30), (200, 30)]),
    ],
    name=["Elm", "Oak", "Bridge"],
    oneway=["no", "yes", None],
    time=[8, 3, 1],
)
TOWN_ARCS = {
    ((0, 0), (100, 0), 2, "Elm"),
    ((100, 0), (0, 0), 2, "Elm"),
    ((100, 0), (400, 0), 6, "Elm"),
    ((400, 0), (100, 0), 6, "Elm"),
    ((100, 0), (100, 50), 3, "Oak"),
    ((200, -30), (200, 30), 1, "Bridge"),
    ((200, 30), (200, -30), 1, "Bridge"),
}


def drawn_arcs(graph):
    """Each arc as the two ends of its line, its first cost and its street."""
    arcs = set()
    for arc in range(graph.arc_count):
        line = graph.shapes.of_arc(arc)[[0, -1]]
        assert (line == graph.coordinates[[graph.tails[arc], graph.heads[arc]]]).all()
        ends = map(tuple, (line - (EAST, NORTH)).round(3).tolist())
        arcs.add((*ends, graph.in_user_units(graph.costs[arc])[0], graph.streets[arc]))
    return arcs


def saved(frame, folder, name, **options):
    path = folder / name
    if path.suffix == ".parquet":
        frame.to_parquet(path)
    elif path.suffix == ".csv":
        frame.to_csv(path, index=False)
    elif path.suffix == ".zip":
        frame.to_file(folder / "t.shp")
        path.write_bytes(zipped({part.name: part.read_bytes() for part in folder.iterdir()}))
    else:
        frame.to_file(path, **options)
    return path


@pytest.mark.parametrize(
    "name", ["t.gpkg", "t.shp", "t.shp.zip", "t.parquet", "t.geojson", "t.csv"]
)
def test_a_layer_is_joined_where_its_lines_share_a_point(name, tmp_path):
    graph = tmda.read(saved(TOWN, tmp_path, name))
    assert drawn_arcs(graph) == TOWN_ARCS
    assert any("2 separate parts" in note for note in graph.notes)
    assert name == "t.csv" or pyproj.CRS(graph.crs) == pyproj.CRS(UTM)


def test_frames_with_shapes_or_wkt_and_the_rows_behind_their_arcs():
    as_hex = pd.DataFrame(TOWN.drop(columns="geometry")).assign(geom=TOWN.geometry.to_wkb(hex=True))
    for frame in (TOWN, TOWN.to_wkt(), as_hex):
        graph = tmda.from_dataframe(frame)
        assert drawn_arcs(graph) == TOWN_ARCS
        assert frame["name"].iloc[graph.positions].tolist() == graph.streets.tolist()


def test_the_files_of_a_shapefile_together_and_one_missing(tmp_path):
    saved(TOWN, tmp_path, "t.shp")
    files = {path.suffix: Upload(path.name, path.read_bytes()) for path in tmp_path.iterdir()}
    assert drawn_arcs(tmda.read(*files.values())) == TOWN_ARCS
    with pytest.raises(InputError, match=r"Give its \.dbf file too"):
        tmda.read(files[".shp"], files[".shx"])
    with pytest.raises(InputError, match=r"Give its \.shp file too"):
        tmda.read(files[".dbf"])


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326", "EPSG:3857"])
def test_a_layer_with_no_cost_gets_its_length_in_metres_and_goes_both_ways(crs):
    graph = tmda.from_dataframe(TOWN[["geometry"]].to_crs(crs))
    assert graph.objectives == ("length",)
    lengths = sorted(graph.in_user_units(cost)[0] for cost in graph.costs)
    assert lengths == pytest.approx(sorted([50, 60, 100, 300] * 2), rel=0.005)
    offer = graph.assumptions[0].offers[0]
    assert tmda.from_dataframe(TOWN[["geometry"]], **{offer.option: offer.value}).arc_count == 4


def test_added_costs_on_pieces():
    added = {"elm": "length where name is Elm", "count": "1 where name is Elm"}
    graph = tmda.from_dataframe(TOWN, add_costs=added, close="name is not Elm")
    assert sorted(graph.costs.tolist()) == [[2, 100, 1]] * 2 + [[6, 300, 1]] * 2


def test_lines_in_parts_repeated_points_and_rows_without_a_line():
    parts = MultiLineString([[(0, 0), (5, 0), (5, 0), (10, 0)], [(50, 0), (80, 0)]])
    graph = tmda.from_dataframe(in_utm([parts, None], name=["A", "B"], oneway=True, time=[8, None]))
    assert drawn_arcs(graph) == {((0, 0), (10, 0), 2, "A"), ((50, 0), (80, 0), 6, "A")}


@pytest.mark.parametrize("seed", range(20))
def test_the_pieces_of_a_line_add_up_to_exactly_its_cost(seed):
    rng = random.Random(seed)
    cuts = sorted(rng.uniform(0, 900) for _ in range(6))
    cost = rng.choice(["1", "0.000000007", "123456789012.7", "0.3", "86.123456789"])
    spurs = [({"cost": 0}, [[x, 0], [x, 1]]) for x in cuts]
    graph = read(layer("LineString", ({"cost": cost}, [[x, 0] for x in cuts]), *spurs))
    pieces = graph.costs[graph.positions == 0, 0][:5]
    assert graph.cost_text(pieces.sum(), 0) == cost
    shares = [(b - a) / (cuts[-1] - cuts[0]) for a, b in pairwise(cuts)]
    assert pieces / pieces.sum() == pytest.approx(shares, abs=0.15 if cost[-1] == "7" else 1e-4)


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
@pytest.mark.parametrize("seed", range(3))
def test_a_line_that_ends_on_the_side_of_another_joins_it(seed, crs):
    rng = np.random.default_rng(seed)
    main = LineString(np.c_[np.arange(6) * 40, rng.uniform(0, 60, 6)])
    stops = np.sort(rng.uniform(0, main.length, 8))
    feet = shapely.get_coordinates(shapely.line_interpolate_point(main, stops)).round(4)
    # Every other side street stops 10 cm short.
    sides = [LineString([(x, 99), (x, y + 0.1 * (i % 2))]) for i, (x, y) in enumerate(feet)]
    graph = tmda.from_dataframe(
        in_utm([*sides[:4], main, *sides[4:]], oneway=[True] * 9).to_crs(crs)
    )
    pieces = [graph.in_user_units(cost)[0] for cost in graph.costs[graph.positions == 4]]
    assert pieces == pytest.approx(np.diff([0, *stops[::2], main.length]), rel=0.005, abs=0.01)
    assert "Joined 4 line ends to the side of another line." in graph.notes
    assert any("5 separate parts" in note for note in graph.notes)


def test_ends_with_unknown_names_are_found_by_where_the_lines_meet():
    places = {501: (0, 0), 502: (9, 0), 503: (9, 9), 504: (0, 9)}
    ends = [(501, 502), (502, 503), (504, 503), (501, 504), (501, 503)]
    lines = [LineString([places[a], places[b]]) for a, b in ends]
    starts, stops = zip(*ends, strict=True)
    frame = in_utm(lines, left=[1, 2, 3, 4, 5], right=[2, 3, 4, 5, 1], Q=stops, P=starts, km=7)
    assert arc_list(tmda.from_dataframe(frame, costs="km")) == [f"{a} {b} 7" for a, b in ends]


def test_a_line_that_is_drawn_against_its_row_is_turned():
    lines = [
        LineString(points)
        for points in ([(0, 0), (5, 5), (9, 0)], [(20, 0), (9, 0)], [(9, 0), (9, 9)])
    ]
    graph = tmda.from_dataframe(in_utm(lines, u=[1, 2, 2], v=[2, 3, 4], time=2, name="A"))
    assert {arc[:2] for arc in drawn_arcs(graph)} == {
        ((0, 0), (9, 0)),
        ((9, 0), (20, 0)),
        ((9, 0), (9, 9)),
    }


def test_the_layers_of_a_geopackage(tmp_path):
    saved(in_utm([Point(0, 0)], id=[1]), tmp_path, "t.gpkg", layer="stops")
    path = saved(TOWN, tmp_path, "t.gpkg", layer="roads")
    assert drawn_arcs(tmda.read(path)) == TOWN_ARCS
    saved(TOWN[:1], tmp_path, "t.gpkg", layer="rivers")
    with pytest.raises(AmbiguityError, match="which layer"):
        tmda.read(path)
    assert tmda.read(path, sheet="Rivers").arc_count == 2


def test_a_layer_of_points_places_a_tables_nodes(tmp_path):
    points = saved(in_utm([Point(0, 0), Point(3, 4)], id=["a", "b"]), tmp_path, "n.gpkg")
    graph = tmda.read(Upload("arcs.csv", b"from,to,km\na,b,1"), points)
    assert (graph.crs, graph.coordinates[1].tolist()) == (UTM, [EAST + 3, NORTH + 4])


def test_plain_parquet_keeps_its_index_lists_and_long_ids():
    index = pd.MultiIndex.from_tuples([(2**60 + 1, 2), (2, 3)], names=["u", "v"])
    content = pd.DataFrame({"km": [0.1, 2], "kind": [["a", "b"], ["c"]]}, index).to_parquet()
    assert arc_list(read(content, close="kind is c")) == [f"{2**60 + 1} 2 0.1"]


def test_without_the_extra(tmp_path, monkeypatch):
    files = [saved(TOWN, tmp_path, name) for name in ("t.gpkg", "t.shp", "t.parquet", "t.csv")]
    geojson = saved(TOWN, tmp_path, "t.geojson")
    with_ends = saved(TOWN.assign(u=[1, 2, 3], v=[2, 3, 4]), tmp_path, "ends.csv")
    for library in ("shapely", "pyogrio", "pyproj"):
        monkeypatch.setitem(sys.modules, library, None)
    for file in files:
        with pytest.raises(InputError, match=r"pip install .*\[gis\]"):
            tmda.read(file)
    assert drawn_arcs(tmda.read(geojson)) == TOWN_ARCS
    assert tmda.read(with_ends).arc_count == 5


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.vrt", "a.parquet"])
def test_a_file_that_points_to_another_is_not_followed(name, tmp_path):
    source = f"<SrcDataSource>{saved(TOWN, tmp_path, 't.geojson')}</SrcDataSource>"
    pointer = f'<OGRVRTDataSource><OGRVRTLayer name="t">{source}</OGRVRTLayer></OGRVRTDataSource>'
    for content in (pointer, zipped({name: pointer, "a.dbf": "x", "a.shx": "x"})):
        with pytest.raises(InputError):
            read(content, name=name)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("ALTER TABLE t RENAME TO old; CREATE VIEW t AS SELECT * FROM old", "no layer of lines"),
        ("ALTER TABLE t ADD COLUMN b AS (zeroblob(1000000000))", "computes values"),
    ],
)
def test_a_geopackage_may_run_no_sql(change, message, tmp_path):
    path = saved(TOWN, tmp_path, "t.gpkg", SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as database:
        database.executescript(change)
    with pytest.raises(InputError, match=message):
        tmda.read(path)


def test_small_files_that_would_fill_the_memory(tmp_path):
    content = io.BytesIO()
    pd.DataFrame({"u": np.zeros(8_000_000, np.int8), "v": 1, "km": 1}).to_parquet(
        content, compression="zstd"
    )
    assert memory_to_read(Upload("f", content.getvalue())) > 10**8
    with pytest.raises(InputError, match="times its size"):
        read(content.getvalue())
    index = saved(TOWN, tmp_path, "t.shp").with_suffix(".shx")
    index.write_bytes(index.read_bytes() + index.read_bytes()[100:108] * 1000)
    with pytest.raises(InputError, match="damaged"):
        tmda.read(tmp_path / "t.shp")


@pytest.mark.parametrize("name", ["t.gpkg", "t.shp", "t.parquet"])
def test_a_damaged_layer_gives_a_graph_or_a_clear_error(name, tmp_path):
    path, rng, refused = saved(TOWN, tmp_path, name), random.Random(0), 0
    sound = path.read_bytes()
    for attempt in range(20):
        at = rng.randrange(len(sound))
        path.write_bytes(sound[:at] + (rng.randbytes(8) + sound[at + 8 :]) * (attempt % 2))
        try:
            assert tmda.read(path).arc_count
        except InputError:
            refused += 1
    assert refused >= 5


@pytest.mark.parametrize(
    "text",
    [
        'wkt\n"{}"\n"{}"',
        'name,wkt\nElm,"{}"\nOak,"{}"',
        "name\twkt\nElm\t{}\nOak\t{}",
        "WKT;name\n{};Elm\n{};Oak",
    ],
)
def test_a_table_of_lines_needs_no_numbers(text):
    graph = read(text.format("LINESTRING (0 0, 3 0, 3 4, 7 4)", "LINESTRING (3 0, 5 0)"))
    assert sorted(graph.costs[:, 0].tolist()) == [2, 2, 3, 3, 8, 8]


def test_a_first_line_with_a_faulty_cost_is_not_taken_for_the_header():
    with pytest.raises(InputError, match="line 2, column 'time'"):
        read('name,time,wkt\nElm,n/a,"LINESTRING (0 0, 1 0)"\nOak,5,"LINESTRING (1 0, 1 1)"')


@pytest.mark.parametrize("names", [("from", "to"), ("FromLeft", "ToLeft"), ("a1", "b1")])
def test_house_numbers_are_no_ends(names):
    rng = random.Random(0)
    lines = [LineString([(x, y), (x + 1, y)]) for x in range(6) for y in range(5)]
    frame = in_utm(lines, **{name: [rng.randrange(2, 40) for _ in lines] for name in names})
    graph = tmda.from_dataframe(frame, costs="length")
    assert (len(graph.nodes), graph.arc_count) == (35, 60)
    assert any("as the ends" in note for note in graph.assumptions) == (names[0] == "from")


def test_numbers_that_only_describe_a_street_do_not_displace_its_length():
    rng = random.Random(0)
    lengths = [rng.uniform(20, 400) for _ in range(60)]
    frame = in_utm(
        [LineString([(i, 0), (i, length)]) for i, length in enumerate(lengths)],
        feature=[rng.choice([201500, 201600]) for _ in lengths],
        built=[None] + [1990] * 59,
        Shape_Leng=[length / 111_000 for length in lengths],
    )
    graph = tmda.from_dataframe(frame)
    assert graph.objectives == ("length",)
    assert all(any(name in note for note in graph.assumptions) for name in ("feature", "built"))
    frame["busy"] = [round(length) * (i % 3 > 0) for i, length in enumerate(lengths)]
    assert tmda.from_dataframe(frame).objectives == ("busy",)


def test_codes_in_a_layer_too_small_for_a_trend_are_no_cost():
    lines = [LineString([(i * i, 0), ((i + 1) ** 2, 0)]) for i in range(6)]
    graph = tmda.from_dataframe(in_utm(lines, TLID=[4071, 9302, 1188, 5530, 2764, 8015]))
    assert graph.objectives == ("length",)
    assert any("'TLID', since the values do not grow" in text for text in graph.assumptions)
    growing = in_utm(lines, noise=[1010, 2950, 5100, 7020, 8800, 9990])
    assert tmda.from_dataframe(growing).objectives == ("noise",)
