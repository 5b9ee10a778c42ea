"""The front of a replay: its points, when each is found, and the route behind each."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.analysis import pareto
from tmda.graph import Graph
from tmda.solving.replay import Replay
from tmda.web.replay import wording
from tmda.web.replay.map_data import MapData

# A larger front is thinned, until both its points and the arcs of their routes are this few.
_MOST_POINTS = 3_000
_MOST_ARCS = 1_000_000
_TICKS = 7
_ABSENT = -1


class FrontData:
    """The points of all the replays that are shown together, in lexicographic order."""

    def __init__(self, replays: Sequence[Replay]) -> None:
        self._graph = replays[0].result.graph
        fronts = [replay.result.front for replay in replays]
        costs = np.concatenate([front.costs for front in fronts])
        order = np.lexsort(costs.T[::-1])
        is_new = np.diff(costs[order], axis=0, prepend=-1).any(axis=1)
        costs = costs[order[is_new]]
        point_of = np.empty(len(order), np.intp)
        point_of[order] = is_new.cumsum() - 1

        lengths = [len(arcs) for front in fronts for arcs in front.sample()]
        arcs_per_path = math.ceil(sum(lengths) / max(len(lengths), 1))
        drawn = _thinned(costs, min(_MOST_POINTS, _MOST_ARCS // max(arcs_per_path, 1)))
        self._size, self._costs = len(costs), costs[drawn]
        # Per replay and drawn point, the index of its path in the replay's own front.
        self._paths: dict[Replay, NDArray[np.intp]] = {}
        for replay, front in zip(replays, fronts, strict=True):
            paths = np.full(len(costs), _ABSENT)
            paths[point_of[: len(front)]] = np.arange(len(front))
            self._paths[replay], point_of = paths[drawn], point_of[len(front) :]

    def base(self) -> dict[str, Any]:
        graph, costs = self._graph, self._costs
        shown = pareto.rounded(costs, graph.decimals).tolist()
        return {
            "axes": [_axis(graph, i, column) for i, column in enumerate(costs.T)],
            "costs": [wording.cost(graph, cost) for cost in shown],
            "note": wording.thinned(len(costs), self._size),
        }

    def finds(self, replay: Replay, map_data: MapData | None) -> list[dict[str, Any] | None]:
        """Per drawn point, how this replay finds it, or None if it was stopped before."""
        result, graph = replay.result, self._graph
        source = graph.nodes.find(result.source)

        def find(path: int) -> dict[str, Any]:
            arcs = result.front.arcs_of(path)
            return {
                "at": int(replay.found_at[path]),
                "side": int(replay.found_by[path] == 1),
                "text": wording.route(graph, source, arcs, has_map=map_data is not None),
                "route": map_data and map_data.route(arcs),
            }

        return [None if path == _ABSENT else find(path) for path in self._paths[replay].tolist()]


def _thinned(costs: NDArray[np.int64], most: int) -> NDArray[np.intp]:
    """Every so-many-th point, which keeps the pace at which they are found, and the extremes."""
    if len(costs) <= most:
        return np.arange(len(costs))
    return np.union1d(np.linspace(0, len(costs) - 1, most).astype(np.intp), costs.argmin(axis=0))


def _axis(graph: Graph, objective: int, values: NDArray[np.int64]) -> dict[str, Any]:
    """Values and ticks are shares of the axis's length, which keeps 63-bit costs apart."""
    low, high = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    start, span = (low, high - low) if high > low else (low - 1, 2)
    ticks = [tick for tick in round_numbers(start, start + span) if low <= tick <= high]
    return {
        "name": graph.objectives[objective],
        "values": ((values - start) / span).astype(np.float32),
        "ticks": [[(tick - start) / span, wording.value(graph, tick, objective)] for tick in ticks],
    }


def round_numbers(low: int, high: int) -> range:
    """A few whole numbers from `low` to `high`, a power of ten times 1, 2 or 5 apart."""
    power = 10 ** (len(str((high - low) // _TICKS)) - 1)
    step = next(power * m for m in (1, 2, 5, 10) if power * m * _TICKS >= high - low)
    return range(-(-low // step) * step, high + 1, step)
