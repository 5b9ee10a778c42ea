"""The narration around the search: the opening, preprocessing and the result."""

from tmda.teaching.comparison import wrong_points
from tmda.teaching.notation import RunNotation
from tmda.textbook import events
from tmda.textbook.tracing import Trace
from tmda.wording import counted


class OutlineNarrator(RunNotation):
    def __init__(self, trace: Trace, backward: bool) -> None:
        super().__init__(trace, backward)
        ends = (self.node(trace.source), self.node(trace.target))
        self.source, self.target = ends[::-1] if backward else ends
        self.order = " (c₂ counts first)" if backward else ""
        self.towards = f"from {self.target}" if backward else f"to {self.target}"

    def opening(self) -> str:
        runs = len(self.graph.objectives) * (2 if self.trace.algorithm == "bt-bda" else 1)
        task = (
            f"{self.trace.title} looks for the efficient paths from {self.source} to "
            f"{self.target}: those that no other path dominates."
        )
        if not self.trace.has_preprocessing:
            return task
        return f"{task} It prepares with {counted(runs, 'run')} of Dijkstra's algorithm."

    def closing(self) -> str:
        front = self.trace.front
        costs = [self.cost(path.cost) for path in front]
        listed = ", ".join(costs if len(costs) <= 6 else [*costs[:3], "…", costs[-1]])
        if self.trace.has_own_pi or self.trace.has_own_bound:
            found = f"Done. The search found {listed or 'no path'}."
            return " ".join([found, *self.trace.notes])
        if not front:
            return f"Done. No path leads from {self.source} to {self.target}: the front is empty."
        if wrong := wrong_points(self.trace):
            bad, better = (self.cost(path.cost) for path in wrong[0])
            return (
                f"Done, but the result {listed} is wrong: {better} dominates {bad}, "
                "which the replacement rule would have removed."
            )
        return f"Done. The front has {counted(len(front), 'point')}: {listed}."

    def preprocessing(self, event: events.PreprocessingEvent) -> str:
        match event:
            case events.DijkstraStarted(order=order):
                first, *rest = (self.objective_name(i) for i in order)
                ties = f", with ties broken by {', then '.join(rest)}" if rest else ""
                return (
                    f"Dijkstra's algorithm starts at {self.target} and finds every node's "
                    f"cheapest way {self.towards} in {first}{ties}."
                )
            case events.DijkstraSettled(node=node, cost=cost):
                return (
                    f"Node {self.node(node)} has the best label in the queue, so that "
                    f"label is final: its way {self.towards} costs {self.cost(cost)}."
                )
            case events.DijkstraImproved(order=order, node=node, cost=cost, arc=arc, before=before):
                gain = "That is its first label"
                if before:
                    decider = self.objective_name(next(i for i in order if cost[i] != before[i]))
                    gain = f"That is lower in {decider} than its old label {self.cost(before)}"
                return (
                    f"Along the arc {self.arc(arc.index)}, {self.node(node)} has a way "
                    f"{self.towards} that costs {self.cost(cost)}. {gain}."
                )
            case events.HeuristicSet() if not self.trace.switches.heuristic:
                return "The heuristic is off, so π is zero at every node and c̄ is just c."
            case events.HeuristicSet(pi=pi):
                start = self.trace.target if self.backward else self.trace.source
                example = self.cost(pi[start]) if start in pi else "∞"
                origin = (
                    "π is the heuristic that you gave"
                    if self.trace.has_own_pi
                    else "Each node's π takes the lowest value of each cost from its labels, so "
                    f"no way {self.towards} can cost less"
                )
                return f"{origin}. For example, π({self.source}) = {example}."
        assert isinstance(event, events.BoundSet)
        if self.trace.has_own_bound and event.bound:
            return f"β = {self.cost(event.bound)} is the bound that you gave."
        if not event.extremes:
            return f"No run reached {self.source}, so there is no path and no bound."
        if not event.bound:
            return f"{self.trace.title} runs without a dominance bound here, so β is ∞."
        worst = self.cost(tuple(value - 1 for value in event.bound))
        region = (
            "two strips, where one cost or the other is at least that of β"
            if self.trace.has_gamma
            else "the corner where every cost is at least that of β"
        )
        return (
            f"The highest costs in {self.source}'s labels are {worst}, and one unit more is the "
            f"bound β = {self.cost(event.bound)}. {self.trace.title} rules out {region}."
        )
