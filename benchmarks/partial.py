"""How well a partial front covers the whole one, and what that costs a search that finishes.

python -m benchmarks.partial

Prints a Markdown table. The gap is the least x such that every efficient point has a returned path
within x% of it in every cost. Each figure is the median of three runs.
"""

import statistics

import numpy as np
from numpy.typing import NDArray

import tmda
from benchmarks.budgets import RUNS, long_queries, timed
from benchmarks.search import print_header, print_row

# A stopped search spreads on for half as long again, so this takes a tenth of the time in all.
SHARE = 0.1 / 1.5


def gap(front: NDArray[np.int64], found: NDArray[np.int64]) -> float:
    nearest = np.full(len(front), np.inf)
    for point in found:
        np.minimum(nearest, (point / np.maximum(front, 1)).max(axis=1), out=nearest)
    return 100 * (float(nearest.max()) - 1)


def found_in_order(result: tmda.Result) -> NDArray[np.int64]:
    """The paths of the complete region alone, which is what the search itself had found."""
    costs, below = result.front.costs, result.scaled_complete_below
    return costs[np.any([np.zeros(len(costs), bool), *(costs[:, i] < below[i] for i in below)], 0)]


def main() -> None:
    names = "Graph", "Front", "Whole, s", "Limit, s", "Returns after, s", "Gap, %"
    print_header(
        *names,
        "Gap of the complete region, %",
        "Time with an ample limit / without",
        text_columns=1,
    )
    for name, graph in long_queries():
        front = timed(graph)[1].front.costs
        rows = []
        for _ in range(RUNS):
            whole, _ = timed(graph)
            seconds, partial = timed(graph, time_limit=SHARE * whole)
            gaps = gap(front, partial.front.costs), gap(front, found_in_order(partial))
            ample, _ = timed(graph, time_limit=2 * whole)
            rows.append((whole, SHARE * whole, seconds, *gaps, ample / whole))
        medians = map(statistics.median, zip(*rows, strict=True))
        forms = ".2f", ".3f", ".3f", ".1f", ".1f", ".2f"
        print_row(name, f"{len(front):,}", *map(format, medians, forms))


if __name__ == "__main__":
    main()
