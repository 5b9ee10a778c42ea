"""The assignment, executed and exported to HTML, in a browser that is refused every request."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


@pytest.fixture(scope="module")
def exported(browser, tmp_path_factory):
    """The page, after a student has run the skeleton, pasted the solution and solved the graph."""
    notebook = nbformat.read(NOTEBOOKS / "assignment.ipynb", as_version=4)
    added = [
        (NOTEBOOKS / "solution.py").read_text("utf-8"),
        "tmda.check(solve)",
        "tmda.solve(graph, 'Home', 'Campus')",
        "import sys; assert 'streamlit' not in sys.modules",
    ]
    notebook.cells += map(nbformat.v4.new_code_cell, added)
    NotebookClient(notebook, timeout=300, startup_timeout=300).execute()
    file = tmp_path_factory.mktemp("notebook") / "assignment.html"
    file.write_text(HTMLExporter().from_notebook_node(notebook)[0], "utf-8")

    # The export is always white, so the system's dark theme must not reach the frames.
    context = browser.new_context(color_scheme="dark", viewport={"width": 1280, "height": 900})
    context.route("**/*", lambda r: r.continue_() if r.request.url == file.as_uri() else r.abort())
    errors = []
    context.on("weberror", lambda event: errors.append(event.error.stack))
    page = context.new_page()
    page.goto(file.as_uri(), timeout=90_000)
    yield page
    context.close()
    assert not errors


def test_each_player_takes_keys_only_while_it_has_the_focus(exported):
    first, second = (exported.locator("iframe").nth(i).content_frame for i in (0, 1))
    for player in (first, second):
        expect(player.locator(".js-plotly-plot .xtick").first).to_be_attached()
    counter, other = (player.get_by_test_id("step-counter") for player in (first, second))
    other_before = other.inner_text()

    exported.keyboard.press("ArrowRight")  # the notebook's own key
    first.get_by_role("button", name="Next line").click()
    exported.keyboard.press("ArrowRight")
    expect(counter).to_contain_text("2 / ")
    exported.keyboard.press("End")
    expect(first.get_by_test_id("narration")).to_contain_text("(12, 12), (16, 3)")
    assert other.inner_text() == other_before


def test_the_skeleton_fails_and_the_solution_passes(exported):
    failed, passed = exported.locator(".tmda-verdict").all_inner_texts()
    assert "(1, 1) is missing: s→t" in failed
    assert "Passed" in passed


def test_a_front_is_drawn_in_the_notebooks_theme(exported):
    front = exported.get_by_title("The Pareto front").content_frame
    expect(front.locator(".scatterlayer .point")).to_have_count(3)
    paper = front.locator(".main-svg").first
    expect(paper).to_have_css("background-color", "rgb(253, 253, 252)")
    exported.add_style_tag(content=".tmda-output { color: white }")
    expect(paper).to_have_css("background-color", "rgb(18, 23, 30)")
