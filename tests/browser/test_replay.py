"""An exported replay, as a student and a teacher use it."""

from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import tmda
from tmda import generate
from tmda.solving.replay import record
from tmda.web.replay.export import export_html
from tmda.web.replay.packing import pack

NAME = "<b>toll</b></script>"
GRID = replace(generate.grid(16, 16), objectives=("time", NAME), title=NAME)
ENDS = GRID.source, GRID.target
PICTURES = "() => [...document.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL())"


@pytest.fixture
def open_replay(new_page, tmp_path):
    def open_file(graph, algorithms, **options):
        file = tmp_path / "replay.html"
        replays = [record(graph, ENDS, name, most_frames=16) for name in algorithms]
        file.write_text(export_html(pack(replays)), "utf-8")
        page = new_page(**options)
        page.goto(file.as_uri())
        page.wait_for_selector(".tmda-replay[data-drawn]")
        return page

    return open_file


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    page.evaluate("() => new Promise(requestAnimationFrame)")


def test_a_pair_plays_by_itself_to_the_solvers_result(open_replay):
    page = open_replay(GRID, ["t-mda", "mda"])
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.get_by_label("Speed").select_option("4×")
    expect(page.get_by_test_id("replay-sentence")).to_contain_text("Both found the same front")
    expect(page.get_by_role("button", name="Play")).to_be_visible()

    for algorithm in ("t-mda", "mda"):
        solved = tmda.solve(GRID, *ENDS, algorithm=algorithm)
        panel = page.get_by_role("group", name=algorithm.upper(), exact=True)
        for name, count in (
            ("extractions", solved.stats["extractions"]),
            ("found", len(solved.costs)),
        ):
            expect(panel.locator(f'[data-counter="{name}"]')).to_have_text(f"{count:,}")
    expect(page.get_by_role("heading", level=1)).to_have_text(f"T-MDA against MDA: {NAME}")


def test_a_frame_looks_the_same_however_it_is_reached_and_a_point_shows_its_route(open_replay):
    page = open_replay(GRID, ["bt-bda"], reduced_motion="reduce")
    at_end = page.evaluate(PICTURES)
    press(page, "Home")
    press(page, "ArrowRight")
    forwards = page.evaluate(PICTURES)
    press(page, "End")
    assert page.evaluate(PICTURES) == at_end != forwards
    press(page, "Home", "ArrowRight", "ArrowRight")
    press(page, "ArrowLeft")
    assert page.evaluate(PICTURES) == forwards

    press(page, "End")
    plot = page.get_by_role("img", name="Pareto front")
    box = plot.bounding_box()
    # The point that is best in the second cost lies in the lower right corner.
    plot.click(position={"x": box["width"] - 25, "y": box["height"] - 50})
    costs, route = tmda.solve(GRID, *ENDS).costs, page.get_by_role("status", name="Route")
    expect(route).to_contain_text(f"Picked: time = {costs[-1][0]} · {NAME} = {costs[-1][1]}")
    press(page, "Shift+ArrowDown")
    expect(route).to_contain_text(f"Picked: time = {costs[0][0]} ·")
    assert page.evaluate(PICTURES)[1] != at_end[1]
    press(page, "Escape")
    assert page.evaluate(PICTURES) == at_end


@pytest.mark.parametrize("coordinates", [GRID.coordinates, None], ids=["map", "no map"])
def test_nothing_is_clipped_on_a_phone_a_laptop_or_a_projector(open_replay, coordinates):
    graph = replace(GRID, coordinates=coordinates)
    page = open_replay(graph, ["bt-bda", "t-bda"], reduced_motion="reduce")
    expect(page.get_by_role("img", name="Map")).to_have_count(0 if coordinates is None else 2)
    for width, height, keys in [(390, 844, []), (1366, 768, []), (1024, 768, ["p"])]:
        page.set_viewport_size({"width": width, "height": height})
        press(page, *keys)
        page.wait_for_function(
            """() => [...document.querySelectorAll("html, .tmda-replay, .tr-panel, .tr-panel dl")]
                .every((box) => box.scrollWidth <= box.clientWidth + 1)
              && [...document.querySelectorAll("canvas")]
                .every((canvas) => canvas.width === canvas.clientWidth && canvas.height > 60)"""
        )


def test_axe_finds_no_fault_in_either_theme(open_replay):
    page = open_replay(GRID, ["bt-bda", "t-bda"], reduced_motion="reduce")
    press(page, "ArrowLeft")
    page.get_by_role("button", name="Keys and counters").click()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        found = Axe().run(page, context=".tmda-replay")
        assert not found.violations_count, found.generate_report()
