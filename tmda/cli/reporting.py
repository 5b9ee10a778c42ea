"""What `tmda solve` writes and says of a result, for one query and for a batch."""

import sys
from dataclasses import replace

from tmda.analysis import pareto
from tmda.analysis.epsilon import percent
from tmda.errors import for_command_line
from tmda.result import Result
from tmda.wording import counted

PARTIAL = 3


def chosen_paths(result: Result, representatives: int | None) -> list[int] | None:
    """The indices of the paths to write, or None for all."""
    if representatives is None:
        return None
    return pareto.representatives(result.front.costs, representatives)


def as_shown(result: Result, format: str, output: str | None) -> Result:
    """A table in a terminal has only the digits that tell the paths apart. All else is exact."""
    if format != "table" or output or not sys.stdout.isatty():
        return result
    costs = pareto.rounded(result.front.costs, result.graph.decimals)
    return replace(result, front=replace(result.front, costs=costs))


def own_notes(result: Result) -> list[str]:
    """The graph's notes were shown when it was read."""
    return [for_command_line(note) for note in result.notes if note not in result.graph.notes]


def summary(result: Result) -> str:
    stats, count = result.stats, len(result.front)
    paths = "path" if count == 1 else "paths"
    found = f"{paths} within {percent(result.epsilon)}" if result.epsilon else f"efficient {paths}"
    return (
        f"{count:,} {found}, by {result.algorithm} with a "
        f"{result.queue} queue: {counted(int(stats['extractions']), 'extraction')}, "
        f"{stats['preprocess_seconds']:.3f} s preprocessing, "
        f"{stats['search_seconds']:.3f} s search."
    )
