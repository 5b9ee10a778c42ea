"""The Exercises page, as a student uses it."""

import csv
import io
import json
import re
from pathlib import Path

from playwright.sync_api import expect

from tests import brute_force
from tests.browser.answering import download, enter, press, save, turn_to
from tests.browser.test_accessibility import AXE, FIND_FAULTS
from tests.teaching.town import town
from tmda.formats import Upload
from tmda.teaching.exercises.forms import DrawGraph, TypeVectors
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet

NAME = "<b>x</b> ![i](/x.png) $x$"
STORED = json.loads((Path(__file__).parents[1] / "fixtures" / "stored-v1.json").read_text("utf-8"))
# Records each heading that is ever shown, however briefly.
WATCH_HEADINGS = """window.shown = new Set();
new MutationObserver(() => {
  for (const place of document.querySelectorAll(".xs-place")) shown.add(place.textContent);
}).observe(document, { childList: true, subtree: true });"""


def test_a_fresh_set_names_its_seed_and_can_be_left_and_carried_on(page):
    page.goto("/exercises?kinds=front&seed=new")
    expect(page).to_have_url(re.compile(r"kinds=front&.*seed=\d{4,}"))
    link = page.url
    page.get_by_role("textbox").fill("(1, 2")
    press(page, "Other sets")
    expect(page.get_by_role("heading", name="Exercises")).to_be_visible()
    press(page, "1 question, 1 attempted")
    expect(page.get_by_role("textbox")).to_have_value("(1, 2")
    expect(page).to_have_url(link)
    page.go_back()
    expect(page.get_by_role("button", name="Start")).to_be_visible()


def test_a_set_with_one_mistake_is_handed_in_and_graded(page, new_page):
    exercises = ExerciseSet((*USUAL_KINDS, "table-bda"), "easy", 10, 7, points="table-bda:3")
    page.goto(f"/exercises?{exercises.query_text()}")
    feedback = page.locator(".xs-task > form").get_by_role("status")
    for index in range(10):
        tasks = exercises.question(index).tasks
        for step, task in enumerate(tasks):
            place = f", step {step + 1} of" * (len(tasks) > 1)
            worth = "3 points" if index == 9 else "1 point"
            title = f"{KINDS[exercises.order[index]].title} ({worth})"
            page.get_by_text(f"Question {index + 1}: {title}{place}").wait_for()
            expect(page.get_by_role("button", name="Next")).to_have_count(0)
            if index == 3:
                page.locator(".xs-scene .tmda-player[data-drawn] .js-plotly-plot").first.wait_for()
                wrong = next(key for key in task.form.options if not task.check([key]).right)
                enter(page, task, [wrong])
                press(page, "Check")
                expect(feedback).to_contain_text(f"Answer: {task.solution_text}")
                expect(page.get_by_role("radio").first).to_be_disabled()  # the first answer counts
                page.evaluate(AXE.read_text("utf-8"))
                assert page.evaluate(FIND_FAULTS) == []
                press(page, "See this step in the player")
                counter = page.locator(".xs-player").get_by_test_id("step-counter")
                expect(counter).to_contain_text(f"{task.check([wrong]).step} /")
            else:
                if isinstance(task.form, DrawGraph):  # a drawing can be mended
                    press(page, "Check")
                    expect(feedback).to_contain_text("Not right.")
                enter(page, task, task.solution)
                press(page, "Check")
                expect(feedback).to_contain_text("✓ Right.")
                if isinstance(task.form, TypeVectors):
                    expect(page.get_by_role("textbox").first).to_have_value(task.solution[0])
            if 0 < step == len(tasks) - 1:
                press(page, "See how the run ends")
                graph = task.figure.graph
                front = brute_force.front(graph, graph.source, graph.target)
                rows = page.get_by_role("table", name="Front").get_by_role("row")
                expect(rows).to_contain_text(list(map(str, front)))
                page.get_by_role("columnheader", name="Iteration").wait_for()
            press(page, re.compile("Next (step|question)") if index < 9 else "See your score")
    page.get_by_role("heading", name="You scored 11 of 12").wait_for()
    answers = save(page, NAME)

    teacher = new_page()
    teacher.goto("/teach?tab=grade")
    files = {"answers.json": answers, "broken.json": answers[:80]}
    teacher.locator("input[type=file]").set_input_files(
        [{"name": n, "mimeType": "application/json", "buffer": data} for n, data in files.items()]
    )
    expect(teacher.get_by_role("alert")).to_contain_text("broken.json")
    expect(teacher.get_by_role("row").last).to_contain_text(f"{NAME}11 of 12")
    [row] = csv.DictReader(io.StringIO(download(teacher, "Download the grades").decode()))
    assert (row["student"], row["score"], row["q4"], row["q10"]) == (NAME, "11", "0", "3")


def test_a_set_is_answered_by_keyboard_alone(page):
    exercises = ExerciseSet(("heuristic", "front", "extraction"), "easy", 3, 7)
    vectors, front, choice = (question.tasks[0] for question in exercises.questions())
    keys = page.keyboard
    page.goto(f"/exercises?{exercises.query_text()}")
    page.get_by_label(vectors.form.labels[0], exact=True).focus()
    for label, text in zip(vectors.form.labels, vectors.solution, strict=True):
        expect(page.get_by_label(label, exact=True)).to_be_focused()
        keys.type(text)
        keys.press("Enter")
    expect(page.get_by_role("button", name="Next question")).to_be_focused()
    keys.press("Enter")

    expect(page.get_by_role("heading", name=front.prompt)).to_be_focused()
    keys.press("Tab")
    keys.type(front.solution[0])
    keys.press("Enter")
    expect(page.get_by_role("button", name="Next question")).to_be_focused()
    keys.press("Enter")

    expect(page.get_by_role("heading", name=choice.prompt)).to_be_focused()
    keys.press("Tab")
    keys.press("Space")
    for _ in range(list(choice.form.options).index(choice.solution[0])):
        keys.press("ArrowDown")
    keys.press("Enter")
    expect(page.get_by_role("button", name="See your score")).to_be_focused()
    keys.press("Enter")
    expect(page.get_by_role("heading", name="You scored 3 of 3")).to_be_focused()


def test_a_variant_keeps_its_answer_secret_and_its_progress(page):
    exercises = ExerciseSet(("front",), "medium", 2, 3, variants=True)
    task = exercises.question(0, NAME).tasks[0]
    graph = task.figure.graph
    front = brute_force.front(graph, graph.source, graph.target)
    # Those of its points that are not also the cost of an arc, which is shown.
    secrets = [point for point in front if list(point) not in graph.costs.tolist()]
    received = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda f: received.append(f)))

    def was_sent(point):
        spellings = (f"({point[0]},{space}{point[1]})".encode() for space in (" ", "\\u00a0"))
        return any(spelling in frame for spelling in spellings for frame in received)

    page.goto(f"/exercises?{exercises.query_text()}")
    page.get_by_label("Your name").fill(NAME)
    press(page, "Begin")
    field = page.get_by_label(task.form.label)
    field.fill("dunno")
    press(page, "Check")
    expect(page.get_by_text("not counted")).to_be_visible()
    assert not any(map(was_sent, secrets))

    field.fill("a draft")
    expect(page.get_by_text("not counted")).to_have_count(0)
    page.get_by_role("link", name="Build").click()
    page.get_by_role("button", name="Undo").wait_for()
    page.get_by_role("link", name="Exercises").click()
    expect(field).to_have_value("a draft")
    field.fill("; ".join(f"{a} {b}" for a, b in front))
    press(page, "Check")
    page.get_by_role("button", name="Score: 1 of 2").wait_for()
    assert secrets
    assert all(map(was_sent, secrets))

    turn_to(page, 1)
    page.add_init_script(WATCH_HEADINGS)
    page.reload()
    page.get_by_text(f"For {NAME}").wait_for()
    assert page.evaluate("[...shown]") == ["Question 2: The final front"]
    press(page, "Score: 1 of 2")
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Start over")
    page.get_by_role("button", name="Begin").wait_for()
    page.wait_for_function("!localStorage['tmda.exercises.1'].includes('<b>')")


def test_an_answer_that_is_typed_but_not_checked_survives_a_reload_and_is_handed_in(new_page):
    page = new_page(viewport={"width": 390, "height": 844})
    graph = graph_for_set(town(1, 4, 7, names=[NAME, ":material/home:", "a-b", "*t*"]))
    exercises = ExerciseSet(("front",), "easy", 1, 1, graph=graph)
    [task] = exercises.question(0).tasks
    page.goto(f"/exercises?{exercises.query_text()}")
    page.get_by_text(f"The source is {NAME}, and the target is *t*.").wait_for()
    page.get_by_text("The graph as a list").click()
    expect(page.locator(".xs-arcs")).to_contain_text(f"{NAME}→")
    page.get_by_label(task.form.label).press_sequentially(task.solution[0])
    page.reload()
    expect(page.get_by_label(task.form.label)).to_have_value(task.solution[0])
    [row] = grade_files([Upload("a.json", save(page, "Ada"))]).rows()
    expect(page.get_by_text("have not checked")).to_be_visible()
    assert row["score"] == "1"


def test_what_version_1_stored_opens_whole(page):
    stored = STORED["app"]
    page.add_init_script(f"localStorage['tmda.exercises.1'] ??= {json.dumps(stored['text'])}")
    page.goto(f"/exercises?{stored['link']}")
    page.get_by_role("button", name="Score: 1 of 3").wait_for()
    expect(page.get_by_role("textbox")).to_have_value("(1, 2) (3,")
    turn_to(page, 2)
    expect(page.get_by_role("button", name="Delete arc 5")).to_be_visible()
    assert json.loads(save(page)) == stored["handed_in"]
