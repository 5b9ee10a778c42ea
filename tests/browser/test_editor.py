"""The canvas and the tables."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.cities import cities
from tests.browser.editing import COUNTEREXAMPLE, COUNTEREXAMPLE_FRONT, Editor
from tmda import limits
from tmda.formats.link import encode_graph
from tmda.graph import graph_from_arcs


def test_draw_the_counterexample_and_step_through_it(page):
    editor = Editor(page)
    for spot in ((120, 270), (760, 270), (440, 110), (440, 430)):
        page.mouse.click(*editor.spot(*spot))
    for old, new in ("av", "bw"):
        page.mouse.dblclick(*editor.node(old))
        page.keyboard.type(f"{new}\n")
    for tail, head, *costs in COUNTEREXAMPLE:
        editor.drag(editor.node(tail), editor.node(head))
        page.keyboard.type(", ".join(costs) + "\n")
    assert editor.rows() == COUNTEREXAMPLE
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)
    editor.costs.last.hover()
    expect(page.locator(".gr-label.ed-lit")).to_have_text(["(1, 1)", "(1, 2)", "(2, 0)"])
    editor.front.locator(".tp-live .point").first.hover(force=True)
    expect(page.locator(".gr-label.ed-lit")).to_have_text(["(1, 10)"])

    editor.press("Step through")
    counter = page.get_by_test_id("step-counter")
    expect(counter).to_contain_text("/")
    expect(page.get_by_role("combobox", name="Graph")).to_have_value("Your graph")
    page.keyboard.press("End")
    for cost in COUNTEREXAMPLE_FRONT:
        expect(page.get_by_test_id("narration")).to_contain_text(cost)


def test_canvas_changes_and_their_undoing(page):
    editor = Editor(page)
    editor.paste_rows(COUNTEREXAMPLE)
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)
    home, away = editor.node("v"), editor.spot(60, 60)
    editor.drag(home, away)
    assert editor.node("v") == pytest.approx(away, abs=2)

    x, y = editor.node("t")
    editor.drag((x, y + 25), editor.spot(780, 60))  # from the rim to empty space
    page.keyboard.type("0,5; 2\n")
    assert editor.rows()[-1] == ["t", "a", "0.5", "2"]
    page.mouse.click(*editor.node("a"))
    editor.press("Target")
    expect(editor.costs).to_have_text(["(1.5, 12)", "(3.5, 6)", "(4.5, 5)"])

    page.mouse.click(*editor.node("w"))
    page.keyboard.press("Delete")
    page.locator(".gr-label", has_text="(1, 10)").click()
    editor.press("Reverse")
    expect(editor.costs).to_have_text(["(3.5, 7)"])
    changed = editor.rows()

    for _ in range(6):
        page.keyboard.press("Control+z")
    assert editor.rows() == COUNTEREXAMPLE
    assert editor.node("v") == pytest.approx(home, abs=1)
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)
    for _ in range(6):
        editor.press("Redo")
    assert editor.rows() == changed


def test_drawing_by_touch(new_page):
    page = new_page(has_touch=True, viewport={"width": 820, "height": 1100})
    editor = Editor(page)
    touch = page.context.new_cdp_session(page)

    def swipe(*fingers):
        for kind, moment in (("touchStart", 0), ("touchMove", 1)):
            points = [
                {"x": f[moment][0], "y": f[moment][1], "id": i} for i, f in enumerate(fingers)
            ]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    page.touchscreen.tap(*editor.spot(250, 200))
    page.touchscreen.tap(*editor.spot(500, 200))
    swipe((editor.node("s"), editor.node("t")))
    expect(editor.field("Costs of the selected arc")).to_be_focused()
    page.keyboard.type("3 4\n")
    expect(editor.costs).to_have_text(["(3, 4)"])

    swipe(*((editor.spot(a, 300), editor.spot(b, 300)) for a, b in ((325, 275), (425, 475))))
    assert editor.node("t")[0] - editor.node("s")[0] == pytest.approx(500, abs=5)
    expect(page.locator(".gr-node")).to_have_count(2)


def test_building_by_keyboard_alone(page):
    editor = Editor(page)
    editor.field("New arc: from").focus()
    for row in COUNTEREXAMPLE:
        page.keyboard.type("\n".join(row) + "\n")
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)

    editor.field("Add an objective").press("Enter")
    page.keyboard.type("toll\n7\n0\n")
    expect(editor.field("Arc 3: toll")).to_be_focused()
    expect(editor.costs).to_have_text(["(1, 10, 0)", "(3, 4, 2)", "(4, 3, 9)"])
    editor.field("Delete objective c1").press("Enter")
    editor.field("Delete arc 2").press("Enter")
    editor.field("Target node").press("w")
    expect(editor.costs).to_have_text(["(1, 8)", "(2, 1)"])


def test_pasting_rows(page):
    editor = Editor(page)
    for text, rows in {
        "from;to;time;toll\n007;7;1,5;2\n\n": [["007", "7", "1.5", "2"]],
        '"Ulm, Hbf",NA,1e3,0.50\n': [["Ulm, Hbf", "NA", "1000", "0.5"]],
        "a, b, 1, 2": [["a", "b", "1", "2"]],
        " a  b 1,5 2,5 3\nb c 4 5 6": [["a", "b", "1.5", "2.5", "3"], ["b", "c", "4", "5", "6"]],
        "New York\tBoston\t3": [["New York", "Boston", "3"]],
    }.items():
        editor.paste(text)
        assert editor.rows() == rows
        editor.press("Undo")

    editor.paste_rows([["from", "to", "time", "toll"], *COUNTEREXAMPLE])
    expect(editor.field("Name of objective 2")).to_have_value("toll")
    expect(editor.costs).to_have_text(COUNTEREXAMPLE_FRONT)
    assert editor.node("s")[0] < editor.node("v")[0] < editor.node("t")[0]
    editor.paste("from,to,toll,time\ns,t,0,9")
    editor.paste("5\t6\n7\t8", "Arc 5: time")
    assert editor.rows()[4:] == [["w", "t", "5", "6"], ["v", "w", "7", "8"], ["s", "t", "9", "0"]]


def test_a_name_typed_at_a_selected_node_renames_it_and_runs_no_shortcut(page):
    editor = Editor(page, "/build?sample=shortcut")
    names = ["Berlin", "london", "salzburg", "turin", "nice", "007", "-x", "'s-Hertogenbosch"]
    for new in names:
        page.locator(".gr-node .gr-disc").nth(1).click(force=True)
        page.keyboard.type(f"{new}\n")
        assert editor.rows() == [[{"v": new}.get(c, c) for c in row] for row in COUNTEREXAMPLE]
    page.keyboard.type("  w2\n")  # Space selects the next node
    assert editor.rows()[0][:2] == ["s", "w2"]


def test_bad_input_is_explained_and_loses_nothing(page):
    editor = Editor(page, "/build?sample=shortcut")
    editor.press("Nodes (4)")
    editor.enter("Name of node 2", "w")
    expect(editor.message).to_contain_text("already named “w”")
    page.keyboard.press("Escape")
    editor.press("Arcs (6)")
    for label, text, cause in [
        ("Arc 1: c1", "-1", "negative"),
        ("Arc 1: c1", "3 km", "not a number"),
        ("Arc 1: c1", "", "missing"),
        ("Arc 1: c1", "1,000", "1000 or 1.000"),
        ("Arc 1: c1", "1e19", "too large"),
        ("Arc 1: c1", "1e-10", "decimals"),
        ("Arc 1: from", " ", "needs a name"),
        ("Name of objective 1", "c2", "already named"),
    ]:
        editor.enter(label, text)
        expect(editor.message).to_contain_text(cause)
        page.keyboard.press("Escape")
    for text, cause in [
        ("a,b,1,2\nb,c,1,x", "Line 2: “x” is not a number"),
        ("a,b,1,2\nb,c,1", "Line 2: It has 3 cells"),
        ("".join(f"s,{i},1,1\n" for i in range(limits.EDITOR_NODES)), "up to 200 nodes"),
        ("s,t,1,1\n" * limits.EDITOR_ARCS, "up to 1,000 arcs"),
    ]:
        editor.paste(text)
        expect(editor.message).to_contain_text(cause)
    assert editor.rows() == COUNTEREXAMPLE
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()


def test_hostile_names_stay_text_and_labels_stay_apart(page):
    names = ["</script>", "<b>x</b>", "![i](/x.png)", "$x$", "=1+1"]
    a, b, c, d, e = names
    ends = [(a, b), (a, b), (b, a), (b, c), (c, c), (c, d), (d, e)]
    editor = Editor(page)
    editor.paste_rows([["from", "to", b, c], *([*arc, "1", "2"] for arc in ends)])
    editor.enter("Title of the graph", "<img src=/x.png>")
    expect(editor.front).to_contain_text(f"1 efficient path from {a} to {e}")
    editor.reload()
    expect(page.locator(".gr-node title")).to_have_text(names)
    expect(editor.front.locator(".tmda-plot")).to_contain_text(c)
    expect(editor.field("Title of the graph")).to_have_value("<img src=/x.png>")
    expect(
        page.get_by_test_id("graph-editor").locator("img, script, b:text-is('x')")
    ).to_have_count(0)

    shapes = page.locator(".gr-label[data-arc]:not([data-hidden]) rect, .gr-disc")
    boxes = shapes.evaluate_all("all => all.map(shape => shape.getBoundingClientRect().toJSON())")
    assert len(boxes) == len(ends) + len(names)
    for p, q in combinations(boxes, 2):
        across = min(p["right"], q["right"]) - max(p["left"], q["left"])
        down = min(p["bottom"], q["bottom"]) - max(p["top"], q["top"])
        assert min(across, down) < 1


def test_only_a_name_that_would_reach_another_node_is_shortened(page):
    # A column of nodes close together, with room on both sides. The last two stand side by side.
    names = ["Hamburg", "Hannover", "Dortmund", "Stuttgart", "Nürnberg", "Regensburg", "Ingolstadt"]
    places = [(0, -y) for y in range(6)] + [(1, -5)]
    graph = graph_from_arcs([(tail, head, (1, 1)) for tail, head in pairwise(names)])
    graph = replace(graph, coordinates=np.array(places, float))
    Editor(page, f"/build?graph={encode_graph(graph)}")
    shown = page.locator(".gr-node text")
    expect(shown).to_have_count(len(names))
    texts = shown.all_text_contents()
    assert texts[:5] == names[:5]
    assert all("…" in text for text in texts[5:])


def test_a_map_of_cities_shows_every_name_whole(page):
    graph = cities()
    Editor(page, f"/build?graph={encode_graph(graph)}")
    expect(page.locator(".gr-node text")).to_have_text(list(graph.nodes))
