"""Seeded graphs to learn with and to benchmark on. Each comes with a source and a target."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.graph import Graph, check_size, default_objectives
from tmda.nodes import Nodes

_NETMAKER_REACH = 10
_BLOCK_METRES = 120


def grid(width: int, height: int, objectives: int = 2, seed: int = 0) -> Graph:
    """The paper's grid: costs from 1 to 10, and free arcs from s to the left and the right to t."""
    check_size(width * height + 2, 4 * width * height, objectives)
    ids = np.arange(width * height, dtype=np.int32).reshape(height, width)
    source, target = ids.size, ids.size + 1
    near, far = np.append(ids[:, :-1], ids[:-1]), np.append(ids[:, 1:], ids[1:])
    tails = np.concatenate([near, far, np.full(height, source, np.int32), ids[:, -1]])
    heads = np.concatenate([far, near, ids[:, 0], np.full(height, target, np.int32)])
    costs = np.random.default_rng(seed).integers(1, 11, (len(tails), objectives))
    costs[-2 * height :] = 0
    rows, columns = np.divmod(ids.ravel(), width)
    margin, middle = 1 + width // 10, (1 - height) / 2
    ends = [(-margin, middle), (width - 1 + margin, middle)]
    return Graph(
        nodes=Nodes(range(ids.size + 2)),
        tails=tails,
        heads=heads,
        costs=costs,
        objectives=default_objectives(objectives),
        coordinates=np.vstack([np.stack([columns, -rows], axis=1), ends]),
        source=source,
        target=target,
    )


def netmaker(nodes: int, degree: int = 6, objectives: int = 3, seed: int = 0) -> Graph:
    """A random Hamiltonian cycle of dear arcs, and cheap arcs between nodes with near numbers.

    Each arc has one low, one middle and one high cost, in random order. Costs go up to 1000 on
    the cycle and to 100 elsewhere, as in the published instances. Further objectives are uniform.
    """
    check_size(nodes, nodes * degree, objectives)
    rng = np.random.default_rng(seed)
    cycle = rng.permutation(nodes)
    reach = min(max(_NETMAKER_REACH, degree), (nodes - 1) // 2)
    steps = np.r_[-reach:0, 1 : reach + 1]
    chosen = rng.random((nodes, len(steps)), np.float32) * len(steps) < degree - 1
    local, step = np.nonzero(chosen)
    tails = np.concatenate([cycle, local], dtype=np.int32)
    heads = np.concatenate([np.roll(cycle, -1), (local + steps[step]) % nodes], dtype=np.int32)

    banded = min(objectives, 3)
    bands = rng.permuted(np.tile(np.arange(banded), (len(tails), 1)), axis=1)
    top = np.where(np.arange(len(tails)) < nodes, 1000, 100)[:, None]
    costs = rng.integers(top * bands // banded + 1, top * (bands + 1) // banded + 1)
    uniform = rng.integers(1, 1001, (len(tails), objectives - banded))
    source, target = rng.choice(nodes, 2, replace=False).tolist()
    return Graph(
        nodes=Nodes(range(nodes)),
        tails=tails,
        heads=heads,
        costs=np.hstack([costs, uniform]),
        objectives=default_objectives(objectives),
        source=source,
        target=target,
    )


def road(nodes: int, objectives: int = 2, seed: int = 0) -> Graph:
    """Winding two-way streets under a net of main roads and motorways, with coordinates in metres.

    The costs are metres, tenths of a second and, as in the paper, the number of arcs.
    """
    check_size(nodes, 3 * nodes, objectives)
    rng = np.random.default_rng(seed)
    width = math.isqrt(nodes - 1) + 1
    rows, columns = np.divmod(np.arange(nodes, dtype=np.int32), width)
    points = _street_plan(rng, columns, rows)

    # Each node keeps its street to the west or to the south, so all of them are connected.
    westward = (rng.random(nodes) < 0.5) & (columns > 0) | (rows == 0)
    ends, speeds = [], []
    for step, along, line, needed in (
        (1, columns, rows, westward),
        (width, rows, columns, ~westward),
    ):
        speed = np.select([line % 48 == 20, line % 8 == 4], [100, 55], 30)  # km/h
        kept = np.flatnonzero((along > 0) & (needed | (speed > 30) | (rng.random(nodes) < 0.35)))
        ends.append((kept - step, kept))
        speeds.append(speed[kept])
    near, far = np.concatenate(ends, axis=1)
    metres = np.hypot(*(points[near] - points[far]).T) * rng.uniform(1, 1.15, len(near))
    speed = np.concatenate(speeds) * rng.uniform(0.85, 1.1, len(near))
    costs = np.ceil([metres, 36 * metres / speed, np.ones(len(near))][:objectives]).T
    # The query runs diagonally across the middle of the map.
    source, target = (int(rows[-1] * share) * width + int(width * share) for share in (0.2, 0.8))
    return Graph(
        nodes=Nodes(range(1, nodes + 1)),
        tails=np.concatenate([near, far]),
        heads=np.concatenate([far, near]),
        costs=np.tile(costs.astype(np.int64), (2, 1)),
        objectives=("length", "time", "hops")[:objectives],
        coordinates=points,
        source=source,
        target=target,
    )


def exponential(stages: int, seed: int = 0) -> Graph:
    """A chain whose stages cost (2^i, 0) or (0, 2^i), so that every path is efficient.

    Seed 0 puts the stages in rising order, and any other seed shuffles them.
    """
    powers = np.random.default_rng(seed).permutation(stages) if seed else np.arange(stages)
    tails = np.repeat(np.arange(stages, dtype=np.int32), 2)
    return Graph(
        nodes=Nodes(range(stages + 1)),
        tails=tails,
        heads=tails + 1,
        costs=np.kron(2 ** powers[:, None].astype(np.int64), np.eye(2, dtype=np.int64)),
        objectives=default_objectives(2),
        coordinates=np.array([(2.0 * i, 0.0) for i in range(stages + 1)]),
        source=0,
        target=stages,
    )


def small(nodes: int, objectives: int = 2, seed: int = 0) -> Graph:
    """Layers of nodes from s to t, with no crossing arcs, and one-digit costs that conflict."""
    rng = np.random.default_rng(seed)
    depth = max(1, math.ceil((nodes - 2) / (2 if nodes <= 8 else 3)))
    inner = [layer.tolist() for layer in np.array_split(np.arange(1, nodes - 1), depth)]
    layers = [[0], *inner, [nodes - 1]]
    arcs = [arc for left, right in pairwise(layers) for arc in _ladder(rng, left, right)]
    for layer in inner:
        arcs += [pair[:: rng.choice([1, -1])] for pair in pairwise(layer) if rng.random() < 0.6]
    tails, heads = np.array(sorted(arcs), np.int32).T
    shares = rng.dirichlet(np.full(objectives, 1.2), len(arcs))
    totals = rng.uniform(2.5, 4.5, (len(arcs), 1)) * objectives
    return Graph(
        nodes=Nodes(["s", *"abcdefghijklmnopqruvwxyz"[: nodes - 2], "t"]),
        tails=tails,
        heads=heads,
        costs=np.clip(np.ceil(shares * totals), 1, 9).astype(np.int64),
        objectives=default_objectives(objectives),
        coordinates=np.array(
            [
                (2.5 * x, len(layer) - 1 - 2.0 * y)
                for x, layer in enumerate(layers)
                for y in range(len(layer))
            ]
        ),
        source=0,
        target=nodes - 1,
    )


def _street_plan(
    rng: np.random.Generator, columns: NDArray[np.int32], rows: NDArray[np.int32]
) -> NDArray[np.float64]:
    """A lattice, bent by long waves and shaken a little, so that no two routes are alike."""
    lattice = np.stack([columns, rows], axis=1).astype(np.float64)
    points = lattice + rng.uniform(-0.25, 0.25, lattice.shape)
    for wavelength in (23, 67):
        phases = rng.uniform(0, 2 * np.pi, 2)
        points += wavelength / 30 * np.sin(2 * np.pi * lattice[:, ::-1] / wavelength + phases)
    return np.round((points - points.min(axis=0)) * _BLOCK_METRES)


def _ladder(rng: np.random.Generator, left: list[int], right: list[int]) -> list[tuple[int, int]]:
    """Arcs that reach every node of two layers, from top to bottom, without crossing."""
    i = j = 0
    arcs = [(left[0], right[0])]
    while i < len(left) - 1 or j < len(right) - 1:
        lead = (i + 1) / len(left) - (j + 1) / len(right) + rng.uniform(-0.1, 0.1)
        if j == len(right) - 1 or (i < len(left) - 1 and lead < 0):
            i += 1
        else:
            j += 1
        arcs.append((left[i], right[j]))
    return arcs


@dataclass(frozen=True)
class Parameter:
    """A whole-number setting of a generator."""

    name: str
    help: str
    default: int
    minimum: int
    maximum: int


@dataclass(frozen=True)
class Generator:
    title: str
    description: str
    function: Callable[..., Graph]
    parameters: tuple[Parameter, ...]


def _objectives(default: int, most: int = limits.OBJECTIVES) -> Parameter:
    return Parameter("objectives", "Costs per arc", default, 1, most)


_SEED = Parameter("seed", "The same seed gives the same graph", 0, 0, 2**32 - 1)

GENERATORS = {
    "small": Generator(
        "Small random graph",
        "A few layers of nodes with one-digit costs, to solve by hand.",
        small,
        (Parameter("nodes", "Number of nodes", 8, 3, 26), _objectives(2, 5), _SEED),
    ),
    "grid": Generator(
        "Grid",
        "The paper's grid, crossed from left to right, with random costs from 1 to 10.",
        grid,
        (
            Parameter("width", "Nodes in a row", 50, 1, 5_000),
            Parameter("height", "Nodes in a column", 50, 1, 5_000),
            _objectives(2),
            _SEED,
        ),
    ),
    "netmaker": Generator(
        "NetMaker",
        "A random cycle through all nodes, with cheap arcs between neighbours.",
        netmaker,
        (
            Parameter("nodes", "Number of nodes", 5_000, 3, 5_000_000),
            Parameter("degree", "Average number of arcs out of a node", 6, 1, 30),
            _objectives(3),
            _SEED,
        ),
    ),
    "road": Generator(
        "Road network",
        "Streets, main roads and motorways on a map, by length, time and number of arcs.",
        road,
        (Parameter("nodes", "Number of nodes", 10_000, 4, 25_000_000), _objectives(2, 3), _SEED),
    ),
    "exponential": Generator(
        "Exponential front",
        "A chain of either-or choices, where each stage doubles the front.",
        exponential,
        (Parameter("stages", "Number of choices", 10, 1, 61), _SEED),
    ),
}


def generate(kind: str, **settings: int) -> Graph:
    """A graph from one of `GENERATORS`. A setting that is left out takes its default."""
    if kind not in GENERATORS:
        raise InputError(f"There is no generator {kind!r}. Choose from {', '.join(GENERATORS)}.")
    generator = GENERATORS[kind]
    values = {p.name: settings.pop(p.name, p.default) for p in generator.parameters}
    if settings:
        raise InputError(f"{kind} has no {', '.join(settings)}. It takes {', '.join(values)}.")
    for p in generator.parameters:
        if not p.minimum <= values[p.name] <= p.maximum:
            raise InputError(f"{p.name} must be from {p.minimum:,} to {p.maximum:,}.")
    graph = generator.function(**values)
    chosen = ", ".join(f"{name} {value}" for name, value in values.items())
    size = f"{len(graph.nodes):,} nodes, {graph.arc_count:,} arcs"
    summary = f"Generated {kind} ({chosen}): {size}."
    return replace(graph, title=generator.title, description=generator.description, summary=summary)
