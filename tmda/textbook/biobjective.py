"""Dominance in constant time, as T-BDA and BOA* test it.

Paths leave the queue in order of their first cost. A later path is therefore dominated exactly if
its second cost is no lower than that of the latest one, and one number per node decides.
"""

from collections import defaultdict
from dataclasses import replace

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.events import Reason, Stage
from tmda.textbook.instance import Instance, SearchPath, first_covering
from tmda.textbook.preprocessing import Guidance
from tmda.textbook.queue import by_estimate


class BiobjectiveSearch:
    key = staticmethod(by_estimate)
    guidance: Guidance

    def __init__(self, instance: Instance, switches: Switches) -> None:
        self.instance = instance
        self.switches = switches
        self.front: list[SearchPath] = []
        # γ*_sv is the second cost of extracted[v][-1]. The paths are kept only to be named.
        self.extracted: dict[int, list[SearchPath]] = defaultdict(list)

    def set_gamma(self, p: SearchPath) -> events.GammaSet:
        earlier = self.extracted[p.head]
        before = earlier[-1].cost[1] if earlier else None
        earlier.append(p)
        return events.GammaSet(p, before)

    def prune(self, p: SearchPath, stage: Stage) -> events.Pruned | None:
        """Why p cannot lead to a new efficient s-t path, or None if it still can."""
        if p.head not in self.guidance.pi:
            return events.Pruned(p, Reason.DEAD_END, stage)
        return self.prune_at_target(p, stage) or self.prune_at_node(p, stage)

    def prune_at_target(self, p: SearchPath, stage: Stage) -> events.Pruned | None:
        """β_t,2 ≤ c̄₂(p), where β_t,2 starts as the bound and then follows the front."""
        bound = self.guidance.bound
        if self.front and self.switches.prune_by_front:
            if self.front[-1].cost[1] <= p.estimate[1]:
                return events.Pruned(p, Reason.FRONT, stage, by=self.front[-1])
        elif bound and bound[1] <= p.estimate[1]:
            return events.Pruned(p, Reason.BOUND, stage, bound=bound)
        return None

    def prune_at_node(self, p: SearchPath, stage: Stage) -> events.Pruned | None:
        """γ*_sv ≤ c₂(p)."""
        earlier = self.extracted[p.head]
        if earlier and earlier[-1].cost[1] <= p.cost[1]:
            return events.Pruned(p, Reason.NODE, stage, by=earlier[-1])
        return None

    def explain_rebuilt(self, pruned: events.Pruned) -> events.PathEvent:
        """Name what really beat a rebuilt path. This changes only the report, not the search.

        A rebuilt path can be older than the latest ones, which then do not dominate it.
        """
        p, earlier = pruned.path, self.extracted[pruned.path.head]
        if any(q.arcs == p.arcs for q in earlier):
            return events.PassedOver(p)
        if pruned.reason is Reason.FRONT and (q := first_covering(self.front[::-1], p.estimate)):
            return replace(pruned, by=q)
        if pruned.by and (q := first_covering(earlier[::-1], p.cost)):
            return replace(pruned, reason=Reason.NODE, by=q)
        return pruned
