"""Time `auto` against the best named algorithm, over five families of graphs and several ε.

python -m benchmarks.auto [--objectives 2 3] [--each]
"""

import argparse
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass

import tmda
from benchmarks.families import FAMILIES, graph_of
from benchmarks.search import print_header, print_row
from tmda.algorithms import algorithms_for
from tmda.kernels import small

EPSILONS = (0, 0.01, 0.05)
# By the number of objectives, a short and a long query's nodes for each of FAMILIES.
NODES = {
    2: [(6_000, 25_000), (10_000, 50_000), (40_000, 150_000), (30_000, 150_000), (20_000, 80_000)],
    3: [(500, 1_500), (900, 2_500), (4_000, 12_000), (5_000, 15_000), (1_500, 35_000)],
    4: [(190, 400), (290, 700), (2_000, 4_000), (1_500, 2_800), (1_600, 12_000)],
    5: [(120, 225), (190, 290), (1_200, 2_000), (1_000, 1_600), (1_600, 5_000)],
    6: [(100, 170), (150, 190), (950, 1_600), (950, 1_400), (330, 2_800)],
    7: [(80, 120), (100, 145), (600, 1_000), (600, 1_000), (300, 1_500)],
    8: [(65, 100), (80, 120), (500, 800), (500, 800), (200, 1_000)],
}
RUNS = 4
# An algorithm that takes this many times as long as `auto` is stopped, and is not run again. If
# none is left, the ratio counts as 1.
OUT_OF_THE_RACE = 1.1


@dataclass(frozen=True)
class Case:
    family: str
    graph: tmda.Graph
    epsilon: float

    def solve(self, algorithm: str = "auto", time_limit: float | None = None) -> tmda.Result:
        assert self.graph.source is not None
        assert self.graph.target is not None
        ends = self.graph.nodes[self.graph.source], self.graph.nodes[self.graph.target]
        options = {"algorithm": algorithm, "epsilon": self.epsilon, "time_limit": time_limit}
        return tmda.solve(self.graph, *ends, **options)  # type: ignore[arg-type]

    def seconds(self, algorithm: str = "auto") -> float:
        started = time.perf_counter()
        self.solve(algorithm)
        return time.perf_counter() - started


def cases(objectives: int, seed: int) -> Iterator[Case]:
    for family, sizes in zip(FAMILIES, NODES[objectives], strict=True):
        for nodes in sizes:
            graph = graph_of(family, nodes, objectives, seed)
            yield from (Case(family, graph, epsilon) for epsilon in EPSILONS)


def race(case: Case) -> tuple[float, str, float]:
    """The least time of `auto`, and the best named algorithm with its least time."""
    case.solve()  # which may compile
    limit = OUT_OF_THE_RACE * case.seconds()
    named = algorithms_for(len(case.graph.objectives))
    rivals = [name for name in named if not case.solve(name, limit).is_partial]
    times = [[case.seconds(name) for name in ["auto", *rivals]] for _ in range(RUNS)]
    auto, *others = map(min, zip(*times, strict=True))
    best, name = min(zip(others, rivals, strict=True), default=(auto, "none in time"))
    return auto, name, best


def compare(counts: list[int], seed: int, each: bool) -> None:
    names = "Queries", "`auto`, ms", "`auto` / best", "Worst", "Above 1.5", "Worst ε / exact"
    print_header("Objectives", *names, text_columns=0)
    for objectives in counts:
        times, ratios, with_epsilon, exact = [], [], [], 0.0
        for case in cases(objectives, seed):
            auto, name, best = race(case)
            exact = exact if case.epsilon else auto
            times.append(1000 * auto)
            ratios.append(auto / best)
            with_epsilon += [auto / exact] if case.epsilon else []
            if each:
                about = f"{case.family}, {len(case.graph.nodes):,} nodes, ε = {case.epsilon}"
                print_row(
                    about, case.solve().algorithm, f"{times[-1]:.0f}", name, f"{ratios[-1]:.2f}"
                )
        print_row(
            str(objectives),
            str(len(times)),
            f"{min(times):,.0f} to {max(times):,.0f}",
            f"{statistics.geometric_mean(ratios):.2f}",
            f"{max(ratios):.2f}",
            str(sum(ratio > 1.5 for ratio in ratios)),
            f"{max(with_epsilon):.2f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--objectives", type=int, nargs="+", default=list(NODES))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", action="store_true", help="also print every query")
    options = parser.parse_args()
    small.load_compiled()  # which a process otherwise does only after some queries
    compare(options.objectives, options.seed, options.each)


if __name__ == "__main__":
    main()
