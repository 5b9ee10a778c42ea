"""`tmda solve --queries`: a file of queries, each written out as it finishes."""

import signal
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import IO, Any

import click

from tmda.batch import as_finished
from tmda.cli import BAD_INPUT
from tmda.cli.reporting import PARTIAL, chosen_paths, own_notes, standard_output, summary
from tmda.formats.common.output import LockedFileError, atomic_write, printable
from tmda.formats.queries import read_queries
from tmda.formats.results import (
    batch_chunks,
    batch_header,
    file_start,
)
from tmda.graph import Graph


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C sets the event instead of raising, so that no result is cut short as it is written."""
    stop = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


def solve_batch(
    graph: Graph,
    file: str,
    format: str,
    output: str | None,
    representatives: int | None,
    **options: Any,
) -> int:
    queries = read_queries(file)
    header = batch_header(graph, format, numbered=representatives is not None)
    if output:
        header = file_start(graph, format) + header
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
            stream.write(
                "".join(batch_chunks(result, format, chosen_paths(result, representatives)))
            )
            stream.flush()
            statuses[result.status] += 1
            query = printable(f"{result.source} to {result.target}")
            outcome = " ".join(own_notes(result))
            if result.status == "complete":
                outcome = f"{summary(result)} {outcome}".rstrip()
            click.echo(f"[{statuses.total()}/{len(queries.pairs)}] {query}: {outcome}", err=True)
    if queries.problems or statuses["error"]:
        return BAD_INPUT
    return 0 if statuses["complete"] == statuses.total() else PARTIAL


@contextmanager
def _growing_file(output: str | None, header: str) -> Iterator[IO[str]]:
    """A batch's output grows by whole results, so that a batch that dies keeps what it finished."""
    if output:
        try:
            with atomic_write(output) as stream:
                stream.write(header)
        except LockedFileError as error:
            click.echo(f"Note: {error}", err=True)
            output = str(error.kept)
        with open(output, "a", encoding="utf-8", newline="") as stream:
            yield stream
    else:
        with standard_output() as stream:
            stream.write(header)
            yield stream
