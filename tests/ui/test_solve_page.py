"""The Solve page's parts that need no browser."""

import json
import shlex
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from click.testing import CliRunner

import tmda
from tests.town import BENDS, PLACES, town
from tmda import limits, samples
from tmda.cli import main
from tmda.formats import Upload
from tmda.formats.common.options import Options
from tmda.generate import generate
from tmda.graph import graph_from_arcs
from tmda.host.shell_quoting import quoted
from tmda.nodes import Nodes
from tmda.ui.views.solve.command import commands
from tmda.ui.views.solve.front.exploration import Exploration
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets.picker import ChosenGraph, GraphInHand, Origin
from tmda.ui.widgets.picker.chosen import generated
from tmda.ui.widgets.picker.rereading import offer_to_leave_out
from tmda.ui.widgets.picker.selection import Selection
from tmda.web.chart.front_figures import (
    EFFICIENT,
    EXTREME,
    IN_COMPLETE_REGION,
    SUPPORTED,
    UNSUPPORTED,
    scatter,
)
from tmda.web.chart.network import Box, Stretch, network_of

# (6, 6) lies above the line from (2, 7) to (10, 0), where the height is 3.5.
FRONT = [(0, 20), (2, 7), (6, 6), (10, 0)]


@pytest.fixture
def front():
    graph = graph_from_arcs([("s", "t", cost) for cost in [*FRONT, (7, 7)]])
    query = Query(ChosenGraph(graph, Origin.UPLOAD, "g.csv"), 0, 1, graph.objectives)
    return Exploration(query, tmda.solve(graph, "s", "t"))


def test_extremes_and_unsupported_points_are_marked(front):
    assert front.groups()[EXTREME].tolist() == [0, 3]
    assert front.groups()[UNSUPPORTED].tolist() == [2]


def test_weights_pick_within_the_budgets(front):
    assert FRONT[front.picked] == (2, 7)
    front.set_weight(0, 0)
    assert FRONT[front.picked] == (10, 0)
    front.set_budgets({0: 6})
    assert FRONT[front.picked] == (6, 6)


def test_a_pick_comes_back_when_the_budget_that_hid_it_is_cleared(front):
    front.set_weight(0, 0)
    for expected in ((10, 0), (6, 6)):  # first by the weights, and then by hand
        front.set_budgets({0: 2})
        assert FRONT[front.picked] == (2, 7)
        front.set_budgets({})
        assert FRONT[front.picked] == expected
        front.pick(2)


def test_budgets_that_no_path_keeps_pick_nothing_until_one_is_raised(front):
    front.set_budgets({0: 2, 1: 6})
    front.step(1)
    assert front.picked is None
    front.set_budgets({0: 2, 1: 7})
    assert FRONT[front.picked] == (2, 7)


def test_stepping_skips_paths_over_budget_and_wraps(front):
    front.set_budgets({1: 7})
    front.step(-1)
    assert FRONT[front.picked] == (10, 0)


def explored(costs, decimals=(), **changes):
    graph = replace(graph_from_arcs([("s", "t", cost) for cost in costs]), decimals=decimals)
    result = tmda.solve(graph, "s", "t", budgets=changes.pop("budgets", None))
    query = Query(ChosenGraph(graph, Origin.UPLOAD, "g.csv"), 0, 1, graph.objectives)
    return Exploration(query, replace(result, **changes))


def test_a_budget_that_cuts_off_an_optimum_leaves_no_path_marked_best_in_that_cost():
    front = explored(FRONT, budgets={"c1": 6})
    assert front.groups()[EXTREME].tolist() == [0]
    assert front.remark(2) == "Best in c2 within the budgets"
    assert SUPPORTED not in front.groups()  # (6, 6) is on the hull of these three only


def test_a_partial_front_marks_only_true_optima_and_shows_where_it_is_complete():
    costs = [(1, 9, 9), (4, 4, 5), (5, 3, 4), (6, 6, 2)]
    partial = {"status": "time_limit", "scaled_ideal": (1, 0, 0), "scaled_complete_below": {0: 5}}
    front = explored(costs, **partial)
    assert front.groups()[EXTREME].tolist() == [0]
    assert front.groups()[IN_COMPLETE_REGION].tolist() == [1]
    assert front.remark(3) == "Least c3 found so far"
    figure = scatter(front.graph, front.costs, front.groups(), (2, 0), None, {0: 5})
    (strip,) = figure["layout"]["shapes"]
    assert (strip["name"], strip["y1"]) == ("Complete: c1 below 5", 5)
    assert EXTREME not in explored(costs, status="cancelled", scaled_ideal=None).groups()


def test_at_most_four_paths_are_pinned_and_each_keeps_its_colour():
    front = explored([(i, 9 - i) for i in range(6)])
    for path in range(5):
        front.toggle_pin(path)
    before = dict(front.pinned)
    assert list(before) == [0, 1, 2, 3]
    front.toggle_pin(1)
    front.toggle_pin(5)
    assert front.pinned == {0: before[0], 2: before[2], 3: before[3], 5: before[1]}


def test_solving_again_keeps_the_pins_that_are_still_in_the_front():
    before = explored(FRONT)
    for path in (3, 1):
        before.toggle_pin(path)
    narrower = tmda.solve(before.graph, "s", "t", budgets={"c1": 6})
    after = Exploration(before.query, narrower, before.pins())
    assert (after.pinned, after.lost_pins) == ({1: before.pinned[1]}, 1)

    query = replace(before.query, objectives=("c2", "c1"))
    after = Exploration(query, tmda.solve(query.graph, "s", "t"), before.pins())
    assert [after.result.costs[path] for path in after.pinned] == [(0, 10), (7, 2)]


def test_a_budget_from_a_slider_is_short_and_admits_its_path_and_no_dearer_one():
    metres = [1834_123456789, 1834_160000001, 1902_900000000]
    front = explored([(length, 3 - i) for i, length in enumerate(metres)], decimals=(9, 0))
    texts = [front.graph.cost_text(stop, 0) for stop in front.budget_stops[0]]
    assert texts == ["1834.13", "1834.17", "1902.9"]


def test_a_budget_that_is_typed_as_a_cost_is_shown_keeps_that_path_and_no_dearer_one():
    front = explored([(1, 1050_0412), (2, 368_5306), (3, 164_0001)], decimals=(0, 4))
    for path in range(3):
        shown = front.query.amount(front.rounded[path, 1], 1)
        again = tmda.solve(front.graph, "s", "t", budgets={"c2": shown})
        assert again.costs == front.result.costs[path:]


def front_of_command(query):
    command = commands(query)["macOS and Linux"]
    run = CliRunner().invoke(main, [*shlex.split(command)[1:], "--format", "json"])
    assert run.exit_code == 0, f"{command}: {run.stderr}"
    return [tuple(path["cost"]) for path in json.loads(run.stdout)["paths"]]


@pytest.mark.parametrize(
    "options",
    [
        {"add_hops": True},
        {"roles": "lanes=cost", "add_hops": True, "costs": "time"},
        {
            "add_costs": ["busy=time where kind is main,ring"],
            "close": ["kind is steps", "toll > 8"],
        },
    ],
)
def test_the_command_gives_the_pages_front_for_any_choice_of_costs(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(
        "from,to,time,toll,lanes,kind\ns,t,5,1,1,main\ns,a,1,2,2,ring\na,t,1,2,2,lane\n"
        "s,t,9,0,3,lane\ns,t,1,0,1,steps\ns,t,1,9,1,lane\n"
    )
    chosen = ChosenGraph(tmda.read("g.csv", **options), Origin.UPLOAD, "", {}, ["g.csv"], options)
    for count in (2, 3):
        for costs in permutations(chosen.graph.objectives, count):
            query = Query(chosen, *map(chosen.graph.nodes.find, "st"), costs)
            assert front_of_command(query) == tmda.solve(query.graph, "s", "t").costs, costs


@pytest.mark.parametrize(("toll", "options"), [("inf", {}), ("oops", {"skip_bad_rows": True})])
def test_a_cost_that_is_left_out_takes_no_arc_from_the_page_or_the_command(
    toll, options, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    table = f"from,to,time,toll\ns,t,5,1\ns,t,7,0\ns,t,1,{toll}\n".encode()
    (tmp_path / "g.csv").write_bytes(table)
    first = Selection([Upload("g.csv", table)], Options(**options))
    assert offer_to_leave_out(first.chosen(), ["toll", "time"]) is None
    again = Selection(
        first.files, first.options.taking(offer_to_leave_out(first.chosen(), ["time"]))
    )
    query = Query(again.chosen(), 0, 1, ("time",))
    assert front_of_command(query) == tmda.solve(query.graph, "s", "t").costs == [(1,)]


def test_the_command_keeps_a_decimal_mark_that_an_unused_cost_showed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("from\tto\tmetres\ttoll\ns\tt\t1.234\t0,5\ns\tt\t900\t2,5\n")
    chosen = ChosenGraph(tmda.read("g.csv"), Origin.UPLOAD, "", files=["g.csv"])
    query = Query(chosen, 0, 1, ("metres",))
    assert front_of_command(query) == tmda.solve(query.graph, "s", "t").costs == [(900,)]


def test_the_command_for_a_generated_graph_finds_a_typed_place(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chosen = generated("road", {"nodes": 100})
    ends = ("source", 3), ("target", 70)
    places = {end: "{}, {}".format(*chosen.graph.coordinates[end[1]]) for end in ends}
    query = Query(chosen, 3, 70, chosen.graph.objectives, places=places)
    for line in commands(query)["macOS and Linux"].splitlines():
        run = CliRunner().invoke(main, shlex.split(line)[1:])
    nodes = chosen.graph.nodes
    assert len(run.stdout.splitlines()) == 1 + len(
        tmda.solve(chosen.graph, nodes[3], nodes[70]).costs
    )


def test_the_command_has_the_tighter_of_the_budgets_before_and_after_solving(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("from,to,a,b\n" + "".join(f"s,t,{a},{b}\n" for a, b in FRONT))
    chosen = ChosenGraph(tmda.read("g.csv"), Origin.UPLOAD, "", files=["g.csv"])
    query = Query(chosen, 0, 1, ("a", "b"), budgets=(("a", "6"),))
    front = Exploration(query, tmda.solve(query.graph, "s", "t", budgets=dict(query.budgets)))
    front.set_budgets({0: 50, 1: 7})
    assert front_of_command(query.narrowed(front.budgets)) == [(2, 7), (6, 6)]


def test_a_typed_end_is_a_node_if_there_is_one_and_else_a_place():
    graph = town()
    graph = replace(graph, nodes=Nodes(["60, 24.94", *graph.nodes[1:]]))
    hand = GraphInHand(ChosenGraph(graph, Origin.UPLOAD, "", {"upload": "town.gpkg"}))
    hand.ends.follow({"source": "60, 24.94", "target": "60.0, 24.93"})
    assert hand.ends.nodes() == [0, 2]
    assert (hand.address()["target"], hand.address(to_share=True)["target"]) == ("60.0, 24.93", "c")
    hand.ends.follow({"source": "24.94, 60"})
    assert hand.ends.nodes()[0] is None
    assert "swapped" in str(hand.ends.finder.look_up("source", "24.94, 60"))


def test_the_map_follows_the_streets_lines_even_where_their_ends_are_out_of_sight():
    network = network_of(town())
    factors = network.points[0] / PLACES["a"]
    bend = Box.around(BENDS * factors)
    streets, _, route, *_ = network.figure(bend, bend, (0, 1), [Stretch([5], "red", 4)])["data"]
    for trace in (streets, route):
        drawn = (np.column_stack([trace["x"], trace["y"]]) / factors).round(6).tolist()
        assert {*BENDS, PLACES["a"]} <= set(map(tuple, drawn))
    assert network.nearest(network.points[4], "source") == 1  # not the dead end
    assert network.metres_per_unit == pytest.approx(111_195, abs=1)


@pytest.mark.parametrize(
    ("word", "posix", "powershell", "prompt"),
    [
        ("Köln", "Köln", "Köln", "Köln"),
        ("main roads,it's (a|b)", *['"main roads,it\'s (a|b)"'] * 3),
        ("it's $5", """'it'"'"'s $5'""", "'it''s $5'", '"it\'s $5"'),
        ("%PATH% & x", "'%PATH% & x'", "'%PATH% & x'", '^%"PATH"^%" & x"'),
        ('a"b\\', "'a\"b\\'", "'a\"b\\'", '"a""b\\\\"'),
    ],
)
def test_a_word_is_quoted_alike_for_every_shell_unless_it_cannot_be(
    word, posix, powershell, prompt
):
    shells = ("macOS and Linux", "PowerShell", "Command Prompt")
    assert [quoted(word, shell) for shell in shells] == [posix, powershell, prompt]


def test_the_command_leaves_out_a_cost_that_was_given_its_role_by_hand(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("from,to,time,lanes\ns,t,5,1\ns,a,1,2\na,t,1,2\n")
    options = {"roles": "lanes=cost", "add_hops": True}
    chosen = ChosenGraph(tmda.read("g.csv", **options), Origin.UPLOAD, "", {}, ["g.csv"], options)
    query = Query(chosen, *map(chosen.graph.nodes.find, "st"), ("time", "hops"))
    command = commands(query)["macOS and Linux"]
    run = CliRunner().invoke(main, [*shlex.split(command)[1:], "--format", "json"])
    assert [path["cost"] for path in json.loads(run.stdout)["paths"]] == [[2, 2], [5, 1]]


@pytest.mark.parametrize("step", [(0, -1), (1, 0), (-1, 0), (0, 1)])
def test_the_label_of_an_end_keeps_off_the_path(step):
    line = graph_from_arcs([(node, node + 1, [1]) for node in range(250)])
    network = network_of(replace(line, coordinates=np.outer(np.arange(251.0), step)))
    figure = network.figure(network.box, network.box, (0, 250), [Stretch(range(250), "red", 4)])
    source, target = (trace["textposition"] for trace in figure["data"][-2:])
    sides = {(0, -1): "bottom center", (1, 0): "middle right", (-1, 0): "middle left"}
    sides[0, 1] = "top center"
    assert source != sides[step]
    assert target != sides[-step[0], -step[1]]


def test_the_label_of_an_end_at_the_edge_of_the_map_stays_inside():
    graph = generate("grid", width=30, height=30)
    network, ends = network_of(graph), (graph.source, graph.target)
    # Every arc at either end is drawn, so only the outer sides are clear.
    arcs = np.flatnonzero((graph.tails == graph.source) | (graph.heads == graph.target))
    figure = network.figure(network.box, network.box, ends, [Stretch(arcs, "red", 4)])
    source, target = (trace["textposition"] for trace in figure["data"][-2:])
    assert "left" not in source
    assert "right" not in target


def test_the_labels_of_a_round_trips_ends_stand_apart():
    network = network_of(generate("grid", width=30, height=30))
    figure = network.figure(network.box, network.box, (465, 465), further=[("stop", 465)])
    assert len({trace["textposition"] for trace in figure["data"][-3:]}) == 3


def test_a_crowded_scatter_shows_every_point_once_zoomed_in():
    graph, count = graph_from_arcs([("s", "t", (1, 1))]), 20_000
    costs = np.column_stack([np.arange(count), np.arange(count)[::-1]])

    def shown(view):
        figure = scatter(graph, costs, {EFFICIENT: np.arange(count)}, (0, 1), view)
        return figure["data"][0]["x"]

    assert len(shown(None)) < 1_000
    assert np.diff([*shown(None), count]).max() <= count / 100
    assert set(range(500, 601)) <= set(shown(np.array([[500, 19_399], [600, 19_499]])))


def test_the_shown_command_runs_with_awkward_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-my roads.csv").write_text(
        'from,to,"a,b",$(x),other\n'
        "it's; ls,-t,1,5,0\nit's; ls,-t,4,2,0\n-t,it's; ls,3,3,0\nit's; ls,-t,oops,1,0\n"
    )
    options = {"costs": '$(x),"a,b"', "undirected": True, "skip_bad_rows": True}
    graph = tmda.read("-my roads.csv", **options)
    chosen = ChosenGraph(graph, Origin.UPLOAD, "", files=["-my roads.csv"], read_options=options)
    query = Query(chosen, 0, 1, graph.objectives, "t-mda", seconds=60.0, budgets=(("$(x)", "4"),))
    command = commands(query)["macOS and Linux"]

    run = CliRunner().invoke(main, [*shlex.split(command)[1:], "--format", "json"])
    answer = json.loads(run.stdout)
    assert [path["cost"] for path in answer["paths"]] == [[2, 4], [3, 3]]
    assert answer["algorithm"] == "t-mda"


def test_the_map_of_a_large_network_is_an_image_until_zoomed_in():
    network = network_of(generate("grid", width=200, height=200))
    whole = network.figure(network.box, network.box, (None, None), [])
    assert len(whole["layout"]["images"]) == 1

    corner = Box(np.array([2.5, -4.5]), np.array([4.5, -2.5]))
    close = network.figure(network.box, corner, (None, None), [])
    assert close["layout"]["images"] == []
    assert ["603", "604", "803", "804"] in [trace.get("text") for trace in close["data"]]
    assert network.nearest([3.2, -3.9]) == 803


def test_nodes_without_coordinates_are_left_off_the_map():
    graph = generate("grid", width=100, height=100)
    points = graph.coordinates.copy()
    points[:150] = np.nan
    network = network_of(replace(graph, coordinates=points))
    assert network.figure(network.box, network.box, (0, 1), [Stretch([0], "red", 4)])["layout"][
        "images"
    ]
    assert network.nearest([0, 0]) == 200


def test_a_large_graph_without_coordinates_has_no_map():
    assert network_of(generate("netmaker", nodes=limits.EDITOR_NODES + 1)) is None


def test_longitudes_are_narrowed_and_drawings_are_not():
    helsinki = tmda.read(samples.FOLDER / "helsinki.json.gz")
    narrowing = network_of(helsinki).points[0] / helsinki.coordinates[0]
    assert narrowing == pytest.approx([0.497, 1], abs=0.001)  # the cosine of 60.17°
    drawing = samples.load("shortcut")
    assert (network_of(drawing).points == drawing.coordinates).all()
