"""The paper's counterexample, and each line of its pseudocode that goes wrong as printed."""

import inspect

import pytest

import tmda
from tests import brute_force
from tmda import samples
from tmda.graph import graph_from_arcs
from tmda.teaching.narration import narrate
from tmda.textbook import events
from tmda.textbook.biobjective import BiobjectiveSearch
from tmda.textbook.instance import covers
from tmda.textbook.preprocessing import preprocess
from tmda.textbook.tbda import TBDA


@pytest.fixture
def misprint(monkeypatch):
    """Swaps one piece of a function's source for what the paper prints."""

    def swap(function, correct, printed):
        lines, _ = inspect.getsourcelines(function)
        indent = len(lines[0]) - len(lines[0].lstrip())
        source = "".join(line[indent:] or "\n" for line in lines)
        assert source.count(correct) == 1
        scope = dict(function.__globals__)
        exec(source.replace(correct, printed), scope)
        monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)

    return swap


def t_bda(arcs):
    return tmda.trace(graph_from_arcs(arcs), "s", "t", algorithm="t-bda").costs


def truth(arcs):
    graph = graph_from_arcs(arcs)
    return brute_force.front(graph, graph.nodes.find("s"), graph.nodes.find("t"))


def test_the_counterexample_runs_as_in_the_paper():
    graph = samples.load("shortcut")
    run = tmda.trace(graph, "s", "t", algorithm="t-bda")
    (heuristic,) = (step.event for step in run.find(events.HeuristicSet))
    s, v, w = map(graph.nodes.find, "svw")
    assert [heuristic.pi[node] for node in (s, v, w)] == [(1, 3), (2, 2), (1, 2)]
    assert [heuristic.nadirs[node] for node in (s, v)] == [(4, 10), (3, 4)]

    table = [
        (
            graph.name(step.event.via.head),
            step.event.via.cost,
            step.event.via.estimate,
            step.event.path.cost,
            step.event.replaced,
            [path.cost for path in run.state_after(step.number).forward.front],
        )
        for step in run.find(events.SolutionFound)
    ]
    assert table == [
        ("s", (0, 0), (1, 3), (1, 10), False, [(1, 10)]),
        ("v", (1, 1), (3, 3), (3, 5), False, [(1, 10), (3, 5)]),
        ("w", (2, 2), (3, 4), (3, 4), True, [(1, 10), (3, 4)]),
        ("w", (3, 1), (4, 3), (4, 3), False, [(1, 10), (3, 4), (4, 3)]),
    ]
    assert len(run.find(events.Extracted)) == 4


def test_without_replacement_the_dominated_point_stays_and_is_flagged():
    run = tmda.trace(samples.load("shortcut"), "s", "t", algorithm="t-bda", replacement=False)
    assert run.costs == [(1, 10), (3, 5), (3, 4), (4, 3)]
    assert "(3, 4) dominates (3, 5)" in narrate(run)[-1]


def test_the_bound_must_exceed_the_nadir_point(misprint):
    arcs = [("s", "t", [2, 4])]
    assert t_bda(arcs) == truth(arcs)
    misprint(preprocess, "value + 1", "value")
    assert t_bda(arcs) == []


def test_propagate2d_must_compare_with_gamma(misprint):
    arcs = [("s", "t", [1, 5]), ("s", "t", [3, 2])]
    assert t_bda(arcs) == truth(arcs)
    misprint(
        BiobjectiveSearch.prune_at_node,
        "earlier and earlier[-1].cost[1] <= p.cost[1]",
        "(earlier := [p]) and self.guidance.nadirs[p.head][1] <= p.cost[1] "
        "if stage is Stage.PROPAGATION else earlier and earlier[-1].cost[1] <= p.cost[1]",
    )
    assert t_bda(arcs) == [(1, 5)]


def test_one_successful_arc_must_be_enough(misprint):
    arcs = [
        ("s", "v", [1, 3]),
        ("s", "v", [2, 2]),
        ("s", "v", [3, 1]),
        ("v", "t", [1, 1]),
        ("s", "t", [9, 9]),
    ]
    assert t_bda(arcs) == truth(arcs) == [(2, 4), (3, 3), (4, 2)]
    misprint(TBDA.iterate, "success |=", "success =")
    assert t_bda(arcs) == [(2, 4), (3, 3)]


def test_bt_bda_must_filter_the_union():
    graph = samples.load("both-ends")
    run = tmda.trace(graph, "s", "t", algorithm="bt-bda")
    state = run.state_after(run.find(events.Stopped)[0].number)
    union = sorted(path.as_forward().cost for path in state.forward.front + state.backward.front)
    assert union != run.costs == brute_force.front(graph, graph.source, graph.target)


def test_next_queue_path_removes_the_chosen_path_and_those_dominated_at_the_node():
    arcs = [("s", "v", [1, 2]), ("s", "v", [2, 3]), ("s", "v", [3, 1]), ("v", "t", [1, 1])]
    run = tmda.trace(graph_from_arcs(arcs), "s", "t", algorithm="t-mda", prune_by_bound=False)
    removal = run.find(events.Pruned, reason="node", stage="next_path")[0]
    promotion = run.find(events.Promoted)[0]
    before, after = (run.state_after(n).forward.nqp for n in (removal.number - 1, promotion.number))
    assert [[path.cost for path in before[arc]] for arc in (1, 2)] == [[(2, 3)], [(3, 1)]]
    assert after[1] == after[2] == []


def test_an_extracted_path_is_efficient_or_else_leads_nowhere():
    # s→v waits in the queue while the front prunes the better s→a→v.
    arcs = [("s", "v", [5, 5]), ("s", "a", [3, 3]), ("a", "v", [1, 1]), ("v", "t", [0, 0])]
    graph = graph_from_arcs(arcs + [("s", "t", cost) for cost in ([2, 2], [1, 20], [20, 1])])
    queries = [(graph, graph.nodes.find("s"), graph.nodes.find("t"))]
    dominated = []
    for graph, s, t in queries + [brute_force.random_query(seed, 2) for seed in range(200)]:
        run = tmda.trace(graph, graph.nodes[s], graph.nodes[t], algorithm="t-mda")
        paths = [step.event.path for step in run.find(events.Extracted)]
        for path in paths:
            if path.cost not in brute_force.front(graph, s, path.head):
                dominated.append(path.cost)
                assert path.head != t
                assert not any(other.arcs[:-1] == path.arcs for other in paths)
    assert dominated[0] == (5, 5)


def test_the_ideal_point_of_the_papers_table():
    rows = [[4, 7, 3], [8, 2, 4], [5, 3, 2]]
    run = tmda.trace(graph_from_arcs([("v", "t", row) for row in rows]), "v", "t")
    assert run.find(events.HeuristicSet)[0].event.pi[0] == (4, 2, 2)


def test_dominance_or_equivalence_is_reflexive():
    assert covers((3, 4), (3, 4))
    twins = graph_from_arcs([("s", "t", [3, 4]), ("s", "t", [3, 4])])
    assert tmda.trace(twins, "s", "t", algorithm="t-mda").costs == [(3, 4)]
