"""What `tmda solve` writes and says of a result, for one query and for a batch."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from tmda.analysis import pareto
from tmda.analysis.epsilon import percent
from tmda.analysis.itinerary import end_in_words
from tmda.cli.outputs import say_note
from tmda.errors import for_command_line
from tmda.formats.common.spreadsheets import csv_cell
from tmda.formats.results import batch_chunks, batch_footer, batch_header, file_start
from tmda.host.output import growing_output
from tmda.maps.places import ROLES
from tmda.result import Front, Result
from tmda.solving.batch_tables import summary_cells
from tmda.wording import counted, distinct_names

PARTIAL = 3


@dataclass(frozen=True)
class Report:
    """How the results are to be written."""

    format: str
    output: str | None
    representatives: int | None
    costs_only: bool

    def parts(self, result: Result) -> tuple[Result, str, list[int] | None]:
        """The result as it is shown, the format, and the indices of its paths or None for all."""
        costs, only = result.front.costs, None
        if self.representatives:
            only = pareto.representatives(costs, self.representatives)
        # A table in a terminal has only the digits that tell the paths apart. All else is exact.
        if self.format == "table" and not self.output and sys.stdout.isatty():
            costs = pareto.rounded(costs, result.graph.decimals)
        front = Front(costs) if self.costs_only else replace(result.front, costs=costs)
        return replace(result, front=front), self.format, only

    @contextmanager
    def one_by_one(self, texts: Iterable[str] = ()) -> Iterator[Callable[..., None]]:
        """Gives a function that appends a result, with the options of `batch_chunks`.

        `texts` are all that the results will hold besides the graph's own names.
        """
        with growing_output(self.output, batch_footer(self.format), say_note) as add:
            is_first = True

            def write(result: Result, columns: Mapping[str, Any] = {}, **options: Any) -> None:
                nonlocal is_first
                shown, format, only = self.parts(result)
                start = ""
                if is_first:
                    start = file_start(result.graph, format, texts) if self.output else ""
                    start += batch_header(shown, format, only is not None, list(columns))
                add(
                    start + "".join(batch_chunks(shown, format, only, columns, is_first, **options))
                )
                is_first = False

            yield write


@contextmanager
def summary_file(output: str | None, texts: Iterable[str] = ()) -> Iterator[Callable[..., None]]:
    """Gives a function that appends a query's row to the CSV of `--summary`, if one is wanted."""
    names: list[str] = []
    with growing_output(output, "", say_note) as add:

        def write(result: Result, query: int = 0, columns: Mapping[str, Any] = {}) -> None:
            cells = {"query": query, **summary_cells(result)}
            cells |= {end: end_in_words(cells[end]) for end in ROLES}
            cells["notes"] = for_command_line(str(cells["notes"]))
            start = ""
            if not names:
                names.extend(distinct_names([*cells, *columns]))
                start = file_start(result.graph, "csv", texts) + _csv_line(names)
            if output:
                add(start + _csv_line([*cells.values(), *columns.values()]))

        yield write


def _csv_line(cells: Iterable[Any]) -> str:
    return ",".join("" if cell is None else csv_cell(str(cell)) for cell in cells) + "\n"


def summary(result: Result) -> str:
    stats, count = result.stats, len(result.front)
    paths = "path" if count == 1 else "paths"
    found = f"{paths} within {percent(result.epsilon)}" if result.epsilon else f"efficient {paths}"
    return (
        f"{count:,} {found}, by {result.algorithm} with a "
        f"{result.queue} queue: {counted(int(stats['extractions']), 'extraction')}, "
        f"{stats['preprocess_seconds']:.3f} s preprocessing, "
        f"{stats['search_seconds']:.3f} s search, {stats['cpu_seconds']:.3f} s of CPU time."
    )
