"""A step looks the same however it was reached."""

from playwright.sync_api import expect

import tmda
from tests.browser.playing import open_modules, play
from tests.browser.test_step_through import drawn, opened
from tests.browser.waiting import wait_until_idle
from tmda import generate, samples
from tmda.algorithms import playable

# Everything that is drawn or written in the views, and how far each of them is scrolled.
LOOK = """() => [...document.querySelectorAll(".tp-stages *")].flatMap((element) => {
  const read = (...names) => names.map((name) => element.getAttribute(name)).join(" ");
  if (element.closest("defs, [hidden]")) return [];
  if (element.matches(".tp-body")) return `scrolled by ${element.scrollTop}`;
  if (element.closest(".gr-drawing, .tp-sheet")) {
    const { fill, stroke, strokeWidth, strokeDasharray } = getComputedStyle(element);
    const place = read("d", "x", "y", "width", "font-size", "transform");
    return String([element.textContent, place, fill, stroke, strokeWidth, strokeDasharray]);
  }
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

ARRIVE_IN_EVERY_WAY = f"""async (step) => {{
  const look = {LOOK};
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
  return looks;
}}"""


def test_keys_the_scrubber_and_going_back_give_what_a_link_gives(page, tmp_path):
    open_modules(page, tmp_path)
    shares = {"decoy": 0.75, "nqp-lists": 0.6, "three-objectives": 0.85}
    cases = [
        (graph, algorithm, share, "")
        for name, share in shares.items()
        for graph in [samples.load(name)]
        for algorithm in playable(len(graph.objectives))
    ]
    # Here the labels and the part in sight change from step to step.
    cases.append((generate.grid(width=6, height=6), "t-mda", 0.7, "follow=1&panels=graph,table"))
    # Here the lists change their heights.
    cases.append((generate.grid(width=4, height=4), "t-mda", 0.7, "projector=1"))
    for graph, algorithm, share, query in cases:
        run = tmda.trace(
            graph, graph.nodes[graph.source], graph.nodes[graph.target], algorithm=algorithm
        )
        step = int(share * len(run))
        play(page, run, step=step, query=query)
        looks = page.evaluate(ARRIVE_IN_EVERY_WAY, step)
        assert len(looks["link"]) > 100
        for way in ("scrubber", "backwards", "keys"):
            assert looks[way] == looks["link"], f"{algorithm} on {graph.title}, by {way}"


def settled(page, link):
    """Streamlit's font and widgets may arrive after the player is drawn, and change its size."""
    opened(page, link)
    wait_until_idle(page)
    page.get_by_role("button", name="Switches").wait_for()
    expect(page.locator("[data-testid*=Skeleton]")).to_have_count(0)
    # A change of size is noticed only at the end of the frame that made it.
    page.evaluate("""async () => {
      await document.fonts.ready;
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    }""")
    return drawn(page)


def test_no_highlight_of_an_earlier_step_stays_in_the_app(page):
    link = "/?sample=decoy&algorithm=t-mda&step={}"
    settled(page, link.format(35))
    for _ in range(35):
        page.keyboard.press("ArrowRight")
        drawn(page)
    stepped = page.evaluate(LOOK)
    assert settled(page, link.format(70)).evaluate(LOOK) == stepped
