"""Each teaching sample shows what it is named for, under the algorithm that it opens with."""

import pytest

import tmda
from tests import brute_force
from tmda import samples
from tmda.textbook import events


def run(name, **options):
    options.setdefault("algorithm", samples.algorithm_for(name))
    graph = samples.load(name)
    return tmda.trace(graph, graph.name(graph.source), graph.name(graph.target), **options)


def pruned_by(trace):
    return {step.event.reason for step in trace.find(events.Pruned)}


@pytest.mark.parametrize("name", samples.names())
def test_sample_is_complete_and_solved(name):
    graph = samples.load(name)
    assert graph.title
    assert graph.description
    assert len({tuple(point) for point in graph.coordinates.tolist()}) == len(graph.nodes)
    assert run(name).costs == brute_force.front(graph, graph.source, graph.target)


def test_an_unknown_sample_lists_the_known_ones():
    with pytest.raises(tmda.InputError, match="shortcut, trade-off"):
        samples.load("../pyproject")


def test_the_story_has_a_fast_way_a_free_one_one_between_and_one_to_drop():
    graph = samples.load(samples.STORY)
    assert len(brute_force.simple_path_costs(graph, graph.source, graph.target)) == 4
    assert run(samples.STORY).costs == [(12, 12), (16, 3), (25, 0)]


def test_shortcut_is_replaced():
    assert run("shortcut").find(events.SolutionFound, replaced=True)


def test_trade_off_has_two_efficient_paths_and_a_dominated_one():
    graph = samples.load("trade-off")
    assert len(brute_force.simple_path_costs(graph, graph.source, graph.target)) == 3
    assert len(run("trade-off").costs) == 2


@pytest.mark.parametrize("kind", [events.Appended, events.Prepended, events.Promoted])
def test_nqp_lists_show_every_move(kind):
    trace = run("nqp-lists")
    assert "m" in {trace.graph.name(step.event.path.head) for step in trace.find(kind)}


def test_the_crowded_queue_has_more_paths_than_the_graph_has_nodes():
    def longest(algorithm):
        return max(len(s.forward.queue) for s in run("crowded-queue", algorithm=algorithm).states())

    assert len(samples.load("crowded-queue").nodes) == 7
    assert [longest(name) for name in ("martins", "namoa", "t-mda")] == [9, 9, 3]


def test_the_bound_prunes_before_any_solution():
    trace = run("prune-by-bound")
    assert pruned_by(trace) == {"bound"}
    assert trace.find(events.Pruned)[0].number < trace.find(events.SolutionFound)[0].number


def test_the_front_prunes_what_the_bound_cannot():
    assert pruned_by(run("prune-by-front")) == {"front"}
    with_front, without = (run("prune-by-front", prune_by_front=on) for on in (True, False))
    assert len(with_front.find(events.Extracted)) < len(without.find(events.Extracted))


def test_the_heuristic_halves_the_extractions():
    guided, blind = (run("heuristic", heuristic=on) for on in (True, False))
    assert 2 * len(guided.find(events.Extracted)) <= len(blind.find(events.Extracted))


def test_three_objectives_have_a_path_that_is_best_in_none():
    costs = run("three-objectives").costs
    ideal = [min(column) for column in zip(*costs, strict=True)]
    assert len(ideal) == 3
    assert any(all(c > best for c, best in zip(cost, ideal, strict=True)) for cost in costs)


def test_no_weighted_sum_finds_the_middle_point():
    (x0, y0), (x, y), (x1, y1) = run("weighted-sum").costs
    assert (y - y0) * (x1 - x0) > (y1 - y0) * (x - x0)  # above the line between its neighbours


def test_the_exponential_front_doubles_with_each_stage():
    trace = run("exponential")
    assert len(trace.costs) == 2 ** (len(trace.graph.nodes) - 1)


def test_both_searches_find_points_and_meet():
    trace = run("both-ends")
    assert {path.backward for path in (s.event.path for s in trace.find(events.SolutionFound))} == {
        False,
        True,
    }
    assert trace.find(events.Stopped)[0].event.by
    assert trace.find(events.HeuristicRaised)
