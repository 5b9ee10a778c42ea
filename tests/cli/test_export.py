"""`tmda export` where a run is too long to step through."""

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
def test_two_algorithms_or_one_without_steps_become_a_replay(export):
    assert "no path from 't' to 's'" in export("--against", "mda", "-s", "t", "-t", "s")
    assert "T-BDA (4 extractions) against MDA" in export("--against", "mda")
    assert "a replay of BOBA*" in export("--algorithm", "boba")


def test_an_exported_run_is_small_enough_to_mail(export, tmp_path):
    export()
    assert (tmp_path / "run.html").stat().st_size < 2_500_000
