"""The counterexample in Firefox, driven by Marionette: Playwright needs a Firefox of its own."""

import os
import shutil
import subprocess

import pytest
from marionette_driver import By, Wait
from marionette_driver.errors import StaleElementException
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.app_server import free_port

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


def test_the_counterexample_plays_to_its_front(firefox, app_url):
    def text_of(selector):
        return " ".join(found.text for found in firefox.find_elements(By.CSS_SELECTOR, selector))

    def wait_for(selector, text):
        patient = Wait(firefox, PATIENCE_SECONDS, ignored_exceptions=StaleElementException)
        patient.until(
            lambda _: text in text_of(selector), message=f"{selector} never showed {text!r}"
        )

    def press(key):
        firefox.actions.sequence("key", "keyboard").key_down(key).key_up(key).perform()

    counter, narration = "[data-testid=step-counter]", "[data-testid=narration]"
    firefox.navigate(f"{app_url}/?sample=shortcut&algorithm=t-bda")
    wait_for(counter, "0 /")
    last = int(text_of(counter).split("/")[1])
    for step in range(1, last + 1):
        press(Keys.ARROW_RIGHT)
        wait_for(counter, f"{step} /")
    for point in ("(1, 10)", "(3, 4)", "(4, 3)"):
        assert point in " ".join(text_of(narration).split())
    Wait(firefox, PATIENCE_SECONDS).until(
        lambda _: firefox.find_elements(By.CSS_SELECTOR, ".js-plotly-plot .point")
    )
    assert not firefox.find_elements(By.CSS_SELECTOR, "[data-testid=stException]")
