import json
import re

from playwright.sync_api import expect

from tests.browser.solving import (
    COUNTEREXAMPLE,
    accept,
    download,
    downloaded_costs,
    drop_files,
    end,
    graph_list,
    outcome,
    picked,
    solve,
    start_endless_search,
    upload,
    wait_for_graph,
)
from tests.browser.waiting import wait_until_idle
from tmda import samples
from tmda.formats.link import encode_graph


def button(page, name):
    return page.get_by_role("button", name=name)


def click_centre(page, element):
    """Plotly's shapes lie under a layer that takes the clicks."""
    box = element.bounding_box()
    centre = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*centre)
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.click(*centre)


def test_upload_a_file_explore_its_front_and_download_it(page):
    page.goto("/solve")
    upload(page, {"roads.csv": COUNTEREXAMPLE})
    wait_for_graph(page, "roads.csv")
    expect(page.get_by_text("4 nodes, 6 arcs, costs 'time', 'toll'")).to_be_visible()
    solve(page, "s", "tt")
    expect(page.get_by_text("The nearest names are 't'")).to_be_visible()
    solve(page, target="t")
    expect(outcome(page)).to_contain_text("3 efficient paths from s to t")
    wait_until_idle(page)
    expect(picked(page)).to_contain_text("time 3 · toll 4")

    front = page.get_by_role("figure", name="The Pareto front")
    expect(front).to_have_attribute("data-ready", "")
    click_centre(page, front.locator(".scatterlayer .trace").nth(1).locator(".point").last)
    expect(picked(page)).to_contain_text("s → v → w → t")
    page.get_by_role("slider", name="time at most").press("Home")
    expect(page.get_by_text("1 of 3 paths keep")).to_be_visible()
    expect(picked(page)).to_contain_text("time 1 · toll 10")

    expect(page.get_by_role("textbox", name="Max time")).to_have_value("1")
    assert downloaded_costs(page) == [[1, 10]]
    page.get_by_text("All paths (3)").click()
    wait_until_idle(page)
    assert downloaded_costs(page) == [[1, 10], [3, 4], [4, 3]]
    assert len(download(page, "CSV")[1].splitlines()) == 4
    button(page, "Command").click()
    expect(page.get_by_text("tmda solve roads.csv -s s -t t")).to_be_visible()


def test_cancel_a_large_search_and_download_the_partial_front(page):
    grid = start_endless_search(page)
    expect(page.get_by_text(re.compile(r"[1-9][\d,]* paths so far"))).to_be_visible()
    expect(page.get_by_role("figure", name="The front so far")).to_be_visible()
    end(page, "Source").fill("0")
    end(page, "Source").press("Enter")
    expect(page.get_by_text("The settings have changed")).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text("Partial front.")).to_be_visible()
    front = page.get_by_role("figure", name="The Pareto front")
    expect(front.locator(".legend")).to_contain_text(re.compile(r"Complete: c\d below \d+"))

    name, text = download(page, "JSON")
    answer = json.loads(text)
    assert (name, answer["status"]) == ("partial-front.json", "cancelled")
    assert answer["source"] == grid.name(grid.source)  # so the new source did not restart it
    assert answer["paths"]
    for path in answer["paths"]:
        assert path["cost"] == grid.costs[path["arcs"]].sum(axis=0).tolist()


def test_helsinki_in_every_view_and_as_geojson(page):
    page.goto("/solve")
    wait_for_graph(page, "Helsinki")
    solve(page)
    expect(outcome(page)).to_contain_text("paths from Bulevardi to near Hakaniemenranta")
    expect(outcome(page)).to_contain_text("LTMOA*")
    wait_until_idle(page)
    expect(page.get_by_text("OpenStreetMap")).to_be_visible()
    front = page.get_by_role("figure", name="The Pareto front")
    page.get_by_role("radio", name="3D").click()
    expect(front.locator("canvas").first).to_be_attached()
    page.get_by_role("radio", name="Parallel").click()
    expect(front.locator(".xtick")).to_have_text(["length (m)", "main roads (m)", "cobbles (m)"])

    page.get_by_role("tab", name="Weights").click()
    for cost in ("main roads", "cobbles"):
        page.get_by_role("slider", name=f"Weight of {cost}").press("Home")
    expect(picked(page)).to_contain_text(re.compile("Path 1:.*Best in length"))
    page.get_by_role("tab", name="Table").click()
    expect(page.get_by_test_id("stDataFrame")).to_be_visible()

    x, y = json.loads(download(page, "GeoJSON")[1])["features"][0]["geometry"]["coordinates"][0]
    assert (round(x), round(y)) == (25, 60)

    button(page, "Replay").click()
    expect(page.locator(".tmda-replay[data-drawn]")).to_be_visible()


def test_budgets_representatives_and_pins_choose_a_route(page):
    # Three stages, each with a free choice of which cost pays 1, 2 or 4: (k, 7 - k) for each k.
    stages = [("s", "a", 1), ("a", "b", 2), ("b", "t", 4)]
    rows = "".join(f"{u},{v},{cost},0\n{u},{v},0,{cost}\n" for u, v, cost in stages)
    page.goto("/solve?sample=shortcut")
    upload(page, {"chain.csv": f"from,to,time,toll\n{rows}"})
    wait_for_graph(page, "chain.csv")

    def type_in(field, text):
        field.fill(text)
        field.press("Enter")

    def downloaded_rows():
        wait_until_idle(page)
        name, text = download(page, "CSV")
        page.keyboard.press("Escape")
        return name, [line.split(",")[:3] for line in text.splitlines()[1:]]

    most_toll = page.get_by_role("textbox", name="Max toll")
    type_in(most_toll, "cheap")
    expect(page.get_by_role("alert")).to_contain_text("The budget for 'toll' is 'cheap'")
    most_toll.fill("6")
    solve(page)
    expect(outcome(page)).to_contain_text("7 efficient paths from s to t, with toll at most 6")
    page.get_by_role("radio", name="time", exact=True).click()
    expect(picked(page)).to_contain_text("time 1 · toll 6 · Best in time within the budgets")
    type_in(most_toll, "4.5")
    expect(picked(page)).to_contain_text("Path 3: time 3 · toll 4")
    expect(page).to_have_url(re.compile("max_toll=4.5&run=1"))

    button(page, "Pin").click()
    expect(page.get_by_role("row", name="Path 3")).to_be_visible()
    page.get_by_role("tab", name="Representatives").click()
    type_in(page.get_by_role("spinbutton", name="Paths to show"), "3")
    expect(page.get_by_text("Other efficient paths")).to_be_visible()
    spread = [["3", "3", "4"], ["5", "5", "2"], ["7", "7", "0"]]
    assert downloaded_rows() == ("front-representatives.csv", spread)

    button(page, "Previous").click()
    expect(picked(page)).to_contain_text("Path 7:")
    button(page, "Pin").first.click()
    cells = page.get_by_role("row", name="Path 7").get_by_role("cell")
    expect(cells).to_have_text(["7 +4", "0 −4", "2 of 3 arcs"])
    network = page.get_by_role("figure", name="The picked path")
    expect(network.locator(".legendtext")).to_have_text(["Path 3", "Path 7", "Shared by all"])

    type_in(most_toll, "7")
    expect(page.get_by_text("The settings have changed")).to_be_visible()


def test_a_linked_graph_takes_its_ends_from_clicks_on_the_map(page):
    page.goto(f"/solve?graph={encode_graph(samples.load('shortcut'))}")
    network = page.get_by_role("figure", name="The network")
    expect(network).to_have_attribute("data-ready", "")
    nodes = network.locator(".trace", has_text="w")
    names = nodes.locator(".textpoint").all_text_contents()
    for role, name in (("Source", "v"), ("Target", "w")):
        wait_until_idle(page)
        click_centre(page, nodes.locator(".point").nth(names.index(name)))
        expect(end(page, role)).to_have_value(name)
    solve(page)
    expect(picked(page)).to_contain_text("c1 2 · c2 0")

    page.get_by_role("tab", name="Graph").click()
    for role, name in (("Source", "w"), ("Target", "s")):
        expect(network).to_have_attribute("data-ready", "")
        wait_until_idle(page)
        click_centre(page, nodes.locator(".point").nth(names.index(name)))
        expect(end(page, role)).to_have_value(name)
    expect(page.get_by_text("The source reaches 1 of the other 3 nodes")).to_be_visible()


def test_faulty_and_ambiguous_files_are_asked_about_and_lose_nothing(page):
    page.goto("/solve?sample=shortcut")
    drop_files(page, {"typo.csv": COUNTEREXAMPLE.replace("1,10", "1,1O")})
    expect(page.get_by_role("alert")).to_contain_text("line 3")
    expect(page).to_have_url(re.compile("sample=shortcut"))
    button(page, "Skip the bad rows").click()
    accept(page)
    wait_for_graph(page, "typo.csv")
    expect(page.get_by_text(re.compile("Skipped .*line 3"))).to_be_visible()

    drop_files(page, {"marks.csv": "from\tto\ttime\ns\tt\t1,250\n"})
    button(page, "comma").click()
    accept(page)
    wait_for_graph(page, "marks.csv")
    solve(page, "t", "s")
    expect(page.get_by_text("There is a path the other way")).to_be_visible()
    solve(page, "s", "t")
    expect(picked(page)).to_contain_text("time 1.25")


def test_a_note_names_the_control_that_changes_the_encoding(page):
    page.goto("/solve?sample=shortcut")
    drop_files(page, {"old.csv": "from,to,déjà,note\nKöln,Genève,1,x\n".encode("cp1252")})
    expect(page.get_by_text("give its code page with “Encoding”")).to_be_visible()
    expect(page.get_by_text("--")).to_have_count(0)
    encoding = page.get_by_role("combobox", name="Encoding")
    encoding.hover()  # which scrolls to it. Scrolling along with the click would close its list
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    encoding.click()
    page.get_by_role("option", name="cp1251").click()
    expect(page.get_by_text("costs 'dйjа'")).to_be_visible()
    accept(page)
    expect(end(page, "Source")).to_have_value("Kцln")
    expect(button(page, "Solve")).to_be_in_viewport(ratio=1)
    start = page.locator(":has(> .st-key-solve-start)")
    expect(start).to_have_css("position", "sticky")
    solve(page, "Koln")
    expect(start).to_have_css("position", "static")  # or it would cover the nearest names


def test_names_stay_text(page):
    nodes = ["</script>", "![i](/x.png)", "$x$ :smile: www.a.org", "=1+1 -> *a* a@b.org"]
    costs = ["<b>x</b>", "$y$ :red[%{x}]"]
    a, b, c, d = nodes
    rows = [("from", "to", *costs), (a, b, 1, 3), (a, b, 3, 1), (b, c, 1, 1), (c, d, 1, 1)]
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto("/solve")
    upload(page, {"names.csv": "\n".join(",".join(map(str, row)) for row in rows)})
    wait_for_graph(page, "names.csv")
    solve(page, a, d)

    def text_of(element):
        return element.text_content().replace("\u2060", "")

    expect(picked(page)).to_be_visible()
    wait_until_idle(page)
    assert " → ".join(nodes) in text_of(picked(page))
    assert f"{costs[0]} 3 · {costs[1]} 5" in text_of(picked(page))
    expect(page.locator(".xtitle")).to_have_text(costs[0])
    expect(page.locator(".ytitle")).to_have_text(costs[1])
    expect(page.locator(".textpoint")).to_have_text([*nodes, "source", "target"])
    assert page.locator(".st-key-solve-page").locator("a, img, .katex").count() == 0
    assert not [url for url in requests if "x.png" in url]


def test_a_search_that_meets_its_limit_suggests_a_front_within_5_percent(page):
    page.goto("/solve?generate=grid&width=60&height=60&objectives=3&memory_limit=2&run=1")
    expect(page.get_by_text("choose Within 5% and solve again")).to_be_visible(timeout=60_000)
    page.goto("/solve?generate=grid&width=40&height=40&objectives=3")
    page.get_by_role("radio", name="Within 5%").click()
    wait_until_idle(page)
    solve(page)
    expect(outcome(page)).to_contain_text("paths within 5% of the front")
    expect(page).to_have_url(re.compile(r"epsilon=0\.05"))
    name, text = download(page, "JSON")
    assert (name, json.loads(text)["epsilon"]) == ("approximate-front.json", 0.05)
    page.keyboard.press("Escape")
    for cost in ("c1", "c2"):
        page.get_by_role("slider", name=f"{cost} at most").press("Home")
        expect(page).to_have_url(re.compile(f"max_{cost}="))
    expect(page.get_by_text("but another may. Press Solve")).to_be_visible()


def test_stops_several_ends_and_everywhere_by_link_click_and_reload(page):
    page.goto("/solve?sample=decoy")
    wait_for_graph(page, samples.load("decoy").title)
    button(page, "Link").click()
    link = "https://example.org/solve?sample=shortcut&costs=c2,c1&max_c2=4&via=v&run=1"
    page.get_by_role("dialog").get_by_role("textbox").fill(link)
    button(page, "Open the link").click()
    expect(outcome(page)).to_contain_text("1 efficient path from s to t via v, with c2 at most 4")
    expect(picked(page)).to_contain_text("c2 3 · c1 4")
    button(page, "Replay").click()
    expect(page.get_by_text("Replay shows only a search from one source")).to_be_visible()

    def click_node(figure, name):
        network = page.get_by_role("figure", name=figure)
        expect(network).to_have_attribute("data-ready", "")
        wait_until_idle(page)
        nodes = network.locator(".trace", has_text="w")
        names = nodes.locator(".textpoint").all_text_contents()
        click_centre(page, nodes.locator(".point").nth(names.index(name)))

    page.get_by_role("button", name="Remove", exact=True).click()
    page.get_by_role("tab", name="Graph").click()
    button(page, "Add a stop or an end").click()
    page.get_by_role("menuitem", name="Another target").click()
    expect(page.get_by_role("radio", name="another target")).to_be_checked()
    click_node("The network", "w")
    expect(end(page, "Target 2")).to_have_value("w")
    expect(page.locator(".textpoint", has_text="target 2")).to_be_visible()
    end(page, "Target 2").fill("x")
    solve(page)
    expect(page.get_by_text("Correct or remove each end")).to_be_visible()
    end(page, "Target 2").fill("w")
    solve(page)
    expect(outcome(page)).to_contain_text("2 efficient paths from s to t or w")

    page.get_by_text("To everywhere", exact=True).click()
    expect(page.get_by_text("It leaves out the other targets.")).to_be_visible()
    solve(page)
    expect(outcome(page)).to_contain_text("4 of 4 nodes reached from s, with c2 at most 4")
    click_node("Each node in the colour", "w")
    expect(picked(page)).to_contain_text("c2 1 · c1 3")
    expect(page).to_have_url(re.compile("target=w.*all=1.*run=1"))
    page.reload()
    expect(page.get_by_text("2 efficient paths to w")).to_be_visible()
    slider = page.get_by_role("slider", name="c1 at most")
    for most in (3, 2):
        wait_until_idle(page)
        slider.press("ArrowLeft")
        expect(end(page, "Max c1")).to_have_value(str(most))
    expect(outcome(page)).to_contain_text("3 of 4 nodes reached")
    expect(picked(page)).to_contain_text("c2 2 · c1 2")
    button(page, "Download all").click()
    rows = download(page, "CSV")[1].splitlines()
    assert sorted(rows[1:]) == ["s,s,complete,0,0", "s,v,complete,1,1", "s,w,complete,2,2"]

    page.keyboard.press("Escape")
    page.get_by_role("radio", name="To the target").click()
    expect(page.get_by_text("From everywhere", exact=True)).to_be_visible()
    solve(page)
    expect(outcome(page)).to_contain_text("3 of 4 nodes with a path to w, with")
    click_node("Each node in the colour", "v")
    expect(picked(page)).to_contain_text("c2 0 · c1 2")
    expect(page).to_have_url(re.compile("source=v.*all=1.*all_end=target.*run=1"))
    page.reload()
    expect(page.get_by_text("1 efficient path from v")).to_be_visible()

    graph_list(page).click()
    page.get_by_role("option", name=samples.load("trade-off").title).click()
    wait_for_graph(page, samples.load("trade-off").title)
    page.get_by_role("tab", name="Front").click()
    named = f"This answer is for {samples.load('shortcut').title}"
    expect(page.get_by_text(named)).to_be_visible()
