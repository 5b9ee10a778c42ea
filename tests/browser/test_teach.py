"""The Teach page keeps a teacher's work. Grading on it is in test_class_to_gradebook.py."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.answering import download, press
from tests.teaching.town import town
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.worksheet import worksheet_html
from tmda.web.exercises.export import homework_html

TITLE = "Blatt 3 & <b>mehr</b>"


def test_a_set_and_its_class_list_last_through_a_reload_and_a_try(page, app_url):
    link = page.get_by_role("code")
    page.goto("/teach?kinds=nonsense")
    expect(page.get_by_role("alert").first).to_contain_text("no kind of exercise")
    expect(page).to_have_url(re.compile(r"seed=\d{4}"))
    first_link = link.text_content()
    page.reload()
    expect(link).to_have_text(first_link)

    page.get_by_role("button", name="Shortcuts").click()
    expect(link).to_contain_text("kinds=shortcut&")
    page.get_by_text("Title and points").click()
    page.get_by_role("textbox", name="Title").fill(TITLE)
    page.get_by_role("spinbutton", name="Shortcuts").fill("2.5")
    page.get_by_label("Seed").fill("12")
    exercises = ExerciseSet(("shortcut",), "medium", 9, 12, points="shortcut:2.5", title=TITLE)
    assert download(page, "Homework file").decode() == homework_html(exercises)
    page.reload()
    expect(link).to_have_text(f"{app_url}/exercises?{exercises.query_text()}")
    expect(page.get_by_role("alert")).to_contain_text("Only this computer can open this link")
    assert download(page, "Answer key").decode() == worksheet_html(exercises, key=True)

    page.get_by_text("A variant each").click()
    names = {"name": "class.txt", "mimeType": "text/plain", "buffer": b"Ada Byron\nKim Lee\n"}
    page.locator("input[type=file]").set_input_files(names)
    page.get_by_role("button", name="A file for each student").wait_for()
    expect(page.get_by_text("Kept until you reload")).to_be_visible()
    picture = {"name": "photo.png", "mimeType": "image/png", "buffer": b"\x89PNG\0\0\1\2" * 20}
    page.locator("input[type=file]").set_input_files(picture)
    page.get_by_text("photo.png is not a list of names").wait_for()
    page.get_by_text("In use: 'class.txt'").wait_for()
    press(page, "Try it")
    page.get_by_label("Your name").wait_for()
    expect(page.get_by_role("tab")).to_have_count(0)
    page.get_by_role("button", name="← Teach").click()
    page.get_by_text("In use: 'class.txt'").wait_for()
    variants = worksheet_html(replace(exercises, variants=True), ["Ada Byron", "Kim Lee"])
    assert download(page, "Worksheet").decode() == variants


def test_an_address_brings_back_a_teachers_graph_and_its_tab(page, app_url):
    graph = graph_for_set(town(1))
    exercises = ExerciseSet(("new-path", "extraction"), "hard", 3, 5, graph=graph)
    page.goto(f"/teach?tab=grade&{exercises.query_text()}")
    page.get_by_text("Your students' answer files").wait_for()
    page.get_by_role("tab", name="Set homework").click()
    expect(page.get_by_role("code")).to_have_text(f"{app_url}/exercises?{exercises.query_text()}")
    expect(page).to_have_url(re.compile("tab=homework"))
    page.go_back()
    page.get_by_text("Your students' answer files").wait_for()


def test_a_seed_that_is_typed_just_before_another_tab_opens_is_kept(page):
    page.goto("/teach")
    page.get_by_label("Seed").fill("42")
    page.get_by_role("tab", name="Grade answers").click()
    expect(page).to_have_url(re.compile(r"tab=grade.*seed=42\b"))
