"""The SVG drawings, read back from their own text."""

from dataclasses import replace
from decimal import Decimal
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.teaching.town import town
from tmda import samples
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.figures import GraphFigure, PointsFigure, draw


def text_box(text):
    width = sum(4.6 if letter in " ,.()" else 8.5 for letter in text.text)  # as in Arial
    return float(text.get("x")) - width / 2, float(text.get("y")) - 12, width, 15


def assert_apart(boxes):
    for (x, y, w, h), (u, v, p, q) in combinations(boxes, 2):
        assert x + w < u or u + p < x or y + h < v or v + q < y


def dots_on(line):
    t = np.linspace(0, 1, 20)[:, None]
    for piece in line.get("d").split("M")[1:]:
        a, b, c, d = np.array(piece.replace("C", " ").split(), float).reshape(4, 2)
        yield from (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d


def assert_legible(figure):
    graph = figure.graph
    for svg in ElementTree.fromstring(draw(figure)):
        rects = (rect for rect in svg.iter("rect") if "node" in rect.get("class"))
        nodes = [[float(rect.get(k)) for k in ("x", "y", "width", "height")] for rect in rects]
        costs = [text_box(text) for text in svg.iterfind(".//text[@class='cost']")]
        assert (len(nodes), len(costs)) == (len(graph.nodes), graph.arc_count)
        assert_apart(nodes + costs)
        left, top, width, height = map(float, svg.get("viewBox").split())
        lines = svg.iterfind(".//path[@class='line']")
        dots = np.array([dot for line in lines for dot in dots_on(line)])
        for x, y, w, h in costs + [(x + 6, y + 6, w - 12, h - 12) for x, y, w, h in nodes]:
            assert left <= x <= left + width - w
            assert top <= y <= top + height - h
            assert not ((dots > (x, y)) & (dots < (x + w, y + h))).all(axis=1).any()
        names = "".join(text.text for text in svg.iterfind(".//text[@class='name']"))
        assert names.replace(" ", "") == "".join(graph.nodes).replace(" ", "")


@pytest.mark.parametrize("kind", ["heuristic", "new-path", "run"])
@pytest.mark.parametrize("difficulty", ["easy", "medium", "hard"])
def test_a_generated_graph_is_legible(kind, difficulty):
    exercises = ExerciseSet((kind,), difficulty, 6, 1)
    for index in range(6):
        assert_legible(exercises.question(index).tasks[0].figure)


@pytest.mark.parametrize(("nodes", "arcs", "objectives"), [(3, 6, 2), (7, 14, 4), (12, 22, 2)])
def test_a_teachers_graph_is_legible(nodes, arcs, objectives):
    graph = town(nodes, nodes, arcs, objectives)
    assert_legible(GraphFigure(graph, dict.fromkeys(range(nodes), (125,) * objectives)))


def test_crossing_arcs_and_nodes_in_one_place_are_legible():
    graph = samples.load("both-ends")
    assert_legible(GraphFigure(graph))
    huddled = graph.coordinates.copy()
    huddled[1] = huddled[2]
    assert_legible(GraphFigure(replace(graph, coordinates=huddled)))


def test_names_stay_text():
    names = ["<b>&", '"></svg>']
    drawing = ElementTree.fromstring(draw(GraphFigure(town(0, 2, 1, names=names)), for_paper=True))
    assert [text.text for text in drawing.iterfind(".//text[@class='name']")] == names


def test_close_points_keep_their_names_apart():
    points = {f"point {i}": (Decimal("101.5") + i // 3, 20_000) for i in range(7)}
    [svg] = ElementTree.fromstring(draw(PointsFigure(points | {"far": (900, 0)})))
    assert_apart(map(text_box, svg.iter("text")))
    assert len(svg.findall("text[@class='name']")) == 8
