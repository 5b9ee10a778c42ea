"""Solve's queries with stops, several ends or none: their addresses, commands, maps and files."""

import base64
import io
import json
import random
import shlex
import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image, ImageColor

import tmda
from tests.town import town
from tmda import samples
from tmda.cli import main
from tmda.formats import write_graph
from tmda.generate import generate
from tmda.graph import graph_from_arcs
from tmda.result import Progress
from tmda.teaching.marks import SCALE_COLOURS
from tmda.ui.server import jobs
from tmda.ui.text import widget_label
from tmda.ui.views.solve.command import commands
from tmda.ui.views.solve.everywhere.best_paths import BestPaths
from tmda.ui.views.solve.everywhere.downloads import file_bytes
from tmda.ui.views.solve.form import Form
from tmda.ui.views.solve.naming import node_in_words
from tmda.ui.views.solve.query import Query
from tmda.ui.views.solve.search import Search
from tmda.ui.widgets.picker import ChosenGraph, Origin, chosen
from tmda.web.chart.network import Box, network_of
from tmda.web.chart.node_colours import NodeColours


@pytest.fixture
def search_for(monkeypatch):
    """Searches that run at once, on this thread."""
    monkeypatch.setattr(jobs, "submit", lambda work: SimpleNamespace(value=work(threading.Event())))
    return lambda query: Search(query, Form(query.chosen, {}).budgets)


def every_path(arcs, node, cost=(0, 0, 0), seen=()):
    yield node, cost
    for tail, head, step in arcs:
        if tail == node and head not in (node, *seen):
            yield from every_path(arcs, head, tuple(np.add(cost, step).tolist()), (node, *seen))


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_each_node_gets_its_best_path_within_the_budgets(seed, backward, search_for):
    rng = random.Random(seed)
    arcs = [(*rng.sample(range(8), 2), rng.choices(range(6), k=3)) for _ in range(20)]
    graph = graph_from_arcs(arcs, range(8))
    query = Query(chosen.own(graph), 0, None, graph.objectives, further=(("source", 1),))
    if backward:
        query = replace(query, source=None, target=0, further=(("target", 1),))
        arcs = [(head, tail, cost) for tail, head, cost in arcs]
    best = search_for(query).job.value
    paths = sorted([*every_path(arcs, 0), *every_path(arcs, 1)], reverse=True)
    for budgets in ({1: 4}, {0: 6, 2: 3}, {1: 5, 2: 5}, {0: 0}, {}):
        best.set_budgets(budgets)
        expected = {
            node: cost for node, cost in paths if all(cost[i] <= budgets[i] for i in budgets)
        }
        assert dict(zip(best.nodes, map(tuple, best.costs), strict=True)) == expected
        for node, cost in expected.items():
            front = best.front_at(node)
            assert tuple(front.costs[front.picked]) == cost


def test_a_search_that_is_stopped_at_once_colours_no_node():
    graph, cancel = generate("grid", width=60, height=60), threading.Event()
    cancel.set()
    query = Query(chosen.own(graph), 0, None, graph.objectives)
    best = BestPaths(query, tmda.solve_all(graph, graph.nodes[0], cancel=cancel))
    best.set_budgets({1: 5})
    assert (len(best.nodes), best.furthest, best.front_at(7)) == (0, 0, None)


def run(query, *flags):
    words = shlex.split(commands(query)["macOS and Linux"])[1:]
    outcome = CliRunner().invoke(main, [*words, *flags])
    assert outcome.exit_code == 0, outcome.stderr
    return outcome.stdout


@pytest.fixture
def city(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    city = chosen.sample(samples.HELSINKI)
    (tmp_path / city.files[0]).write_bytes(write_graph(city.graph, "json"))
    return city


def test_stops_and_further_ends_pass_from_the_address_to_the_search_and_command(city, search_for):
    graph = city.graph
    address = {
        "any_source": graph.name(5),
        "via": f'"60.172, 24.945",{graph.name(900)}',
        "any_target": '"60.176, 24.94"',
    }
    form = Form(city, address)
    assert form.address() == address
    further, places = tuple(form.more_ends.nodes(form.roles)), form.more_ends.places()
    query = Query(
        city, graph.source, graph.target, graph.objectives, further=further, places=places
    )
    result = search_for(query).job.value
    assert (len(result.source), len(result.target), result.via[1]) == (2, 2, graph.nodes[900])
    assert '--via "60.172, 24.945" --via' in commands(query)["PowerShell"]
    paths = json.loads(run(query, "--format", "json"))["paths"]
    assert [tuple(path["cost"]) for path in paths] == result.costs != []


@pytest.mark.parametrize("role", ["source", "target"])
def test_the_download_of_all_fronts_is_what_the_command_writes(city, role):
    graph = city.graph
    end = {"source": graph.source, "target": graph.target}[role]
    query = replace(Query(city, None, None, graph.objectives), **{role: end})
    best = BestPaths(query, tmda.solve_all(graph, **{role: graph.nodes[end]}))
    best.set_budgets({0: 600_0, 1: 100_0})
    narrowed = query.narrowed(best.budgets)
    written = run(narrowed, "--format", "csv")
    assert file_bytes(best, True, "csv").decode("utf-8-sig") == written
    features = json.loads(file_bytes(best, False, "geojson"))["features"]
    points = [feature["geometry"]["coordinates"] for feature in features]
    assert points == graph.coordinates[best.nodes].tolist()
    assert 1 < len(points) < written.count("\n") - 1


def test_the_running_count_has_only_the_paths_that_cancel_would_keep(search_for):
    shortcut = chosen.sample("shortcut")
    search = search_for(Query(shortcut, 0, 1, shortcut.graph.objectives))
    search._front_taken_at = 0
    search._note(Progress("searching", 1, 100, 9, lambda: np.ones((5, 2), np.int64)))
    assert search.status.endswith(" 5 paths so far")


def test_a_numbered_node_is_called_after_its_streets():
    graph = graph_from_arcs([(1, 2, [1]), (2, "Gate", [1]), ("Gate", 3, [1]), (8, 9, [1])])
    graph = replace(graph, streets=np.array(["Elm Row", "Oak Row", "", ""], object))
    names = [node_in_words(graph, node) for node in range(5)]
    assert names == ["Elm Row", "Elm Row / Oak Row", "Gate", "near Oak Row", "node 8"]


def test_a_cost_is_in_metres_only_if_it_matches_the_map():
    layer = samples.FOLDER / "helsinki-streets.zip"
    graph = tmda.read(layer, add_costs={"busy": "length where highway is primary"}, add_hops=True)
    assert network_of(graph).costs_in_metres == ["length", "busy"]
    assert network_of(replace(graph, costs=graph.costs * 3)).costs_in_metres == []
    drawn = ChosenGraph(replace(town(), coordinates=None, shapes=None), Origin.UPLOAD, "")
    assert not any(Query(drawn, 0, 1, drawn.graph.objectives).units)


def test_many_coloured_nodes_are_an_image_until_zoomed_in():
    network = network_of(generate("grid", width=100, height=100))
    upper_half = np.arange(5_000)
    colours = NodeColours(upper_half, upper_half % 100, 99, "Least c1")
    image = network.figure(network.box, network.box, (0, 1), colours=colours)["layout"]["images"][
        -1
    ]
    assert (image["x"], image["y"], image["sizey"]) == pytest.approx((0, -49, 49), abs=1.5)
    png = Image.open(io.BytesIO(base64.b64decode(image["source"].partition(",")[2])))
    corners = [png.convert("RGB").getpixel((x, png.height - 2)) for x in (1, png.width - 1)]
    assert corners == [ImageColor.getrgb(SCALE_COLOURS[i]) for i in (0, -1)]

    corner = Box(np.array([2.5, -50.5]), np.array([4.5, -48.5]))
    traces = network.figure(network.box, corner, (0, 1), colours=colours)["data"]
    (dots,) = (trace for trace in traces if "hovertemplate" in trace)
    assert (dots["text"], dots["marker"]["color"].tolist()) == (["4903", "4904"], [3, 4])


@pytest.mark.parametrize("name", ["time (min)", "length [m]", "toll, $", "km/h", "a_b", "risk %"])
def test_a_budgets_label_has_no_escapes_for_a_screen_reader_to_read_out(name):
    assert widget_label(f"Max {name}") == f"Max {name}"
