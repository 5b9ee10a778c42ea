"""What is to be solved: a query on the graph in hand."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from tmda.analysis.itinerary import Itinerary
from tmda.graph import Graph
from tmda.solving.budgets import scaled_budgets
from tmda.ui.views.solve.naming import ends_in_words
from tmda.ui.views.solve.network import network_for
from tmda.ui.widgets.picker import ChosenGraph
from tmda.web.chart.network import End


@dataclass(frozen=True)
class Query:
    chosen: ChosenGraph
    # Either may be None, which asks for the fronts from or to everywhere.
    source: int | None
    target: int | None
    # Some of the graph's objectives, in the order wanted.
    objectives: tuple[str, ...]
    algorithm: str = "auto"
    queue: str = "auto"
    seconds: float | None = None
    megabytes: int | None = None
    # An objective's name, and the text of the most that it may be.
    budgets: tuple[tuple[str, str], ...] = ()
    epsilon: float = 0
    # Other sources and targets that would do as well, and the stops in their order.
    further: tuple[End, ...] = ()
    # For each end that was given as a place, the text of that place.
    places: dict[End, str] = field(default_factory=dict, compare=False)

    @property
    def open_end(self) -> str | None:
        """The role that every node has in turn, if there is one."""
        return "source" if self.source is None else "target" if self.target is None else None

    @cached_property
    def graph(self) -> Graph:
        return self.chosen.with_costs(self.objectives)

    @cached_property
    def itinerary(self) -> Itinerary:
        def nodes(role: str, first: int | None = None) -> list[int]:
            others = [node for its_role, node in self.further if its_role == role]
            return others if first is None else [first, *others]

        sources = dict.fromkeys(nodes("source", self.source))
        targets = dict.fromkeys(nodes("target", self.target))
        return Itinerary(tuple(sources), tuple(targets), tuple(nodes("stop")))

    @cached_property
    def in_words(self) -> str:
        return ends_in_words(self.graph, self.itinerary)

    @cached_property
    def units(self) -> list[str]:
        """For each objective, "m" if it is known to be in metres, and else nothing."""
        network = network_for(self.chosen)
        in_metres = network.costs_in_metres if network else ()
        return ["m" if name in in_metres else "" for name in self.objectives]

    @cached_property
    def titles(self) -> list[str]:
        """For each objective, its name with its unit."""
        pairs = zip(self.objectives, self.units, strict=True)
        return [f"{name} ({unit})" if unit else name for name, unit in pairs]

    def amount(self, value: int, objective: int) -> str:
        """A scaled cost as text, with its unit."""
        return f"{self.graph.cost_text(value, objective)} {self.units[objective]}".rstrip()

    def narrowed(self, budgets: dict[int, int]) -> "Query":
        """The query with these scaled budgets, where they are tighter than its own."""
        texts = dict(self.budgets)
        searched = scaled_budgets(self.graph, texts)
        for i, most in budgets.items():
            if i not in searched or most < searched[i]:
                texts[self.objectives[i]] = self.graph.cost_text(most, i)
        return replace(self, budgets=tuple(texts.items()))

    def covers(self, budgets: dict[int, int]) -> bool:
        """Whether the answer to this query holds the answer for these scaled budgets."""
        searched = scaled_budgets(self.graph, dict(self.budgets))
        # With ε, one path stands in for several cheaper ones. It may break a tighter budget that
        # they keep to, so filtering this front would leave a gap.
        if self.epsilon:
            return searched == budgets
        return all(i in budgets and budgets[i] <= most for i, most in searched.items())

    def answers(self, other: "Query") -> bool:
        """Whether the front of this query holds that of `other`, whose budgets may be tighter."""
        if replace(other, budgets=self.budgets) != self:
            return False
        return self.covers(scaled_budgets(self.graph, dict(other.budgets)))
