"""Measure what surrounds a search: start-up, compiling, preprocessing, stopping and memory.

python -m benchmarks.footprint [--instances DIR]

Needs Linux, for the peak memory of a child process.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import tmda
from benchmarks.search import print_header, print_row, title
from tmda import samples
from tmda.formats import write_graph
from tmda.generate import generate


def command(*arguments: object, cache: Path | None = None) -> tuple[float, float]:
    """The seconds and the peak megabytes of a whole `tmda` process."""
    line = [sys.executable, "-m", "tmda", *map(str, arguments)]
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(line, stdout=quiet, stderr=quiet, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        raise SystemExit(f"Failed: {' '.join(line)}")
    return time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e6


def process_table(folder: Path, instances: Path | None) -> None:
    print_header("Whole process", "Time, s", "Peak, MB", text_columns=1)

    def show(name: str, *arguments: object, runs: int = 3, cache: Path | None = None) -> None:
        measured = [command("solve", *arguments, cache=cache) for _ in range(runs)]
        seconds, peak = map(statistics.median, zip(*measured, strict=True))
        print_row(name, f"{seconds:.2f}", f"{peak:,.0f}")

    small = folder / "shortcut.json"
    small.write_bytes(write_graph(samples.load("shortcut"), "json"))
    show("The counterexample, empty cache", small, runs=1, cache=folder / "cache")
    # `auto` compiles nothing for so small a graph. With a named queue it runs as on a large one.
    large_way = small, "--queue", "bucket"
    show("With `--queue bucket`, first compile", *large_way, runs=1, cache=folder / "cache")
    show("With `--queue bucket`, warm cache", *large_way, cache=folder / "cache")
    third = "With `--queue bucket` and a third cost, first compile"
    show(third, *large_way, "--add-hops", runs=1, cache=folder / "other")
    if instances:
        ends = "-s", 90000, "-t", 90001
        show("`grid300-2d` 90000→90001", instances / "grid300-2d.gr.gz", *ends)
    road = folder / "road.gr"
    command("generate", "road", "--nodes", 10**6, "-o", road)
    show("Road, 1,000,000 nodes, 200201→800801", road, "-s", 200201, "-t", 800801, runs=1)


def median_of(measure: Callable[[], float]) -> float:
    return statistics.median(measure() for _ in range(5))


def scipy_seconds(graph: tmda.Graph) -> float:
    """For one run per objective. Building the matrices is not counted."""
    shape = (len(graph.nodes),) * 2
    ends = graph.heads, graph.tails
    matrices = [csr_array((costs.astype(np.float64), ends), shape) for costs in graph.costs.T]
    started = time.perf_counter()
    for matrix in matrices:
        dijkstra(matrix, indices=graph.target)
    return time.perf_counter() - started


def preprocessing_seconds(graph: tmda.Graph) -> float:
    """On a copy, so that sorting the arcs, which later queries share, is counted."""
    stop = threading.Event()
    ends = graph.name(graph.source or 0), graph.name(graph.target or 0)
    result = tmda.solve(
        replace(graph),
        *ends,
        cancel=stop,
        progress=lambda now: stop.set() if now.phase == "searching" else None,
    )
    return result.stats["preprocess_seconds"]


def preprocessing_table() -> None:
    print_header("Preprocessing", "tmda, s", "SciPy, s", "SciPy / tmda", text_columns=1)
    for kind, size in (
        ("grid", {"width": 300, "height": 300}),
        ("netmaker", {"nodes": 30_000}),
        ("road", {"nodes": 10**6}),
        ("road", {"nodes": 10**6, "objectives": 3}),
    ):
        graph = generate(kind, **size)
        ours = median_of(partial(preprocessing_seconds, graph))
        theirs = median_of(partial(scipy_seconds, graph))
        print_row(title(kind, graph), f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.2f}")


def stopping_table() -> None:
    print_header("Stopped after 2 s", "Returns after, s", "Paths", text_columns=1)
    for kind, size in (
        ("grid", {"width": 300, "height": 300, "objectives": 5}),
        ("road", {"nodes": 10**6}),
    ):
        graph = generate(kind, **size)
        ends = graph.name(graph.source or 0), graph.name(graph.target or 0)
        tmda.solve(graph, *ends, time_limit=1)  # compiles
        started = time.perf_counter()
        result = tmda.solve(graph, *ends, time_limit=2)
        print_row(
            title(kind, graph), f"{time.perf_counter() - started:.2f}", f"{len(result.costs):,}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, help="the folder with grid300-2d.gr.gz")
    with tempfile.TemporaryDirectory() as folder:
        process_table(Path(folder), parser.parse_args().instances)
    preprocessing_table()
    stopping_table()


if __name__ == "__main__":
    main()
