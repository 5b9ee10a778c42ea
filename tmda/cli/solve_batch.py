"""`tmda solve --queries`: a file of queries, each written out as it finishes."""

import signal
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import click

from tmda.cli import BAD_INPUT
from tmda.cli.outputs import say, say_note
from tmda.cli.reporting import PARTIAL, Report, summary, summary_file
from tmda.errors import InputError, for_command_line
from tmda.formats.queries import Queries, read_queries
from tmda.graph import Graph
from tmda.maps.places import ROLES, Place
from tmda.solving.batch import as_finished
from tmda.solving.solver import check_options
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
    graph: Graph, file: str, report: Report, summary_output: str | None, **options: Any
) -> int:
    queries = read_queries(file, graph.nodes.has)
    say_note(*queries.notes)
    say("Error: ", *queries.problems)
    jobs, scheduler = options.pop("jobs"), options.pop("scheduler")
    settings = check_options(graph, **options)
    statuses: Counter[str] = Counter()
    texts = [text for row in queries.columns for cell in row.items() for text in cell]
    with (
        _stop_on_interrupt() as stop,
        closing(as_finished(settings, queries.pairs, stop, jobs, scheduler)) as finished,
        report.one_by_one(texts) as write,
        summary_file(summary_output, texts) as add_to_summary,
    ):
        for index, result in finished:
            columns = _columns(graph, queries, index)
            write(result, columns)
            add_to_summary(result, index, columns)
            statuses[result.status] += 1
            query = printable(f"{result.source} to {result.target}")
            outcome = for_command_line(" ".join(result.own_notes))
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
