"""Time `solve_all` against a query for each node, and against C++ one-to-all searches.

python -m benchmarks.everywhere --instances DIR --peers BIN

A peer is a program in BIN named all-NAME-D, where D is its number of objectives. Given a DIMACS
file and a source, it prints the seconds that its search took and the number of efficient paths.
"""

import argparse
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import tmda
from benchmarks import peers
from benchmarks.search import print_header, print_row

# Each file, with the index of the source.
QUERIES = [
    ("ri-2d", 27566),
    ("ri-2d", 100),
    ("grid300-2d", 45150),
    ("ri-3d", 100),
    ("netmaker-3d", 0),
    ("grid-3d", 5050),
]
SAMPLED_TARGETS = 100
RUNS = 3


def seconds_for_a_query_each(graph: tmda.Graph, source: int) -> float:
    """Estimated from a sample of the targets."""
    targets = random.Random(0).sample(list(graph.nodes), SAMPLED_TARGETS)
    results = [tmda.solve(graph, graph.nodes[source], target) for target in targets]
    times = (r.stats["preprocess_seconds"] + r.stats["search_seconds"] for r in results)
    return statistics.mean(times) * len(graph.nodes)


def peer_seconds(program: Path, file: Path, source: int, paths: int) -> float:
    try:
        seconds, count = peers.run(program, file, source).split()
    except subprocess.TimeoutExpired:
        return peers.PATIENCE_SECONDS
    except subprocess.CalledProcessError:
        print(f"{program.name} crashed on this query, and is left out.", file=sys.stderr)
        return math.inf
    if int(count) != paths:
        raise SystemExit(f"{program.name} found {int(count):,} paths, and tmda {paths:,}.")
    return float(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, required=True, help="has ri-2d.gr.gz and so on")
    parser.add_argument("--peers", type=Path, required=True, help="has the peers' programs")
    options = parser.parse_args()
    ratios = "A query for each node / `solve_all`", "Peer / `solve_all`"
    print_header("Graph", "Fastest peer", "Paths", "`solve_all`, s", *ratios, text_columns=2)
    for name, source in QUERIES:
        graph, times = tmda.read(options.instances / f"{name}.gr.gz"), []
        for _ in range(RUNS):
            started = time.perf_counter()
            fronts = tmda.solve_all(graph, graph.nodes[source])
            times.append(time.perf_counter() - started)
        ours, paths = min(times), len(fronts.points(np.arange(len(fronts)))[0])
        objectives = len(graph.objectives)
        with tempfile.TemporaryDirectory() as scratch:
            file = peers.write_dimacs(graph, range(objectives), Path(scratch, "graph.gr"))
            programs = sorted(options.peers.glob(f"all-*-{objectives}"))
            theirs = {p.name[4:-2]: peer_seconds(p, file, source, paths) for p in programs}
        fastest = min(theirs, key=theirs.__getitem__)
        print_row(
            f"`{name}` from {graph.name(source)}",
            fastest,
            f"{paths:,}",
            f"{ours:.3f}",
            f"{seconds_for_a_query_each(graph, source) / ours:,.0f}",
            f"{'over ' * (theirs[fastest] == peers.PATIENCE_SECONDS)}{theirs[fastest] / ours:.1f}",
        )


if __name__ == "__main__":
    main()
