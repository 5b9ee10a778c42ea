"""`tmda.check`, on right functions, wrong ones, and ones that give no answer."""

import itertools
import queue
import random
import runpy
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import tmda
from tests.checking import solvers
from tests.checking.solvers import brute_force, label_setting
from tmda import limits

SOLUTION = Path(__file__).parents[2] / "notebooks" / "solution.py"


def shuffled(*query):
    front = label_setting(*query)
    return random.Random(len(query[0])).sample(front, len(front))


def as_generator(*query):
    yield from reversed(label_setting(*query))


def as_float_array(*query):
    return np.array(label_setting(*query), float)


@pytest.mark.parametrize("solver", [brute_force, shuffled, as_generator, as_float_array])
def test_a_right_function_passes_in_any_order_and_container(solver):
    report = tmda.check(solver)
    assert report.passed
    assert report
    assert report.graphs_passed == report.graphs > 200


@pytest.mark.parametrize("objectives", [2, 3, 5])
def test_the_worked_solution_passes(objectives):
    solve = runpy.run_path(SOLUTION)["solve"]
    assert tmda.check(solve, objectives=objectives, seed=7, large=True).passed


def test_the_large_graphs_stop_enumeration_and_name_it():
    report = tmda.check(brute_force, large=True, time_limit=0.5)
    assert (report.problem, report.graphs - report.graphs_passed) == ("never_ends", 3)
    assert "enumerates every path" in report.mistake
    assert report.to_dict()["expected"] == label_setting(report.arcs, "s", "t")
    assert len(str(report).splitlines()) < 60
    assert "<iframe" not in report._repr_html_()


def test_a_wrong_front_on_a_large_graph_is_not_blamed_on_enumeration():
    def wrong_if_large(arcs, *ends):
        return label_setting(arcs, *ends) if len(arcs) < 50 else [(999, 999)]

    report = tmda.check(wrong_if_large, large=True)
    assert (report.problem, report.mistake) == ("wrong_front", None)
    assert "(999, 999) is extra: no efficient path costs that" in report.message


def test_an_endless_generator_never_ends():
    report = tmda.check(lambda *_: ((i, i) for i in itertools.count()))
    assert report.problem == "never_ends"
    assert "yielded 10,000 points" in report.message


@pytest.mark.parametrize(
    ("solver", "objectives", "mistake"),
    [
        (solvers.one_label_per_node, 2, "one point on every graph"),
        (solvers.compares_tuples, 2, "(1, 9) <= (2, 1)"),
        (solvers.better_in_every_cost, 2, "tie in one cost"),
        (solvers.ignores_ties_in_the_queue, 2, "tie in one cost"),
        (solvers.keeps_equal_paths, 2, "every path of a tie"),
        (solvers.never_filters, 2, "keeps dominated paths too"),
        (solvers.undirected, 2, "backwards"),
        (solvers.dictionary_of_arcs, 2, "only the last of several arcs"),
        (solvers.weighted_sums, 2, "weighted sum"),
        (solvers.one_dijkstra_per_cost, 2, "best in one cost"),
        (solvers.zero_means_no_arc, 2, "a cost of 0"),
        (solvers.shortcuts_as_printed, 2, "shortcut"),
        (solvers.compares_two_costs, 3, "only the first two costs"),
        # Nothing is named for these, though their first wrong answers also fit mistakes above.
        (solvers.two_labels_per_node, 2, None),
        (solvers.small_infinity, 2, None),
    ],
)
def test_a_wrong_front_is_shown_on_a_graph_from_which_no_arc_can_go(solver, objectives, mistake):
    report = tmda.check(solver, objectives=objectives, time_limit=1)
    assert not report
    assert report.problem == "wrong_front"
    assert report.mistake is None if mistake is None else mistake in report.mistake

    arcs = report.arcs
    assert len({node for arc in arcs for node in arc[:2]}) <= 6
    right, given = brute_force(arcs, "s", "t"), list(solver(arcs, "s", "t"))
    assert sorted(given) != sorted(right)
    assert (set(report.missing), set(report.extra)) == (right - set(given), set(given) - right)
    for fewer in (arcs[:i] + arcs[i + 1 :] for i in range(len(arcs))):
        if {"s", "t"} <= {node for arc in fewer for node in arc[:2]}:
            assert sorted(solver(fewer, "s", "t")) == sorted(brute_force(fewer, "s", "t"))


def test_a_point_that_weighted_sums_miss_stays_above_the_hull():
    report = tmda.check(solvers.weighted_sums)
    (x0, y0), (x, y), (x1, y1) = sorted(brute_force(report.arcs, "s", "t"))
    assert report.missing == [(x, y)]
    assert (y - y0) * (x1 - x0) > (y1 - y0) * (x - x0)


def test_a_wrong_point_comes_with_its_path_and_a_call_that_repeats_the_fault():
    report = tmda.check(solvers.never_filters)
    assert "s→b→t costs that, but s→t costs (1, 1) and dominates it" in str(report)
    calls = []
    exec(report.call, {"solve": lambda *query: calls.append(query)})
    assert calls == [(report.arcs, "s", "t")]


def test_the_seed_decides_the_random_graphs():
    def graphs(seed):
        seen = []
        tmda.check(lambda *query: seen.append(query) or label_setting(*query), seed=seed)
        return seen

    assert graphs(1) == graphs(1) != graphs(2)


def test_an_error_keeps_the_students_frames_and_no_others():
    report = tmda.check(solvers.expects_a_path)
    assert report.problem == "raised"
    assert "KeyError: 't'" in report.message
    assert report.traceback.count('File "') == 1
    assert "return reached[target]" in report.traceback
    assert "no path" in report.mistake


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        (lambda *_: sys.exit(3), "SystemExit: 3"),
        (lambda *_: input(), "EOFError"),
        (lambda arcs: [], "takes 1 positional argument"),
        (lambda *_: None, "returned None"),
        (lambda *_: (3, 4), "3 is not a tuple of 2"),
        (lambda *_: [((3, 4), ["s", "t"])], "is not a tuple of 2"),
        (lambda *_: [(float("inf"),) * 2], "finite numbers"),
        (lambda *_: 10**5000, "returned <a huge number>"),
        (lambda *_: [(10**5000, 1)], "(<a huge number>, 1) is not a tuple of 2 finite"),
        (lambda *_: "front", "returned 'front'"),
        (lambda arcs, *ends: arcs.sort() or label_setting(arcs, *ends), "changed its input"),
        (lambda arcs, *_: arcs.clear(), "changed its input"),
    ],
)
def test_a_function_that_breaks_the_rules_is_told_how(solver, words):
    report = tmda.check(solver)
    assert not report.passed
    assert words in report.message
    assert report.mistake is None


def test_a_function_that_remembers_earlier_calls_is_told_so():
    found = set()

    def solve(*query):
        found.update(label_setting(*query))
        return found

    assert tmda.check(solve).problem == "inconsistent"


def catches_everything(*_):
    while True:
        try:
            sum(range(100))
        except Exception:
            continue


@pytest.mark.parametrize(
    ("solver", "mistake"),
    [
        (solvers.ends_on_no_free_cycle, "a cycle that costs nothing"),
        (solvers.never_prunes, "once that cycle is cut"),
        (catches_everything, None),
    ],
)
def test_an_endless_loop_is_stopped(solver, mistake):
    threads = threading.active_count()
    report = tmda.check(solver, time_limit=0.3)
    assert report.problem == "never_ends"
    assert solver.__name__ in report.traceback
    assert report.mistake is None if mistake is None else mistake in report.mistake
    assert threading.active_count() <= threads


def test_an_endless_recursion_is_blamed_on_its_cycle():
    def walks(arcs, node, target, cost=(0, 0)):
        onward = [(head, solvers.add(cost, step)) for tail, head, step in arcs if tail == node]
        found = [c for head, longer in onward for c in walks(arcs, head, target, longer)]
        return [cost] if node == target else found

    report = tmda.check(lambda *query: set(walks(*query)) & brute_force(*query))
    assert "RecursionError" in report.message
    assert "once that cycle is cut" in report.mistake
    assert 10 < report.traceback.count("File ") <= 40


def test_a_function_that_waits_for_ever_is_reported_at_its_line():
    empty = queue.Queue()
    report = tmda.check(lambda *_: empty.get(), time_limit=0.1)
    empty.put(None)  # lets the thread end
    assert report.problem == "never_ends"
    assert "could not be stopped" in report.message
    assert "empty.get()" in report.traceback


def test_a_function_that_fills_the_memory_is_stopped(monkeypatch):
    def hoards(*_):
        kept = []
        while True:
            kept.append(b"x" * 2**20)

    monkeypatch.setattr(limits, "CHECK_MEMORY_MB", 20)
    assert "20 MB of memory" in tmda.check(hoards, time_limit=30).message


def test_prints_are_shown_for_the_failing_graph_alone_and_stay_text(capsys):
    report = tmda.check(lambda arcs, *_: print("<b>", len(arcs)) or [])
    assert capsys.readouterr().out == ""
    assert report.to_dict()["printed"] == f"<b> {len(report.arcs)}\n"
    assert "<pre>&lt;b&gt;" in report._repr_html_()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solver": []}, "the function itself"),
        ({"objectives": 1}, "from 2 to 16"),
        ({"seed": "a"}, "whole number"),
        ({"time_limit": 0}, "positive"),
    ],
)
def test_bad_arguments_are_refused(options, words):
    with pytest.raises(tmda.InputError, match=words):
        tmda.check(**{"solver": label_setting} | options)
