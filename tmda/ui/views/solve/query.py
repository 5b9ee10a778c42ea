"""What is to be solved: a query on the graph in hand."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from tmda.graph import Graph
from tmda.solving.budgets import scaled_budgets
from tmda.ui.widgets.picker import ChosenGraph


@dataclass(frozen=True)
class Query:
    chosen: ChosenGraph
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
        # With ε, one path stands in for several cheaper ones. It may break a tighter budget that
        # they keep to, so filtering this front would leave a gap.
        if self.epsilon:
            return ours == theirs
        return all(i in theirs and theirs[i] <= most for i, most in ours.items())
