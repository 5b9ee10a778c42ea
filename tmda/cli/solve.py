"""`tmda solve`: one query, or a file of them."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from tmda.algorithms import QUEUES, algorithms_for
from tmda.cli.outputs import INPUT, OUTPUT, WritingCommand, warn_if_misnamed
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_graph
from tmda.cli.reporting import PARTIAL, as_shown, chosen_paths, own_notes, summary
from tmda.cli.solve_batch import solve_batch
from tmda.errors import InputError
from tmda.formats.results import (
    RESULT_FORMATS,
    check_format,
    file_start,
    format_warning,
    result_chunks,
)
from tmda.graph import Graph
from tmda.host.output import open_output
from tmda.maps.places import ROLES, Place, typed_place
from tmda.solving.solver import solve

_POSITIVE = click.FloatRange(min=0, min_open=True)


def _budgets(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """The values stay text, so that the solver reads their decimals exactly."""
    budgets: dict[str, str] = {}
    for budget in given:
        name, _equals, value = (part.strip() for part in budget.rpartition("="))
        if not name:
            raise InputError(f"Write a budget as NAME=VALUE, such as toll=5, not as {budget!r}.")
        if name in budgets:
            raise InputError(f"There are two budgets for {name!r}. Give one.")
        budgets[name] = value
    return budgets


def _place(_: click.Context, option: click.Parameter, text: str | None) -> Place | None:
    if text is None:
        return None
    if (place := typed_place(text)) is None:
        raise InputError(f"Write {option.opts[0]} as LAT,LON, such as 60.17,24.94, not {text!r}.")
    return place


@click.command(cls=WritingCommand)
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@click.option(
    "--source-near",
    metavar="LAT,LON",
    callback=_place,
    help="Start at the node for this place. X,Y if the graph's reference system is not known.",
)
@click.option("--target-near", metavar="LAT,LON", callback=_place, help="The same for the target.")
@reads_graph
@click.option(
    "--budget",
    "budgets",
    metavar="NAME=VALUE",
    multiple=True,
    callback=_budgets,
    help="Keep only paths that cost at most VALUE in NAME. Repeat it for other costs.",
)
@click.option(
    "--epsilon",
    type=float,
    default=0,
    metavar="SHARE",
    help="Find a few paths that come within this share of the whole front, such as 0.05 for 5%.",
)
@click.option(
    "--representatives",
    type=click.IntRange(min=1),
    metavar="K",
    help="Write only K well-spread paths, each cost's optimum first.",
)
@click.option(
    "--algorithm",
    type=click.Choice(["auto", *algorithms_for(2)], case_sensitive=False),
    default="auto",
)
@click.option("--queue", type=click.Choice(QUEUES, case_sensitive=False), default="auto")
@click.option("--time-limit", type=_POSITIVE, metavar="SECONDS", help="Stop a query after this.")
@click.option("--memory-limit", type=_POSITIVE, metavar="MB", help="For a query's own arrays.")
@click.option(
    "--format",
    type=click.Choice(RESULT_FORMATS, case_sensitive=False),
    help="[default: by the output's name, else table]",
)
@click.option("-o", "--output", type=OUTPUT, metavar="FILE", help="[default: standard output]")
@click.option(
    "--queries", type=INPUT, metavar="FILE", help="Solve each source and target in this file."
)
@click.option("--jobs", type=click.IntRange(min=1), help="Queries at once.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run the queries on this Dask cluster.")
def command(
    graph: Graph,
    source: str | None,
    target: str | None,
    source_near: Place | None,
    target_near: Place | None,
    representatives: int | None,
    format: str | None,
    output: str | None,
    queries: str | None,
    jobs: int | None,
    scheduler: str | None,
    **options: Any,
) -> None:
    """Find the exact Pareto front, with one path for each point.

    Exits with 0 if the front is complete or within --epsilon, 2 for bad input, and 3 if the
    front is partial.
    """
    output = None if output in ("-", "") else output
    format = format or _format_of(output)
    check_format(graph, format)
    warn_if_misnamed(output, format)
    if warning := format_warning(graph, format):
        click.echo(f"Note: {warning}", err=True)
    if queries is not None:
        if any(end is not None for end in (source, target, source_near, target_near)):
            raise InputError("Give either --queries, or a source and a target.")
        options |= {"jobs": jobs, "scheduler": scheduler}
        sys.exit(solve_batch(graph, queries, format, output, representatives, **options))
    if jobs or scheduler:
        raise InputError("--jobs and --scheduler run a batch. Give its pairs with --queries.")

    ends, place_notes = [], []
    for role, name, place in zip(ROLES, (source, target), (source_near, target_near), strict=True):
        node, notes = graph.find_end(_given_end(graph, name, place, role), role)
        ends.append(graph.nodes[node])
        place_notes += notes
    with shown_progress() as progress:
        result = solve(graph, *ends, progress=progress, **options)
    result = replace(result, notes=(*result.notes, *place_notes))
    only = chosen_paths(result, representatives)
    with open_output(output) as stream:
        stream.write(file_start(graph, format) if output else "")
        stream.writelines(result_chunks(as_shown(result, format, output), format, only))
        stream.flush()
        click.echo(summary(result), err=True)
        for note in own_notes(result):
            click.echo(f"Note: {note}", err=True)
    sys.exit(PARTIAL if result.is_partial else 0)


def _given_end(graph: Graph, name: str | None, place: Place | None, role: str) -> str | Place:
    if place and name is not None:
        raise InputError(f"Give either -{role[0]} or --{role}-near.")
    if name and graph.coordinates is not None and not graph.nodes.has(name) and typed_place(name):
        raise InputError(f"There is no node {name!r}. If that is a place, use --{role}-near.")
    is_missing = name is None and place is None and getattr(graph, role) is None
    if is_missing and graph.coordinates is not None:
        raise InputError(f"The graph names no {role}. Give -{role[0]} NODE or --{role}-near PLACE.")
    return place or end_name(graph, name, role)


def end_name(graph: Graph, given: str | None, end: str) -> str:
    """The source or target that was given, or else the one saved with the graph."""
    if given is not None:
        return given
    if getattr(graph, end) is None:
        raise InputError(f"The graph names no {end}. Give one with -{end[0]} NODE.")
    return graph.name(getattr(graph, end))


def _format_of(output: str | None) -> str:
    suffix = Path(output or "").suffix.lower().removeprefix(".").replace("jsonl", "json")
    return suffix if suffix in RESULT_FORMATS else "table"
