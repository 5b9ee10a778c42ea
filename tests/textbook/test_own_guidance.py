"""`trace` with a heuristic or a bound of one's own, and with arguments of the wrong kind."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.textbook.test_textbook import queries
from tmda import samples
from tmda.algorithms import SWITCHES
from tmda.graph import graph_from_arcs
from tmda.textbook import events

TAKERS = ["t-mda", "mda", "namoa", "boa"]
# The ideal points of the sample, as the paper gives them.
PI = {"s": (1, 3), "v": (2, 2), "w": (1, 2), "t": (0, 0)}


def shortcut(**options):
    return tmda.trace(samples.load("shortcut"), "s", "t", **options)


def happened(run):
    return [step.event for step in run]


@pytest.mark.parametrize("algorithm", TAKERS)
@pytest.mark.parametrize("own", [PI, PI.get, {v: np.array(pi, float) for v, pi in PI.items()}])
def test_the_ideal_points_give_the_usual_run(algorithm, own):
    run = shortcut(algorithm=algorithm, heuristic=own)
    assert happened(run) == happened(shortcut(algorithm=algorithm))
    assert run.notes == ()


def test_auto_is_t_mda_and_the_usual_bound_gives_the_usual_run():
    assert happened(shortcut(bound=(5, 11))) == happened(shortcut(algorithm="t-mda"))


def test_an_overestimate_runs_and_its_arc_is_named():
    run = shortcut(heuristic=PI | {"w": (9, 9)})
    assert run.costs == [(1, 10), (3, 5)]
    assert run.notes == (
        "π is not monotone on the arc w→t: in some cost, π(w) = (9, 9) is more than the arc's "
        "(1, 2) plus π(t) = (0, 0). So the result may be wrong.",
        "The result is wrong: it lacks the efficient (3, 4), (4, 3).",
        "The result is wrong: it has the dominated (3, 5).",
    )
    assert all(note in repr(run) and note in repr(run[-1]) for note in run.notes)


def test_pi_must_be_zero_at_the_target():
    run = shortcut(heuristic={v: (a + 1, b + 1) for v, (a, b) in PI.items()})
    assert "zero at the target, but π(t) = (1, 1)" in run.notes[0]


def test_a_bound_that_is_too_low_is_named():
    run = shortcut(bound=(4, 3))
    assert run.costs == [(1, 10), (3, 4)]
    assert run.notes[0] == "β = (4, 3) is too low: it covers the efficient (4, 3)."


@pytest.mark.parametrize("algorithm", TAKERS)
def test_the_notes_are_right_about_any_heuristic(algorithm):
    rng, outcomes = random.Random(0), set()
    for graph, s, t in queries(150):
        top = rng.choice([0, 1, 9])
        pi = {v: np.array([rng.randint(0, top), rng.randint(0, top)]) for v in graph.nodes}
        pi[t] *= 0
        arcs = zip(graph.tails, graph.heads, graph.costs, strict=True)
        is_monotone = all((pi[u] <= cost + pi[v]).all() for u, v, cost in arcs)
        run = tmda.trace(graph, s, t, algorithm=algorithm, heuristic=pi)
        is_right = sorted(run.costs) == brute_force.front(graph, s, t)
        assert any("not monotone" in note for note in run.notes) != is_monotone
        assert any("result is wrong" in note for note in run.notes) != is_right
        outcomes.add((is_monotone, is_right))
    assert outcomes == {(True, True), (False, True), (False, False)}


def test_values_are_in_the_users_units_and_infinity_marks_a_dead_end():
    graph = graph_from_arcs([("s", "t", [8, 25]), ("s", "x", [1, 1])])
    graph = replace(graph, decimals=(1, 2))
    own = {"s": (0.7 + 0.1, 0.125), "t": (0, 0), "x": (math.inf, math.inf)}
    run = tmda.trace(graph, "s", "t", heuristic=own, bound=(0.81, 1))
    assert run.find(events.HeuristicSet)[0].event.pi == {0: (8, 12), 1: (0, 0)}
    assert run.find(events.BoundSet)[0].event.bound == (9, 100)
    assert run.costs == [(0.8, 0.25)]
    assert run.notes == ("π has more decimals than the costs, and was rounded down at 's'.",)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"heuristic": {}}, "lacks 's', 'v', 'w', 't'"),
        ({"heuristic": {"s": (1, 3), "v": (2, 2), "t": (0, 0)}}, "lacks 'w'"),
        ({"heuristic": PI | {"x": (0, 0)}}, "no node 'x'"),
        *(
            ({"heuristic": PI | {"v": bad}}, "at 'v' is .*a tuple of 2 numbers")
            for bad in (2, None, "22", (2,), (2, 2, 2), (2, -1), (2, "2"), (2, math.nan), {1, 2})
        ),
        ({"heuristic": [(1, 3)] * 4}, "True or False, or a dict or a function"),
        ({"heuristic": PI, "algorithm": "t-bda"}, "needs the trees.*t-mda, mda, boa, namoa"),
        ({"heuristic": PI, "algorithm": "bt-bda"}, "needs the trees"),
        ({"heuristic": PI, "algorithm": "martins"}, "uses none"),
        ({"bound": (5, 11), "algorithm": "namoa"}, "uses none. Choose one of t-mda, mda."),
        ({"bound": (5, 11), "prune_by_bound": False}, "no use"),
        ({"bound": False}, "a tuple of 2 numbers"),
        ({"bound": (5, math.inf)}, "finite"),
    ],
)
def test_a_bad_heuristic_or_bound_is_refused(options, message):
    with pytest.raises(tmda.InputError, match=message):
        shortcut(**options)


@pytest.mark.parametrize("switch", SWITCHES)
@pytest.mark.parametrize("value", ["off", None, 2, 0.5, (5, 11), np.array([True, False])])
def test_a_switch_takes_only_true_or_false(switch, value):
    with pytest.raises(tmda.InputError, match=f"`{switch}=` is .* True or False"):
        shortcut(**{switch: value})


def test_a_switch_that_the_algorithm_lacks_is_noted():
    [note] = shortcut(algorithm="t-mda", shortcuts=False).notes
    assert "T-MDA has no switch shortcuts" in note
