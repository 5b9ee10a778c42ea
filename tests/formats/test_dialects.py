"""Tables as routing tools save them: which way the rows go, and which columns are costs."""

from pathlib import Path

import pytest

from tests.sample_files import arc_list, read
from tmda import InputError
from tmda.formats import AmbiguityError, BadRowError
from tmda.formats.decisions.dialects import DIALECTS


def table(text):
    return text.replace(" / ", "\n")


# Each has one street a-b that goes both ways, b→c that goes forward, and c-d that goes backward.
FLAGS = {
    "oneway": ("no", "yes", "-1"),
    "One Way": ("False", "True", "reverse"),
    "is_oneway": ("0.0", "1.0", "-1.0"),
    "ONEWAY": ("B", "F", "T"),
    "Oneway": ("", "FT", "TF"),
    "one_way": ("NA", "t", "-1"),
    "direction": ("0", "1", "-1"),
    "Dir": ("B", "FT", "TF"),
    "travel direction": ("Two-way", "One way", "backward"),
}


@pytest.mark.parametrize("name", FLAGS)
def test_a_column_with_three_directions(name):
    both, forward, backward = FLAGS[name]
    graph = read(f"from,to,{name},km\na,b,{both},1\nb,c,{forward},2\nc,d,{backward},3")
    assert arc_list(graph) == ["a b 1", "b c 2", "b a 1", "d c 3"]
    assert graph.positions.tolist() == [0, 1, 0, 2]
    assert any(repr(name) in note for note in graph.notes)


@pytest.mark.parametrize(
    ("name", "both", "forward"),
    [
        ("directed", "FALSE", "TRUE"),
        ("directed", "0", "1"),
        ("is_bidirectional", "1", "0"),
        ("two_way", "ja", "nein"),
        ("oneway", "N", "Y"),
        ("oneway", "f", "t"),
        ("Type", "Undirected", "Directed"),
    ],
)
def test_a_column_with_yes_or_no(name, both, forward):
    graph = read(f"from,to,{name},km\na,b,{both},1\nb,c,{forward},2")
    assert arc_list(graph) == ["a b 1", "b c 2", "b a 1"]


LAYOUTS = {
    "pgRouting": (
        "id,source,target,cost,reverse_cost,capacity,reverse_capacity / 1,1,2,4,5,9,9 "
        "/ 2,2,3,-1,6,-1,9 / 3,3,4,7,-1,9,-1 / 4,4,5,-1,-1,9,9",
        ["cost"],
        ["1 2 4", "3 4 7", "2 1 5", "3 2 6"],
    ),
    "osm2pgrouting": (
        "gid,source,target,source_osm,target_osm,length_m,cost_s,reverse_cost_s,one_way,x1,y1,x2,"
        "y2,maxspeed_forward,maxspeed_backward,priority,cost,reverse_cost "
        "/ 1,1,2,81,82,50,3,4,2,0,0,1,1,30,30,2.5,1,1 / 2,2,3,82,83,60,5,-5,1,1,1,2,2,30,30,1,2,-2",
        ["length_m", "cost_s", "cost"],
        ["1 2 50 3 1", "2 3 60 5 2", "2 1 50 4 1"],
    ),
    "osm2po": (
        "id,clazz,flags,source,target,km,kmh,cost,reverse_cost / 1,32,3,1,2,5,50,1,1000000 "
        "/ 2,32,3,2,3,6,50,2,2",
        ["km", "cost"],
        ["1 2 5 1", "2 3 6 2", "3 2 6 2"],
    ),
    "AequilibraE": (
        "ogc_fid,link_id,a_node,b_node,direction,distance,speed_ab,speed_ba,time_ab,time_ba "
        "/ 1,1,1,2,0,70,30,30,2,3 / 2,2,2,3,1,80,30,,4, / 3,3,3,4,-1,90,,30,,5",
        ["distance", "time"],
        ["1 2 70 2", "2 3 80 4", "2 1 70 3", "4 3 90 5"],
    ),
    "prefixes": (
        "From,To,Dir,AB_Time,BA_Time / 1,2,0,2,inf / 2,3,0,4,5",
        ["time"],
        ["1 2 2", "2 3 4", "3 2 5"],
    ),
    "GMNS": (
        "link_id,from_node_id,to_node_id,directed,dir_flag,length,grade,lanes,toll,VDF_alpha1 "
        "/ 1,1,2,1,-1,70,-2,1,,0.15 / 2,2,3,0,0,80,1,2,,0.15",
        ["length"],
        ["1 2 70", "2 3 80", "3 2 80"],
    ),
    "GMNS without directed": (
        "link_id,from_node_id,to_node_id,directed,dir_flag,length / 1,1,2,,1,70 / 2,2,1,,-1,80",
        ["length"],
        ["1 2 70", "2 1 80"],
    ),
    "GTFS": (
        "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time,"
        "stair_count,max_slope,min_width / p,a,b,2,1,30,-12,0.1,2 / q,b,c,4,0,20,,0,1",
        ["traversal_time"],
        ["a b 30", "b c 20", "b a 30"],
    ),
    # The columns of the links in AequilibraE's own samples.
    "AequilibraE's samples": (
        "ogc_fid,link_id,a_node,b_node,direction,distance,modes,link_type,name,lanes_ab,lanes_ba,"
        "capacity_ab,capacity_ba,speed_ab,speed_ba,b,free_flow_time,power,toll_ab,toll_ba,alpha,"
        "beta,fixed_cost_ab,fixed_cost_ba,other_attributes "
        "/ 1,1,1,2,1,70,cMT,default,,,,900.5,,0,,0.15,6,4,0,0,0.15,4.0,,,",
        ["distance", "free_flow_time", "toll"],
        ["1 2 70 6 0"],
    ),
    "a roundabout": (
        "u,v,oneway,junction,length / 1,2,,roundabout,5 / 2,3,,,6 / 3,4,yes,,7",
        ["length"],
        ["1 2 5", "2 3 6", "3 4 7", "3 2 6"],
    ),
    "both ways listed": (
        "u,v,oneway,climb / 1,2,no,9 / 2,1,no,0 / 2,3,yes,4",
        ["climb"],
        ["1 2 9", "2 1 0", "2 3 4"],
    ),
    "OSMnx with a row removed": (
        "u,v,key,osmid,oneway,climb / 1,2,0,7,False,9 / 2,1,0,7,False,0 / 2,3,0,8,False,4",
        ["climb"],
        ["1 2 9", "2 1 0", "2 3 4"],
    ),
    "two streets between the same nodes": (
        "u,v,oneway,km / 1,2,no,9 / 2,1,no,1 / 2,3,no,4 / 3,4,no,5",
        ["km"],
        ["1 2 9", "2 1 1", "2 3 4", "3 4 5", "2 1 9", "1 2 1", "3 2 4", "4 3 5"],
    ),
}


@pytest.mark.parametrize("tool", LAYOUTS)
def test_layouts(tool):
    text, objectives, arcs = LAYOUTS[tool]
    graph = read(table(text))
    assert (list(graph.objectives), arc_list(graph)) == (objectives, arcs)


def test_plain_edges_and_nodes_as_sumo_writes_them():
    # From netgenerate --grid --plain-output-prefix and xml2csv.py, in SUMO 1.29.
    edges = (
        "edges_version;edge_from;edge_id;edge_numLanes;edge_priority;edge_speed;edge_to "
        "/ 1.20;A0;A0A1;1;-1;13.89;A1 / 1.20;A1;A1A0;1;-1;13.89;A0"
    )
    nodes = (
        "nodes_version;location_convBoundary;location_netOffset;location_origBoundary;"
        "location_projParameter;node_id;node_type;node_x;node_y "
        "/ 1.20;0.00,0.00,100.00,100.00;0.00,0.00;0.00,0.00,100.00,100.00;!;;;; "
        "/ 1.20;;;;;A0;priority;0.00;0.00 / 1.20;;;;;A1;priority;0.00;100.00"
    )
    graph = read(table(edges), table(nodes), add_hops=True)
    assert arc_list(graph) == ["A0 A1 1", "A1 A0 1"]
    assert graph.coordinates.tolist() == [[0, 0], [0, 100]]


def test_a_list_of_json_records_is_a_table_but_a_directed_graph_is_not():
    edges = '[{"from": "a", "to": "b", "oneway": false, "km": 1}]'
    assert arc_list(read(edges)) == ["a b 1", "b a 1"]
    assert arc_list(read(f'{{"directed": true, "edges": {edges}}}')) == ["a b 1"]


def test_reverse_costs_close_ways_even_when_another_cost_is_chosen():
    text = table("source,target,cost,reverse_cost,km / a,b,1,-1,5 / b,c,-1,2,6")
    assert arc_list(read(text, costs="km")) == ["a b 5", "c b 6"]
    assert arc_list(read(text, costs="cost", undirected=True)) == [
        "a b 1",
        "b c 2",
        "b a 1",
        "c b 2",
    ]


@pytest.mark.parametrize("name", ["time", "time_ab"])
def test_a_pair_is_chosen_by_either_name(name):
    graph = read(table("from,to,km,time_ab,time_ba / a,b,1,2,3"), costs=[name])
    assert (graph.objectives, arc_list(graph)) == ((name,), ["a b 2", "b a 3"])


def test_a_row_of_totals_is_no_arc():
    text = table("id,from,to,direction,km / 1,1,2,1,4 / 2,2,3,1,5 / Total,3,5,2,9")
    with pytest.raises(BadRowError, match=r"line 4: .* totals"):
        read(text)
    assert arc_list(read(text, skip_bad_rows=True)) == ["1 2 4", "2 3 5"]


def test_an_open_direction_needs_its_cost():
    with pytest.raises(BadRowError, match=r"line 3, column 'time_ba'.*missing"):
        read(table("a_node,b_node,direction,time_ab,time_ba / 1,2,1,4, / 2,3,0,5,"))


def test_a_reverse_cost_without_a_partner_is_not_guessed():
    assert arc_list(read("from,to,km,reverse_cost\na,b,1,2")) == ["a b 1", "b a 2"]
    for header in ("km,toll,reverse_cost", "km,name,reverse_time"):
        with pytest.raises(InputError, match="which cost does 'reverse_"):
            read(f"from,to,{header}\na,b,1,2,3")


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("oneway", "reversible", "yes"),
        ("oneway", "F", "T"),
        ("direction", "N", "S"),
        ("direction", "0", "1"),
        ("direction", "B", "F"),
        ("direction", "90", "270"),
        ("directed", "", "true"),
    ],
)
def test_an_unclear_direction_is_a_question(name, first, second):
    text = f"from,to,{name},km\na,b,{first},1\nb,c,{second},2"
    with pytest.raises(AmbiguityError, match=f"line 2, column '{name}'"):
        read(text)
    graph = read(text, directions={first: "both", second: "backward"})
    assert arc_list(graph) == ["a b 1", "b a 1", "c b 2"]
    for ignoring in ({"roles": {name: "unused"}}, {"directions": "*=forward"}):
        assert arc_list(read(text, **ignoring)) == ["a b 1", "b c 2"]


def test_the_offered_answers_lead_to_a_graph():
    text, answer = table("from,to,direction,km / a,b,up,1 / b,c,down,2"), None
    for pick in (0, 1):
        with pytest.raises(AmbiguityError) as caught:
            read(text, directions=answer)
        answer = caught.value.choices[pick]
    assert arc_list(read(text, directions=answer)) == ["a b 1", "c b 2"]


def test_a_table_that_lists_most_streets_both_ways_is_a_question():
    text = table("u,v,oneway,km / 1,2,no,1 / 2,1,no,2 / 2,3,no,3")
    with pytest.raises(AmbiguityError, match="2 of the 3") as caught:
        read(text)
    assert [read(text, directions=choice).arc_count for choice in caught.value.choices] == [3, 6]


@pytest.mark.parametrize(
    "name",
    ["capacity", "Lanes", "numLanes", "free_speed", "Speed (km/h)", "maxspeed", "speed_limit_mph",
     "priority", "line", "bus_line", "line_no", "mode", "route", "version", "capacity_per_lane"],
)  # fmt: skip
def test_what_nobody_minimises_is_a_cost_only_if_chosen(name):
    text = f"from,to,km,{name}\na,b,1,2"
    assert read(text).objectives == ("km",)
    assert read(text, costs=["km", name]).costs.tolist() == [[1, 2]]


@pytest.mark.parametrize(
    "names", ["noise", "lane_changes", "speed_bumps", "line_km", "capacity_cost", "x1,x2", "x,y"]
)
def test_other_numbers_stay_costs(names):
    graph = read(f"from,to,{names}\na,b" + ",1" * len(names.split(",")))
    assert list(graph.objectives) == names.split(",")


@pytest.mark.parametrize("names", ["x1,y1,x2,y2", "ax,ay,bx,by", "from_lon,from_lat,to_lon,to_lat"])
def test_the_points_of_the_ends_are_coordinates(names):
    graph = read(f"from,to,km,{names}\na,b,9,1,2,3,4\nb,c,9,3,4,5,6")
    assert graph.objectives == ("km",)
    assert graph.coordinates.tolist() == [[1, 2], [3, 4], [5, 6]]


def test_the_point_of_one_end_is_no_cost():
    assert read("from,to,km,x1,y1\na,b,9,1,2").objectives == ("km",)


@pytest.mark.parametrize("blank", ["", "NA"])
def test_an_empty_column_is_left_out(blank):
    graph = read(f"from,to,toll,km\na,b,{blank},1\nb,c,{blank},2")
    assert graph.objectives == ("km",)
    assert "empty: 'toll'" in graph.notes[0]


@pytest.mark.parametrize("value", ["0:30", "01:05:00", "30 min", "1 h 5 min", "PT30M", "EUR 5"])
def test_values_with_a_unit_get_a_warning(value):
    graph = read(f"from,to,ride,km\na,b,{value},1")
    assert graph.objectives == ("km",)
    assert graph.notes[-1].startswith("Warning: 'ride'")
    assert repr(value) in graph.notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,km,uses / a,b,1,walk;bike;car / b,c,2,walk;bus;car",
        "uses,from,to,km / walk;bike;car,a,b,1 / walk;bus;car,b,c,2",
        "from,to,km,stops / a,b,1,7 / b,c,2,1|4|7",
        "a,b,1,1|4|7 / b,c,2,2|5|8",
        "from;to;km;stops / a;b;1;1,4,7 / b;c;2;2,5,8",
        "from|to|km|uses / a|b|1|x;y;z / b|c|2|x;y;z",
        "from to km stops / a b 1 1,4,7 / b c 2 2,5,8",
    ],
)
def test_a_list_in_a_cell_does_not_split_the_row(text):
    assert arc_list(read(table(text))) == ["a b 1", "b c 2"]


def test_the_docs_list_every_dialect():
    page = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
    assert [dialect.tool for dialect in DIALECTS if f"| {dialect.tool} |" not in page] == []
