"""One or two replays as the bytes that the browser plays. web/replay/data.js reads them."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.solving.replay import Replay, record
from tmda.textbook.instance import saved_ends
from tmda.web.bundle import base85
from tmda.web.replay import wording
from tmda.web.replay.front_data import FrontData, round_numbers
from tmda.web.replay.map_data import MapData


@dataclass(frozen=True)
class Packed:
    title: str
    description: str
    is_complete: bool
    # Deflated: the length of a JSON text, that text, and then the arrays that it points to.
    data: bytes

    def for_page(self) -> dict[str, str]:
        # The description goes along, since it may hold the credit that a map's licence asks for.
        return {"description": self.description, "packed": base85(self.data)}


def describe(replays: Sequence[Replay]) -> dict[str, Any]:
    """All that the browser shows.

    The replays share a clock. It counts extractions, and ticks with each frame of the longest.
    """
    warning = " ".join(map(wording.warning, replays)).strip()
    replays = [replay for replay in replays if replay.extractions]
    longest = max(replays, key=lambda replay: replay.extractions)
    clock = [frame.extractions for frame in longest.frames]
    map_data, front = MapData.of(replays), FrontData(replays)
    runs = [_run(replay, clock, map_data, front) for replay in replays]
    moments = [
        [
            wording.Moment(replay, run["extractions"][i], run["reached"][i], run["found"][i])
            for i in run["frameAt"]
        ]
        for replay, run in zip(replays, runs, strict=True)
    ]
    return {
        "warning": warning,
        "clock": clock,
        "sentences": [wording.sentence(now) for now in zip(*moments, strict=True)],
        "map": map_data and map_data.base(),
        "front": front.base(),
        "queueAxes": [_axis(clock[-1]), _axis(max(max(run["queued"]) for run in runs))],
        "runs": runs,
    }


def _run(
    replay: Replay, clock: list[int], map_data: MapData | None, front: FrontData
) -> dict[str, Any]:
    extractions = [frame.extractions for frame in replay.frames]
    return {
        "title": replay.title,
        "outcome": wording.outcome(replay),
        "sides": replay.sides,
        "frameAt": (np.searchsorted(extractions, clock, "right") - 1).tolist(),
        "extractions": extractions,
        "reached": replay.nodes_reached(),
        "queued": [frame.queued for frame in replay.frames],
        "found": replay.front_sizes(),
        "lights": map_data and [map_data.lights(replay, side) for side in range(replay.sides)],
        "finds": front.finds(replay, map_data),
    }


def _axis(most: int) -> dict[str, Any]:
    ticks = [[tick / most, f"{tick:,}"] for tick in round_numbers(0, most)]
    return {"most": most, "ticks": ticks}


def recorded(graph: Graph, algorithms: Sequence[str]) -> Packed:
    """The replays between the ends that are saved with the graph."""
    return pack([record(graph, saved_ends(graph), name) for name in algorithms])


def pack(replays: Sequence[Replay]) -> Packed:
    """The replays of one query.

    Raises:
        InputError: if there is nothing to show, since there is no path or no search began.
    """
    if not any(replay.extractions for replay in replays):
        raise InputError(wording.why_empty(replays[0]))
    arrays = bytearray()

    def set_aside(array: NDArray) -> dict[str, Any]:
        place = {"dtype": array.dtype.name, "start": len(arrays), "length": array.size}
        arrays.extend(array.tobytes())
        arrays.extend(bytes(-len(arrays) % 4))  # a typed array must start at a whole word
        return place

    text = json.dumps(describe(replays), default=set_aside, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    data = zlib.compress(len(text).to_bytes(4, "little") + text + arrays, level=4)
    is_complete = all(replay.result.status == "complete" for replay in replays)
    return Packed(wording.title(replays), replays[0].result.graph.description, is_complete, data)
