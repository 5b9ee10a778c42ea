"""A trace as the JSON that the player plays. All wording and every decision is made here.

The browser keeps a few tables, and each step lists its changes to them. The shape of it all is
declared in web/player/types.d.ts.
"""

from collections import Counter
from itertools import count
from typing import Any

from tmda.analysis.layout import with_layout
from tmda.graph import Graph
from tmda.teaching import pseudocode
from tmda.teaching.explanations import explanations
from tmda.teaching.mentions import mentions
from tmda.teaching.narration import narrate
from tmda.teaching.notation import Notation, RunNotation, worst_point_name
from tmda.teaching.player_link import Side
from tmda.teaching.run_table import run_table
from tmda.textbook import events
from tmda.textbook.events import Event, Stage
from tmda.textbook.instance import Cost, SearchPath
from tmda.textbook.searches import SEARCHES
from tmda.textbook.state import counter_of
from tmda.textbook.tracing import Step, Trace

Json = dict[str, Any]

# Where an event leaves its path. None is nowhere.
_PLACES: dict[type[Event], str | None] = {
    events.Inserted: "queue",
    events.Promoted: "queue",
    events.DecreasedKey: "queue",
    events.Extracted: None,
    events.Appended: "nqp",
    events.Prepended: "nqp",
    events.MadePermanent: "permanent",
    events.SolutionFound: "front",
    events.MergedAway: "merged",
}
# The field that holds the path an event compares its own with.
_OTHER_PATH = ("by", "displaced", "queue_path", "rival", "overtaken")


def record(trace: Trace) -> Json:
    recorder = _Recorder(trace)
    steps = [recorder.step(step, text) for step, text in zip(trace, narrate(trace), strict=True)]
    table = run_table(trace)
    return {
        "title": Side(trace.algorithm, trace.switches).title,
        "graphTitle": trace.graph.title,
        "objectives": [*map(recorder.notations[0].objective_name, range(len(recorder.bound)))],
        "lists": _lists(trace),
        "queueOrder": trace.queue_order,
        "hasEstimates": trace.has_preprocessing,
        "bidirectional": trace.algorithm == "bt-bda",
        "worstPoint": worst_point_name(trace.graph),
        **drawing(trace.graph, trace.source, trace.target),
        "code": _code(trace),
        "paths": recorder.paths(),
        "steps": steps,
        "table": {"columns": table.columns, "rows": [vars(row) for row in table.rows]},
        "help": explanations(trace),
    }


def _lists(trace: Trace) -> str:
    if trace.has_one_path_per_node:
        return "nqp" if trace.has_nqp_lists else "pointers"
    return "lazy" if trace.has_gamma else "merged"


def drawing(graph: Graph, source: int | None, target: int | None) -> Json:
    """The nodes and arcs, with their places and their labels."""
    graph, notation = with_layout(graph), Notation(graph)
    assert graph.coordinates is not None
    rows = zip(graph.tails.tolist(), graph.heads.tolist(), graph.costs.tolist(), strict=True)
    return {
        "source": source,
        "target": target,
        "nodes": [
            {"name": graph.name(node), "x": x, "y": y}
            for node, (x, y) in enumerate(graph.coordinates.tolist())
        ],
        "arcs": [
            {
                "tail": tail,
                "head": head,
                "name": notation.arc(arc),
                "label": notation.parallel_marks.get(arc, "") + notation.cost(cost),
            }
            for arc, (tail, head, cost) in enumerate(rows)
        ],
    }


def _code(trace: Trace) -> list[Json]:
    """Preprocessing numbers its lines by itself, and the search's blocks number theirs in a row."""
    blocks, search_numbers = [], count(1)
    for index, block in enumerate(pseudocode.blocks_for(trace)):
        is_preprocessing = trace.has_preprocessing and index == 0
        numbers = count(1) if is_preprocessing else search_numbers
        lines = [
            {
                "number": next(numbers),
                "text": line.text.strip(),
                "indent": len(line.text) - len(line.text.lstrip()),
                "keys": line.key.split(),
                "off": bool(line.switch) and not getattr(trace.switches, line.switch),
            }
            for line in block.lines
        ]
        blocks.append({"title": block.title, "isPreprocessing": is_preprocessing, "lines": lines})
    return blocks


class _Recorder:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.notations = [RunNotation(trace, backward) for backward in (False, True)]
        self.ids: dict[SearchPath, int] = {}
        self.counts: Counter[str] = Counter()
        self.pointers: Counter[str] = Counter()
        self.bound: list[float | None] = [None] * len(trace.graph.objectives)
        self.current: int | None = None
        self.changes: list[tuple[str, str | int, Any]] = []

    def paths(self) -> list[Json]:
        key = SEARCHES[self.trace.algorithm].key
        ranks = {path: rank for rank, path in enumerate(sorted(self.ids, key=key))}
        return [self._path(path) | {"rank": ranks[path]} for path in self.ids]

    def _path(self, path: SearchPath) -> Json:
        notation = self.notations[path.backward]
        is_dead = path.head in notation.dead_ends
        return {
            "name": notation.path(path),
            "head": path.head,
            "arcs": path.arcs,
            "side": int(path.backward),
            "shortcut": path.shortcut,
            "cost": notation.cost(path.cost),
            "estimate": notation.estimate(path),
            "point": None if is_dead else self._point(path.estimate, path.backward),
        }

    def step(self, step: Step, text: str) -> Json:
        event, self.changes = step.event, []
        if counter := counter_of(event):
            self.counts[counter] += 1
            self._set("counts", counter, self.counts[counter])
        if isinstance(event, events.PathEvent):
            details = self._search(event, step.number)
        elif isinstance(event, events.PreprocessingEvent):
            details = self._preprocessing(event)
        else:
            details = {}
        return {
            "text": text,
            "named": vars(mentions(self.trace, event, text)),
            "kind": type(event).__name__,
            "line": pseudocode.line_of(event),
            "iteration": step.iteration,
            "side": int(events.is_backward(event)),
            "changes": self.changes,
            **details,
        }

    def _preprocessing(self, event: events.PreprocessingEvent) -> Json:
        side, notation = int(event.backward), self.notations[event.backward]
        match event:
            case events.DijkstraStarted(order=order):
                node = self.trace.source if event.backward else self.trace.target
                return self._label(event, order, node, (0,) * len(order), None)
            case events.DijkstraImproved(order=order, node=node, cost=cost, arc=arc):
                return self._label(event, order, node, cost, arc.index)
            case events.DijkstraSettled(order=order, node=node):
                self._set("settled", f"{side}:{order[0]}:{node}", True)
                return {"run": order[0], "node": node}
            case events.HeuristicSet(pi=pi, nadirs=nadirs):
                for node in range(len(self.trace.graph.nodes)):
                    self._set(
                        "pi", f"{side}:{node}", notation.cost(pi[node]) if node in pi else "∞"
                    )
                for node, nadir in nadirs.items():
                    self._set("nadir", f"{side}:{node}", notation.cost(nadir))
            case events.BoundSet(backward=False, bound=bound, extremes=extremes) if extremes:
                self._set(
                    "point", "ideal", self._point(tuple(map(min, zip(*extremes, strict=True))))
                )
                if bound:
                    self.bound = list(self._point(bound))
                    self._set("point", "bound", self.bound.copy())
        return {}

    def _label(
        self,
        event: events.PreprocessingEvent,
        order: tuple[int, ...],
        node: int,
        cost: Cost,
        arc: int | None,
    ) -> Json:
        label = {
            "text": self.notations[event.backward].cost(cost),
            "point": self._point(cost, event.backward),
            "key": [*(cost[i] for i in order), node],
            "arc": arc,
        }
        self._set("label", f"{int(event.backward)}:{order[0]}:{node}", label)
        return {"run": order[0], "node": node, "arc": arc}

    def _search(self, event: events.PathEvent, number: int) -> Json:
        path, side = event.path, int(event.path.backward)
        notation = self.notations[side]
        if type(event) in _PLACES:
            order = -number if isinstance(event, events.Prepended) else number
            self._place(path, _PLACES[type(event)], order)
        match event:
            case events.Extracted():
                self.current = self._id(path)
            case events.MergedAway():
                self.current = None
                self._set("wrong", self._id(path), None)
            case events.DecreasedKey(displaced=displaced):
                self._place(displaced, None)
            case events.Pruned(reason=reason, stage=stage):
                self._set("pruned", self._id(path), reason.value)
                if stage is Stage.NEXT_PATH:
                    self._skip(path)
                elif stage is Stage.QUEUE:
                    self._place(path, None)
            case events.PassedOver():
                self._skip(path)
            case events.GammaSet():
                self._set("gamma", f"{side}:{path.head}", notation.value(path.cost[1], 1))
            case events.HeuristicRaised(after=after):
                self._set("pi", f"{1 - side}:{path.head}", self.notations[1 - side].cost(after))
            case events.SolutionFound(overtaken=overtaken, replaced=replaced):
                if overtaken and replaced:
                    self._place(overtaken, "replaced")
                elif overtaken:
                    self._set("wrong", self._id(overtaken), True)
                self._tighten_bound(path)
        other = next(filter(None, (getattr(event, name, None) for name in _OTHER_PATH)), None)
        return {
            "path": self._id(path),
            "other": self._id(other) if other else None,
            "current": self.current,
            "node": getattr(event, "via", path).head,
        }

    def _skip(self, path: SearchPath) -> None:
        if self.trace.has_nqp_lists:
            self._place(path, None)
        else:
            key = f"{int(path.backward)}:{path.arcs[-1]}"
            self.pointers[key] += 1
            self._set("pointer", key, self.pointers[key])

    def _tighten_bound(self, solution: SearchPath) -> None:
        """In T-BDA a solution lowers β₂, and one of the backward search lowers β₁."""
        algorithm, switches = self.trace.algorithm, self.trace.switches
        if algorithm == "bt-bda" or (algorithm == "t-bda" and switches.prune_by_front):
            objective = self.notations[solution.backward].objective(1)
            self.bound[objective] = self._point(solution.cost, solution.backward)[objective]
            self._set("point", "bound", self.bound.copy())

    def _place(self, path: SearchPath, place: str | None, order: int = 0) -> None:
        self._set("place", self._id(path), (place, order) if place else None)

    def _set(self, table: str, key: str | int, value: object) -> None:
        self.changes.append((table, key, value))

    def _id(self, path: SearchPath) -> int:
        return self.ids.setdefault(path, len(self.ids))

    def _point(self, cost: Cost, backward: bool = False) -> tuple[float, ...]:
        return self.trace.graph.in_user_units(cost[::-1] if backward else cost)
