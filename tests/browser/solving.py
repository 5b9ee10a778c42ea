"""What a visitor does on the Solve page."""

import json
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.waiting import wait_until_idle
from tmda.formats import write_graph
from tmda.generate import generate

COUNTEREXAMPLE = "from,to,time,toll\ns,v,1,1\ns,t,1,10\ns,w,2,2\nv,t,2,4\nw,t,1,2\nv,w,2,0\n"


def drop_files(page, files):
    """`files` maps names to text or bytes. The page must be open."""
    if not page.get_by_role("dialog").count():
        page.get_by_role("button", name="Upload").click()
    page.locator("input[type=file]").wait_for(state="attached")
    wait_until_idle(page)
    uploader = page.locator("input[type=file]").element_handle()
    uploader.set_input_files(
        [
            {"name": name, "mimeType": "text/plain", "buffer": _as_bytes(data)}
            for name, data in files.items()
        ]
    )
    # The page puts an empty uploader in its place once it has taken the files.
    page.wait_for_function("uploader => !uploader.isConnected", arg=uploader)
    wait_until_idle(page)


def _as_bytes(data):
    return data.encode() if isinstance(data, str) else data


def accept(page):
    page.get_by_role("button", name="Use this graph").click()
    expect(page.get_by_role("dialog")).to_have_count(0)


def upload(page, files):
    drop_files(page, files)
    accept(page)


def graph_list(page):
    return page.get_by_role("combobox", name="Graph")


def wait_for_graph(page, name):
    expect(page.get_by_role("tabpanel").locator("strong").first).to_contain_text(name)
    wait_until_idle(page)


def end(page, role):
    return page.get_by_role("textbox", name=role, exact=True)


def solve(page, source=None, target=None):
    for role, name in (("Source", source), ("Target", target)):
        if name is not None:
            end(page, role).fill(name)
    page.get_by_role("button", name="Solve").click()


def outcome(page):
    return page.locator(".st-key-solve-outcome")


def picked(page):
    return page.locator(".st-key-solve-picked")


def download(page, label):
    """The name and the text of the file."""
    button = page.get_by_role("button", name=label, exact=True)
    if not button.is_visible():
        page.get_by_role("button", name="Download", exact=True).click()
    with page.expect_download() as started:
        button.click()
    return started.value.suggested_filename, Path(started.value.path()).read_text("utf-8-sig")


def downloaded_costs(page):
    return [path["cost"] for path in json.loads(download(page, "JSON")[1])["paths"]]


def start_endless_search(page):
    """Upload a grid whose front would grow for hours, and return it."""
    grid = generate("grid", width=150, height=150, objectives=4)
    page.goto("/solve")
    upload(page, {"large.gr": write_graph(grid, "dimacs").decode()})
    wait_for_graph(page, "large.gr")
    solve(page, grid.name(grid.source), grid.name(grid.target))
    return grid
