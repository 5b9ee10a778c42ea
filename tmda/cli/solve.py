"""`tmda solve`: one query, or a file of them."""

import io
import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import IO, Any

import click

from tmda.algorithms import ALGORITHMS, QUEUES
from tmda.batch import as_finished
from tmda.cli import BAD_INPUT
from tmda.cli.progress import shown_progress
from tmda.cli.reading import reads_graph
from tmda.errors import InputError
from tmda.formats.output import atomic_write, printable
from tmda.formats.queries import read_queries
from tmda.formats.results import (
    RESULT_FORMATS,
    batch_chunks,
    batch_header,
    check_format,
    result_chunks,
)
from tmda.graph import Graph
from tmda.result import Result
from tmda.solver import solve

PARTIAL = 3
_POSITIVE = click.FloatRange(min=0, min_open=True)


@click.command()
@click.option("-s", "--source", metavar="NODE", help="[default: the one saved with the graph]")
@click.option("-t", "--target", metavar="NODE", help="[default: the one saved with the graph]")
@reads_graph
@click.option(
    "--algorithm", type=click.Choice(["auto", *ALGORITHMS], case_sensitive=False), default="auto"
)
@click.option("--queue", type=click.Choice(QUEUES, case_sensitive=False), default="auto")
@click.option("--time-limit", type=_POSITIVE, metavar="SECONDS", help="Stop a query after this.")
@click.option("--memory-limit", type=_POSITIVE, metavar="MB", help="For a query's own arrays.")
@click.option(
    "--format",
    type=click.Choice(RESULT_FORMATS, case_sensitive=False),
    help="[default: by the output's name, else table]",
)
@click.option("-o", "--output", metavar="FILE", help="[default: standard output]")
@click.option("--queries", metavar="FILE", help="Solve each source and target in this file.")
@click.option("--jobs", type=click.IntRange(min=1), help="Queries at once.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run the queries on this Dask cluster.")
def command(
    graph: Graph,
    source: str | None,
    target: str | None,
    format: str | None,
    output: str | None,
    queries: str | None,
    jobs: int | None,
    scheduler: str | None,
    **options: Any,
) -> None:
    """Find the exact Pareto front, with one path for each point.

    Exits with 0 if the front is complete, 2 for bad input, and 3 if the front is partial.
    """
    output = None if output == "-" else output
    format = format or _format_of(output)
    check_format(graph, format)
    if queries is not None:
        if source is not None or target is not None:
            raise InputError("Give either --queries, or -s and -t.")
        sys.exit(
            _solve_batch(graph, queries, format, output, jobs=jobs, scheduler=scheduler, **options)
        )
    if jobs or scheduler:
        raise InputError("--jobs and --scheduler run a batch. Give its pairs with --queries.")

    ends = end_name(graph, source, "source"), end_name(graph, target, "target")
    # Opened first, so that a long search is not lost to a folder that cannot be written.
    with atomic_write(output) if output else _standard_output() as stream:
        with shown_progress() as progress:
            result = solve(graph, *ends, progress=progress, **options)
        stream.writelines(result_chunks(result, format))
    click.echo(_summary(result), err=True)
    for note in result.notes[len(graph.notes) :]:
        click.echo(f"Note: {note}", err=True)
    sys.exit(0 if result.status == "complete" else PARTIAL)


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


@contextmanager
def _standard_output() -> Iterator[IO[str]]:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a pipe on Windows cannot take every name
    yield sys.stdout
    sys.stdout.flush()


def _summary(result: Result) -> str:
    stats, count = result.stats, len(result.front)
    return (
        f"{count:,} efficient path{'s' * (count != 1)}, by {result.algorithm} with a "
        f"{result.queue} queue: {stats['extractions']:,} extractions, "
        f"{stats['preprocess_seconds']:.3f} s preprocessing, "
        f"{stats['search_seconds']:.3f} s search."
    )


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C sets the event instead of raising, so that no result is cut short as it is written."""
    stop = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


def _solve_batch(graph: Graph, file: str, format: str, output: str | None, **options: Any) -> int:
    queries = read_queries(file)
    header = batch_header(graph, format)
    for problem in queries.problems:
        click.echo(f"Error: {problem}", err=True)
    statuses: Counter[str] = Counter()
    with ExitStack() as stack:
        stop = stack.enter_context(_stop_on_interrupt())
        finished = stack.enter_context(closing(as_finished(graph, queries.pairs, stop, **options)))
        stream = None
        for _, result in finished:
            # Opened late, so that bad options leave an old file as it was.
            stream = stream or stack.enter_context(_growing_file(output, header))
            stream.write("".join(batch_chunks(result, format)))
            stream.flush()
            statuses[result.status] += 1
            query = printable(f"{result.source} to {result.target}")
            outcome = _summary(result) if result.status == "complete" else result.notes[-1]
            click.echo(f"[{statuses.total()}/{len(queries.pairs)}] {query}: {outcome}", err=True)
    if queries.problems or statuses["error"]:
        return BAD_INPUT
    return 0 if statuses["complete"] == statuses.total() else PARTIAL


@contextmanager
def _growing_file(output: str | None, header: str) -> Iterator[IO[str]]:
    """A batch's output grows by whole results, so that a batch that dies keeps what it finished."""
    if output:
        with atomic_write(output) as stream:
            stream.write(header)
        with open(output, "a", encoding="utf-8", newline="") as stream:
            yield stream
    else:
        with _standard_output() as stream:
            stream.write(header)
            yield stream
