"""A run as a page that needs no server."""

import shutil

from playwright.sync_api import expect

import tmda
from tmda import samples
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
