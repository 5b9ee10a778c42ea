"""One app server and one Chromium for all the browser tests.

`page` is a fresh visitor, and `new_page()` gives another. Both take paths, as in
`page.goto("/solve")`. A test fails if any of its pages makes an outside request, throws a
JavaScript error or shows a Python traceback, or if the server logs a traceback.
"""

import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.app_server import launch_chromium, running_app

# Long enough for a first compile on a busy machine. A test that passes never waits it out.
PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)

REPORT_TRACEBACKS = """
new MutationObserver(() => {
  const traceback = document.querySelector('[data-testid="stException"]:not([data-reported])');
  if (!traceback) return;
  traceback.dataset.reported = "";
  window.reportTraceback(traceback.textContent);
}).observe(document, { childList: true, subtree: true });
"""


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright, for_tests=True)
        except Error as error:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up(
                "No browser: install Chromium, set TMDA_CHROMIUM to one, or run "
                f"`playwright install chromium`. {error.message.splitlines()[0]}"
            )
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "errors.log"


@pytest.fixture(scope="session")
def app_url(browser, server_log):  # with no browser, no server is started
    with server_log.open("wb") as errors, running_app(stderr=errors) as server:
        yield server.url


@pytest.fixture
def new_page(browser, app_url, server_log):
    """Opens a page with its own storage. Options go to Playwright's `new_context`."""
    contexts, faults = [], []
    logged_before = server_log.stat().st_size

    def open_page(**options):
        options = {"base_url": app_url, "viewport": {"width": 1366, "height": 768}} | options
        own_host = urlsplit(options["base_url"]).netloc

        def is_outside(url):
            parts = urlsplit(url)
            return parts.scheme in ("http", "https", "ws", "wss") and parts.netloc != own_host

        def check_request(request):
            if is_outside(request.url):
                faults.append(f"Outside request: {request.url}")

        context = browser.new_context(**options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", check_request)
        context.on("page", lambda page: page.on("websocket", check_request))
        context.on("weberror", lambda event: faults.append(f"JavaScript: {event.error.stack}"))
        context.expose_function("reportTraceback", lambda text: faults.append(f"Python: {text}"))
        context.add_init_script(REPORT_TRACEBACKS)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    # A fault in one of Streamlit's own threads shows on no page.
    logged = server_log.read_bytes()[logged_before:].decode(errors="replace")
    if "Traceback" in logged:
        faults.append(f"Server: {logged}")
    assert not faults, "\n".join(faults)


@pytest.fixture
def page(new_page):
    return new_page()
