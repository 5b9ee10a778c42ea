"""Time the player in headless Chromium: loading, stepping by key, and scrubbing.

python -m benchmarks.player

A step is timed from the key press until the browser has painted every view. Loading is timed from
opening the link in a new tab with an empty cache, and includes recording the trace. A reload
has the app's files in the cache, and the server has the recording.
"""

import statistics
import subprocess
import time
from collections.abc import Callable, Iterable

from playwright.sync_api import Browser, Page, sync_playwright

import tmda
from tests.app_server import launch_chromium, running_app
from tmda import generate
from tmda.formats.link import encode_graph
from tmda.graph import Graph

LONG_TRACE = 5_000
MOVES = 50

# A null position is a press of the right arrow.
TIME_MOVES = """async (positions) => {
  const slider = document.querySelector('.tmda-player input[type="range"]');
  const times = [];
  for (const position of positions) {
    await new Promise((resolve) => setTimeout(resolve, 30));
    const start = performance.now();
    if (position === null) {
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    } else {
      slider.value = position;
      slider.dispatchEvent(new Event("input"));
    }
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (document.querySelector(".tmda-player").dataset.drawn !== slider.value);
    times.push(performance.now() - start);
  }
  return times;
}"""


def long_run(make: Callable[[int], Graph], sizes: Iterable[int]) -> str:
    """The link to the first of these graphs on which T-MDA takes `LONG_TRACE` steps."""
    for graph in map(make, sizes):
        assert graph.source is not None
        assert graph.target is not None
        ends = graph.nodes[graph.source], graph.nodes[graph.target]
        if len(tmda.trace(graph, *ends, algorithm="t-mda")) > LONG_TRACE:
            return f"graph={encode_graph(graph)}&algorithm=t-mda"
    raise ValueError("No graph is large enough.")


def time_load(page: Page, url: str) -> float:
    start = time.perf_counter()
    page.goto(url)
    page.wait_for_selector(".tmda-player[data-drawn]", timeout=120_000)
    return time.perf_counter() - start


def measure(browser: Browser, url: str) -> str:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    load = time_load(page, url)

    last = int(page.get_by_test_id("step-counter").inner_text().split("/")[1])
    page.evaluate(TIME_MOVES, [max(0, last * 3 // 4 - MOVES)])
    steps = page.evaluate(TIME_MOVES, [None] * MOVES)
    scrubs = page.evaluate(TIME_MOVES, [last * i // MOVES for i in range(MOVES, 0, -1)])
    reload = time_load(page, url)
    page.close()
    slow = statistics.quantiles(steps, n=20)[-1]
    return (
        f"{last:,} | {load:.1f} s | {reload:.1f} s | {statistics.median(steps):.0f} ms | "
        f"{slow:.0f} ms | {statistics.median(scrubs):.0f} ms"
    )


def main() -> None:
    runs = {
        "The counterexample, T-BDA": "sample=shortcut",
        "Three objectives, T-MDA": "sample=three-objectives",
        "Exponential front, T-MDA": long_run(
            lambda n: generate.exponential(stages=n), range(5, 12)
        ),
        "Grid, T-MDA": long_run(lambda n: generate.grid(width=n, height=n), range(5, 20)),
    }
    print("| Run | Steps | Load | Reload | Median step | 95th percentile | Median scrub |")
    print("|---|---|---|---|---|---|---|")
    app = running_app(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    with app as server, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        measure(browser, server.url)  # the server's first page also imports the app
        for name, query in runs.items():
            print(f"| {name} | {measure(browser, f'{server.url}/?{query}')} |", flush=True)


if __name__ == "__main__":
    main()
