"""Finding a node by what a user typed."""

from tmda.nodes import Nodes

COMPOSED, DECOMPOSED = "M\u00fcnchen", "Mu\u0308nchen"


def test_a_name_is_found_however_its_accents_are_stored():
    for stored in (COMPOSED, DECOMPOSED):
        nodes = Nodes(["Hamburg", stored])
        assert [nodes.find(typed) for typed in (COMPOSED, DECOMPOSED)] == [1, 1]
        assert nodes.has(COMPOSED)
        assert nodes[1] == stored


def test_two_names_that_differ_only_in_how_accents_are_stored_stay_apart():
    nodes = Nodes([DECOMPOSED, COMPOSED])
    assert [nodes.find(DECOMPOSED), nodes.find(COMPOSED)] == [0, 1]
