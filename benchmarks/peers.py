"""Runs the C++ solvers that tmda is compared with, and reads what each reports of a query."""

import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from tmda import Graph

PATIENCE_SECONDS = 60

Point = tuple[int, ...]


@dataclass(frozen=True)
class Answer:
    # Preprocessing and search by the solver's own clock, without reading the file.
    seconds: float
    # The front's points, or only their number if the solver prints no more.
    front: set[Point] | int


# From the indices of a source and a target.
Peer = Callable[[int, int], Answer]


def available(graph: Graph, scratch: Path, binaries: Path, once: bool = False) -> dict[str, Peer]:
    """The peers for this graph, which is written into `scratch` in the forms that they read.

    With `once`, no peer makes a second run to warm up or to print its points.
    """
    count = len(graph.objectives)
    if count == 2:
        file = _write_xy(graph, scratch / "graph.xy")
        names = {"BOBA*": "BOBA", "BOA*enh": "BOA_enh"}
        solver = _roadhog_once if once else _roadhog
        return {name: partial(solver, binaries, file, flag) for name, flag in names.items()}
    whole = write_dimacs(graph, range(count), scratch / "all.gr")
    parts = [write_dimacs(graph, range(i, i + 1), scratch / f"{i}.gr") for i in range(count)]
    mosp, mohs = binaries / f"mosp-{count}", binaries / "mohs"
    return {
        "Authors' T-MDA": partial(_targeted_mosp, mosp, whole, "MDA"),
        "NAMOA*dr-lazy": partial(_targeted_mosp, mosp, whole, "NAMOA"),
        "LTMOA*": partial(_mohs, mohs, parts, "LTMOA"),
    }


def write_dimacs(graph: Graph, objectives: range, file: Path) -> Path:
    rows = np.column_stack([graph.tails, graph.heads, graph.costs[:, objectives]])
    # MultiObjectiveSearch counts a header as an arc, so its files get none.
    header = f"p sp {len(graph.nodes)} {graph.arc_count}" if len(objectives) > 1 else ""
    np.savetxt(file, rows, "a" + " %d" * rows.shape[1], header=header, comments="")
    return file


def _write_xy(graph: Graph, file: Path) -> Path:
    arcs = np.column_stack([graph.tails, graph.heads, graph.costs])
    with file.open("w") as stream:
        stream.write(f"nodes {len(graph.nodes)} edges {graph.arc_count}\n")
        np.savetxt(stream, np.arange(len(graph.nodes)), "v %d 0 0")
        np.savetxt(stream, arcs, "e" + " %d" * 4)
    return file


def run(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), text=True, timeout=PATIENCE_SECONDS)


def _roadhog_query(file: Path, algorithm: str, source: int, target: int) -> list[object]:
    ends = "--start", source + 1, "--goal", target + 1
    return ["--alg", algorithm, "--input", file, *ends, "--zero", "--noheader"]


def _roadhog_once(binaries: Path, file: Path, algorithm: str, source: int, target: int) -> Answer:
    printed = run(binaries / "roadhog", *_roadhog_query(file, algorithm, source, target))
    size, seconds, _ = printed.split()[-3:]
    return Answer(float(seconds), int(size))


def _roadhog(binaries: Path, file: Path, algorithm: str, source: int, target: int) -> Answer:
    """Timed in its faster build, which keeps no paths. The points come from the other build."""
    query = _roadhog_query(file, algorithm, source, target)
    # A second run in the same process finds the graph in the processor's caches.
    runs = run(binaries / "roadhog", *query, "--nruns", 2)
    paths = run(binaries / "roadhog-paths", *query, "--path")
    points = {tuple(map(int, pair)) for pair in re.findall(r"cost1: (\d+) +cost2: (\d+)", paths)}
    return Answer(min(float(line.split()[-2]) for line in runs.splitlines()), points)


def _preprocessing_seconds(printed: str) -> float:
    [seconds] = re.findall(r"Preprocessing: ([\d.]+)", printed)
    return float(seconds)


def _targeted_mosp(binary: Path, file: Path, algorithm: str, source: int, target: int) -> Answer:
    printed = run(binary, file, source, target, algorithm)
    fields = printed.splitlines()[-1].split(";")
    return Answer(_preprocessing_seconds(printed) + float(fields[7]), int(fields[6]))


def _mohs(binary: Path, files: list[Path], algorithm: str, source: int, target: int) -> Answer:
    scratch = files[0].parent
    query = "-s", source, "-g", target, "-a", algorithm, "--logsolutions", scratch
    printed = run(binary, "-m", *files, *query, "-o", scratch / "log.tsv")
    seconds = float((scratch / "log.tsv").read_text().split()[-1])
    # A line holds a bound and then the path's cost, each in brackets.
    listed = re.findall(r"\],\[(.*?)\]", (scratch / f"{source}_{target}.txt").read_text())
    points = {tuple(map(int, re.findall(r"\d+", point))) for point in listed}
    return Answer(_preprocessing_seconds(printed) + seconds, points)
