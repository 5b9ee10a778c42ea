"""Compiles the usual kernels when the app starts, so that no first search waits for that.

It happens in a process of its own, which leaves the kernels on disk. So the compiler does not hold
up the server's pages, and its memory is given back at the end.
"""

import atexit
import os
import subprocess
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import psutil

import tmda
from tmda import samples
from tmda.host import machine
from tmda.kernels import small
from tmda.solving import replay
from tmda.textbook.instance import saved_ends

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
    city = samples.load(samples.HELSINKI)
    ends = [city.nodes[node] for node in saved_ends(city)]
    small.load_compiled()
    for algorithm in ("t-mda", "mda"):  # as the lesson on a city replays them
        replay.record(city, saved_ends(city), algorithm)
    tmda.solve_all(city, ends[0], budgets={city.objectives[0]: 100})
    # Costs with many decimals are large whole numbers, which have kernels of their own. At 10^6
    # times the city's costs a path needs 64 bits, and at 10^8 times even an arc does.
    for factor, count in product((1, 10**8, 10**6), (2, 3)):
        graph = replace(city, costs=city.costs * factor).with_objectives(city.objectives[:count])
        tmda.solve(graph, *ends, queue="bucket")  # what `auto` runs on a larger graph
        # What a hard query turns into. With an epsilon, it uses all of its kernels.
        tmda.solve(graph, *ends, algorithm="bounded", epsilon=0.05)


if __name__ == "__main__":
    if sys.platform == "win32":
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(12)
    run_usual_searches()
