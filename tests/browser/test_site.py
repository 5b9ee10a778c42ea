"""The course site and a practice file, with no server."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from tests.browser.answering import enter
from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tmda import samples
from tmda.cli import main
from tmda.teaching.comparison import PRESETS
from tmda.teaching.exercises.attempt import Attempt, score
from tmda.teaching.exercises.forms import PickOne
from tmda.teaching.exercises.points import points_text
from tmda.teaching.lessons import LESSONS
from tmda.web.site.contents import Course, practice_sets

address = Course().address
MARKUP = "</script><b>x</b>"
ROADS = f"from,to,time,toll\ns,{MARKUP},1,1\n{MARKUP},t,1,4\ns,t,5,1\n"
PLOTLY = "plotly.min.js"  # which the pages load by script
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "color_scheme": "dark", "has_touch": True}


def run_tmda(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """With a teacher's small graph, and one that is too large to step through."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "roads.csv").write_text(ROADS)
    line = "".join(f"{i},{i + 1},1,2\n" for i in range(300))
    (folder / "long.csv").write_text(f"from,to,time,toll\ns,0,1,1\n{line}300,t,1,1\n")
    graphs, course = [folder / "roads.csv", folder / "long.csv"], folder / "my course #1"
    run_tmda("site", *graphs, "-s", "s", "-t", "t", "-o", course)
    return course


@pytest.fixture
def offline(browser):
    """Opens a page whose every request to a server is refused, and fails the test."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"Request: {route.request.url}")
        route.abort()

    def open_page(**options):
        contexts.append(context := browser.new_context(offline=True, **options))
        context.route(re.compile("^(https?|wss?):"), refuse)
        context.on("weberror", lambda event: faults.append(event.error.stack))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


def assert_sound(page):
    """The page does not scroll sideways, and axe finds no fault."""
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text("utf-8"))
    assert page.evaluate(FIND_FAULTS) == []


def wrong_answer(task):
    tried = task.form.options if isinstance(task.form, PickOne) else ["99 99"]
    return next([text] for text in tried if not task.check([text]).right)


def take_first_lesson(page):
    page.get_by_role("link", name="Start with lesson 1").click()
    for number, part in enumerate(LESSONS["dominance"].parts, 1):
        expect(page.get_by_role("heading", name=part.title, exact=True)).to_be_visible()
        verdicts = [label == part.question.answer for label in part.question.options]
        for is_right, opening in ((False, "Not quite."), (True, "Right.")):
            page.locator(".ls-options button").nth(verdicts.index(is_right)).click()
            expect(page.locator(".ls-feedback")).to_contain_text(opening)
        if number == 1:
            page.locator(".ls-figure .js-plotly-plot").first.wait_for()
            assert_sound(page)
        page.get_by_role("link", name=re.compile("^Next")).click()
    expect(page).to_have_url(re.compile("lesson-martins.html"))


@pytest.mark.parametrize(
    ("device", "kind", "title"),
    [(LAPTOP, "run-bda", "T-BDA in full"), (PHONE, "run", "Be the algorithm")],
    ids=["laptop", "phone"],
)
def test_a_student_takes_a_lesson_and_a_whole_run_from_disk(offline, site, device, kind, title):
    page = offline(**device)
    page.goto((site / "index.html").as_uri())
    take_first_lesson(page)
    page.get_by_role("link", name="Practice", exact=True).click()
    expect(page.get_by_role("link", name="Carry on with lesson 2")).to_be_attached()
    assert_sound(page)

    page.get_by_role("link", name=f"{title}, Easy").click()
    expect(page.get_by_text("It holds the answers")).to_be_visible()
    in_the_app = Attempt.begin(practice_sets(kind)["easy"])
    tasks = in_the_app.question(0).tasks
    for step, task in enumerate(tasks):
        expect(page.get_by_text(re.compile(rf", step {step + 1}\b"))).to_be_visible()
        if step == 0:
            page.get_by_role("button", name="Check").click()
            expect(page.get_by_role("status")).to_contain_text("not counted", use_inner_text=True)
        given = wrong_answer(task) if step % 5 == 1 else task.solution
        in_the_app.answers[0].append(given)
        enter(page, task, given)
        page.keyboard.press("Enter")
        verdict = in_the_app.verdict(0, step)
        shown = page.locator(".xs-right" if verdict.right else ".xs-wrong")
        expect(shown).to_be_visible()
        expect(shown).to_contain_text(verdict.reason)
        if step == 1:
            page.get_by_role("button", name="See this step in the player").click()
            expect(page.locator(".xs-player .tmda-player")).to_have_attribute(
                "data-drawn", str(verdict.step)
            )
            assert_sound(page)
            page.reload()
            page.get_by_role("button", name="Next step").click()
        else:
            page.keyboard.press("Enter")

    mark, points = in_the_app.mark(0), f"{points_text(score(in_the_app.marks()))} of 3"
    assert 0 < mark.wrong < mark.right
    expect(page.get_by_text(f"{mark.right} of {len(tasks)} steps right")).to_be_visible()
    assert_sound(page)
    page.get_by_role("button", name=f"Score: {points}").click()
    expect(page.get_by_role("heading", name=f"You scored {points}")).to_be_focused()
    page.get_by_role("link", name="Practice", exact=True).click()
    expect(page.get_by_role("link", name=f"{title}, Easy")).to_contain_text(points)


def test_each_kind_of_page_plays_under_a_path_of_a_static_host(offline, site):
    page, base = offline(**LAPTOP, reduced_motion="reduce"), "https://school.test/~ada/course/"

    def serve(route):
        route.fulfill(path=site / unquote(urlsplit(route.request.url).path).rsplit("/", 1)[1])

    page.route(f"{base}*", serve)
    page.goto(f"{base}index.html")
    page.get_by_role("link", name="roads").click()
    page.get_by_text("Others", exact=True).click()
    page.get_by_role("link", name="MDA", exact=True).click()
    expect(page.get_by_test_id("narration")).to_have_text(re.compile("^MDA"))
    page.keyboard.press("End")
    expect(page.get_by_test_id("narration")).to_contain_text("2 points: (2, 5), (5, 1)")
    expect(page.locator('[data-view="queue"], [data-view="permanent"]').last).to_contain_text("<b>")
    page.locator(".js-plotly-plot").first.wait_for()
    assert_sound(page)

    page.goto(base + address("compare?preset=replacement"))
    expect(page.get_by_test_id("outcome")).to_contain_text("keeps (3, 5), which (3, 4) dominates")
    page.get_by_role("button", name="First difference").click()
    expect(page.get_by_test_id("narration")).to_contain_text(["replaces it", "both stay"])
    assert_sound(page)
    page.get_by_role("link", name="Helsinki").click()
    expect(page.locator(".tmda-replay")).to_be_visible()
    expect(page.get_by_text("OpenStreetMap")).to_be_visible()
    page.goto(f"{base}graph-long.html")
    expect(page.get_by_text("1 efficient path").first).to_be_visible()


def test_the_site_is_whole_and_small_and_no_link_leads_nowhere(site):
    names = {file.name for file in site.iterdir()}
    assert sum(file.stat().st_size for file in site.iterdir()) < 15_000_000
    assert not [name for name in names if name[0] in "_."]  # which GitHub Pages would drop
    front = (site / "index.html").read_text("utf-8")
    for kind, listed in (("lesson", LESSONS), ("sample", samples.names()), ("compare", PRESETS)):
        assert all(f'href="{kind}-{name}.html"' in front for name in listed)

    onward = [link for lesson in LESSONS.values() for link in lesson.onward.values()]
    assert all(re.search("experiment=|^solve|^build", link) for link in onward if not address(link))
    links = set(filter(None, map(address, onward)))
    for file in site.glob("*.html"):
        links |= set(re.findall(r'(?:href|src)="(?!data:|https:)([^"]*)"', file.read_text("utf-8")))
    assert {urlsplit(link).path for link in links} - {""} == names - {"tmda-site.json", PLOTLY}


def test_a_host_that_forbids_scripts_gets_a_warning_and_no_blank_page(offline, site, tmp_path):
    run_tmda("export", samples.FOLDER / "shortcut.json", "-o", tmp_path / "run.html")
    page, policy = offline(), {"Content-Security-Policy": "default-src 'none'; img-src 'self'"}
    warning = page.get_by_text("This page cannot run its script here")
    for file in (site / "lesson-proof.html", site / "sample-decoy.html", tmp_path / "run.html"):
        page.route(
            "https://school.test/*", lambda route, _, f=file: route.fulfill(path=f, headers=policy)
        )
        page.goto(f"https://school.test/{file.name}")
        expect(warning).to_be_visible()
        page.goto(file.as_uri())
        expect(warning).to_be_hidden()


def test_the_front_page_is_short_and_the_first_search_is_simple(offline, site):
    page = offline(**PHONE)
    page.goto((site / "index.html").as_uri())
    text = page.locator("main").inner_text()
    assert not re.search("π|β|c̄", text)
    assert text[text.index("NQP") :].startswith("NQP lists, for “next queue path”")
    assert page.evaluate("document.documentElement.scrollHeight") < 4000
    page.set_viewport_size(LAPTOP["viewport"])
    page.get_by_role("link", name="Watch a search").click()
    expect(page.get_by_label("Other runs").get_by_role("link")).to_have_text(["T-MDA", "T-BDA"])
    expect(page.locator('[data-view="costs"]')).to_be_visible()
    expect(page.locator('[data-view="code"]')).to_be_hidden()
    expect(page.get_by_role("button", name="What if")).to_be_hidden()


def test_a_practice_file_stands_alone_and_keeps_names_as_text(offline, tmp_path):
    (tmp_path / "roads.csv").write_text(ROADS)
    options = ["--practice", "--kinds", "front", "-s", "s", "-t", "t"]
    run_tmda("worksheet", tmp_path / "roads.csv", *options, "-o", tmp_path / "practice.html")
    page = offline(**PHONE)
    page.goto((tmp_path / "practice.html").as_uri())
    page.get_by_role("textbox").fill("[5; 1] [9; 9]")
    page.keyboard.press("Enter")
    expect(page.locator(".xs-wrong")).to_contain_text(
        f"(2, 5) is missing: s→{MARKUP}→t costs that. (9, 9) is not on the front."
    )
    page.get_by_role("button", name="See your score").click()
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Start over").click()
    page.reload()
    expect(page.get_by_role("textbox")).to_have_value("")


def test_the_graphs_that_were_added_in_the_app_outlast_a_reload(page):
    page.goto("/?generate=small&seed=3")
    page.get_by_test_id("narration").wait_for()
    page.get_by_role("link", name="Teach").click()
    page.get_by_role("tab", name="Course site").click()
    page.get_by_label("Its title").fill("Week 1")
    page.get_by_role("button", name="Add this graph").click()
    page.wait_for_function("localStorage['tmda.site-graphs.1']?.includes('Week 1')")
    page.reload()
    page.get_by_role("button", name="Remove “Week 1”").click()
    page.wait_for_function("localStorage['tmda.site-graphs.1'] === '[]'")
