import re

import pytest

import tmda
from tests import brute_force
from tmda import samples
from tmda.errors import InputError
from tmda.teaching.exercises.vectors import UnreadableError
from tmda.teaching.glossary import GLOSSARY
from tmda.teaching.lessons import LESSONS, PLACES, neighbour, place_in, place_query
from tmda.teaching.lessons.dominance import WEIGHT_TOTAL, weighted_sums
from tmda.teaching.lessons.lesson import Choice, Playing
from tmda.teaching.narration import narrate
from tmda.textbook import events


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
        assert feedback.reason.endswith((".", "?"))


@pytest.mark.parametrize("place", PLACES[3:], ids=str)
def test_a_wrong_answer_does_not_give_the_right_one_away(place):
    question = part_at(*place).question
    right = str(right_answer(question))
    if isinstance(question, Choice):
        nudges = [feedback.reason for feedback in question.options.values() if not feedback.right]
    else:
        nudges = [question.hint, *question.slips.values()]
    for nudge in nudges:
        assert right.removeprefix("It ") not in nudge
        assert question.check(right).reason not in nudge


@pytest.mark.parametrize(
    ("place", "answer"),
    [
        # π is (2, 4), (2, 1), (1, 1) and (0, 0), so c̄ is (4, 5), (4, 6), (4, 4) and (5, 1).
        (("t-mda", 1), "A path to m with c = (3, 3)"),
        (("t-mda", 2), "It is appended to an NQP list"),  # (7, 2) against the queued (5, 3)
        (("pruning", 3), "A permanent path at d prunes it"),  # (6, 6) against (4, 6)
        (("pruning", 4), "It takes t's place in the queue, by decreaseKey"),  # (6, 8), (7, 7)
        (("t-bda", 2), "β₂ prunes it"),  # c̄₂ = 7 = β₂, and c₂ = 3 is below γ* = 4
        (("shortcuts", 4), "It is rejected"),  # (8, 7) against (7, 7)
    ],
    ids=str,
)
def test_answers_that_were_worked_out_from_the_graphs(place, answer):
    assert right_answer(part_at(*place).question) == answer


def test_the_pointer_that_is_said_to_move_is_the_only_one_that_does():
    part = part_at("t-bda", 4)
    run, step = part.figure.trace, int(re.search(r"step (\d+)", part.question.prompt)[1])
    end = next(s.number for s in run.find(events.Promoted) if s.number > step)
    before, after = (run.state_after(n).forward.last_processed for n in (step, end))
    [arc] = after - before
    ends = (run.graph.name(column[arc]) for column in (run.graph.tails, run.graph.heads))
    assert right_answer(part.question) == f"Only that of {'→'.join(ends)}"


def test_released_links_open_on_the_same_subject():
    released = {
        "dominance": ["Two costs", "Dominance", "weighted sums"],
        "heuristic": ["backwards", "ideal point", "estimate", "bound"],
        "t-mda": ["One iteration", "One path per node", "makes way", "nextQueuePath"],
        "pruning": ["by bound", "by front", "at a node", "by hand"],
        "t-bda": ["per node", "for the target", "lists"],
        "shortcuts": ["Finishing", "counterexample", "Without the rule", "by hand"],
        "both-ends": ["second search", "Meeting", "Joining"],
    }
    for name, subjects in released.items():
        for number, subject in enumerate(subjects, 1):
            assert subject in part_at(*place_in({"lesson": name, "part": str(number)})).title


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
        "It replaces the last point",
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
    "term",
    [
        *("c̄", "π", "β", "β₂", "γ*", "►", "NQP", "dominates", "covers", "permanent", "prune"),
        *("left out", "rebuilt", "pointer", "raise"),
    ],
)
def test_a_term_is_explained_in_the_part_that_first_uses_it(term):
    def words(part):
        options = part.question.options if isinstance(part.question, Choice) else []
        shown = [part.text, part.action, part.question.prompt, *options]
        if isinstance(figure := part.figure, Playing):
            shown += narrate(figure.trace)[figure.step : figure.step + 2]
            shown += ["paths are drawn at c̄"] * ("costs" in figure.views)
        return " ".join(shown)

    first = next(part for place in PLACES if term in words(part := part_at(*place)))
    # Its definition has a name in bold, with the symbol in it or just after it.
    assert re.search(rf"\*\*[^\n]{{0,45}}{re.escape(term)}", first.text)
    assert term.casefold() in str(GLOSSARY).casefold()


def test_shortcuts_are_off_in_the_lesson_before_them_which_says_so():
    lesson = LESSONS["t-bda"]
    assert not any(part.figure.trace.switches.shortcuts for part in lesson.parts)
    assert "shortcuts switched off" in lesson.title
    assert "**shortcut**" in part_at("shortcuts", 1).text


@pytest.mark.slow
def test_the_last_lessons_claim_holds_on_its_city():
    figure = part_at(*PLACES[-1]).figure
    city = samples.load(figure.sample)
    ends = city.nodes[city.source], city.nodes[city.target]
    aimed, blind = (tmda.solve(city, *ends, algorithm=name) for name in figure.algorithms)
    assert aimed.costs == blind.costs
    assert 5 * aimed.stats["extractions"] < blind.stats["extractions"]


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
