"""Questions on a teacher's own graph."""

import hashlib
import re
from dataclasses import replace
from decimal import Decimal
from itertools import cycle
from urllib.parse import parse_qsl

import pytest

from tests import brute_force
from tests.teaching.handing_in import write_answers
from tests.teaching.town import town
from tmda import InputError, samples
from tmda.formats import Upload
from tmda.graph import graph_from_arcs
from tmda.teaching.exercises.answer_file import read_answers
from tmda.teaching.exercises.attempt import Attempt, score
from tmda.teaching.exercises.forms import PickOne
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.own_graph import default_kinds, giveaway, graph_for_set, offer
from tmda.teaching.exercises.question import Difficulty
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet, set_from_query

TOWNS = [town(seed, 7, 15, 2 + (seed % 4 == 3)) for seed in range(12)]
LINE = replace(graph_from_arcs([("a", "b", (1, 2)), ("b", "c", (3, 4))]), source=0, target=2)


def offered(graph, difficulty=Difficulty.MEDIUM):
    return offer(graph_for_set(graph), difficulty)


def typed(graph, cost):
    return " ".join(str(Decimal(c) / 10**d) for c, d in zip(cost, graph.decimals, strict=True))


@pytest.mark.parametrize("graph", TOWNS)
def test_typed_answers_agree_with_brute_force_in_the_teachers_units(graph):
    questions = offered(graph).questions
    front = brute_force.front(graph, graph.source, graph.target)
    [task] = questions["front"][0].tasks
    assert task.check(["\n".join(typed(graph, cost) for cost in front)]).right
    assert not task.check([typed(graph, [0] * len(front[0]))]).right

    [task] = questions["heuristic"][0].tasks
    fronts = [brute_force.front(graph, v, graph.target) for v in range(graph.target)]
    right = [[min(costs) for costs in zip(*found, strict=True)] for found in fronts if found]
    if len(graph.objectives) == 2:
        right.append([max(costs) + 1 for costs in zip(*front, strict=True)])
    assert task.check([typed(graph, cost) for cost in right]).right

    for question in questions.get("dominance", []):
        points = question.tasks[0].figure.points
        kept = brute_force.non_dominated(points.values())
        assert question.tasks[0].solution == [name for name in points if points[name] in kept]


@pytest.mark.slow
@pytest.mark.parametrize("difficulty", Difficulty)
def test_every_option_is_judged_and_every_missing_kind_has_a_reason(difficulty):
    seen = set()
    for graph in TOWNS:
        found = offered(graph, difficulty)
        assert sorted([*found.questions, *found.missing]) == sorted(KINDS)
        seen |= set(found.questions)
        for task in (t for kind in found.questions.values() for q in kind for t in q.tasks):
            assert task.check(task.solution).right
            if isinstance(task.form, PickOne):
                assert all(task.check([option]).reason for option in task.form.options)
    assert seen == set(KINDS) - {"build"}


def test_the_next_extraction_is_the_least_in_the_table_even_on_parallel_arcs():
    for graph in TOWNS:
        for question in offered(graph, Difficulty.EASY).questions.get("extraction", []):
            [task] = question.tasks
            rows = task.tables[0].rows
            keys = {path: tuple(map(Decimal, re.findall(r"[\d.]+", key))) for path, _, key in rows}
            scoring = {task.form.options[o] for o in task.form.options if task.check([o]).right}
            assert scoring == {path for path in keys if keys[path] == min(keys.values())}


def test_a_graph_offers_only_what_it_has_a_moment_for():
    found = offered(LINE)
    assert set(found.questions) == {"heuristic", "new-path", "front", "table-mda"}
    assert "never holds two paths" in found.missing["extraction"]
    assert "two costs" in offered(samples.load("three-objectives")).missing["shortcut"]
    with pytest.raises(InputError, match="never holds two paths"):
        ExerciseSet(("extraction",), "easy", 1, 1, graph=graph_for_set(LINE))


def test_no_question_comes_twice():
    graph, kinds = graph_for_set(TOWNS[0]), ("front", "new-path")
    exercises = ExerciseSet(kinds, "easy", 5, 1, graph=graph)
    assert exercises.order == ("front", *["new-path"] * 4)
    assert len({question.tasks[0].prompt for question in exercises.questions()}) == 5
    with pytest.raises(InputError, match="only 1 question"):
        ExerciseSet(("front",), "easy", 2, 1, graph=graph)


def test_the_link_and_the_answer_file_carry_the_graph_as_version_2():
    exercises = set_from_query({"graph": graph_for_set(TOWNS[1]), "variants": "1"})
    assert exercises.query()["v"] == "2"
    assert set_from_query(dict(parse_qsl(exercises.query_text()))) == exercises
    attempt = Attempt.begin(exercises, "Ada")
    for index, question in enumerate(exercises.questions("Ada")):
        attempt.answers[index] = [task.solution for task in question.tasks]
    text = write_answers(attempt)
    assert '"format_version": 2' in text
    assert score(read_answers(Upload("a.json", text.encode())).marks()) == exercises.count


@pytest.mark.parametrize(
    ("tables", "pinned"), [(False, "222bc928a546dbef"), (True, "6c179d49a08799c6")]
)
def test_a_graph_and_a_seed_give_the_same_questions_for_ever(tables, pinned):
    """A failure means that saved answer files would be regraded against other questions."""
    found = []
    for graph, difficulty in zip(TOWNS[:6], cycle(DIFFICULTIES)):
        kinds = tuple(offered(graph, DIFFICULTIES[difficulty]).questions)
        kinds = tuple(kind for kind in kinds if kind.startswith("table") == tables)
        count = len(kinds) + (0 if tables else 2)
        exercises = ExerciseSet(kinds, difficulty, count, 9, True, graph_for_set(graph))
        found += [task.solution for q in exercises.questions("Ada") for task in q.tasks]
    assert hashlib.sha256(repr(found).encode()).hexdigest()[:16] == pinned


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (town(0, 12, 61), "61 arcs"),
        (replace(LINE, target=None), "a source and a different target"),
        (replace(LINE, target=0), "a source and a different target"),
        (replace(LINE, source=2, target=0), "No path leads from c to a"),
        (replace(graph_from_arcs([("a", "b", (1,))]), source=0, target=1), "has 1"),
    ],
)
def test_a_graph_that_cannot_have_questions_says_why(graph, cause):
    with pytest.raises(InputError, match=cause):
        graph_for_set(graph)


def test_the_teacher_is_told_when_questions_show_each_others_answers():
    assert "π" in giveaway(["heuristic", "extraction"])
    assert not giveaway(["heuristic", "front"])


def test_the_default_set_shows_no_answer_and_a_link_without_kinds_keeps_its_questions():
    for graph in [*TOWNS, LINE]:
        questions = offered(graph).questions
        kinds = default_kinds(questions)
        shown = [q.tasks[0] for kind in kinds for q in questions[kind]]
        assert len(kinds) >= 2
        assert not giveaway(kinds)
        if {"heuristic", "front"} & set(kinds):
            assert not any(task.tables or task.figure.pi for task in shown)
    link = set_from_query({"graph": graph_for_set(LINE)})
    assert link.kinds == ("heuristic", "new-path", "front")
