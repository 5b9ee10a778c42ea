"""Time whole queries, preprocessing included, against C++ solvers.

python -m benchmarks.race --instances DIR --peers BIN

Prints Markdown tables. docs/performance.md says what the instances and the peers are.
"""

import argparse
import random
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import tmda
from benchmarks import peers
from benchmarks.search import print_header, print_row
from tmda.generate import generate

FILES = ("ri-2d", "grid300-2d", "ri-3d", "netmaker-3d", "grid-3d", "netmaker-4d", "netmaker-5d")
GENERATED_ROAD = "road-2d"
ROAD: dict[str, Any] = {"kind": "road", "seed": 7, "nodes": 120_000, "objectives": 2}
# A peer this much slower than the fastest in the first run is not run again.
OUT_OF_THE_RACE = 1.5
# A query that takes a plain search longer than this is drawn again, since the peers could take
# minutes. hard.py has such queries.
LONGEST_SECONDS = 2


@dataclass(frozen=True)
class Outcome:
    """Median seconds for one query."""

    auto: float
    # The same query once more, when the peers' processes have not just emptied the caches.
    again: float
    paper: float
    peer: float
    peer_name: str
    front_size: int


def random_queries(graph: tmda.Graph, seed: int) -> Iterator[tuple[int, int]]:
    """Pairs of node indices, drawn uniformly, that have a path between them."""
    draw = random.Random(seed)
    plain = "boba" if len(graph.objectives) == 2 else "ltmoa"
    while True:
        source, target = draw.sample(range(len(graph.nodes)), 2)
        ends = graph.nodes[source], graph.nodes[target]
        result = tmda.solve(graph, *ends, algorithm=plain, time_limit=LONGEST_SECONDS)
        if result.status == "complete" and result.costs:
            yield source, target


def check_front(name: str, theirs: set[peers.Point] | int, ours: set[peers.Point]) -> None:
    if isinstance(theirs, int):
        agrees = theirs == len(ours)
    else:  # BOBA* lists what both of its sides found, and a few of those points are dominated
        points = np.array(list(ours))
        agrees = ours <= theirs and all((points <= p).all(axis=1).any() for p in theirs - ours)
    if not agrees:
        raise SystemExit(f"{name} and tmda disagree on a front of {len(ours)} points.")


def race(
    graph: tmda.Graph, source: int, target: int, rivals: dict[str, peers.Peer], runs: int
) -> Outcome:
    """The solvers take turns, so a noisy moment touches them all."""
    papers = ["t-bda", "bt-bda"] if len(graph.objectives) == 2 else ["t-mda"]
    ends = graph.nodes[source], graph.nodes[target]
    times: dict[str, list[float]] = defaultdict(list)
    fronts = {}
    for _ in range(runs):
        for algorithm in ["auto", *papers]:
            started = time.perf_counter()
            result = tmda.solve(graph, *ends, algorithm=algorithm)
            times[algorithm].append(time.perf_counter() - started)
            fronts[algorithm] = {tuple(map(int, point)) for point in result.costs}
            check_front(algorithm, fronts[algorithm], fronts["auto"])
        started = time.perf_counter()
        tmda.solve(graph, *ends)
        times["again"].append(time.perf_counter() - started)
        for name, peer in rivals.items():
            try:
                answer = peer(source, target)
            except subprocess.TimeoutExpired:
                answer = peers.Answer(peers.PATIENCE_SECONDS, fronts["auto"])
            check_front(name, answer.front, fronts["auto"])
            times[name].append(answer.seconds)
        best = min(times[name][0] for name in rivals)
        rivals = {n: peer for n, peer in rivals.items() if times[n][0] <= best * OUT_OF_THE_RACE}
    median = {name: statistics.median(seconds) for name, seconds in times.items()}
    fastest = min(rivals, key=median.__getitem__)
    paper = min(median[name] for name in papers)
    size = len(fronts["auto"])
    return Outcome(median["auto"], median["again"], paper, median[fastest], fastest, size)


def summary(outcomes: list[Outcome]) -> list[str]:
    mean = statistics.geometric_mean
    sizes = [outcome.front_size for outcome in outcomes]
    milliseconds = [1000 * outcome.auto for outcome in outcomes]
    ratios = [outcome.peer / outcome.auto for outcome in outcomes]
    return [
        statistics.mode(outcome.peer_name for outcome in outcomes).replace("*", r"\*"),
        f"{min(sizes):,} to {max(sizes):,}",
        f"{min(milliseconds):,.1f} to {max(milliseconds):,.1f}",
        f"{mean(ratios):.1f}",
        f"{min(ratios):.1f}",
        f"{mean(outcome.peer / outcome.again for outcome in outcomes):.1f}",
        f"{mean(outcome.peer / outcome.paper for outcome in outcomes):.1f}",
    ]


def load(name: str, instances: Path) -> tmda.Graph:
    if name == GENERATED_ROAD:
        return generate(**ROAD)
    return tmda.read(instances / f"{name}.gr.gz")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, required=True, help="has ri-2d.gr.gz and so on")
    parser.add_argument("--peers", type=Path, required=True, help="has the peers' binaries")
    parser.add_argument("--graphs", nargs="+", default=[GENERATED_ROAD, *FILES])
    parser.add_argument("--queries", type=int, default=6, help="for each graph")
    parser.add_argument("--runs", type=int, default=3, help="for each query")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", action="store_true", help="also print every query")
    options = parser.parse_args()

    names = "Front", "`auto`, ms", "Peer / `auto`", "Least", "Warm", "Peer / the paper's"
    print_header("Graph", "Fastest peer", *names, text_columns=2)
    by_objectives: dict[int, list[Outcome]] = defaultdict(list)
    for name in options.graphs:
        graph, outcomes = load(name, options.instances), []
        queries = random_queries(graph, options.seed)
        with tempfile.TemporaryDirectory() as scratch:
            rivals = peers.available(graph, Path(scratch), options.peers)
            for _ in range(options.queries):
                source, target = next(queries)
                outcomes.append(race(graph, source, target, rivals, options.runs))
                if options.each:
                    print_row(f"{graph.name(source)}→{graph.name(target)}", *summary(outcomes[-1:]))
        print_row(f"`{name}`", *summary(outcomes))
        by_objectives[len(graph.objectives)] += outcomes
    for count, outcomes in by_objectives.items():
        print_row(f"**All with {count} objectives**", *summary(outcomes))


if __name__ == "__main__":
    main()
