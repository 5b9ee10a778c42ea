"""The nodes and arcs that a step's sentence names, so that a drawing can be sure to label them."""

from dataclasses import dataclass

from tmda.textbook import events
from tmda.textbook.events import Event, Stage
from tmda.textbook.instance import SearchPath
from tmda.textbook.tracing import Trace

# Their sentences name the path's last arc, or add its cost.
_ABOUT_THE_LAST_ARC = (
    events.Extended,
    events.Appended,
    events.Prepended,
    events.CandidateFound,
    events.PassedOver,
)


@dataclass(frozen=True)
class Mentions:
    """Indices in the graph. The node that the step is about comes first."""

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]


def mentions(trace: Trace, event: Event, sentence: str) -> Mentions:
    """`sentence` is the event's narration.

    Only nodes that the event involves are looked for in it. A very short name, such as t, may be
    found inside another word, which costs no more than a label that was not needed.
    """
    arcs = _arcs(event)
    ends = [int(column[arc]) for arc in arcs for column in (trace.graph.heads, trace.graph.tails)]
    involved = dict.fromkeys(
        [*_subject(event), *ends, *_on_paths(event), trace.source, trace.target]
    )
    return Mentions(tuple(v for v in involved if trace.graph.name(v) in sentence), arcs)


def _arcs(event: Event) -> tuple[int, ...]:
    if isinstance(event, events.DijkstraImproved):
        return (event.arc.index,)
    if isinstance(event, _ABOUT_THE_LAST_ARC) or (
        isinstance(event, events.Pruned) and event.stage is Stage.NEXT_PATH
    ):
        return event.path.arcs[-1:]
    return ()


def _subject(event: Event) -> list[int]:
    match event:
        case events.DijkstraImproved(node=node) | events.DijkstraSettled(node=node):
            return [node]
        case events.SolutionFound(via=path) | events.ShortcutRejected(via=path):
            return [path.head]
        case events.PathEvent(path=path):
            return [path.head]
    return []


def _on_paths(event: Event) -> list[int]:
    """The nodes of the event's own path, from its end, and then of those it is compared with."""
    paths = [value for value in vars(event).values() if isinstance(value, SearchPath)]
    return [node for path in paths for node in reversed(path.nodes)]
