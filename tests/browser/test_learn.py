import json
import re
from itertools import pairwise

from playwright.sync_api import expect

from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tmda.teaching.lessons import LESSONS, PLACES
from tmda.teaching.lessons.lesson import Choice, Playing

TICKS = "tmda.lessons.1"
LAPTOP = {"width": 1024, "height": 768}


def answer(page, question, right):
    box = page.locator(".ls-question")
    if isinstance(question, Choice):
        index = [label == question.answer for label in question.options].index(right)
        box.locator(".ls-options > button").nth(index).click()
    else:
        box.get_by_role("textbox").fill(str(question.answer if right else min(question.slips)))
        box.get_by_role("button", name="Check").click()
    expect(page.locator(".ls-feedback")).to_contain_text("Right." if right else "Not quite.")


def title(page):
    return page.locator(".ls-words h2")


def next_link(page):
    return page.get_by_role("link", name=re.compile("^Next"))


def stored_ticks(page):
    return json.loads(page.evaluate(f"localStorage[{TICKS!r}]"))


def lit_arcs(page, mark):
    return page.locator(f".gr-arc.{mark}").evaluate_all("arcs => arcs.map((a) => +a.dataset.arc)")


def test_a_student_goes_through_every_lesson_on_a_small_laptop(new_page):
    page = new_page(viewport=LAPTOP)
    page.goto("/learn")
    for name, number in PLACES:
        part = LESSONS[name].parts[number - 1]
        expect(title(page)).to_have_text(part.title)
        assert page.url.endswith(f"lesson={name}" + f"&part={number}" * (number > 1))
        page.locator(".ls-figure [data-drawn]").wait_for()
        if isinstance(part.figure, Playing):
            steps = f"{part.figure.step} / {len(part.figure.trace) - 1}"
            expect(page.get_by_test_id("step-counter")).to_have_text([steps])
        # No plot, drawing or answer is below the fold.
        views = ".gr-drawing, .tp-body, .tr-map, .tr-front .tr-drawing, .ls-question"
        for view in page.locator(views).all():
            box = view.bounding_box()
            assert box is None or box["y"] + box["height"] <= LAPTOP["height"], (name, number)
        if name == "city":
            expect(page.get_by_text("OpenStreetMap")).to_be_visible()
        if number == len(LESSONS[name].parts):
            answer(page, part.question, right=False)
        answer(page, part.question, right=True)
        expect(page.locator(".ls-part")).not_to_contain_text(re.compile(r"\*\*|_max|\\"))
        if (name, number) != PLACES[-1]:
            next_link(page).click()
    assert sorted(stored_ticks(page)) == sorted(map(list, PLACES))
    page.goto("/learn")
    expect(page.locator(".ls-bar .ls-done")).to_have_count(len(LESSONS))


def test_released_ticks_are_kept_and_whatever_is_no_tick_is_ignored(page):
    stored = '[["dominance", 2], ["city", 1], ["magic", 1], ["dominance", 9], {"a": []}, null]'
    page.add_init_script(f"localStorage[{TICKS!r}] ??= {stored!r}")
    page.goto("/learn?lesson=Dominance&part=2")
    answered = page.get_by_role("link", name=re.compile("^Part .*, answered"))
    expect(answered).to_have_text(["2"])
    page.get_by_role("link", name="Back", exact=True).click()
    answer(page, LESSONS["dominance"].parts[0].question, right=True)
    expect(answered).to_have_text(["1", "2"])
    assert all(tick in stored_ticks(page) for tick in [["dominance", 1], ["city", 1]])


def test_the_text_works_the_player_and_a_typed_cost_is_read_however_it_is_typed(page):
    step = LESSONS["shortcuts"].parts[0].figure.step
    counter, feedback = page.get_by_test_id("step-counter"), page.locator(".ls-feedback")
    page.goto("/learn?lesson=shortcuts")
    # The sample's arcs are s→v, s→t, s→w, v→t, w→t and v→w.
    page.locator(".ls-text").get_by_text("(1, 10)").hover()
    expect(page.locator(".gr-arc.tp-picked")).to_have_attribute("data-arc", "1")
    title(page).hover()
    expect(page.locator(".gr-arc.tp-picked")).to_have_count(0)

    page.keyboard.press("ArrowRight")
    expect(page.get_by_test_id("narration")).to_contain_text("gives the shortcut s→v→t")
    typed = {"three": "is not a number", "3 3": "That is c̄", "9 9": "Add the", "[3; 5]": "Right."}
    for text, reply in typed.items():
        page.get_by_role("textbox").fill(text)
        page.keyboard.press("Enter")
        expect(feedback).to_contain_text(reply)
    page.keyboard.press("p")  # it goes into the field
    expect(page.locator(".ls-projector")).to_have_count(0)
    expect(counter).to_have_text([f"{step + 1} / 57"])
    page.get_by_role("button", name="where this part starts").click()
    expect(counter).to_have_text([f"{step} / 57"])

    next_link(page).click()
    page.get_by_role("link", name="step 49", exact=True).click()
    expect(page.get_by_test_id("narration")).to_contain_text("so it replaces it")
    page.get_by_role("link", name="Back", exact=True).click()
    expect(feedback).to_contain_text("Right.")


def test_going_by_iterations_halts_at_the_step_that_the_text_names_and_p_projects(page):
    page.goto("/learn?lesson=both-ends&part=2")
    step = page.locator(".ls-action [data-step]").get_attribute("data-step")
    counter, seen = page.get_by_test_id("step-counter"), []
    onward = page.get_by_role("button", name="Next iteration")
    while onward.is_enabled():
        onward.click()
        seen.append(counter.inner_text().split()[0])
    assert step in seen

    page.keyboard.press("p")
    lesson = page.locator(".tmda-lesson")
    assert lesson.bounding_box() == {"x": 0, "y": 0, **page.viewport_size}
    page.get_by_role("link", name="1 Dominance", exact=True).click()
    expect(title(page)).to_have_text("Two costs on every arc")
    expect(lesson).to_have_class(re.compile("ls-projector"))
    page.keyboard.press("PageDown")
    expect(page.get_by_role("button", name="s→b→t", exact=True, pressed=True)).to_be_visible()
    page.get_by_role("button", name="Hide text").click()
    expect(page.locator(".ls-text")).to_be_hidden()
    page.keyboard.press("Escape")
    expect(page.locator(".ls-text")).to_be_visible()
    expect(page.get_by_role("link", name="Exercises")).to_be_visible()
    assert "projector" not in page.url


def test_the_first_lessons_figures_respond_without_the_server(page):
    reading = page.locator(".ls-reading .ls-shown")
    page.goto("/learn?lesson=dominance&part=2")
    points = page.locator(".tmda-plot[data-ready] .tp-live .point")
    expect(points).to_have_count(9)
    page.evaluate("() => { WebSocket.prototype.send = () => {}; }")
    expect(page.locator(".gr-arc.tp-current")).to_have_count(3)
    # (8, 7) is the third point from the right.
    box = sorted((point.bounding_box() for point in points.all()), key=lambda box: box["x"])[-3]
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(reading).to_contain_text(re.compile(r"s→b→d→e→t costs .* is dominated by s→a→d→t"))
    expect(page.locator(".gr-arc.tp-current")).to_have_count(4)
    reading.get_by_text("(7, 7)").hover()
    expect(page.locator(".tmda-plot").get_by_text("(7, 7)")).to_have_css("font-weight", "600")
    assert lit_arcs(page, "tp-picked") == [0, 3, 7]  # s→a, a→d and d→t

    next_link(page).click()
    expect(reading).to_contain_text("s→a→t: 34")
    expect(reading.locator("strong")).to_have_text("34")
    page.get_by_role("slider").press("Home")
    expect(reading).to_contain_text("s→d→t: 27")
    expect(reading.locator("strong")).to_have_text("27")


def test_a_phone_has_one_column_with_every_panel_and_no_wcag_fault(new_page):
    page = new_page(viewport={"width": 390, "height": 844}, has_touch=True)
    page.goto("/learn?lesson=heuristic&part=2")
    page.locator(".tmda-player[data-drawn]").wait_for()
    page.evaluate(AXE.read_text("utf-8"))
    answer(page, LESSONS["heuristic"].parts[1].question, right=False)
    names = (".ls-words", "[data-view=graph]", "[data-view=lists]", ".ls-question")
    boxes = [page.locator(name).bounding_box() for name in names]
    assert all(box["width"] > 330 and box["x"] + box["width"] <= 390 for box in boxes)
    assert all(upper["y"] + upper["height"] <= lower["y"] for upper, lower in pairwise(boxes))
    buttons = page.locator(".tp-controls").bounding_box()
    assert 0 <= boxes[-1]["y"] - buttons["y"] - buttons["height"] < 60
    assert not page.evaluate(FIND_FAULTS)

    page.locator(".ls-text").get_by_text("(7, 2)").tap()
    expect(page.locator(".gr-arc.tp-picked")).to_have_count(3)
    expect(page.locator("[data-view=graph]")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Glossary").tap()
    expect(page.locator(".ls-glossary dt", has_text="Heuristic")).to_be_in_viewport()
    assert not page.evaluate(FIND_FAULTS)


def test_a_faulty_link_is_explained_as_text(page):
    page.goto("/learn?lesson=<b>x</b>&part=2")
    expect(page.get_by_role("alert")).to_contain_text("There is no lesson '<b>x</b>'")
    page.get_by_role("link", name="5 Pruning").click()
    expect(title(page)).to_have_text("Pruning by bound")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_the_browsers_back_button_and_the_top_bar_keep_the_place(page):
    first, second, _ = (part.title for part in LESSONS["dominance"].parts)
    page.goto("/learn")
    next_link(page).click()
    expect(title(page)).to_have_text(second)
    page.get_by_role("link", name="5 Pruning").click()
    expect(title(page)).to_have_text("Pruning by bound")
    page.go_back()
    expect(title(page)).to_have_text(second)
    page.get_by_role("link", name="5 Pruning").click()
    expect(title(page)).to_have_text("Pruning by bound")
    assert page.url.endswith("lesson=pruning")
    for earlier in (second, first):
        page.go_back()
        expect(title(page)).to_have_text(earlier)
    page.go_forward()
    expect(title(page)).to_have_text(second)

    page.get_by_role("link", name="Exercises").click()
    expect(page.get_by_role("heading", name="Exercises")).to_be_visible()
    expect(title(page)).to_have_count(0)
    page.get_by_role("link", name="Learn").click()
    expect(title(page)).to_have_text(second)
