"""The seminar's notebook, run cell by cell as it stands."""

from pathlib import Path

import nbformat
import pytest

import tmda
from tests import brute_force
from tests.textbook.test_textbook import queries
from tmda import generate

pytestmark = pytest.mark.slow

NOTEBOOK = nbformat.read(Path(__file__).parents[2] / "notebooks" / "seminar.ipynb", as_version=4)
CODE = {cell.id: cell.source for cell in NOTEBOOK.cells if cell.cell_type == "code"}


@pytest.fixture(scope="module")
def after():
    """The notebook's variables after each cell."""
    variables, snapshots = {}, {}
    for name, source in CODE.items():
        exec(source, variables)
        snapshots[name] = dict(variables)
    return snapshots


@pytest.mark.parametrize("objectives", [2, 3])
def test_the_search_has_the_true_front_and_the_packages_counts(after, objectives):
    cell = after["check"]
    assert cell["equal"] == len(cell["tests"]) == 40
    for graph, s, t in queries(100, objectives):
        arcs = cell["arcs_of"](graph)
        front, counts = cell["t_mda"](arcs, s, t, *cell["preprocess"](arcs, s, t))
        assert front == brute_force.front(graph, s, t)
        if front:  # without a path, the package still extracts the empty one
            expected = tmda.trace(graph, s, t, algorithm="t-mda").state_after(-1).counts
            assert counts == {name: expected[name] for name in ("extractions", "insertions")}


def test_on_5000_nodes_it_has_the_compiled_solvers_front_and_counts(after):
    cell = after["large"]
    assert len(cell["graph"].nodes) == 5000
    assert cell["front"] == cell["result"].costs != []
    for name in ("extractions", "insertions"):
        assert cell[name] == cell["result"].stats[name] > 90_000


def test_each_switch_keeps_the_front_and_a_weaker_pi_costs_more(after):
    runs, work = after["switches"]["runs"], after["switches"]["work"]
    assert all(front == runs["T-MDA"][0] for front, _ in runs.values())
    assert work["T-MDA"] == work.min() < work["no pruning by front"]
    assert work.filter(like="π").is_monotonic_increasing


def test_the_table_has_the_papers_rows_and_shows_what_its_text_says(after):
    sparse, dense, *published = after["table"]["table"].values.tolist()
    assert published[0] == [85, 233, 22242, 73310, 3.37]
    assert sparse[1] < dense[1]
    assert sparse[3] / sparse[2] > dense[3] / dense[2] > 1


def test_the_table_takes_a_students_own_file(after, tmp_path):
    graph, file = generate.netmaker(nodes=60), tmp_path / "own.gr"
    arcs = [
        f"a {u + 1} {v + 1} {a} {b} {c}" for u, v, (a, b, c) in after["table"]["arcs_of"](graph)
    ]
    file.write_text("\n".join([f"p sp 60 {len(arcs)}", *arcs, ""]))
    variables = after["table"] | {"FILES": [file]}
    exec(CODE["table"], variables)
    assert variables["table"].index[:2].tolist() == [str(file), "Paper, 5,000 nodes, up to 0.5 s"]
    assert variables["table"]["queries"].iloc[0] == 4
