import pytest

from tmda.host import machine
from tmda.ui.server import precompile


@pytest.mark.parametrize(("setting", "free"), [("0", 10**11), ("", 5 * 10**8)])
def test_nothing_starts_if_the_host_says_so_or_memory_is_short(monkeypatch, setting, free):
    monkeypatch.setenv("TMDA_PRECOMPILE", setting)
    monkeypatch.setattr(machine, "available_memory", lambda: free)
    assert precompile.start() is None


@pytest.mark.slow
def test_the_process_runs_the_usual_searches_to_their_end(monkeypatch):
    monkeypatch.delenv("TMDA_PRECOMPILE", raising=False)
    monkeypatch.setattr(machine, "available_memory", lambda: 10**11)
    assert precompile.start().wait(timeout=600) == 0
