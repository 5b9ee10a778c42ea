"""The front beside the canvas. Textbook T-MDA finds it, so it never waits for the compiler."""

import time
import zlib
from collections.abc import Mapping
from typing import Any

from tmda.algorithms import Switches
from tmda.graph import Graph
from tmda.teaching import what_if
from tmda.textbook import events
from tmda.textbook.instance import Instance, SearchPath
from tmda.textbook.tmda import TMDA

# A few dozen nodes can have billions of efficient paths, so the search is cut short.
MOST_PATHS = 200
_MOST_CPU_SECONDS = 0.4
# The Python in a browser has one thread, and no clock for it.
_cpu_time = getattr(time, "thread_time", time.monotonic)


def live_front(graph: Graph, earlier: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """A title, a note and the paths, as `Front` in web/editor/types.d.ts.

    `earlier` is the answer for the drawing before its last edit. The new answer says what changed.
    """
    if graph.source is None or graph.target is None:
        missing = "source" if graph.source is None else "target"
        note = (
            f"Choose a {missing} to see it." if len(graph.nodes) > 1 else "It appears as you draw."
        )
        return {"title": "The front", "note": note, "paths": []}

    paths, complete = _search(Instance.of(graph, graph.source, graph.target))
    ends = f"from {graph.name(graph.source)} to {graph.name(graph.target)}"
    count = f"{len(paths)} efficient {'path' if len(paths) == 1 else 'paths'}"
    if not complete:
        title = f"The first {count} {ends}" if paths else "The front takes too long to find here"
        note = "Partial. The Solve page can search for the rest."
    elif paths:
        title, note = f"{count} {ends}", ""
    else:
        title, note = f"No path {ends}", "Add arcs that lead from the source to the target."
    shown = [{"arcs": path.arcs, "cost": graph.vector_texts(path.cost)} for path in paths]
    answer = {"title": title, "note": note, "paths": shown}
    return answer | (_compared(graph, paths, ends, earlier or {}) if complete else {})


def _compared(
    graph: Graph, paths: list[SearchPath], ends: str, earlier: Mapping[str, Any]
) -> dict[str, Any]:
    """What the next answer is compared with, and how this front differs from the earlier one."""
    arcs = b"".join(array.tobytes() for array in (graph.tails, graph.heads, graph.costs))
    basis: dict[str, Any] = {
        "query": f"{len(graph.objectives)} {ends}",
        "arcs": f"{zlib.crc32(arcs)} {graph.decimals}",
        "front": what_if.front_of(graph, paths),
    }
    was = earlier.get("basis")
    if not was or was["query"] != basis["query"] or not was["front"]:
        return {"basis": basis, "edit": None}
    if was["arcs"] == basis["arcs"]:  # a node was moved or named, which leaves the last edit shown
        return {"basis": basis, "edit": earlier["edit"]}
    return {"basis": basis, "edit": what_if.front_change(was["front"], basis["front"])}


def _search(instance: Instance) -> tuple[list[SearchPath], bool]:
    """The efficient paths found, and whether they are all. T-MDA never takes one back."""
    deadline = _cpu_time() + _MOST_CPU_SECONDS
    search = TMDA(instance, Switches())
    for event in search.run():
        too_many = isinstance(event, events.SolutionFound) and len(search.front) > MOST_PATHS
        if too_many or _cpu_time() > deadline:
            return search.front[:MOST_PATHS], False
    return search.front, True
