"""Time `tmda.read` on generated road networks, and show how time and memory grow with size.

python -m benchmarks.loading
python -m benchmarks.loading --arcs 34000000 --formats gr
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ARCS_PER_NODE = 2.85
# A fresh process for each run, so that its peak memory is that of the reading alone.
MEASURE = """
import json, resource, sys, time
import tmda
def peak():
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
before, start = peak(), time.perf_counter()
graph = tmda.read(sys.argv[1])
seconds = time.perf_counter() - start
print(json.dumps([len(graph.nodes), graph.arc_count, seconds, peak() - before]))
"""


def python(*arguments: str) -> str:
    command = [sys.executable, *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arcs", type=int, nargs="+", default=[100_000, 1_000_000, 10_000_000])
    parser.add_argument("--formats", nargs="+", default=["gr", "gr.gz", "csv"])
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()

    print("| Format | Nodes | Arcs | File, MB | Median time, s | Added peak memory, MB |")
    print("|---|--:|--:|--:|--:|--:|")
    for extension in options.formats:
        for size in options.arcs:
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder, f"road.{extension}")
                wanted = str(round(size / ARCS_PER_NODE))
                python("-m", "tmda", "generate", "road", "--nodes", wanted, "-o", str(file))
                runs = [json.loads(python("-c", MEASURE, str(file))) for _ in range(options.runs)]
                nodes, arcs, seconds, memory = map(statistics.median_low, zip(*runs, strict=True))
                print(
                    f"| .{extension} | {nodes:,} | {arcs:,} | {file.stat().st_size / 2**20:,.1f} "
                    f"| {seconds:.2f} | {memory:,.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
