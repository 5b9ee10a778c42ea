"""Time a replay: recording it, opening it in headless Chromium, and drawing its frames.

python -m benchmarks.replay [WIDTH HEIGHT]

The graph is a grid of that many nodes. Opening is timed from the end of the search until the
exported file has painted its first frame. A frame is timed from a move of the scrubber until it is
painted. The searches on one grid differ in length, which shows what the size depends on.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import tmda
from tests.app_server import launch_chromium
from tmda import generate
from tmda.graph import Graph
from tmda.solving.replay import record
from tmda.web.replay.export import export_html
from tmda.web.replay.packing import pack

SIZE = 400, 126  # 200,000 arcs, on which MDA makes more than 10 million extractions
SHOWN = [["t-bda"], ["mda"], ["bt-bda", "t-bda"]]

TIME_FRAMES = """async (count) => {
  const slider = document.querySelector('.tmda-replay input[type="range"]');
  const times = [];
  for (let i = count; i > 0; i--) {
    const start = performance.now();
    slider.value = Math.round((slider.max * i) / count);
    slider.dispatchEvent(new Event("input"));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    // Taking a copy makes the browser finish what it has only planned to draw.
    for (const canvas of document.querySelectorAll("canvas")) await createImageBitmap(canvas);
    times.push(performance.now() - start);
  }
  return times;
}"""


def measure(browser: Browser, graph: Graph, algorithms: list[str], file: Path) -> list[str]:
    assert graph.source is not None
    assert graph.target is not None
    ends = graph.source, graph.target
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    started = time.perf_counter()
    for algorithm in algorithms:
        tmda.solve(graph, *ends, algorithm=algorithm, threads=1)
    solved = time.perf_counter()
    replays = [record(graph, ends, algorithm) for algorithm in algorithms]
    recorded = time.perf_counter()

    packed = pack(replays)
    file.write_text(export_html(packed), "utf-8")
    page.goto(file.as_uri())
    page.wait_for_selector(".tmda-replay[data-drawn]")
    opened = time.perf_counter()
    frames = page.evaluate(TIME_FRAMES, 30)
    page.close()
    return [
        " and ".join(replay.title for replay in replays),
        f"{sum(replay.extractions for replay in replays):,}",
        f"{max(len(replay.frames) for replay in replays)}",
        f"{(recorded - solved) / (solved - started):.2f}",
        f"{len(packed.data) / 1e6:.1f} MB",
        f"{opened - recorded:.1f} s",
        f"{statistics.median(frames):.0f} ms",
        f"{max(frames):.0f} ms",
    ]


def main() -> None:
    width, height = map(int, sys.argv[1:] or SIZE)
    graph = generate.grid(width, height)
    print(f"{graph.arc_count:,} arcs\n")
    print(
        "| Search | Extractions | Frames | Recorded / plain search time | Size | Opens in "
        "| Median frame | Slowest frame |"
    )
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, file = launch_chromium(playwright), Path(folder) / "replay.html"
        for algorithms in SHOWN:
            measure(browser, generate.grid(8, 8), algorithms, file)  # compiles the kernels
            print(f"| {' | '.join(measure(browser, graph, algorithms, file))} |", flush=True)


if __name__ == "__main__":
    main()
