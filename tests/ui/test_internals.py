"""The app goes on, with a warning, if Streamlit renames one of the internals that we use."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from tmda.ui.server.internals import uses_internals

# Each name is still there for Streamlit's own code, but looks renamed from inside tmda.
PAGE_WITHOUT_INTERNALS = """
import builtins, sys
from types import SimpleNamespace
from streamlit.testing.v1 import AppTest

real_import = builtins.__import__
RENAMED = {"ScriptRunner", "SessionState", "PagesManager"}

def importing(name, globals=None, locals=None, fromlist=(), level=0):
    if (globals or {}).get("__name__", "").startswith("tmda.") and RENAMED & set(fromlist or ()):
        return SimpleNamespace(SafeSessionState=object, **dict.fromkeys(RENAMED, object))
    return real_import(name, globals, locals, fromlist, level)

builtins.__import__ = importing
from tmda.ui.server import launcher, sweeper

app = AppTest.from_file(str(launcher.APP_FOLDER / "app.py"), default_timeout=90).run().run()
assert not app.exception, app.exception
sweeper.drop_expired_sessions(object())
"""


def test_a_page_runs_without_them_and_each_loss_is_logged_once():
    run = subprocess.run(
        [sys.executable, "-c", PAGE_WITHOUT_INTERNALS], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    for loss in (
        "click may be lost",
        "earlier graph",
        "without the top bar",
        "closed tab's memory",
    ):
        assert run.stderr.count(loss) == 1, run.stderr


def test_only_a_missing_name_switches_a_function_off(caplog):
    @uses_internals("nothing is divided", otherwise=0)
    def divide(numbers):
        return numbers.top / numbers.bottom

    with pytest.raises(ZeroDivisionError):
        divide(SimpleNamespace(top=6, bottom=0))
    assert divide(SimpleNamespace(top=6, bottom=3)) == 2
    assert divide(SimpleNamespace(top=6)) == 0
    assert divide(SimpleNamespace(top=6, bottom=3)) == 0
    assert caplog.text.count("nothing is divided") == 1
    assert "bottom" in caplog.text
