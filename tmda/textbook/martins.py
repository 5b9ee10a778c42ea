"""Martins' algorithm and NAMOA*: Dijkstra's algorithm and A*, with many paths for each node."""

from collections import defaultdict

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.events import Procedure, Reason, Stage
from tmda.textbook.instance import Arc, Cost, Instance, SearchPath, covers, first_covering
from tmda.textbook.preprocessing import preprocess
from tmda.textbook.queue import by_estimate


class Martins:
    """For any number of objectives. Its π is zero, so c̄ is c, and all its switches are off."""

    key = staticmethod(by_estimate)

    def __init__(self, instance: Instance, switches: Switches) -> None:
        self.instance = instance
        self.switches = switches
        self.queue: list[SearchPath] = []
        self.permanent: dict[int, list[SearchPath]] = defaultdict(list)  # by node
        self.front = self.permanent[instance.target]

    def run(self) -> Procedure[None]:
        yield from self.search(dict.fromkeys(self.instance.nodes, self.instance.zero))

    def search(self, pi: dict[int, Cost]) -> Procedure[None]:
        self.pi = pi
        self.queue.append(self.instance.empty_path(pi))
        yield events.Inserted(self.queue[0])

        while self.queue:
            p = min(self.queue, key=self.key)
            self.queue.remove(p)
            yield events.Extracted(p, min(self.queue, key=self.key, default=None))

            self.permanent[p.head].append(p)
            if p.head == self.instance.target:
                yield events.SolutionFound(p, via=p)
                if self.switches.prune_by_front:
                    beaten = [q for q in self.queue if covers(p.cost, q.estimate)]
                    yield from self.remove(beaten, Reason.FRONT, by=p)
            else:
                yield events.MadePermanent(p)
                for arc in self.instance.outgoing[p.head]:
                    yield from self.propagate(p, arc)
        yield events.Finished(tuple(self.front))

    def propagate(self, p: SearchPath, arc: Arc) -> Procedure[None]:
        new = p.extended(arc, self.pi)
        yield events.Extended(new)

        queued = [q for q in self.queue if q.head == new.head]
        if new.head not in self.pi:
            yield events.Pruned(new, Reason.DEAD_END, Stage.PROPAGATION)
        elif self.switches.prune_by_front and (by := first_covering(self.front, new.estimate)):
            yield events.Pruned(new, Reason.FRONT, Stage.PROPAGATION, by)
        elif by := first_covering(self.permanent[new.head] + queued, new.cost):
            yield events.Pruned(new, Reason.NODE, Stage.PROPAGATION, by)
        else:
            self.queue.append(new)
            yield events.Inserted(new)
            # The paper calls this the merge.
            beaten = [q for q in queued if covers(new.cost, q.cost)]
            yield from self.remove(beaten, Reason.NODE, by=new)

    def remove(self, beaten: list[SearchPath], reason: Reason, by: SearchPath) -> Procedure[None]:
        for q in sorted(beaten, key=self.key):
            self.queue.remove(q)
            yield events.Pruned(q, reason, Stage.QUEUE, by)


class NAMOA(Martins):
    """The same search with a heuristic, and with pruning by the front."""

    def run(self) -> Procedure[None]:
        guidance = yield from preprocess(self.instance, self.switches)
        yield from self.search(guidance.pi)
