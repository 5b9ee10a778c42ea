"""Fetching Python for the browser, when that goes wrong. The browser tests fetch it for real."""

import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from tmda.cli import main
from tmda.web.site import runtime
from tmda.web.site.folder import write_folder


def no_network(command, **_):
    return subprocess.CompletedProcess(command, 1, "", "npm error code ENOTFOUND\n")


def cut_short(command, cwd, **_):
    (Path(cwd) / "pyodide.tgz").write_bytes(b"half a file")
    return subprocess.CompletedProcess(command, 0, "", "")


@pytest.mark.parametrize(
    ("npm", "words"),
    [(no_network, ["Check the network", "ENOTFOUND"]), (cut_short, ["damaged", "run this again"])],
)
def test_a_failed_download_says_what_to_do_and_changes_nothing(npm, words, tmp_path, monkeypatch):
    monkeypatch.setenv("TMDA_RUNTIME", str(tmp_path / "cache"))
    monkeypatch.setattr(subprocess, "run", npm)
    write_folder({"index.html": b"the old site"}, tmp_path / "site")
    before = {file: file.read_bytes() for file in tmp_path.rglob("*.*")}
    result = CliRunner().invoke(main, ["site", "--editor", "-o", str(tmp_path / "site")])
    assert result.exit_code
    assert all(word in result.stderr for word in words), result.stderr
    assert {file: file.read_bytes() for file in tmp_path.rglob("*.*")} == before


def test_damaged_files_in_the_cache_do_not_count(tmp_path, monkeypatch):
    monkeypatch.setenv("TMDA_RUNTIME", str(tmp_path))
    for pin in runtime.PINS:
        runtime._place(pin).write_bytes(b"damaged")
    assert not runtime.is_fetched()


@pytest.mark.parametrize(("names", "said"), [("proof,prof", "no lesson 'prof'"), (",", "at least")])
def test_lessons_must_exist(names, said, tmp_path):
    result = CliRunner().invoke(main, ["site", "--lessons", names, "-o", str(tmp_path)])
    assert result.exit_code
    assert said in result.stderr
