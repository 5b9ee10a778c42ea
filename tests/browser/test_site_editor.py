"""The course site with the editor: Python in the browser, from a plain file server."""

import json
import re
import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import cycle
from pathlib import Path

import pytest
from marionette_driver import By
from marionette_driver.keys import Keys
from playwright.sync_api import expect

from tests import brute_force
from tests.browser.answering import download, enter, press
from tests.browser.test_firefox import firefox, wait_for  # noqa: F401
from tests.browser.test_site import LAPTOP, PHONE, assert_sound, run_tmda
from tmda import samples
from tmda.algorithms import playable
from tmda.formats import Upload, read, write_graph
from tmda.formats.link import encode_graph
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.web.editor.draft import to_draft
from tmda.web.site import bridge

ASK = "async ([name, values]) => (await import('tmda/site/python.js')).askPython(name, values)"
PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""


class PlainServer(SimpleHTTPRequestHandler):
    """It knows no type for WebAssembly. Under /strict/, a worker may not compile any."""

    extensions_map = {".wasm": "application/octet-stream"}  # noqa: RUF012

    def end_headers(self):
        if self.path.startswith("/strict/") and "python-worker" in self.path:
            self.send_header("Content-Security-Policy", "default-src 'self'")
        super().end_headers()

    def translate_path(self, path):
        return super().translate_path(path.removeprefix("/strict"))

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "my course"
    run_tmda("site", "--editor", "--lessons", "martins,t-mda", "-o", folder)
    return folder


@pytest.fixture(scope="module")
def base(site):
    handler = partial(PlainServer, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/my%20course/"
        server.shutdown()


@pytest.fixture
def student(browser, base):
    """A page that fails the test if it throws an error, or asks another host for anything."""
    faults, host = [], base.removesuffix("my%20course/")
    context = browser.new_context(base_url=base, **LAPTOP)
    context.set_default_timeout(90_000)
    context.on("weberror", lambda event: faults.append(event.error.stack))
    context.on("request", lambda r: re.match(f"http(?!{host[4:]})", r.url) and faults.append(r.url))
    yield context.new_page()
    context.close()
    assert not faults


def change_first_cost(page, *costs):
    press(page, "What if")
    for field, cost in zip(page.get_by_role("spinbutton").all(), costs, strict=True):
        field.fill(cost)
    press(page, "Run again")


def random_requests():
    for seed, objectives in zip(range(24), cycle([2, 2, 3])):
        graph, source, target = brute_force.random_query(seed, objectives, 10 ** (seed % 4 * 4))
        graph = replace(graph, source=source, target=target)
        for algorithm, off in zip(playable(objectives), cycle(["", "heuristic", "replacement"])):
            query = {"graph": encode_graph(graph), "algorithm": algorithm, "off": off}
            change = {"change": f"0:{','.join(['0.5'] * objectives)}"} if seed % 2 else {}
            yield "run", {"query": query | change}
        yield "edit", {"draft": to_draft(graph) | {"autoLayout": True}, "revision": ""}
    yield "run", {"query": {"generate": "small", "seed": "5"}}
    yield "pair", {"query": {"sample": "decoy", "a": "t-mda", "b": "mda", "change": "1:0,0"}}
    exercises = ExerciseSet(tuple(KINDS), "medium", len(KINDS), 7)
    answers = [[question.tasks[0].solution] for question in exercises.questions()]
    for index in range(exercises.count):
        request = {"student": "", "answers": answers, "index": index, "step": 0, "wantsRun": True}
        yield "mark", {"query": exercises.query(), "request": request}


def test_a_sample_needs_python_only_for_a_change_and_it_answers_as_cpython_does(student):
    student.goto("sample-trade-off.html?algorithm=t-mda&step=1000")
    expect(student.get_by_test_id("narration")).to_contain_text("2 points")
    assert not student.workers
    change_first_cost(student, "0", "0")
    expect(student.get_by_role("progressbar")).to_be_visible()
    expect(student.get_by_test_id("what-if")).to_contain_text("now costs (0, 0)")
    expect(student.get_by_role("progressbar")).to_be_hidden()
    student.get_by_text("Switches", exact=True).click()
    student.get_by_label("Heuristic π").first.click()
    expect(student.get_by_text("Switches: 1 off")).to_be_visible()
    assert_sound(student)
    student.get_by_role("link", name="T-BDA").click()
    expect(student).to_have_url(re.compile("change=0%3A0%2C0&algorithm=t-bda&off=heuristic&step="))
    for _ in range(3):
        student.go_back()
    expect(student.get_by_test_id("what-if")).to_contain_text("Click a cost")

    for name, values in random_requests():
        expected = json.loads(bridge.answer(json.dumps([name, values])))["reply"]
        assert student.evaluate(ASK, [name, values]) == expected, (name, values)


def test_a_student_pastes_a_graph_saves_it_and_steps_through_it(student, tmp_path):
    def open_file(content):
        (tmp_path / "graph.json").write_bytes(content)
        student.locator("input[type=file]").set_input_files(tmp_path / "graph.json")

    student.set_viewport_size(PHONE["viewport"])
    student.goto("build.html?sample=shortcut&algorithm=boa")
    front = student.get_by_test_id("live-front")
    expect(front).to_contain_text("3 efficient paths")
    press(student, "New")
    expect(student.get_by_text("Click anywhere to place the source")).to_be_visible()
    student.get_by_placeholder("from", exact=True).focus()
    student.evaluate(PASTE, "s\t<b>\t1\t1\n<b>\tt\t1\t4.5\ns\tt\t5\t1")
    expect(front).to_contain_text("2 efficient paths from s to t")
    assert_sound(student)
    saved = download(student, "Save")
    assert read(Upload("saved.json", saved)).costs.tolist() == [[1, 10], [1, 45], [5, 10]]

    open_file(write_graph(samples.load("exponential"), "json"))
    expect(front).to_contain_text("16 efficient paths")
    open_file(b"from,to\n")
    expect(student.locator("#site-notice")).to_contain_text("This page opens graph documents")
    press(student, "Undo")
    expect(front).to_contain_text("2 efficient paths")
    press(student, "Share")
    expect(student.get_by_role("dialog")).to_contain_text("step-through.html?graph=1.")
    press(student, "Close")

    with student.expect_request(re.compile(r"step-through.html\?graph=1\..*&algorithm=boa")):
        press(student, "Step through")
    student.wait_for_url("**/step-through.html*")
    student.goto("step-through.html?step=1000")  # which plays the stored drawing
    expect(student.get_by_test_id("narration")).to_contain_text("(2, 5.5), (5, 1")
    expect(student).to_have_url(re.compile(r"graph=1\."))
    assert_sound(student)


def test_what_version_1_stored_still_opens_on_the_site_and_in_the_app(student, page):
    stored = (Path(__file__).parents[1] / "fixtures" / "stored-site-v1.json").read_text("utf-8")
    for visitor in (student, page):
        visitor.add_init_script(f"Object.assign(localStorage, {stored})")
    student.goto("step-through.html?step=1000")
    expect(student.get_by_test_id("narration")).to_contain_text("(2, 3.5), (7, 1", timeout=90_000)
    page.goto("/teach")
    page.get_by_role("tab", name="Course site").click()
    expect(page.get_by_role("button", name="Remove “Week 1”")).to_be_visible()


def test_a_fresh_set_asks_for_a_graph_and_marks_it(student):
    student.goto("index.html")
    student.get_by_role("link", name=f"{KINDS['build'].title}, Easy").click()
    expect(student).to_have_url(re.compile(r"seed=\d+"))
    seed = int(re.search(r"seed=(\d+)", student.url)[1])
    task = ExerciseSet(("build",), "easy", 1, seed).question(0).tasks[0]
    enter(student, task, task.solution)
    press(student, "Check")
    expect(student.locator(".xs-right")).to_be_visible()
    student.goto("practice-front-easy.html")
    press(student, "A fresh set")
    expect(student).to_have_url(re.compile("practice.html.kinds=front&difficulty=easy&count=6"))


def test_only_the_chosen_lessons_are_linked_and_their_costs_can_be_changed(student, site):
    names = {file.name for file in site.iterdir()}
    lessons = {name for name in names if name.startswith("lesson-")}
    assert lessons == {"lesson-martins.html", "lesson-t-mda.html"}
    for name in ["index.html", "lesson-martins.html?part=1", "lesson-t-mda.html?part=1"]:
        student.goto(name)
        student.locator(".ls-turns, .front-start").wait_for()
        links = student.locator("a[href]").evaluate_all("all => all.map((a) => a.pathname)")
        assert {link.split("/")[-1] for link in links if "course" in link} <= names
    student.get_by_role("link", name="Back", exact=True).click()
    expect(student.get_by_role("link", name="Next lesson: T-MDA")).to_be_visible()

    student.goto("lesson-t-mda.html?part=1")
    with student.context.expect_page() as opened:
        change_first_cost(student, "7", "7")
    expect(opened.value).to_have_url(re.compile(r"step-through.html\?graph=1\..*change=0%3A7%2C7"))


def test_the_site_has_the_full_text_of_each_licence(site):
    text = " ".join((site / "licences.txt").read_text("utf-8").split())
    for passage in [
        "Mozilla Public License Version 2.0",
        'Exhibit B - "Incompatible With Secondary Licenses" Notice',
        "PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2",
        "Permission is hereby granted, free of charge",
        "The origin of this software must not be misrepresented",
        "NumPy Developers",
    ]:
        assert passage in text


def test_without_a_server_or_webassembly_the_pages_say_why(student, site, base):
    notice = student.locator("#site-notice")
    student.goto((site / "build.html").as_uri())
    expect(notice).to_contain_text("from a file on disk")
    student.goto(base.replace("/my", "/strict/my") + "sample-shortcut.html")
    change_first_cost(student, "7", "7")
    expect(notice).to_contain_text("blocks WebAssembly")
    student.get_by_role("link", name="T-MDA").click()
    expect(student.get_by_test_id("narration")).to_have_text(re.compile("^T-MDA"))


def test_firefox_at_a_phones_size_plays_a_link_builds_and_marks(firefox, base):  # noqa: F811
    def click(text):
        wait_for(firefox, "button", text)
        firefox.find_element(By.XPATH, f"//button[normalize-space()='{text}']").click()

    def assert_fits():
        assert firefox.execute_script("return document.body.scrollWidth <= window.innerWidth")

    graph = encode_graph(samples.load("shortcut"))
    firefox.set_window_rect(width=450, height=850)
    firefox.navigate(f"{base}step-through.html?graph={graph}&off=replacement&step=1000")
    wait_for(firefox, "#switches", "Switches: 1 off")
    wait_for(firefox, "[data-testid=narration]", "5)")  # (3, 5), which the rule would replace
    click("Switches: 1 off")
    wait_for(firefox, "#switch-shortcuts").click()
    wait_for(firefox, "#switches", "Switches: 2 off")
    assert_fits()

    firefox.navigate(f"{base}build.html?graph={graph}")
    wait_for(firefox, "[data-testid=live-front]", "3 efficient paths")
    wait_for(firefox, "input[placeholder=from]").click()
    for text in ("s", "t", "0"):
        firefox.get_active_element().send_keys(text + Keys.TAB)
    firefox.get_active_element().send_keys("0" + Keys.ENTER)
    wait_for(firefox, "[data-testid=live-front]", "1 efficient path ")
    assert_fits()

    task = ExerciseSet(("new-path",), "easy", 1, 5).question(0).tasks[0]
    firefox.navigate(f"{base}practice.html?kinds=new-path&difficulty=easy&count=1&seed=5")
    wait_for(firefox, f"input[value='{task.solution[0]}']").click()
    click("Check")
    wait_for(firefox, ".xs-right")
    assert_fits()
