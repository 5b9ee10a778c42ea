"""Each step of a trace in plain words: the path, the numbers and the reason."""

from collections.abc import Callable
from itertools import combinations, zip_longest

from tmda.teaching.narration_outline import OutlineNarrator
from tmda.textbook import events
from tmda.textbook.events import Event, Reason, Stage
from tmda.textbook.instance import Cost, SearchPath, covers
from tmda.textbook.tracing import Trace

# In the player, a longer path loses its middle. The graph beside the sentence shows all of it.
_MOST_LETTERS_IN_A_PATH = 36


def narrate(trace: Trace) -> list[str]:
    """The narration of every step. It is plain text, and holds users' names as they are."""
    say = narrator_of(trace, _MOST_LETTERS_IN_A_PATH)
    return [say(step.event) for step in trace]


def narrator_of(trace: Trace, most_letters: int | None = None) -> Callable[[Event], str]:
    """A function that gives the sentence for an event of `trace`."""
    narrators = [Narrator(trace, backward, most_letters) for backward in (False, True)]
    return lambda event: narrators[events.is_backward(event)].say(event)


class Narrator(OutlineNarrator):
    """Words the events of one search."""

    def __init__(self, trace: Trace, backward: bool, most_letters: int | None = None) -> None:
        super().__init__(trace, backward)
        self.most_letters = most_letters
        self._names: dict[SearchPath, str] = {}
        self._names_in_this_sentence: dict[SearchPath, str] = {}

    def path(self, path: SearchPath) -> str:
        """A path comes up in many steps, and naming it is most of the work of a sentence."""
        if path not in self._names:
            self._names[path] = super().path(path)
        return self._names_in_this_sentence.get(path) or self._names[path]

    def _told_apart(self, event: Event) -> dict[SearchPath, str]:
        """If two shortened paths of an event read the same, names that show where they part."""
        paths = {value for value in vars(event).values() if isinstance(value, SearchPath)}
        for first, second in combinations(paths, 2):
            if first.arcs != second.arcs and self.path(first) == self.path(second):
                pairs = enumerate(zip_longest(first.arcs, second.arcs))
                parting = next(position for position, (a, b) in pairs if a != b)
                return {path: self._through(path, parting) for path in (first, second)}
        return {}

    def _through(self, path: SearchPath, position: int) -> str:
        last = len(path.arcs) - 1
        return self.path_by(path, [position, last] if position < last else [last])

    def say(self, event: Event) -> str:
        self._names_in_this_sentence.clear()  # so that the usual names are compared
        self._names_in_this_sentence = self._told_apart(event)
        if isinstance(event, events.PathEvent):
            text = self._queue(event) or self._node(event) or self._front(event)
            return text.replace("the", "The", 1) if text.startswith("the empty path") else text
        if isinstance(event, events.PreprocessingEvent):
            return self.preprocessing(event)
        return self.opening() if isinstance(event, events.Started) else self.closing()

    def _queue(self, event: events.PathEvent) -> str | None:
        p = event.path
        name, head = self._named(p), self.node(p.head)
        match event:
            case events.Inserted() if not p.arcs:
                return (
                    f"The queue starts with the empty path at {head}, which has no arcs yet, so "
                    f"c = {self.cost(p.cost)}{self._plus_pi(p)}."
                )
            case events.Inserted() if not self.trace.has_one_path_per_node:
                return (
                    f"{name} is not pruned, so it is inserted with {self._key(p)}. The queue may "
                    f"hold any number of paths to {head}."
                )
            case events.Inserted():
                return (
                    f"{name} is not pruned, and the queue has no path to {head}, so it is "
                    f"inserted with {self._key(p)}."
                )
            case events.Extracted(runner_up=other):
                return f"Extract {name} with {self._key(p)}: {self._why_first(p, other)}."
            case events.Extended():
                return self._extended(p)
            case events.DecreasedKey(displaced=q):
                lists = self.trace.has_nqp_lists
                fate = "" if lists else ", and the old path can be rebuilt when it is needed"
                return (
                    f"{self._versus(p, 'comes before', q)}, so it takes {head}'s place in the "
                    f"queue (decreaseKey){fate}."
                )
            case events.Prepended(displaced_by=q):
                untested = (
                    f"{self.path(q)} dominates it, but {self.trace.title} has not tested that yet"
                    if covers(q.cost, p.cost)
                    else "It is tested again before it can return to the queue"
                )
                return (
                    f"{name} has lost its place in the queue, so it goes to the start of the NQP "
                    f"list of its last arc, {self.arc(p.arcs[-1])}. {untested}."
                )
            case events.Appended(queue_path=q):
                return (
                    f"{self._versus(p, 'does not come before', q)}, so it is "
                    f"appended to the NQP list of {self.arc(p.arcs[-1])}."
                )
            case events.Deferred(queue_path=q):
                return (
                    f"{self._versus(p, 'does not come before', q)}. It is left "
                    f"out, and can be rebuilt when {head} needs its next path."
                )
            case events.Pruned():
                return self._pruned(event)
        return None

    def _node(self, event: events.PathEvent) -> str | None:
        p, lists = event.path, self.trace.has_nqp_lists
        name, head = self._named(p), self.node(p.head)
        match event:
            case events.MadePermanent() if self.trace.has_gamma:
                return (
                    f"{name} may be needed to rebuild an extension that survived, so it becomes "
                    f"permanent at {head} with c = {self.cost(p.cost)}."
                )
            case events.MadePermanent():
                return (
                    f"{name} has been extracted, so it becomes permanent at {head} with "
                    f"c = {self.cost(p.cost)}."
                )
            case events.Forgotten():
                return f"No extension of {name} survived, so there is no need to keep it."
            case events.GammaSet(before=before):
                was = "∞" if before is None else self.value(before, 1)
                return (
                    f"γ*({head}) falls from {was} to {self.value(p.cost[1], 1)}. From now on, a "
                    f"path to {head} is pruned unless its c{self.index(1)} is lower than that."
                )
            case events.CandidateFound(rival=rival):
                where = "in the NQP list of" if lists else "rebuilt along"
                found = f"the first path {where} {self.arc(p.arcs[-1])} that is not pruned"
                if not rival:
                    return (
                        f"{name} with {self._key(p)} is {found}, so it is a candidate for {head}."
                    )
                verdict = "comes before" if p.cost < rival.cost else "does not come before"
                return (
                    f"{name} with {self._key(p)} is {found}. It {verdict} the best candidate so "
                    f"far, {self.path(rival)} with {self._key(rival)}{self.order}."
                )
            case events.PassedOver():
                return (
                    f"{self._rebuilt(p)} with c = {self.cost(p.cost)}, which has been extracted "
                    "already, so the pointer moves on."
                )
            case events.Promoted():
                origin = "leaves its NQP list and " if lists else ""
                return (
                    f"{name} is the best candidate for {head}, so it {origin}enters the queue "
                    f"with {self._key(p)}."
                )
            case events.NoNextPath():
                why = (
                    f"No path is left in the NQP lists of the arcs into {head}"
                    if lists
                    else f"No permanent path at a neighbour gives {head} a candidate"
                )
                return f"{why}, so for now {head} has no path in the queue."
            case events.HeuristicRaised(before=before, after=after):
                return (
                    f"Every way to {head} with c{self.index(0)} below {self.value(p.cost[0], 0)} "
                    f"has been dealt with, so the opposite search raises its π({head}) from "
                    f"{self.cost(before[::-1])} to {self.cost(after[::-1])}."
                )
        return None

    def _front(self, event: events.PathEvent) -> str:
        p = event.path
        name, cost = self._named(p), self.cost(p.cost)
        match event:
            case events.SolutionFound(via=via) if not self.trace.has_gamma:
                return f"{self._offered(p, via)}, so it joins the front."
            case events.SolutionFound(via=via, overtaken=None):
                return (
                    f"{self._offered(p, via)}. Nothing on the front dominates that, so it joins "
                    f"the front{self._lowered_bound(p)}."
                )
            case events.SolutionFound(via=via, overtaken=SearchPath() as old, replaced=replaced):
                outcome = "replaces it" if replaced else "both stay, since replacement is off"
                return (
                    f"{self._offered(p, via)}. It has the same c{self.index(0)} as the front's "
                    f"last point {self.cost(old.cost)} and a lower c{self.index(1)}, "
                    f"{'so it' if replaced else 'yet'} {outcome}."
                )
            case events.ShortcutRejected(via=via, by=by):
                return (
                    f"{self._offered(p, via)}. The front already has {self.cost(by.cost)}, which "
                    "is no worse in either cost, so it is rejected."
                )
            case events.Exhausted():
                return (
                    f"The shortcut took a way {self.towards} that is best in both costs, so there "
                    f"is no need to extend {name}."
                )
            case events.Stopped(limit=limit, by=by):
                i = self.index(0)
                why = (
                    f"The opposite search has got to {self.cost(by.cost[::-1])} and has the rest "
                    "of the front, so both stop"
                    if by
                    else "No efficient path costs that much, so the search stops"
                )
                return (
                    f"{name} has c̄{i} = {self.value(p.estimate[0], 0)}, which is not below "
                    f"β{i} = {self.value(limit, 0)}. {why}."
                )
        assert isinstance(event, events.MergedAway)
        other = event.by.as_forward().cost
        better = self.cost(other[::-1] if self.backward else other)
        return (
            f"The two fronts are joined. The point {cost} is dominated by {better}, so {name} is "
            "left out."
        )

    def _pruned(self, event: events.Pruned) -> str:
        p, has_gamma = event.path, self.trace.has_gamma
        name, head = self._named(p), self.node(p.head)
        fate = "it is pruned"
        if event.stage is Stage.EXTRACTION:
            fate = "it is dropped without being extended"
        elif event.stage is Stage.QUEUE:
            fate = "it is removed from the queue"
        elif event.stage is Stage.NEXT_PATH and has_gamma:
            name, fate = f"{self._rebuilt(p)}, which", "the pointer moves on"
        elif event.stage is Stage.NEXT_PATH:
            fate = "it is removed from its NQP list"

        if event.reason is Reason.DEAD_END:
            why = "where π is ∞" if self.trace.has_own_pi else f"which has no way {self.towards}"
            return f"{name} ends at {head}, {why}, so {fate}."
        # The reason names another path or the bound, to which "it" would seem to refer.
        if not has_gamma or event.bound:
            fate = fate.replace("it", name, 1)
        return f"{name} {self._beaten(event)}, so {fate}."

    def _beaten(self, event: events.Pruned) -> str:
        p, by, has_gamma = event.path, event.by, self.trace.has_gamma
        head, i = self.node(p.head), self.index(1)
        estimate, cost = f"has c̄ = {self.cost(p.estimate)}", f"costs {self.cost(p.cost)}"
        no_worse = f"no worse in {'either' if len(p.cost) == 2 else 'any'} cost"
        if event.bound and not has_gamma:
            return f"{estimate}. The bound β = {self.cost(event.bound)} is {no_worse}"
        if event.bound:
            limit = self.value(event.bound[1], 1)
            return f"{estimate}. Its c̄{i} is not below the bound β{i} = {limit}"

        assert by is not None
        winner = self.cost(by.cost)
        # A rebuilt path can fail the test of c₂ with nothing that covers it in c₁.
        is_covered = covers(by.cost, p.estimate if event.reason is Reason.FRONT else p.cost)
        if not has_gamma or (event.stage is Stage.NEXT_PATH and is_covered):
            has = "now has" if event.stage is Stage.QUEUE else "already has"
            if event.reason is Reason.FRONT:
                return f"{estimate}. The front {has} {winner}, which is {no_worse}"
            return f"{cost}. Node {head} {has} {self._named(by)} with {winner}, which is {no_worse}"
        second = self.value(by.cost[1], 1)
        if event.reason is Reason.FRONT:
            return (
                f"{estimate}. Its c̄{i} is not below the {second} of the front's last point {winner}"
            )
        return f"{cost}. Its c{i} is not below γ*({head}) = {second}, set by {self._named(by)}"

    def _extended(self, p: SearchPath) -> str:
        arc = p.arcs[-1]
        step: Cost = tuple(self.graph.costs[arc].tolist())[:: -1 if self.backward else 1]
        before = tuple(total - last for total, last in zip(p.cost, step, strict=True))
        return (
            f"Going on to {self.node(p.head)} gives {self.path(p)}, with "
            f"c = {self.cost(before)} + {self.cost(step)} = {self.cost(p.cost)}{self._plus_pi(p)}."
        )

    def _plus_pi(self, p: SearchPath) -> str:
        """How c̄ follows from c, unless the two are the same."""
        if p.estimate == p.cost and p.head not in self.dead_ends:
            return ""
        return f" and c̄ = c + π({self.node(p.head)}) = {self.estimate(p)}"

    def _why_first(self, p: SearchPath, other: SearchPath | None) -> str:
        if other is None:
            return "it is the only path in the queue"
        if self._key(p) != self._key(other):
            rival = f"{self._named(other)} with {self._key(other)}"
            return f"it comes lexicographically before {rival}{self.order}"
        tie = "was inserted first" if p.head == other.head else "ends at the node listed first"
        return f"it ties with {self._named(other)}, and {tie}"

    def _offered(self, p_st: SearchPath, via: SearchPath) -> str:
        cost = self.cost(p_st.cost)
        if not p_st.shortcut:
            return f"{self.path(p_st)} has reached {self.target} with cost {cost}"
        first = self.objective_name(0)
        return (
            f"Going on from {self.node(via.head)} by the cheapest way in {first} gives the "
            f"shortcut {self.path(p_st)} with cost {cost}"
        )

    def _lowered_bound(self, p_st: SearchPath) -> str:
        if self.trace.algorithm == "boa" or not self.trace.switches.prune_by_front:
            return ""
        return f", and β{self.index(1)} falls to {self.value(p_st.cost[1], 1)}"

    def _versus(self, p: SearchPath, verdict: str, q: SearchPath) -> str:
        # BT-BDA may have raised π between the two, and then only their costs compare.
        by_cost = (p.cost < q.cost) != (p.estimate < q.estimate)
        keys = [f"c = {self.cost(x.cost)}" if by_cost else self._key(x) for x in (p, q)]
        return f"{self.path(p)} with {keys[0]} {verdict} {self.path(q)} with {keys[1]}{self.order}"

    def _key(self, p: SearchPath) -> str:
        if self.trace.queue_order == "c":
            return f"c = {self.cost(p.cost)}"
        return f"c̄ = {self.estimate(p)}"

    def _rebuilt(self, p: SearchPath) -> str:
        return f"The pointer on the arc {self.arc(p.arcs[-1])} rebuilds {self.path(p)}"

    def _named(self, p: SearchPath) -> str:
        return self.path(p) if p.arcs else f"the empty path at {self.node(p.head)}"
