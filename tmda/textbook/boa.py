"""BOA*, the biobjective baseline. Its queue is lazy: it holds any number of paths per node."""

import heapq
from itertools import count

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.biobjective import BiobjectiveSearch
from tmda.textbook.events import Procedure, Stage
from tmda.textbook.instance import Cost, Instance, SearchPath
from tmda.textbook.preprocessing import preprocess


class BOA(BiobjectiveSearch):
    def __init__(self, instance: Instance, switches: Switches) -> None:
        super().__init__(instance, switches)
        self.queue: list[tuple[tuple[Cost, int], int, SearchPath]] = []
        self.arrivals = count()  # equal paths to one node leave in the order they came

    def run(self) -> Procedure[None]:
        self.guidance = yield from preprocess(self.instance, self.switches)
        yield self.insert(self.instance.empty_path(self.guidance.pi))

        while self.queue:
            p = heapq.heappop(self.queue)[-1]
            yield events.Extracted(p, self.queue[0][-1] if self.queue else None)
            # Nothing tidies the queue, so p may have become dominated while it waited.
            if pruned := self.prune(p, Stage.EXTRACTION):
                yield pruned
                continue
            yield self.set_gamma(p)

            if p.head == self.instance.target:
                self.front.append(p)
                yield events.SolutionFound(p, via=p)
                continue
            for arc in self.instance.outgoing[p.head]:
                new = p.extended(arc, self.guidance.pi)
                yield events.Extended(new)
                yield self.prune(new, Stage.PROPAGATION) or self.insert(new)
        yield events.Finished(tuple(self.front))

    def insert(self, p: SearchPath) -> events.Inserted:
        heapq.heappush(self.queue, (self.key(p), next(self.arrivals), p))
        return events.Inserted(p)
