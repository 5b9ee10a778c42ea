import csv
import re
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.test_step_through import choose
from tmda.formats.link import encode_graph
from tmda.generate import generate
from tmda.graph import graph_from_arcs


def titles(page):
    return page.locator(".tp-stage > h2")


def counts(page, name):
    page.get_by_label("Count shown").select_option(name)
    return page.locator(".tl-run")


def test_the_wrong_point_is_found_flagged_and_shared(page, new_page):
    page.goto("/compare")
    expect(titles(page)).to_have_text(["A: T-MDA", "B: MDA"])
    expect(page.locator(".tp-panel:visible, .tmda-timeline")).to_have_count(5)
    choose(page, "Examples", "Replacement off")
    expect(titles(page)).to_have_text(["A: T-BDA", "B: T-BDA with no replacement rule"])
    expect(page.get_by_test_id("outcome")).to_contain_text("keeps (3, 5), which (3, 4) dominates")
    for view in page.locator(".tp-panel[data-view]:visible, .tmda-timeline").all():
        expect(view).to_be_in_viewport(ratio=0.99)

    page.get_by_role("button", name="First difference").click()
    expect(page.get_by_test_id("narration")).to_contain_text(["replaces it", "both stay"])
    expect(counts(page, "Front size")).to_have_text(["A 2", "B 3"])
    page.keyboard.press("End")
    expect(page.get_by_text("dominated, but kept")).to_have_count(1)
    expect(page).to_have_url(
        re.compile("sample=shortcut&a=t-bda&b=t-bda&b_off=replacement&step=57")
    )

    friend = new_page()
    friend.goto(page.url)
    expect(counts(friend, "Front size")).to_have_text(["A 3", "B 4"])
    friend.locator(".tl-track").first.click(position={"x": 0, "y": 20})
    expect(counts(friend, "Extractions")).to_have_text(["A 0", "B 0"])


def test_each_side_is_chosen_on_a_linked_graph_whose_names_stay_text(page):
    name = "<b>x</b>"
    graph = graph_from_arcs([("s", name, [1, 2]), (name, "t", [1, 2]), ("s", "t", [5, 1])])
    source, target = graph.nodes.find("s"), graph.nodes.find("t")
    link = encode_graph(replace(graph, source=source, target=target, title=name))
    page.goto(f"/compare?graph={link}")
    page.get_by_role("button", name="B: MDA").click()
    page.get_by_test_id("stPopoverBody").get_by_text("BT-BDA").click()
    expect(titles(page)).to_have_text(["A: T-MDA", "B: BT-BDA"])
    page.get_by_text("Pruning by front").click()
    expect(titles(page)).to_have_text(["A: T-MDA", "B: BT-BDA with no pruning by front"])
    page.keyboard.press("Escape")

    choose(page, "Examples", "Shortcuts off")
    expect(titles(page)).to_have_text(["A: T-BDA", "B: T-BDA with no shortcuts"])
    expect(page.get_by_test_id("outcome")).to_contain_text("same front of 2 points")
    expect(page.locator('[data-view="graph"]').first).to_contain_text(name)


def test_an_algorithm_that_does_not_fit_is_explained(page):
    page.goto("/compare?sample=three-objectives&a=t-bda")
    expect(page.get_by_role("alert")).to_contain_text("'t-bda' cannot run on this graph")
    expect(titles(page)).to_have_text(["A: T-MDA", "B: MDA"])


def test_an_experiment_is_plotted_and_downloaded(page):
    page.goto("/compare?experiment=bucket-heap&nodes=400")
    page.get_by_role("spinbutton", name="Queries").fill("4")
    page.get_by_role("button", name="Run").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").first.click()
    with open(download.value.path()) as file:
        rows = [(row["query"], row["queue"], row["status"]) for row in csv.DictReader(file)]
    assert rows == [(query, queue, "complete") for query in "1234" for queue in ("bucket", "heap")]
    expect(page.get_by_text("over 4 queries. Both find the same fronts.")).to_be_visible()
    expect(page.get_by_role("figure", name="Paths inserted").locator(".point")).to_have_count(4)
    expect(page.get_by_text("The paper has no figures for these")).to_be_visible()


def test_a_long_experiment_is_cancelled(page):
    page.goto("/compare?experiment=t-mda-mda&kind=grid&nodes=40000")
    page.get_by_role("button", name="Run").click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("The experiment was cancelled.")).to_be_visible()


def test_the_visitors_own_graph_comes_from_the_build_page(page):
    page.goto("/build?sample=trade-off")
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_test_id("outcome")).to_contain_text("same front of 2 points")
    expect(page).to_have_url(re.compile(r"compare\?graph="))

    page.goto("/compare?preset=replacement")  # a teacher's link still shows its own sample
    expect(page.get_by_test_id("outcome")).to_contain_text("keeps (3, 5)")


def test_runs_that_are_too_long_are_replayed(new_page):
    page = new_page(reduced_motion="reduce")  # which opens a replay on its last frame
    sentence = page.get_by_test_id("replay-sentence")
    page.goto(f"/compare?graph={encode_graph(generate('exponential', stages=14))}")
    expect(page.get_by_text("too many to step through")).to_be_visible()
    expect(sentence).to_contain_text(f"same front of {2**14:,} paths")

    choose(page, "Examples", "A whole city: Helsinki")
    expect(page.get_by_text("OpenStreetMap")).to_be_visible()
    choose(page, "Examples", "BT-BDA vs T-BDA")
    expect(page.get_by_text("BT-BDA takes two costs: length and main roads")).to_be_visible()
    expect(sentence).to_contain_text(re.compile("same front.*BT-BDA"))
    page.get_by_role("button", name="Solve it instead").click()
    expect(page).to_have_url(re.compile(r"/solve\?sample=helsinki"))
