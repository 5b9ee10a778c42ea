import io
import json
import random
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from tests.sample_files import TNTP, arcs_of, read
from tests.town import town
from tmda import InputError, limits, samples
from tmda.formats import GRAPH_FORMATS, write_graph
from tmda.formats.common.spreadsheets import spreadsheet_safe
from tmda.formats.document import from_document, to_document
from tmda.formats.link import decode_graph, encode_graph
from tmda.generate import generate
from tmda.graph import graph_from_arcs

FIXTURES = Path(__file__).parents[1] / "fixtures"
AWKWARD = ["</script>", "<b>x</b>", "=1+1", "'=1", "-5", "a,b", 'say "x"', "# 1", "007", "a;b", "ü"]


def awkward_graph():
    arcs = [(name, AWKWARD[i - 1], [i, 10**17 + i, 1]) for i, name in enumerate(AWKWARD)]
    graph = graph_from_arcs(arcs, objectives=["=cost", "source cost", "<b>&"])
    return replace(graph, decimals=(3, 9, 0), source=1, target=2)


@pytest.mark.parametrize("format", GRAPH_FORMATS)
@pytest.mark.parametrize("name", [*samples.names(), "awkward"])
def test_every_writer_round_trips(name, format):
    graph = awkward_graph() if name == "awkward" else samples.load(name)
    again = read(write_graph(graph, format))
    assert again.objectives == graph.objectives
    if format == "dimacs":  # which numbers the nodes
        again = replace(again, nodes=graph.nodes)
    assert arcs_of(again) == arcs_of(graph)
    if format != "csv":
        assert (again.source, again.target) == (graph.source, graph.target)
    if format in ("json", "graphml"):
        assert to_document(again) == to_document(graph)


@pytest.mark.parametrize("format", ["json", "graphml"])
def test_zones_and_reserved_names_survive(format):
    graph = replace(read(TNTP), objectives=("source", "id"))
    again = read(write_graph(graph, format))
    assert (arcs_of(again), again.objectives) == (arcs_of(graph), graph.objectives)
    assert np.array_equal(again.zones, graph.zones)


def assert_is_the_town(graph):
    made = town("EPSG:3067")
    assert (graph.crs, graph.objectives) == ("EPSG:3067", made.objectives)
    assert graph.streets.tolist() == made.streets.tolist()
    for arc in range(made.arc_count):
        assert graph.shapes.of_arc(arc) == pytest.approx(made.shapes.of_arc(arc), abs=1e-3)


@pytest.mark.parametrize("format", ["json", "graphml"])
def test_a_map_keeps_its_lines_its_streets_and_its_reference_system(format):
    assert_is_the_town(read(write_graph(town("EPSG:3067"), format)))


def test_a_saved_map_still_opens():
    assert_is_the_town(read((FIXTURES / "graph-v1-map.json").read_bytes()))


@pytest.mark.parametrize("format", ["csv", "dimacs"])
def test_zones_are_not_lost_in_silence(format):
    with pytest.raises(InputError, match="zones"):
        write_graph(read(TNTP), format)


def test_dimacs_keeps_numbers_that_it_can():
    graph = read("3,1,5\n1,2,6\n")
    assert arcs_of(read(write_graph(graph, "dimacs"))) == arcs_of(graph)


def test_networkx_opens_what_we_save():
    graph = samples.load("shortcut")
    saved = json.loads(write_graph(graph, "json"))
    from_json = nx.node_link_graph(saved | {"links": saved["edges"]})  # its key before version 3.6
    from_xml = nx.read_graphml(io.BytesIO(write_graph(graph, "graphml")), force_multigraph=True)
    assert from_json["s"]["t"][0] == from_xml["s"]["t"][0] == {"c1": 1, "c2": 10}


@pytest.mark.parametrize("graph", [awkward_graph(), graph_from_arcs([]), generate("small")])
def test_documents_and_links_round_trip(graph):
    document = to_document(graph)
    assert to_document(from_document(document)) == document
    assert to_document(decode_graph(encode_graph(graph))) == document


def test_saved_documents_and_links_still_open():
    document = read((FIXTURES / "graph-v1.json").read_bytes())
    for graph in (document, decode_graph((FIXTURES / "link-v1.txt").read_text().strip())):
        assert arcs_of(graph) == [
            ("Köln", "007", "0.1", "4"),
            ("007", "Fürth", "0.2", "3"),
            ("Köln", "Fürth", "1.5", "0"),
        ]
        assert (graph.title, graph.objectives) == ("Two ways to Fürth", ("time", "toll"))
        assert (graph.name(graph.source), graph.name(graph.target)) == ("Köln", "Fürth")
        assert graph.coordinates.tolist() == [[0, 0], [1.5, 1], [3, 0]]


def test_newer_versions_say_so():
    with pytest.raises(InputError, match="upgrade"):
        from_document({"graph": {"format_version": 2}, "shapes": []})
    with pytest.raises(InputError, match="newer version"):
        decode_graph("2.abc")


def test_a_version_that_another_program_rewrote_as_a_float_is_read():
    document = json.loads(write_graph(samples.load("shortcut"), "json"))
    document["graph"]["format_version"] = 1.0
    assert from_document(document).arc_count == 6


def test_links_that_are_cut_short_or_too_long():
    link = encode_graph(samples.load("shortcut"))
    for length in range(len(link)):
        with pytest.raises(InputError, match="damaged"):
            decode_graph(link[:length])
    with pytest.raises(InputError, match="limit"):
        decode_graph(link + "A" * limits.LINK_CHARACTERS)
    with pytest.raises(InputError, match="too large for a link"):
        encode_graph(generate("grid", width=30, height=30))


def test_formulas_are_guarded_and_numbers_are_not():
    texts = ["=1+1", "+1", "@a", "-a", " =1", "-5", "a=1"]
    assert [spreadsheet_safe(text) != text for text in texts] == [True] * 5 + [False] * 2


ODD_OBJECTIVES = [
    *("speed", "capacity", "id", "oneway", "direction", "Type", "cost", "reverse_cost", "time"),
    *("rtime", "x1", "y1", "x2", "y2", "lat", "lon", "from", "to", "tail", "head", "u", "v"),
    *("2026", "km", "a  b", "a;b;c", 'say "x", y', "=1+1", "# no", "geometry", "weight", "key"),
]
ODD_NODES = ["1", "1.0", "2", "02", "tail", "head", "NA", "a b", "#", "-", "x;y", "Total", "<a>"]


@pytest.mark.parametrize("format", GRAPH_FORMATS)
def test_what_is_saved_reads_back_whole_whatever_the_names(format):
    for seed in range(60):
        rng = random.Random(seed)
        objectives = rng.sample(ODD_OBJECTIVES, rng.randint(1, 4))
        nodes, most = rng.sample(ODD_NODES, 3), rng.choice([1, 9])
        arcs = [
            (*rng.choices(nodes, k=2), [rng.randint(0, most) for _ in objectives])
            for _ in range(rng.randint(1, 5))
        ]
        graph = graph_from_arcs(arcs, objectives=objectives)
        again = read(write_graph(graph, format))
        assert (again.objectives, again.costs.tolist()) == (graph.objectives, graph.costs.tolist())
        assert format == "dimacs" or arcs_of(again) == arcs_of(graph)


@pytest.mark.parametrize("name", ["speed", "reliability", "priority", "type", "rtime", "start"])
def test_a_csv_that_an_earlier_release_saved_opens_whole(name):
    graph = read(f"tail,head,time,{name}\ns,a,1,9\na,t,2,8\n")
    assert (graph.objectives, graph.arc_count) == (("time", name), 2)
    assert repr(name) in graph.assumptions[0]


def test_a_table_from_elsewhere_may_start_with_tail_and_head():
    assert read("tail,head,capacity,length,speed\ns,a,900,2,50\n").objectives == ("length",)
