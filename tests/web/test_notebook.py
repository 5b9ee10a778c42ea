"""What a notebook shows, without a browser."""

import dataclasses
import gc
import pickle
import weakref
from html.parser import HTMLParser

import networkx as nx
import numpy as np
import pytest

import tmda
from tests.sample_files import SHORTCUT_CSV, read
from tmda import generate, limits, samples
from tmda.graph import graph_from_arcs
from tmda.notes import assumption

NAME = '<img src="x" onerror="alert(1)"></script>&amp;'


class Output(HTMLParser):
    """The text, the tags and the frames' pages of what an object shows."""

    def __init__(self, shown):
        super().__init__()
        self.text, self.tags, self.pages = "", set(), []
        self.html = shown if isinstance(shown, str) else shown._repr_html_()
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.pages += [value for name, value in attributes if name == "srcdoc"]

    def handle_data(self, text):
        self.text += text


@pytest.fixture(scope="module")
def shortcut():
    return samples.load("shortcut")


def test_a_step_prints_its_sentence_with_names(shortcut):
    run = tmda.trace(shortcut, "s", "t", algorithm="t-bda")
    step = next(step for step in run if step.iteration == 2)
    assert repr(step).startswith(f"<Step {step.number}: Extract s→v with ")
    assert "(1, 10), (3, 4)" in repr(run[-1])
    assert repr(pickle.loads(pickle.dumps(step))) == repr(step)
    assert list(dataclasses.asdict(step)) == ["number", "iteration", "event"]


def test_a_trace_frees_its_graph_without_a_garbage_collection():
    graph = graph_from_arcs([("s", "t", (1, 2))])
    alive = weakref.ref(graph)
    gc.disable()
    try:
        repr(tmda.trace(graph, "s", "t")[-1])
        del graph
        assert alive() is None
    finally:
        gc.enable()


def test_a_run_stays_under_the_limit_with_or_without_its_cost_space(shortcut, monkeypatch):
    short = Output(tmda.trace(shortcut, "s", "t"))
    assert len(short.html.encode()) < 2_500_000
    assert "left out" not in short.pages[0]

    grid = generate.grid(10, 10, objectives=4, seed=1)
    long = Output(tmda.trace(grid, grid.name(grid.source), grid.name(grid.target), algorithm="mda"))
    assert len(long.html.encode()) < 2_500_000
    assert "left out" not in long.pages[0]

    monkeypatch.setattr(limits, "PLAYER_PAGE_MB", 1)
    without_plotly = Output(tmda.trace(shortcut, "s", "t"))
    assert len(without_plotly.html.encode()) < 1_000_000
    assert "the cost space is left out" in without_plotly.pages[0]

    monkeypatch.setattr(limits, "PLAYER_PAGE_MB", 0.1)
    too_long = Output(tmda.trace(shortcut, "s", "t"))
    assert not too_long.pages
    assert "tmda export" in too_long.text


def test_a_result_shows_its_status_its_front_and_its_paths(shortcut):
    shown = Output(tmda.solve(shortcut, "s", "t"))
    assert "3 paths from s to t. The front is complete." in shown.text
    assert "<td>3</td><td>4</td><td>s → w → t</td>" in shown.html
    assert len(shown.pages) == 1
    assert "within 50%" in Output(tmda.solve(shortcut, "s", "t", epsilon=0.5)).text
    assert "c1 ≤ 3" in Output(tmda.solve(shortcut, "s", "t", budgets={"c1": 3})).text


@pytest.mark.parametrize("ends", [("t", "s"), ("s", "nowhere")])
def test_a_result_without_paths_says_why(shortcut, ends):
    [result] = tmda.solve_many(shortcut, [ends])
    assert result.notes[-1] in Output(result).text
    assert not result.plot().data


def test_a_large_front_has_a_short_table_and_is_plotted_whole():
    graph = generate.exponential(11)
    result = tmda.solve(graph, graph.nodes[graph.source], graph.nodes[graph.target])
    assert Output(result).html.count("<tr>") == 1 + 10
    plotted = [point for t in result.plot().data for point in zip(t.x, t.y, strict=True)]
    assert sorted(plotted) == result.costs
    assert len(plotted) == 2**11


def test_a_plot_tells_which_points_no_weighted_sum_finds():
    graph = graph_from_arcs([("s", "t", cost) for cost in [(1, 9), (2, 7), (6, 6), (9, 1)]])
    figure = tmda.solve(graph, "s", "t").plot()
    assert {trace.name: list(trace.x) for trace in figure.data} == {
        "No weighted sum finds it": [6],
        "A weighted sum finds it": [2],
        "Best in one cost": [1, 9],
    }


@pytest.mark.parametrize(("count", "kind"), [(1, "scatter"), (3, "scatter3d"), (4, "scatter")])
def test_any_number_of_objectives_can_be_plotted(shortcut, count, kind):
    result = tmda.solve(shortcut, "s", "t")
    costs = np.tile(result.front.costs, 2)[:, :count]
    other = dataclasses.replace(
        result,
        graph=graph_from_arcs([("s", "t", (1,) * count)]),
        front=dataclasses.replace(result.front, costs=costs),
        scaled_ideal=None,
    )
    [trace] = other.plot().data
    assert (trace.type, set(trace.customdata)) == (kind, {1, 2, 3})


def test_a_graph_shows_its_reading_and_a_drawing_or_a_map():
    small = Output(read(SHORTCUT_CSV))
    for words in ("Ends", "Directions", "Closed", "Minimise", "Assumption: Read each row as one"):
        assert words in small.text
    assert "(1, 10)" in small.text
    assert ("svg" in small.tags, small.pages) == (True, [])

    city = Output(samples.load("helsinki"))
    assert "OpenStreetMap" in city.text
    assert len(city.pages) == 1

    chain = graph_from_arcs([(node, node + 1, (1, 1)) for node in range(300)])
    assert "no coordinates" in Output(chain).text


def test_names_stay_text_in_every_output():
    roads = nx.MultiDiGraph()
    roads.add_edges_from([(NAME, "$t$", {NAME: 1, "b": 2}), (NAME, "$t$", {NAME: 2, "b": 1})])
    graph = tmda.from_networkx(roads, costs=[NAME, "b"])
    graph = dataclasses.replace(graph, title=NAME, description=NAME, notes=(assumption(NAME),))
    result = tmda.solve(graph, NAME, "$t$")
    for shown in map(Output, (graph, result, tmda.trace(graph, NAME, "$t$"))):
        assert NAME in shown.text
        assert "mathjax_ignore" in shown.html
        assert all("img" not in output.tags for output in [shown, *map(Output, shown.pages)])
    assert "<img" not in result.plot().layout.xaxis.title.text
