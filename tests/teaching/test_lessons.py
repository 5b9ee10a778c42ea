import re

import pytest

from tests import brute_force
from tmda.errors import InputError
from tmda.teaching.exercises.vectors import UnreadableError
from tmda.teaching.glossary import GLOSSARY
from tmda.teaching.lessons import LESSONS, neighbour, place_in, place_query
from tmda.teaching.lessons.dominance import WEIGHT_TOTAL, weighted_sums
from tmda.teaching.lessons.lesson import Choice
from tmda.textbook import events

PLACES = [(name, i + 1) for name, lesson in LESSONS.items() for i in range(len(lesson.parts))]


def part_at(name, number):
    return LESSONS[name].parts[number - 1]


def right_answer(question):
    if not isinstance(question, Choice):
        return question.answer
    [right] = (label for label, feedback in question.options.items() if feedback.right)
    return right


def costs_from(graph, node):
    return brute_force.simple_path_costs(graph, graph.nodes.find(node), graph.target)


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_a_question_has_one_right_answer_and_feedback_for_the_others(place):
    question = part_at(*place).question
    right = right_answer(question)
    wrong = question.options.keys() - {right} if isinstance(question, Choice) else question.slips
    assert wrong
    assert question.check(str(right)).right
    for answer in wrong:
        feedback = question.check(str(answer))
        assert not feedback.right
        assert feedback.reason.endswith(".")


def test_a_cost_is_read_however_it_is_typed():
    question = part_at("shortcuts", 1).question
    assert question.check("[3; 5]").right
    assert question.check("(3, 3)").reason.startswith("That is c̄")
    assert question.check("99 99").reason == question.hint
    with pytest.raises(UnreadableError):
        question.check("three")


def test_the_first_lesson_shows_every_path_and_agrees_with_brute_force():
    for part in LESSONS["dominance"].parts:
        costs = sorted(costs_from(part.figure.graph, "s"))
        assert [path.cost for path in part.figure.paths] == costs
    part = part_at("dominance", 2)
    front = map(str, brute_force.non_dominated(costs_from(part.figure.graph, "s")))
    assert part.question.options.keys() - front == {right_answer(part.question)}


def test_no_weight_makes_the_middle_path_win():
    figure = part_at("dominance", 3).figure
    assert len(brute_force.non_dominated(costs_from(figure.graph, "s"))) == 3
    for weight in range(WEIGHT_TOTAL + 1):
        left, middle, right = weighted_sums(figure, weight)
        assert middle > min(left, right)


def test_the_heuristics_answers_agree_with_brute_force():
    def ideal(graph, node):
        return tuple(map(min, zip(*costs_from(graph, node), strict=True)))

    label, pi, estimate, bound = LESSONS["heuristic"].parts
    best = min(costs_from(label.figure.trace.graph, "s"), key=lambda cost: cost[::-1])
    assert right_answer(label.question) == str(best)
    assert pi.question.prompt == "What is π(b)?"
    assert pi.question.answer == ideal(pi.figure.trace.graph, "b")
    assert estimate.question.prompt == "What is c̄ of s→c?"  # an arc of cost (1, 1)
    assert estimate.question.answer == tuple(x + 1 for x in ideal(estimate.figure.trace.graph, "c"))
    front = brute_force.non_dominated(costs_from(bound.figure.trace.graph, "s"))
    assert bound.question.answer == (front[-1][0] + 1, front[0][1] + 1)


def test_the_shortcuts_answers_are_those_of_the_papers_counterexample():
    assert [right_answer(part.question) for part in LESSONS["shortcuts"].parts[:2]] == [
        (3, 5),
        "It replaces the front's last path",
    ]


@pytest.mark.parametrize(
    ("place", "kind"),
    [
        (("heuristic", 2), events.HeuristicSet),
        (("heuristic", 3), events.Extended),
        (("heuristic", 4), events.BoundSet),
        (("t-mda", 2), events.Appended),
        (("t-mda", 3), events.DecreasedKey),
        (("t-mda", 4), events.CandidateFound),
        (("pruning", 3), events.Pruned),
        (("t-bda", 1), events.GammaSet),
        (("t-bda", 2), events.Pruned),
        (("shortcuts", 1), events.SolutionFound),
        (("shortcuts", 3), events.Exhausted),
        (("shortcuts", 4), events.ShortcutRejected),
        (("both-ends", 3), events.MergedAway),
    ],
    ids=str,
)
def test_one_step_forward_shows_what_was_asked(place, kind):
    figure = part_at(*place).figure
    assert isinstance(figure.trace[figure.step + 1].event, kind)


@pytest.mark.parametrize(
    "term", ["c̄", "π", "β", "β₂", "γ*", "NQP", "dominates", "covers", "permanent", "shortcut"]
)
def test_a_term_is_explained_in_the_part_that_first_uses_it(term):
    def words(part):
        options = part.question.options if isinstance(part.question, Choice) else []
        return " ".join([part.text, part.action, part.question.prompt, *options])

    first = next(part for place in PLACES if term in words(part := part_at(*place)))
    # Its definition has a name in bold, with the symbol in it or just after it.
    assert re.search(rf"\*\*[^\n]{{0,45}}{re.escape(term)}", first.text)
    assert any(term in entry.casefold() or term in entry for g in GLOSSARY.values() for entry in g)


def test_next_and_back_visit_every_part_and_each_has_its_link():
    assert list(GLOSSARY) == list(LESSONS)
    assert [neighbour(place, 1) for place in PLACES] == [*PLACES[1:], None]
    assert [neighbour(place, -1) for place in PLACES] == [None, *PLACES[:-1]]
    assert [place_in(place_query(place)) for place in PLACES] == PLACES


@pytest.mark.parametrize(
    ("query", "cause"),
    [({"lesson": "magic"}, "no lesson 'magic'"), ({"part": "9"}, "has parts 1 to 3")],
)
def test_a_faulty_link_names_its_cause(query, cause):
    with pytest.raises(InputError, match=cause):
        place_in(query)
