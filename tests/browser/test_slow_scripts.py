"""Components work when Streamlit calls them again while their scripts are still loading."""

from playwright.sync_api import expect

from tests.browser.editing import Editor
from tests.browser.solving import wait_until_idle

# Each component's script stops at its first line until `release()`.
HOLD_SCRIPTS = """
window.released = new Promise((resolve) => (window.release = resolve));
const urlOf = URL.createObjectURL;
const wait = "window.isHeld = true; await window.released;";
URL.createObjectURL = (blob) =>
  urlOf(blob.type === "text/javascript" ? new Blob([wait, blob], { type: blob.type }) : blob);
"""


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
    expect(page.locator(".tmda-chart[data-ready] .point").first).to_be_visible()


def test_the_editor_takes_pasted_rows(page):
    open_with_a_second_call(page, "/build")
    editor = Editor(page, path=None)
    editor.paste_rows([["a", "b", "8", "9"]])
    expect(editor.costs).to_have_text(["(8, 9)"])


def test_enter_goes_to_an_exercises_next_field(page):
    open_with_a_second_call(page, "/exercises?v=1&kinds=heuristic&difficulty=easy&count=1&seed=7")
    page.locator("[data-enter-checks]").wait_for(state="attached")
    fields = page.get_by_role("textbox")
    fields.first.press_sequentially("(1, 2)\n")
    expect(fields.nth(1)).to_be_focused()
