"""The homework file and the practice file, opened from disk with no server."""

import csv
import io
import json
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from tests.browser.answering import enter, press, save, turn_to
from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tests.teaching.handing_in import write_answers
from tests.teaching.town import town
from tmda.cli import main
from tmda.formats import Upload
from tmda.teaching.exercises.answer_file import read_answers
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet, set_from_query
from tmda.teaching.exercises.sheets.feedback import feedback_html
from tmda.teaching.exercises.sheets.worksheet import worksheet_html
from tmda.web.exercises.export import homework_html

NAME = "=Zoë </script><b>x</b>"
FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def phone(browser):
    context = browser.new_context(viewport={"width": 390, "height": 844}, offline=True)
    faults = []
    context.on("weberror", lambda event: faults.append(event.error.stack))
    yield context.new_page()
    context.close()
    assert not faults


def written(folder, *options):
    file = folder / "page.html"
    command = ["worksheet", "--seed", "7", *options, "-o", str(file)]
    assert CliRunner().invoke(main, command).exit_code == 0
    return file.as_uri()


def assert_sound(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.evaluate(AXE.read_text("utf-8"))
    assert page.evaluate(FIND_FAULTS) == []


def choose(page, student):
    page.get_by_label("Your name").select_option(student)
    press(page, "Begin")


def test_answers_saved_offline_get_the_marks_of_the_online_set(phone, tmp_path):
    online = Attempt.begin(set_from_query({"seed": "7"}), NAME)
    phone.goto(written(tmp_path, "--homework"))
    for index in (0, 1, 2, 3, 4, 6):  # the shortcut is left open
        [task] = online.question(index).tasks
        answer = task.solution
        if index == 3:
            answer = next([key] for key in task.form.options if not task.check([key]).right)
        online.answers[index] = [answer]
        turn_to(phone, index)
        enter(phone, task, answer)
    press(phone, "Go to Hand in")
    press(phone, "Save your answers")
    expect(phone.get_by_label("Your name")).to_be_focused()
    phone.keyboard.type(NAME)
    phone.reload()
    expect(phone.locator("li b")).to_have_text([*["answered ●"] * 5, "not answered", "answered ●"])
    assert_sound(phone)
    saved = save(phone)

    turn_to(phone, 6)
    phone.get_by_role("textbox").fill("three, five")
    expect(phone.get_by_role("status")).to_contain_text("'three' is not a number")
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for number, data in enumerate([saved, save(phone), saved[:90]]):
            archive.writestr(f"Zoë X_{number}_assignsubmission_file/answers.json", data)
    expect(phone.locator("li b").last).to_contain_text("cannot be read")
    result = CliRunner().invoke(main, ["grade", str(tmp_path / "class.zip")])
    assert result.exit_code == 3
    assert "Zoë X_2_assignsubmission_file" in result.stderr
    first, namesake = csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig")))
    [expected] = grade_files([Upload("a.json", write_answers(online).encode())]).rows()
    columns = ["score", *(f"q{i}" for i in range(1, 8))]
    assert [first[c] for c in columns] == [expected[c] for c in columns] == [*"511101", "", "1"]
    assert (first["student"], first["platform_id"]) == (f"'{NAME}", "0")
    assert (namesake["score"], namesake["platform_id"]) == ("4", "1")


def test_points_are_ticked_in_the_cost_space_and_a_small_file_still_plots_them(phone, tmp_path):
    exercises = ExerciseSet(("dominance",), "hard", 1, 7)
    [task] = exercises.question(0).tasks
    phone.goto(written(tmp_path, "--practice", "--kinds", "dominance", "--difficulty", "hard"))
    phone.locator(".tmda-plot[data-ready]").wait_for()
    first = phone.locator(".tmda-plot .point").first
    first.hover(force=True)
    phone.locator(".hovertext").wait_for()
    first.click(force=True)
    expect(phone.locator("input:checked")).to_have_accessible_name(task.form.options["A"])
    assert_sound(phone)

    (tmp_path / "small.html").write_text(homework_html(exercises, is_one_of_many=True), "utf-8")
    phone.goto((tmp_path / "small.html").as_uri())
    expect(phone.locator("svg .name")).to_have_text(list("ABCDEFGH"))


def test_a_phone_shows_every_row_of_a_runs_table(phone):
    exercises = ExerciseSet(("table-mda", "run"), "easy", 2, 1)
    phone.set_content(worksheet_html(exercises, key=True))
    rows = phone.locator(".ex-log tbody tr")
    assert rows.count() == rows.filter(visible=True).count() > 8


def test_a_phone_shows_all_of_a_feedback_sheet_on_a_teachers_graph(phone):
    exercises = ExerciseSet(("next-path",), "medium", 1, 3, graph=graph_for_set(town(3)))
    answers = write_answers(Attempt.begin(exercises, "Ada")).encode()
    [grade] = grade_files([Upload("a.json", answers)]).grades
    phone.set_content(feedback_html(grade))
    parts = phone.locator("section, table, svg").filter(visible=True)
    section, *inside = (part.bounding_box() for part in parts.all())
    assert len(inside) == 5
    assert max(box["width"] for box in inside) <= section["width"]


def test_each_name_of_a_class_has_its_own_questions_and_answers(phone, tmp_path):
    (tmp_path / "class.txt").write_text(f"Ada\n{NAME}\n", "utf-8")
    class_list = ["--class-list", str(tmp_path / "class.txt")]
    phone.goto(written(tmp_path, "--homework", "--kinds", "front", *class_list))
    exercises = set_from_query({"kinds": "front", "seed": "7", "variants": "1"})
    [task] = exercises.question(0, NAME).tasks
    choose(phone, NAME)
    graph = phone.get_by_role("img", name="The graph")
    for cost in task.figure.graph.costs.tolist():
        expect(graph).to_contain_text(str(tuple(cost)))
    enter(phone, task, task.solution)
    press(phone, "Not you?")
    choose(phone, "Ada")
    expect(phone.get_by_label(task.form.label)).to_have_value("")
    press(phone, "Not you?")
    choose(phone, NAME)
    phone.get_by_label(task.form.label).wait_for()
    phone.reload()
    expect(phone.get_by_label(task.form.label)).to_have_value(task.solution[0])
    saved = read_answers(Upload("a.json", save(phone)))
    assert saved == Attempt(exercises, NAME, [[task.solution]])

    phone.once("dialog", lambda dialog: dialog.accept())
    press(phone, "Start over")
    choose(phone, NAME)
    expect(phone.get_by_label(task.form.label)).to_have_value("")


def test_a_runs_table_grows_as_it_is_filled_and_takes_decimal_commas(phone, tmp_path):
    exercises = ExerciseSet(("table-mda",), "easy", 1, 1, graph=graph_for_set(town(3)))
    [task] = exercises.question(0).tasks
    (tmp_path / "page.html").write_text(homework_html(exercises), "utf-8")
    phone.goto((tmp_path / "page.html").as_uri())
    rows = phone.locator(".xs-rows tbody tr")
    expect(rows).to_have_count(3)
    *cells, front = (cell.replace(", ", "; ").replace(".", ",") for cell in task.solution)
    assert "(1,7; 32)" in cells

    phone.get_by_label("Path in row 1").focus()
    for cell in [*cells[:2], *cells[4:], "", front]:  # the second row is forgotten at first
        phone.keyboard.insert_text(cell)
        if cell != front:
            phone.keyboard.press("Enter")
    rows.nth(1).get_by_role("button").click()
    enter(phone, task, [*cells[:4], front])
    phone.reload()
    expect(rows).to_have_count(len(cells) // 2 + 1)
    expect(phone.get_by_role("button", name="Question 1, answered")).to_be_visible()
    assert_sound(phone)
    [row] = grade_files([Upload("a.json", save(phone, "Ada"))]).rows()
    assert row["score"] == "1"


@pytest.mark.parametrize("version", [1, 2])
def test_what_each_version_stored_opens_whole(phone, tmp_path, version):
    fixture = json.loads((FIXTURES / f"stored-v{version}.json").read_text("utf-8"))
    (tmp_path / "class.txt").write_text("Ada\nBo\n")

    def open_with_storage(stored, *options):
        phone.goto(written(tmp_path, *stored["options"], *options))
        phone.locator("h2").first.wait_for()
        phone.evaluate(
            "(items) => (localStorage.clear(), sessionStorage.clear(), "
            "Object.assign(localStorage, items))",
            stored["storage"],
        )
        phone.reload()

    open_with_storage(fixture["homework"])
    assert json.loads(save(phone)) == fixture["homework"]["handed_in"]
    open_with_storage(fixture["class"], "--class-list", str(tmp_path / "class.txt"))
    for handed_in in fixture["class"]["handed_in"]:
        assert json.loads(save(phone)) == handed_in
        press(phone, "Not you?")
        choose(phone, "Ada")
        phone.get_by_text("For Ada").wait_for()

    open_with_storage(fixture["practice"])
    phone.get_by_role("button", name="Score: 1 of 2").wait_for()
    phone.get_by_role("textbox").fill("(1, 2")
    phone.reload()
    expect(phone.get_by_role("textbox")).to_have_value("(1, 2")
    expect(phone.get_by_role("button", name="Score: 1 of 2")).to_be_visible()
