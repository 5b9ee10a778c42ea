"""What `tmda.check` returns: as attributes, as JSON, as text and as HTML."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tmda.checking.attempts import Attempt, Point, Problem
from tmda.checking.queries import SOURCE, TARGET, Arc, LargeQuery, Query
from tmda.textbook.instance import Cost, covers
from tmda.wording import counted

_MOST_POINTS_EXPLAINED = 3
_MOST_POINTS_LISTED = 12
_HEADLINES: dict[Problem, str] = {
    "wrong_front": "The function returned a wrong front.",
    "raised": "The function raised an error.",
    "wrong_shape": "The function did not return a list of cost tuples.",
    "changed_input": "The function changed its input.",
    "never_ends": "The function did not end.",
    "inconsistent": "The function gave two different answers on the same graph.",
    "crashed": "The function ended the Python process.",
}


@dataclass(frozen=True, repr=False)
class Report:
    """It is true if the function passed. docs/notebooks.md lists the public attributes."""

    objectives: int
    seed: int
    graphs: int
    graphs_passed: int
    failed: Attempt | None = None
    mistake: str | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        """The whole report, so that a terminal and a failed `assert` show it."""
        if not self.failed:
            return self.message
        parts = [self.message, self.where, self.call, self.answers]
        if self.mistake:
            parts.append(f"Likely mistake: {self.mistake}")
        parts += (f"{title}:\n{text}" for title, text in self.listings)
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        from tmda.checking.display import report_html  # it loads web/, which is slow to import

        return report_html(self, self.failed)

    @property
    def passed(self) -> bool:
        return self.failed is None

    @property
    def problem(self) -> Problem | None:
        return self.failed.problem if self.failed else None

    @property
    def arcs(self) -> list[Arc]:
        return list(self.failed.query.arcs) if self.failed else []

    @property
    def missing(self) -> list[Point]:
        return self.failed.missing if self.failed else []

    @property
    def extra(self) -> list[Point]:
        return self.failed.extra if self.failed else []

    @property
    def traceback(self) -> str | None:
        return self.failed.run.traceback or None if self.failed else None

    @property
    def message(self) -> str:
        return " ".join([self.headline, *self.findings])

    def to_dict(self) -> dict[str, Any]:
        """What `tmda check --json` writes. It has the same keys whatever the outcome."""
        failed = self.failed
        return {
            "passed": self.passed,
            "problem": self.problem,
            "message": self.message,
            "mistake": self.mistake,
            "objectives": self.objectives,
            "seed": self.seed,
            "graphs": self.graphs,
            "graphs_passed": self.graphs_passed,
            "arcs": self.arcs,
            "source": SOURCE,
            "target": TARGET,
            "expected": failed.query.front if failed else None,
            "returned": failed.points if failed else None,
            "missing": self.missing,
            "extra": self.extra,
            "traceback": self.traceback,
            "printed": failed.run.printed if failed else "",
        }

    # The rest is the wording that the text and the HTML share.

    @property
    def headline(self) -> str:
        if self.problem:
            return f"Failed. {_HEADLINES[self.problem]}"
        return (
            f"Passed. The front is right on all {self.graphs} graphs, with {self.objectives} costs."
        )

    @cached_property
    def findings(self) -> list[str]:
        failed = self.failed
        if failed is None:
            return []
        match failed.problem:
            case "wrong_front":
                return _wrong_points(failed)
            case "wrong_shape":
                return [failed.shape_fault]
            case "never_ends" if failed.run.is_left_running:
                return [
                    f"It was still at the line below {failed.run.overrun}, and could not be "
                    "stopped. It may be waiting for something, such as get() on an empty queue."
                ]
            case "never_ends":
                return [f"It was stopped {failed.run.overrun}."]
            case "changed_input":
                return ["The list of arcs is the caller's. Sort or change a copy, list(arcs)."]
            case "inconsistent":
                return [
                    "It may keep something from one call to the next, in a global variable or in "
                    "a default argument such as labels={}."
                ]
        return [failed.run.error_text]

    @property
    def where(self) -> str:
        assert self.failed
        query = self.failed.query
        return (
            f"It passed {self.graphs_passed} of {self.graphs} graphs before the first fault. "
            f"This graph of {counted(len(query.nodes), 'node')} and "
            f"{counted(len(query.arcs), 'arc')} shows the fault:"
        )

    @property
    def call(self) -> str:
        """Python that repeats the failing call."""
        if self.failed and isinstance(self.failed.query, LargeQuery):
            return f"solve(report.arcs, {SOURCE!r}, {TARGET!r})  # --json lists the arcs too"
        arcs = "".join(f"    {arc!r},\n" for arc in self.arcs)
        return f"arcs = [\n{arcs}]\nsolve(arcs, {SOURCE!r}, {TARGET!r})"

    @property
    def answers(self) -> str:
        assert self.failed
        lines = f"Expected: {_listed(self.failed.query.front)}"
        if self.failed.points is not None:
            lines += f"\nReturned: {_listed(self.failed.points)}"
        return lines

    @property
    def listings(self) -> list[tuple[str, str]]:
        """The traceback and the function's prints, each with its title, where there are any."""
        assert self.failed
        run = self.failed.run
        titled = {
            "The error" if run.error else "Where it was": run.traceback,
            "What it printed": run.printed.rstrip(),
        }
        return [(title, text) for title, text in titled.items() if text]


def _listed(points: list[Any]) -> str:
    shown = [str(point) for point in points[:_MOST_POINTS_LISTED]]
    if len(points) > len(shown):
        shown.append("…")
    return f"[{', '.join(shown)}]"


def _wrong_points(failed: Attempt) -> list[str]:
    query, sentences = failed.query, []
    for point in failed.missing[:_MOST_POINTS_EXPLAINED]:
        sentences.append(
            f"{point} is missing: {_path_text(query, point)} costs that, and no path dominates it."
        )
    for point in failed.extra[:_MOST_POINTS_EXPLAINED]:
        if point in query.paths:
            better = next(cost for cost in query.front if covers(cost, point))
            sentences.append(
                f"{point} is extra: {_path_text(query, point)} costs that, but "
                f"{_path_text(query, better)} costs {better} and dominates it."
            )
        elif isinstance(query, LargeQuery):
            sentences.append(f"{point} is extra: no efficient path costs that.")
        elif query.paths:
            sentences.append(f"{point} is extra: no path without a cycle costs that.")
        else:
            sentences.append(f"{point} is extra: no path leads from {SOURCE} to {TARGET}.")
    for point in failed.repeated[:_MOST_POINTS_EXPLAINED]:
        sentences.append(
            f"{point}, the cost of {_path_text(query, point)}, is returned more than once."
        )
    return sentences


def _path_text(query: Query, cost: Cost) -> str:
    """A path that costs so much, written as the player writes it."""
    from tmda.teaching.notation import Notation  # here, so that `import tmda` loads no teaching/

    return Notation(query.graph).path(query.paths[cost])
