"""Changing a cost in the player and on Build, and keeping the visitor's place."""

import re

from playwright.sync_api import expect

from tests.browser.editing import Editor
from tests.browser.test_panels import PHONE, faults, shown
from tests.browser.test_step_through import button, choose, drawn, opened, position, view

READ_PLOT = """(plot) => ({
  axes: [plot.layout.xaxis.range, plot.layout.yaxis.range],
  before: plot.data.filter(({ meta }) => meta?.kind === "before").flatMap(({ x }) => x),
})"""


def plot(page):
    return page.locator(".tp-live").evaluate(READ_PLOT)


def phase(page):
    return page.locator(".tp-phase")


def test_a_cost_is_changed_by_mouse_and_keys_and_taken_back(page):
    opened(page, "/?sample=commute&algorithm=mda&off=heuristic&step=40&projector=1")
    answer, iteration = page.get_by_test_id("what-if"), phase(page).inner_text()
    axes, panels = plot(page)["axes"], shown(page)

    view(page, "graph").locator(".gr-label", has_text=re.compile(r"^\(9, ?12\)")).click()
    page.get_by_label("euros").fill("7")
    assert not faults(page)
    page.keyboard.press("Enter")
    expect(answer).to_contain_text("(12, 12) moves to (12, 7)")
    expect(page).to_have_url(re.compile("algorithm=mda&off=heuristic&change=3%3A9%2C7&.*projector"))
    expect(phase(page)).to_have_text(iteration)
    assert shown(page) == panels
    assert plot(page) == {"axes": axes, "before": [12, 16, 25]}

    for key in ("w", "ArrowDown", "Tab", "9", "Enter"):
        page.keyboard.press(key)
    expect(answer).to_contain_text("Station→Campus now costs (9, 4)")
    expect(page).to_have_url(re.compile("%3B4%3A9%2C4&step"))
    page.reload()
    expect(answer).to_contain_text("The front gains (14, 4).")

    for key in ("w", "Tab", *"1e30", "Enter"):
        page.keyboard.press(key)
    expect(answer).to_contain_text(re.compile("not made.*too large"))
    page.keyboard.press("Control+z")
    expect(answer).to_contain_text("moves to (12, 7)")
    button(page, "Undo").click()
    expect(answer).to_contain_text("Click a cost")
    expect(page).not_to_have_url(re.compile("change"))
    assert plot(drawn(page))["before"] == []
    expect(phase(page)).to_have_text(iteration)


def test_a_phone_keeps_its_place_through_build_back_and_another_algorithm(new_page):
    page = opened(new_page(**PHONE), "/?sample=shortcut&algorithm=t-mda&step=48")
    iteration = phase(page).inner_text()
    expect(view(page, "graph")).to_be_in_viewport(ratio=1)
    view(page, "graph").locator(".gr-label", has_text=re.compile(r"^\(1, ?10\)")).tap()
    page.get_by_label("c₂").fill("9")
    button(page, "Run again").tap()
    expect(page.get_by_test_id("what-if")).to_contain_text("(1, 10) moves to (1, 9)")
    button(page, "Queue").tap()

    def is_at_its_place(algorithm):
        expect(page).to_have_url(re.compile(f"algorithm={algorithm}&.*tab=queue"))
        expect(phase(page)).to_have_text(iteration)
        assert "queue" in shown(page)

    is_at_its_place("t-mda")
    page.get_by_role("button", name="Edit").tap()
    editor = Editor(page, None)
    expect(editor.field("Arc 2: c2")).to_have_value("9")
    page.go_back()
    is_at_its_place("t-mda")
    page.go_forward()

    editor.field("Arc 2: c2").fill("-8")
    button(page, "Step through").click()
    expect(editor.message).to_contain_text(re.compile("negative.*stays “9”"))
    expect(editor.costs.first).to_have_text("(1, 9)")
    page.locator(".ed-front-plot[data-ready]").wait_for()
    axes = plot(page)["axes"]
    editor.enter("Arc 2: c2", "6")
    expect(page.get_by_test_id("live-front")).to_contain_text("(1, 9) moves to (1, 6)")
    page.get_by_text("front before the change").wait_for()
    assert plot(page) == {"axes": axes, "before": [1, 3, 4]}
    button(page, "Step through").click()
    is_at_its_place("t-mda")
    choose(page, "Others", "MDA")
    is_at_its_place("mda")

    page.get_by_role("button", name="s → t").click()
    page.get_by_role("textbox", name="Target").fill("w")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("narration")).to_contain_text("from s to w")
    assert position(page) == 0
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Edit").tap()
    expect(page.get_by_test_id("live-front")).to_contain_text("from s to t")
