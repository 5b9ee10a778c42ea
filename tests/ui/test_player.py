"""What the player is sent, how two runs are lined up, and `tmda export`."""

import json
import re
from collections import defaultdict

import pytest
from click.testing import CliRunner

import tmda
from tests import brute_force
from tmda import samples
from tmda.algorithms import Switches, playable
from tmda.cli import main
from tmda.teaching.notation import Notation
from tmda.teaching.pairing import first_difference, line_up
from tmda.teaching.player_link import Side, step_in, switches_in
from tmda.textbook import events
from tmda.web.player.export import player_options
from tmda.web.player.packing import pack
from tmda.web.player.recording import record


def runs(algorithm):
    for name in ("shortcut", "nqp-lists", "both-ends", "exponential"):
        yield tmda.trace(samples.load(name), "s", "t", algorithm=algorithm)
    for seed in range(15):
        query = brute_force.random_query(seed, 2)
        yield tmda.trace(*query, algorithm=algorithm, heuristic=seed % 3 > 0)


def shortcut(**options):
    return tmda.trace(samples.load("shortcut"), "s", "t", **options)


@pytest.mark.parametrize("algorithm", playable())
def test_the_changes_rebuild_the_state_of_the_search(algorithm):
    for run in runs(algorithm):
        recording = json.loads(json.dumps(record(run), allow_nan=False))
        paths, tables = recording["paths"], defaultdict(dict)
        for step, state in zip(recording["steps"], run.states(), strict=True):
            for table, key, value in step["changes"]:
                tables[table][key] = value
            shown = defaultdict(list)
            for _, place, path in sorted(
                (paths[i]["rank"] if at[0] == "queue" else at[1], at[0], i)
                for i, at in tables["place"].items()
                if at
            ):
                arcs = tuple(paths[path]["arcs"])
                shown[paths[path]["side"], arcs[-1] if place == "nqp" else place].append(arcs)
            for side, search in enumerate([state.forward, state.backward]):
                lists = {"queue": search.queue, "front": search.front, **search.nqp}
                for place, expected in lists.items():
                    assert shown[side, place] == [path.arcs for path in expected]
                for arc, pointer in search.last_processed.items():
                    assert tables["pointer"][f"{side}:{arc}"] == pointer
            assert tables["counts"] == state.counts


@pytest.mark.parametrize("algorithm", playable())
def test_every_step_lights_a_line_that_is_switched_on(algorithm):
    for recording in map(record, runs(algorithm)):
        lines = [line for block in recording["code"][1:] for line in block["lines"]]
        keys = {key for line in lines if not line["off"] for key in line["keys"]}
        keys.update(key for line in recording["code"][0]["lines"] for key in line["keys"])
        assert {step["line"] for step in recording["steps"][1:]} <= keys


def test_paths_over_parallel_arcs_read_differently():
    run = tmda.trace(samples.load("exponential"), "s", "t")
    assert len(set(map(Notation(run.graph).path, run.front))) == 16


@pytest.mark.parametrize("other", ["t-mda", "boa", "bt-bda"])
def test_a_line_up_skips_no_step_and_starts_iterations_together(other):
    pair = shortcut(algorithm="t-bda"), shortcut(algorithm=other)
    frames = line_up(*pair)
    for run, steps in zip(pair, zip(*frames, strict=True), strict=True):
        assert list(dict.fromkeys(steps)) == list(range(len(run)))
    for a, b in zip(*(run.find(events.Extracted) for run in pair), strict=False):
        assert (a.number, b.number) in frames


def test_the_first_difference():
    right, wrong = shortcut(), shortcut(replacement=False)
    assert first_difference(right, shortcut()) is None
    step, _ = line_up(right, wrong)[first_difference(right, wrong)]
    assert right[step].event.replaced

    # T-MDA's second extraction is s→t with c̄ = (1, 10), and MDA's is s→v with c = (1, 1).
    pair = shortcut(algorithm="t-mda"), shortcut(algorithm="mda")
    steps = line_up(*pair)[first_difference(*pair)]
    assert [run[n].event.path.cost for run, n in zip(pair, steps, strict=True)] == [(1, 10), (1, 1)]


def test_links_carry_switches_and_forgive_a_bad_step():
    switches = Switches(heuristic=False, replacement=False)
    assert switches_in(Side("t-bda", switches).query) == switches
    assert [step_in({"step": text}) for text in ("12", "-1", "x", "²", "")] == [12, 0, 0, 0, 0]


def test_export_writes_the_run_or_nothing(tmp_path):
    graph, output = str(samples.FOLDER / "shortcut.json"), tmp_path / "demo.html"
    failed = CliRunner().invoke(main, ["export", graph, "-s", "x", "-o", str(output)])
    assert failed.exit_code == 2
    assert "no node 'x'" in failed.stderr
    assert not output.exists()

    options = ["--algorithm", "t-bda", "--off", "replacement", "-o", str(output)]
    assert CliRunner().invoke(main, ["export", graph, *options]).exit_code == 0
    embedded = re.search('id="options">(.*?)</script>', output.read_text("utf-8"))[1]
    run = tmda.trace(samples.load("shortcut"), "s", "t", algorithm="t-bda", replacement=False)
    options = player_options([run])
    assert json.loads(embedded)["packed"] == pack(options)
    assert "(3, 4) dominates (3, 5)" in options["runs"][0]["steps"][-1]["text"]
