"""DIMACS, TNTP, GraphML, node-link JSON and NetworkX."""

import json
from decimal import Decimal
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import tmda
from tests.brute_force import front
from tests.sample_files import ARCS, TNTP, arcs_of, read
from tmda import InputError
from tmda.formats import BadRowError
from tmda.formats.sources import dimacs_lines

LENGTHS = "c lengths\np sp 4 2\n\na 1 2 3\na 2 3 4\n"


def test_dimacs_ids_start_at_zero_only_if_node_zero_appears():
    assert list(read(LENGTHS).nodes) == ["1", "2", "3", "4"]
    assert list(read("p sp 3 1\na 1 0 5\n").nodes) == ["0", "1", "2"]


def test_dimacs_with_one_file_per_cost_and_coordinates():
    places = "p aux sp co 4\nv 2 -73530767 41085396\nv 1 -73530538 41086098\n"
    graph = read(places, LENGTHS, "p sp 4 2\na 1 2 0.5\na 2 3 7\n")
    assert arcs_of(graph) == [("1", "2", "3", "0.5"), ("2", "3", "4", "7")]
    assert graph.objectives == ("c1", "c2")
    assert graph.coordinates[1].tolist() == [-73.530767, 41.085396]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([LENGTHS, "p sp 4 2\na 1 2 3\na 2 4 4\n"], "line 3 has 2 → 4, but file, line 5 has 2 → 3"),
        ([LENGTHS, "p sp 4 1\na 1 2 3\n"], "1 arc, but .* 2 arcs"),
        (["p sp 3 3\na 1 2 1\na 2 3 1\n"], "2 arcs, but .* 3 arcs"),
        (["p sp 3 3\na 1 2 1 1\na 2 3 1\na 1 3 1 1 1\n"], "line 3: the arc has 1 cost"),
        (["p sp 3 2\na 1 2 1\na 2 4 1\n"], "line 3: there is no node 4"),
        (["p sp 3 2\na 1 2 1\na 2 3 -1\n"], "line 3, cost 1: '-1' is negative"),
        (["p sp 3 2\na 1 2 1\na 2 3 99999999999999999999\n"], "line 3.*too large"),
        (["p sp 3 2\na 1 2 1\na 2 4294967299 1\n"], "line 3: '4294967299' is not a node"),
        (["p max 3 1\nn 1 s\na 1 2 1\n"], "line 1.*shortest-path"),
        ([LENGTHS, "p aux sp co 1\nv 1 2\n"], "line 2: expected 'v NODE X Y'"),
    ],
)
def test_dimacs_faults(files, message):
    with pytest.raises(InputError, match=message):
        read(*files)


def test_dimacs_blocks_of_both_kinds_join_up(monkeypatch):
    monkeypatch.setattr(dimacs_lines, "_BLOCK_BYTES", 40)
    arcs = [(str(i), str(i + 1), str(i * 7)) for i in range(1, 60)]
    arcs[30] = ("31", "32", "0.25")
    lines = ["p sp 60 60", *(f"a {u}\t{v}  {cost} " for u, v, cost in arcs)]
    lines[20:20] = ["c a remark", ""]
    lines[50:50] = ["a 1 2 x"]
    with pytest.raises(BadRowError, match="line 51"):
        read("\r\n".join(lines))
    assert arcs_of(read("\r\n".join(lines), skip_bad_rows=True)) == arcs


def test_dimacs_decimals_are_exact():
    costs = ["3.05", "7", "0.000000001", "10.0", "0.10", "123456.999999999", "0.100000000000000005"]
    text = "".join(f"a 1 2 {cost} 4\n" for cost in costs)
    assert read(text).costs.tolist() == [[round(Fraction(cost) * 10**9), 4] for cost in costs]


def test_dimacs_gives_the_same_whether_or_not_a_block_is_plain():
    def outcome(lines):
        try:
            return arcs_of(read("p sp 3 2\n" + "\n".join(lines)))
        except InputError as error:
            return str(error)

    rng = np.random.default_rng(0)
    words = [
        "1",
        "2",
        "3",
        "2.50",
        "0.05",
        "2.0",
        "1.",
        ".5",
        "1.2.3",
        "1..2",
        "0." + "0" * 18 + "9",
    ]
    chances = np.array([8, 8, 8, *[1] * 8]) / 32
    for _ in range(1500):
        lines = [" ".join(["a", *rng.choice(words, rng.integers(3, 5), p=chances)]) for _ in "12"]
        # A comment makes the reader go a line at a time.
        assert outcome(lines) == outcome([*lines, "c remark"])


def test_tntp_zones_are_never_passed_through():
    graph = read(TNTP, "node\tX\tY\t;\n1\t10\t20\t;\n")
    assert graph.objectives == ("length", "free_flow_time")
    assert len(graph.nodes) == 5
    one, two, four = map(graph.nodes.find, "124")
    assert front(graph, one, four) == [(45, 4)]
    assert front(graph, one, two) == [(10, 1)]
    assert graph.coordinates[one].tolist() == [10, 20]


def test_tntp_with_older_names_and_other_costs():
    old = TNTP.replace("init_node\tterm_node", "Init node \tTerm node ")
    old = old.replace("length\tfree_flow_time", "Length (ft)\tFree Flow Time (min)")
    assert arcs_of(read(old)) == arcs_of(read(TNTP))
    assert arcs_of(read(TNTP, costs=["toll"]))[2] == ("1", "3", "7")


def test_tntp_faults():
    with pytest.raises(BadRowError, match=r"line 10, column 'free_flow_time'.*missing"):
        read(TNTP.replace("2.5\t2", "2.5\t"))
    with pytest.raises(BadRowError, match="3 links, but"):
        read(TNTP.rpartition("\t3\t4")[0])


def graphml(graph):
    return "\n".join(nx.generate_graphml(graph))


def test_graphml_as_osmnx_saves_it():
    streets = nx.MultiDiGraph(crs="epsg:4326")
    streets.add_node(7, x="24.9", y="60.1")
    streets.add_edge(7, 8, osmid="12", name="5", oneway="True", lanes="2", length="8.397")
    streets.add_edge(7, 8, osmid="[1, 2]", highway="service", oneway="False", length="1.0")
    graph = read(graphml(streets))
    assert arcs_of(graph) == [("7", "8", "8.397"), ("7", "8", "1")]
    assert graph.coordinates[0].tolist() == [24.9, 60.1]
    with pytest.raises(BadRowError, match=r"line \d+, column 'lanes'.*missing"):
        read(graphml(streets), costs=["length", "lanes"])


def test_graphml_defaults_and_mixed_directions():
    graph = read("""<graphml><key id="k" for="edge" attr.name="toll"><default>3</default></key>
        <graph edgedefault="undirected"><edge source="a" target="b"/>
        <edge source="b" target="c" directed="true"><data key="k">1</data></edge>
        <node id="a"/><node id="b"/><node id="c"/></graph></graphml>""")
    assert arcs_of(graph) == [("a", "b", "3"), ("b", "c", "1"), ("b", "a", "3")]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_all_four_classes_by_every_route(kind):
    original = kind((u, v, {"time": int(a), "toll": float(b)}) for u, v, a, b in ARCS)
    expected = ARCS + ([] if original.is_directed() else [(v, u, a, b) for u, v, a, b in ARCS])
    graphs = [tmda.from_networkx(original), read(graphml(original))]
    saved = json.dumps(nx.node_link_data(original))  # with one key or the other, by version
    graphs += [read(saved.replace(*keys)) for keys in permutations(['"edges"', '"links"'])]
    for graph in graphs:
        assert sorted(arcs_of(graph)) == sorted(expected)


def test_networkx_nodes_stay_its_own_objects_and_any_number_is_a_cost():
    original = nx.DiGraph()
    original.add_node((0, 0), pos=(1, 2))
    original.add_edge((0, 0), 1, a=np.float32(0.1), b=Decimal("0.25"), c=Fraction(1, 8), d=object())
    graph = tmda.from_networkx(original, costs=["c", "a", "b"])
    assert list(graph.nodes) == [(0, 0), 1]
    assert arcs_of(graph)[0][2:] == ("0.125", "0.1", "0.25")
    assert graph.coordinates[0].tolist() == [1, 2]


def test_a_missing_weight_does_not_become_one():
    with pytest.raises(InputError, match=r"edge \(2, 3\), column 'weight'.*missing"):
        tmda.from_networkx(nx.DiGraph([(1, 2, {"weight": 5}), (2, 3, {})]))


@pytest.mark.parametrize(
    "text",
    [
        '[{"from": "a", "to": "b", "time": 0.1, "toll": "2"}]',
        '{"nodes": ["a", "b"], "edges": [{"source": "a", "target": "b", "cost": [0.1, 2]}]}',
        '{"nodes": [{"name": "a"}, {"name": "b"}],'
        ' "links": [{"source": 0, "target": 1, "id": 9, "p": 1e-1, "q": 2.0}]}',
    ],
)
def test_looser_json(text):
    assert arcs_of(read(text)) == [("a", "b", "0.1", "2")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"edges": [\n{"source": 1,}]}', "line 2, column .*not valid JSON"),
        ('{"type": "FeatureCollection"}', "no list of 'edges'"),
        ('{"nodes": [1, "1"], "edges": []}', "repeats the id '1'"),
        ('{"nodes": ["a"], "edges": [{"source": "a", "target": "b", "w": 1}]}', "'b' is not among"),
        ('{"edges": [{"source": "\\ud800", "target": "b", "w": 1}]}', "broken character"),
        ("<graphml>\n<graph>", "line 2: this is not valid XML"),
        ("<?xml version='1.0'?><gexf/>", "GEXF with no graph"),
        ("<?xml version='1.0'?><kml/>", "root 'kml'"),
        ("<graphml><graph/><graph/></graphml>", "second graph"),
    ],
)
def test_json_and_xml_faults(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_helsinki_sample_has_a_trade_off_and_its_credit():
    graph = tmda.read(Path(__file__).parents[2] / "sample_graphs" / "helsinki.json.gz")
    assert graph.objectives == ("length", "main roads", "cobbles")
    assert "OpenStreetMap contributors" in graph.description
    assert np.abs(graph.coordinates - (24.94, 60.17)).max() < 0.02
    assert len(tmda.solve(graph, graph.name(graph.source), graph.name(graph.target)).costs) > 10


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_code_page_in_a_comment_among_dimacs_arcs_is_no_assumption(end):
    graph = read(end.join(["p sp 2 1", "c Köln", "a 1 2 3", ""]).encode("cp1252"))
    assert (arcs_of(graph), list(graph.assumptions)) == ([("1", "2", "3")], [])
