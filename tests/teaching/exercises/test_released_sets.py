"""Links, questions, answer files and marks as they were saved. Never regenerate a fixture."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from tmda.formats import Upload
from tmda.teaching.exercises.answer_file import answers_document, read_answers
from tmda.teaching.exercises.grading.gradebook import grade_files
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
    assert answers_document(attempt) == json.loads(released["file"])


@pytest.mark.parametrize(
    ("name", "student_id", "marks", "with_partial_credit"),
    [
        # These marks are what the release that saved the file gave it.
        ("answers-v2.json", "", "1,0,1,,1,0,1,0.78", None),
        # Saved by a browser: π of one node is blank, one point is not marked, the front is right.
        ("answers-v3.json", "007", ",0,1", "0.8,0.67,1"),
        ("answers-v3-graph.json", "007", ",0,1", "0.88,0.75,1"),
        # Saved by a browser: the table is worth 4.5, and 2 of its 5 rows come before a mistake.
        ("answers-v4.json", "007", "1,1.5", "1,1.5"),
    ],
)
def test_a_saved_answer_file_keeps_its_student_and_marks(
    name, student_id, marks, with_partial_credit
):
    for partial_credit, expected in ((False, marks), (True, with_partial_credit)):
        if expected:
            book = grade_files([FIXTURE.with_name(name)], partial_credit=partial_credit)
            [row] = book.rows()
            assert ",".join(row[column] for column in book.question_columns) == expected
            assert row.get("student_id", "") == student_id


def test_a_link_of_version_3_keeps_its_points_and_its_title():
    link = (
        "v=3&kinds=front,table-mda&difficulty=easy&count=2&seed=42&variants=1"
        "&points=table-mda:4.5&title=Blatt%203%20%26%20mehr"
    )
    linked = set_from_query(dict(parse_qsl(link)))
    saved = read_answers(Upload("a.json", FIXTURE.with_name("answers-v4.json").read_bytes()))
    assert (linked.worth, linked.title) == ((1, 4.5), "Blatt 3 & mehr")
    assert linked.query_text() == saved.exercises.query_text() == link
