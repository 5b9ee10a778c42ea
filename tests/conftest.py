"""What every test relies on."""

import inspect
from functools import partialmethod

from click.testing import CliRunner

# Before version 8.2, Click's test runner mixes standard error into standard output unless told.
if "mix_stderr" in inspect.signature(CliRunner).parameters:
    CliRunner.__init__ = partialmethod(CliRunner.__init__, mix_stderr=False)
