"""A run as a page that needs no server, and its steps as pictures."""

import io
import json
import re
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import tmda
from tests.browser.cities import cities
from tests.browser.playing import open_modules, play
from tests.browser.test_panels import shown
from tests.browser.test_step_through import (
    button,
    hostile_graph,
    opened,
    position,
    saved_picture,
    view,
)
from tmda import generate, samples
from tmda.teaching.narration import narrate
from tmda.web.player.export import player_options
from tmda.web.player.packing import pack


def shortcut_run(**options):
    return tmda.trace(samples.load("shortcut"), "s", "t", **options)


def test_a_packed_run_unpacks_to_what_was_recorded(page, tmp_path):
    graph = hostile_graph()
    ends = graph.nodes[graph.source], graph.nodes[graph.target]
    options = player_options([tmda.trace(graph, *ends, algorithm=a) for a in ("t-mda", "bt-bda")])
    unpacked = open_modules(page, tmp_path).evaluate(
        """async (packed) => {
          const { unpack } = await import("tmda/player/standalone.js");
          return JSON.stringify(await unpack(packed));
        }""",
        pack(options),
    )
    assert json.loads(unpacked) == json.loads(json.dumps(options))


def test_cost_space_says_what_a_crowd_hides(page, tmp_path):
    open_modules(page, tmp_path)
    costs = view(page, "costs")
    play(page, shortcut_run(), step=10**6)
    expect(costs.locator(".tp-left-out")).to_have_text("")

    for stages, notice in ((4, "labels hidden"), (7, "points, labels hidden")):
        graph = generate.generate("exponential", stages=stages)
        ends = graph.nodes[graph.source], graph.nodes[graph.target]
        play(page, tmda.trace(graph, *ends), step=10**6)
        expect(costs.locator(".tp-left-out")).to_have_text(notice)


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


def test_an_export_of_the_first_screen_has_its_panels_and_its_change(page, tmp_path):
    opened(page, "/?sample=commute&change=3:9,7")
    address = exported(page, tmp_path)
    assert address.endswith("/late-for-class-t-mda.html")
    assert shown(opened(page, address)) == ["graph", "costs"]
    expect(page.get_by_test_id("what-if")).to_contain_text("(12, 12) moves to (12, 7)")
    expect(page.get_by_role("button", name=re.compile("What if|Undo"))).to_have_count(0)


def test_compare_exports_both_runs_of_a_small_graph(page, tmp_path):
    opened(page, "/compare?preset=replacement&step=30")
    opened(page, exported(page, tmp_path))
    assert position(page) == 30
    button(page, "First difference").click()
    expect(page.get_by_test_id("narration")).to_contain_text(["replaces it", "replacement is off"])


def test_a_saved_graph_looks_like_the_screen_and_a_saved_step_has_its_sentence(new_page, tmp_path):
    # A PNG has three times the pixels of the screen, and a font that every machine has.
    page = open_modules(new_page(device_scale_factor=3), tmp_path)
    page.add_style_tag(content="body { font-family: Arial, Helvetica, sans-serif }")
    run = shortcut_run()
    play(page, run, step=49)
    graph = view(page, "graph")
    on_screen = graph.locator(".gr-drawing").screenshot()
    in_file = saved_picture(page, "PNG", "Graph")

    def ink_by_cell(png):
        """In cells of 8 by 8 of the screen's pixels, since the two may lie half a pixel apart."""
        grey = Image.open(io.BytesIO(png)).convert("L").reduce(24)
        return np.asarray(grey, float)[:40, :70]

    assert np.abs(ink_by_cell(on_screen) - ink_by_cell(in_file)).max() < 20

    picture = saved_picture(page, "SVG", "The whole step").decode()
    words = "".join(ElementTree.fromstring(picture).itertext())
    assert narrate(run)[49] in words
    assert all(text in words for text in ("π = (1, 3)", "β = (5, 4)", "Queue, by c̄", "while Q"))


def test_a_saved_step_names_what_is_off_and_loses_no_label_unannounced(new_page, tmp_path):
    page = open_modules(new_page(), tmp_path)
    # Narrower than the font of a file, as the app's is.
    page.add_style_tag(content="body { font-family: 'Times New Roman', serif }")
    graph = cities()
    run = tmda.trace(graph, "Hamburg", "München", algorithm="t-bda", shortcuts=False)
    play(page, run, step=len(run) - 1, views=["graph"], query="panels=graph")
    costs = view(page, "graph").locator('[data-kind="cost"] text')
    outcomes = set()
    sizes = [(900, height) for height in range(490, 800, 60)] + [(800, 400), (800, 340), (800, 280)]
    for width, height in sizes:
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("drawn()")
        picture = saved_picture(page, "SVG", "The whole step").decode()
        words = "".join(ElementTree.fromstring(picture).itertext())
        assert "T-BDA with no shortcuts, step" in words
        in_file = len(re.findall(r"\(\d+, ?\d+\)", picture.partition("gr-")[2]))
        is_whole = in_file == graph.arc_count + len(graph.nodes)  # each cost, and each π
        assert is_whole == ("labels hidden" not in words)
        if not view(page, "graph").locator(".tp-left-out").inner_text():
            assert costs.count() == graph.arc_count
            assert is_whole
        outcomes.add(is_whole)
    assert outcomes == {True, False}


def test_iterations_are_printed_with_one_step_to_a_page(page, tmp_path):
    open_modules(page, tmp_path)
    run = shortcut_run()
    play(page, run, step=3)
    page.evaluate("window.print = () => (window.isPrinted = true); null")
    button(page, "Save a picture or print").click()
    page.get_by_label("What to print").select_option("Iterations, with all their steps")
    for end in ("from", "to"):
        page.get_by_label(end, exact=True).fill("3")
    steps = [step.number for step in run if step.iteration == 3]
    expect(page.get_by_test_id("beamer-line")).to_contain_text(f"{{1,...,{len(steps)}}}")
    button(page, f"Print {len(steps)} pages").click()
    page.wait_for_function("window.isPrinted")
    assert position(page) == 3
    expect(page.get_by_test_id("beamer-line")).to_contain_text(f"{{{page.title()}.pdf}}")
    pages = page.locator(".tp-pages > svg").all_text_contents()
    for step, text in zip(steps, pages, strict=True):
        assert all(words in text for words in (narrate(run)[step], "while Q", "Queue, by c̄"))

    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == len(steps)
    assert b"/Subtype /Image" not in pdf
