"""A run as a page that needs no server, and its steps as pictures."""

import io
import re
import shutil
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import tmda
from tests.browser.playing import open_modules, play
from tests.browser.test_panels import shown
from tests.browser.test_step_through import button, drawn, opened, position, view
from tmda import samples
from tmda.teaching.narration import narrate
from tmda.web.bundle import PLOTLY_JS
from tmda.web.player.export import export_html


def shortcut_run(**options):
    return tmda.trace(samples.load("shortcut"), "s", "t", **options)


def test_pages_on_disk_can_share_one_copy_of_plotly(page, tmp_path):
    shutil.copy(PLOTLY_JS, tmp_path / "plotly.js")
    file = tmp_path / "runs" / "run.html"
    file.parent.mkdir()
    file.write_text(export_html(shortcut_run(), plotly="../plotly.js"), "utf-8")
    assert file.stat().st_size < 500_000
    page.goto(file.as_uri())
    expect(page.locator(".js-plotly-plot .xtick").first).to_be_visible()


def exported(page, folder):
    with page.expect_download() as saved:
        page.get_by_role("button", name="Export").click()
    file = folder / saved.value.suggested_filename
    saved.value.save_as(file)
    return file.as_uri()


def test_an_export_opens_as_the_page_was_and_names_what_is_off(page, new_page, tmp_path):
    opened(page, "/?sample=shortcut&algorithm=t-bda&off=replacement&step=40&panels=graph,costs")
    page.keyboard.press("ArrowRight")
    address = exported(page, tmp_path)

    slide = opened(new_page(viewport={"width": 800, "height": 450}), address)
    assert position(slide) == 41
    expect(slide).to_have_title(re.compile("^T-BDA with no replacement rule: "))
    assert shown(slide) == ["graph", "costs"]
    expect(view(slide, "costs")).to_be_in_viewport(ratio=1)

    opened(slide, f"{address}?step=7&panels=queue&theme=dark")
    assert (position(slide), shown(slide)) == (7, ["queue"])
    expect(slide.locator("html")).to_have_css("color-scheme", "dark")


def test_compare_exports_both_runs_of_a_small_graph(page, tmp_path):
    opened(page, "/compare?preset=replacement&step=30")
    opened(page, exported(page, tmp_path))
    assert position(page) == 30
    button(page, "First difference").click()
    expect(page.get_by_test_id("narration")).to_contain_text(["replaces it", "replacement is off"])


def saved_file(page, button):
    with page.expect_download() as saved:
        button.click()
    return saved.value.path().read_bytes()


def test_a_saved_graph_looks_like_the_screen_and_a_saved_step_has_its_sentence(new_page, tmp_path):
    # A PNG has three times the pixels of the screen, and a font that every machine has.
    page = open_modules(new_page(device_scale_factor=3), tmp_path)
    page.add_style_tag(content="body { font-family: Arial, Helvetica, sans-serif }")
    run = shortcut_run()
    play(page, run, step=49)
    graph = view(page, "graph")
    on_screen = graph.locator(".gr-drawing").screenshot()
    in_file = saved_file(page, graph.get_by_role("button", name="Save as PNG"))

    def ink_by_cell(png):
        """In cells of 8 by 8 of the screen's pixels, since the two may lie half a pixel apart."""
        grey = Image.open(io.BytesIO(png)).convert("L").reduce(24)
        return np.asarray(grey, float)[:40, :70]

    assert np.abs(ink_by_cell(on_screen) - ink_by_cell(in_file)).max() < 20

    button(drawn(page), "Save this step as a picture").click()
    picture = saved_file(page, button(page, "Save the step as SVG")).decode()
    words = "".join(ElementTree.fromstring(picture).itertext())
    assert narrate(run)[49] in words
    assert all(text in words for text in ("π (1, 3)", "β (5, 4)", "Queue, by c̄"))
