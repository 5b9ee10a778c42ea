"""The app and the files of exercises in Firefox,
driven by Marionette: Playwright needs a Firefox of its own."""

import json
import os
import shutil
import subprocess

import pytest
from marionette_driver import By, Wait
from marionette_driver.errors import StaleElementException
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.app_server import free_port
from tmda.formats import Upload
from tmda.teaching.exercises.grading.gradebook import grade_files
from tmda.teaching.exercises.sets import ExerciseSet
from tmda.web.exercises.export import homework_html, practice_html

PATIENCE_SECONDS = 90


@pytest.fixture
def firefox(tmp_path):
    binary = shutil.which("firefox-esr") or shutil.which("firefox")
    if not binary:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("No Firefox: install firefox-esr, or put firefox on the PATH.")
    port = free_port()
    (tmp_path / "user.js").write_text(
        f'user_pref("marionette.port", {port});\n'
        # No name is looked up, so Firefox's own services stay silent.
        'user_pref("network.dns.disabled", true);\n'
        'user_pref("browser.download.folderList", 2);\n'
        f'user_pref("browser.download.dir", {json.dumps(str(tmp_path))});\n'
    )
    command = [binary, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    with subprocess.Popen(command, env=os.environ | {"HOME": str(tmp_path)}) as process:
        try:
            driver = Marionette("127.0.0.1", port, startup_timeout=PATIENCE_SECONDS)
            driver.start_session()
            driver.set_window_rect(width=1366, height=850)
            yield driver
            driver.delete_session()
        finally:
            process.kill()


def text_of(firefox, selector):
    return " ".join(found.text for found in firefox.find_elements(By.CSS_SELECTOR, selector))


def wait_for(firefox, selector, text=""):
    """Returns the first element that fits `selector`, once those show `text`."""
    patient = Wait(firefox, PATIENCE_SECONDS, ignored_exceptions=StaleElementException)
    return patient.until(
        lambda _: (
            text in text_of(firefox, selector) and firefox.find_elements(By.CSS_SELECTOR, selector)
        ),
        message=f"{selector} never showed {text!r}",
    )[0]


def test_the_counterexample_plays_to_its_front(firefox, app_url):
    def press(key):
        firefox.actions.sequence("key", "keyboard").key_down(key).key_up(key).perform()

    counter, narration = "[data-testid=step-counter]", "[data-testid=narration]"
    firefox.navigate(f"{app_url}/?sample=shortcut&algorithm=t-bda")
    wait_for(firefox, counter, "0 /")
    last = int(text_of(firefox, counter).split("/")[1])
    for step in range(1, last + 1):
        press(Keys.ARROW_RIGHT)
        wait_for(firefox, counter, f"{step} /")
    for point in ("(1, 10)", "(3, 4)", "(4, 3)"):
        assert point in " ".join(text_of(firefox, narration).split())
    wait_for(firefox, ".js-plotly-plot .point")
    assert not firefox.find_elements(By.CSS_SELECTOR, "[data-testid=stException]")


def test_a_practice_file_and_a_homework_file_work_from_disk(firefox, tmp_path):
    def open_file(html):
        (tmp_path / "page.html").write_text(html, "utf-8")
        firefox.navigate((tmp_path / "page.html").as_uri())

    def choose_and_reload(task):
        wait_for(firefox, ".xs-scene .js-plotly-plot .point")
        wait_for(firefox, f"input[value='{task.solution[0]}']").click()
        firefox.refresh()
        wait_for(firefox, f"input[value='{task.solution[0]}']:checked")

    exercises = ExerciseSet(("new-path", "table-bda"), "easy", 2, 3)
    choice, table = (question.tasks[0] for question in exercises.questions())
    open_file(practice_html(exercises))
    choose_and_reload(choice)
    wait_for(firefox, "[data-part=submit]").click()
    wait_for(firefox, "nav", "Score: 1 of 1")

    open_file(homework_html(exercises))
    choose_and_reload(choice)
    wait_for(firefox, "[data-part=submit]").click()
    wait_for(firefox, ".xs-rows input").click()
    *cells, front = table.solution
    for text in [*cells, ""]:
        firefox.get_active_element().send_keys(text.replace("→", " ") + Keys.ENTER)
    firefox.get_active_element().send_keys(front + Keys.ENTER)
    wait_for(firefox, "[data-part=name]").send_keys("Ada" + Keys.ENTER)
    saved = tmp_path / "answers-ada-3.json"
    Wait(firefox, PATIENCE_SECONDS).until(lambda _: saved.exists() and saved.stat().st_size)
    [row] = grade_files([Upload("a.json", saved.read_bytes())]).rows()
    assert (row["student"], row["score"]) == ("Ada", "2")
