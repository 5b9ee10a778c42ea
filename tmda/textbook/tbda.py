"""T-BDA, the Targeted Biobjective Dijkstra Algorithm."""

from collections import defaultdict
from dataclasses import replace

from tmda.algorithms import Switches
from tmda.textbook import events
from tmda.textbook.biobjective import BiobjectiveSearch
from tmda.textbook.events import Procedure, Stage
from tmda.textbook.instance import Arc, Instance, SearchPath
from tmda.textbook.preprocessing import preprocess
from tmda.textbook.queue import Queue


class TBDA(BiobjectiveSearch):
    """For two objectives. Shortcuts need the heuristic, which puts them in order of c₁."""

    def __init__(self, instance: Instance, switches: Switches) -> None:
        super().__init__(instance, switches)
        self.queue = Queue(self.key)
        self.permanent: dict[int, list[SearchPath]] = defaultdict(list)  # by node
        # By arc: the position in its tail's permanent paths of the first that may still be useful.
        self.last_processed: dict[int, int] = defaultdict(int)
        self.opposite: TBDA | None = None  # the other search, in BT-BDA
        self.raises_opposite = switches.heuristic  # whether it raises the other search's π

    def run(self) -> Procedure[None]:
        self.guidance = yield from preprocess(self.instance, self.switches)
        yield self.start()
        while self.queue:
            if not (yield from self.iterate()):
                break
        yield events.Finished(tuple(self.front))

    def start(self) -> events.Inserted:
        start = self.instance.empty_path(self.guidance.pi)
        self.queue[start.head] = start
        return events.Inserted(start)

    def iterate(self) -> Procedure[bool]:
        """One pass of the main loop. Returns whether the search goes on."""
        p = self.queue.extract_min()
        v = p.head
        yield events.Extracted(p, self.queue.first())
        if stopped := self.stop(p):
            yield stopped
            return False
        yield self.set_gamma(p)

        successor = yield from self.next_candidate_path(v)
        if successor:
            self.queue[v] = successor
            yield events.Promoted(successor)
        else:
            yield events.NoNextPath(p)

        # The front may have grown while p was in the queue.
        if pruned := self.prune_at_target(p, Stage.EXTRACTION):
            yield pruned
            return True
        if self.opposite and self.raises_opposite and not self.permanent[v]:
            yield from self.opposite.raise_heuristic(p)

        if v == self.instance.target:
            yield self.offer(p, via=p)
            return True
        if self.switches.shortcuts and v in self.guidance.nadirs:
            yield self.offer(self.shortcut(p), via=p)
            if self.guidance.pi[v][0] == self.guidance.nadirs[v][0]:
                yield events.Exhausted(p)
                return True

        success = False
        for arc in self.instance.outgoing[v]:
            success |= yield from self.propagate(p, arc)
        if success:
            self.permanent[v].append(p)
            yield events.MadePermanent(p)
        else:
            yield events.Forgotten(p)
        return True

    def propagate(self, p: SearchPath, arc: Arc) -> Procedure[bool]:
        new = p.extended(arc, self.guidance.pi)
        yield events.Extended(new)
        if pruned := self.prune(new, Stage.PROPAGATION):
            yield pruned
            return False

        w = arc.head
        q = self.queue.get(w)
        if q is None:
            self.queue[w] = new
            yield events.Inserted(new)
        # At one node c and c̄ give the same order, and c does not change when BT-BDA raises π.
        elif new.cost < q.cost:
            self.queue[w] = new
            yield events.DecreasedKey(new, displaced=q)
        else:
            yield events.Deferred(new, queue_path=q)
        return True

    def next_candidate_path(self, v: int) -> Procedure[SearchPath | None]:
        best = None
        for arc in self.instance.incoming[v]:
            for p_u in self.permanent[arc.tail][self.last_processed[arc.index] :]:
                candidate = p_u.extended(arc, self.guidance.pi)
                if pruned := self.prune(candidate, Stage.NEXT_PATH):
                    self.last_processed[arc.index] += 1
                    yield self.explain_rebuilt(pruned)
                    continue
                yield events.CandidateFound(candidate, rival=best)
                if best is None or candidate.cost < best.cost:
                    best = candidate
                break  # the pointer stays, since a candidate that loses now may win later
        return best

    def shortcut(self, p: SearchPath) -> SearchPath:
        """p, completed along the tree that puts the first cost first."""
        while p.head != self.instance.target:
            p = p.extended(self.guidance.trees[0].arc[p.head], self.guidance.pi)
        return replace(p, shortcut=True)

    def offer(self, p_st: SearchPath, via: SearchPath) -> events.PathEvent:
        """Add an s-t path to the front, unless the front's last path is no worse."""
        last = self.front[-1] if self.front else None
        # A tie is rejected too. That keeps out any shortcut that returns to one of its own nodes,
        # even at zero cost: that node's own shortcut was offered earlier, and is no worse.
        if last and last.cost[1] <= p_st.cost[1]:
            return events.ShortcutRejected(p_st, via, by=last)
        overtaken = last if last and last.cost[0] == p_st.cost[0] else None
        replaced = overtaken is not None and self.switches.replacement
        if replaced:
            self.front.pop()
        self.front.append(p_st)
        return events.SolutionFound(p_st, via, overtaken, replaced)

    def stop(self, p: SearchPath) -> events.Stopped | None:
        """c̄₁(p) ≥ β_t,1, where β_t,1 starts as the bound and then follows the opposite front."""
        by = self.opposite.front[-1] if self.opposite and self.opposite.front else None
        if by:
            limit = by.cost[1]  # the opposite search has the costs swapped
        elif self.guidance.bound:
            limit = self.guidance.bound[0]
        else:
            return None
        return events.Stopped(p, limit, by) if p.estimate[0] >= limit else None

    def raise_heuristic(self, p: SearchPath) -> Procedure[None]:
        """The opposite search has dealt with every way to p's head that is cheaper than p."""
        before = self.guidance.pi.get(p.head)
        if before and before[1] < p.cost[0]:
            after = self.guidance.pi[p.head] = (before[0], p.cost[0])
            yield events.HeuristicRaised(p, before, after)
