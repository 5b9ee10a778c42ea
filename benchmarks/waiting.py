"""Time what people wait for around the search. Each job runs in a new process.

python -m benchmarks.waiting [--against CHECKOUT]

With `--against`, the package in that folder takes turns with this one.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tmda
from tmda.generate import generate

RUNS = 3
Job = Callable[[], object]


def first_solve() -> Job:
    graph = tmda.samples.load("shortcut")
    return lambda: tmda.solve(graph, "s", "t").paths[0]


def first_compile() -> Job:
    graph = generate("road", nodes=20_000)
    return lambda: tmda.solve(graph, graph.nodes[0], graph.nodes[3_000]).paths[0]


def batch(nodes: int, count: int, jobs: int) -> Job:
    graph, draw = generate("road", nodes=nodes), random.Random(0)
    ends = (draw.sample(range(nodes), 2) for _ in range(count))
    pairs = [(graph.nodes[source], graph.nodes[target]) for source, target in ends]
    job = partial(tmda.solve_many, graph, pairs, jobs=jobs)
    job()
    return job


def nearest(count: int) -> Job:
    graph: Any = tmda.samples.load("helsinki")
    corners = graph.coordinates.min(axis=0), graph.coordinates.max(axis=0)
    places = np.random.default_rng(0).uniform(*corners, (count, 2)).tolist()
    return lambda: [graph.nearest(lat=lat, lon=lon) for lon, lat in places]


def from_dataframe(rows: int) -> Job:
    draw = np.random.default_rng(0)
    ends = {name: draw.integers(0, rows // 4, rows) for name in ("source", "target")}
    table = pd.DataFrame({**ends, "time": draw.random(rows) * 100, "toll": draw.random(rows)})
    tmda.from_dataframe(table.head())
    return partial(tmda.from_dataframe, table)


def six_costs(seed: int, epsilon: float = 0.01) -> Job:
    draw, side = np.random.default_rng(seed), 14
    arcs = generate("grid", width=side, height=side)
    rows = np.column_stack([arcs.tails, arcs.heads, draw.integers(1, 101, (arcs.arc_count, 6))])
    graph = tmda.from_dataframe(pd.DataFrame(rows, columns=["source", "target", *"abcdef"]))
    # This compiles what the job may need.
    tmda.solve(graph, 0, side + 1, epsilon=epsilon, algorithm="bounded")
    tmda.solve(graph, 0, side + 1, epsilon=epsilon, algorithm="ltmoa")
    return partial(tmda.solve, graph, 0, side * side - 1, epsilon=epsilon)


# The first two start with no compiled code on disk.
JOBS: dict[str, Callable[[], Job]] = {
    "The first solve of the counterexample": first_solve,
    "The first solve on a road network of 20,000 nodes": first_compile,
    "2,000 pairs on 500 nodes, one job": partial(batch, 500, 2_000, 1),
    "2,000 pairs on 500 nodes, two jobs": partial(batch, 500, 2_000, 2),
    "100 pairs on 50,000 nodes, one job": partial(batch, 50_000, 100, 1),
    "100 pairs on 50,000 nodes, two jobs": partial(batch, 50_000, 100, 2),
    "`nearest` for 100 places in Helsinki": partial(nearest, 100),
    "`nearest` for 4,000 places in Helsinki": partial(nearest, 4_000),
    "`from_dataframe` with 192,000 rows of floats": partial(from_dataframe, 192_000),
    "A 14 by 14 grid with six costs, ε = 0.01": partial(six_costs, 0),
    "Another such grid": partial(six_costs, 1),
}


def seconds(number: int, checkout: Path) -> float:
    with tempfile.TemporaryDirectory() as empty:
        settings = {"PYTHONPATH": str(checkout)} | (
            {"NUMBA_CACHE_DIR": empty} if number < 2 else {}
        )
        # With -P, this script's own folder cannot hide a module.
        command = [sys.executable, "-P", __file__, "--job", str(number)]
        return float(
            subprocess.check_output(command, env=os.environ | settings, stderr=subprocess.DEVNULL)
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="a folder with another version of tmda/")
    parser.add_argument("--only", type=int, nargs="+", default=range(len(JOBS)), help="from 0")
    parser.add_argument("--job", type=int, help="run this one job here, and print its seconds")
    options = parser.parse_args()
    if options.job is not None:
        job = list(JOBS.values())[options.job]()
        started = time.perf_counter()
        job()
        print(time.perf_counter() - started)
        return

    from benchmarks.search import print_header, print_row

    checkouts = [Path(tmda.__file__).parents[1], *filter(None, [options.against])]
    print_header("Job", "Seconds", *["The other / this"] * bool(options.against), text_columns=1)
    for number in options.only:
        runs = [[seconds(number, checkout) for checkout in checkouts] for _ in range(RUNS)]
        ours, *others = np.median(runs, axis=0)
        print_row(list(JOBS)[number], f"{ours:.3g}", *(f"{other / ours:.1f}" for other in others))


if __name__ == "__main__":
    main()
