"""The lessons' texts, links and figures. test_lesson_answers.py checks their answers."""

import re
from itertools import pairwise

import pytest

from tests import brute_force
from tmda import samples
from tmda.errors import InputError
from tmda.teaching.glossary import GLOSSARY
from tmda.teaching.lessons import LESSONS, PLACES, place_in
from tmda.teaching.lessons.lesson import Choice, Exploring, Playing
from tmda.teaching.narration import narrate
from tmda.textbook import events


def part_at(name, number):
    return LESSONS[name].parts[number - 1]


def right_answer(question):
    assert not isinstance(question, Choice) or question.answer in question.options
    return question.answer


def nudges(question):
    if isinstance(question, Choice):
        return [reason for label, reason in question.options.items() if label != question.answer]
    assert question.answer not in question.slips
    return [question.hint, *question.slips.values()]


def costs_from(graph, node="s"):
    return brute_force.simple_path_costs(graph, graph.nodes.find(node), graph.target)


def graphs_of(figure):
    if isinstance(figure, Playing):
        return [figure.trace.graph]
    return [frame.graph for frame in getattr(figure, "frames", ()) if frame.graph]


def plotted(frame, *kinds):
    return sorted(point.cost for point in frame.plot.points if point.kind in kinds)


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_a_question_has_one_right_answer_and_feedback_for_the_others(place):
    question = part_at(*place).question
    assert right_answer(question)
    assert nudges(question)
    assert all(nudge.endswith((".", "?")) for nudge in nudges(question))


@pytest.mark.parametrize("place", PLACES[3:], ids=str)
def test_a_wrong_answer_does_not_give_the_right_one_away(place):
    question = part_at(*place).question
    right = str(right_answer(question))
    reason = question.options[right] if isinstance(question, Choice) else question.reason
    for nudge in nudges(question):
        assert right.removeprefix("It ") not in nudge
        assert reason not in nudge


def test_released_links_open_on_the_same_subject():
    released = {
        "dominance": ["Two costs", "Dominance", "weighted sums"],
        "proof": ["never falls", "in order", "lists", "nothing lost", "too large"],
        "heuristic": ["backwards", "ideal point", "estimate", "bound"],
        "t-mda": ["One iteration", "One path per node", "makes way", "nextQueuePath"],
        "pruning": ["by bound", "by front", "at a node", "by hand"],
        "t-bda": ["per node", "for the target", "lists", "Pointers"],
        "shortcuts": ["Finishing", "counterexample", "Without the rule", "by hand"],
        "both-ends": ["second search", "Meeting", "Joining", "Raising"],
        "city": ["Why all this matters"],
    }
    for name, subjects in released.items():
        for number, subject in enumerate(subjects, 1):
            assert subject in part_at(*place_in({"lesson": name, "part": str(number)})).title


def test_no_node_of_a_lesson_is_called_c_and_the_samples_keep_theirs():
    graphs = [graph for place in PLACES for graph in graphs_of(part_at(*place).figure)]
    assert len(graphs) > len(PLACES)
    assert not any("c" in graph.nodes for graph in graphs)
    assert "c" in samples.load("both-ends").nodes


def test_the_first_lesson_shows_every_path_and_shades_what_brute_force_finds_dominated():
    for part in LESSONS["dominance"].parts:
        for frame in part.figure.frames:
            assert plotted(frame, "path", "beaten") == sorted(costs_from(frame.graph))
    frames = part_at("dominance", 2).figure.frames
    costs = costs_from(frames[0].graph)
    shaded = {cost for frame in frames for cost in plotted(frame, "beaten")}
    assert shaded == set(costs) - set(brute_force.non_dominated(costs))


def test_the_bounds_example_needs_the_extra_one_at_one_end_of_its_slider():
    on_the_front = []
    for frame in part_at("heuristic", 4).figure.frames:
        front = brute_force.non_dominated(costs_from(frame.graph))
        nadir = front[-1][0], front[0][1]
        assert plotted(frame, "nadir") == [nadir]
        assert frame.plot.bound == (nadir[0] + 1, nadir[1] + 1)
        on_the_front.append(nadir in front)
    assert on_the_front == [True, False, False, False, False]


def test_pi_is_raised_only_in_the_part_that_explains_it_whose_graph_shows_the_rise():
    *earlier, raising = LESSONS["both-ends"].parts
    assert not any(part.figure.trace.find(events.HeuristicRaised) for part in earlier)
    frames = raising.figure.frames
    shown = [frame.values[frame.graph.nodes.find("b")] for frame in frames]
    # s→a→b costs (4, 5), and s→b costs (6, 3).
    assert shown == ["π = (4, 3)", "π = (4, 3)", "π = (6, 3)", "π = (6, 3)"]


def test_the_proofs_figures_show_what_their_texts_claim():
    along, sweep, lists, fates, _ = (part.figure for part in LESSONS["proof"].parts)
    for frame in along.frames:
        assert all(a[0] <= b[0] and a[1] <= b[1] for a, b in pairwise(frame.plot.trail))
        assert frame.plot.trail[-1] == tuple(frame.graph.costs[list(frame.lit_arcs)].sum(axis=0))
    order = sweep.frames[-1].plot.trail
    assert order == sorted(order)
    for count, frame in enumerate(lists.frames, 1):
        assert list(frame.plot.trail) == plotted(frame, "nqp")
        assert len(frame.plot.trail) == count
        assert plotted(frame, "queue") < plotted(frame, "nqp")
    [pruned] = fates.trace.find(events.Pruned)
    assert fates.trace[fates.step].event == events.Inserted(pruned.event.path)
    assert pruned.event.path.cost not in brute_force.non_dominated(costs_from(fates.trace.graph))


@pytest.mark.parametrize("number", [1, 2, 3, 5])
def test_the_paths_of_a_step_of_the_proof_are_named_in_its_plot(number):
    part = part_at("proof", number)
    frame = part.figure.frames[part.figure.start]
    named = [point.path for point in frame.plot.points if point.label]
    names = ["→".join(map(frame.graph.name, path.nodes)) for path in named]
    assert frame.plot.names_paths
    for path in re.findall(r"\bs(?:→\w)+", part.text):
        assert any(name.startswith(path) for name in names), path


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_a_path_in_a_text_has_the_cost_or_the_estimate_that_the_text_gives(place):
    part = part_at(*place)
    text = " ".join(f"{part.text} {part.action}".split())
    for path, bar, first, second in re.findall(
        r"\b(s(?:→\w)+) (?:with|costs|has|has cost) (?:c = |(c̄ = ))?\((\d+), (\d+)\)", text
    ):
        graph = graphs_of(part.figure)[getattr(part.figure, "start", 0)]
        rows = zip(graph.tails, graph.heads, graph.costs, strict=True)
        arcs = {(graph.name(tail), graph.name(head)): cost for tail, head, cost in rows}
        cost = sum(arcs[hop] for hop in pairwise(path.split("→")))
        if bar:
            cost = cost + [min(column) for column in zip(*costs_from(graph, path[-1]), strict=True)]
        assert cost.tolist() == [int(first), int(second)], path


def test_a_pi_that_is_too_large_first_adds_a_wrong_point_and_then_loses_a_right_one():
    verdicts = []
    for frame in part_at("proof", 5).figure.frames:
        front = set(brute_force.non_dominated(costs_from(frame.graph)))
        found = set(plotted(frame, "solution", "wrong"))
        assert set(plotted(frame, "wrong")) == found - front
        assert set(plotted(frame, "missed")) == front - found
        verdicts.append("lost" if front - found else "wrong" if found - front else "correct")
        assert f"is {verdicts[-1]}.**" in frame.reading
    assert list(dict.fromkeys(verdicts)) == ["correct", "wrong", "lost"]


def test_the_slider_of_stages_passes_through_the_exponential_sample():
    figure = part_at("complexity", 1).figure
    assert figure.frames[3].graph.costs.tolist() == samples.load("exponential").costs.tolist()
    for frame in figure.frames:
        assert plotted(frame, "solution") == brute_force.non_dominated(costs_from(frame.graph))


def test_every_frame_of_a_figure_has_the_same_views():
    for place in PLACES:
        if isinstance(figure := part_at(*place).figure, Exploring):
            views = {(bool(f.graph), bool(f.plot), len(f.bars)) for f in figure.frames}
            assert len(views) == 1, place


@pytest.mark.parametrize(
    ("place", "kind"),
    [
        (("heuristic", 2), events.HeuristicSet),
        (("heuristic", 3), events.Extended),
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
        *("queue", "empty path", "extract", "extend", "label", "lexicographic", "NAMOA"),
        *("left out", "rebuilt", "pointer", "raise", "monotone", "lazy", "buckets", "budget"),
    ],
)
def test_a_term_is_explained_in_the_part_that_first_uses_it(term):
    def words(part):
        options = part.question.options if isinstance(part.question, Choice) else []
        shown = [part.text, part.action, part.question.prompt, *options]
        if isinstance(figure := part.figure, Playing):
            shown += narrate(figure.trace)[figure.step : figure.step + 2]
            shown += ["paths are drawn at c̄"] * ("costs" in figure.views)
        shown += [frame.reading for frame in getattr(figure, "frames", ())]
        return " ".join(shown)

    pattern = re.compile(re.escape(term), re.IGNORECASE)
    first = next(part for place in PLACES if pattern.search(words(part := part_at(*place))))
    # Its definition has a name in bold, with the symbol in it or just after it.
    assert re.search(rf"\*\*[^\n]{{0,45}}{pattern.pattern}", first.text, re.IGNORECASE)
    assert term.casefold() in str(GLOSSARY).casefold()


def test_shortcuts_are_off_in_the_lesson_before_them_which_says_so():
    lesson = LESSONS["t-bda"]
    assert not any(part.figure.trace.switches.shortcuts for part in lesson.parts)
    assert "shortcuts switched off" in lesson.title
    assert "**shortcut**" in part_at("shortcuts", 1).text


def test_every_lesson_has_its_terms_in_the_glossary():
    assert list(GLOSSARY) == list(LESSONS)


@pytest.mark.parametrize(
    ("query", "cause"),
    [({"lesson": "magic"}, "no lesson 'magic'"), ({"part": "9"}, "has parts 1 to 3")],
)
def test_a_faulty_link_names_its_cause(query, cause):
    with pytest.raises(InputError, match=cause):
        place_in(query)
