"""A run as a table with one row per iteration, to check a run by hand against."""

from dataclasses import dataclass
from itertools import groupby, pairwise

from tmda.teaching.notation import RunNotation
from tmda.textbook import events
from tmda.textbook.events import Event, Reason, Stage
from tmda.textbook.tracing import Trace


@dataclass(frozen=True)
class Row:
    """`step` is the iteration's extraction. `cells` are plain text, with users' names as given."""

    step: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class RunTable:
    columns: tuple[str, ...]
    rows: tuple[Row, ...]


def run_table(trace: Trace) -> RunTable:
    """Only BT-BDA has the column "Search", and only a run with shortcuts has "Shortcut"."""
    wanted = {
        "Iteration": True,
        "Step": True,
        "Search": trace.algorithm == "bt-bda",
        "Extracted": True,
        "c": True,
        "c̄": trace.has_preprocessing,
        "Shortcut": trace.switches.shortcuts,
        "What came of it": True,
    }
    columns = tuple(column for column, shown in wanted.items() if shown)
    writers = [_RowWriter(trace, backward) for backward in (False, True)]
    rows = []
    for iteration, (first, *rest) in groupby(trace, lambda step: step.iteration):
        if isinstance(first.event, events.Extracted):
            writer = writers[first.event.path.backward]
            cells = writer.cells(first.event, [step.event for step in rest])
            cells |= {"Iteration": str(iteration), "Step": str(first.number)}
            rows.append(Row(first.number, tuple(cells[column] for column in columns)))
    return RunTable(columns, tuple(rows))


class _RowWriter(RunNotation):
    def cells(self, extraction: events.Extracted, rest: list[Event]) -> dict[str, str]:
        """One iteration by column, from its extraction and the events that follow."""
        p = extraction.path
        extensions = [
            f"{self.arc(event.path.arcs[-1])} ({self._fate(following)})"
            for event, following in pairwise(rest)
            if isinstance(event, events.Extended)
        ]
        first_extension = next((e for e in rest if isinstance(e, events.Extended)), None)
        outcomes = [
            f"Extended along {', '.join(extensions)}."
            if event is first_extension
            else self._outcome(event)
            for event in rest
        ]
        return {
            "Search": "backward" if self.backward else "forward",
            "Extracted": self.path(p),
            "c": self.cost(p.cost),
            "c̄": self.estimate(p),
            "Shortcut": "".join(map(self._shortcut, rest)),
            "What came of it": " ".join(filter(None, outcomes)),
        }

    def _shortcut(self, event: Event) -> str:
        if (
            isinstance(event, events.SolutionFound | events.ShortcutRejected)
            and event.path.shortcut
        ):
            return f"{self.path(event.path)} {self.cost(event.path.cost)} {self._offer(event)}"
        return ""

    def _offer(self, event: events.SolutionFound | events.ShortcutRejected) -> str:
        if isinstance(event, events.ShortcutRejected):
            return "is rejected"
        if event.overtaken and event.replaced:
            return f"replaces {self.cost(event.overtaken.cost)}"
        return "joins the front"

    def _outcome(self, event: Event) -> str:
        has_lists = self.trace.has_nqp_lists
        match event:
            case events.SolutionFound(p) | events.ShortcutRejected(p) if not p.shortcut:
                return f"It {self._offer(event)}."
            case events.MadePermanent():
                return "Made permanent."
            case events.Forgotten():
                return "Not kept."
            case events.GammaSet(p):
                return f"γ*({self.node(p.head)}) = {self.value(p.cost[1], 1)}."
            case events.Promoted(p):
                return f"{self.path(p)} is {'' if has_lists else 'rebuilt and '}promoted."
            case events.Pruned(p, stage=Stage.NEXT_PATH) if has_lists:
                return f"The waiting {self.path(p)} is {self._fate(event)}."
            case events.Pruned(p, stage=Stage.QUEUE):
                return f"The queued {self.path(p)} is {self._fate(event)}."
            case events.Pruned(stage=Stage.EXTRACTION):
                return f"Dropped on extraction ({self._fate(event)})."
            case events.HeuristicRaised(p, after=after):
                raised = f"π({self.node(p.head)}) to {self.cost(after[::-1])}"
                return f"Raises the other search's {raised}."
            case events.Exhausted():
                return "Not extended: the shortcut is best in both costs."
            case events.Stopped(limit=limit):
                i = self.index(0)
                return f"The search stops, since c̄{i} ≥ β{i} = {self.value(limit, 0)}."
        return ""

    def _fate(self, event: Event) -> str:
        match event:
            case events.Pruned(p, reason):
                return {
                    Reason.DEAD_END: "dead end",
                    Reason.BOUND: "pruned by β",
                    Reason.FRONT: "pruned by the front",
                    Reason.NODE: f"pruned at {self.node(p.head)}",
                }[reason]
            case events.DecreasedKey(displaced=displaced):
                return f"decreaseKey, displaces {self.path(displaced)}"
            case events.Appended():
                return "appended"
            case events.Deferred():
                return "left out"
        assert isinstance(event, events.Inserted)
        return "inserted"
