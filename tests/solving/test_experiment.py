import threading
from dataclasses import replace

import pytest

from tests import brute_force
from tmda import limits
from tmda.errors import InputError
from tmda.generate import generate
from tmda.graph import graph_from_arcs
from tmda.solving import experiment
from tmda.solving.experiment import (
    PAIRS,
    Contender,
    Row,
    figures,
    run_experiment,
    seeded_queries,
    speedup,
)
from tmda.solving.published import published_figures
from tmda.ui.views.compare import experiment_paper
from tmda.ui.views.compare.experiment_results import as_table, scatter
from tmda.ui.views.compare.trial import ALLOWED, Settings

GRID = generate("grid", width=4, height=3)
FIRST, SECOND = PAIRS["bucket-heap"]


def front(source, target):
    return brute_force.front(GRID, GRID.nodes.find(source), GRID.nodes.find(target))


def row(query, contender, seconds, status="complete"):
    return Row(query, 0, 1, contender, contender.queue, status, seconds, 5, 6, 2, 3, agrees=True)


def test_queries_are_seeded_and_start_with_the_graphs_own():
    queries = seeded_queries(GRID, 30, seed=1)
    assert queries == seeded_queries(GRID, 30, seed=1) != seeded_queries(GRID, 30, seed=2)
    assert len(queries) == 30
    assert queries[0] == (GRID.nodes[GRID.source], GRID.nodes[GRID.target])
    assert all(s != t and front(s, t) for s, t in queries)


def test_a_graph_with_no_room_for_queries_is_refused():
    with pytest.raises(InputError, match="too small"):
        seeded_queries(graph_from_arcs([("s", "t", [1, 2])]), 3)


@pytest.mark.parametrize("name", PAIRS)
def test_each_contender_answers_each_query(name):
    rows = list(run_experiment(GRID, PAIRS[name], seeded_queries(GRID, 3)))
    assert {(r.query, r.contender) for r in rows} == {
        (query, contender) for query in (1, 2, 3) for contender in PAIRS[name]
    }
    for r in rows:
        assert (r.status, r.agrees, r.queue) == ("complete", True, r.contender.queue)
        assert r.front_size == len(front(r.source, r.target))
        assert r.seconds > 0
        assert r.extractions > 0


def test_a_different_front_is_reported(monkeypatch):
    solve = experiment.solve

    def heap_goes_astray(graph, source, target, **options):
        return solve(graph, source, 0 if options["queue"] == "heap" else target, **options)

    monkeypatch.setattr(experiment, "solve", heap_goes_astray)
    rows = run_experiment(GRID, (FIRST, SECOND), seeded_queries(GRID, 1))
    assert [r.agrees for r in rows] == [True, False]


def test_cancel_ends_the_experiment():
    cancel = threading.Event()
    rows = run_experiment(GRID, (FIRST, SECOND), seeded_queries(GRID, 5), cancel=cancel)
    next(rows)
    cancel.set()
    assert list(rows) == []


def test_the_time_limit_is_for_the_whole_experiment():
    graph, contenders = generate("grid", width=150, height=150, objectives=3), [Contender("mda")]
    rows = list(run_experiment(graph, contenders, seeded_queries(graph, 5), time_limit=0.3))
    assert [r.status for r in rows] == ["time_limit"]


def test_speedup_is_a_geometric_mean_over_the_queries_that_both_finished():
    rows = [row(1, FIRST, 1), row(1, SECOND, 2), row(2, SECOND, 8), row(2, FIRST, 1)]
    rows += [row(3, FIRST, 1), row(3, SECOND, 99, "time_limit"), row(4, FIRST, 1)]
    assert speedup(rows, FIRST, SECOND) == pytest.approx(4)
    assert speedup(rows, SECOND, FIRST) == pytest.approx(1 / 4)
    assert speedup(rows[4:], FIRST, SECOND) is None


def test_the_plot_and_the_table_hold_the_rows():
    rows = [row(1, FIRST, 0.5), row(1, SECOND, 2)]
    points = scatter([tuple(rows)], "seconds", "Time")["data"][-1]
    assert (points["x"], points["y"]) == ([0.5], [2])
    assert as_table(rows)[["algorithm", "queue", "search_seconds"]].values.tolist() == [
        ["t-bda", "bucket", 0.5],
        ["t-bda", "heap", 2],
    ]


def test_our_row_stands_beside_the_papers_and_the_nearest_is_bold():
    settings = replace(Settings.usual("t-mda-mda"), nodes=5_000)
    first, second = settings.contenders
    pairs = [
        (
            replace(row(n, first, 1), insertions=count),
            replace(row(n, second, 3), insertions=500_000),
        )
        for n, count in enumerate([100_000, 400_000])
    ]
    published = published_figures("t-mda-mda", "netmaker", 5_000)
    table = experiment_paper.as_table(figures("Here", pairs), published, settings)
    assert table.values.tolist()[:3] == [
        ["**2**", "**3**", "**200,000**", "**500,000**", "**2.50**", "**3.00**"],
        ["85", "233", "22,242", "73,310", "3.30", "3.37"],
        ["**62**", "**789**", "**248,797**", "**542,056**", "**2.18**", "**2.29**"],
    ]


def test_the_paper_has_figures_for_its_own_experiments_and_sizes():
    for nodes in range(5_000, 30_001, 5_000):
        rows = published_figures("t-mda-mda", "netmaker", nodes)
        assert nodes in ALLOWED["nodes"]
        assert f"{nodes:,} nodes" in rows[0].label
        assert 200 <= sum(row.queries for row in rows) <= 240  # as the table's caption says
    with_grids = [name for name in PAIRS if published_figures(name, "grid", 400)]
    assert with_grids == [name for name in PAIRS if "bo" in name]
    for name in with_grids:
        assert sum(row.queries for row in published_figures(name, "grid", 400)) == 49
    assert not published_figures("t-mda-mda", "road", 5_000)


def test_the_degree_sets_the_arcs_of_a_netmaker_graph():
    graph = Settings.from_query({"experiment": "t-mda-mda", "nodes": "400", "degree": "14"}).graph()
    assert round(graph.arc_count / 400) == 14


@pytest.mark.parametrize("kind", ALLOWED["kind"])
def test_settings_survive_their_link_and_give_the_graph_they_name(kind):
    settings = replace(Settings.usual("t-mda-mda"), kind=kind, nodes=400, seed=7)
    assert Settings.from_query(settings.query()) == settings
    graph = settings.graph()
    assert len(graph.nodes) in (400, 402)  # a grid adds s and t
    assert len(graph.objectives) == 3


def test_the_largest_graph_is_within_the_apps_limit():
    netmaker_degree = 6
    assert max(ALLOWED["nodes"]) * netmaker_degree * 3 <= limits.GENERATED_SIZE


@pytest.mark.parametrize(
    ("name", "text"),
    [("experiment", ""), ("kind", "small"), ("nodes", "99999999"), ("queries", "0"), ("seed", "²")],
)
def test_a_faulty_link_names_its_field(name, text):
    with pytest.raises(InputError, match=f"link's {name} cannot"):
        Settings.from_query({"experiment": "bucket-heap", name: text})
