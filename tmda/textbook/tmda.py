"""T-MDA, the Targeted Multiobjective Dijkstra Algorithm, and its baseline MDA."""

from collections import defaultdict, deque

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.events import Procedure, Reason, Stage
from tmda.textbook.instance import Arc, Instance, SearchPath, covers, first_covering
from tmda.textbook.preprocessing import preprocess
from tmda.textbook.queue import Queue, by_cost, by_estimate


class TMDA:
    """For any number of objectives."""

    key = staticmethod(by_estimate)

    def __init__(self, instance: Instance, switches: Switches) -> None:
        self.instance = instance
        self.switches = switches
        self.queue = Queue(self.key)
        self.nqp: dict[int, deque[SearchPath]] = defaultdict(deque)  # by arc
        self.permanent: dict[int, list[SearchPath]] = defaultdict(list)  # by node
        self.front = self.permanent[instance.target]

    def run(self) -> Procedure[None]:
        self.guidance = yield from preprocess(self.instance, self.switches)
        start = self.instance.empty_path(self.guidance.pi)
        self.queue[start.head] = start
        yield events.Inserted(start)

        while self.queue:
            p = self.queue.extract_min()
            v = p.head
            yield events.Extracted(p, self.queue.first())

            self.permanent[v].append(p)
            at_target = v == self.instance.target
            yield events.SolutionFound(p, via=p) if at_target else events.MadePermanent(p)

            successor = yield from self.next_queue_path(v)
            if successor:
                self.nqp[successor.arcs[-1]].popleft()
                self.queue[v] = successor
                yield events.Promoted(successor)
            else:
                yield events.NoNextPath(p)

            if not at_target:
                for arc in self.instance.outgoing[v]:
                    yield from self.propagate(p, arc)
        yield events.Finished(tuple(self.front))

    def propagate(self, p: SearchPath, arc: Arc) -> Procedure[None]:
        new = p.extended(arc, self.guidance.pi)
        yield events.Extended(new)

        w = arc.head
        q = self.queue.get(w)
        if pruned := self.prune(new, Stage.PROPAGATION):
            yield pruned
        elif q is None:
            self.queue[w] = new
            yield events.Inserted(new)
        elif new.estimate < q.estimate:
            self.queue[w] = new
            yield events.DecreasedKey(new, displaced=q)
            self.nqp[q.arcs[-1]].appendleft(q)
            yield events.Prepended(q, displaced_by=new)
        else:
            self.nqp[arc.index].append(new)
            yield events.Appended(new, queue_path=q)

    def next_queue_path(self, v: int) -> Procedure[SearchPath | None]:
        best = None
        for arc in self.instance.incoming[v]:
            waiting = self.nqp[arc.index]
            while waiting and (pruned := self.prune(waiting[0], Stage.NEXT_PATH)):
                waiting.popleft()
                yield pruned
            # The list is sorted, so its first survivor is the best that this arc has.
            if waiting:
                yield events.CandidateFound(waiting[0], rival=best)
                if best is None or waiting[0].estimate < best.estimate:
                    best = waiting[0]
        return best

    def prune(self, p: SearchPath, stage: Stage) -> events.Pruned | None:
        """Why p cannot lead to a new efficient s-t path, or None if it still can."""
        bound = self.guidance.bound
        if p.head not in self.guidance.pi:
            return events.Pruned(p, Reason.DEAD_END, stage)
        if bound and covers(bound, p.estimate):
            return events.Pruned(p, Reason.BOUND, stage, bound=bound)
        if self.switches.prune_by_front and (q := first_covering(self.front, p.estimate)):
            return events.Pruned(p, Reason.FRONT, stage, by=q)
        if q := first_covering(self.permanent[p.head], p.cost):
            return events.Pruned(p, Reason.NODE, stage, by=q)
        return None


class MDA(TMDA):
    """The same, except that the queue goes by c, so nothing draws the search to the target."""

    key = staticmethod(by_cost)
