"""Commands are run in the real shells, which must hand on every word as it was."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tmda.host.shell_quoting import command_line

WORDS = [
    *("Köln", "東京", "main roads", " padded ", "", "a\tb", "two\nlines", "a\r\nb"),
    *("it's", "it’s ‘so’", "“so” „so“", 'a"b', '"a,b",c', '"a b" c', "a`b", "`", "a\\", "a b\\"),
    *("$5", "$(echo x)", "${x}", "$env:PATH", "%PATH%", "@x", "@(1)", "{x}", "(x)", "[a-z]", "#x"),
    *("a;b", "a|b", "a&b", "a,b", "a>b", "toll > 8", "2>&1", "*", "?", "~", "~/x", "!x", "x=1,2"),
    *("007", "1.50", "1e3", "0x10", "1kb", "1d", "1..3", ".5", "+1", "1.", "1l", "1_000", "."),
    *("-5", "-33.9, 18.4", "-t", "-t.x", "-t:x", "--", "--x=1.5", "–t", "-", "--%", "$x", "end"),
]
ECHO = "import json, sys; print(json.dumps(sys.argv[1:]))"


@pytest.mark.parametrize(
    ("shell", "program"),
    [("macOS and Linux", ["bash"]), ("PowerShell", ["pwsh", "-NoProfile", "-File"])],
)
def test_a_shell_hands_on_every_word_as_it_was(shell, program, tmp_path):
    if not shutil.which(program[0]):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program[0]} is not on PATH.")
    (tmp_path / "echo.py").write_text(ECHO)
    folder, python = os.path.split(sys.executable)
    # Each word has a line of its own. A quote that is left open would swallow $next.
    lines = [command_line([python, "-IS", "echo.py", word, "$next"], shell) for word in WORDS]
    (tmp_path / "commands.ps1").write_bytes("\n".join(lines).encode())
    settings = {
        "PATH": folder + os.pathsep + os.environ["PATH"],
        "POWERSHELL_TELEMETRY_OPTOUT": "1",
        "POWERSHELL_UPDATECHECK": "Off",
    }
    run = subprocess.run(
        [*program, "commands.ps1"], cwd=tmp_path, env=os.environ | settings, capture_output=True
    )
    received = [json.loads(line) for line in run.stdout.splitlines()]
    expected = [[word, "$next"] for word in WORDS]
    if shell == "PowerShell":  # it takes this one word for its own, however it is quoted
        expected[WORDS.index("--%")].remove("--%")
    assert received == expected, run.stderr
