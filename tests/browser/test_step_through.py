"""The Step through page and the exported player, as a student and a teacher use them."""

import re
from dataclasses import replace
from itertools import combinations, pairwise

from playwright.sync_api import expect

import tmda
from tests.browser.playing import open_modules, play
from tmda import generate, samples
from tmda.formats.link import encode_graph
from tmda.graph import graph_from_arcs
from tmda.web.player.export import pair_options

HOSTILE = ["</script>", "<b>x</b>", "![i](/x.png)", "$x$", "=1+1"]


def hostile_graph():
    arcs = [(a, b, [i + 1, 5 - i]) for i, (a, b) in enumerate(combinations(HOSTILE, 2)) if i < 6]
    graph = graph_from_arcs([*arcs, ("$x$", "=1+1", [1, 1])], HOSTILE, ["<i>t</i>", "$y$"])
    return replace(graph, source=0, target=4, title=HOSTILE[0], description=HOSTILE[2])


def position(page):
    return int(page.get_by_test_id("step-counter").inner_text().split("/")[0])


def drawn(page):
    """Waits until the plots show the current step."""
    expect(page.locator(".tmda-player")).to_have_attribute("data-drawn", str(position(page)))
    return page


def opened(page, url):
    page.goto(url)
    return drawn(page)


def view(page, name):
    return page.locator(f'[data-view="{name}"]')


def written(page, name):
    return view(drawn(page), name).locator("svg text").all_text_contents()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def choose(page, menu, item):
    """From one of Streamlit's menus."""
    page.get_by_role("button", name=menu).click()
    page.get_by_role("menuitem", name=item, exact=True).click()


def saved_picture(page, format, title):
    button(page, "Save a picture or print").click()
    with page.expect_download() as saved:
        button(page, f"Save as {format}: {title}").click()
    return saved.value.path().read_bytes()


def run_to(page, what):
    button(page, "Run to the next…").click()
    page.get_by_role("button", name=re.compile(f"^{what}")).click()


def test_a_first_visit_opens_the_story_and_a_link_with_no_graph_the_counterexample(page):
    opened(page, "/")
    expect(page).to_have_url(re.compile("sample=commute&algorithm=t-mda"))
    welcome, pages = page.locator(".tmda-welcome"), page.get_by_test_id("stTopNavLink")
    for width in (1000, 1366):  # the welcome is beside the pages' names from the first of these
        page.set_viewport_size({"width": width, "height": 768})
        last, sentence = pages.last.bounding_box(), welcome.bounding_box()
        assert sentence["x"] > last["x"] + last["width"]
        controls = page.locator(".st-key-player-bar button:visible, .tp-controls button:visible")
        middles = [
            box["y"] + box["height"] / 2 for box in (c.bounding_box() for c in controls.all())
        ]
        assert sum(b - a > 10 for a, b in pairwise(sorted(middles))) == 1  # two rows
    choose(page, "Others", "MDA")
    expect(page.get_by_test_id("narration")).to_have_text(re.compile("^MDA.*from Home to Campus"))
    expect(view(page, "code")).to_be_hidden()
    opened(page, "/?step=12")
    expect(page).to_have_url(re.compile("sample=shortcut&algorithm=t-bda&step=12"))


def test_the_counterexample_plays_forward_and_back(page):
    opened(page, "/")
    button(page, "The shortcut counterexample").click()
    expect(page).to_have_url(re.compile("sample=shortcut&algorithm=t-bda"))
    drawn(page)
    narration = page.get_by_test_id("narration")
    expect(narration).to_have_attribute("aria-live", "polite")
    for name in ("code", "graph", "costs", "queue", "lists", "permanent", "counters"):
        expect(view(page, name)).to_be_in_viewport(ratio=1)

    button(page, "Skip preprocessing").click()
    expect(narration).to_contain_text("c̄ = c + π(s) = (1, 3)")
    start, queue = position(page), written(page, "queue")
    run_to(page, "replacement")
    expect(narration).to_contain_text(re.compile(r"s→w→t with cost \(3, 4\).*\(3, 5\).*replaces"))
    expect(view(page, "code").locator("[aria-current]")).to_contain_text("drop the last point")
    expect(view(page, "costs").locator('[style*="line-through"]')).to_have_text("(3, 5)")

    button(page, "Last step").click()
    expect(narration).to_contain_text("3 points: (1, 10), (3, 4), (4, 3)")
    expect(page.locator('[data-counter="extractions"]')).to_have_text("4")
    for _ in range(5):  # four iterations, and the first insertion
        page.keyboard.press("Shift+ArrowLeft")
    assert position(page) == start
    assert written(page, "queue") == queue
    assert "(3, 5)" not in written(page, "costs")
    expect(page.locator('[data-counter="extractions"]')).to_have_text("0")


def test_no_key_press_is_lost_and_none_needs_the_server(page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    opened(page, "/?sample=nqp-lists&step=5")
    sent.clear()
    for key in ["ArrowRight"] * 40 + ["ArrowLeft"] * 7:
        page.keyboard.press(key)
    assert position(page) == 38
    expect(page).to_have_url(re.compile(r"\?sample=nqp-lists&algorithm=t-mda&step=38$"))
    assert not sent

    page.get_by_role("slider", name="Step").fill("44")
    assert "s→b→m (7, 2)" in written(page, "lists")

    page.keyboard.press("End")
    last = position(page)
    page.keyboard.press("Shift+ArrowLeft")
    page.get_by_label("Speed").select_option("16×")
    button(page, "Play").click()
    expect(page.get_by_test_id("step-counter")).to_have_text(f"{last} / {last}")
    expect(button(page, "Play")).to_be_visible()


def test_settings_go_into_the_link_and_keys_still_work(page):
    opened(page, "/?sample=shortcut&algorithm=t-bda&step=12")
    page.get_by_role("button", name="Switches").click()
    page.get_by_text("Replacement rule").click()
    expect(page).to_have_url(re.compile("off=replacement&step=12"))
    page.keyboard.press("Escape")
    page.keyboard.press("End")
    expect(page.get_by_test_id("narration")).to_contain_text("(3, 4) dominates (3, 5)")

    page.keyboard.press("Home")
    choose(page, "Others", "BOA*")
    expect(page.get_by_test_id("narration")).to_contain_text("BOA* looks for")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("algorithm=boa&off=replacement&step=1"))

    page.get_by_role("combobox", name="Graph").click()
    page.get_by_role("option", name="Three objectives").click()
    expect(page.get_by_test_id("narration")).to_contain_text("T-MDA looks for")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"\?sample=three-objectives&algorithm=t-mda&step=1"))


def test_picking_zooming_and_saving(page):
    opened(page, "/?sample=nqp-lists&step=44")
    view(page, "lists").get_by_role("button", name="s→b→m").click()
    expect(view(page, "history")).to_contain_text("appended to the NQP list of b→m")
    expect(view(page, "costs")).to_contain_text("s→b→m (7, 2)")

    node = view(page, "graph").locator("text", has_text=re.compile("^m$")).bounding_box()
    page.mouse.move(node["x"], node["y"] + 8)
    expect(page.get_by_role("tooltip")).to_contain_text("m π = (1, 1)")
    page.mouse.click(node["x"], node["y"] + 8)
    expect(view(page, "history")).to_contain_text("History of m")

    plot = view(page, "costs").locator(".tp-live")
    box = plot.bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 250, box["y"] + 150, steps=3)
    page.mouse.up()
    reset = view(page, "costs").get_by_role("button", name="Reset the zoom")
    expect(reset).to_be_visible()
    ranges = "plots => plots.map(plot => plot.layout.xaxis.range)"
    zoom = plot.evaluate_all(ranges)[0]
    page.keyboard.press("End")
    layers = view(drawn(page), "costs").locator(".js-plotly-plot")
    assert layers.evaluate_all(ranges) == [zoom] * layers.count()
    reset.click()
    expect(reset).to_be_hidden()

    for name, text in {
        "Graph": "π = (3, 2)",
        "Cost space": "ideal",
        "Permanent paths": "s→m→t",
    }.items():
        assert text in saved_picture(page, "SVG", name).decode()
    assert saved_picture(page, "PNG", "Queue").startswith(b"\x89PNG")


def test_a_share_link_opens_in_a_fresh_browser_and_names_stay_text(page, new_page):
    opened(page, f"/?graph={encode_graph(hostile_graph())}&algorithm=t-mda")
    run_to(page, "point of the front")
    button(page, "Projector mode").click()
    button(page, "Share this step").click()
    link = page.get_by_role("textbox", name="Link").input_value()

    fresh = opened(new_page(), link)
    assert position(fresh) == position(page) > 0
    expect(fresh.get_by_test_id("narration")).to_contain_text("</script>→")
    expect(view(fresh, "code")).to_be_hidden()
    fresh.keyboard.press("Escape")
    expect(view(fresh, "code")).to_be_visible()
    assert {"$x$", "=1+1"} <= set(written(fresh, "graph"))
    assert {"<i>t</i>", "$y$"} <= set(written(fresh, "costs"))
    expect(view(fresh, "lists")).to_be_visible()
    expect(fresh.get_by_test_id("stCaptionContainer")).to_have_text("![i](/x.png)")
    expect(fresh.locator('img[src*="x.png"]')).to_have_count(0)


def test_an_export_plays_from_a_file_with_no_request(page, new_page, tmp_path):
    opened(page, f"/?graph={encode_graph(hostile_graph())}")
    with page.expect_download() as saved:
        page.get_by_role("button", name="Export").click()
    file = tmp_path / "demo.html"
    saved.value.save_as(file)

    offline, requests = new_page(offline=True), []
    offline.on("request", lambda request: requests.append(request.url))
    opened(offline, file.as_uri())
    expect(offline.get_by_role("heading", level=1)).to_have_text("T-BDA: </script>")
    offline.keyboard.press("End")
    expect(offline.get_by_test_id("narration")).to_contain_text("Done. The front has")
    assert any("</script>→=1+1" in text for text in written(offline, "permanent"))
    assert [url for url in requests if not url.startswith("data:")] == [file.as_uri()]


def test_labels_do_not_collide(page):
    tangle = [("s", "t", [10 * i, 90 - i]) for i in range(3)] + [("t", "s", [1, 1])]
    tangle += [("s", "s", [0, 0]), ("s", "a", [2, 2]), ("a", "s", [3, 3]), ("a", "t", [4, 4])]
    for graph in (
        replace(graph_from_arcs(tangle), source=0, target=1),
        generate.small(nodes=12, objectives=2),
        samples.load("three-objectives"),
    ):
        opened(page, f"/?graph={encode_graph(graph)}&step=9999")
        # A text's own box includes the line's spacing, which is no ink.
        boxes = (
            view(page, "graph")
            .locator("svg text")
            .evaluate_all(
                "all => all.map(text => text.getBoundingClientRect())"
                ".map(r => [r.left, r.right, r.top + 3, r.bottom - 3])"
            )
        )
        assert len(boxes) == graph.arc_count + 2 * len(graph.nodes)
        for a, b in combinations(boxes, 2):
            assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]


def test_bad_links_are_explained_and_a_long_run_points_to_solve(page):
    opened(page, "/?graph=1.damaged&algorithm=boba&off=brakes&step=-3")
    for text in ("damaged or cut short", "'boba' cannot run", "no switch 'brakes'"):
        expect(page.get_by_role("alert").filter(has_text=text)).to_be_visible()

    page.goto(f"/?graph={encode_graph(generate.exponential(stages=14))}")
    expect(page.get_by_text("too many to step through")).to_be_visible()
    button(page, "Solve it instead").click()
    expect(page).to_have_url(re.compile(r"/solve\?graph="))


def test_compact_players_share_a_page_and_a_pair_steps_together(page, tmp_path):
    right, wrong = (
        tmda.trace(samples.load("shortcut"), "s", "t", replacement=on) for on in (True, False)
    )
    open_modules(page, tmp_path)
    play(page, right, step=30, views=["graph", "queue"], height=380)
    page.evaluate("delete window.player")  # so that the next one does not replace it
    play(page, right, wrong, **pair_options(right, wrong) | {"views": ["costs"], "height": 380})
    single, pair = (page.locator(f'.tmda-player[data-runs="{runs}"]') for runs in (1, 2))
    button(single, "Next line").click()
    page.keyboard.press("ArrowRight")
    assert (position(single), position(pair)) == (32, 0)

    button(pair, "First difference").click()
    expect(pair.get_by_test_id("narration")).to_contain_text(["replaces it", "both stay"])
    assert position(single) == 32
    expect(view(single, "queue").locator(".tp-sheet")).to_contain_text("inserted")
    expect(view(pair, "costs").locator(".tp-plot")).to_contain_text(["(3, 5)", "(3, 5)"])


def test_no_line_of_the_narration_breaks_inside_a_vector(page):
    opened(page, "/?sample=three-objectives&step=90")
    narration = page.get_by_test_id("narration")
    # The most lines that any one vector touches, over many widths of the paragraph.
    lines = narration.evaluate("""(paragraph) => {
      const walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT);
      const vectors = [];
      while (walker.nextNode())
        for (const { 0: text, index } of walker.currentNode.data.matchAll(/\\(\\d[^)]*\\)/g)) {
          vectors.push(new Range());
          vectors.at(-1).setStart(walker.currentNode, index);
          vectors.at(-1).setEnd(walker.currentNode, index + text.length);
        }
      const lines = [];
      for (let width = 150; width < 400; width += 10) {
        paragraph.style.maxWidth = `${width}px`;
        lines.push(...vectors.map((vector) => vector.getClientRects().length));
      }
      return Math.max(...lines);
    }""")
    assert lines == 1


def test_a_long_list_shows_the_rows_that_are_scrolled_to(page):
    names = [f"n{i:02}" for i in range(30)]
    chain = graph_from_arcs([(a, b, [1, 1]) for a, b in pairwise(names)])
    link = encode_graph(replace(chain, source=0, target=len(names) - 1))
    opened(page, f"/?graph={link}&algorithm=t-mda&step=9999")
    assert names[0] in written(page, "permanent")
    assert names[-1] not in written(page, "permanent")
    view(page, "permanent").hover()
    page.mouse.wheel(0, 2000)
    last = view(page, "permanent").locator(".tp-sheet").get_by_text(names[-1], exact=True)
    expect(last).to_be_in_viewport()
