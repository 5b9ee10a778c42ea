"""Two runs on one graph, lined up so that they can be stepped together."""

from itertools import groupby, zip_longest

from tmda.textbook import events
from tmda.textbook.tracing import Trace


def line_up(first: Trace, second: Trace) -> list[tuple[int, int]]:
    """Pairs of step numbers. Both runs start each iteration together, and the quicker one waits."""
    frames = [(0, 0)]
    for ours, theirs in zip_longest(_phases(first), _phases(second), fillvalue=()):
        for a, b in zip_longest(ours, theirs):
            frames.append((a or frames[-1][0], b or frames[-1][1]))
    return frames


def first_difference(first: Trace, second: Trace) -> int | None:
    """The position in `line_up` where the searches part, or None if they never do.

    Algorithms with different pseudocode differ in every line, so they are compared by the paths
    that they extract.
    """
    same_lines = first.algorithm == second.algorithm or (
        first.has_nqp_lists and second.has_nqp_lists
    )
    kinds = events.PathEvent if same_lines else events.Extracted
    before = (0, 0)
    for position, frame in enumerate(line_up(first, second)):
        moves = [
            _outline(run[now].event) if now != then and isinstance(run[now].event, kinds) else None
            for run, now, then in zip((first, second), frame, before, strict=True)
        ]
        if moves[0] != moves[1]:
            return position
        before = frame
    return None


def _phases(trace: Trace) -> list[tuple[int, ...]]:
    """The step numbers of preprocessing, of the first insertion, and of each iteration."""
    groups = groupby(
        trace[1:], lambda step: (step.iteration, isinstance(step.event, events.PreprocessingEvent))
    )
    phases = [tuple(step.number for step in steps) for _, steps in groups]
    return phases if trace.has_preprocessing else [(), *phases]


def _outline(event: events.Event) -> tuple[object, ...]:
    """What was done to which path. Its c̄ is left out: it differs as soon as π does."""
    assert isinstance(event, events.PathEvent)
    replaced = isinstance(event, events.SolutionFound) and event.replaced
    return type(event), event.path.arcs, event.path.backward, replaced
