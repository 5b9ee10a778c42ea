"""The wheel, installed outside the checkout in a read-only folder, and `streamlit run app.py`."""

import json
import os
import shutil
import stat
import subprocess
import sys
import sysconfig
import venv
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.app_server import running_app
from tests.browser.solving import COUNTEREXAMPLE, wait_for_graph, wait_until_idle
from tmda.ui.shell import PAGES

CHECKOUT = Path(__file__).parents[2]
PRIMARY_COLOUR = "rgb(11, 107, 176)"


@dataclass
class Installation:
    command: list[str]
    package: Path
    options: dict


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder]
    subprocess.run([*build, CHECKOUT], check=True)
    venv.create(folder / "venv", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder / "venv"})
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    pip = [sys.executable, "-m", "pip", "--python", shutil.which("python", path=scripts)]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", *folder.glob("*.whl")], check=True)
    # This lends the dependencies, but not the .pth file that leads to the checkout.
    lent = [path for path in sys.path if Path(path).name == "site-packages"]
    (packages / "dependencies.pth").write_text("\n".join(lent))

    command = [shutil.which("tmda", path=scripts)]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("setpriv"):
        command[:0] = ["setpriv", "--bounding-set=-dac_override"]  # root, too, must not write
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment.pop("NUMBA_CACHE_DIR", None)
    environment["XDG_CACHE_HOME"] = str(folder / "cache")
    package = packages / "tmda"
    contents = [package, *package.rglob("*")]
    for path in contents:
        path.chmod(path.stat().st_mode & ~0o222)
    yield Installation(command, package, {"cwd": folder, "env": environment})
    for path in contents:
        path.chmod(path.stat().st_mode | stat.S_IWUSR)


def test_the_installed_command_solves(installed, tmp_path):
    (tmp_path / "roads.csv").write_text(COUNTEREXAMPLE)
    arguments = ["solve", tmp_path / "roads.csv", "-s", "s", "-t", "t", "--format", "json"]
    answer = subprocess.check_output([*installed.command, *arguments], **installed.options)
    assert [path["cost"] for path in json.loads(answer)["paths"]] == [[1, 10], [3, 4], [4, 3]]


def test_the_installed_command_writes_a_replay_and_homework(installed, new_page, tmp_path):
    roads, replay, homework = (tmp_path / name for name in ("roads.csv", "r.html", "h.html"))
    roads.write_text(COUNTEREXAMPLE)
    for arguments in (
        ["export", roads, "-s", "s", "-t", "t", "--algorithm", "boa-enh", "-o", replay],
        ["worksheet", "--homework", "--kinds", "front", "-o", homework],
    ):
        subprocess.run([*installed.command, *arguments], check=True, **installed.options)
    page = new_page(reduced_motion="reduce")  # so the replay opens on its last frame
    page.goto(replay.as_uri())
    expect(page.get_by_text("3 efficient paths").first).to_be_visible()
    page.goto(homework.as_uri())
    page.get_by_role("button", name="Go to Hand in").click()
    expect(page.get_by_role("button", name="Save your answers")).to_be_enabled()


def test_the_installed_command_checks_a_file_and_draws_its_report(installed, page, tmp_path):
    (tmp_path / "mine.py").write_text("def solve(arcs, source, target): return []")
    arguments = ["check", tmp_path / "mine.py", "--html", tmp_path / "report.html"]
    assert subprocess.run([*installed.command, *arguments], **installed.options).returncode == 1
    page.goto((tmp_path / "report.html").as_uri())
    narration = page.frame_locator("iframe").get_by_test_id("narration")
    expect(narration).to_contain_text("s→t has reached t with cost (1, 1)")


def test_the_installed_command_writes_the_site(installed, page, tmp_path):
    subprocess.run([*installed.command, "site", "-o", tmp_path], check=True, **installed.options)
    page.goto((tmp_path / "index.html").as_uri())
    page.get_by_role("link", name="Watch a search").click()
    expect(page.get_by_test_id("step-counter")).to_be_visible()


def test_the_installed_app_serves_a_deep_link_first_and_then_every_page(installed, new_page):
    command = [*installed.command, "app", "--no-browser", "--port"]
    with running_app(command, **installed.options) as server:
        page = new_page(base_url=server.url)
        expect_solve_page_with_navigation_and_theme(page)
        for title in PAGES.values():
            page.get_by_test_id("stTopNavLink").filter(has_text=title).click()
            expect(page).to_have_title(f"{title} · tmda")
            wait_until_idle(page)
        page.goto("/?sample=shortcut&algorithm=t-bda&step=12")
        expect(page.get_by_test_id("step-counter")).to_contain_text("12 /")
        page.close()


def test_streamlit_run_serves_a_deep_link_first(new_page):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true"]
    with running_app([*command, "--server.port"], cwd=CHECKOUT) as server:
        page = new_page(base_url=server.url)
        expect_solve_page_with_navigation_and_theme(page)
        page.close()


def expect_solve_page_with_navigation_and_theme(page):
    page.goto("/solve?sample=shortcut")
    expect(page.get_by_role("textbox", name="Source")).to_have_value("s")
    expect(page.get_by_role("figure")).to_have_attribute("data-ready", "")
    expect(page.get_by_test_id("stTopNavLink")).to_have_text(list(PAGES.values()))
    expect(page.get_by_role("button", name="Solve")).to_have_css("background-color", PRIMARY_COLOUR)
    expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
    page.get_by_role("combobox", name="Graph").click()
    page.get_by_role("option", name="Helsinki").click()
    wait_for_graph(page, "Helsinki")
