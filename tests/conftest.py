"""What every test relies on."""

import gc
import inspect
import signal
import sys
from functools import partialmethod

import pytest
from click.testing import CliRunner

# Before version 8.2, Click's test runner mixes standard error into standard output unless told.
if "mix_stderr" in inspect.signature(CliRunner).parameters:
    CliRunner.__init__ = partialmethod(CliRunner.__init__, mix_stderr=False)

# With every test and library loaded, collecting as often as Python does takes a good part of a run.
gc.set_threshold(20_000)

# A shell's background job ignores Ctrl-C, and so would its children. The tests that press it would
# then wait for a search that runs for hours.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def main_module_stays(monkeypatch):
    """Streamlit's AppTest leaves its script as __main__, which a Dask worker would then run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time, and parallel workers must agree on each test's name."""
    return argname if isinstance(val, bytes) else None
