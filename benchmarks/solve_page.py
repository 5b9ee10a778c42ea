"""Time the Solve page in headless Chromium, with a large front on a large map.

python -m benchmarks.solve_page

An action is timed until the page has run again and the browser has painted it.
"""

import statistics
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from playwright.sync_api import Page, expect, sync_playwright

from tests.app_server import launch_chromium, running_app
from tests.browser.solving import upload
from tmda.formats import write_graph
from tmda.generate import generate
from tmda.graph import Graph

STAGES = 15
REPEATS = 9

# Resolves once the figure with this label has been drawn anew.
AWAIT_DRAWING = """(label) => {
  const plot = document.querySelector(`.tmda-chart[aria-label^="${label}"]`);
  window.drawing = new Promise((resolve) =>
    plot.once("plotly_react", () => requestAnimationFrame(() => setTimeout(resolve))));
}"""


def large_front_on_a_large_map() -> Graph:
    """Roads too dear to use, and across them a chain of choices from the source to the target."""
    roads, chain = generate("road", nodes=75_000), generate("exponential", stages=STAGES)
    stops = np.linspace(0, len(roads.nodes) - 1, STAGES + 1).astype(np.int32)
    return replace(
        roads,
        tails=np.append(roads.tails, stops[chain.tails]),
        heads=np.append(roads.heads, stops[chain.heads]),
        costs=np.vstack([roads.costs + 2**STAGES, chain.costs]),
        source=int(stops[0]),
        target=int(stops[-1]),
    )


def timed(page: Page, figure: str, action: Callable[[], None]) -> float:
    page.evaluate(AWAIT_DRAWING, figure)
    start = time.perf_counter()
    action()
    page.evaluate("window.drawing")
    seconds = time.perf_counter() - start
    page.wait_for_timeout(500)
    return seconds


def main() -> None:
    graph = large_front_on_a_large_map()
    with running_app() as server, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        expect.set_options(timeout=180_000)
        page.goto(f"{server.url}/solve")
        upload(page, {"large.json": write_graph(graph, "json")})
        page.get_by_role("button", name="Solve").click()
        page.get_by_text(f"{2**STAGES:,} efficient paths").wait_for()
        page.locator(".tmda-chart[data-ready]").nth(1).wait_for()

        next_path = page.get_by_role("button", name="Next")
        budget = page.get_by_role("slider").first
        zoom = page.get_by_role("button", name="Zoom in").last
        print(f"\n{2**STAGES:,} paths, {graph.arc_count:,} arcs\n\n| Action | Median |\n|---|--:|")
        for name, figure, action in (
            ("Pick a path", "The Pareto front", lambda: next_path.press("Enter")),
            ("Move a budget", "The Pareto front", lambda: budget.press("ArrowLeft")),
            ("Zoom until the map is sharp", "The picked path", lambda: zoom.press("Enter")),
        ):
            times = [timed(page, figure, action) for _ in range(REPEATS)]
            print(f"| {name} | {statistics.median(times):.2f} s |")


if __name__ == "__main__":
    main()
