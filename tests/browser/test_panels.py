"""Choosing and enlarging panels, the table of a run, explanations, and the player on a phone."""

import re

from playwright.sync_api import expect

import tmda
from tests.browser.playing import go_to, open_modules, play
from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tests.browser.test_step_through import button, choose, drawn, opened, position, view, written
from tmda import generate, samples
from tmda.algorithms import playable
from tmda.teaching.notation import Notation
from tmda.teaching.pairing import line_up
from tmda.textbook import events

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def sample_run(name, algorithm):
    return tmda.trace(samples.load(name), "s", "t", algorithm=algorithm)


def shown(page):
    return (
        drawn(page)
        .locator("[data-view]:visible")
        .evaluate_all("all => all.map(v => v.dataset.view)")
    )


def faults(page):
    page.evaluate(AXE.read_text("utf-8"))
    return drawn(page).evaluate(FIND_FAULTS)


def test_a_lecturer_chooses_the_panels_and_the_link_keeps_them(page):
    opened(page, "/?sample=shortcut&step=44&projector=1")
    assert shown(page) == ["line", "graph", "costs", "queue", "lists"]
    expect(view(page, "line")).to_contain_text("Q.extractMin()")
    button(page, "Panels").click()
    for name in ("Lists", "Pseudocode", "Counters"):
        page.get_by_role("checkbox", name=name).click()
    chosen = ["line", "code", "graph", "costs", "queue", "counters"]
    assert shown(page) == chosen
    expect(page).to_have_url(re.compile("projector=1&panels=graph.*counters$"))

    page.reload()
    assert shown(page) == chosen
    button(page, "Enlarge: Cost space").click()
    assert shown(page) == ["line", "costs"]
    page.keyboard.press("Escape")
    assert shown(page) == chosen
    page.keyboard.press("Escape")
    choose(page, "Others", "BOA*")
    expect(view(page, "code")).to_contain_text("BOA*")
    assert shown(page) == chosen


def test_the_table_goes_to_a_step_and_is_copied(new_page, tmp_path):
    page = open_modules(new_page(), tmp_path)
    play(page, sample_run("shortcut", "t-bda"))
    button(page, "Table").click()
    rows = view(page, "table").locator("tbody tr")
    expect(rows.locator('[data-column="Extracted"]')).to_have_text(["s", "s→v", "s→w", "s→v→w"])
    rows.filter(has_text="replaces (3, 5)").click()
    expect(page.get_by_test_id("narration")).to_contain_text("Extract s→w with c̄ = (3, 4)")
    expect(rows.nth(2)).to_have_attribute("aria-current", "step")
    assert not faults(page)

    page.evaluate("navigator.clipboard.writeText = async (text) => (window.copied = text); null")
    button(page, "Copy the table").click()
    lines = [line.split("\t") for line in page.evaluate("copied").splitlines()]
    assert lines[3][:5] == ["3", str(position(page)), "s→w", "(2, 2)", "(3, 4)"]
    assert len(lines) == 5
    assert [line[-1] for line in lines[3:]] == ["s→v→w (4, 3)", "empty"]

    run = sample_run("nqp-lists", "t-mda")
    play(page, run, query="enlarge=table")
    notation, expected = Notation(run.graph), {}
    for step, state in zip(run, run.states(), strict=True):
        waiting = [path for _, paths in sorted(state.forward.nqp.items()) for path in paths]
        expected[step.iteration] = [
            [f"{notation.path(p)} {notation.cost(p.estimate)}" for p in paths] or ["empty"]
            for paths in (state.forward.queue, waiting)
        ]
    read = "cells => cells.map(cell => [...cell.children].map(line => line.textContent))"
    cells = view(page, "table").locator('[data-column*="after"]').evaluate_all(read)
    assert cells == [cell for iteration, row in expected.items() if iteration for cell in row]


def test_words_explain_themselves_on_hover_and_focus(new_page, tmp_path):
    page = open_modules(new_page(color_scheme="dark"), tmp_path)
    play(page, sample_run("shortcut", "t-bda"), step=44)
    tip = page.get_by_role("tooltip")
    page.get_by_test_id("narration").get_by_text("c̄", exact=True).hover()
    expect(tip).to_contain_text("c + π")
    page.keyboard.press("Escape")
    expect(tip).to_be_hidden()
    view(page, "queue").get_by_text("Queue, by c̄").focus()
    expect(tip).to_contain_text("wait to be extracted")
    view(page, "costs").get_by_text("β cuts off two strips").hover()
    expect(tip).to_contain_text("not just a corner")
    assert "β = (5, 5)" in written(page, "costs")
    expect(page.get_by_test_id("scrubber-key").locator("span")).to_have_text(
        ["search starts", "front grows"]
    )
    button(page, "Keys and notation").click()
    assert not faults(page)

    run = tmda.trace(samples.load("exponential"), "s", "t", algorithm="t-bda", shortcuts=False)
    play(page, run, step=len(run) - 1)
    view(page, "lists").get_by_role("button", name="2 passed").first.hover()
    expect(tip).to_contain_text("has moved past")


def test_the_graph_follows_the_action_and_zooms(new_page, tmp_path):
    page = open_modules(new_page(), tmp_path)
    grid = generate.grid(width=6, height=6)
    run = tmda.trace(grid, grid.nodes[grid.source], grid.nodes[grid.target], algorithm="t-mda")
    play(page, run, step=len(run) * 3 // 4)
    costs = view(page, "graph").locator('[data-kind="cost"]')
    whole, few = written(page, "graph"), costs.count()
    button(page, "Follow the action").click()
    expect(page).to_have_url(re.compile("follow=1"))
    drawn(page)
    assert costs.count() > 2 * few
    expect(view(page, "graph").locator(".gr-node.tp-current")).to_be_in_viewport(ratio=1)
    button(page, "Follow the action").click()

    box = view(page, "graph").bounding_box()
    page.mouse.move(box["x"] + 150, box["y"] + 80)
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 220, steps=3)
    page.mouse.up()
    drawn(page)
    assert costs.count() > 2 * few
    button(page, "Reset the zoom: Graph").click()
    assert written(page, "graph") == whole


def test_a_phone_shows_one_panel_under_the_sentence(new_page, tmp_path):
    page = open_modules(new_page(**PHONE), tmp_path)
    run = sample_run("shortcut", "t-bda")
    play(page, run, views=["graph", "costs", "queue"], height=540, step=43)
    assert shown(page) == ["graph"]
    button(page, "Queue").tap()
    button(page, "Next line").tap()
    assert shown(page) == ["queue"]
    assert "extracted" in written(page, "queue")
    page.get_by_test_id("narration").get_by_text("c̄", exact=True).tap()
    expect(page.get_by_role("tooltip")).to_be_in_viewport(ratio=1)
    go_to(page, 45)
    assert not faults(page)

    other = sample_run("shortcut", "t-mda")
    play(page, run, other, titles=["A", "B"], frames=line_up(run, other), step=44)
    button(page, "Costs").tap()
    assert shown(page) == ["costs", "costs"]
    for part in [*page.get_by_test_id("narration").all(), *view(page, "costs").all()]:
        expect(part).to_be_in_viewport(ratio=0.99)


def test_two_runs_show_their_paths_on_a_small_projector(new_page, tmp_path):
    page = open_modules(new_page(viewport={"width": 1024, "height": 768}), tmp_path)
    runs = [sample_run("decoy", algorithm) for algorithm in ("t-mda", "mda")]
    for query in ("", "projector=1"):
        views = ["graph", "costs", "queue", "lists"]
        play(page, *runs, query=query, views=views, frames=line_up(*runs), step=55)
        texts = written(page, "queue")
        assert any(text.startswith("s→") for text in texts)
        assert not any("…" in text for text in texts)


def test_the_lit_line_is_in_sight_and_numbered_for_every_algorithm(page, tmp_path):
    open_modules(page, tmp_path)
    for algorithm in playable():
        run = sample_run("shortcut", algorithm)
        play(page, run, step=run.find(events.Extracted)[0].number, views=["code"])
        expect(view(page, "code").locator("[aria-current]")).to_be_in_viewport()
        numbers = view(page, "code").locator("li:visible").evaluate_all("l => l.map(i => i.value)")
        assert numbers == list(range(1, len(numbers) + 1))


def test_three_objectives_show_why_a_path_is_pruned_in_each_pair(page, tmp_path):
    open_modules(page, tmp_path)
    run = sample_run("three-objectives", "t-mda")
    play(page, run, step=run.find(events.Pruned)[0].number)
    expect(page.get_by_test_id("narration")).to_contain_text(
        re.compile(r"\(7, 6, 8\).*\(5, 5, 3\)")
    )
    titles = [text for text in written(page, "costs") if text in run.graph.objectives]
    assert sorted(titles) == sorted(2 * run.graph.objectives)
    arrows = page.evaluate("""() => [...document.querySelectorAll(".js-plotly-plot")].at(-1).data
      .filter((trace) => trace.marker?.symbol === "arrow").map(({ x, y }) => [x, y])""")
    ends = [[(x[i], y[i]) for i in (0, 1)] for x, y in arrows]
    assert ends == [[(7, 6), (5, 5)], [(7, 8), (5, 3)], [(6, 8), (5, 3)]]
