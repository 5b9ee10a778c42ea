"""From a map layer to routes on the street, as docs/example.md tells it."""

import json
import re

import geopandas
import pytest
import shapely
from playwright.sync_api import expect

from tests.browser.solving import download, end, outcome, picked, solve, upload, wait_for_graph
from tests.browser.waiting import wait_until_idle
from tmda import samples

LAYER = samples.FOLDER / "helsinki-streets.zip"


def add_busy(page):
    page.get_by_role("button", name="Add a cost").click()
    page.get_by_role("textbox", name="Name of the new cost").fill("busy")
    expect(page.get_by_role("combobox", name="Only where")).to_have_value("highway")
    for value in ("primary", "secondary"):
        wait_until_idle(page)
        page.get_by_role("combobox", name="Values").fill(value)
        page.get_by_role("option", name=f"{value} (").click()
    page.get_by_role("textbox", name="Name of the new cost").focus()  # closes the list of values
    wait_until_idle(page)
    page.get_by_role("button", name="Add this cost").click()
    expect(page.get_by_role("textbox", name="Max busy")).to_be_visible()
    wait_until_idle(page)


def test_a_shapefile_gives_routes_on_its_own_lines(page):
    page.goto("/solve?sample=shortcut")
    upload(page, {LAYER.name: LAYER.read_bytes()})
    wait_for_graph(page, LAYER.name)
    add_busy(page)
    end(page, "Source").fill("24.9370, 60.1655")
    end(page, "Source").press("Enter")
    expect(page.get_by_text("the latitude comes first")).to_be_visible()
    solve(page, "60.1655, 24.9370", "60.1780, 24.9500")
    expect(outcome(page)).to_contain_text("efficient paths")
    expect(page.get_by_text(re.compile(r"The target is node \d+, \d m from"))).to_be_visible()
    expect(picked(page)).to_contain_text(re.compile(r"along .*Mikonkatu", re.I))
    scale_bar = page.locator(".tmda-scale-bar")
    expect(scale_bar).to_have_text("500 m")
    page.get_by_role("figure", name="The picked path").get_by_label("Zoom in").click()
    expect(scale_bar).to_have_text("200 m")

    features = json.loads(download(page, "GeoJSON")[1])["features"]
    streets = geopandas.read_file(LAYER)
    routes = geopandas.GeoDataFrame.from_features(features, crs="EPSG:4326").to_crs(streets.crs)
    assert len(routes) > 1
    assert routes.within(shapely.union_all(streets.buffer(0.01))).all()
    # The projection stretches lengths by less than half a percent.
    assert routes.geometry.length.tolist() == pytest.approx(routes["length"].tolist(), rel=0.005)
    main_roads = streets[streets["highway"].isin(["primary", "secondary"])]
    on_main_roads = routes.intersection(shapely.union_all(main_roads.buffer(0.01)))
    assert on_main_roads.length.tolist() == pytest.approx(routes["busy"].tolist(), abs=5)

    page.keyboard.press("Escape")
    page.get_by_role("button", name="Pin").click()
    expect(page.get_by_role("region", name="The pinned paths")).to_be_visible()
    solve(page, target="60.1760, 24.9500")
    expect(page.get_by_text("Unpinned 1 path that this front does not have")).to_be_visible()
