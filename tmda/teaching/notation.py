"""How paths, arcs and costs are written, in the user's names and units."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from tmda.graph import Graph
from tmda.textbook import events
from tmda.textbook.instance import Cost, SearchPath
from tmda.textbook.tracing import Trace

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# A longer path loses its middle, so that a sentence stays a sentence.
_MOST_NODES_SHOWN = 9


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def vector_text(values: Iterable[int | Decimal | str]) -> str:
    """As in (3, 4.5). A string is a number that is written already, as by `Graph.cost_text`."""
    texts = (f"{v.normalize():f}" if isinstance(v, Decimal) else str(v) for v in values)
    return f"({', '.join(texts)})"


def worst_point_name(graph: Graph) -> str:
    """The word for each cost's maximum over a node's Dijkstra labels.

    Only with two objectives is that the nadir point. With more, an efficient path can exceed it.
    """
    return "nadir" if len(graph.objectives) == 2 else "worst"


class Notation:
    """With `backward`, costs come from BT-BDA's backward search and are swapped back to print."""

    # A path that takes more letters loses nodes from its middle, but never its last arc.
    most_letters: int | None = None

    def __init__(self, graph: Graph, backward: bool = False) -> None:
        self.graph = graph
        self.backward = backward
        self.node = graph.name
        between = defaultdict(list)
        for arc, ends in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
            between[ends].append(arc)
        # Parallel arcs are numbered, or two different paths would read the same.
        self.parallel_marks = {
            arc: subscript(number)
            for arcs in between.values()
            if len(arcs) > 1
            for number, arc in enumerate(arcs, 1)
        }

    def objective(self, position: int) -> int:
        """The graph's objective at a position of the search's costs."""
        return 1 - position if self.backward else position

    def objective_name(self, position: int) -> str:
        objective = self.objective(position)
        name = self.graph.objectives[objective]
        return f"c{self.index(position)}" if name == f"c{objective + 1}" else name

    def index(self, position: int) -> str:
        """The ₂ of c₂."""
        return subscript(self.objective(position) + 1)

    def value(self, value: int, position: int) -> str:
        return self.graph.cost_text(value, self.objective(position))

    def cost(self, cost: Cost) -> str:
        values = [self.value(value, position) for position, value in enumerate(cost)]
        return vector_text(reversed(values) if self.backward else values)

    def arc(self, arc: int) -> str:
        tail, head = self.node(self.graph.tails[arc]), self.node(self.graph.heads[arc])
        return f"{tail}→{self.parallel_marks.get(arc, '')}{head}"

    def path(self, path: SearchPath) -> str:
        """As in s→v→t. A path of the backward search reads t←v←s."""
        last = len(path.arcs)
        if len(path.nodes) <= _MOST_NODES_SHOWN:
            text = self.path_by(path, range(last))
        else:
            text = self.path_by(path, [0, 1, *range(last - 4, last)])
        for kept in range(min(last - 1, 4), 1, -1):
            if self.most_letters and len(text) > self.most_letters:
                text = self.path_by(path, range(last - kept, last))
        return text

    def path_by(self, path: SearchPath, positions: Iterable[int]) -> str:
        """A path by its start and the heads of its arcs at `positions`, with … for the others."""
        arrow = "←" if path.backward else "→"
        text, previous = self.node(path.nodes[0]), -1
        for position in positions:
            if position > previous + 1:
                text += f"{arrow}…"
            mark = self.parallel_marks.get(path.arcs[position], "")
            text += f"{arrow}{mark}{self.node(path.nodes[position + 1])}"
            previous = position
        return text


class RunNotation(Notation):
    """For one search of a run, which gives no π to a node that has no way to the target."""

    def __init__(self, trace: Trace, backward: bool) -> None:
        super().__init__(trace.graph, backward)
        self.trace = trace
        nodes = set(range(len(trace.graph.nodes)))
        found = (step.event for step in trace if isinstance(step.event, events.HeuristicSet))
        self.dead_ends = next((nodes - set(e.pi) for e in found if e.backward == backward), set())

    def estimate(self, path: SearchPath) -> str:
        return "∞" if path.head in self.dead_ends else self.cost(path.estimate)
