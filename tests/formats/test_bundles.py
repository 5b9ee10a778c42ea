"""Graphs that come with their coordinates, as map layers, or in a zip."""

import gzip
import json

import pytest

from tests.sample_files import (
    ARCS,
    ROWS,
    SHORTCUT_CSV,
    TNTP,
    arc_list,
    arcs_of,
    layer,
    read,
    workbook,
    zipped,
)
from tmda import InputError, limits
from tmda.formats import AmbiguityError, Upload, memory_to_read
from tmda.formats.common.archives import zip_members

NODE_FILES = {
    "no header": "1 10 70\n2 20.5 80\n",
    "stray tabs": "Node \tX \tY \t;\n1  \t10 \t \t70 \t \t; \n2  \t20.5 \t \t80 \t \t; \n",
    "glued names": "NodeID   Xcoord   Ycoord\n1   10   70\n2   20.5   80\n",
    "a mark that the header lacks": "node\tx\ty\t\n1\t10\t70\t;\n2\t20.5\t80\t;\n",
    "several ids": "fid,name,node_id,x_coord,y_coord\n2,A,1,10,70\n1,B,2,20.5,80\n",
    "points": layer(
        "Point", ({"fid": 2, "node": 1}, [10, 70]), ({"fid": 1, "node": 2}, [20.5, 80, 5])
    ),
}


@pytest.mark.parametrize("kind", NODE_FILES)
def test_node_files(kind):
    graph = read(TNTP, NODE_FILES[kind])
    points = [graph.coordinates[graph.nodes.find(node)].tolist() for node in "12"]
    assert points == [[10, 70], [20.5, 80]]


def test_a_tntp_header_that_forgets_the_last_column():
    assert arcs_of(read(TNTP.replace("\ttoll", ""))) == arcs_of(read(TNTP))


def test_a_line_layer_is_a_table_with_coordinates():
    graph = read(
        layer(
            "MultiLineString",
            (
                {"name": "A", "from": 1, "to": 2, "oneway": False, "km": 1.5},
                [[[0, 1], [9, 9], [2, 3]]],
            ),
            ({"name": None, "from": 2, "to": 3, "oneway": True, "km": 2}, [[[2, 3]], [[4, 5]]]),
        )
    )
    assert arc_list(graph) == ["1 2 1.5", "2 3 2", "2 1 1.5"]
    assert graph.coordinates.tolist() == [[0, 1], [2, 3], [4, 5]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (layer("LineString", ({"p": 1, "q": 2, "km": 3}, [])), "name the two ends"),
        (layer("LineString", ({"u": 1, "v": 2, "km": -3}, [])), "feature 1, column 'km'"),
        (layer("Polygon", ({}, [])), "no lines and no points"),
        (layer("Point", ({}, [1, 2])), "without names"),
        (json.dumps({"type": "FeatureCollection", "features": 1}), "must be a list"),
    ],
)
def test_layers_that_are_no_graph(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "members",
    [
        {"roads/a.csv": SHORTCUT_CSV, "__MACOSX/roads/._a.csv": "x", "README.txt": "one, two, 3"},
        {"a.csv.gz": gzip.compress(SHORTCUT_CSV.encode())},
        {"a.xlsx": workbook({"Arcs": ROWS}), "map.png": b"\x89PNG\0\0"},
        {"demand.csv": "origin,destination,trips\ns,t,9", "link.csv": SHORTCUT_CSV, "e.csv": ""},
    ],
)
def test_a_zip_gives_its_graph(members):
    assert arcs_of(read(zipped(members))) == ARCS


def test_a_zip_with_coordinates_and_one_file_per_cost():
    costs = {f"{name}.gr": f"p sp 2 1\na 1 2 {cost}" for name, cost in (("d", 4), ("t", 5))}
    graph = read(zipped(costs | {"d.co": "p aux sp co 2\nv 1 0 0\nv 2 3 4"}))
    assert (arc_list(graph), graph.coordinates[1].tolist()) == (["1 2 4 5"], [3, 4])
    trips = "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 1\n"
    town = {"A_net.tntp": TNTP, "A_trips.tntp": trips, "A_flow.tntp": "From To Volume\n1 2 9"}
    graph = read(zipped(town | {"A_node.tntp": NODE_FILES["no header"]}))
    assert (graph.arc_count, graph.coordinates[0].tolist()) == (4, [10, 70])
    assert "'A_trips.tntp', 'A_flow.tntp'" in graph.notes[0]


def test_a_zip_with_two_graphs_is_a_question():
    content = zipped({"old/roads.csv": "from,to,km\na,b,1", "new/roads.csv": SHORTCUT_CSV})
    with pytest.raises(AmbiguityError) as caught:
        read(content)
    assert arcs_of(read(content, **{caught.value.option: caught.value.choices[1]})) == ARCS


@pytest.mark.parametrize(
    ("members", "message"),
    [
        (
            {"links.csv": 'from,to,km\na,b,"1\nc,d,2', "trips.csv": SHORTCUT_CSV},
            "links.csv, line 2",
        ),
        ({"roads.shp": "x"}, "no graph file"),
        ({}, "no graph file"),
        ({"mimetype": "x", "content.xml": "x"}, "OpenDocument"),
    ],
)
def test_zips_that_are_refused(members, message):
    with pytest.raises(InputError, match=message):
        read(zipped(members))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limits_on_unpacking_cover_all_members_together(pack, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_FREELY_MB", 0.1)
    monkeypatch.setattr(limits, "UNPACKED_RATIO", 10)
    with pytest.raises(InputError, match="times its size"):
        read(zipped({f"{i}.csv": pack(b"a,b,1\n" * 10_000) for i in range(3)}))


def test_a_faulty_member_does_not_lose_the_others():
    content = zipped(
        {"Jürgen/a.json": "sound", "b": "damaged", "c": "", "d": "x" * 99}, stored=True
    )
    members = zip_members(Upload("class.zip", content.replace(b"damaged", b"DAMAGED")), largest=50)
    assert members.files == [Upload("Jürgen/a.json", b"sound")]
    assert sorted(members.problems) == ["b", "c", "d"]


def test_the_memory_estimate_goes_by_the_unpacked_size():
    plain = SHORTCUT_CSV.encode() * 100
    forms = (plain, gzip.compress(plain), zipped({"a.csv": plain}))
    (estimate,) = {memory_to_read(Upload("f", content)) for content in forms}
    assert estimate > 10 * len(plain)
    assert memory_to_read(Upload("f", forms[1][:-9])) == 0
