"""How much quicker a long query is under budgets that keep 2% of its front.

python -m benchmarks.budgets

Prints a Markdown table. Times are whole queries, as the least of three runs.
"""

import math
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import tmda
from benchmarks.search import print_header, print_row, title
from tmda.generate import generate

RUNS = 3
KEPT = 0.02
LONG_QUERIES: list[tuple[str, dict[str, int]]] = [
    ("grid", {"width": 300, "height": 300, "objectives": 2}),
    ("road", {"nodes": 120_000, "objectives": 2}),
    ("grid", {"width": 100, "height": 100, "objectives": 3}),
    ("road", {"nodes": 60_000, "objectives": 3}),
    ("grid", {"width": 55, "height": 55, "objectives": 4}),
]


def long_queries() -> Iterator[tuple[str, tmda.Graph]]:
    """Each graph and its title. The query is the one saved with the graph, from end to end."""
    for kind, size in LONG_QUERIES:
        graph = generate(kind, seed=7, **size)
        yield title(kind, graph), graph


def timed(graph: tmda.Graph, **options: Any) -> tuple[float, tmda.Result]:
    ends = graph.nodes[graph.source or 0], graph.nodes[graph.target or 0]
    started = time.perf_counter()
    result = tmda.solve(graph, *ends, **options)
    return time.perf_counter() - started, result


def budgets_on(objectives: list[int], front: NDArray[np.int64]) -> dict[int, int]:
    """Budgets at one and the same rank in these costs, the lowest that keeps KEPT of the front."""
    ordered = np.sort(front, axis=0)
    ranks = np.max([ordered[:, i].searchsorted(front[:, i]) for i in objectives], axis=0)
    rank = np.sort(ranks)[math.ceil(KEPT * len(front)) - 1]
    return {i: int(ordered[rank, i]) for i in objectives}


def main() -> None:
    names = "Graph", "Front", "Whole, s", "Budget on one cost, times as quick", "On every cost"
    print_header(*names, text_columns=1)
    for name, graph in long_queries():
        seconds, whole = min((timed(graph) for _ in range(RUNS)), key=lambda run: run[0])
        front, every = whole.front.costs, list(range(len(graph.objectives)))
        gains = []
        for objectives in [*([i] for i in every), every]:
            scaled = budgets_on(objectives, front)
            budgets = {graph.objectives[i]: graph.cost_text(b, i) for i, b in scaled.items()}
            runs = [timed(graph, budgets=budgets) for _ in range(RUNS)]
            within = np.all([front[:, i] <= budget for i, budget in scaled.items()], axis=0)
            if not np.array_equal(runs[0][1].front.costs, front[within]):
                raise SystemExit(f"On {name}, {budgets} gives another part of the front.")
            gain = f"{seconds / min(run[0] for run in runs):.1f}"
            # Many points may tie at a budget.
            gains.append(gain + f" (keeps {within.mean():.0%})" * bool(within.mean() > 2 * KEPT))
        print_row(name, f"{len(front):,}", f"{seconds:.2f}", ", ".join(gains[:-1]), gains[-1])


if __name__ == "__main__":
    main()
