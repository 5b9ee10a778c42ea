"""`tmda solve --all`: the fronts between one end and every node, written node by node."""

from typing import Any

import click

from tmda.cli.ends import GivenEnds
from tmda.cli.progress import shown_progress
from tmda.cli.reporting import PARTIAL, Report, say_note
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.solving.everywhere import solve_all
from tmda.wording import counted, printable

# The options that only a search between two ends has, with their defaults.
_BETWEEN_TWO_ENDS = {"via": [], "epsilon": 0, "algorithm": "auto", "queue": "auto", "summary": None}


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
    for note in fronts.notes[len(graph.notes) :]:
        say_note(note)
    nodes = paths = 0
    with report.one_by_one() as write:
        for node, result in fronts.with_a_path(report.costs_only):
            write(result, node=node)
            nodes, paths = nodes + 1, paths + len(result.front)
    click.echo(f"{counted(paths, 'efficient path')} at {counted(nodes, 'node')}.", err=True)
    if nodes < len(fronts):
        say_note(f"Left out {counted(len(fronts) - nodes, 'node')} with no path.")
    return PARTIAL if fronts.is_partial else 0
