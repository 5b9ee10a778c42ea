"""Several visitors on one server."""

import os
import re
import tomllib

import psutil
import pytest
from playwright.sync_api import expect

from tests.app_server import running_app
from tests.browser.solving import outcome, solve, start_endless_search, wait_for_graph
from tmda import limits
from tmda.ui.server.launcher import APP_FOLDER

SEARCHING = re.compile(r"[1-9][\d,]* paths so far")


@pytest.fixture(scope="module")
def server(browser):
    settings = {"TMDA_SOLVES": "1"}
    with running_app(env=os.environ | settings) as server:
        yield server


def test_the_server_listens_on_loopback_only_and_connects_nowhere_else(server, new_page):
    page = new_page(base_url=server.url)
    page.goto("/solve")
    wait_for_graph(page, "Helsinki")
    sockets = psutil.Process(server.pid).net_connections()
    assert {end.ip for s in sockets for end in (s.laddr, s.raddr) if end} == {"127.0.0.1"}


def test_a_second_visitor_waits_in_line_until_the_first_leaves(server, new_page):
    first, second = new_page(base_url=server.url), new_page(base_url=server.url)
    start_endless_search(first)
    expect(first.get_by_text(SEARCHING)).to_be_visible()

    second.goto("/solve?sample=shortcut")
    second.get_by_role("button", name="Upload").click()
    second.locator("input[type=file]").wait_for(state="attached")
    expect(second.get_by_text("large.gr")).to_have_count(0)
    second.get_by_role("button", name="Close").click()
    solve(second)
    expect(second.get_by_text("you are number 1 in line")).to_be_visible()

    first.close()
    expect(outcome(second)).to_contain_text("3 efficient paths from s to t")


def test_the_hosts_time_limit_stops_a_search(new_page):
    with running_app(env=os.environ | {"TMDA_TIME_LIMIT": "1"}) as server:
        page = new_page(base_url=server.url)
        start_endless_search(page)
        expect(page.get_by_text("The time limit was reached")).to_be_visible()
        page.close()


def test_the_upload_limit_in_the_settings_is_the_stated_one():
    settings = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text("utf-8"))
    assert settings["server"]["maxUploadSize"] == limits.UPLOAD_MB
