"""Times one `tmda.solve` in a process of its own, so that the peak memory is that query's.

It reads a request as JSON from its first argument, and writes its figures as JSON. Needs Linux.
"""

import hashlib
import json
import re
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import tmda
from tmda.generate import generate

phases: set[str] = set()


def note_phase(progress: Any) -> None:
    phases.add(progress.phase)


def load(graph: dict[str, Any]) -> tmda.Graph:
    """From {"file": path}, or from the arguments of `generate` and a number of "random_costs"."""
    if "file" in graph:
        return tmda.read(graph["file"])
    arguments = dict(graph)
    added = arguments.pop("random_costs", 0)
    made = generate(**arguments)
    if not added:
        return made
    more = np.random.default_rng(0).integers(1, 11, (made.arc_count, added))
    names = (*made.objectives, *(f"random{i}" for i in range(added)))
    return replace(made, costs=np.hstack([made.costs, more]), objectives=names, decimals=())


def peak_megabytes() -> float:
    found = re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0


def load_kernels(objectives: int) -> None:
    """Solve on a tiny graph, so that the query itself finds the compiled code in memory."""
    small = generate("grid", width=8, height=2, objectives=objectives)
    ends = small.nodes[0], small.nodes[15]
    tmda.solve(small, *ends, queue="bucket", progress=note_phase)
    tmda.solve(small, *ends, algorithm="bounded", epsilon=0.05, progress=note_phase)
    if objectives == 2:
        tmda.solve(small, *ends, algorithm="boba", progress=note_phase)


def measure(graph: tmda.Graph, ends: list[int], options: dict[str, Any]) -> dict[str, Any]:
    source, target = graph.nodes[ends[0]], graph.nodes[ends[1]]
    started = time.perf_counter()
    result = tmda.solve(graph, source, target, progress=note_phase, **options)
    seconds = time.perf_counter() - started
    middle_path = result.front.arcs_of(len(result.front) // 2)
    return {
        "seconds": seconds,
        "compiled": "compiling" in phases,
        "megabytes": peak_megabytes(),
        "size": len(result.front),
        "digest": hashlib.sha256(result.front.costs.tobytes()).hexdigest(),
        "halfway": int(graph.heads[middle_path[len(middle_path) // 2]]),
    }


def main() -> None:
    request = json.loads(sys.argv[1])
    graph = load(request["graph"])
    load_kernels(len(graph.objectives))
    print(json.dumps(measure(graph, request["ends"], request["options"])))


if __name__ == "__main__":
    main()
