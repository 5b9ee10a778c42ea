"""The graph picker's parts that need no browser."""

import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from tests import brute_force
from tests.sample_files import TNTP, layer
from tmda import samples
from tmda.analysis.reach import reached_from
from tmda.errors import InputError
from tmda.formats import Upload
from tmda.formats.common.options import Options
from tmda.ui.server.memory_share import MemoryShare
from tmda.ui.views.solve.form import Form
from tmda.ui.widgets.picker import GraphInHand, chosen, intake
from tmda.ui.widgets.picker.selection import Selection, after_upload
from tmda.ui.widgets.picker.upload import Dialog

ROADS = Upload("roads.csv", b"from,to,time,lanes\na,b,1,2\nb,c,1,4\n")


TWO_WAY = Selection([ROADS], Options(undirected=True, add_costs="wide=time where lanes > 2"))


def upload(before, **files):
    """Each keyword is a file's name, with _ for its point."""
    newest = [Upload(name.replace("_", "."), data) for name, data in files.items()]
    return after_upload(newest, [before])


def names(selection):
    return [file.name for file in selection.files]


def test_an_address_brings_back_a_generated_graph_and_its_ends():
    hand, reloaded = GraphInHand(chosen.sample("decoy")), GraphInHand(chosen.sample("decoy"))
    hand.take(chosen.generated("grid", {"width": 3, "height": 2, "objectives": 2, "seed": 7}))
    hand.ends.set("target", 4)
    reloaded.open(hand.address())
    assert (reloaded.chosen.graph.costs == hand.chosen.graph.costs).all()
    assert reloaded.ends.nodes() == [6, 4]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"sample": "paris"}, "no sample 'paris'"),
        ({"generate": "maze"}, "no generator 'maze'"),
        ({"generate": "grid", "width": "-3"}, "width must be a whole number"),
        ({"generate": "grid", "width": "5000", "height": "5000"}, "at most 6,500,000"),
        ({"upload": "roads.csv"}, "holds no graph"),
        ({}, "holds no graph"),
    ],
)
def test_a_faulty_address_names_its_cause_and_leaves_the_graph_in_hand(query, cause):
    hand = GraphInHand(chosen.sample("decoy"))
    with pytest.raises(InputError, match=cause):
        hand.open(query)
    assert hand.chosen.graph is samples.load("decoy")


def test_the_settings_on_solve_go_into_the_address_and_come_back():
    graph = chosen.sample("three-objectives")
    address = {"algorithm": "t-bda", "time_limit": "2.5", "costs": "climb,time", "max_time": "7"}
    assert Form(graph, address).address() == address
    faulty = Form(graph, {"algorithm": "t-bda", "time_limit": "nan", "costs": "c9"})
    assert (faulty.address(), len(faulty.faults)) == ({}, 3)


def test_an_upload_that_is_chosen_again_is_read_as_its_address_says():
    address = TWO_WAY.chosen().address(to_share=False)
    copy = [Upload("roads (1).csv", ROADS.data)]
    graph = after_upload(copy, [Selection.awaited_by(address)]).preview.graph
    assert (graph.objectives, graph.arc_count) == (("time", "wide"), 4)
    for damaged in ("{", "[1]", json.dumps({"encoding": 5, "x": "y"}), '{"roles": "a=b"}'):
        again = after_upload(copy, [Selection.awaited_by({"read": damaged})])
        assert again.preview.graph.objectives == ("time",)


def test_a_released_address_keeps_every_option():
    texts = {
        "undirected": True,
        "roles": 'lanes=cost,"a,b=unused"',
        "directions": "*=forward",
        "ends": "to,from",
        "close": ["lanes > 9"],
        "add_costs": ["n=1"],
        "sheet": "A",
    }
    options = Selection.awaited_by({"read": json.dumps(texts)}).options
    assert options.as_texts() == texts
    for choice in options.choices():
        assert options.without(*choice).choices() == [c for c in options.choices() if c != choice]


@pytest.mark.parametrize("name", ["roads.csv", "Roads (2).csv", "roads - Copy.csv", "roads-v2.txt"])
def test_choices_outlast_a_typo_and_one_that_does_not_fit_is_named(name):
    typo = after_upload([Upload(name, ROADS.data.replace(b"lanes", b"lanez"))], [TWO_WAY])
    assert names(typo) == [name]
    assert typo.preview.error.choice == ("add_costs", "wide=time where lanes > 2")
    mended = after_upload([Upload(name, ROADS.data)], [typo])
    assert (mended.preview.graph.objectives, mended.preview.graph.arc_count) == (
        ("time", "wide"),
        4,
    )
    assert mended.chosen().shares_files_with(TWO_WAY.chosen())


def test_a_node_file_joins_an_upload_in_either_order():
    nodes = b"id,x,y\na,0,0\nb,1,0\nc,2,1\n"
    graph = upload(TWO_WAY, nodes_csv=nodes).preview.graph
    assert (graph.arc_count, graph.coordinates[2].tolist()) == (4, [2, 1])
    first = after_upload([Upload("nodes.csv", nodes)], [])
    assert "only coordinates" in str(first.preview.error)
    assert upload(first, roads_csv=ROADS.data).preview.graph.coordinates[2].tolist() == [2, 1]


@pytest.mark.parametrize("data", [b"from,to,toll\ns,t,1\n", b"a 1 2\nb 2 3\nc 3 4\n"])
def test_another_graph_stands_alone_and_has_no_choices(data):
    other = upload(TWO_WAY, other_txt=data)
    assert (names(other), other.options.choices()) == (["other.txt"], [])
    assert other.preview.graph.coordinates is None


@pytest.mark.parametrize(
    ("name", "data"),
    [("a.pdf", b"%PDF-1.7"), ("a.png", b"\x89PNG\r\n\x1a\n\0\0"), ("a.dbf", b"x")],
)
def test_a_file_that_is_no_graph_gets_its_own_error(name, data):
    assert str(after_upload([Upload(name, data)], [TWO_WAY]).preview.error).startswith(name)


def test_the_ends_of_a_layer_stay_at_their_places_when_it_is_edited():
    lines = [({}, [[8, 50], [8.001, 50]]), ({}, [[8.001, 50], [8.002, 50.001]])]
    first = Selection([Upload("town.geojson", layer("LineString", *lines).encode())])
    hand = GraphInHand(chosen.sample("decoy"))
    hand.take(first.chosen())
    hand.ends.set("source", 1)  # as a click does
    hand.ends.texts["target"].set("1")
    assert hand.address()["source"] == "50, 8.001"
    edited = layer("LineString", *lines, ({}, [[7.999, 50], [8, 50]]))
    hand.take(upload(first, town_geojson=edited.encode()).chosen())
    assert hand.chosen.graph.coordinates[hand.ends.nodes()].tolist() == [[8.001, 50], [8, 50]]


def test_graphml_nodes_are_shown_by_their_names():
    network = nx.DiGraph([("n0", "n1", {"time": 1})])
    nx.set_node_attributes(network, {"n0": "Gate", "n1": "Library"}, "name")
    file = Upload("campus.graphml", "".join(nx.generate_graphml(network)).encode())
    hand = GraphInHand(Selection([file]).chosen())
    assert [text.value for text in hand.ends.texts.values()] == ["Gate", "Library"]


def uploader_with(file):
    def script():
        from tmda.ui.widgets.picker import GraphInHand, chosen
        from tmda.ui.widgets.picker.upload import choose_upload

        choose_upload(GraphInHand(chosen.sample("decoy")))

    app = AppTest.from_function(script, default_timeout=90)
    app.session_state["picker-upload"] = Dialog(newest=[file])
    return app.run()


def test_a_server_with_no_room_refuses_and_reads_the_same_files_later(monkeypatch):
    memory = MemoryShare(200)
    monkeypatch.setattr(intake, "MEMORY", memory)
    with memory.borrowed(memory.room, "Another visitor's graph"):
        app = uploader_with(ROADS)
        assert "Try again in a few minutes" in app.error[0].value
        with pytest.raises(InputError, match="Generating this graph needs"):
            chosen.generated("grid", {})
    next(button for button in app.button if button.label == "Try again").click().run()
    assert not app.error
    assert app.button[-1].label == "Use this graph"


def test_a_wide_table_shows_its_columns_a_page_at_a_time():
    header, row = ",".join(f"note{i}" for i in range(60)), ",".join("x" * 60)
    app = uploader_with(Upload("wide.csv", f"from,to,time,{header}\na,b,1,{row}\n".encode()))
    assert not app.exception
    assert [box.value for box in app.selectbox] == ["from", "to", "cost", *["unused"] * 21]


def test_a_source_reaches_the_nodes_that_brute_force_finds_a_path_to():
    for seed in range(60):
        graph, source, _ = brute_force.random_query(seed, 1)
        graph = replace(graph, zones=np.random.default_rng(seed).random(len(graph.nodes)) < 0.3)
        with_path = {v for v in range(len(graph.nodes)) if brute_force.front(graph, source, v)}
        assert set(reached_from(graph, source)) == with_path


def test_the_files_of_a_folder_stay_together_and_a_shapefiles_may_come_one_by_one():
    files = [Upload("A_net.tntp", TNTP.encode()), Upload("A_trips.tntp", b"<TOTAL OD FLOW> 1")]
    selection = after_upload(files, [TWO_WAY])
    assert selection.chosen().name == "A_net.tntp"
    assert "toll" in [column.name for column in selection.chosen().attributes if column.has_numbers]
    selection = upload(upload(selection, town_dbf=b"x"), town_prj=b"x")
    assert names(selection) == ["town.dbf", "town.prj"]


@pytest.mark.parametrize(
    "nodes",
    [
        b"id,lon,lat,height\na,8,50,3\nb,8.1,50,4\nc,8.1,50.1,5\n",
        b"id,name,x,y\na,Mill,0,0\nb,Farm,1,0\nc,Inn,1,1\n",
    ],
)
def test_a_file_of_nodes_with_further_columns_joins_the_arcs_in_either_order(nodes):
    first = upload(Selection(), nodes_csv=nodes)
    assert first.preview.columns
    for both in upload(TWO_WAY, nodes_csv=nodes), upload(first, roads_csv=ROADS.data):
        assert sorted(names(both)) == ["nodes.csv", "roads.csv"]
        assert both.preview.graph.coordinates is not None


def test_arcs_with_the_costs_x_and_y_are_a_new_graph():
    assert names(upload(TWO_WAY, other_csv=b"here,there,x,y\na,b,1,2\nb,c,3,4\n")) == ["other.csv"]
