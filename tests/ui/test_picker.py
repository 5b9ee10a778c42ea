"""The graph picker's parts that need no browser."""

import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from tests import brute_force
from tests.sample_files import TNTP
from tmda import samples
from tmda.analysis.reach import reached_from
from tmda.errors import InputError
from tmda.formats import Upload
from tmda.ui.server.memory_share import MemoryShare
from tmda.ui.views.solve.form import Form
from tmda.ui.widgets.picker import GraphInHand, chosen, intake
from tmda.ui.widgets.picker.reading import Reading

ROADS = Upload("roads.csv", b"from,to,time,lanes\na,b,1,2\nb,c,1,4\n")


def read(reading):
    return reading.chosen(reading.read().graph)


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
        ({"generate": "grid", "width": "5000", "height": "5000"}, "at most 5,000,000"),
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
    first = Reading([]).with_files([ROADS], {})
    first.give_role("lanes", "cost")
    address = read(first).address(to_share=False)
    assert read(Reading([]).with_files([ROADS], address)).graph.objectives == ("time", "lanes")
    for damaged in ("{", "[1]", json.dumps({"encoding": 5, "roles": "gone=cost", "x": "y"})):
        again = Reading([]).with_files([ROADS], address | {"read": damaged})
        assert read(again).graph.objectives == ("time",)


def test_a_node_file_joins_an_upload_and_another_graph_replaces_it():
    reading = Reading([]).with_files([ROADS], {})
    reading.choose("undirected", True)
    reading = reading.with_files([Upload("nodes.csv", b"id,x,y\na,0,0\nb,1,0\nc,2,1\n")], {})
    graph = read(reading).graph
    assert (graph.arc_count, graph.coordinates[2].tolist()) == (4, [2, 1])
    other = read(reading.with_files([Upload("other.csv", b"from,to,toll\ns,t,1\n")], {}))
    assert (other.name, other.graph.arc_count) == ("other.csv", 1)


def test_graphml_nodes_are_shown_by_their_names():
    network = nx.DiGraph([("n0", "n1", {"time": 1})])
    nx.set_node_attributes(network, {"n0": "Gate", "n1": "Library"}, "name")
    file = Upload("campus.graphml", "".join(nx.generate_graphml(network)).encode())
    hand = GraphInHand(read(Reading([file])))
    assert [text.value for text in hand.ends.texts.values()] == ["Gate", "Library"]


def uploader_with(file):
    def script():
        from tmda.ui.widgets.picker.upload import choose_upload

        choose_upload({})

    app = AppTest.from_function(script, default_timeout=90)
    app.session_state["picker-upload"] = Reading([file])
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


def test_the_files_of_a_folder_stay_together_and_a_new_graph_stands_alone():
    def after(reading, files):
        reading = reading.with_files([Upload(name, data) for name, data in files.items()], {})
        return reading, reading.read()

    trips = b"<TOTAL OD FLOW> 1"
    reading, preview = after(Reading([]), {"A_net.tntp": TNTP.encode(), "A_trips.tntp": trips})
    assert reading.chosen(preview.graph).name == "A_net.tntp"
    assert "toll" in [column.name for column in preview.attributes if column.has_numbers]
    reading, preview = after(reading, {"other.csv": b"from,to,km\na,b,1"})
    assert [file.name for file in reading.files] == ["other.csv"]
    for name in ("roads.dbf", "roads.prj"):
        reading, preview = after(reading, {name: b"x"})
    assert {"roads.dbf", "roads.prj"} <= {file.name for file in reading.files}
