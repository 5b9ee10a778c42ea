"""How much longer a query takes with decimal costs than with whole numbers.

python -m benchmarks.decimals
python -m benchmarks.decimals --instances DIR

Prints Markdown tables. Times are the CPU time of a whole query on one thread, the least of three.

"Scaled" multiplies every cost by 0.987654321, which keeps the front and the ties. "Random"
multiplies each cost by its own factor near 1, to nine decimals. That leaves no ties and makes the
front larger, so it is also given per extraction.
"""

import argparse
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import tmda
from benchmarks.search import print_header, print_row, title
from tmda.generate import generate

RUNS = 3
PLACES = 9
FACTOR = 987_654_321
GENERATED: list[tuple[str, dict[str, int]]] = [
    ("road", {"nodes": 50_000, "objectives": 2}),
    ("road", {"nodes": 50_000, "objectives": 3}),
    ("grid", {"width": 60, "height": 60, "objectives": 3}),
    ("grid", {"width": 36, "height": 36, "objectives": 4}),
    ("grid", {"width": 24, "height": 24, "objectives": 6}),
    ("grid", {"width": 18, "height": 18, "objectives": 8}),
]
FILES = [
    ("grid300-2d", 0, 30100),
    ("ri-2d", 43504, 14768),
    ("ri-3d", 29991, 36052),
    ("grid-3d", 0, 3540),
    ("netmaker-3d", 3982, 2792),
    ("netmaker-4d", 3311, 1812),
    ("netmaker-5d", 8326, 5528),
]


@dataclass(frozen=True)
class Run:
    graph: tmda.Graph
    algorithm: str = "auto"
    queue: str = "auto"


def queries(instances: Path | None) -> Iterator[tuple[str, tmda.Graph]]:
    """Each query's title, and its graph with the query's ends saved in it."""
    for name, source, target in FILES if instances else []:
        graph = tmda.read(Path(instances or "", f"{name}.gr.gz"))
        graph = replace(graph, source=graph.nodes.find(source), target=graph.nodes.find(target))
        yield f"`{name}` {source}→{target}", graph
    for kind, size in GENERATED:
        graph = generate(kind, seed=7, **size)
        yield title(kind, graph), graph


def with_decimals(graph: tmda.Graph, factors: int | np.ndarray) -> tmda.Graph:
    decimals = tuple(places + PLACES for places in graph.decimals)
    return replace(graph, costs=graph.costs * factors, decimals=decimals)


def take_turns(runs: list[Run]) -> tuple[list[float], list[tmda.Result]]:
    """The least seconds of each, and its result. The first round only readies the kernels."""
    seconds = np.zeros((1 + RUNS, len(runs)))
    for row in seconds:
        results = []
        for column, run in enumerate(runs):
            ends = (run.graph.nodes[end or 0] for end in (run.graph.source, run.graph.target))
            started = time.process_time()
            results.append(
                tmda.solve(run.graph, *ends, algorithm=run.algorithm, queue=run.queue, threads=1)
            )
            row[column] = time.process_time() - started
    return seconds[1:].min(axis=0).tolist(), results


def rows_of(name: str, graph: tmda.Graph) -> tuple[list[str], list[str]]:
    """The cells for `auto`, and those for the paper's algorithm."""
    factors = np.random.default_rng(0).integers(95 * 10**7, 105 * 10**7, graph.costs.shape)
    scaled, random = with_decimals(graph, FACTOR), with_decimals(graph, factors)
    paper = "t-bda" if len(graph.objectives) == 2 else "t-mda"
    runs = [Run(each, how) for how in ("auto", paper) for each in (graph, scaled, random)]
    seconds, results = take_turns([*runs, Run(random, paper, "heap")])

    fronts = [result.front.costs for result in results]
    wanted = [fronts[0], fronts[0] * FACTOR, fronts[2]] * 2 + [fronts[2]]
    if not all(map(np.array_equal, fronts, wanted)):
        raise SystemExit(f"The runs on {name} disagree on the front.")

    def cells(whole: int) -> list[str]:
        scaled_ratio, random_ratio = (seconds[whole + i] / seconds[whole] for i in (1, 2))
        more = results[whole + 2].stats["extractions"] / results[whole].stats["extractions"]
        ratios = scaled_ratio, random_ratio, random_ratio / more
        return [
            name,
            results[whole].algorithm,
            f"{seconds[whole]:.3f}",
            *map("{:.2f}".format, ratios),
        ]

    return cells(0), [*cells(3), f"{seconds[6] / seconds[5]:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, help="the folder with grid300-2d.gr.gz and so on")
    names = ["Query", "Algorithm", "Whole numbers, s", "Scaled", "Random", "Per extraction"]
    print_header(*names, text_columns=2)
    paper_rows = []
    for name, graph in queries(parser.parse_args().instances):
        auto_row, paper_row = rows_of(name, graph)
        print_row(*auto_row)
        paper_rows.append(paper_row)
    print_header(*names, "Random, heap / buckets", text_columns=2)
    for row in paper_rows:
        print_row(*row)


if __name__ == "__main__":
    main()
