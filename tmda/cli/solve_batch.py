"""`tmda solve --queries`: a file of queries, each written out as it finishes."""

import signal
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import chain
from typing import Any

import click

from tmda.cli import BAD_INPUT
from tmda.cli.reporting import PARTIAL, as_shown, chosen_paths, own_notes, summary
from tmda.errors import InputError
from tmda.formats.queries import Queries, read_queries
from tmda.formats.results import batch_chunks, batch_footer, batch_header, file_start
from tmda.graph import Graph
from tmda.host.output import growing_output
from tmda.maps.places import ROLES, Place
from tmda.solving.batch import as_finished
from tmda.wording import distinct_names, printable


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
    queries = read_queries(file, graph.nodes.has)
    names = list(_columns(graph, queries, 0))
    header = batch_header(graph, format, representatives is not None, names)
    if output:
        texts = (text for row in queries.columns for text in row.values())
        header = file_start(graph, format, chain(names, texts)) + header
    for note in queries.notes:
        _note(note)
    for problem in queries.problems:
        click.echo(f"Error: {problem}", err=True)
    statuses: Counter[str] = Counter()
    with ExitStack() as stack:
        stop = stack.enter_context(_stop_on_interrupt())
        finished = stack.enter_context(closing(as_finished(graph, queries.pairs, stop, **options)))
        add, footer = None, batch_footer(format)
        for index, result in finished:
            only, columns = chosen_paths(result, representatives), _columns(graph, queries, index)
            shown = as_shown(result, format, output)
            text = "".join(batch_chunks(shown, format, only, columns, is_first=add is None))
            if add is None:  # an old file stays until there is a whole result to replace it
                add = stack.enter_context(growing_output(output, header + text, footer, _note))
            else:
                add(text)
            statuses[result.status] += 1
            query = printable(f"{result.source} to {result.target}")
            outcome = " ".join(own_notes(result))
            if not result.is_partial:
                outcome = f"{summary(result)} {outcome}".rstrip()
            click.echo(f"[{statuses.total()}/{len(queries.pairs)}] {query}: {outcome}", err=True)
    if queries.problems or statuses["error"]:
        return BAD_INPUT
    return 0 if statuses["complete"] + statuses["approximate"] == statuses.total() else PARTIAL


def _columns(graph: Graph, queries: Queries, index: int) -> dict[str, Any]:
    """What is written with a query's paths: its row's cells, and how far each place's node is."""
    columns: dict[str, Any] = dict(queries.columns[index])
    for role, end in zip(ROLES, queries.pairs[index], strict=True):
        if isinstance(end, Place):
            name = distinct_names([*columns, f"{role}_distance"])[-1]
            try:
                columns[name] = float(f"{graph.locator.snap(end, role).distance:.4g}")
            except InputError:  # which the query's result reports
                columns[name] = None
    return columns


def _note(note: str) -> None:
    click.echo(f"Note: {note}", err=True)
