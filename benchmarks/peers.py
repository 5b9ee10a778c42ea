"""Runs the C++ solvers that tmda is compared with, and reads the search time that each reports."""

import re
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from tmda import Graph

# From a source and a target to the seconds of search and the size of the front.
Peer = Callable[[int, int], tuple[float, int]]

PATIENCE_SECONDS = 120


def available(graph: Graph, folder: Path, mosp: str | None, mohs: str | None) -> dict[str, Peer]:
    """The peers that take this graph, which is written into `folder` in the forms they read."""
    count = len(graph.objectives)
    peers: dict[str, Peer] = {}
    if mosp:
        binary, file = mosp.format(d=count), _write(graph, range(count), folder / "all.gr")
        peers["Authors' T-MDA"] = partial(_targeted_mosp, binary, file, "MDA")
        peers["NAMOA*dr-lazy"] = partial(_targeted_mosp, binary, file, "NAMOA")
    if mohs:
        files = [_write(graph, range(i, i + 1), folder / f"{i}.gr") for i in range(count)]
        names = {"BOA*": "BOA"} if count == 2 else {"LTMOA*": "LTMOA", "LTMOA*-R": "LTMOAR"}
        peers |= {name: partial(_mohs, mohs, files, flag) for name, flag in names.items()}
    return peers


def _write(graph: Graph, objectives: range, file: Path) -> Path:
    rows = np.column_stack([graph.tails, graph.heads, graph.costs[:, objectives]])
    # MultiObjectiveSearch counts a header as an arc, so its files get none.
    header = f"p sp {len(graph.nodes)} {graph.arc_count}" if len(objectives) > 1 else ""
    np.savetxt(file, rows, "a" + " %d" * rows.shape[1], header=header, comments="")
    return file


def _output(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), text=True, timeout=PATIENCE_SECONDS)


def _targeted_mosp(
    binary: str, file: Path, algorithm: str, source: int, target: int
) -> tuple[float, int]:
    fields = _output(binary, file, source, target, algorithm).splitlines()[-1].split(";")
    return float(fields[7]), int(fields[6])


def _mohs(
    binary: str, files: list[Path], algorithm: str, source: int, target: int
) -> tuple[float, int]:
    log = files[0].with_name("log.tsv")
    query = "-s", source, "-g", target, "-a", algorithm
    printed = _output(binary, "-m", *files, *query, "-o", log)
    *_, size, seconds = log.read_text().splitlines()[-1].split("\t")
    # BOA* logs a time that includes printing its front, and prints a better one before that.
    before_printing = re.search(r"Graph Size: \d+\n([\d.e-]+)\n", printed)
    return float(before_printing[1] if before_printing else seconds), int(size)
