"""Time the searches: the paper's experiments, and `auto` against C++ solvers.

python -m benchmarks.search
python -m benchmarks.search --instances DIR --mosp 'BIN/mosp-{d}' --mohs BIN/mohs

Prints Markdown tables. docs/performance.md says what the instances and the peers are.
"""

import argparse
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import tmda
from benchmarks import peers
from tmda.experiment import (
    PAIRS,
    Contender,
    finished_by_both,
    run_experiment,
    seeded_queries,
    speedup,
)
from tmda.generate import generate

RUNS = 3
# A peer this much slower than the fastest in the first run is not run again.
OUT_OF_THE_RACE = 1.5

EXPERIMENT_GRAPHS: dict[int, list[tuple[str, dict[str, int]]]] = {
    3: [("netmaker", {"nodes": 10_000}), ("road", {"nodes": 10_000})],
    2: [("grid", {"width": 200, "height": 200}), ("road", {"nodes": 100_000})],
}
# Not in the paper. It shows why `auto` prefers LTMOA*.
LAZY_AGAINST_T_MDA = Contender("t-mda"), Contender("ltmoa", "bucket")

# The kernels were tuned on these.
TUNING_QUERIES = [
    ("grid300-2d", 90000, 90001),
    ("ri-3d", 29991, 36052),
    ("netmaker-3d", 3982, 2792),
    ("grid-3d", 0, 5050),
    ("netmaker-4d", 3982, 2792),
    ("netmaker-5d", 3982, 2792),
]
OTHER_QUERIES = [
    ("grid300-2d", 0, 30100),
    ("ri-2d", 43504, 14768),
    ("netmaker-3d", 2951, 8254),
    ("grid-3d", 0, 2525),
    ("netmaker-4d", 3311, 1812),
    ("netmaker-5d", 8326, 5528),
]
OTHER_GRAPHS: list[tuple[str, dict[str, int]]] = [
    ("road", {"nodes": 120_000, "objectives": 2}),
    ("road", {"nodes": 12_000, "objectives": 3}),
    ("grid", {"width": 36, "height": 36, "objectives": 4}),
    ("grid", {"width": 24, "height": 24, "objectives": 5}),
]


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str, text_columns: int) -> None:
    print()
    print_row(*names)
    print("|" + "---|" * text_columns + "--:|" * (len(names) - text_columns))


def title(kind: str, graph: tmda.Graph) -> str:
    return f"{kind}, {len(graph.nodes):,} nodes, d = {len(graph.objectives)}"


def paper_table(query_count: int) -> None:
    names = "Graph", "A", "B", "Front", "A inserted", "A, s", "B inserted", "B, s", "B / A"
    print_header(*names, text_columns=3)
    for objectives, settings in EXPERIMENT_GRAPHS.items():
        for kind, size in settings:
            graph = generate(kind, objectives=objectives, seed=1, **size)
            pairs = [
                pair for pair in PAIRS.values() if ("mda" in pair[0].algorithm) == (objectives > 2)
            ]
            pairs += [LAZY_AGAINST_T_MDA] * (objectives > 2)
            contenders = list(dict.fromkeys(contender for pair in pairs for contender in pair))
            rows = list(run_experiment(graph, contenders, seeded_queries(graph, query_count)))
            if not all(row.agrees for row in rows):
                raise SystemExit(f"The algorithms disagree on {title(kind, graph)}.")
            for pair in pairs:
                sides = list(zip(*finished_by_both(rows, *pair), strict=True))
                mean = statistics.geometric_mean
                cells = [f"{mean(row.front_size for row in sides[0]):,.0f}"]
                for side in sides:
                    cells.append(f"{mean(row.insertions for row in side):,.0f}")
                    cells.append(f"{mean(row.seconds for row in side):.4f}")
                ratio = f"{speedup(rows, *pair):.2f}"
                print_row(title(kind, graph), pair[0].title, pair[1].title, *cells, ratio)


def race_queries(instances: Path | None) -> Iterator[tuple[str, tmda.Graph, int, int]]:
    """Each query's name, its graph, and the indices of its ends."""
    if instances:
        for name, *ends in TUNING_QUERIES + OTHER_QUERIES:
            graph = tmda.read(instances / f"{name}.gr.gz")
            tuned = " (tuned on)" if (name, *ends) in TUNING_QUERIES else ""
            source, target = map(graph.nodes.find, ends)
            yield f"`{name}` {ends[0]}→{ends[1]}{tuned}", graph, source, target
    for kind, size in OTHER_GRAPHS:
        graph = generate(kind, seed=7, **size)
        yield title(kind, graph), graph, graph.source or 0, graph.target or 0


def race(graph: tmda.Graph, source: int, target: int, rivals: dict[str, peers.Peer]) -> list[str]:
    """The cells of one row. The solvers take turns, so a noisy moment touches them all."""
    ours: list[float] = []
    theirs: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(RUNS):
        result = tmda.solve(graph, graph.nodes[source], graph.nodes[target])
        ours.append(result.stats["search_seconds"])
        for name in list(theirs):
            try:
                seconds, size = rivals[name](source, target)
            except subprocess.TimeoutExpired:
                del theirs[name]
                continue
            if size != len(result.costs):
                raise SystemExit(f"{name} finds {size} points, and tmda {len(result.costs)}.")
            theirs[name].append(seconds)
        best = min(times[0] for times in theirs.values())
        theirs = {
            name: times for name, times in theirs.items() if times[0] <= best * OUT_OF_THE_RACE
        }
    own = statistics.median(ours)
    rival, name = min((statistics.median(times), name) for name, times in theirs.items())
    figures = f"{len(result.costs):,}", f"{own:.4f}", f"{rival:.4f}", f"{rival / own:.1f}"
    return [result.algorithm, name.replace("*", r"\*"), *figures]


def peer_table(instances: Path | None, mosp: str | None, mohs: str | None) -> None:
    names = "Query", "`auto` took", "Fastest peer", "Front", "tmda, s", "Peer, s", "Peer / tmda"
    print_header(*names, text_columns=3)
    for name, graph, source, target in race_queries(instances):
        with tempfile.TemporaryDirectory() as folder:
            rivals = peers.available(graph, Path(folder), mosp, mohs)
            print_row(name, *race(graph, source, target, rivals))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=10, help="per experiment; 0 skips them")
    parser.add_argument("--instances", type=Path, help="the folder with grid300-2d.gr.gz and so on")
    parser.add_argument("--mosp", help="targetedMosp's binary, with {d} for the objectives")
    parser.add_argument("--mohs", help="MultiObjectiveSearch's binary")
    options = parser.parse_args()
    if options.queries:
        paper_table(options.queries)
    if options.mosp or options.mohs:
        peer_table(options.instances, options.mosp, options.mohs)


if __name__ == "__main__":
    main()
