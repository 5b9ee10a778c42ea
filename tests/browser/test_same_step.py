"""A step looks the same however it was reached."""

import pytest

import tmda
from tests.browser.test_step_through import drawn, opened
from tmda import samples
from tmda.algorithms import playable
from tmda.ui.widgets.player.assets import VIEWS
from tmda.ui.widgets.player.export import export_html
from tmda.ui.widgets.player.recording import record

# Everything that is drawn or written in the views, and how far each of them is scrolled.
LOOK = """() => [...document.querySelectorAll(".tp-stages *")].flatMap((element) => {
  const read = (...names) => names.map((name) => element.getAttribute(name)).join(" ");
  if (element.closest("defs, [hidden]")) return [];
  if (element.matches(".tp-body")) return `scrolled by ${element.scrollTop}`;
  if (element.matches("path, text")) {
    // Plotly reuses elements, and leaves styles of a fill or an outline that is switched off.
    const { style } = element;
    const fill = style.fill !== "none" && [style.fill.replace(/#[\\w-]+/, ""), style.fillOpacity];
    const outline = parseFloat(style.strokeWidth) && [style.stroke, style.strokeWidth];
    const rest = [style.opacity, style.strokeDasharray, style.fontSize, style.fontWeight];
    return `${element.textContent} ${read("d", "x", "y", "transform")} ${[fill, outline, rest]}`;
  }
  if (element instanceof SVGElement || element.matches(".tp-plot *")) return [];
  return `${element.children.length ? "" : element.textContent} ${read("aria-current", "title")}`;
})"""

# A link only hands its step to a new player, so a new player stands in for each page load.
ARRIVE_IN_EVERY_WAY = f"""async ([run, views, step]) => {{
  const {{ Player }} = await import("tmda/player/player.js");
  const look = {LOOK};
  let player;
  const drawn = async () => {{
    do await new Promise(requestAnimationFrame);
    while (player.root.dataset.drawn !== String(player.position));
  }};
  const open = (step) => {{
    player?.destroy();
    player = new Player(document.querySelector("main"), {{ runs: [run], views, step }});
    return drawn();
  }};
  const press = async (key, times) => {{
    for (let i = 0; i < times; i++) {{
      document.body.dispatchEvent(new KeyboardEvent("keydown", {{ key }}));
      await drawn();
    }}
  }};
  const scrub = (value) => {{
    Object.assign(player.controls.slider, {{ value }}).dispatchEvent(new Event("input"));
    return drawn();
  }};

  const looks = {{}};
  await open(step);
  looks.link = look();
  await scrub(player.last);
  await scrub(step);
  looks.scrubber = look();
  await scrub(step + 3);
  await press("ArrowLeft", 3);
  looks.backwards = look();
  await scrub(step - 4);
  await press("ArrowRight", 4);
  looks.keys = look();
  player.destroy();
  return looks;
}}"""


@pytest.fixture
def page_with_modules(page, tmp_path):
    """An exported page with Plotly and the player's modules, whose own player is not started."""
    html = export_html(tmda.trace(samples.load("shortcut"), "s", "t"))
    file = tmp_path / "modules.html"
    file.write_text(html.replace('start(document.querySelector("main"), data);', ""), "utf-8")
    page.goto(file.as_uri())
    return page


def test_keys_the_scrubber_and_going_back_give_what_a_link_gives(page_with_modules):
    for name, share in {"decoy": 0.75, "nqp-lists": 0.6, "three-objectives": 0.85}.items():
        graph = samples.load(name)
        ends = graph.nodes[graph.source], graph.nodes[graph.target]
        for algorithm in playable(len(graph.objectives)):
            run = tmda.trace(graph, *ends, algorithm=algorithm)
            arguments = [record(run), VIEWS, int(share * len(run))]
            looks = page_with_modules.evaluate(ARRIVE_IN_EVERY_WAY, arguments)
            assert len(looks["link"]) > 100
            for way in ("scrubber", "backwards", "keys"):
                assert looks[way] == looks["link"], f"{algorithm} on {name}, by {way}"


def test_no_highlight_of_an_earlier_step_stays_in_the_app(page):
    link = "/?sample=decoy&algorithm=t-mda&step={}"
    opened(page, link.format(35))
    for _ in range(35):
        page.keyboard.press("ArrowRight")
        drawn(page)
    stepped = page.evaluate(LOOK)
    assert opened(page, link.format(70)).evaluate(LOOK) == stepped
