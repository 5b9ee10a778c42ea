"""`tmda solve --all`: the fronts between one end and every node, written node by node."""

from collections.abc import Iterator
from functools import cache
from itertools import repeat
from typing import Any

import click
import numpy as np

from tmda.analysis.itinerary import end_in_words
from tmda.cli.ends import GivenEnds
from tmda.cli.outputs import say_note
from tmda.cli.progress import shown_progress
from tmda.cli.reporting import PARTIAL, Report
from tmda.errors import InputError
from tmda.formats.results import batch_header, cost_rows, file_start
from tmda.graph import Graph
from tmda.host.output import growing_output
from tmda.solving.everywhere import Fronts, solve_all
from tmda.wording import counted, printable

# The options that only a search between two ends has, with their defaults.
_BETWEEN_TWO_ENDS = {"via": [], "epsilon": 0, "algorithm": "auto", "queue": "auto", "summary": None}
_NODES_AT_ONCE = 1024


def solve_everywhere(graph: Graph, given: GivenEnds, report: Report, **options: Any) -> int:
    options["via"] = given.stops(graph)
    for name, default in _BETWEEN_TWO_ENDS.items():
        if options.pop(name) != default:
            raise InputError(f"--all is one exact search of its own, so leave out --{name}.")
    if given.gives("source") and given.gives("target"):
        raise InputError("--all takes a source or a target, but not both.")
    role = "target" if given.gives("target") else "source"
    options[role] = given.end(graph, role)
    with shown_progress() as progress:
        fronts = solve_all(graph, progress=progress, **options)
    extractions = counted(int(fronts.stats["extractions"]), "extraction")
    effort = f"{extractions} in {fronts.stats['search_seconds']:.3f} s"
    click.echo(f"Searched {printable(fronts.in_words())}: {effort}.", err=True)
    say_note(*fronts.own_notes)
    is_plain = report.format == "csv" and report.costs_only and not report.representatives
    counts = list(_write_costs(fronts, report.output) if is_plain else _write(fronts, report))
    nodes, paths = len(counts), sum(counts)
    click.echo(f"{counted(paths, 'efficient path')} at {counted(nodes, 'node')}.", err=True)
    if nodes < len(fronts):
        say_note(f"Left out {counted(len(fronts) - nodes, 'node')} with no path.")
    return PARTIAL if fronts.is_partial else 0


def _write(fronts: Fronts, report: Report) -> Iterator[int]:
    """Gives the number of paths at each node that has any."""
    with report.one_by_one() as write:
        for node, result in fronts.with_a_path(report.costs_only):
            write(result, node=node)
            yield len(result.front)


def _write_costs(fronts: Fronts, output: str | None) -> Iterator[int]:
    """The same for a CSV of costs, where a `Result` for each node would take most of the time."""
    graph = fronts.graph
    _, first = next(fronts.with_a_path(costs_only=True), (0, None))
    if first is None:
        return
    start = (file_start(graph, "csv") if output else "") + batch_header(first, "csv")
    shared = repeat(end_in_words(first.target if fronts.backward else first.source))
    with growing_output(output, "", say_note) as add:
        for some in np.array_split(np.arange(len(fronts)), len(fronts) // _NODES_AT_ONCE + 1):
            at, costs = fronts.points(some)
            own = map(cache(graph.name), at.tolist())
            ends = [own, shared] if fronts.backward else [shared, own]
            add(start + cost_rows(graph, ends, fronts.status, costs))
            start = ""
            yield from np.unique(at, return_counts=True)[1].tolist()
