"""Small random graphs on fixed plane drawings, so that no arcs cross and every label has room."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tmda.graph import Graph, graph_from_arcs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.question import NoQuestionError
from tmda.textbook.instance import SearchPath, saved_ends
from tmda.textbook.tracing import Trace, trace

Places = Mapping[str, tuple[float, float]]
# How many paths `some_paths` searches through, and how many it keeps.
_MOST_BEGUN, _MOST_PATHS = 3_000, 24


@dataclass(frozen=True)
class Shape:
    """Each word of `arcs` is one arc, or a choice of arcs. Every node can reach t."""

    places: Places
    arcs: str


DIAMOND = Shape({"s": (0, 0), "v": (2, 1), "w": (2, -1), "t": (4, 0)}, "sv sw vw|wv vt wt")
STRIP = Shape(
    {"s": (0, -1), "u": (1, 1), "v": (2, -1), "w": (3, 1), "t": (4, -1)},
    "su sv uv|uv|vu uw vw|vw|wv vt wt",
)
WHEEL = Shape(
    {"s": (0, 0), "u": (2, 1), "v": (2, 0), "w": (2, -1), "t": (4, 0)},
    "su sv sw uv|uv|vu wv|wv|vw ut vt wt",
)
LADDER = Shape(
    {"s": (0, 0), "u": (1, 1), "v": (1, -1), "w": (3, 1), "x": (3, -1), "t": (4, 0)},
    "su sv uv|vu uw ux|vw vx wx|xw wt xt",
)
HEXAGON = Shape(
    {"s": (0, 0), "u": (1, 1), "v": (1, -1), "w": (2, 0), "x": (3, 1), "y": (3, -1), "t": (4, 0)},
    "su sv sw uw|uw|wu ux vw|vw|wv vy wx|xw wy|yw wt xt yt",
)


def placed_graph(places: Places, arcs: Sequence[tuple[str, str, Sequence[int]]]) -> Graph:
    """A graph from the first of `places` to the last."""
    graph = graph_from_arcs(arcs, nodes=places)
    coordinates = np.array(list(places.values()), float)
    return replace(graph, coordinates=coordinates, source=0, target=len(places) - 1)


def run_on(graph: Graph, algorithm: str) -> Trace:
    if algorithm == "t-bda" and len(graph.objectives) != 2:
        raise NoQuestionError(f"T-BDA needs two costs, and this graph has {len(graph.objectives)}.")
    return trace(graph, *(graph.nodes[node] for node in saved_ends(graph)), algorithm=algorithm)


def random_runs(
    dice: Dice, shapes: Sequence[Shape], algorithm: str, objectives: int = 2, dearest: int = 9
) -> Iterator[Trace]:
    """Runs without end. A kind takes the first that contains what it asks about."""
    while True:
        shape = dice.pick(shapes)
        ends = [dice.pick(word.split("|")) for word in shape.arcs.split()]
        arcs = [(arc[0], arc[1], _cost(dice, objectives, dearest)) for arc in ends]
        yield run_on(placed_graph(shape.places, arcs), algorithm)


def varied_runs(
    dice: Dice, shape: Shape, examples: Sequence[str], algorithm: str
) -> Iterator[Trace]:
    """Runs on graphs near `examples`, for what chance alone brings about too seldom.

    An example lists arcs with two one-digit costs, as in "sv14 vt32". Adding an amount to the arcs
    that leave a node, and taking it from those that enter, changes the numbers and not the run.
    Some noise then changes the run too.
    """
    while True:
        shift = {node: (dice.between(0, 2), dice.between(0, 2)) for node in shape.places}
        arcs = []
        for word in dice.pick(examples).split():
            tail, head = word[0], word[1]
            cost = [int(word[2 + i]) + shift[tail][i] - shift[head][i] for i in range(2)]
            noise = [dice.pick((-1, 0, 0, 0, 0, 1)) for _ in cost]
            arcs.append((tail, head, [max(1, c + n) for c, n in zip(cost, noise, strict=True)]))
        yield run_on(placed_graph(shape.places, arcs), algorithm)


def some_paths(run: Trace) -> list[SearchPath]:
    """The front, and the paths with the fewest arcs. No two have the same cost."""
    found = {path.cost: path for path in run.front[: _MOST_PATHS // 2]}
    for path in run.instance().simple_paths(_MOST_BEGUN):
        found.setdefault(path.cost, path)
    return list(found.values())[:_MOST_PATHS]


def _cost(dice: Dice, objectives: int, dearest: int) -> list[int]:
    cost = [dice.between(1, dearest) for _ in range(objectives)]
    # Mostly a trade-off, or the fronts would be too small to ask about.
    if not dice.one_in(6):
        cost[1] = max(1, dearest - cost[0] + dice.between(-1, 1))
    return cost
