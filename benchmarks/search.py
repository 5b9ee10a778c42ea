"""Repeat the paper's experiments on generated graphs, and print a Markdown table.

python -m benchmarks.search
"""

import argparse
import statistics

import tmda
from tmda.generate import generate
from tmda.solving.experiment import (
    PAIRS,
    Contender,
    finished_by_both,
    run_experiment,
    seeded_queries,
    speedup,
)

EXPERIMENT_GRAPHS: dict[int, list[tuple[str, dict[str, int]]]] = {
    3: [("netmaker", {"nodes": 10_000}), ("road", {"nodes": 10_000})],
    2: [("grid", {"width": 200, "height": 200}), ("road", {"nodes": 100_000})],
}
# Not in the paper. It shows why `auto` prefers LTMOA*.
LAZY_AGAINST_T_MDA = Contender("t-mda"), Contender("ltmoa", "bucket")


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=10, help="for each experiment")
    paper_table(parser.parse_args().queries)


if __name__ == "__main__":
    main()
