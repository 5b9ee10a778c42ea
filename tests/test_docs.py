"""The examples in the README and in docs/ run, and their links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import tmda
from tmda.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    """Each fenced block's language and text."""
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def commands(text):
    """`tmda app` never returns, so the browser tests run that one."""
    lines = (shlex.split(line, comments=True) for line in text.splitlines())
    return [words for words in lines if words[:1] in (["tmda"], ["printf"]) and words[1] != "app"]


def has_examples(page):
    return any(kind == "python" or (kind == "sh" and commands(text)) for kind, text in blocks(page))


@pytest.mark.parametrize("page", [*filter(has_examples, PAGES)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    for folder in ("sample_graphs", "tests/fixtures", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for kind, text in blocks(page):
        if kind == "python":
            exec(text, {})
        for program, *words in commands(text) if kind == "sh" else []:
            if program == "printf":
                content, _, file = words
                Path(file).write_text(content.replace(r"\n", "\n"))
            else:
                run = CliRunner().invoke(main, words, catch_exceptions=False)
                assert run.exit_code == 0, f"{words}: {run.stderr}"


@pytest.mark.parametrize("name", ["read", "from_dataframe", "solve", "solve_all", "trace", "check"])
def test_docstring_examples_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = getattr(tmda, name).__doc__
    examples = doctest.DocTestParser().get_doctest(text, {"tmda": tmda}, name, None, None)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
