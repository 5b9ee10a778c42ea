"""The graph in hand follows the visitor from page to page, and through a reload."""

import re

from playwright.sync_api import expect

from tests.browser.editing import Editor
from tests.browser.solving import (
    COUNTEREXAMPLE,
    accept,
    drop_files,
    end,
    graph_list,
    outcome,
    picked,
    solve,
    upload,
    wait_for_graph,
)
from tests.browser.waiting import wait_until_idle
from tmda import samples
from tmda.formats.link import encode_graph


def go_to(page, title):
    page.get_by_role("link", name=title, exact=True).click()


def test_an_upload_on_solve_is_stepped_through_with_one_click(page):
    editor = Editor(page)
    editor.paste_rows([["home", "work", "8", "9"]])
    expect(editor.costs).to_have_text(["(8, 9)"])
    go_to(page, "Solve")
    wait_for_graph(page, "Your graph")
    upload(page, {"roads.csv": COUNTEREXAMPLE})
    wait_for_graph(page, "roads.csv")
    solve(page, "v", "t")
    expect(outcome(page)).to_contain_text("2 efficient paths from v to t")

    go_to(page, "Step through")
    expect(page.get_by_test_id("step-counter")).to_be_visible()
    page.keyboard.press("End")
    expect(page.get_by_test_id("narration")).to_contain_text("2 points: (2, 4), (3, 2)")
    go_to(page, "Compare")
    expect(page.get_by_test_id("outcome")).to_contain_text("same front of 2 points")
    expect(graph_list(page)).to_have_value("roads.csv")

    go_to(page, "Build")
    editor.press("Keep my drawing")
    expect(graph_list(page)).to_have_value("Your graph")
    assert editor.rows() == [["home", "work", "8", "9"]]


def test_a_generated_graph_and_its_search_outlive_a_reload_and_back(page):
    page.goto("/solve?sample=shortcut&time_limit=50")
    page.get_by_role("button", name="Generate").click()
    for name in ("Width", "Height"):
        page.get_by_role("spinbutton", name=name).fill("4")
    page.get_by_role("button", name="Generate the graph").click()
    wait_for_graph(page, "Grid")
    solve(page, "0", "15")
    expect(outcome(page)).to_contain_text("from 0 to 15")
    found = outcome(page).locator("strong").inner_text()
    expect(page).to_have_url(re.compile("generate=grid&width=4.*target=15&time_limit=50&run=1"))

    page.reload()
    expect(outcome(page)).to_contain_text(f"{found} from 0 to 15")
    expect(page.get_by_role("button", name="50 s")).to_be_visible()

    page.get_by_role("button", name="Link").click()
    link = f"https://example.org/build?graph={encode_graph(samples.load('decoy'))}"
    page.get_by_role("dialog").get_by_role("textbox").fill(link)
    page.get_by_role("button", name="Open the link").click()
    wait_for_graph(page, samples.load("decoy").title)
    page.go_back()
    expect(graph_list(page)).to_have_value("Grid")
    expect(end(page, "Target")).to_have_value("15")


def test_roles_are_shown_and_changed_above_an_uploads_first_rows(page):
    rows = ["Gate,Library,4,9,no", "Library,Hall,3,9,yes", "Gate,Libary,2,9,yes", "X,Y,1,9,yes"]
    page.goto("/")
    expect(page.get_by_role("link", name="New here? Start with lesson 1")).to_be_in_viewport()
    page.get_by_role("button", name="Open", exact=True).filter(has_text="Open").click()
    page.get_by_role("menuitem", name="Upload").click()
    dialog = page.get_by_role("dialog", name="Upload a graph")
    dialog.wait_for()
    drop_files(page, {"campus.csv": "\n".join(["from,to,time,noise,oneway", *rows])})
    expect(dialog).to_contain_text("'yes' forward (3 rows), 'no' both ways (1 row)")
    expect(dialog.get_by_role("alert")).to_contain_text(["2 parts", "'Libary' is a dead end"])
    expect(dialog.locator(".tmda-column").first.locator("span")).to_have_text(
        [row.split(",")[0] for row in rows]
    )
    expect(dialog.get_by_role("combobox", name="Role of oneway")).to_have_value("direction")

    dialog.get_by_role("combobox", name="Role of noise").click()
    page.get_by_role("option", name="unused").click()
    expect(dialog).not_to_contain_text("'time', 'noise'")
    accept(page)
    expect(page.get_by_role("button", name="Gate → Hall")).to_be_visible()
    expect(page.get_by_test_id("narration")).to_contain_text("from Gate to Hall")


def test_a_large_graph_with_no_ends_asks_for_them_and_is_replayed(new_page):
    page = new_page(reduced_motion="reduce")  # which opens a replay on its last frame
    page.goto("/build")
    chain = "".join(f"n{i},n{i + 1},1,2\n" for i in range(300))
    upload(page, {"chain.csv": f"from,to,a,b\n{chain}"})
    go_to(page, "Step through")
    expect(page.get_by_text("needs a source and a target")).to_be_visible()
    for role, name in (("Source", "n0"), ("Target", "n300")):
        end(page, role).fill(name)
        end(page, role).press("Enter")
    expect(page.get_by_test_id("replay-sentence")).to_contain_text("found 1 efficient path")


def test_after_a_reload_an_upload_is_asked_for_and_its_query_is_kept(page):
    page.goto("/solve")
    drop_files(page, {"roads.csv": COUNTEREXAMPLE})
    page.get_by_text("Undirected").click()
    expect(page.get_by_text("12 arcs")).to_be_visible()
    accept(page)
    wait_for_graph(page, "roads.csv")
    solve(page, "t", "s")
    expect(page).to_have_url(re.compile("run=1"))

    page.reload()
    expect(page.get_by_text("roads.csv has to be chosen again")).to_contain_text("from t to s")
    page.get_by_role("button", name="Choose the file again").click()
    page.get_by_role("dialog").wait_for()
    upload(page, {"roads.csv": COUNTEREXAMPLE})
    expect(outcome(page)).to_contain_text("3 efficient paths from t to s")


def test_an_assumption_stands_beside_the_front_with_a_button_for_the_other_reading(page):
    rows = ["a,b,9,900,1", "c,b,1,500,2", "a,c,2,700,3", "b,d,X,100,4", "b,a,1,100,5", "d,a,X,9,1"]
    page.goto("/solve")
    drop_files(page, {"links.csv": "\n".join(["from,to,time,capacity,lanes", *rows])})
    page.get_by_role("button", name="Close the arcs with 'X'").click()
    expect(page.get_by_role("button", name="Closed: time is X")).to_be_visible()
    accept(page)
    solve(page, "a", "b")
    expect(picked(page)).to_contain_text("time 3")

    page.get_by_role("button", name="Read every row both ways").click()
    expect(picked(page)).to_contain_text("time 1")
    expect(page.get_by_text("one way only")).to_have_count(0)

    page.get_by_role("combobox", name="Costs").click()
    page.get_by_role("option", name="lanes").click()
    expect(outcome(page)).to_contain_text("2 efficient paths from a to b")


def test_the_reading_belongs_to_the_graph_and_outlasts_further_uploads(page):
    dialog, roads = page.get_by_role("dialog"), "from,to,time,toll,lanes\na,b,1,5,2\nc,b,2,1,3\n"
    page.goto("/solve")
    drop_files(page, {"roads.csv": roads})
    dialog.get_by_text("Undirected").click()
    expect(dialog).to_contain_text("4 arcs, costs 'time', 'toll'.")
    dialog.locator(".st-key-decision-Minimise label").get_by_text("lanes").click()
    expect(dialog).to_contain_text("4 arcs, costs 'time', 'toll', 'lanes'.")
    accept(page)
    wait_for_graph(page, "roads.csv")

    drop_files(page, {"plan.pdf": "%PDF-1.7"})
    expect(dialog.get_by_role("alert")).to_contain_text("plan.pdf is a PDF")
    expect(dialog.get_by_role("button", name="Use this graph")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(dialog).to_have_count(0)
    page.get_by_role("button", name="Change").click()
    expect(dialog).to_contain_text("4 arcs, costs 'time', 'toll', 'lanes'.")

    drop_files(page, {"roads.csv": roads.replace("lanes", "lanez")})
    expect(dialog.get_by_role("alert")).to_contain_text("Your choice “lanes=cost” does not fit")
    drop_files(page, {"roads (1).csv": roads + "c,d,1,1,1\n"})
    expect(dialog).to_contain_text("6 arcs, costs 'time', 'toll', 'lanes'.")
    accept(page)
    wait_for_graph(page, "roads (1).csv")


def type_a_formula(page, name, text):
    page.get_by_role("button", name="Add a cost").click()
    page.get_by_role("textbox", name="Name of the new cost").fill(name)
    wait_until_idle(page)
    page.get_by_role("combobox", name="Adds up").click()
    page.get_by_role("option", name="A formula").click()
    formula = page.get_by_role("textbox", name="Formula")
    formula.fill(text)
    page.get_by_role("button", name="Add this cost").click()
    return formula


def test_the_rows_on_which_a_formula_fails_can_be_skipped_from_its_form(page):
    page.goto("/solve")
    upload(page, {"speeds.csv": "from,to,km,speed\na,b,1,10\nb,c,2,0\nb,c,6,20"})
    wait_for_graph(page, "speeds.csv")
    type_a_formula(page, "hours", "km / speed")
    form = page.get_by_test_id("stPopoverBody")
    expect(form.get_by_role("alert")).to_contain_text("divides by zero")
    form.get_by_role("button", name="Skip the bad rows").click()
    expect(page.get_by_role("button", name="hours=km / speed")).to_be_visible()
    solve(page, "a", "c")
    expect(picked(page)).to_contain_text("hours 0.4")


def test_a_formula_is_typed_and_its_slope_is_signed_with_one_click(page):
    page.goto("/solve")
    upload(page, {"hills.csv": "from,to,km,rise,oneway\na,b,1,12,no\nb,c,2,-3,no\nc,d,1,-1,no"})
    wait_for_graph(page, "hills.csv")
    formula = type_a_formula(page, "climb", "km + rise")
    problem = page.get_by_test_id("stPopoverBody").get_by_role("alert")
    expect(problem).to_contain_text("line 3, cost 'climb': the formula gives -1")
    formula.fill("max(rise, 0) * 2")
    page.get_by_role("button", name="Add this cost").click()
    page.get_by_role("button", name="Negate it for the way back").click()
    expect(page.get_by_text("same in both directions")).to_have_count(0)
    solve(page, "c", "a")
    expect(picked(page)).to_contain_text("climb 6")
