"""What is to be solved: a query on the graph in hand."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from tmda.budgets import scaled_budgets
from tmda.graph import Graph
from tmda.ui.widgets.picker import Chosen


@dataclass(frozen=True)
class Query:
    chosen: Chosen
    source: int
    target: int
    # Some of the graph's objectives, in the order wanted.
    objectives: tuple[str, ...]
    algorithm: str = "auto"
    queue: str = "auto"
    seconds: float | None = None
    megabytes: int | None = None
    # An objective's name, and the text of the most that it may be.
    budgets: tuple[tuple[str, str], ...] = ()
    epsilon: float = 0
    # For the source and the target, the place that was typed, or "" if it was given as a node.
    places: tuple[str, ...] = field(default=("", ""), compare=False)

    @cached_property
    def graph(self) -> Graph:
        return self.chosen.with_costs(self.objectives)

    def answers(self, other: "Query") -> bool:
        """Whether the front of this query holds that of `other`, whose budgets may be tighter."""
        if replace(other, budgets=self.budgets) != self:
            return False
        ours, theirs = (scaled_budgets(self.graph, dict(q.budgets)) for q in (self, other))
        if self.epsilon:  # the path that stands in for one within a tighter budget may pass it
            return ours == theirs
        return all(i in theirs and theirs[i] <= most for i, most in ours.items())
