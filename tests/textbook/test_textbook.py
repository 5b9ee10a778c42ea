"""The textbook algorithms against brute force, and the paper's lemmas at every step."""

import random
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

import tmda
from tests import brute_force
from tmda import limits
from tmda.algorithms import ALGORITHMS, Switches, playable
from tmda.graph import graph_from_arcs
from tmda.teaching.narration import narrate
from tmda.textbook import events
from tmda.textbook.btbda import BTBDA
from tmda.textbook.instance import Instance
from tmda.textbook.preprocessing import preprocess
from tmda.textbook.searches import SEARCHES
from tmda.textbook.tracing import TraceTooLongError

SETTINGS = [
    pytest.param(name, dict.fromkeys(off, False), id="-no_".join([name, *off]))
    for name, algorithm in ALGORITHMS.items()
    if algorithm.plays
    for chosen in product([False, True], repeat=len(algorithm.switches))
    for off in [[s for s, is_off in zip(algorithm.switches, chosen, strict=True) if is_off]]
]


def trade_off_query(seed, objectives=2):
    """Opposed costs along a chain, for the larger fronts that uniform costs seldom give."""
    rng = random.Random(seed)
    arcs = []
    for _ in range(16):
        tail = rng.randrange(6)
        head = max(0, min(6, tail + rng.choice([-1, 1, 1, 1, 2])))
        first = rng.randint(0, 4)
        others = [max(0, 4 - first + rng.randint(-2, 1)) for _ in range(objectives - 1)]
        arcs.append((tail, head, [first, *others] if rng.random() < 0.85 else [0] * objectives))
    return graph_from_arcs(arcs, nodes=range(7)), 0, 6


def queries(count, objectives=2, first_seed=0):
    for seed in range(first_seed, first_seed + count):
        make = trade_off_query if seed % 2 else brute_force.random_query
        yield make(seed, objectives)


def assert_real_and_simple(graph, path, source, target):
    arcs = list(path.arcs)
    assert path.nodes == (source, *graph.heads[arcs].tolist())
    assert path.nodes == (*graph.tails[arcs].tolist(), target)
    assert len(set(path.nodes)) == len(path.nodes)
    assert path.cost == tuple(graph.costs[arcs].sum(axis=0).tolist())


@pytest.mark.parametrize(("algorithm", "switches"), SETTINGS)
def test_every_setting_equals_brute_force(algorithm, switches):
    for graph, s, t in queries(60):
        run = tmda.trace(graph, s, t, algorithm=algorithm, **switches)
        costs = run.costs
        if algorithm == "t-bda" and run.switches.shortcuts and not run.switches.replacement:
            costs = brute_force.non_dominated(costs)  # it may keep overtaken shortcuts
        assert costs == brute_force.front(graph, s, t)
        for path in run.front:
            assert_real_and_simple(graph, path, s, t)


@pytest.mark.parametrize("objectives", [1, 3, 5])
@pytest.mark.parametrize("algorithm", ["t-mda", "mda", "martins", "namoa"])
def test_any_number_of_objectives(algorithm, objectives):
    for graph, s, t in queries(60, objectives):
        assert tmda.trace(graph, s, t, algorithm=algorithm).costs == brute_force.front(graph, s, t)


@pytest.mark.parametrize("algorithm", playable())
def test_zones_are_never_passed_through(algorithm):
    rng = np.random.default_rng(0)
    for graph, s, t in queries(80):
        graph = replace(graph, zones=rng.random(len(graph.nodes)) < 0.3)
        assert tmda.trace(graph, s, t, algorithm=algorithm).costs == brute_force.front(graph, s, t)


def test_bt_bda_is_right_in_any_interleaving():
    class Shuffled(BTBDA):
        def turns(self):
            share = rng.random()
            while True:
                yield self.forward if rng.random() < share else self.backward

    rng = random.Random(0)
    for graph, s, t in queries(1000, first_seed=1000):
        *_, finished = Shuffled(Instance.of(graph, s, t), Switches()).run()
        assert [path.cost for path in finished.paths] == brute_force.front(graph, s, t)
        for path in finished.paths:
            assert_real_and_simple(graph, path, s, t)


@pytest.mark.parametrize("objectives", [2, 3])
def test_pi_is_the_ideal_point_and_the_bound_spares_the_front(objectives):
    for graph, s, t in queries(60, objectives):
        *_, heuristic, bound = preprocess(Instance.of(graph, s, t), Switches())
        for v in range(len(graph.nodes)):
            columns = list(zip(*brute_force.front(graph, v, t), strict=True))
            assert heuristic.pi.get(v, ()) == tuple(map(min, columns))
            if objectives == 2:
                assert heuristic.nadirs.get(v, ()) == tuple(map(max, columns))
        for cost in brute_force.front(graph, s, t):
            assert any(c < b for c, b in zip(cost, bound.bound, strict=True))


@pytest.mark.parametrize(
    ("algorithm", "objectives"), [("t-mda", 2), ("t-mda", 3), ("mda", 3), ("t-bda", 2)]
)
def test_lemmas_hold_at_each_step(algorithm, objectives):
    for graph, s, t in queries(100, objectives):
        run = tmda.trace(graph, s, t, algorithm=algorithm)
        for state in run.states():
            heads = [path.head for path in state.forward.queue]
            assert len(set(heads)) == len(heads)
            for arc, waiting in state.forward.nqp.items():
                assert all(path.arcs[-1] == arc for path in waiting)
                assert all(p.estimate <= q.estimate for p, q in pairwise(waiting))
        extracted = [step.event.path for step in run.find(events.Extracted)]
        keys = [path.cost if algorithm == "mda" else path.estimate for path in extracted]
        assert keys == sorted(keys)


@pytest.mark.parametrize("algorithm", ["martins", "namoa"])
def test_the_merge_leaves_no_covered_path_in_the_queue(algorithm):
    for graph, s, t in queries(100, 3):
        run = tmda.trace(graph, s, t, algorithm=algorithm)
        for step, state in zip(run, run.states(), strict=True):
            if not isinstance(step.event, events.Extracted):
                continue
            search, path = state.forward, step.event.path
            rivals = search.front if path.head == t else search.permanent[path.head]
            costs = [q.cost for q in [path, *rivals, *search.queue] if q.head == path.head]
            assert sorted(costs) == brute_force.non_dominated(costs)
            order = "cost" if algorithm == "martins" else "estimate"
            assert all(getattr(path, order) <= getattr(q, order) for q in search.queue)
            if algorithm == "namoa":
                assert not any(np.less_equal(q.cost, path.estimate).all() for q in search.front)


def test_martins_has_no_preprocessing_and_no_kernel():
    graph = graph_from_arcs([("s", "t", [1, 2])])
    assert not tmda.trace(graph, "s", "t", algorithm="martins").find(events.PreprocessingEvent)
    with pytest.raises(tmda.InputError, match="martins is only for stepping through"):
        tmda.solve(graph, "s", "t", algorithm="martins")


def test_without_pruning_t_mda_extracts_only_efficient_paths():
    for graph, s, t in queries(100, 3):
        run = tmda.trace(graph, s, t, prune_by_front=False, prune_by_bound=False)
        # The search never goes on from the target.
        reach = replace(graph, zones=np.arange(len(graph.nodes)) == t)
        for step in run.find(events.Extracted):
            assert step.event.path.cost in brute_force.front(reach, s, step.event.path.head)


@pytest.mark.parametrize("algorithm", playable())
def test_what_beat_a_pruned_path_is_no_worse(algorithm):
    for graph, s, t in queries(100):
        for step in tmda.trace(graph, s, t, algorithm=algorithm).find(events.Pruned):
            event, path = step.event, step.event.path
            if event.reason == "node":
                assert event.by.head == path.head
                assert np.less_equal(event.by.cost, path.cost).all()
            elif event.reason == "front":
                assert event.by.head == (s if path.backward else t)
                assert np.less_equal(event.by.cost, path.estimate).all()


@pytest.mark.parametrize("algorithm", ["t-mda", "mda", "t-bda"])
def test_the_replayed_state_is_the_state_of_the_search(algorithm):
    def filled(table):
        return {
            key: value if isinstance(value, int) else list(value)
            for key, value in table.items()
            if value
        }

    for graph, s, t in queries(60):
        run = tmda.trace(graph, s, t, algorithm=algorithm)
        search = SEARCHES[algorithm](Instance.of(graph, s, t), run.switches)
        states = run.states()
        state = next(states).forward
        for _ in zip(search.run(), states, strict=True):
            assert state.queue == sorted(search.queue.values(), key=search.key)
            assert state.front == search.front
            assert filled(state.permanent) == filled({**search.permanent, t: []})
            assert filled(state.nqp) == filled(getattr(search, "nqp", {}))
            assert filled(state.last_processed) == filled(getattr(search, "last_processed", {}))


@pytest.mark.parametrize(("algorithm", "switches"), SETTINGS[::3])
def test_every_step_is_narrated(algorithm, switches):
    for graph, s, t in queries(12):
        for sentence in narrate(tmda.trace(graph, s, t, algorithm=algorithm, **switches)):
            assert sentence.endswith(".")
            assert "None" not in sentence


def test_answers_use_the_users_units_names_and_arc_positions():
    graph = graph_from_arcs([("a", "b", [1, 25]), ("b", "c", [2, 50]), ("a", "c", [3, 75])])
    graph = replace(graph, decimals=(1, 2), positions=np.array([0, 4, 7]))
    run = tmda.trace(graph, "a", "b")
    assert run.paths == [tmda.Path((0.1, 0.25), ["a", "b"], [0])]
    run = tmda.trace(graph, "a", "c", algorithm="t-mda")
    assert run.paths == [tmda.Path((0.3, 0.75), ["a", "c"], [7])]
    assert "c = (0.1, 0.25) + (0.2, 0.5) = (0.3, 0.75)" in " ".join(narrate(run))


def test_an_algorithm_that_does_not_fit_is_refused():
    graph = graph_from_arcs([("s", "t", [1, 2, 3])])
    with pytest.raises(tmda.InputError, match=r"T-BDA needs two objectives.*t-mda, mda"):
        tmda.trace(graph, "s", "t", algorithm="t-bda")
    with pytest.raises(tmda.InputError, match="no step-by-step version of 'boba'"):
        tmda.trace(graph, "s", "t", algorithm="boba")


def test_a_run_that_is_too_long_points_to_solve():
    stages = [(i, i + 1, cost) for i in range(60) for cost in ([2**i, 0], [0, 2**i])]
    with pytest.raises(TraceTooLongError, match=f"{limits.TRACE_STEPS:,} steps.*Solve"):
        tmda.trace(graph_from_arcs(stages), 0, 60)
