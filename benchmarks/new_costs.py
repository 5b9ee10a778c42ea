"""Time a sensitivity loop: `with_costs` and a solve, against the same solve alone.

python -m benchmarks.new_costs --instances DIR
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import tmda
from benchmarks.search import print_header, print_row

QUERIES = [("ri-2d", 43504, 14768), ("ri-2d", 27566, 51340), ("ri-3d", 29991, 36052)]
RUNS = 15


def least_seconds(*jobs: Callable[[], object]) -> list[float]:
    """The jobs take turns, so a noisy moment touches them all."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(RUNS):
        for job, own in zip(jobs, times, strict=True):
            started = time.perf_counter()
            job()
            own.append(time.perf_counter() - started)
    return list(map(min, times))


def ratio_cells(graph: tmda.Graph, ends: list[int], factor: float) -> list[str]:
    arcs = graph.to_dataframe()
    costs = {name: arcs[name] for name in graph.objectives}
    costs[graph.objectives[0]] = costs[graph.objectives[0]] * factor
    changed = graph.with_costs(costs)
    alone, both = least_seconds(
        lambda: tmda.solve(changed, *ends), lambda: tmda.solve(graph.with_costs(costs), *ends)
    )
    return [f"{1000 * alone:.1f}", f"{both / alone:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, required=True, help="has ri-2d.gr.gz and so on")
    instances = parser.parse_args().instances
    print_header("Query", "Whole, ms", "Ratio", "Floats, ms", "Ratio", text_columns=1)
    for name, *ends in QUERIES:
        graph = tmda.read(instances / f"{name}.gr.gz")
        cells = [cell for factor in (2, 1.2) for cell in ratio_cells(graph, ends, factor)]
        print_row("`{}` {}→{}".format(name, *ends), *cells)


if __name__ == "__main__":
    main()
