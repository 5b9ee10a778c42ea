"""`tmda export`: when it writes a run that plays step by step, and when a replay."""

import pytest
from click.testing import CliRunner

from tmda import limits, samples
from tmda.cli import main

SAMPLE = str(samples.FOLDER / "shortcut.json")


@pytest.fixture
def export(tmp_path):
    def run(*options):
        output = tmp_path / "run.html"
        outcome = CliRunner().invoke(main, ["export", SAMPLE, *options, "-o", str(output)])
        assert output.exists() == (outcome.exit_code == 0)
        return outcome.stdout + outcome.stderr

    return run


def test_a_run_with_too_many_steps_becomes_a_replay(export, monkeypatch):
    monkeypatch.setattr(limits, "TRACE_STEPS", 10)
    assert "--off works only in a run that plays step by step" in export("--off", "shortcuts")
    assert "a replay of T-BDA (4 extractions)" in export()


@pytest.mark.slow
def test_an_algorithm_without_steps_makes_it_a_replay(export):
    assert "no path from 't' to 's'" in export("--against", "ltmoa", "-s", "t", "-t", "s")
    assert "T-BDA (4 extractions) against LTMOA*" in export("--against", "ltmoa")
    assert "a replay of BOBA*" in export("--algorithm", "boba")


def test_an_exported_run_is_small_enough_to_mail(export, tmp_path):
    export()
    assert (tmp_path / "run.html").stat().st_size < 2_500_000


def test_two_runs_on_a_small_graph_play_step_by_step_with_their_switches(export, tmp_path):
    said = export("--off", "shortcuts", "--against", "t-bda", "--against-off", "replacement")
    assert said.count("steps of T-BDA") == 2
    title = "<title>T-BDA with no shortcuts against T-BDA with no replacement rule: The shortcut"
    assert title in (tmp_path / "run.html").read_text("utf-8")


def test_switches_are_refused_with_the_true_reason(export):
    said = export("--against", "boba", "--off", "shortcuts")
    assert "BOBA* has no such version" in said
    assert "smaller graph" not in said
    assert "needs --against" in export("--against-off", "shortcuts")
