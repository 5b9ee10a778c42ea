"""Links, questions, answer files and marks as version 1 made them. Never regenerate the fixture."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from tmda.formats import Upload
from tmda.teaching.exercises.answer_file import read_answers, write_answers
from tmda.teaching.exercises.sets import set_from_query

FIXTURE = Path(__file__).parents[2] / "fixtures" / "exercise-sets-v1.json"
SETS = json.loads(FIXTURE.read_text("utf-8"))


def numbers_in(figure):
    if figure is None:
        return None
    if hasattr(figure, "points"):
        return list(map(list, figure.points.values()))
    graph = figure.graph
    arcs = zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True)
    return [[tail, head, *cost] for tail, head, cost in arcs]


@pytest.mark.parametrize("released", SETS, ids=lambda released: released["link"])
def test_a_released_link_keeps_its_questions_marks_and_file(released):
    attempt = read_answers(Upload("answers.json", released["file"].encode()))
    assert attempt.exercises == set_from_query(dict(parse_qsl(released["link"])))
    questions = map(attempt.question, range(attempt.exercises.count))
    assert [numbers_in(question.tasks[0].figure) for question in questions] == released["figures"]
    assert [[mark.right, mark.wrong, mark.tasks] for mark in attempt.marks()] == released["marks"]
    assert write_answers(attempt) == released["file"]
