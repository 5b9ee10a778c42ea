from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import tmda
from tests.sample_files import ARCS, ROWS, SHORTCUT_CSV, TNTP, arc_list, arcs_of, read
from tmda import InputError
from tmda.formats.queries import pairs_from


@pytest.fixture
def table():
    return pd.DataFrame(ROWS[1:], columns=ROWS[0])


@pytest.mark.parametrize("kind", [object, "category", "string"])
def test_a_frame_reads_as_its_file_does(table, kind):
    assert arcs_of(tmda.from_dataframe(table.astype(kind))) == ARCS


def test_columns_may_be_given_as_an_index(table):
    names = table.columns[:1:-1]
    assert tmda.from_dataframe(table, costs=names).objectives == ("toll", "time")
    assert read(SHORTCUT_CSV, costs=names, ends=table.columns[:2]).objectives == ("toll", "time")
    unnamed = pd.DataFrame(table.to_numpy())
    assert arcs_of(tmda.from_dataframe(unnamed, costs=[2, 3], ends=[0, 1])) == ARCS


def test_arcs_are_row_positions_and_nodes_are_the_frames_own():
    rows = {"u": [1, 3, 1], "v": [2.0, 2.0, 3.0], "oneway": [True, False, True], "km": [1, 2, 9]}
    table = pd.DataFrame(rows, index=[70, 50, 60])
    (path,) = tmda.solve(tmda.from_dataframe(table), 1, 3).paths
    assert (path.nodes, table.iloc[path.arcs].index.tolist()) == ([1, 2, 3], [70, 50])
    assert {type(node) for node in path.nodes} == {int}


def test_the_ends_may_be_in_the_index_as_osmnx_puts_them():
    index = pd.MultiIndex.from_tuples([(1, 2, 0), (2, 3, 0)], names=["u", "v", "key"])
    table = pd.DataFrame({"osmid": [[7, 8], 9], "length": [1.5, 2]}, index)
    assert arc_list(tmda.from_dataframe(table)) == ["1 2 1.5", "2 3 2"]


def test_numbers_keep_their_value():
    table = pd.DataFrame(
        {
            "from": ["a"],
            "to": ["b"],
            "narrow": np.array([0.1], np.float32),
            "nullable": pd.array([2**60], "Int64"),
            "thousandths": [1.234],
            "ride": pd.to_timedelta(["90s"]),
        }
    )
    assert arc_list(tmda.from_dataframe(table)) == [f"a b 0.1 {2**60} 1.234 90"]


def test_faults_name_the_row_and_an_argument(table):
    table["toll"] = table["toll"].where(table.index != 2)
    with pytest.raises(InputError, match=r"row 2, column 'toll'.*`skip_bad_rows=True`"):
        tmda.from_dataframe(table)
    assert tmda.from_dataframe(table, roles={"toll": "unused"}).objectives == ("time",)
    for other, message in ((table[:0], "no arcs"), (ROWS, "not a list")):
        with pytest.raises(InputError, match=message):
            tmda.from_dataframe(other)
    with pytest.raises(InputError, match="from_dataframe"):
        tmda.read(table)


@pytest.mark.parametrize(
    "pairs",
    [
        pd.DataFrame({"p": [1, 3], "q": [2, 4]}),
        pd.DataFrame({"trips": [0.5, 0.1], "destination": [2, 4], "origin": [1, 3]}),
        np.array([[1, 2], [3, 4]]),
        zip([1, 3], [2, 4], strict=True),
    ],
)
def test_pairs_in_any_shape(pairs):
    assert list(map(tuple, pairs_from(pairs))) == [(1, 2), (3, 4)]


def test_unclear_pairs_are_refused():
    with pytest.raises(InputError, match="source and the target"):
        pairs_from(pd.DataFrame({"p": [1], "q": [2], "r": [3]}))


def test_a_graphs_own_table_gives_its_fronts_once_the_zones_are_named():
    graph = read(TNTP)
    table = graph.to_dataframe()
    assert tmda.solve(tmda.from_dataframe(table), "1", "4").paths[0].nodes == ["1", "2", "4"]
    for same in (table, table.reset_index()):
        again = tmda.from_dataframe(same, zones=[1, 2])
        assert again.objectives == graph.objectives
        assert tmda.solve(again, "1", "4").costs == tmda.solve(graph, "1", "4").costs
    for zones, message in (([9], "no node '9'"), ("12", "list of nodes"), (graph.zones, "True or")):
        with pytest.raises(tmda.InputError, match=message):
            tmda.from_dataframe(table, zones=zones)


@pytest.mark.parametrize("largest", [1e-7, 1, 99_999, 10**7])
def test_a_float_is_rounded_as_its_text_would_be(largest):
    rng = np.random.default_rng(0)
    anywhere = rng.random(300) * largest
    halves = [float(f"{value:.9f}5") for value in anywhere]
    round_ones = np.array([*halves, *anywhere.round(9), *anywhere.round(2), *anywhere.round()])
    beside = [np.nextafter(round_ones, towards) for towards in (0, np.inf)]
    floats = np.concatenate([anywhere, round_ones, *beside]).tolist()
    graph = tmda.from_dataframe(pd.DataFrame({"from": "s", "to": "t", "cost": floats}))
    assert graph.decimals == (9,)
    assert graph.costs[:, 0].tolist() == [round(Fraction(str(x)) * 10**9) for x in floats]


@pytest.mark.parametrize("times", [[2.5, 0.5, 1.5], [2.5, 0.5, 2.5], [2.5, np.nan, 1.5]])
def test_floats_stay_in_their_rows_whether_or_not_they_repeat(times):
    table = pd.DataFrame({"from": [7, -1, 3], "to": [-1, 3, 7], "time": times})
    graph = tmda.from_dataframe(table, skip_bad_rows=True)
    assert arc_list(graph) == [f"{u} {v} {time}" for u, v, time in table.dropna().to_numpy(object)]
    assert list(graph.nodes) == [7, -1, 3]
