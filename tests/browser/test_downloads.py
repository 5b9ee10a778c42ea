"""A download has what the screen shows, however quickly the visitor acts."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.waiting import wait_until_idle
from tmda.teaching.exercises.kinds import USUAL_KINDS
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.teaching.exercises.sheets.worksheet import worksheet_html


def test_typing_and_then_two_quick_clicks_gives_both_files_once_and_for_the_typed_value(page):
    saved = []
    page.on("download", lambda download: saved.append(download))
    page.set_viewport_size({"width": 1366, "height": 1400})
    page.goto("/teach")
    buttons = [page.get_by_role("button", name=name) for name in ("Worksheet", "Answer key")]
    expected = []
    for seed, pause in ((42, 0), (43, 30), (44, 120)):
        buttons[1].wait_for()
        wait_until_idle(page)
        boxes = [button.bounding_box() for button in buttons]
        page.get_by_label("Seed").fill(str(seed))
        for box in boxes:  # by the mouse itself, which waits for nothing
            page.mouse.click(box["x"] + 20, box["y"] + 10)
            page.wait_for_timeout(pause)
        exercises = ExerciseSet(USUAL_KINDS, "medium", 9, seed)
        expected += [
            (f"worksheet-{seed}.html", worksheet_html(exercises)),
            (f"answer-key-{seed}.html", worksheet_html(exercises, key=True)),
        ]
        while len(saved) < len(expected):
            page.wait_for_event("download")
        expect(page.get_by_test_id("stSpinnerIcon")).to_have_count(0)
    files = [(file.suggested_filename, Path(file.path()).read_text("utf-8")) for file in saved]
    assert sorted(files) == sorted(expected)
