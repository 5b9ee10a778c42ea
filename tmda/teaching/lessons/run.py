"""A run on a small graph, from which a lesson takes its steps and its numbers."""

from collections.abc import Callable
from typing import Any, TypeVar

from tmda.graph import Graph
from tmda.teaching.lessons.graphs import sample
from tmda.teaching.lessons.lesson import Frame, Playing, Plot, Point
from tmda.teaching.narration import Narrator
from tmda.textbook import events
from tmda.textbook.instance import SearchPath
from tmda.textbook.state import SearchState
from tmda.textbook.tracing import trace

_Event = TypeVar("_Event", bound=events.Event)


class Run:
    def __init__(self, graph: Graph | str, algorithm: str, **options: Any) -> None:
        """`graph` may be the name of a sample."""
        self.graph = sample(graph) if isinstance(graph, str) else graph
        self.trace = trace(self.graph, "s", "t", algorithm=algorithm, **options)
        write = Narrator(self.trace, backward=False)
        self.cost, self.path, self.node, self.arc = write.cost, write.path, write.node, write.arc
        self.say = write.say

    def all(self, kind: type[_Event], after: int = 0) -> list[tuple[int, _Event]]:
        """The step numbers and events of one kind."""
        return [(s.number, s.event) for s in self.trace[after + 1 :] if isinstance(s.event, kind)]

    def first(
        self, kind: type[_Event], where: Callable[[_Event], object] = bool, after: int = 0
    ) -> tuple[int, _Event]:
        return next((step, event) for step, event in self.all(kind, after) if where(event))

    def last_before(self, kind: type[_Event], step: int) -> tuple[int, _Event]:
        return [found for found in self.all(kind) if found[0] < step][-1]

    def state(self, step: int) -> SearchState:
        return self.trace.state_after(step).forward

    def priced(self, path: SearchPath) -> str:
        """As in "s→v with c = (3, 4)"."""
        return f"{self.path(path)} with c = {self.cost(path.cost)}"

    def estimated(self, path: SearchPath) -> str:
        return f"{self.path(path)} with c̄ = {self.cost(path.estimate)}"

    def queue_sizes(self) -> list[int]:
        """After each step."""
        return [len(state.forward.queue) for state in self.trace.states()]

    def playing(self, step: int, *views: str) -> Playing:
        return Playing(self.trace, step, views)

    def point(self, path: SearchPath, kind: str, opens: int | None = None) -> Point:
        """A mark at the path's cost."""
        return Point(path.cost, kind, self.cost(path.cost), path, opens)

    def frame(self, setting: str, reading: str, lit: SearchPath, plot: Plot, **more: Any) -> Frame:
        """The graph with one path lit, beside a plot."""
        return Frame(
            setting=setting, reading=reading, graph=self.graph, lit_arcs=lit.arcs, plot=plot, **more
        )

    def pi_texts(self) -> dict[int, str]:
        """What stands beside each node in a drawing."""
        return {node: f"π = {self.cost(pi)}" for node, pi in self.state(-1).pi.items()}
