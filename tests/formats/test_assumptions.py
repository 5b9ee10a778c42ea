"""Reading a table by its data: what is recognised, what is assumed, and what is asked."""

import json
import pickle
import random

import pytest
from click.testing import CliRunner

from tests.sample_files import TNTP, arc_list, assumed, read, workbook
from tmda import InputError
from tmda.cli import main
from tmda.formats import AmbiguityError, BadRowError, Upload
from tmda.formats import read as read_files


def table(text):
    return text.replace(" / ", "\n")


def other_reading(text, assumption):
    offer = assumption.offers[0]
    return read(text, **{offer.option: offer.value})


def test_links_that_are_listed_once_are_one_way_by_assumption():
    text = table("city1,city2,km / a,b,4 / b,c,5")
    graph = read(text)
    (assumption,) = assumed(graph, "Directions")
    assert assumption in graph.notes
    assert "`undirected=True`" in assumption
    assert arc_list(graph) == ["a b 4", "b c 5"]
    assert arc_list(other_reading(text, assumption)) == ["a b 4", "b c 5", "b a 4", "c b 5"]
    assert pickle.loads(pickle.dumps(graph)).assumptions == graph.assumptions


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("from,to,km / a,b,4 / b,a,5 / b,c,6", {}),
        ("from,to,km,oneway / a,b,4,yes / b,c,5,yes", {}),
        ("from,to,km / a,b,4 / b,c,5", {"undirected": True}),
        ("from,to,km / a,b,4 / b,c,5", {"directions": {"*": "forward"}}),
        ("p sp 3 2 / a 1 2 4 / a 2 3 5", {}),
    ],
)
def test_a_direction_that_is_stated_or_shown_is_no_assumption(text, options):
    assert read(table(text), **options).assumptions == ()


def test_the_command_line_shows_the_four_decisions(tmp_path):
    rows = "a,b,4,F,x,7 / b,c,5,B,x,2 / c,d,6,T,y,3 / a,d,7,B,y,9"
    (tmp_path / "g.csv").write_text(table(f"from,to,km,oneway,status,noise / {rows}"))
    command = ["export", str(tmp_path / "g.csv"), "-s", "a", "-t", "c", "-o", tmp_path / "o.html"]
    assert CliRunner().invoke(main, command).stderr.splitlines()[:7] == [
        "Read g.csv as CSV: 4 nodes, 6 arcs, costs 'km', 'noise'.",
        "  Ends        From 'from' to 'to'. [recognised; --ends]",
        "  Directions  Took the direction from 'oneway': 'B' both ways (2 rows), 'F' forward "
        "(1 row), 'T' backward (1 row). [recognised; --direction]",
        "  Closed      Assumption: Closed no way by 'status' (x, y). If a value there closes ways, "
        "give --close.",
        "  Minimise    'km'.",
        "              Assumption: Minimised 'noise', though no name says that such numbers are "
        "costs. To leave it out, give --costs km.",
        "              Not used as costs: 'status'.",
    ]


@pytest.mark.parametrize("ends", ["u,v,key", "u,v,rank", "source,target,key"])
def test_of_two_pairs_of_ends_from_and_to_hold_the_direction(ends):
    text = table(f"{ends},osmid,oneway,km,from,to / 1,2,0,7,True,4,2,1 / 2,3,0,8,False,5,2,3")
    assert arc_list(read(text, roles={ends.split(",")[2]: "unused"})) == ["2 1 4", "2 3 5", "3 2 5"]


def test_two_pairs_of_ends_that_are_equally_likely_are_a_question():
    with pytest.raises(AmbiguityError) as caught:
        read(table("source,target,km,start,end / 1,2,4,2,1 / 2,3,5,2,3"))
    assert caught.value.choices == ("source,target", "start,end")


def test_the_lines_settle_which_pair_holds_the_direction():
    rows = ['1,2,4,2,1,"LINESTRING (2 0, 1 0)"', '2,3,5,2,3,"LINESTRING (2 0, 3 0)"']
    graph = read("\n".join(["source,target,km,start,end,wkt", *rows]))
    assert arc_list(graph) == ["2 1 4", "2 3 5"]
    assert graph.coordinates[:, 0].tolist() == list(map(int, graph.nodes))


@pytest.mark.parametrize("ids", ["osm_id", "osmid", "way_id"])
def test_one_pair_of_parallel_streets_leaves_the_others_two_way(ids):
    rows = "1,a,b,no,1 / 2,b,c,no,2 / 3,c,b,no,3 / 4,c,d,no,4 / 5,d,e,no,5"
    assert read(table(f"{ids},source,target,oneway,km / {rows}")).arc_count == 10


def test_a_table_of_single_arcs_has_turned_its_backward_rows():
    text = table("u,v,oneway,km / 2,1,-1,1 / 1,3,,4 / 3,1,,4 / 2,3,,5 / 3,2,,5")
    graph = read(text)
    assert arc_list(graph)[0] == "2 1 1"
    assert "1 2 1" in arc_list(other_reading(text, graph.assumptions[0]))


def test_backward_rows_are_turned_if_the_network_needs_it():
    # Node 4 can be left only if its row with -1 is turned round.
    text = table("u,v,oneway,km / 1,2,no,1 / 2,1,no,1 / 2,4,yes,2 / 1,4,-1,3")
    assert "4 1 3" in arc_list(read(text))


def test_directions_that_break_up_a_street_network_are_doubted():
    def ring(is_scrambled):
        ends = [(i, (i + 1) % 150) for i in range(150)]
        ends = [pair[::-1] if is_scrambled and pair[0] % 2 else pair for pair in ends]
        return "\n".join(["from,to,oneway,km", "0,x,no,2", *(f"{a},{b},yes,2" for a, b in ends)])

    assert read(ring(False)).assumptions == ()
    assert "can all reach one another" in read(ring(True)).assumptions[0]


@pytest.mark.parametrize(("first", "second"), [("time", "rtime"), ("cost", "bw_cost")])
def test_a_name_that_may_be_a_reverse_cost_is_a_question(first, second):
    text = table(f"from,to,{first},{second} / s,a,1,9 / a,t,2,8")
    with pytest.raises(AmbiguityError, match=second) as caught:
        read(text)
    own, reverse = (arc_list(read(text, roles=choice)) for choice in caught.value.choices)
    assert (own, reverse) == (["s a 1 9", "a t 2 8"], ["s a 1", "a t 2", "a s 9", "t a 8"])
    assert arc_list(read(text, costs=[first, second])) == own


@pytest.mark.parametrize(
    "text",
    [
        "from,to,cost,rcost / s,a,1,9 / a,t,2,8",
        "from,to,time,rtime / s,a,1,9 / a,t,2,-1",
        "from,to,time,rtime / s,a,1,9 / a,t,2,2 / t,b,3,3",
        "from,to,fw_cost,bw_cost / s,a,1,9",
    ],
)
def test_a_reverse_cost_that_the_names_or_values_show_is_no_question(text):
    assert "a s 9" in arc_list(read(table(text)))


@pytest.mark.parametrize(
    "name",
    ["capacity_mbps", "Bandwidth (Gbps)", "reliability", "link_availability_pct", "rate_Mbps",
     "Throughput [MB/s]", "CapacityVehPerHour"],
)  # fmt: skip
def test_what_is_better_when_larger_is_left_out_by_assumption(name):
    text = f"from,to,delay,{name}\na,b,2,3\nb,a,4,5"
    graph = read(text)
    assert graph.objectives == ("delay",)
    assert other_reading(text, graph.assumptions[0]).objectives == ("delay", name)


@pytest.mark.parametrize("name", ["reliability_loss", "bandwidth_cost", "unreliability", "noise"])
def test_what_is_better_when_smaller_stays_a_cost(name):
    graph = read(f"from,to,delay,{name}\na,b,2,3\nb,a,4,5")
    assert graph.objectives == ("delay", name)
    assert bool(graph.assumptions) == (name != "bandwidth_cost")


@pytest.mark.parametrize("names", ["u_original,v_original", "from_height,to_height"])
def test_what_describes_the_ends_is_no_cost(names):
    assert read(f"u,v,km,{names}\n1,2,4,901,902\n2,3,5,902,903").objectives == ("km",)


def test_a_pair_with_values_of_its_own_in_each_row_stays_two_costs():
    text = table("from,to,start_fee,end_fee / a,b,4,5 / b,c,6,7")
    assert read(text).objectives == ("start_fee", "end_fee")


@pytest.mark.parametrize("name", ["slope", "rise"])
def test_a_signed_pair_closes_no_direction(name):
    text = table(f"from,to,dir,km,{name}_ab,{name}_ba / a,b,0,4,2,-2 / b,c,0,5,-3,3 / c,d,0,6,4,-4")
    assert (read(text).objectives, read(text).arc_count) == (("km",), 6)


def test_ends_that_only_their_order_suggests_are_an_assumption():
    text = table("successor,task,days / b,a,4 / c,b,5")
    assert arc_list(other_reading(text, read(text).assumptions[0])) == ["a b 4", "b c 5"]
    assert (
        arc_list(read(text.replace("successor,task", "arrival_port,departure_port")))[0] == "a b 4"
    )


def test_a_timetables_start_and_end_are_no_nodes():
    with pytest.raises(AmbiguityError) as caught:
        read(table("start,end,here,there,km / 8:00,8:10,a,b,4 / 8:10,8:30,b,c,5"))
    assert caught.value.choices[0] == "here,there"


def test_each_value_of_a_column_with_an_unknown_name_is_asked_about():
    text, roles = table("from,to,doble,km / a,b,0,4 / b,c,1,5"), {"doble": "direction"}
    with pytest.raises(AmbiguityError, match="value '1'"):
        read(text, roles=roles, directions="0=forward")
    assert read(text, roles=roles, directions="0=forward,1=both").arc_count == 3


def test_from_to_and_to_from_give_the_direction_under_any_name():
    graph = read(table("from,to,trafdir,km / a,b,FT,4 / b,c,TF,5 / c,d,TW,6"))
    assert arc_list(graph) == ["a b 4", "c d 6", "c b 5", "d c 6"]
    with pytest.raises(AmbiguityError, match="value 'N'"):
        read(table("from,to,oneway,km / a,b,FT,4 / b,c,TF,5 / c,d,N,6"))


@pytest.mark.parametrize(("name", "values"), [("peaje", "------4"), ("lat", "2345678")])
def test_a_possible_cost_is_never_left_out_in_silence(name, values):
    rows = [f"{i},{i + 1},5,{value}" for i, value in enumerate(values)]
    assert f"Left out '{name}'" in read("\n".join([f"from,to,km,{name}", *rows])).assumptions[0]


@pytest.mark.parametrize(
    ("values", "words"), [(("0", "1"), "only 0 and 1"), (("0.99", "0.95"), "probabilities")]
)
def test_a_doubtful_cost_stays_one_by_assumption(values, words):
    text = "from,to,km,mark\na,b,4,{}\nb,a,5,{}".format(*values)
    graph = read(text)
    assert graph.objectives == ("km", "mark")
    assert words in graph.assumptions[0]
    assert other_reading(text, graph.assumptions[0]).objectives == ("km",)
    assert read(text, costs="km,mark").assumptions == ()


@pytest.mark.parametrize(
    ("name", "both", "forward"),
    [
        ("Type", "Ungerichtet", "Gerichtet"),
        ("Type", "No dirigida", "Dirigida"),
        ("Type", "Non orienté", "Orienté"),
        ("Тип", "Неориентированное", "Ориентированное"),
        ("类型", "无向", "有向"),
        ("traffic", "Two-way", "One-way"),
    ],
)
def test_directions_in_words(name, both, forward):
    graph = read(f"Source,Target,{name},Weight\na,b,{both},2\nb,c,{forward},3")
    assert arc_list(graph) == ["a b 2", "b c 3", "b a 2"]


def test_unknown_words_in_gephis_type_are_a_question_or_a_hint():
    rows = "Source,Target,Type,Weight\na,b,{0},2\nb,c,{1},3\nc,d,{1},4"
    with pytest.raises(AmbiguityError, match="column 'Type'"):
        read(rows.format("Suuntaamaton", "Suunnattu"))
    graph = read(rows.format("road", "ferry"))
    assert graph.arc_count == 3
    assert "'Type' (ferry, road), which may give one" in graph.assumptions[1]


@pytest.mark.parametrize(("closed", "road"), [("Forbidden", "Primary"), ("0", "4")])
def test_access_by_mode_is_a_question(closed, road):
    walk = "1" if closed == "0" else "Allowed"
    text = (
        "source,target,length,foot,car_forward,car_backward\n"
        f"a,b,5,{walk},{closed},{closed}\nb,c,6,{closed},{closed},{road}\nc,d,7,{walk},{road},{road}"
    )
    with pytest.raises(AmbiguityError) as caught:
        read(text)
    by_car, on_foot = (arc_list(read(text, roles=choice)) for choice in caught.value.choices)
    assert by_car == ["c d 7", "c b 6", "d c 7"]
    assert on_foot == ["a b 5", "c d 7", "b a 5", "d c 7"]


@pytest.mark.parametrize(
    ("header", "objectives"),
    [
        ("from,to,length,time / ,,km,min", ("length", "time")),
        ("from,to,length,time / -,-,[m],[s]", ("length", "time")),
        ("Here,There,length,time / name,name,km,min", ("length", "time")),
        ("from,to,length,time / from node,to node,km,h", ("length", "time")),
        ("from,to,length,time / ciudad,ciudad,kilómetros,minutos", ("length", "time")),
        ("from,to,Time, / ,,car,bike", ("Time car", "Time bike")),
        ("Link,,length,time / from,to,,", ("length", "time")),
        ("Nodes,,Costs, / from,to,length,time", ("length", "time")),
    ],
)
@pytest.mark.parametrize("is_workbook", [False, True])
def test_a_header_of_two_rows(header, objectives, is_workbook):
    text = table(f"{header} / s,a,1,9 / a,t,2,8")
    graph = read(workbook({"A": [r.split(",") for r in text.split("\n")]}) if is_workbook else text)
    assert (graph.objectives, arc_list(graph)) == (objectives, ["s a 1 9", "a t 2 8"])


def test_a_first_arc_without_costs_is_no_part_of_the_header():
    with pytest.raises(BadRowError, match="line 2"):
        read(table("from,to,km,min / x,y,, / s,a,1,9 / a,t,2,8"))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("incline", "0.1,-0.2,0,0"),
        ("grade", "1,up,2,3"),
        ("rise", "3,-2,-1,4"),
        ("step_count", ",12,,"),
        ("n", "NA,1,NA,2"),
    ],
)
def test_a_signed_or_rare_column_is_left_out_beside_a_good_cost(name, values):
    rows = [f"{i},{i + 1},5,{value}" for i, value in enumerate(values.split(","))]
    text = "\n".join([f"from,to,length,{name}", *rows])
    graph = read(text)
    assert graph.objectives == ("length",)
    assert f"Left out '{name}'" in graph.assumptions[0]
    with pytest.raises(InputError, match=name):
        read(text, costs=["length", name])


def test_a_mark_for_cannot_be_used_comes_with_an_offer_to_close():
    text = table("from,to,drive,walk / a,b,2,9 / b,c,X,3 / a,c,5,7 / c,d,X,1")
    with pytest.raises(BadRowError, match="inf to close") as caught:
        read(text)
    offer = caught.value.offers[0]
    assert arc_list(read(text, **{offer.option: offer.value})) == ["a b 2 9", "a c 5 7"]


PATHWAYS = "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,length,traversal_time"


def test_gtfs_pathways_use_the_cost_that_every_row_has():
    graph = read(table(f"{PATHWAYS} / p,a,b,1,0,20,15 / q,b,c,5,0,,40 / r,c,d,1,0,9,7"))
    assert (graph.objectives, graph.arc_count) == (("traversal_time",), 3)


def test_gtfs_pathways_with_no_whole_cost_get_no_harmful_advice():
    text = table(f"{PATHWAYS} / p,a,b,1,0,20, / q,b,c,5,0,,40 / r,c,d,2,0,,")
    graph = read(text)
    assert (graph.objectives, arc_list(graph)) == (("hops",), ["a b 1", "b c 1", "c d 1"])
    assert "Left out 'length', 'traversal_time'" in graph.assumptions[0]
    assert "Counted the arcs" in graph.assumptions[1]
    assert graph.assumptions[0].offers == ()
    with pytest.raises(InputError, match="2 of the 3 rows") as caught:
        read(text, costs="length")
    assert "skip" not in str(caught.value)
    assert " 0" not in str(caught.value)
    assert arc_list(read(text, add_hops=True)) == ["a b 1", "b c 1", "c d 1"]


def test_all_the_files_of_a_tntp_folder():
    files = {
        "README.md": "A town, with 5 nodes",
        "Town_flow.tntp": "From\tTo\tVolume\tCost\n1\t2\t9\t1",
        "Town_net.tntp": TNTP,
        "Town_node.tntp": "Node X Y ;\n1 10 70 ;\n2 20 80 ;",
        "Town_trips.tntp": "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 1\nOrigin 1\n 2 : 1.0;",
    }
    graph = read_files(*(Upload(name, text.encode()) for name, text in files.items()))
    assert (arc_list(graph), graph.coordinates[0].tolist()) == (arc_list(read(TNTP)), [10, 70])
    assert "'README.md', 'Town_flow.tntp', 'Town_trips.tntp'" in graph.notes[0]


RECORDS = [{"city1": "a", "city2": "b", "km": 1.5}, {"city1": "b", "city2": "c", "km": 2}]


@pytest.mark.parametrize(
    "text",
    [json.dumps(RECORDS), json.dumps({"data": RECORDS}), "\n".join(map(json.dumps, RECORDS))],
)
def test_json_records(text):
    assert arc_list(read(text)) == ["a b 1.5", "b c 2"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("type octile\nheight 2\nwidth 2\nmap\n..\n.@\n", "grid map"),
        ("....#\n.##..\n.....\n", "grid map"),
        (b"\0\0\0\x0d\n\x09OSMHeader\x18", r"\.osm\.pbf.*ox\.graph_from_xml"),
        ("<?xml version='1.0'?>\n<osm version='0.6'/>", r"ox\.graph_from_xml"),
        (workbook({"A": [["Place 1", "Place 2", "Drive"]]}), "header but no arcs"),
    ],
    ids=range(5),
)
def test_a_refusal_names_the_format(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_the_likeliest_ends_are_the_first_choice():
    text = table(
        "LINK_ID,ST_NAME,FEAT_ID,L_REFADDR,R_REFADDR,REF_IN_ID,NREF_IN_ID,TO_LANES,FROM_LANES,"
        "DIR_TRAVEL,km / 1,Elm,70,1,1,501,502,1,1,B,4 / 2,Oak,71,3,9,502,503,2,1,F,5 "
        "/ 3,Elm,70,5,7,501,503,1,2,T,6"
    )
    with pytest.raises(AmbiguityError) as caught:
        read(text)
    graph = read(text, ends=caught.value.choices[0], costs="km")
    assert arc_list(graph) == ["501 502 4", "502 503 5", "502 501 4", "503 501 6"]


def test_codes_capacities_and_speeds_in_glued_names_are_no_costs():
    graph = read("NO;FROMNODENO;TONODENO;TYPENO;LENGTH;CAPPRT;V0PRT\n1;10;11;20;4;900;50")
    assert arc_list(graph) == ["10 11 4"]


UNUSED = {
    **dict.fromkeys(["id", "osm_id", "osmid", "link_id", "fid", "key"], lambda i, rng: 900 + i),
    "name": lambda i, rng: rng.choice(["Elm Street", "B 9", "Ring"]),
    "highway": lambda i, rng: rng.choice(["primary", "service"]),
    "reversed": lambda i, rng: rng.choice([True, False]),
    "lanes": lambda i, rng: rng.randint(1, 3),
    "remark": lambda i, rng: "",
}


@pytest.mark.parametrize("seed", range(150))
def test_unused_columns_and_shuffling_never_change_the_arcs(seed):
    rng = random.Random(seed)
    tail, head = rng.choice([("u", "v"), ("from", "to"), ("source", "target")])
    layout = rng.choice(["plain", "each once", "both listed", "reverse cost"])
    streets = [(rng.randrange(i), i) for i in range(1, 12)]
    streets.append(streets[0][::-1])  # a parallel street, drawn the other way round
    rows, arcs = [], []
    for a, b in streets:
        time, toll, is_two_way = rng.randint(2, 99), rng.randint(2, 99), rng.random() < 0.7
        is_two_way = is_two_way or len(rows) < 8
        row = {tail: a, head: b, "time": time, "toll": toll}
        arcs.append(f"{a} {b} {time} {toll}")
        if layout != "plain" and is_two_way:
            arcs.append(f"{b} {a} {time} {toll}")
        if layout == "reverse cost":
            row["reverse_time"] = time if is_two_way else -1
        elif layout != "plain":
            row["oneway"] = "no" if is_two_way else "yes"
        rows.append(row)
        if layout == "both listed" and is_two_way:
            rows.append(row | {tail: b, head: a})
    for name in rng.sample(list(UNUSED), rng.randrange(5)):
        rows = [row | {name: UNUSED[name](i, rng)} for i, row in enumerate(rows)]
    names = rng.sample(list(rows[0]), len(rows[0]))
    rng.shuffle(rows)
    graph = read("\n".join([",".join(names), *(",".join(str(r[n]) for n in names) for r in rows)]))
    assert sorted(graph.objectives) == ["time", "toll"]
    order = 1 if graph.objectives[0] == "time" else -1
    found = (arc.split() for arc in arc_list(graph))
    assert sorted(" ".join(arc[:2] + arc[2:][::order]) for arc in found) == sorted(arcs)


@pytest.mark.parametrize(
    "text",
    [
        "a b {'cost': 1, 'reverse_cost': 2}\nb c {'cost': 3, 'reverse_cost': 4}",
        '{"graph": {"objectives": ["cost", "reverse_cost"]}, "edges": ['
        '{"source": "a", "target": "b", "cost": 1, "reverse_cost": 2},'
        '{"source": "b", "target": "c", "cost": 3, "reverse_cost": 4}]}',
    ],
)
def test_a_graph_file_that_does_not_say_if_it_is_directed(text):
    graph = read(text)
    assert arc_list(graph) == ["a b 1 2", "b c 3 4"]
    assert "`undirected=True`" in graph.assumptions[0]


def test_records_may_name_a_node_by_a_pair():
    assert list(read('[{"source": [0, 1], "target": [0, 2], "km": 3}]').nodes) == [
        "(0, 1)",
        "(0, 2)",
    ]
