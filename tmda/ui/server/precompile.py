"""Compiles the usual kernels when the app starts, so that no first search waits for that.

It happens in a process of its own, which leaves the kernels on disk. So the compiler does not hold
up the server's pages, and its memory is given back at the end.
"""

import atexit
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import psutil

import tmda
from tmda import machine, replay, samples

# The compiler's process takes about 300 MB, and the server must still have room to start.
_LEAST_FREE_MEGABYTES = 1_000


def start() -> subprocess.Popen[bytes] | None:
    """The process, unless memory is short or TMDA_PRECOMPILE is 0."""
    is_wanted = os.environ.get("TMDA_PRECOMPILE", "").strip() != "0"
    if not is_wanted or machine.available_memory() < _LEAST_FREE_MEGABYTES * 10**6:
        return None
    # If it fails, the first search compiles instead and reports the failure.
    process = subprocess.Popen(
        [sys.executable, "-m", __name__],
        cwd=Path(tmda.__file__).parents[1],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(process.terminate)
    return process


def run_usual_searches() -> None:
    """In the order in which a visitor is likely to need them."""
    city, small = samples.load(samples.HELSINKI), samples.load("shortcut")
    assert city.source is not None
    assert city.target is not None
    ends = city.nodes[city.source], city.nodes[city.target]
    tmda.solve(city, *ends)
    for algorithm in ("t-mda", "mda"):  # as the lesson on a city replays them
        replay.record(city, (city.source, city.target), algorithm)
    tmda.solve(small, "s", "t")
    # A map's lengths have many decimals, and so need the kernels for wide costs.
    costs, names = city.costs[:, :2] * 10**8, city.objectives[:2]
    wide = replace(city, costs=costs, objectives=names, decimals=(9, 9))
    tmda.solve(wide, *ends)
    # What a long search turns into. With an epsilon, it uses all of its kernels.
    for graph in (city, wide):
        tmda.solve(graph, *ends, algorithm="bounded", epsilon=0.05)
    tmda.solve(small, "s", "t", algorithm="bounded")


if __name__ == "__main__":
    if sys.platform == "win32":
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(12)
    run_usual_searches()
