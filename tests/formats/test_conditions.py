"""Making a cost and closing ways by a condition."""

import networkx as nx
import pandas as pd
import pytest
from click.testing import CliRunner

import tmda
from tests.sample_files import arc_list, read
from tmda import InputError
from tmda.cli import main

STREETS = """\
from,to,length,highway,maxspeed,what is it
a,b,10,primary,50.0,x
b,c,20,"['service', 'primary']","['30', '60']",y
c,d,30,Steps,,x
d,e,40,,20,y
"""


@pytest.mark.parametrize(
    ("condition", "lengths"),
    [
        ("highway is primary", [10, 20]),
        ("HIGHWAY IS steps, service", [20, 30]),
        ("highway is not primary", [30, 40]),
        ("maxspeed is 50", [10]),
        ("maxspeed > 50", [20]),
        ("maxspeed<=30", [20, 40]),
        ("length >= 30", [30, 40]),
        ("length < 10.5", [10]),
        ("what is it is x", [10, 30]),
        ("to is c", [20]),
    ],
)
def test_which_rows_a_condition_fits(condition, lengths):
    every = [10, 20, 30, 40]
    graph = read(STREETS, add_costs={"some": f"length where {condition}"})
    assert graph.costs.tolist() == [[n, n if n in lengths else 0] for n in every]
    closed = read(STREETS, close=condition)
    assert closed.costs[:, 0].tolist() == [n for n in every if n not in lengths]
    assert closed.positions.tolist() == [i for i, n in enumerate(every) if n not in lengths]


def test_costs_sets_the_order_of_added_costs_and_hops():
    added = {"stairs": "1 where highway is steps"}
    graph = read(STREETS, add_costs=added, add_hops=True)
    assert graph.objectives == ("length", "stairs", "hops")
    graph = read(STREETS, add_costs=added, add_hops=True, costs="hops,stairs,length")
    assert graph.costs[2:].tolist() == [[1, 1, 30], [1, 0, 40]]


def test_an_added_cost_follows_the_reverse_cost_of_its_column():
    text = "from,to,time_ab,time_ba,kind\na,b,1,2,main\nb,c,3,4,side"
    graph = read(text, add_costs={"busy": "time where kind is main"})
    assert arc_list(graph) == ["a b 1 1", "b c 3 0", "b a 2 2", "c b 4 0"]


def test_every_way_in_takes_conditions(tmp_path):
    options = {"add_costs": {"far": "km where km > 2"}, "close": ["km is 9"]}
    edges = [(1, 2, 1.5), (2, 3, 2.5), (1, 3, 9)]
    network = nx.DiGraph()
    network.add_weighted_edges_from(edges, weight="km")
    frame = pd.DataFrame(edges, columns=["u", "v", "km"])
    for graph in (tmda.from_networkx(network, **options), tmda.from_dataframe(frame, **options)):
        assert arc_list(graph) == ["1 2 1.5 0", "2 3 2.5 2.5"]
    dimacs = read(
        "p sp 3 3\na 1 2 1\na 2 3 3\na 1 3 9", add_costs={"n": "1 where c1 > 2"}, close="c1 > 8"
    )
    assert arc_list(dimacs) == ["1 2 1 0", "2 3 3 1"]
    frame.to_csv(tmp_path / "g.csv", index=False)
    flags = ["--add-cost", "far=km where km >= 2", "--close", "km is 9", "--close", "u is 2"]
    command = ["export", str(tmp_path / "g.csv"), "-s", "1", "-t", "2", "-o", tmp_path / "o.html"]
    assert "1 arc, costs 'km', 'far'" in CliRunner().invoke(main, command + flags).stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"close": "higway is steps"}, "no column 'higway'.*nearest is 'highway'"),
        ({"close": "highway is primery"}, "'primery' in 'highway'.*nearest is 'primary'"),
        ({"close": "highway = steps"}, "not a condition"),
        ({"close": "__import__('os').getcwd()"}, "not a condition"),
        ({"close": "highway is"}, "not a whole condition"),
        ({"close": "highway > 3"}, "holds no numbers"),
        ({"close": "length > long"}, "'long' is not a number"),
        ({"close": "length > 0"}, "closes every row"),
        ({"close": [3]}, "list of texts"),
        ({"add_costs": {"x": "lenght where highway is steps"}}, "nearest is 'length'"),
        ({"add_costs": {"x": "highway where length > 0"}}, "'primary' is not a number"),
        ({"add_costs": {"x": "-1 where length > 30"}}, "negative"),
        ({"add_costs": {"length": "1"}}, "already a column 'length'"),
        ({"add_costs": ["length where length >= 3"]}, "NAME=COLUMN"),
    ],
)
def test_a_bad_condition_names_what_is_at_fault(options, message):
    with pytest.raises(InputError, match=message):
        read(STREETS, **options)


@pytest.mark.parametrize(
    ("condition", "arcs"),
    [
        ("time > 10", ["a b 4", "c b 6"]),
        ("time_ab > 10", ["a b 4", "b a 50", "c b 6"]),
        ("time_ba is 50", ["a b 4", "b c 30", "c b 6"]),
    ],
)
def test_each_direction_is_judged_by_its_own_cost(condition, arcs):
    text = "from,to,time_ab,time_ba\na,b,4,50\nb,c,30,6"
    assert arc_list(read(text, close=condition)) == arcs
    counted = arc_list(read(text, add_costs={"n": f"1 where {condition}"}))
    assert [arc[:-2] for arc in counted if arc.endswith(" 0")] == arcs


def test_values_that_cannot_be_compared_get_a_warning():
    graph = read("from,to,km,maxspeed\na,b,1,50\nb,c,2,60 mph\nc,d,3,", close="maxspeed > 40")
    assert graph.arc_count == 2
    assert any(note.startswith("Warning") and "'60 mph'" in note for note in graph.notes)
