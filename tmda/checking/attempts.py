"""Calls a student's function on one query, and judges what comes back."""

import reprlib
from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass, field
from itertools import islice
from numbers import Real
from typing import Any, Literal, cast

from tmda.checking.queries import SOURCE, TARGET, Arc, Query
from tmda.checking.running import Run, run_limited

Solver = Callable[[list[Arc], str, str], Any]
# A cost tuple that a function returned. Its numbers need not be whole.
Point = tuple[Any, ...]
Problem = Literal[
    "wrong_front", "raised", "wrong_shape", "changed_input", "never_ends", "inconsistent", "crashed"
]

# Far more than any small graph has paths, so a generator that gives so many is taken as endless.
_MOST_POINTS = 10_000
# Python refuses to print an integer of some thousand digits, and no float is much larger than this.
_LARGEST_NUMBER = 10**300


@dataclass(frozen=True)
class Attempt:
    """`problem` is None if the answer is right. `points` is None if there is no readable answer."""

    query: Query
    run: Run
    problem: Problem | None
    points: list[Point] | None = None
    # What is wrong with the answer's shape, as a sentence.
    shape_fault: str = field(default="", kw_only=True)

    @property
    def fault(self) -> tuple[Problem | None, str]:
        """What a smaller graph must keep, to show the same fault."""
        return self.problem, self.run.error

    def is_like(self, other: "Attempt") -> bool:
        return self.fault == other.fault and sorted(self.points or []) == sorted(other.points or [])

    @property
    def missing(self) -> list[Point]:
        if self.points is None:
            return []
        return [cost for cost in self.query.front if cost not in self.points]

    @property
    def extra(self) -> list[Point]:
        return sorted(set(self.points or []) - set(self.query.front))

    @property
    def repeated(self) -> list[Point]:
        return [cost for cost in self.query.front if (self.points or []).count(cost) > 1]


def attempt(solver: Solver, query: Query, seconds: float) -> Attempt:
    arcs, is_endless = list(query.arcs), False

    def call() -> Any:
        nonlocal is_endless
        answer = solver(arcs, SOURCE, TARGET)
        # A generator runs the student's code as it is read, so it is read under the time limit.
        if isinstance(answer, Iterable) and not isinstance(answer, Sized):
            answer = list(islice(answer, _MOST_POINTS))
            is_endless = len(answer) == _MOST_POINTS
        return answer

    run = run_limited(call, seconds)
    # An attempt keeps none of the student's objects, so that it can be sent to another process.
    answer, run.value = run.value, None
    if is_endless:
        run.overrun = f"when it had yielded {_MOST_POINTS:,} points"
    if run.overrun:
        return Attempt(query, run, "never_ends")
    if run.error:
        return Attempt(query, run, "raised")
    if not _is_unchanged(arcs, query):
        return Attempt(query, run, "changed_input")
    try:
        points = _read_points(answer, len(query.arcs[0][2]))
    except _ShapeError as error:
        return Attempt(query, run, "wrong_shape", shape_fault=str(error))
    return Attempt(query, run, None if sorted(points) == query.front else "wrong_front", points)


def _is_unchanged(arcs: list[Arc], query: Query) -> bool:
    try:
        return arcs == list(query.arcs)
    except ValueError:  # the list holds NumPy arrays, which have no single truth value
        return False


class _ShapeError(Exception):
    pass


class _Shortener(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        return super().repr_int(x, level) if abs(x) < _LARGEST_NUMBER else "<a huge number>"


_shown = _Shortener().repr


def _read_points(answer: object, objectives: int) -> list[Point]:
    if answer is None:
        raise _ShapeError(
            "It returned None. Return a list of cost tuples, which is empty if there is no path."
        )
    items = _items_of(answer)
    if items is None:
        raise _ShapeError(f"It returned {_shown(answer)}. Return a list of cost tuples.")
    points = []
    for item in items:
        values = _items_of(item) or []
        if len(values) != objectives or not all(map(_is_finite_number, values)):
            raise _ShapeError(
                f"It returned {_shown(answer)}, in which {_shown(item)} is not a tuple "
                f"of {objectives} finite numbers. Return a list with one such tuple for each point "
                "of the front, which is empty if there is no path."
            )
        points.append(tuple(int(v) if v == int(v) else float(v) for v in values))
    return points


def _items_of(value: object) -> list[Any] | None:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return None
    try:
        return list(islice(value, _MOST_POINTS))
    except TypeError:  # a NumPy array with no dimensions
        return None


def _is_finite_number(value: object) -> bool:
    return isinstance(value, Real) and abs(cast(float, value)) < _LARGEST_NUMBER
