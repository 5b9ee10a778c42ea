"""Derive the fitted numbers of the bounded search from timed queries.

python -m benchmarks.fit weights    prints the table WEIGHTS of head_start.py
python -m benchmarks.fit passes     prints the best value for each depth and step in passes.py

The queries are drawn at random, and are not those on which benchmarks/auto.py judges the result.
"""

import argparse
import math
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.auto import NODES, Case
from benchmarks.families import FAMILIES, graph_of
from benchmarks.search import print_header, print_row
from tmda import Graph, generate
from tmda.algorithms import has_passes
from tmda.kernels import small
from tmda.kernels.bounded import head_start, passes
from tmda.kernels.bounded.head_start import Method, Signs

OBJECTIVES = (2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8)
EPSILONS = (0, 0, 0, 0, 0.003, 0.01, 0.01, 0.02, 0.05, 0.05, 0.1, 0.2)
LONGEST_SECONDS = 2.0
# A plain search is stopped once it has taken this many times as long as giving way at once.
HOPELESS = 4
# While the weights are fitted, the step at zero is smoothed over about this width.
SMOOTHING = 0.15
# How strongly the weights are held to zero, so that signs which go together do not cancel out.
RIDGE = 0.02
# How strongly the weights are held to their first estimate, so that they do not follow the noise.
STIFFNESS = 3

PASS_NUMBERS = (
    "_FIRST_DEPTH",
    "_SMALL_DEPTH",
    "_FEW_NODES",
    "_LAST_DEPTH",
    "_STEP",
    "_FEW_EXTRACTIONS",
    "_CHEAP_SHARE",
    "_EXTRACTIONS_PER_THREAD",
    "_ROUGH_DEPTH",
    "_SHARE_FOR_MERGING",
)
FACTORS = np.array([1 / 4, 1 / 2, 1, 2, 4])


def random_graph(family: str, objectives: int, draw: random.Random) -> Graph:
    """Half of the graphs are varied, so that the weights do not learn five families by heart."""
    short, long = NODES[objectives][FAMILIES.index(family)]
    nodes = round(math.exp(draw.uniform(math.log(short / 2), math.log(4 * long))))
    seed, is_varied = draw.randrange(100, 10**6), draw.random() < 0.5
    if is_varied and family == "grid":  # the paper's shape and costs
        return generate.grid(round(2 * nodes**0.5), round(2 * nodes**0.5), objectives, seed)
    if is_varied and family == "netmaker":
        return generate.netmaker(nodes, draw.randint(3, 12), objectives, seed)
    if not is_varied or family == "grid with ties":
        return graph_of(family, nodes, objectives, seed)
    # Real roads have more dead ends and chains, and costs that agree more.
    graph = generate.road(nodes * (1 if objectives == 2 else 8), min(objectives, 3), seed)
    noise = np.random.default_rng(seed).uniform(0.8, 1.2, (graph.arc_count, objectives))
    costs = np.column_stack([graph.costs, graph.costs[:, :1] * noise])[:, :objectives]
    kept = (graph.tails + graph.heads) % 97 >= draw.randrange(15)
    return replace(
        graph,
        tails=graph.tails[kept],
        heads=graph.heads[kept],
        costs=costs[kept].astype(np.int64),
        objectives=tuple(f"c{i + 1}" for i in range(objectives)),
        decimals=(),
    )


def random_cases(seed: int) -> Iterator[Case]:
    draw = random.Random(seed)
    while True:
        family = draw.choice(FAMILIES)
        graph = random_graph(family, draw.choice(OBJECTIVES), draw)
        if draw.random() < 0.4:
            source, target = draw.sample(range(len(graph.nodes) - 2), 2)
            graph = replace(graph, source=source, target=target)
        for epsilon in {draw.choice(EPSILONS), draw.choice(EPSILONS)}:
            yield Case(family, graph, epsilon)


@dataclass(frozen=True)
class Course:
    """What `auto` saw each time that it asked whether a method was due."""

    signs: NDArray[np.float64]
    # The seconds from the start of the query to each of those looks, and to its end.
    looks: NDArray[np.float64]
    seconds: float


def course_of(case: Case, method: Method, gives_way: bool, limit: float) -> Course:
    """The quicker of two runs that give way to the method at the first look, or else never."""
    is_due = head_start.is_due
    seen: list[tuple[float, ...]] = []

    def look(asked: Method, signs: Signs) -> bool:
        if asked != method:
            return is_due(asked, signs)
        seen.append((time.perf_counter() - started, *signs))
        return gives_way

    courses = []
    with patch.object(head_start, "is_due", look):
        for _ in range(2):
            seen.clear()
            started = time.perf_counter()
            case.solve(time_limit=limit)
            table = np.reshape(seen, (-1, 1 + len(Signs._fields)))
            courses.append(Course(table[:, 1:], table[:, 0], time.perf_counter() - started))
    return min(courses, key=lambda course: course.seconds)


def choices(method: Method, seed: int) -> Iterator[tuple[Course, float]]:
    """For queries that may give way to the method: the plain course, and the method's seconds."""
    for case in random_cases(seed):
        if method == "elimination" and not case.family.startswith("road"):
            continue
        at_once = course_of(case, method, True, LONGEST_SECONDS / 2)
        if len(at_once.looks) and at_once.seconds < LONGEST_SECONDS / 2:
            plain = course_of(case, method, False, min(HOPELESS * at_once.seconds, LONGEST_SECONDS))
            yield plain, at_once.seconds - at_once.looks[0]


def regrets(plain: Course, seconds: float) -> NDArray[np.float64]:
    """The logarithm of the time over the least possible, for giving way at each look and never."""
    totals = np.log([*(plain.looks + seconds), plain.seconds])
    return totals - totals.min()


def fitted_weights(measured: list[tuple[Course, float]]) -> NDArray[np.float64]:
    """The weights with the least sum of squared regrets."""
    # The first estimate predicts the method's gain, at the looks in the first half of a query.
    early = [
        (signs, math.log((plain.seconds - look) / seconds))
        for plain, seconds in measured
        for signs, look in zip(plain.signs, plain.looks, strict=True)
        if look - plain.looks[0] < min(seconds, plain.seconds - plain.looks[0]) / 2
    ]
    signs, gains = map(np.array, zip(*early, strict=True))
    products = signs.T @ signs / len(signs) + np.diag([0] + [RIDGE] * (signs.shape[1] - 1))
    first = np.linalg.solve(products, signs.T @ gains / len(signs))
    # In these units, equal steps in any direction change the sums by about equally much.
    units = np.linalg.inv(np.linalg.cholesky(products).T)

    # Each query's last look is repeated, so that all have equally many.
    most = max(len(plain.looks) for plain, _ in measured)
    places = [np.minimum(np.arange(most), len(plain.looks) - 1) for plain, _ in measured]
    pairs = list(zip(measured, places, strict=True))
    all_signs = np.array([plain.signs[at] for (plain, _), at in pairs])
    losses = np.array([regrets(*choice)[[*at, -1]] ** 2 for choice, at in pairs])

    def loss(change: NDArray[np.float64]) -> float:
        sums = np.maximum.accumulate(all_signs @ (first + units @ change), axis=1)
        chances = np.diff(expit(sums / SMOOTHING), prepend=0, append=1)
        return float((chances * losses).sum() + STIFFNESS * change @ change)

    return first + units @ minimize(loss, np.zeros_like(first)).x


def ratio_with(weights: NDArray[np.float64], plain: Course, seconds: float) -> float:
    return math.exp(regrets(plain, seconds)[np.append(plain.signs @ weights > 0, True).argmax()])


def derive_weights(count: int, seed: int) -> None:
    """Passes come first, since elimination may lead on to them."""
    methods: dict[Method, int] = {"passes": count, "elimination": count // 3}
    for method, queries in methods.items():
        measured = list(islice(choices(method, seed), queries))
        weights = fitted_weights(measured).round(2)
        head_start.WEIGHTS[method] = Signs._make(weights)
        ratios = np.array([ratio_with(weights, *choice) for choice in measured])
        print(f"# On {queries} queries, {np.exp(np.log(ratios).mean()):.2f} times the least time,")
        print(f"# and above 1.5 times on {(ratios > 1.5).sum()}.")
        print(f'"{method}": Signs{tuple(weights.tolist())},', flush=True)
        if method == "passes":
            wins = [
                plain for plain, seconds in measured if plain.looks[0] + seconds < plain.seconds
            ]
            last = [Signs._make(plain.signs[-1]) for plain in wins]
            least = math.exp(min(signs.extractions - signs.points for signs in last))
            print(f"# Where passes won, the least extractions for each point were {least:.0f}.")


def derive_pass_numbers(count: int, seed: int) -> None:
    """A parabola through the logarithms of five values and their mean times gives the best."""
    results = ((case, case.solve(time_limit=LONGEST_SECONDS / 8)) for case in random_cases(seed))
    with_passes = (
        case
        for case, result in results
        if result.algorithm == "bounded"
        and not result.is_partial
        and has_passes(len(case.graph.objectives), case.epsilon)
    )
    chosen = list(islice(with_passes, count))
    print_header("Number", "Value", "Best", "Its time / the value's", text_columns=1)
    for name in PASS_NUMBERS:
        value = getattr(passes, name)
        # A step must stay above 1, so its logarithm is scaled.
        values = value**FACTORS if name == "_STEP" else value * FACTORS
        times = np.zeros(len(values))
        for case in chosen:
            for index in random.sample(range(len(values)), len(values)):
                with patch.object(passes, name, values[index]):
                    times[index] += math.log(case.seconds("bounded")) / len(chosen)
        parabola = np.polynomial.Polynomial.fit(np.log(FACTORS), times, 2)
        places, heights = parabola.linspace()
        best = np.exp(np.interp(places[heights.argmin()], np.log(FACTORS), np.log(values)))
        gain = math.exp(heights.min() - parabola(0))
        print_row(f"`{name}`", f"{value:.3g}", f"{best:.3g}", f"{gain:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", choices=["weights", "passes"])
    parser.add_argument("--queries", type=int, help="1,200 for weights, and 100 for passes")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with patch.object(small, "_MOST_SIZE", 0):  # so that small graphs reach the head start too
        if options.numbers == "weights":
            derive_weights(options.queries or 1_200, options.seed)
        else:
            derive_pass_numbers(options.queries or 100, options.seed)


if __name__ == "__main__":
    main()
