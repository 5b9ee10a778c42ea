import re
from itertools import pairwise

from playwright.sync_api import expect

from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tests.browser.waiting import wait_until_idle
from tmda.teaching.lessons import LESSONS, PLACES
from tmda.teaching.lessons.lesson import Choice, Playing, Replaying

TICKS = "tmda.lessons.1"


def answer(page, question, right):
    wait_until_idle(page)
    box = page.locator(".st-key-learn-question")
    if isinstance(question, Choice):
        index = [feedback.right for feedback in question.options.values()].index(right)
        box.get_by_role("radio").nth(index).locator("xpath=ancestor::label").click()
    else:
        box.get_by_role("textbox").fill(str(question.answer if right else min(question.slips)))
        box.get_by_role("button", name="Check").click()
    expect(box).to_contain_text("Right." if right else "Not quite.")


def test_a_student_goes_through_every_lesson(page):
    page.goto("/learn")
    for name, lesson in LESSONS.items():
        for number, part in enumerate(lesson.parts, 1):
            expect(page.get_by_role("heading", name=part.title, exact=True)).to_be_visible()
            if isinstance(part.figure, Playing):
                steps = f"{part.figure.step} / {len(part.figure.trace) - 1}"
                expect(page.get_by_test_id("step-counter")).to_have_text([steps])
            elif isinstance(part.figure, Replaying):
                expect(page.locator(".tmda-replay[data-drawn]")).to_contain_text("T-MDA")
                expect(page.get_by_text("OpenStreetMap")).to_be_visible()
            expect(page.get_by_test_id("stAlert")).to_have_count(0)
            if number == len(lesson.parts):
                assert page.url.endswith(f"lesson={name}" + f"&part={number}" * (number > 1))
                answer(page, part.question, right=False)
            answer(page, part.question, right=True)
            expect(page.locator(".st-key-learn-words")).not_to_contain_text("**")
            if (name, number) != PLACES[-1]:
                page.get_by_role("button", name=re.compile("^Next( lesson)?$")).click()
    ticks = page.locator(".st-key-learn-lesson").get_by_text("✓")
    expect(ticks).to_have_count(len(LESSONS))

    page.wait_for_function(f"JSON.parse(localStorage[{TICKS!r}]).length === {len(PLACES)}")
    page.goto("/learn")
    expect(ticks).to_have_count(len(LESSONS))


def test_stored_ticks_are_kept_and_whatever_is_no_tick_is_ignored(page):
    stored = '[["dominance", 2], ["magic", 1], ["dominance", 9], {"a": []}, null]'
    page.add_init_script(f"localStorage[{TICKS!r}] ??= {stored!r}")
    page.goto("/learn?lesson=dominance&part=2")
    expect(page.get_by_text("✓ answered")).to_be_visible()
    page.get_by_role("button", name="Back", exact=True).click()
    expect(page.get_by_text("part 1 of 3")).not_to_contain_text("✓")
    answer(page, LESSONS["dominance"].parts[0].question, right=True)
    both = '[["dominance", 1], ["dominance", 2]]'
    page.wait_for_function(f"localStorage[{TICKS!r}] === {both!r}")


def test_the_player_keeps_its_step_through_an_answer_and_can_be_sent_back(page):
    part = LESSONS["shortcuts"].parts[0]
    page.goto("/learn?lesson=shortcuts")
    page.get_by_role("button", name="Next line").click()
    answer(page, part.question, right=True)
    expect(page.get_by_test_id("narration")).to_contain_text("gives the shortcut s→v→t")
    page.get_by_role("button", name="where this part starts").click()
    expect(page.get_by_test_id("step-counter")).to_have_text([f"{part.figure.step} / 57"])


def test_the_first_lessons_figures_respond(page):
    reading = page.locator(".st-key-learn-reading")
    page.goto("/learn?lesson=dominance&part=2")
    lit_arcs = page.locator(".st-key-learn-drawing .ex-figure:visible .arc.lit")
    expect(lit_arcs).to_have_count(3)
    # (8, 7) is the third point from the right.
    points = page.locator(".tmda-plot[data-ready] .tp-live .point")
    expect(points).to_have_count(9)
    box = sorted((point.bounding_box() for point in points.all()), key=lambda box: box["x"])[-3]
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(reading).to_contain_text(re.compile(r"s→b→d→c→t costs .* is dominated by s→a→d→t"))
    expect(lit_arcs).to_have_count(4)

    page.goto("/learn?lesson=dominance&part=3")
    expect(reading.locator("strong")).to_have_text("s→a→t: 34")
    page.get_by_role("slider").press("Home")
    expect(reading.locator("strong")).to_have_text("s→c→t: 27")


def test_a_phone_has_one_column_in_the_order_of_reading_and_no_wcag_fault(new_page):
    page = new_page(viewport={"width": 390, "height": 844}, has_touch=True)
    page.goto("/learn?lesson=dominance&part=2")
    page.locator(".tmda-plot[data-ready]").wait_for()
    answer(page, LESSONS["dominance"].parts[1].question, right=False)
    wait_until_idle(page)
    names = ("words", "drawing", "control", "plot", "asking")
    boxes = [page.locator(f".st-key-learn-{name}").bounding_box() for name in names]
    assert all(box["width"] > 330 and box["x"] + box["width"] <= 390 for box in boxes)
    assert all(upper["y"] + upper["height"] <= lower["y"] for upper, lower in pairwise(boxes))

    page.evaluate(AXE.read_text("utf-8"))
    assert not page.evaluate(FIND_FAULTS)
    page.get_by_role("button", name="Glossary").click()
    page.locator(".learn-glossary").wait_for()
    assert not page.evaluate(FIND_FAULTS)


def test_a_faulty_link_is_explained_as_text_and_the_glossary_opens(page):
    page.goto("/learn?lesson=<b>x</b>")
    expect(page.get_by_role("alert")).to_contain_text("There is no lesson '<b>x</b>'")
    page.get_by_role("button", name="Glossary").click()
    expect(page.locator(".learn-glossary dt", has_text="γ*")).to_be_visible()


def test_the_browsers_back_button_and_the_top_bar_keep_the_place(page):
    first, second, _ = (part.title for part in LESSONS["dominance"].parts)
    title = page.locator(".st-key-learn-words h2")
    page.goto("/learn")
    page.get_by_role("button", name="Next").click()
    expect(title).to_have_text(second)
    page.go_back()
    expect(title).to_have_text(first)
    page.go_forward()
    expect(title).to_have_text(second)

    page.get_by_role("link", name="Exercises").click()
    expect(page.get_by_role("heading", name="Exercises")).to_be_visible()
    expect(title).to_have_count(0)
    page.get_by_role("link", name="Learn").click()
    expect(title).to_have_text(second)
