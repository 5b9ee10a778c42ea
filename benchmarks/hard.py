"""Time `auto` on hard queries, against our quickest plain search and against C++ solvers.

python -m benchmarks.hard --instances DIR --peers BIN

Prints a Markdown table, and needs Linux. docs/performance.md has the method.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import tmda
from benchmarks import peers, timed_solve
from benchmarks.search import print_header, print_row, title

EPSILON = 0.05
# The arguments of `generate`, whose own ends are the query, or a file's name and two of its nodes.
HARD: list[dict[str, Any]] = [
    {"kind": "grid", "width": 420, "height": 420, "seed": 11},
    {"kind": "grid", "width": 600, "height": 600, "seed": 12},
    {"kind": "road", "nodes": 400_000, "seed": 13},
    {"kind": "road", "nodes": 1_000_000, "seed": 14},
    {"name": "bay5-3d", "ends": (4748, 53824)},
    {"name": "grid-3d", "ends": (0, 9999)},
    {"kind": "grid", "width": 125, "height": 125, "objectives": 3, "seed": 15},
    {"kind": "road", "nodes": 300_000, "objectives": 3, "seed": 16},
    {"kind": "grid", "width": 75, "height": 75, "objectives": 4, "seed": 17},
    {"kind": "netmaker", "nodes": 60_000, "degree": 10, "objectives": 4, "seed": 2},
    {"kind": "grid", "width": 50, "height": 50, "objectives": 5, "seed": 18},
    {"kind": "road", "nodes": 10_000, "objectives": 3, "seed": 19, "random_costs": 2},
    {"kind": "grid", "width": 56, "height": 56, "objectives": 5, "seed": 20},
]
Measured = dict[str, Any]


def run(graph: dict[str, Any], ends: list[int], **options: float | str) -> Measured:
    """The query's figures, from a new process. A run that had to compile is made again."""
    request = json.dumps({"graph": graph, "ends": ends, "options": options})
    printed = subprocess.check_output([sys.executable, "-m", timed_solve.__name__, request])
    measured = json.loads(printed)
    return run(graph, ends, **options) if measured["compiled"] else measured


def median_run(graph: dict[str, Any], ends: list[int], **options: float) -> Measured:
    runs = [run(graph, ends, **options) for _ in range(3)]
    return sorted(runs, key=lambda figures: figures["seconds"])[1]


def peer_cells(graph: tmda.Graph, ends: list[int], ours: Measured, binaries: Path) -> list[str]:
    """Only the peer that is fastest to the middle of an efficient path runs the whole query."""
    with tempfile.TemporaryDirectory() as scratch:
        rivals = peers.available(graph, Path(scratch), binaries, once=True)
        name = min(rivals, key=lambda name: rivals[name](ends[0], ours["halfway"]).seconds)
        shown = name.replace("*", r"\*")
        try:
            answer = rivals[name](*ends)
        except subprocess.TimeoutExpired:
            patience = peers.PATIENCE_SECONDS
            return [shown, f"over {patience / ours['seconds']:.0f}"]
    size = len(answer.front) if isinstance(answer.front, set) else answer.front
    # BOBA* counts a few dominated points where its two sides meet.
    if not ours["size"] <= size <= ours["size"] + 9 * (name == "BOBA*"):
        raise SystemExit(f"{name} found {size:,} points, and tmda {ours['size']:,}.")
    return [shown, f"{answer.seconds / ours['seconds']:.0f}"]


def row(case: dict[str, Any], instances: Path, binaries: Path | None) -> list[str]:
    if "name" in case:
        source = {"file": str(instances / f"{case['name']}.gr.gz")}
        graph = timed_solve.load(source)
        ends = list(map(graph.nodes.find, case["ends"]))
        name = "`{}` {}→{}".format(case["name"], *case["ends"])
    else:
        source, graph = case, timed_solve.load(case)
        ends, name = [graph.source or 0, graph.target or 0], title(case["kind"], graph)
    objectives = len(graph.objectives)
    ours, rough = median_run(source, ends), median_run(source, ends, epsilon=EPSILON)
    plain = run(source, ends, algorithm="boba" if objectives == 2 else "ltmoa")
    if ours["digest"] != plain["digest"]:
        raise SystemExit(f"The plain search has another front, of {plain['size']:,} points.")
    peer = peer_cells(graph, ends, ours, binaries) if binaries and objectives <= 3 else ["", ""]
    return [
        name,
        f"{ours['size']:,}",
        f"{ours['seconds']:.2f}",
        f"{ours['megabytes']:,.0f}",
        f"{plain['seconds'] / ours['seconds']:.1f}",
        *peer,
        f"{rough['seconds']:.2f}",
        str(rough["size"]),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, required=True, help="has bay5-3d.gr.gz and so on")
    parser.add_argument("--peers", type=Path, help="has the peers' binaries")
    parser.add_argument("--only", type=int, nargs="+", help="these queries, counted from 0")
    options = parser.parse_args()
    exact = "Front", "`auto`, s", "Peak MB", "Plain / `auto`", "Peer", "Peer / `auto`"
    print_header("Query", *exact, "ε = 0.05, s", "Paths", text_columns=1)
    for number in options.only or range(len(HARD)):
        print_row(*row(HARD[number], options.instances, options.peers))


if __name__ == "__main__":
    main()
