"""The Exercises page, as a student and a teacher use it."""

import csv
import io
import re
from pathlib import Path

from playwright.sync_api import expect

from tests import brute_force
from tests.browser.waiting import wait_until_idle
from tests.teaching.town import town
from tmda.formats import Upload
from tmda.formats.link import decode_graph
from tmda.teaching.exercises.forms import DrawGraph, PickMany, PickOne, TypeVectors
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.sets import ExerciseSet

NAME = "<b>x</b> ![i](/x.png) $x$"


def press(page, name):
    page.get_by_role("button", name=name).click()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return Path(started.value.path()).read_bytes()


def enter(page, task, answer):
    wait_until_idle(page)
    form = task.form
    if isinstance(form, PickOne | PickMany):
        for key in answer:
            page.locator("label").get_by_text(form.options[key], exact=True).click()
    elif isinstance(form, TypeVectors):
        for label, text in zip(form.labels, answer, strict=True):
            page.get_by_label(label, exact=True).fill(text)
    elif isinstance(form, DrawGraph):
        type_arcs(page, decode_graph(answer[0]))
    else:
        page.get_by_label(form.label).fill(answer[0])
    press(page, "Check")


def type_arcs(page, graph):
    page.get_by_role("button", name="Delete arc 1").click()
    for tail, head, cost in zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True):
        cells = {"from": graph.name(tail), "to": graph.name(head), "c1": cost[0], "c2": cost[1]}
        for name, value in cells.items():
            page.get_by_placeholder(name, exact=True).fill(str(value))
        page.keyboard.press("Enter")


def test_a_link_with_a_new_seed_opens_a_fresh_set_and_names_its_seed(page):
    page.goto("/exercises?kinds=front&seed=new")
    expect(page).to_have_url(re.compile(r"kinds=front&.*seed=\d{4,}"))
    expect(page.get_by_role("heading", name="Give the final front.")).to_be_visible()


def test_a_set_with_one_mistake_is_handed_in_and_graded(page, new_page):
    exercises = ExerciseSet(USUAL_KINDS, "easy", 9, 7)
    page.goto(f"/exercises?{exercises.query_text()}")
    for index in range(9):
        tasks = exercises.question(index).tasks
        for step, task in enumerate(tasks):
            place = f", step {step + 1} of" * (len(tasks) > 1)
            title = KINDS[exercises.kind_at(index)].title
            page.get_by_text(f"Question {index + 1}: {title}{place}").wait_for()
            expect(page.get_by_role("button", name="Next")).to_have_count(0)
            if index == 3:
                wrong = next(key for key in task.form.options if not task.check([key]).right)
                enter(page, task, [wrong])
                expect(page.locator(".st-key-ex-feedback")).to_contain_text("Hint")
                with page.context.expect_page() as opened:
                    page.get_by_role("link", name="See this step in the player").click()
                counter = opened.value.get_by_test_id("step-counter")
                expect(counter).to_contain_text(f"{task.check([wrong]).step} /")
                opened.value.close()
            else:
                enter(page, task, task.solution)
                expect(page.locator(".st-key-ex-feedback")).to_contain_text("Right.")
                if isinstance(task.form, TypeVectors):
                    expect(page.get_by_role("textbox").first).to_have_value(task.solution[0])
            if 0 < step == len(tasks) - 1:
                press(page, "See how the run ends")
                graph = task.figure.graph
                front = brute_force.front(graph, graph.source, graph.target)
                rows = page.get_by_role("table", name="Front").get_by_role("row")
                expect(rows).to_contain_text(list(map(str, front)))
                page.get_by_role("columnheader", name="Iteration").wait_for()
            press(page, "Next" if index < 8 else "See your score")
    page.get_by_role("heading", name="You scored 8 of 9").wait_for()
    page.get_by_label("Your name").fill(NAME)
    answers = download(page, "Download your answers")

    teacher = new_page()
    teacher.goto("/teach")
    teacher.get_by_role("tab", name="Grade answers").click()
    files = {"answers.json": answers, "broken.json": answers[:80]}
    teacher.get_by_role("tabpanel", name="Grade answers").locator(
        "input[type=file]"
    ).set_input_files(
        [{"name": n, "mimeType": "application/json", "buffer": data} for n, data in files.items()]
    )
    expect(teacher.get_by_role("alert")).to_contain_text("broken.json")
    expect(teacher.get_by_role("row").last).to_contain_text(f"{NAME}8 of 9")
    [row] = csv.DictReader(io.StringIO(download(teacher, "Download the grades").decode()))
    assert (row["student"], row["score"], row["q4"]) == (NAME, "8", "0")


def test_a_set_is_answered_by_keyboard_alone(page):
    exercises = ExerciseSet(("heuristic", "front", "extraction"), "easy", 3, 7)
    vectors, front, choice = (question.tasks[0] for question in exercises.questions())
    keys = page.keyboard
    page.goto(f"/exercises?{exercises.query_text()}")
    page.locator("[data-enter-checks]").wait_for(state="attached")
    page.get_by_label(vectors.form.labels[0], exact=True).focus()
    for label, text in zip(vectors.form.labels, vectors.solution, strict=True):
        expect(page.get_by_label(label, exact=True)).to_be_focused()
        keys.type(text)
        keys.press("Enter")
    expect(page.get_by_role("button", name="Next question")).to_be_focused()
    keys.press("Enter")

    expect(page.get_by_role("heading", name=front.prompt)).to_be_focused()
    page.get_by_label(front.form.label).wait_for()
    keys.press("Tab")
    keys.type(front.solution[0])
    keys.press("Enter")
    expect(page.get_by_role("button", name="Next question")).to_be_focused()
    keys.press("Enter")

    expect(page.get_by_role("heading", name=choice.prompt)).to_be_focused()
    page.get_by_role("radiogroup").wait_for()  # Streamlit fetches its script only when first needed
    keys.press("Tab")
    keys.press("Space")
    for _ in range(list(choice.form.options).index(choice.solution[0])):
        keys.press("ArrowDown")
    keys.press("Enter")
    expect(page.get_by_role("button", name="See your score")).to_be_focused()
    keys.press("Enter")
    score = page.get_by_role("heading", name="You scored 3 of 3")
    expect(score).to_be_focused()
    expect(score).to_have_css("font-size", "26.25px")  # the theme's 1.75rem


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
        return any(
            f"{point[0]}\\,\u00a0{point[1]}".encode() in f or str(point).encode() in f
            for f in received
        )

    page.goto(f"/exercises?{exercises.query_text()}")
    page.get_by_label("Your name").fill(NAME)
    press(page, "Begin")
    enter(page, task, ["dunno"])
    expect(page.locator(".st-key-ex-feedback")).to_contain_text("not counted")
    assert not any(map(was_sent, secrets))

    page.get_by_label(task.form.label).fill("a draft")
    page.get_by_label(task.form.label).blur()
    expect(page.get_by_text("not counted")).to_have_count(0)
    page.get_by_role("link", name="Build").click()
    page.get_by_role("button", name="Undo").wait_for()
    page.get_by_role("link", name="Exercises").click()
    expect(page.get_by_label(task.form.label)).to_have_value("a draft")
    enter(page, task, ["; ".join(f"{a} {b}" for a, b in front)])
    page.get_by_role("button", name="Score: 1 of 2").wait_for()
    expect(page.locator(".st-key-ex-feedback")).to_contain_text("Right.")
    assert secrets
    assert all(map(was_sent, secrets))

    page.wait_for_function("localStorage['tmda.exercises.1'].includes(';')")
    page.reload()
    press(page, "Score: 1 of 2")
    page.get_by_text(f"This variant belongs to {NAME}.").wait_for()
    press(page, "Start over")
    press(page, "Erase and start over")
    page.get_by_role("button", name="Begin").wait_for()
    page.wait_for_function("localStorage['tmda.exercises.1'] === ''")


def test_an_answer_that_is_typed_but_not_checked_survives_a_reload_and_is_handed_in(new_page):
    page = new_page(viewport={"width": 390, "height": 844})
    graph = graph_for_set(town(1, 4, 7, names=[NAME, ":material/home:", "a-b", "*t*"]))
    exercises = ExerciseSet(("front",), "easy", 1, 1, graph=graph)
    [task] = exercises.question(0).tasks
    page.goto(f"/exercises?{exercises.query_text()}")
    expect(page.locator(".ex-legend")).to_contain_text(
        f"The source is {NAME}, and the target is *t*."
    )
    expect(page.locator(".ex-figure:visible")).to_have_count(1)
    expect(page.locator(".ex-figure:visible")).to_contain_text(":material/home")
    page.get_by_label(task.form.label).press_sequentially(task.solution[0])
    press(page, "Score")
    expect(page.get_by_role("alert")).to_contain_text("have not checked")
    page.get_by_label("Your name").fill("Ada")
    [row] = grade_files([Upload("a.json", download(page, "Download your answers"))]).rows()
    assert row["score"] == "1"

    page.wait_for_function("localStorage['tmda.exercises.1'].includes('Ada')")
    page.reload()
    expect(page.get_by_label(task.form.label)).to_have_value(task.solution[0])
