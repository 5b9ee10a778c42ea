"""The Build page: where graphs come from, where they go, and that they are not lost."""

import random

import pytest
from playwright.sync_api import expect

import tmda
from tests import brute_force
from tests.browser.editing import COUNTEREXAMPLE, COUNTEREXAMPLE_FRONT, Editor
from tests.browser.solving import accept, drop_files, graph_list
from tmda import limits
from tmda.formats.link import encode_graph
from tmda.graph import graph_from_arcs

DRAWN = [["home", "work", "8", "9"]]


def with_drawing(page):
    editor = Editor(page)
    editor.paste_rows(DRAWN)
    expect(editor.costs).to_have_text(["(8, 9)"])
    return editor


def test_the_graph_outlives_reloads_and_is_private(new_page):
    editor = with_drawing(new_page())
    editor.enter("Arc 1: c1", "5")
    editor.reload()  # without waiting for the server to hear of the change
    expect(editor.costs).to_have_text(["(5, 9)"])

    page = editor.page
    editor.press("Compare")
    expect(page.get_by_role("combobox", name="Graph")).to_have_value("Your graph")
    page.goto("/")
    expect(page.get_by_role("combobox", name="Graph")).to_have_value("Your graph")
    page.get_by_role("link", name="Build").click()
    editor.wait()
    editor.press("Undo")
    assert editor.rows() == DRAWN

    assert Editor(new_page()).rows() == []


def test_a_graph_at_the_limits_outlives_a_reload_on_another_page(page):
    rng, last = random.Random(0), limits.EDITOR_NODES - 1
    pairs = [(i, i + 1) for i in range(last)]
    pairs += [
        (rng.randint(0, last), rng.randint(0, last)) for _ in range(limits.EDITOR_ARCS - last)
    ]
    rows = [[f"n{a}", f"n{b}", str(rng.randrange(10**9)), "1"] for a, b in pairs]
    editor = Editor(page)
    editor.paste_rows(rows)
    editor.press("Share")
    page.get_by_text("too large for a link").wait_for()
    page.keyboard.press("Escape")
    editor.press("Solve")
    page.wait_for_url("**/solve")
    page.reload()
    expect(graph_list(page)).to_have_value("Your graph")
    assert Editor(page).rows() == rows


def test_undo_brings_back_what_a_sample_a_generator_or_a_link_replaced(page):
    editor = with_drawing(page)
    graph_list(page).click()
    page.get_by_role("option", name="The shortcut counterexample").click()
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)
    expect(editor.message).to_contain_text("Undo brings back")
    editor.press("Undo")
    expect(editor.costs).to_have_text(["(8, 9)"])

    editor.press("Generate")
    editor.press("Generate the graph")
    expect(editor.field("Title of the graph")).to_have_value("Small random graph")

    # A link in a second tab, which is then the last to store anything.
    link = encode_graph(graph_from_arcs([("a", "b", (4, 4))]))
    other = Editor(page.context.new_page(), f"/build?graph={link}")
    expect(other.costs).to_have_text(["(4, 4)"])
    other.enter("Arc 1: c1", "6")
    other.reload()
    expect(other.costs).to_have_text(["(6, 4)"])
    for _ in range(3):
        other.press("Undo")
    assert other.rows() == DRAWN


def test_faulty_links_and_uploads_leave_the_drawing(page):
    editor = with_drawing(page)
    page.goto("/build?graph=1.damaged")
    expect(page.get_by_role("alert")).to_contain_text("damaged")
    offer = page.locator(".st-key-build-offer")

    chain = "".join(f"x{i},x{i + 1},1,2\n" for i in range(limits.EDITOR_NODES))
    drop_files(page, {"chain.csv": f"from,to,a,b\n{chain}"})
    accept(page)
    expect(offer).to_contain_text("The editor holds up to")
    expect(offer.get_by_role("button", name="Open it on Solve")).to_be_visible()

    rows = "".join(",".join(row) + "\n" for row in COUNTEREXAMPLE)
    drop_files(page, {"arcs.csv": f"from,to,a,b\n{rows}s,t,-1,0"})
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("negative")
    editor.press("Skip the bad rows")
    accept(page)
    expect(offer).to_contain_text("arcs.csv was chosen last")
    assert editor.rows() == DRAWN

    editor.press("Replace my drawing")
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)
    editor.enter("Arc 2: b", "9")
    expect(editor.costs).to_have_text(["(1, 9)", "(3, 4)", "(4, 3)"])


def test_saved_files_and_the_share_link_hold_the_graph(new_page, tmp_path):
    page = new_page()
    editor = Editor(page, "/build?sample=shortcut")
    editor.field("Arc 2: c2").fill("9")  # left for the click on Save to commit
    editor.press("Save")
    for label in ("Graph document", "CSV", "DIMACS", "GraphML"):
        with page.expect_download() as download:
            editor.press(label)
        download.value.save_as(file := tmp_path / download.value.suggested_filename)
        graph = tmda.read(file)
        source, target = graph.tails[1], graph.heads[1]
        assert brute_force.front(graph, source, target) == [(1, 9), (3, 4), (4, 3)]

    page.keyboard.press("Escape")
    editor.press("Share")
    link = page.locator("code", has_text="/build?graph=").inner_text()
    shared = Editor(new_page(), link)
    assert shared.rows() == editor.rows()
    assert shared.node("w") == pytest.approx(editor.node("w"))
