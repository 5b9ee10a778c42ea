"""A front within ε: its guarantee, checked in exact arithmetic, and the ways to ask for it."""

import json
import math
import random
from itertools import combinations

import pytest
from click.testing import CliRunner

import tmda
from tests import brute_force
from tests.guarantee import assert_guarantee, covers
from tests.kernels.checked import checked_kernels
from tests.kernels.test_kernels import label_correcting_front, solve_saved_query
from tmda import generate, limits
from tmda.cli import main
from tmda.graph import graph_from_arcs
from tmda.ui.views.solve.command import commands
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets.picker import ChosenGraph, Origin

# Within 5%, the second point stands in for the first three.
POINTS = [(100, 104), (102, 102), (104, 100), (200, 0)]


def parallel_arcs(costs):
    return graph_from_arcs([("s", "t", cost) for cost in costs])


@pytest.mark.parametrize("objectives", [2, 3])
def test_every_efficient_point_is_covered(objectives):
    for seed in range(100):
        graph, source, target = brute_force.random_query(seed, objectives)
        epsilon = (0.05, 0.25, 0.5, 1, 1e30)[seed % 5]
        result = tmda.solve(graph, source, target, epsilon=epsilon)
        assert_guarantee(result, brute_force.front(graph, source, target), epsilon)


@pytest.mark.parametrize("objectives", [4, 5, 6])
@pytest.mark.parametrize("algorithm", ["auto", "bounded"])
def test_every_efficient_point_is_covered_with_many_objectives(objectives, algorithm):
    thinned = 0
    for seed in range(12):
        epsilon = (0.01, 0.1, 0.5, 2)[seed % 4]
        grid = generate.grid(4, 3, objectives, seed)
        for query in (brute_force.random_query(seed, objectives), (grid, grid.source, grid.target)):
            graph, source, target = query
            with checked_kernels():  # which spares a compile for each number of objectives
                ends = graph.nodes[source], graph.nodes[target]
                result = tmda.solve(graph, *ends, algorithm=algorithm, epsilon=epsilon)
            front = brute_force.front(*query)
            assert_guarantee(result, front, epsilon)
            thinned += len(result.costs) < len(front)
    assert thinned >= 6


@pytest.mark.slow
def test_a_large_front_with_five_objectives_is_covered_by_the_compiled_search():
    grid = generate.grid(10, 7, 5, seed=1)
    front = label_correcting_front(grid)
    for epsilon in (0.02, 0.1, 0.3):
        result = solve_saved_query(grid, algorithm="bounded", epsilon=epsilon)
        assert_guarantee(result, front, epsilon)
    assert len(result.costs) < len(front) / 2


def test_with_two_objectives_no_fewer_efficient_points_would_do():
    for seed in range(30):
        rng = random.Random(seed)
        firsts, seconds = (sorted(rng.sample(range(50, 100), 9)) for _ in range(2))
        front = list(zip(firsts, seconds[::-1], strict=True))
        size = len(tmda.solve(parallel_arcs(front), "s", "t", epsilon=0.111).costs)
        assert not any(covers(fewer, front, 0.111) for fewer in combinations(front, size - 1))


def test_the_guarantee_holds_beyond_the_digits_of_a_float():
    most = limits.PATH_COST
    least = most * 2 // 3 - 1  # so `most` is just over 50% dearer
    front = [(least, most), (most, least)]
    assert tmda.solve(parallel_arcs(front), "s", "t", epsilon=0.5).costs == front


def test_the_guarantee_covers_the_points_within_the_budgets():
    result = tmda.solve(parallel_arcs(POINTS), "s", "t", epsilon=0.05, budgets={"c1": 101})
    assert result.costs == [(100, 104)]
    assert "within the budgets, one of these is at most 5% dearer" in result.notes[-1]


def test_without_a_tolerance_or_a_path_the_front_is_complete():
    graph = parallel_arcs(POINTS)
    exact, empty = tmda.solve(graph, "s", "t", epsilon=0), tmda.solve(graph, "t", "s", epsilon=0.1)
    assert (exact.status, exact.epsilon, exact.costs) == ("complete", 0, POINTS)
    assert (empty.status, empty.epsilon, empty.costs) == ("complete", 0, [])


@pytest.mark.parametrize(
    "epsilon", [-0.1, math.nan, math.inf, 10**400, "5%", True, [0.1]], ids=lambda v: str(v)[:5]
)
def test_a_bad_value_is_refused(epsilon):
    with pytest.raises(tmda.InputError, match=r"such as 0\.05"):
        tmda.solve(parallel_arcs(POINTS), "s", "t", epsilon=epsilon)
    with pytest.raises(tmda.InputError, match=r"such as 0\.05"):
        tmda.solve_many(parallel_arcs(POINTS), [("s", "t")], epsilon=epsilon)


@pytest.mark.parametrize("ends", ["-s s -t t", "--queries pairs.txt"])
def test_the_command_exits_with_0_and_writes_epsilon(ends, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"s,t,{first},{second}\n" for first, second in POINTS)
    (tmp_path / "g.csv").write_text(f"tail,head,a,b\n{rows}")
    (tmp_path / "pairs.txt").write_text("s t\n")
    run = CliRunner().invoke(main, f"solve g.csv {ends} --epsilon 0.05 --format json")
    answer = json.loads(run.stdout)
    assert (run.exit_code, answer["status"], answer["epsilon"]) == (0, "approximate", 0.05)
    assert covers([path["cost"] for path in answer["paths"]], POINTS, 0.05)
    assert "2 paths within 5%" in run.stderr
    assert CliRunner().invoke(main, f"solve g.csv {ends} --epsilon -1").exit_code == 2


def test_solve_copies_epsilon_and_searches_again_for_a_tighter_budget():
    graph = parallel_arcs(POINTS)
    asked = ChosenGraph(graph, Origin.UPLOAD, "g.csv"), 0, 1, graph.objectives
    query = Query(*asked, epsilon=0.05)
    assert all("--epsilon 0.05" in command for command in commands(query).values())
    assert not query.answers(Query(*asked, epsilon=0.05, budgets=(("c1", "101"),)))
