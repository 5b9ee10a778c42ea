"""A batch's results as tables. The fronts are those of the paper's counterexample."""

import pandas as pd

import tmda
from tmda import samples

GRAPH = samples.load("shortcut")


def test_each_path_has_a_row_with_its_trips_own_columns():
    trips = pd.DataFrame(
        {"source": ["w", "t", "s", "s"], "target": ["t", "s", "w", "?"], "c1": [8.5, 9, 10, 11]},
        index=pd.Index(list("ABCD"), name="trip"),
    )
    results = tmda.solve_many(GRAPH, trips)
    assert isinstance(results, list)
    table = results.to_dataframe()
    assert table.drop(columns="arcs").to_dict("list") == {
        "query": [0, 2, 2],
        "source": ["w", "s", "s"],
        "target": ["t", "w", "w"],
        "status": ["complete"] * 3,
        "c1": [1, 2, 3],
        "c2": [2, 2, 1],
        "nodes": [["w", "t"], ["s", "w"], ["s", "v", "w"]],
        "trip": ["A", "C", "C"],
        "c1 (2)": [8.5, 10, 10],
    }
    summary = results.summary()
    assert summary[["trip", "status", "front_size"]].to_numpy().tolist() == [
        ["A", "complete", 1],
        ["B", "complete", 0],
        ["C", "complete", 2],
        ["D", "error", 0],
    ]
    assert "no node '?'" in summary["notes"][3]
    assert (summary.loc[:2, ["cpu_seconds", "wall_seconds"]] >= 0).all(axis=None)


def test_a_list_that_was_sorted_keeps_each_trip_with_its_result():
    trips = pd.DataFrame({"from": ["s", "w"], "to": ["t", "t"], "who": ["Ada", "Bo"]})
    results = tmda.solve_many(GRAPH, trips)
    results.sort(key=lambda result: len(result.costs))
    assert results.summary()[["who", "front_size"]].to_numpy().tolist() == [["Bo", 1], ["Ada", 3]]


def test_plain_pairs_and_no_pairs_make_tables_too():
    assert len(tmda.solve_many(GRAPH, iter([("s", "t"), ("t", "s")])).to_dataframe()) == 3
    assert tmda.solve_many(GRAPH, [("t", "s")]).to_dataframe().empty
    none = tmda.solve_many(GRAPH, [])
    assert (none, len(none.to_dataframe()), len(none.summary())) == ([], 0, 0)
