"""Pages work when their scripts, or their messages to the server, arrive late."""

import re

from playwright.sync_api import expect

from tests.browser.editing import Editor
from tests.browser.solving import picked, solve, wait_for_graph
from tests.browser.test_step_through import choose
from tests.browser.waiting import wait_until_idle
from tmda import samples

# Each component's script stops at its first line until `release()`.
HOLD_SCRIPTS = """
window.released = new Promise((resolve) => (window.release = resolve));
const urlOf = URL.createObjectURL;
const wait = "window.isHeld = true; await window.released;";
URL.createObjectURL = (blob) =>
  urlOf(blob.type === "text/javascript" ? new Blob([wait, blob], { type: blob.type }) : blob);
"""
# Each message to the server waits in `unsent` until it is called.
HOLD_MESSAGES = """() => {
  const send = WebSocket.prototype.send;
  window.unsent = [];
  WebSocket.prototype.send = function (message) {
    const copy = message.slice();
    unsent.push(() => send.call(this, copy));
  };
}"""


def open_with_a_second_call(page, path):
    page.add_init_script(HOLD_SCRIPTS)
    page.goto(path)
    page.wait_for_function("window.isHeld")
    wait_until_idle(page)
    page.emulate_media(color_scheme="dark")  # a new theme calls every component
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", "dark")
    page.evaluate("release()")


def test_the_player_steps(page):
    open_with_a_second_call(page, "/?sample=shortcut&step=3")
    page.get_by_role("button", name="Next line").click()
    expect(page.get_by_test_id("step-counter")).to_contain_text("4 /")


def test_the_timeline_is_drawn(page):
    open_with_a_second_call(page, "/compare?preset=replacement")
    expect(page.locator(".tmda-timeline .main-svg").first).to_be_visible()


def test_a_chart_is_drawn(page):
    open_with_a_second_call(page, "/learn?lesson=dominance&part=2")
    expect(page.locator(".tmda-plot[data-ready] .tp-live .point").first).to_be_visible()


def test_the_map_on_solve_is_drawn(page):
    open_with_a_second_call(page, "/solve?sample=shortcut")
    expect(page.locator(".tmda-chart[data-ready]").get_by_text("source")).to_be_visible()


def test_the_editor_takes_pasted_rows(page):
    open_with_a_second_call(page, "/build")
    editor = Editor(page, path=None)
    editor.paste_rows([["a", "b", "8", "9"]])
    expect(editor.costs).to_have_text(["(8, 9)"])


def test_enter_goes_to_an_exercises_next_field(page):
    open_with_a_second_call(page, "/exercises?v=1&kinds=heuristic&difficulty=easy&count=1&seed=7")
    fields = page.get_by_role("textbox")
    fields.first.press_sequentially("(1, 2)\n")
    expect(fields.nth(1)).to_be_focused()


def test_clicks_that_run_ahead_of_the_server_return_to_an_earlier_figure(page):
    page.goto("/solve")
    wait_for_graph(page, "Helsinki")
    solve(page)
    page.get_by_role("button", name="Next").wait_for()
    wait_until_idle(page)
    start = int(re.search(r"Path (\d+)", picked(page).inner_text())[1])

    page.evaluate(HOLD_MESSAGES)
    for count, name in enumerate(["Next"] * 4 + ["Previous"] * 4, 1):
        page.get_by_role("button", name=name).click()
        page.wait_for_function("count => unsent.length === count", arg=count)
    for ahead in (1, 2, 3, 4, 3, 2, 1, 0):
        page.evaluate("unsent.shift()()")
        expect(picked(page)).to_contain_text(f"Path {start + ahead}:")
        wait_until_idle(page)
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_click_that_runs_ahead_of_the_server_does_not_bring_back_the_earlier_graph(page):
    page.goto("/compare")
    graph, titles = page.get_by_role("combobox", name="Graph"), page.locator(".tp-stage > h2")
    expect(graph).to_have_value(samples.load("decoy").title)
    wait_until_idle(page)

    page.evaluate(HOLD_MESSAGES)
    for count, preset in enumerate(["Replacement off", "Shortcuts off"], 1):
        choose(page, "Examples", preset)
        page.wait_for_function("count => unsent.length === count", arg=count)
    for switch in ("no replacement rule", "no shortcuts"):
        page.evaluate("unsent.shift()()")
        expect(titles.last).to_contain_text(switch)
        wait_until_idle(page)
    assert graph.input_value() == samples.load("shortcut").title


def test_a_job_that_ends_does_not_bring_back_the_earlier_address(page):
    page.goto("/compare?experiment=t-mda-mda&kind=grid&nodes=40000")
    page.get_by_role("button", name="Run").click()
    page.get_by_role("button", name="Cancel").wait_for()

    page.evaluate(HOLD_MESSAGES)
    seed = page.get_by_role("spinbutton", name="Seed")
    seed.fill("77")
    seed.press("Enter")
    page.get_by_role("button", name="Cancel").click()
    # Streamlit sends a click from a timeout of no length, and a later such timeout runs after it.
    page.evaluate("new Promise((resolve) => setTimeout(resolve))")
    # Each of these holds the address from before the new seed. The last stands in for the timer.
    page.evaluate("""() => {
      const stale = unsent.splice(0);
      setInterval(() => (stale.length > 1 ? stale.shift() : stale[0])(), 200);
    }""")
    expect(page.get_by_text("The experiment was cancelled.")).to_be_visible()
    assert seed.input_value() == "77"
    expect(page.get_by_text("The settings have changed")).to_be_visible()
