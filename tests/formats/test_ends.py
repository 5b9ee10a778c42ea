"""Which columns are the ends, and which names are one node."""

import pickle

import pytest

import tmda
from tests.sample_files import arc_list, read
from tmda import InputError
from tmda.formats import AmbiguityError


@pytest.mark.parametrize(
    "text",
    [
        "0 5 6 1.5\n1 6 7 2\n2 5 7 9",
        "e1 5 6 1.5\ne2 6 7 2\ne3 5 7 9",
        "ID,Dir,A,B,Length\n1,1,5,6,1.5\n2,1,6,7,2\n3,1,5,7,9",
    ],
)
def test_columns_before_the_ends_are_asked_about(text):
    with pytest.raises(AmbiguityError, match="`ends=`") as caught:
        read(text)
    assert arc_list(read(text, ends=caught.value.choices[0])) == ["5 6 1.5", "6 7 2", "5 7 9"]


@pytest.mark.parametrize(
    "text", ["1 2 3\n2 3 4\n3 4 5", "1 2 3 4\n2 3 2 2\n3 4 1 1", "1 2 3 4\n1 3 2 2\n2 3 1 1"]
)
def test_small_edge_lists_are_neither_matrices_nor_numbered(text):
    assert arc_list(read(text)) == text.split("\n")


def test_ends_that_differ_in_one_word():
    assert arc_list(read("km,end_stn,start_stn\n1,b,a\n2,c,b")) == ["a b 1", "b c 2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 4\n2 0 2\n4 3 0", "adjacency matrix"),
        ("999,1,4\n2,999,2\n4,3,999", "adjacency matrix"),
        ("A,B,C\n0,1,4\n2,0,2\n4,3,0", "adjacency matrix"),
        ("0,1,2\n0,1,4\n2,0,2\n4,3,0", "adjacency matrix"),
        ("A,-,1,4\nB,2,-,2\nC,4,3,-", "adjacency matrix"),
        ('"","V1","V2","V3"\n"1",0,1,4\n"2",1,0,2\n"3",5,2,0', "adjacency matrix"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5", "Matrix Market"),
        ("%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2", "Matrix Market"),
        ("x1,y1,x2,y2,km\n0,0,1,1,5\n1,1,2,2,5", "as points .'x1'"),
        ("km,min,from_x,from_y,to_x,to_y\n1,2,0,0,1,1\n2,1,1,1,2,2", "as points .'from_x'"),
    ],
)
def test_tables_without_ends_are_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("spelling", ["100000.0", "1e+05", "1.000000000000000000e+05"])
def test_whole_number_ids_written_as_floats(spelling):
    graph = read(f"from,to,km\n007,{spelling},1\n100000,7,2", f"id,x,y\n{spelling},3,4")
    assert list(graph.nodes) == ["007", "100000", "7"]
    assert any(spelling in note for note in graph.notes)
    assert pickle.loads(pickle.dumps(graph.nodes)).find(spelling) == 1
    assert graph.coordinates[1].tolist() == [3, 4]


@pytest.mark.parametrize("names", [["1.0", "1.1", "2.0"], ["999", "1.000", "1"], ["1E5", "2", "3"]])
def test_names_that_only_look_like_floats_are_kept(names):
    assert list(read("from,to,km\n{0},{1},1\n{1},{2},1".format(*names)).nodes) == names


def test_ids_that_a_spreadsheet_rounded_get_a_warning():
    assert "rounded long ids" in read("from,to,km\n1,1.23457E+11,1").notes[1]


def graphml(*labels, key='<key id="k" for="node" attr.name="name"/>'):
    nodes = (f'<node id="n{i}"><data key="k">{text}</data></node>' for i, text in enumerate(labels))
    edge = '<edge source="n0" target="n1"><data key="km">4</data></edge>'
    return read(f"<graphml>{key}<graph>{''.join(nodes)}{edge}</graph></graphml>")


def test_graphml_names_and_ids_both_find_a_node():
    graph = graphml("Home", "Work")
    assert list(graph.nodes) == ["n0", "n1"]
    assert list(graph.labelled().nodes) == ["Home", "Work"]
    for nodes in (graph.nodes, graph.labelled().nodes):
        assert [nodes.find(name) for name in ("Home", "n0", "Work", "n1")] == [0, 0, 1, 1]
    with pytest.raises(InputError, match="nearest names are 'Work'"):
        tmda.solve(graph, "Home", "Wrok")


def test_yed_labels_and_places():
    shape = (
        '<y:ShapeNode><y:Geometry x="{}" y="10" width="30" height="20"/>'
        "<y:NodeLabel>{}<y:LabelModel>\n</y:LabelModel>\n</y:NodeLabel></y:ShapeNode>"
    )
    key = '<key id="k" for="node" yfiles.type="nodegraphics"/>'
    graph = graphml(shape.format(0, "Old\nTown"), shape.format(50, "Port"), key=key)
    assert list(graph.labelled().nodes) == ["Old Town", "Port"]
    assert graph.coordinates.tolist() == [[15, -20], [65, -20]]


def test_a_name_never_stands_for_the_wrong_node():
    graph = graphml("n1", "Mill", "Mill")
    assert "also another node's id" in graph.notes[0]
    assert graph.nodes.find("n1") == 1
    assert list(graph.labelled().nodes) == ["n1 (n0)", "Mill (n1)", "Mill (n2)"]
    with pytest.raises(InputError, match=r"2 nodes are called 'Mill'.*'Mill \(n1\)'"):
        graph.nodes.find("Mill")
