"""A search's queue, lists and front at any step, rebuilt from its events."""

from bisect import insort
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from tmda.textbook import events
from tmda.textbook.events import Event, Stage
from tmda.textbook.instance import Cost, SearchPath
from tmda.textbook.queue import Key


def counter_of(event: Event) -> str | None:
    """What an event counts as: "extractions", "insertions", "decrease_keys" or a `Reason`."""
    match event:
        case events.Extracted():
            return "extractions"
        case events.Inserted() | events.Promoted():
            return "insertions"
        case events.DecreasedKey():
            return "decrease_keys"
        case events.Pruned(reason=reason):
            return reason.value
    return None


@dataclass
class SearchState:
    """One search. BT-BDA has two, and the backward one holds its costs swapped."""

    key: Key
    has_nqp_lists: bool
    pi: dict[int, Cost] = field(default_factory=dict)
    bound: Cost | None = None  # as preprocessing left it
    current: SearchPath | None = None  # the path extracted last
    queue: list[SearchPath] = field(default_factory=list)  # in order of extraction
    front: list[SearchPath] = field(default_factory=list)
    # By node. The target's permanent paths are `front`.
    permanent: dict[int, list[SearchPath]] = field(default_factory=lambda: defaultdict(list))
    gamma: dict[int, int] = field(default_factory=dict)
    # By arc.
    nqp: dict[int, list[SearchPath]] = field(default_factory=lambda: defaultdict(list))
    last_processed: Counter[int] = field(default_factory=Counter)
    counts: Counter[str] = field(default_factory=Counter)

    def apply(self, event: Event) -> None:
        if counter := counter_of(event):
            self.counts[counter] += 1
        match event:
            case events.HeuristicSet(pi=pi):
                self.pi = dict(pi)
            case events.HeuristicRaised(path, after=after):
                self.pi[path.head] = after
            case events.BoundSet(bound=bound):
                self.bound = bound
            case events.Extracted(path):
                self.queue.remove(path)
                self.current = path
            case events.Inserted(path):
                self._enqueue(path)
            case events.DecreasedKey(path, displaced):
                self.queue.remove(displaced)
                self._enqueue(path)
            case events.Promoted(path):
                if self.has_nqp_lists:
                    self.nqp[path.arcs[-1]].remove(path)
                self._enqueue(path)
            case events.Appended(path):
                self.nqp[path.arcs[-1]].append(path)
            case events.Prepended(path):
                self.nqp[path.arcs[-1]].insert(0, path)
            case events.Pruned(path, stage=Stage.QUEUE):
                self.queue.remove(path)
            case events.Pruned(path, stage=Stage.NEXT_PATH) if self.has_nqp_lists:
                self.nqp[path.arcs[-1]].remove(path)
            case events.Pruned(path, stage=Stage.NEXT_PATH) | events.PassedOver(path):
                self.last_processed[path.arcs[-1]] += 1
            case events.MadePermanent(path):
                self.permanent[path.head].append(path)
            case events.GammaSet(path):
                self.gamma[path.head] = path.cost[1]
            case events.SolutionFound(path, replaced=replaced):
                if replaced:
                    self.front.pop()
                self.front.append(path)
            case events.MergedAway(path):
                self.front.remove(path)

    def _enqueue(self, path: SearchPath) -> None:
        insort(self.queue, path, key=self.key)


@dataclass
class State:
    forward: SearchState
    backward: SearchState  # stays empty, except in BT-BDA

    def apply(self, event: Event) -> None:
        # A raised heuristic is the one thing that a search does to its opposite.
        backward = events.is_backward(event) != isinstance(event, events.HeuristicRaised)
        (self.backward if backward else self.forward).apply(event)

    @property
    def counts(self) -> Counter[str]:
        return self.forward.counts + self.backward.counts
