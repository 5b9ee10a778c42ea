"""Starts the app and a browser, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

from playwright.sync_api import Browser, Playwright

TMDA_APP = (sys.executable, "-m", "tmda", "app", "--no-browser", "--port")
_START_SECONDS = 120


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    output: IO[Any] | None


@contextmanager
def running_app(
    command: Sequence[str] = TMDA_APP, path: str = "", **options: Any
) -> Iterator[Server]:
    """Run `command` with a free loopback port appended, and wait until it answers under `path`.

    `options` go to `subprocess.Popen`. The server compiles nothing until a search needs it.
    """
    port = free_port()
    options["env"] = options.get("env", os.environ) | {"TMDA_PRECOMPILE": "0"}
    process = subprocess.Popen([*command, str(port)], **options)
    try:
        server = Server(f"http://127.0.0.1:{port}{path}", process.pid, process.stdout)
        _wait_until_healthy(server.url, process)
        yield server
    finally:
        process.kill()
        process.wait()


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _wait_until_healthy(url: str, process: subprocess.Popen) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(f"{url}/_stcore/health", timeout=5).close()
            return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError("The app did not start.")


def launch_chromium(playwright: Playwright, *, for_tests: bool = False) -> Browser:
    """The one named by TMDA_CHROMIUM, else one on PATH, else Playwright's own.

    Tests load many pages briefly, and get a browser that is tuned for that. Benchmarks get the
    browser that visitors have.
    """
    names = ["chromium", "chromium-browser", "google-chrome", "chrome"]
    flags = ["--enable-unsafe-swiftshader"]  # software WebGL, for machines with no graphics card
    if for_tests:
        # The full browser builds a hidden window, with its toolbar, for each visitor.
        names.insert(0, "chromium-headless-shell")
        # Otherwise V8 parses scripts again for the debugger, and optimises code that ends soon.
        flags.append("--js-flags=--no-enable-lazy-source-positions --no-turbofan")
    found = os.environ.get("TMDA_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=found, args=flags)
