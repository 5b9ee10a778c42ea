"""`tmda solve`: one query, or a file of them."""

import sys
from pathlib import Path
from typing import Any

import click

from tmda.algorithms import QUEUES, algorithms_for
from tmda.cli.ends import GivenEnds, end_options
from tmda.cli.outputs import INPUT, OUTPUT, WritingCommand, say_note, warn_if_misnamed
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_graph
from tmda.cli.reporting import PARTIAL, Report, summary, summary_file
from tmda.cli.solve_batch import solve_batch
from tmda.cli.solve_everywhere import solve_everywhere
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


@click.command(cls=WritingCommand)
@end_options
@click.option(
    "--all",
    "everywhere",
    is_flag=True,
    help="Find the fronts from the source to every node, or from every node to the target.",
)
@reads_graph()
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
@click.option("--costs-only", is_flag=True, help="Write the costs without their paths.")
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
    "--summary",
    "summary_output",
    type=OUTPUT,
    metavar="FILE.csv",
    help="Also write a row for each query, with its status, front size, counts and times.",
)
@click.option(
    "--queries", type=INPUT, metavar="FILE", help="Solve each source and target in this file."
)
@click.option("--jobs", type=click.IntRange(min=1), help="Queries at once.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run the queries on this Dask cluster.")
def command(
    graph: Graph,
    given: GivenEnds,
    everywhere: bool,
    representatives: int | None,
    costs_only: bool,
    format: str | None,
    output: str | None,
    summary_output: str | None,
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
    report = Report(format or _format_of(output), output, representatives, costs_only)
    check_format(graph, report.format)
    warn_if_misnamed(output, report.format)
    warn_if_misnamed(summary_output, "csv")
    if warning := format_warning(graph, report.format):
        say_note(warning)
    if queries is not None:
        if given.are_given or everywhere:
            raise InputError("Give either --queries, or a source and a target.")
        options |= {"jobs": jobs, "scheduler": scheduler}
        sys.exit(solve_batch(graph, queries, report, summary_output, **options))
    if jobs or scheduler:
        raise InputError("--jobs and --scheduler run a batch. Give its pairs with --queries.")
    if everywhere:
        sys.exit(solve_everywhere(graph, given, report, summary=summary_output, **options))

    source, target, via = given.end(graph, "source"), given.end(graph, "target"), given.stops(graph)
    with shown_progress() as progress:
        result = solve(graph, source, target, via=via, progress=progress, **options)
    with open_output(output) as stream:
        stream.write(file_start(graph, report.format) if output else "")
        stream.writelines(result_chunks(*report.parts(result)))
        stream.flush()
        click.echo(summary(result), err=True)
        say_note(*result.own_notes)
    with summary_file(summary_output) as add_to_summary:
        add_to_summary(result)
    sys.exit(PARTIAL if result.is_partial else 0)


def _format_of(output: str | None) -> str:
    suffix = Path(output or "").suffix.lower().removeprefix(".").replace("jsonl", "json")
    return suffix if suffix in RESULT_FORMATS else "table"
