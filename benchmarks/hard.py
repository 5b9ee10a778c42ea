"""Time hard and short queries against an earlier release of tmda, and hard ones against C++ too.

python -m benchmarks.against_release hard --instances DIR --release PYTHON --peers BIN
python -m benchmarks.against_release short --instances DIR --release PYTHON

PYTHON is an interpreter that has the release installed. Prints Markdown tables, and needs Linux.
docs/performance.md has the method.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import islice
from pathlib import Path
from typing import Any

import tmda
from benchmarks import peers, race, timed_solve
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
SHORT_SEED, SHORT_ROUNDS = 2026, 7
Measured = dict[str, Any]


def run(python: str, graph: dict[str, Any], queries: list[Any], **options: float) -> list[Measured]:
    """Each query's figures, from a new process. A run that had to compile is made again."""
    request = json.dumps({"graph": graph, "queries": queries, "options": options})
    # With -P, the script's own folder is not searched for modules.
    printed = subprocess.check_output([python, "-P", timed_solve.__file__, request], text=True)
    measured = list(map(json.loads, printed.splitlines()))
    if any(figures["compiled"] for figures in measured):
        return run(python, graph, queries, **options)
    return measured


def median_run(graph: dict[str, Any], ends: list[int], **options: float) -> Measured:
    runs = [run(sys.executable, graph, [ends], **options)[0] for _ in range(3)]
    return sorted(runs, key=lambda figures: figures["seconds"])[1]


def check_fronts(ours: Measured, release: Measured) -> None:
    if ours["digest"] != release["digest"]:
        raise SystemExit(f"The release has another front, of {release['size']:,} points.")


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
            return [shown, f"over {patience}", "", f"over {patience / ours['seconds']:.0f}"]
    size = len(answer.front) if isinstance(answer.front, set) else answer.front
    # BOBA* counts a few dominated points where its two sides meet.
    if not ours["size"] <= size <= ours["size"] + 9 * (name == "BOBA*"):
        raise SystemExit(f"{name} found {size:,} points, and tmda {ours['size']:,}.")
    ratio = answer.seconds / ours["seconds"]
    return [shown, f"{answer.seconds:.1f}", f"{answer.megabytes:,.0f}", f"{ratio:.1f}"]


def hard_tables(options: argparse.Namespace) -> None:
    pairs = "Release, s", "`auto`, s", "Ratio", "Million extractions", "Peak MB"
    print_header("Query", "Front", *pairs, "ε = 0.05, s", "Ratio", "Paths", text_columns=1)
    peer_rows, ratios = [], defaultdict(list)
    for number in options.only or range(len(HARD)):
        case = HARD[number]
        if "name" in case:
            source = {"file": str(options.instances / f"{case['name']}.gr.gz")}
            graph = timed_solve.load(source)
            ends = list(map(graph.nodes.find, case["ends"]))
            name = "`{}` {}→{}".format(case["name"], *case["ends"])
        else:
            source, graph = case, timed_solve.load(case)
            ends, name = [graph.source or 0, graph.target or 0], title(case["kind"], graph)
        ours, rough = median_run(source, ends), median_run(source, ends, epsilon=EPSILON)
        [release] = run(options.release, source, [ends])
        check_fronts(ours, release)
        gains = [release["seconds"] / figures["seconds"] for figures in (ours, rough)]
        ratios[len(graph.objectives)].append(gains)
        print_row(
            name,
            f"{ours['size']:,}",
            *(f"{release['seconds']:.1f}", f"{ours['seconds']:.2f}", f"{gains[0]:.1f}"),
            f"{release['extractions'] / 1e6:.0f} → {ours['extractions'] / 1e6:.1f}",
            f"{release['megabytes']:,.0f} → {ours['megabytes']:,.0f}",
            *(f"{rough['seconds']:.2f}", f"{gains[1]:.1f}", rough["size"]),
        )
        if options.peers:
            peer_rows.append([name, *peer_cells(graph, ends, ours, options.peers)])
    for count, gains_of_all in ratios.items():
        exact, within = (
            f"{statistics.geometric_mean(g):.1f}" for g in zip(*gains_of_all, strict=True)
        )
        print_row(f"**All with {count} objectives**", "", "", "", exact, "", "", "", within, "")
    if peer_rows:
        print_header("Query", "Peer", "Time, s", "Peak MB", "Peer / `auto`", text_columns=2)
        for row in peer_rows:
            print_row(*row)


def short_table(options: argparse.Namespace) -> None:
    """The queries of `race.py`. The two versions take turns, and each query's least time counts."""
    print_header("Graph", "`auto`, ms", "Release / `auto`", "Least", "Most", text_columns=1)
    for name in (race.GENERATED_ROAD, *race.FILES):
        source = (
            race.ROAD
            if name == race.GENERATED_ROAD
            else {"file": str(options.instances / f"{name}.gr.gz")}
        )
        graph = timed_solve.load(source)
        count = 8 if len(graph.objectives) == 2 else 4
        queries = list(islice(race.random_queries(graph, SHORT_SEED), count))
        least: dict[tuple[str, int], float] = defaultdict(lambda: float("inf"))
        for _ in range(SHORT_ROUNDS):
            runs = {
                python: run(python, source, queries * 2)
                for python in (sys.executable, options.release)
            }
            for index, (ours, release) in enumerate(zip(*runs.values(), strict=True)):
                check_fronts(ours, release)
                for version, figures in (("ours", ours), ("release", release)):
                    least[version, index % count] = min(
                        least[version, index % count], figures["seconds"]
                    )
        milliseconds = [1000 * least["ours", index] for index in range(count)]
        gains = [least["release", index] / least["ours", index] for index in range(count)]
        print_row(
            f"`{name}`",
            f"{min(milliseconds):,.1f} to {max(milliseconds):,.1f}",
            *(f"{gain:.2f}" for gain in (statistics.geometric_mean(gains), min(gains), max(gains))),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("queries", choices=["hard", "short"])
    parser.add_argument("--instances", type=Path, required=True, help="has bay5-3d.gr.gz and so on")
    parser.add_argument("--release", required=True, help="a Python with the release installed")
    parser.add_argument("--peers", type=Path, help="has the peers' binaries")
    parser.add_argument("--only", type=int, nargs="+", help="these hard queries, counted from 0")
    options = parser.parse_args()
    (hard_tables if options.queries == "hard" else short_table)(options)


if __name__ == "__main__":
    main()
