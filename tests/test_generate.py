import shlex
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

import tmda
from tests.brute_force import front
from tests.sample_files import arcs_of
from tmda import InputError
from tmda.cli import main
from tmda.generate import GENERATORS, generate


def as_networkx(graph):
    network = nx.DiGraph(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    network.add_nodes_from(range(len(graph.nodes)))
    return network


@pytest.mark.parametrize("kind", GENERATORS)
def test_the_seed_decides_the_graph(kind):
    first, again, other = (generate(kind, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first.costs, again.costs)
    assert not np.array_equal(first.costs, other.costs)


@pytest.mark.parametrize("kind", GENERATORS)
def test_the_target_is_reachable_down_to_the_smallest_sizes(kind):
    for extra in range(24):
        settings = {p.name: min(p.minimum + extra, p.maximum) for p in GENERATORS[kind].parameters}
        graph = generate(kind, **settings)
        assert graph.source != graph.target
        assert nx.has_path(as_networkx(graph), graph.source, graph.target)


def test_the_grid_has_the_papers_shape():
    graph = generate("grid", width=300, height=300)
    assert (len(graph.nodes), graph.arc_count) == (90_002, 4 * 300 * 299 + 2 * 300)
    assert graph.heads[graph.tails == graph.source].tolist() == list(range(0, 90_000, 300))
    assert graph.tails[graph.heads == graph.target].tolist() == list(range(299, 90_000, 300))
    inner = (graph.tails != graph.source) & (graph.heads != graph.target)
    assert np.unique(graph.costs[inner]).tolist() == list(range(1, 11))


def test_netmaker_has_a_cycle_and_one_cost_in_each_third():
    graph = generate("netmaker", nodes=2000)
    assert nx.is_strongly_connected(as_networkx(graph))
    assert graph.arc_count == pytest.approx(6 * 2000, rel=0.05)
    cycle, local = np.split(np.sort(graph.costs, axis=1), [2000])
    assert ((cycle > (0, 333, 666)) & (cycle <= (333, 666, 1000))).all()
    assert ((local > (0, 33, 66)) & (local <= (33, 66, 100))).all()


def test_roads_are_connected_and_no_shorter_than_the_crow_flies():
    graph = generate("road", nodes=3001)
    assert nx.is_strongly_connected(as_networkx(graph))
    straight = np.hypot(*(graph.coordinates[graph.tails] - graph.coordinates[graph.heads]).T)
    assert (graph.costs[:, 0] >= straight).all()


def test_every_exponential_path_is_efficient():
    graph = generate("exponential", stages=6, seed=3)
    assert front(graph, graph.source, graph.target) == [(i, 63 - i) for i in range(64)]
    assert generate("exponential", stages=61).path_cost_bounds == (2**61 - 1,) * 2


def test_bad_settings():
    with pytest.raises(InputError, match="nodes must be from 3 to 26"):
        generate("small", nodes=27)
    with pytest.raises(InputError, match="grid has no nodes"):
        generate("grid", nodes=4)


@pytest.mark.parametrize("name", ["g.gr", "g.gr.gz", "g.csv", "g.json", "g.graphml"])
def test_the_command_writes_the_graph_and_says_how_to_solve_it(name, tmp_path):
    arguments = ["generate", "road", "--nodes", "30", "--seed", "4", "-o", str(tmp_path / name)]
    said = CliRunner().invoke(main, arguments).stderr
    _, _, *files, _, source, _, target = shlex.split(said.splitlines()[-1])
    graph, saved = generate("road", nodes=30, seed=4), tmda.read(*files)
    assert arcs_of(saved) == arcs_of(graph)
    assert (source, target) == (graph.name(graph.source), graph.name(graph.target))
    assert name == "g.csv" or np.array_equal(saved.coordinates, graph.coordinates)


def test_on_windows_the_command_has_the_quotes_of_its_shells(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tmda.cli.generate.sys", SimpleNamespace(platform="win32"))
    said = CliRunner().invoke(main, ["generate", "small", "-o", "my $ graph.json"]).stderr
    assert said.endswith('tmda solve "my $ graph.json" -s s -t t\n')
