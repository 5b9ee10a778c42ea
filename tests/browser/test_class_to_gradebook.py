"""From a registrar's list, through homework answered in a browser, to the filled sheet."""

import re
import zipfile

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from tests import brute_force
from tests.browser.answering import download, save, turn_to
from tests.browser.waiting import wait_until_idle
from tests.teaching.handing_in import LAYOUTS, canvas, moodle, packed, table
from tmda.cli import main
from tmda.teaching.exercises.sets import ExerciseSet

# Each with their id, login, homework file, and how many of the two questions they get right.
CLASS = [
    ("Kim", "Lee", "007", "kim1", "kim-lee-007", 2),
    ("Kim", "Lee", "008", "kim2", "kim-lee-008", 1),
    ("प्रिया", "शर्मा", "009", "priya", "प्रिया-शर्मा", 2),
    ("Ada", "Byron", "010", "ada", "ada-byron", 1),
    ("Bo", "Chen", "011", "bo", "ada-byron", None),  # hands in Ada's file
    ("Di", "Evans", "012", "di", None, None),  # hands in nothing
]
REGISTRAR = "Matrikelnummer;Nachname;Vorname;E-Mail\n" + "".join(
    f"{number};{family};{given};{login}@uni.example\n" for given, family, number, login, *_ in CLASS
)


def sheet(layout, marks):
    """Moodle's worksheet, which knows students only by address, or else Canvas's export."""
    if layout is moodle:
        top = 'Identifier,"Full name","Email address",Status,Grade,"Maximum grade",'
        top += '"Grade can be changed","Last modified (grade)"\n'
        row = '"Participant {0}","{1} {2}",{4}@uni.example,Submitted,{mark},30.00,Yes,-\n'
    else:
        top = "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (40),Paths (41)\n"
        top += "    Points Possible,,,,,5.00,30.00\n"
        row = '"{2}, {1}",{0},{3},{4},A,4.00,{mark}\n'
    rows = (row.format(100 + i, *student, mark=marks[i]) for i, student in enumerate(CLASS))
    return (top + "".join(rows)).encode()


EMPTY, MARKS = [""] * 6, ["30.00", "15.00", "30.00", "15.00", "", ""]


@pytest.fixture(scope="module")
def saved(browser, tmp_path_factory):
    """The answer file that each homework file gave."""
    folder = tmp_path_factory.mktemp("homework")
    (folder / "class.csv").write_text(REGISTRAR, "utf-8")
    command = ["worksheet", "--homework", "--kinds", "front", "--count", "2", "--class-list"]
    result = CliRunner().invoke(main, [*command, f"{folder}/class.csv", "-o", f"{folder}/h.zip"])
    assert result.exit_code == 0
    with zipfile.ZipFile(folder / "h.zip") as archive:
        archive.extractall(folder)
    exercises, files = ExerciseSet(("front",), "medium", 2, 1, variants=True), {}
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        for *_, stem, right in CLASS[:4]:
            page.goto((folder / f"{stem}.html").as_uri())
            name = page.locator("[data-part=owner]:visible span").inner_text().removeprefix("For ")
            for i, question in enumerate(exercises.questions(name)):
                graph = question.tasks[0].figure.graph
                front = brute_force.front(graph, graph.source, graph.target)
                turn_to(page, i)
                page.get_by_role("textbox").fill(" ".join(map(str, front[i >= right :])))
            files[stem] = save(page)
    return files


def handed_in(layout, saved):
    files = {}
    for i, (given, family, _, login, stem, _) in enumerate(CLASS[:5]):
        files |= layout(f"{given} {family}", 100 + i, login, saved[stem])
    return packed(files)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_mark_reaches_its_student(layout, saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.csv").write_text(REGISTRAR, "utf-8")
    (tmp_path / "class.zip").write_bytes(handed_in(layout, saved))
    (tmp_path / "sheet.csv").write_bytes(sheet(layout, EMPTY))
    command = ["grade", "class.zip", "--class-list", "class.csv"]
    result = CliRunner().invoke(main, command)
    assert (result.exit_code, "Not graded" in result.stderr) == (3, False)
    rows = table(result.stdout_bytes)
    assert {row["student_id"]: row["score"] for row in rows if row["email"]} == {
        number: str(right or "") for _, _, number, _, _, right in CLASS
    }
    [swapped] = [row for row in rows if not row["email"]]
    assert "chen" in swapped["notes"].lower()
    assert "Ada Byron (010)" in swapped["notes"]

    result = CliRunner().invoke(
        main, [*command, "--gradebook", "sheet.csv", "--assignment", "paths"]
    )
    assert result.stdout_bytes == sheet(layout, MARKS)
    assert f"Not in the sheet: {swapped['file']}" in result.stderr


def open_list(box):
    """Scrolling closes a list, so a box below the fold must come to rest before the click."""
    wait_until_idle(box.page)
    box.evaluate("""box => new Promise((done) => {
        box.scrollIntoView({ block: "center", behavior: "instant" });
        requestAnimationFrame(() => requestAnimationFrame(done));
    })""")
    box.click()


def test_a_class_list_leaves_the_next_uploader_in_place_for_a_file_on_its_way(page, saved):
    page.goto("/teach?tab=grade")
    uploaders = page.locator("input[type=file]")
    text_file = {"name": "file.txt", "mimeType": "text/plain"}
    uploaders.first.set_input_files(text_file | {"buffer": saved["ada-byron"]})
    page.get_by_text("Graded 1 student").wait_for()
    for_the_sheet = uploaders.nth(2).element_handle()
    uploaders.nth(1).set_input_files(text_file | {"buffer": REGISTRAR.encode()})
    page.get_by_role("row", name="Di Evans 012 –").wait_for()
    assert for_the_sheet.evaluate("input => input.isConnected")


def test_the_page_fills_in_the_sheet_with_partial_credit(page, saved):
    page.goto("/teach")
    page.get_by_role("tab", name="Grade answers").click()
    panel = page.get_by_role("tabpanel", name="Grade answers")
    files = {
        "class.zip": handed_in(canvas, saved),
        "class.csv": REGISTRAR.replace("Nachname;Vorname", "Perekonnanimi;Eesnimi").encode(),
        "sheet.csv": sheet(canvas, EMPTY),
    }
    for i, (name, data) in enumerate(files.items()):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        panel.locator("input[type=file]").nth(i).set_input_files(file)
        panel.get_by_text(
            ["Graded 5 students", "unclear which columns", "Which assignment"][i]
        ).wait_for()
    open_list(panel.get_by_role("combobox", name="Which assignment"))
    page.get_by_role("option", name="Paths (41)").click()
    panel.get_by_text("Filled in 4 marks").wait_for()
    open_list(panel.get_by_role("combobox", name="Names are in"))
    page.get_by_role("option", name="Eesnimi").click()
    panel.get_by_text("Names are from 'Eesnimi',").wait_for()
    page.get_by_role("option", name="Perekonnanimi").click()
    page.keyboard.press("Escape")
    expect(panel.get_by_role("row", name="Handed in nothing")).to_contain_text("Di Evans012")
    panel.get_by_text("Partial credit").click()
    # Two of the three points of the second front.
    expect(panel.get_by_role("row", name="1.67 of 2").first).to_be_visible()
    filled = download(page, "Download the sheet for Canvas")
    assert filled == sheet(canvas, ["30.00", "25.00", "30.00", "25.00", "", ""])

    # All uploads and choices last through a visit to another page.
    page.get_by_role("link", name="Learn").click()
    page.locator(".tmda-lesson").wait_for()
    page.get_by_role("link", name="Teach").click()
    expect(panel.get_by_text(re.compile("Uploaded before:|In use:"))).to_have_count(3)
    expect(panel.get_by_role("row", name="Handed in nothing")).to_contain_text("Di Evans012")
    assert download(page, "Download the sheet for Canvas") == filled
    panel.get_by_role("button", name="Remove").first.click()
    expect(panel.get_by_text("Graded 5 students")).to_have_count(0)
