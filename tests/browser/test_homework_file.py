"""The homework file, opened from disk with no server."""

import csv
import io
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tests.teaching.town import town
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.answer_file import read_answers, write_answers
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.forms import PickMany, PickOne
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet, set_from_query
from tmda.web.homework.export import homework_html

NAME = "=Zoë </script><b>x</b>"


@pytest.fixture
def phone(browser):
    context = browser.new_context(viewport={"width": 390, "height": 844}, offline=True)
    faults = []
    context.on("weberror", lambda event: faults.append(event.error.stack))
    yield context.new_page()
    context.close()
    assert not faults


def homework(folder, *options):
    file = folder / "homework.html"
    command = ["worksheet", "--homework", "--seed", "7", *options, "-o", str(file)]
    assert CliRunner().invoke(main, command).exit_code == 0
    return file.as_uri()


def enter(page, index, form, answer):
    question = page.locator(".hw-question").nth(index)
    for i, text in enumerate(answer):
        if isinstance(form, PickOne | PickMany):
            question.get_by_label(form.options[text], exact=True).check()
        else:
            question.get_by_role("textbox").nth(i).fill(text)


def save(page):
    with page.expect_download() as started:
        page.get_by_role("button", name="Save your answers").click()
    return Path(started.value.path()).read_bytes()


def test_answers_saved_offline_get_the_marks_of_the_online_set(phone, tmp_path):
    online = Attempt.begin(set_from_query({"seed": "7"}), NAME)
    phone.goto(homework(tmp_path))
    for index in (0, 1, 2, 3, 4, 6):  # the shortcut is left open
        [task] = online.question(index).tasks
        answer = task.solution
        if index == 3:
            answer = next([key] for key in task.form.options if not task.check([key]).right)
        online.give(index, 0, answer)
        enter(phone, index, task.form, answer)
    phone.get_by_role("button", name="Save your answers").click()
    expect(phone.get_by_label("Your name")).to_be_focused()
    phone.keyboard.type(NAME)
    phone.reload()
    expect(phone.locator("#progress")).to_have_text("You have not answered question 6.")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
    phone.evaluate(AXE.read_text("utf-8"))
    assert phone.evaluate(FIND_FAULTS) == []
    saved = save(phone)

    enter(phone, 6, online.question(6).tasks[0].form, ["three, five"])
    expect(phone.locator("#progress")).to_contain_text("cannot be read, in question 7")
    expect(phone.get_by_role("status")).to_contain_text("Save again")
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for number, data in enumerate([saved, save(phone), saved[:90]]):
            archive.writestr(f"Zoë X_{number}_assignsubmission_file/answers.json", data)
    result = CliRunner().invoke(main, ["grade", str(tmp_path / "class.zip")])
    assert result.exit_code == 3
    assert "Zoë X_2_assignsubmission_file" in result.stderr
    first, namesake = csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig")))
    [expected] = grade_files([Upload("a.json", write_answers(online).encode())]).rows()
    columns = ["score", *(f"q{i}" for i in range(1, 8))]
    assert [first[c] for c in columns] == [expected[c] for c in columns] == [*"511101", "", "1"]
    assert (first["student"], first["platform_id"]) == (f"'{NAME}", "0")
    assert (namesake["score"], namesake["platform_id"]) == ("4", "1")


def test_each_name_of_a_class_has_its_own_questions_and_answers(phone, tmp_path):
    (tmp_path / "class.txt").write_text(f"Ada\n{NAME}\n", "utf-8")
    phone.goto(homework(tmp_path, "--kinds", "front", "--class-list", str(tmp_path / "class.txt")))
    exercises = set_from_query({"kinds": "front", "seed": "7", "variants": "1"})
    [task] = exercises.question(0, NAME).tasks
    expect(phone.get_by_role("textbox")).to_have_count(0)
    phone.get_by_label("Your name").select_option(NAME)
    costs = [str(tuple(cost)) for cost in task.figure.graph.costs.tolist()]
    expect(phone.locator(".upright .cost")).to_have_text(costs)
    enter(phone, 0, task.form, task.solution)
    phone.get_by_label("Your name").select_option("Ada")
    expect(phone.get_by_label(task.form.label)).to_have_value("")
    phone.get_by_label("Your name").select_option(NAME)
    phone.reload()
    expect(phone.get_by_label(task.form.label)).to_have_value(task.solution[0])
    assert read_answers(Upload("a.json", save(phone))) == Attempt(
        exercises, NAME, [[task.solution]]
    )

    phone.once("dialog", lambda dialog: dialog.accept())
    phone.get_by_role("button", name="Start over").click()
    phone.get_by_label("Your name").select_option(NAME)
    expect(phone.get_by_label(task.form.label)).to_have_value("")


def test_a_teachers_graph_starts_whole_on_a_phone_and_can_be_enlarged(phone):
    exercises = ExerciseSet(("front",), "easy", 1, 1, graph=graph_for_set(town(2)))
    phone.set_content(homework_html(exercises))
    hidden_width = "drawing => drawing.scrollWidth - drawing.clientWidth"
    assert phone.locator(".ex-drawing").evaluate(hidden_width) == 0
    phone.get_by_text("Enlarge the graph").click()
    assert phone.locator(".ex-drawing").evaluate(hidden_width) > 100
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390
