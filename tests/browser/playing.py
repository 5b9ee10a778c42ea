"""Players in an exported page, where a new run costs no page load."""

import json

import tmda
from tmda import samples
from tmda.web.player.assets import VIEWS
from tmda.web.player.export import export_html
from tmda.web.player.recording import record

# `play` does what a link does: it hands the address and a step to a new player.
HELPERS = """async () => {
  await window.tmdaStarted;
  const { Player } = await import("tmda/player/player.js");
  window.drawn = async () => {
    // A change of size is noticed only at the end of the frame that made it.
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (!player.root.dataset.drawn);
  };
  window.play = (options, query = "") => {
    window.player?.destroy();
    history.replaceState(null, "", `?${query}`);
    window.player = new Player(document.querySelector("main"), options);
    return drawn();
  };
}"""


def open_modules(page, folder):
    """Opens a page with Plotly and the player's modules, and no player yet."""
    html = export_html(tmda.trace(samples.load("shortcut"), "s", "t"))
    file = folder / "modules.html"
    file.write_text(html.replace('start(document.querySelector("main"), data);', ""), "utf-8")
    page.goto(file.as_uri())
    page.evaluate(HELPERS)
    return page


def play(page, *runs, query="", **options):
    options = {"runs": [record(run) for run in runs], "views": VIEWS, "step": 0} | options
    # As one text, which Playwright passes on much faster than nested lists.
    page.evaluate("([text, query]) => play(JSON.parse(text), query)", [json.dumps(options), query])


def go_to(page, step):
    page.evaluate("(step) => (player.jump(step), drawn())", step)
