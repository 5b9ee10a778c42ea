"""What the searches report: one event for each meaningful line of pseudocode."""

from collections.abc import Generator
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeVar

from tmda.textbook.instance import Arc, Cost, SearchPath


class Reason(StrEnum):
    """Why a path is pruned. The searches test these in order."""

    DEAD_END = "dead_end"  # its head has no way to t
    BOUND = "bound"  # β_t covers its c̄
    FRONT = "front"  # an s-t path covers its c̄
    NODE = "node"  # another path to the same node covers its c


class Stage(StrEnum):
    """Where a path is pruned."""

    PROPAGATION = "propagation"
    NEXT_PATH = "next_path"  # in nextQueuePath or nextCandidatePath2d
    EXTRACTION = "extraction"
    QUEUE = "queue"  # Martins' algorithm and NAMOA* take a path out of the middle of the queue


@dataclass(frozen=True)
class Event:
    pass


_Value = TypeVar("_Value")
# A procedure that yields events and then returns a value.
Procedure = Generator[Event, None, _Value]


@dataclass(frozen=True)
class Started(Event):
    """Nothing has happened yet."""


@dataclass(frozen=True)
class Finished(Event):
    """The answer: paths from s to t. They are in lexicographic order if π is monotone."""

    paths: tuple[SearchPath, ...]


@dataclass(frozen=True)
class PreprocessingEvent(Event):
    backward: bool


@dataclass(frozen=True)
class DijkstraStarted(PreprocessingEvent):
    order: tuple[int, ...]  # the objectives, from 0, as this run compares them


@dataclass(frozen=True)
class DijkstraImproved(PreprocessingEvent):
    """`node` has a better way to the target than `before`, and it starts with `arc`."""

    order: tuple[int, ...]
    node: int
    cost: Cost
    arc: Arc
    before: Cost | None


@dataclass(frozen=True)
class DijkstraSettled(PreprocessingEvent):
    order: tuple[int, ...]
    node: int
    cost: Cost


@dataclass(frozen=True)
class HeuristicSet(PreprocessingEvent):
    """A node with no way to the target has no entry, unless the heuristic is off and π is 0."""

    pi: dict[int, Cost]
    nadirs: dict[int, Cost]


@dataclass(frozen=True)
class BoundSet(PreprocessingEvent):
    """`extremes` are the costs at the source, one per tree. `bound` is None if it is not used."""

    bound: Cost | None
    extremes: tuple[Cost, ...]


@dataclass(frozen=True)
class PathEvent(Event):
    path: SearchPath


@dataclass(frozen=True)
class Extracted(PathEvent):
    runner_up: SearchPath | None  # now first in the queue


@dataclass(frozen=True)
class MadePermanent(PathEvent):
    """The path joins P_sv."""


@dataclass(frozen=True)
class Extended(PathEvent):
    """A new path, one arc longer than the extracted one. The next event is its fate."""


@dataclass(frozen=True)
class Inserted(PathEvent):
    """A new path enters the queue. The first is the empty path."""


@dataclass(frozen=True)
class DecreasedKey(PathEvent):
    displaced: SearchPath


@dataclass(frozen=True)
class Prepended(PathEvent):
    """The path that a decreaseKey displaced goes to the start of its last arc's NQP list."""

    displaced_by: SearchPath


@dataclass(frozen=True)
class Appended(PathEvent):
    """A new path goes to the end of its last arc's NQP list."""

    queue_path: SearchPath


@dataclass(frozen=True)
class Deferred(PathEvent):
    """T-BDA stores a new path nowhere, since nextCandidatePath2d can build it again."""

    queue_path: SearchPath


@dataclass(frozen=True)
class Pruned(PathEvent):
    """`by` is the path that beat it, for FRONT and NODE. `bound` is β_t, for BOUND.

    In NEXT_PATH it leaves its NQP list, or its arc's lastProcessedPath pointer moves on by one.
    """

    reason: Reason
    stage: Stage
    by: SearchPath | None = None
    bound: Cost | None = None


@dataclass(frozen=True)
class PassedOver(PathEvent):
    """A rebuilt path was extracted earlier, so its arc's lastProcessedPath pointer moves on."""


@dataclass(frozen=True)
class CandidateFound(PathEvent):
    """The first path that survives on one incoming arc. `rival` is the best of earlier arcs."""

    rival: SearchPath | None


@dataclass(frozen=True)
class Promoted(PathEvent):
    """The best candidate becomes its node's queue path."""


@dataclass(frozen=True)
class NoNextPath(PathEvent):
    """The extracted path has no successor in the queue."""


@dataclass(frozen=True)
class GammaSet(PathEvent):
    """γ* of the head becomes this path's second cost."""

    before: int | None


@dataclass(frozen=True)
class SolutionFound(PathEvent):
    """An s-t path joins the front. `via` is the extracted path, of which it may be a shortcut.

    `overtaken` is the front's last path if the new one dominates it. It is `replaced` unless the
    replacement rule is off.
    """

    via: SearchPath
    overtaken: SearchPath | None = None
    replaced: bool = False


@dataclass(frozen=True)
class ShortcutRejected(PathEvent):
    via: SearchPath
    by: SearchPath


@dataclass(frozen=True)
class Exhausted(PathEvent):
    """The head has one efficient way to t, so the shortcut is all that this path can give."""


@dataclass(frozen=True)
class Forgotten(PathEvent):
    """No extension survived, so T-BDA does not keep the extracted path."""


@dataclass(frozen=True)
class Stopped(PathEvent):
    """c̄₁ has reached `limit`, which is β_t,1. `by` is the opposite search's path that set it."""

    limit: int
    by: SearchPath | None


@dataclass(frozen=True)
class HeuristicRaised(PathEvent):
    """This path's first cost raises π at its head, for the opposite search."""

    before: Cost
    after: Cost


@dataclass(frozen=True)
class MergedAway(PathEvent):
    """When BT-BDA joins its two fronts, `by` dominates or equals this path."""

    by: SearchPath


def is_backward(event: Event) -> bool:
    """Whether the event comes from BT-BDA's backward search."""
    if isinstance(event, PathEvent):
        return event.path.backward
    return isinstance(event, PreprocessingEvent) and event.backward
