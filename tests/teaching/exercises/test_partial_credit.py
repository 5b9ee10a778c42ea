"""Shares for the right parts of `heuristic`, `front` and `dominance`."""

import html
from fractions import Fraction

import networkx as nx
import pytest

from tests import brute_force
from tests.teaching.handing_in import write_answers
from tests.teaching.town import town
from tmda.formats import Upload
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet
from tmda.teaching.exercises.sheets.feedback import feedback_html


def one_question(kind, difficulty="hard", seed=1, graph=""):
    exercises = ExerciseSet((kind,), difficulty, 1, seed, graph=graph)
    return exercises, exercises.question(0).tasks[0]


def points(exercises, answer):
    """With partial credit. Without it, none of these tests' answers earns anything."""
    attempt = Attempt(exercises, "Ada", [[answer]])
    assert attempt.mark(0).points == 0
    return attempt.mark(0, partial_credit=True).points


def typed(costs):
    return [" ".join(str(tuple(cost)) for cost in costs)]


def costs_of_all_paths(graph):
    network = nx.MultiDiGraph()
    for arc, ends in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
        network.add_edge(*ends, key=arc)
    paths = nx.all_simple_edge_paths(network, graph.source, graph.target)
    return {tuple(sum(graph.costs[arc] for *_, arc in path).tolist()) for path in paths}


@pytest.mark.parametrize("mistake", ["(99, 99)", "", "dunno"])
def test_twelve_right_vectors_of_thirteen_earn_twelve_shares(mistake):
    graph = graph_for_set(town(0, 13, 30, names=list("abcdefghijklm")))
    exercises, task = one_question("heuristic", graph=graph)
    assert len(task.solution) == 13
    assert points(exercises, [mistake, *task.solution[1:]]) == Fraction(12, 13)
    assert points(exercises, [mistake] * 13) == 0


def test_a_blank_field_is_attempted_and_the_feedback_speaks_of_it_alone():
    exercises, task = one_question("heuristic", "easy")
    attempt = Attempt(exercises, "Ada", [[["", *task.solution[1:]]]])
    file = Upload("a.json", write_answers(attempt).encode())
    for partial_credit, cell in ((False, ""), (True, "0.75")):
        book = grade_files([file], partial_credit=partial_credit)
        assert book.rows()[0]["q1"] == cell
        sheet = html.unescape(feedback_html(book.grades[0]))
        assert ("Partly right" in sheet) == partial_credit
        reason = sheet.partition("<dt>Reason</dt>")[2]
        assert f"{task.form.labels[0]} is" in reason
        assert task.form.labels[1] not in reason
        assert "nadir" not in reason


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
@pytest.mark.parametrize("seed", range(4))
def test_right_points_earn_and_marking_everything_earns_nothing(difficulty, seed):
    exercises, task = one_question("dominance", difficulty, seed)
    costs = task.figure.points
    kept = [name for name in costs if costs[name] in brute_force.non_dominated(costs.values())]
    assert points(exercises, kept[1:]) == Fraction(len(kept) - 1, len(kept))
    assert points(exercises, list(costs)) == 0
    assert points(exercises, [name for name in costs if name not in kept]) == 0

    exercises, task = one_question("front", difficulty, seed)
    graph = task.figure.graph
    front = brute_force.front(graph, graph.source, graph.target)
    all_but_one = Fraction(len(front) - 1, len(front))
    assert points(exercises, typed(front[1:])) == all_but_one
    assert points(exercises, typed([*front, (99, 99)])) == all_but_one
    if (everything := costs_of_all_paths(graph)) != set(front):
        assert points(exercises, typed(everything)) == 0
