"""`tmda.check`: tests a student's function, and says where it goes wrong."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral, Real
from statistics import median

from tmda import limits
from tmda.checking.attempts import Attempt, Solver, attempt
from tmda.checking.mistakes import ENUMERATION, likely_mistake
from tmda.checking.queries import LargeQuery, Query, aimed_queries, large_queries, random_queries
from tmda.checking.report import Report
from tmda.checking.shrinking import shrink
from tmda.errors import InputError

# Calls the student's function on a query, for at most so many seconds.
TimedTry = Callable[[Query, float], Attempt]

RANDOM_GRAPHS = 200
TIME_LIMIT = 2
_GRAPHS_FOR_EVIDENCE = 100
_SHORTEST_LIMIT = 0.15


@dataclass(frozen=True)
class Options:
    objectives: int
    seed: int
    time_limit: float
    large: bool

    def queries(self) -> list[Query]:
        count, seed = self.objectives, self.seed
        small = [*aimed_queries(count), *random_queries(count, seed, RANDOM_GRAPHS)]
        return [*small, *large_queries(count, seed)] if self.large else small


def check(
    solver: Solver,
    *,
    objectives: int = 2,
    seed: int = 0,
    time_limit: float = TIME_LIMIT,
    large: bool = False,
) -> Report:
    """Test a function that finds a Pareto front, and report the first fault on a tiny graph.

    `solver(arcs, source, target)` gets a list of arcs, each a (tail, head, cost tuple), and returns
    the front's cost tuples in any order. It is tried on graphs that each aim at one mistake, and
    then on random graphs from `seed`. Each call may take `time_limit` seconds. `large` adds a few
    graphs with far too many paths to try them all.

    The function runs in this process, with all of your rights. Check only code that you would run.

    >>> import tmda
    >>> def direct_arcs_only(arcs, source, target):
    ...     return [cost for tail, head, cost in arcs if (tail, head) == (source, target)]
    >>> report = tmda.check(direct_arcs_only)
    >>> report.passed, report.arcs, report.missing
    (False, [('s', 'a', (1, 1)), ('a', 't', (1, 1))], [(2, 2)])

    Raises:
        InputError: if `solver` cannot be called, or an option is out of range.
    """
    if not callable(solver):
        raise InputError(
            "check needs the function itself, as in check(solve), "
            f"and was given a value of the type {type(solver).__name__}."
        )
    return check_by(partial(attempt, solver), checked_options(objectives, seed, time_limit, large))


def check_by(try_for: TimedTry, options: Options) -> Report:
    queries = options.queries()
    report = partial(Report, options.objectives, options.seed, len(queries))
    passed: list[Attempt] = []
    for query in queries:
        tried = try_for(query, options.time_limit)
        if tried.problem:
            failed, mistake = _examine(try_for, tried, passed, queries, options.time_limit)
            return report(len(passed), failed, mistake)
        passed.append(tried)
    return report(len(passed))


def checked_options(objectives: object, seed: object, time_limit: object, large: object) -> Options:
    if not isinstance(objectives, Integral) or not 2 <= int(objectives) <= limits.OBJECTIVES:
        raise InputError(
            f"`objectives=` must be a whole number from 2 to {limits.OBJECTIVES}, "
            f"not {objectives!r}."
        )
    if not isinstance(seed, Integral):
        raise InputError(f"`seed=` must be a whole number, not {seed!r}.")
    if not isinstance(time_limit, Real) or not 0 < float(time_limit) < math.inf:
        raise InputError(f"`time_limit=` must be a positive number of seconds, not {time_limit!r}.")
    if large not in (True, False):
        raise InputError(f"`large=` must be True or False, not {large!r}.")
    return Options(int(objectives), int(seed), float(time_limit), bool(large))


def _examine(
    try_for: TimedTry,
    failed: Attempt,
    passed: list[Attempt],
    queries: list[Query],
    time_limit: float,
) -> tuple[Attempt, str | None]:
    """The fault on the smallest graph that shows it, and the likely mistake."""
    if isinstance(failed.query, LargeQuery):  # shrinking needs every path of the graph
        return failed, ENUMERATION if failed.problem == "never_ends" else None
    if failed.problem != "never_ends":
        # A function that keeps something between calls would make shrinking meaningless.
        for earlier in [*passed[-1:], failed]:
            again = try_for(earlier.query, time_limit)
            if not again.is_like(earlier):
                return replace(again if again.problem else failed, problem="inconsistent"), None

    # Many calls follow, and each that never ends costs its whole limit, so the limit is lowered.
    usual = median(tried.run.seconds for tried in [*passed, failed])
    short_limit = min(time_limit, max(_SHORTEST_LIMIT, 5 * usual))

    def try_on(query: Query) -> Attempt:
        return try_for(query, short_limit)

    smallest = shrink(failed, try_on)
    if failed.problem == "never_ends" and smallest is not failed:
        confirmed = try_for(smallest.query, time_limit)
        smallest = confirmed if confirmed.problem == "never_ends" else failed
    return smallest, likely_mistake(smallest, try_on, queries[:_GRAPHS_FOR_EVIDENCE])
