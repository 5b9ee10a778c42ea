"""What a path or a cost in a lesson's text lights in the figure beside it."""

import re
from collections.abc import Sequence
from typing import Any

from tmda.graph import Graph
from tmda.teaching.lessons.lesson import Exploring, Frame, Playing, Replaying
from tmda.teaching.notation import Notation, vector_text
from tmda.textbook import events
from tmda.textbook.instance import SearchPath

# As `Lit` in types.d.ts.
Lit = dict[str, Any]

PATH = r"\b[a-z](?:[→←][₁-₉]?[a-z])+\b"
VECTOR = r"\(\d+, \d+\)"
AT_NODE = r"(?:π|γ\*)\([a-z]\)"


class Pointers:
    """Looks up the words of a text in one figure. A word that the figure lacks lights nothing."""

    def __init__(self, graph: Graph | None) -> None:
        self.graph = graph
        self.write = Notation(graph) if graph else None
        # By a cost as it is written: what has that cost in the figure.
        self.costs: dict[str, Lit] = {}
        self.pi: dict[int, Sequence[int]] = {}

    @staticmethod
    def of_figure(figure: Playing | Replaying | Exploring) -> "Pointers":
        if isinstance(figure, Playing):
            return Pointers.of_run(figure)
        if isinstance(figure, Exploring):
            return Pointers.of_frame(figure.frames[figure.start])
        return Pointers(None)

    @staticmethod
    def of_frame(frame: Frame) -> "Pointers":
        pointers = Pointers(frame.graph)
        for point in frame.plot.points if frame.plot else ():
            lit = pointers.lighting(point.path) if point.path else {}
            pointers.costs.setdefault(
                vector_text(map(str, point.cost)), lit | {"point": point.cost}
            )
        if frame.plot and frame.plot.bound:
            pointers.costs.setdefault(vector_text(frame.plot.bound), {"point": frame.plot.bound})
        return pointers

    @staticmethod
    def of_run(figure: Playing) -> "Pointers":
        trace, pointers = figure.trace, Pointers(figure.trace.graph)
        # By the Dijkstra run and a node: the arcs of that node's way to the target.
        ways: dict[tuple[int, int], list[int]] = {}
        for step in trace:
            match step.event:
                case events.DijkstraImproved(backward=False, order=order, arc=arc, cost=cost):
                    way = [arc.index, *ways.get((order[0], arc.head), [])]
                    ways[order[0], arc.tail] = way
                    # During the search the labels of other nodes are not shown.
                    if arc.tail == trace.source or trace[figure.step].iteration == 0:
                        pointers.costs[vector_text(cost)] = {"arcs": way}
                case events.HeuristicSet(backward=False, pi=pi):
                    pointers.pi = dict(pi)
                case events.BoundSet(backward=False, bound=tuple(bound)):
                    pointers.costs[vector_text(bound)] = {"point": bound}
                case events.SolutionFound(path=path):
                    pointers.costs[vector_text(path.as_forward().cost)] = pointers.lighting(path)
        return pointers

    def lighting(self, path: SearchPath) -> Lit:
        assert self.write
        return {"arcs": path.arcs, "name": self.write.path(path)}

    def find(self, word: str, before: str, paragraph: str) -> Lit | None:
        """`word` stands in `paragraph`, and `before` is the text that leads up to it."""
        if re.fullmatch(PATH, word):
            return self._path(word)
        if re.fullmatch(AT_NODE, word):
            return self._node(word[-2])
        if of_node := re.search(rf"{AT_NODE}(?= (=|is) $)", before):
            return self._node(of_node[0][-2])
        # The nearest path before the cost is the likeliest to own it.
        names = [*reversed(re.findall(PATH, before)), *re.findall(PATH, paragraph)]
        paths = [lit for name in names if (lit := self._path(name))]
        found = [
            *(path for path in paths if word in self._totals(path)),
            *(term for path in paths for cost, term in self._terms(path) if cost == word),
        ]
        if found:
            return found[0]
        # Such a cost belongs to a path that is not named here, and not to whatever equals it.
        return None if before.endswith(("c = ", "c̄ = ")) else self.costs.get(word)

    def _node(self, name: str) -> Lit | None:
        if self.graph is None or name not in self.graph.nodes:
            return None
        return {"node": self.graph.nodes.find(name)}

    def _path(self, name: str) -> Lit | None:
        if self.graph is None or self.write is None:
            return None
        arcs = {self.write.arc(arc): arc for arc in range(self.graph.arc_count)}
        hops = re.findall(r"(?=([a-z])([→←])([₁-₉]?)([a-z]))", name)
        wanted = [
            f"{a}→{mark}{b}" if arrow == "→" else f"{b}→{mark}{a}" for a, arrow, mark, b in hops
        ]
        if not arcs.keys() >= set(wanted):
            return None
        plotted = next((lit for lit in self.costs.values() if lit.get("name") == name), {})
        return {"arcs": [arcs[arc] for arc in wanted], "name": name} | plotted

    def _totals(self, path: Lit) -> list[str]:
        """A path's c, and its c̄ if it starts at the source."""
        assert self.graph
        paid = self.graph.costs[list(path["arcs"])].sum(axis=0)
        rest = self.pi.get(self.graph.nodes.find(path["name"][-1]))
        totals = [paid, paid + rest] if rest and path["name"][0] == "s" else [paid]
        return [vector_text(total.tolist()) for total in totals]

    def _terms(self, path: Lit) -> list[tuple[str, Lit]]:
        """What a path's c̄ is the sum of: the cost of each arc, and π at its last node."""
        assert self.graph
        costs, head = self.graph.costs, self.graph.nodes.find(path["name"][-1])
        terms: list[tuple[str, Lit]] = [
            (vector_text(costs[arc].tolist()), {"arcs": [arc]}) for arc in path["arcs"]
        ]
        return terms + ([(vector_text(self.pi[head]), {"node": head})] if head in self.pi else [])
