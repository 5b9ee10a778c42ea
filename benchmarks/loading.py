"""Time `tmda.read` on generated road networks, and show how time and memory grow with size.

python -m benchmarks.loading
python -m benchmarks.loading --arcs 34000000 --formats gr
python -m benchmarks.loading --arcs 1000000 --formats gr csv --against OTHER/.venv/bin/python
python -m benchmarks.loading --arcs 200000 2000000 --formats gpkg shp parquet geojson

A map layer has one line of five points for each two-way street, and no columns for the ends.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tmda.generate import generate

ARCS_PER_NODE = 2.85
LAYERS = ("gpkg", "shp", "parquet", "geojson")
# A fresh process for each run, so that its peak memory is that of the reading alone.
MEASURE = """
import json, resource, sys, time
from tmda import read
def peak():
    if sys.platform == "linux":  # where ru_maxrss starts at that of the parent process
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 2**10
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
before, start = peak(), time.perf_counter()
graph = read(sys.argv[1])
seconds = time.perf_counter() - start
print(json.dumps([len(graph.nodes), graph.arc_count, seconds, peak() - before]))
"""


def python(*arguments: str, interpreter: str = sys.executable) -> str:
    command = [interpreter, "-P", *arguments]  # -P keeps another checkout from importing this one
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def write_layer(nodes: int, file: Path) -> None:
    import geopandas as gpd
    import shapely

    roads, rng = generate("road", nodes=nodes), np.random.default_rng(0)
    assert roads.coordinates is not None
    once = roads.tails < roads.heads
    start, end = (roads.coordinates[ends[once]] for ends in (roads.tails, roads.heads))
    bends = [
        start + share * (end - start) + rng.normal(size=start.shape) for share in (0.2, 0.5, 0.8)
    ]
    lines = shapely.linestrings(
        np.stack([start, *bends, end], axis=1) + np.array([400_000, 5_000_000])
    )
    columns = {
        "name": [f"Street {number}" for number in rng.integers(len(lines) // 20, size=len(lines))],
        "highway": rng.choice(["primary", "residential", "service"], len(lines)),
        "oneway": rng.random(len(lines)) < 0.1,
        "length": shapely.length(lines).round(3),
    }
    layer = gpd.GeoDataFrame(columns, geometry=lines, crs="EPSG:32632")
    if file.suffix == ".parquet":
        layer.to_parquet(file)
    else:
        layer.to_file(file)
    print(f"({len(lines):,} lines)", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arcs", type=int, nargs="+", default=[100_000, 1_000_000, 10_000_000])
    parser.add_argument("--formats", nargs="+", default=["gr", "gr.gz", "csv"])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--against", metavar="PYTHON", help="that of another version of tmda")
    options = parser.parse_args()

    print("| Format | Nodes | Arcs | File, MB | Median time, s | Added peak memory, MB |")
    print("|---|--:|--:|--:|--:|--:|")
    interpreters = [sys.executable, *filter(None, [options.against])]
    for extension in options.formats:
        for size in options.arcs:
            with tempfile.TemporaryDirectory() as folder:
                file, wanted = Path(folder, f"road.{extension}"), round(size / ARCS_PER_NODE)
                if extension in LAYERS:
                    write_layer(wanted, file)
                else:
                    python(
                        "-m", "tmda", "generate", "road", "--nodes", str(wanted), "-o", str(file)
                    )
                runs = [
                    [
                        json.loads(python("-c", MEASURE, str(file), interpreter=i))
                        for i in interpreters
                    ]
                    for _ in range(options.runs)
                ]
                (nodes, arcs, seconds, memory), *other = np.median(runs, axis=0)
                ratio = f" ({seconds / other[0][2]:.2f} times the other's)" if other else ""
                megabytes = sum(part.stat().st_size for part in Path(folder).glob("road.*")) / 2**20
                print(
                    f"| .{extension} | {nodes:,.0f} | {arcs:,.0f} | {megabytes:,.1f} "
                    f"| {seconds:.2f}{ratio} | {memory:,.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
