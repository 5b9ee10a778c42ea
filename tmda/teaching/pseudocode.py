"""The pseudocode shown beside a run, and the line that each event belongs to."""

from dataclasses import dataclass

from tmda.teaching.notation import worst_point_name
from tmda.textbook import events
from tmda.textbook.events import Event, Reason, Stage
from tmda.textbook.tracing import Trace


@dataclass(frozen=True)
class Line:
    text: str  # leading spaces indent it
    key: str = ""  # what `line_of` returns for its events
    switch: str = ""  # the switch that turns it off


@dataclass(frozen=True)
class Block:
    title: str
    lines: tuple[Line, ...]


_RAISE = Line(" if P(v) is empty: raise the other π(v)", "raise", "heuristic")
_MERGE = Line("join both fronts, less dominated points", "merge")
_RETURN = Line("return the front", "return")
_EXTEND = Line("n ← p extended along (v, w)", "extend")
_DEAD_END = Line("if w has no way to t: prune n", "dead_end", "heuristic")
_BY_FRONT = Line("else if a front point ⪯ c̄(n): prune n", "front", "prune_by_front")
_PERMANENT = Line(" make p permanent: add it to P(v)", "permanent")
_ON_FRONT = Line(" if v = t: p is on the front", "solution")
_PROPAGATE = Line(" if v ≠ t: propagate p along each (v, w)")


def _preprocessing(trace: Trace) -> Block:
    worst = worst_point_name(trace.graph)
    pi = "your heuristic" if trace.has_own_pi else "each cost's minimum over the runs"
    bound = "your bound" if trace.has_own_bound else f"{worst}(s) + one unit in each cost"
    return Block(
        "Preprocessing",
        (
            Line("for each objective i:", "run"),
            Line(" run Dijkstra back from t, comparing cᵢ first:"),
            Line("  extract the node with the best label", "settle"),
            Line("  improve the labels of its predecessors", "improve"),
            Line(f"π(v) ← {pi}", "pi", "heuristic"),
            Line(f"{worst}(v) ← each cost's maximum"),
            Line(f"β ← {bound}", "beta", "prune_by_bound"),
        ),
    )


def _start(order: str = "c̄") -> tuple[Line, ...]:
    return (
        Line(f"Q ← the empty path at s; Q sorts by {order}", "start"),
        Line("while Q is not empty:"),
        Line(" p ← Q.extractMin(), v ← head(p)", "extract"),
    )


def _martins(trace: Trace) -> list[Block]:
    """NAMOA* adds the lines that need π."""
    on_solution = [Line("  remove each q from Q with c(p) ⪯ c̄(q)", "filter", "prune_by_front")]
    tests = [_DEAD_END, _BY_FRONT, Line("else if a path to w in P(w) or Q ⪯ c(n): prune n", "node")]
    if not trace.has_preprocessing:
        on_solution, tests = [], [Line("if a path to w in P(w) or Q ⪯ c(n): prune n", "node")]
    return [
        Block(
            trace.title,
            (*_start(trace.queue_order), _PERMANENT, _ON_FRONT, *on_solution, _PROPAGATE, _RETURN),
        ),
        Block(
            "propagate(p, w)",
            (
                _EXTEND,
                *tests,
                Line("else: Q.insert(n)", "insert"),
                Line(" remove each q to w from Q with c(n) ⪯ c(q)", "displace"),
            ),
        ),
    ]


def _t_mda(trace: Trace) -> list[Block]:
    return [
        Block(
            trace.title,
            (
                *_start(trace.queue_order),
                _PERMANENT,
                _ON_FRONT,
                Line(" insert nextQueuePath(v), if any", "next"),
                _PROPAGATE,
                _RETURN,
            ),
        ),
        Block(
            "propagate(p, w)",
            (
                _EXTEND,
                _DEAD_END,
                Line("else if β ⪯ c̄(n): prune n", "bound", "prune_by_bound"),
                _BY_FRONT,
                Line("else if a path in P(w) ⪯ c(n): prune n", "node"),
                Line("else if Q has no path to w: Q.insert(n)", "insert"),
                Line("else if n comes before w's path q in Q:"),
                Line(" Q.decreaseKey(w, n)", "decrease"),
                Line(" prepend q to its last arc's NQP list", "prepend"),
                Line("else: append n to NQP(v, w)", "wait"),
            ),
        ),
        Block(
            "nextQueuePath(v)",
            (
                Line("for each arc (u, v):"),
                Line(" remove pruned paths from NQP(u, v)'s start", "skip"),
                Line(" its first path is a candidate", "candidate"),
                Line("take the best candidate out, and return it"),
            ),
        ),
    ]


def _t_bda(bidirectional: bool, shortcuts: bool) -> list[Block]:
    main = (
        *_start(),
        Line(" if c̄₁(p) ≥ β₁: stop", "stop"),
        Line(" γ*(v) ← c₂(p)", "gamma"),
        Line(" insert nextCandidatePath2d(v), if any", "next"),
        Line(" if c̄₂(p) ≥ β₂: continue", "drop"),
        *([_RAISE] if bidirectional else []),
        Line(" r ← p + the shortcut from v to t" if shortcuts else " r ← p, with no shortcut"),
        Line(" if r ends at t and c₂(r) < β₂:", "reject"),
        Line("  drop the last point if it ties in c₁", "replace", "replacement"),
        Line("  add r to the front, β₂ ← c₂(r)", "solution"),
        Line(f" if {'π(v) = nadir(v)' if shortcuts else 'v = t'}: continue", "exhausted"),
        Line(" propagate2d p along each (v, w)"),
        Line(" if any arc succeeded: add p to P(v)", "permanent"),
        *([_MERGE] if bidirectional else []),
        _RETURN,
    )
    return [
        Block("BT-BDA (backward: c₁ ↔ c₂, s ↔ t)" if bidirectional else "T-BDA", main),
        Block(
            "propagate2d(p, w)",
            (
                _EXTEND,
                Line(f"{_DEAD_END.text}, and fail", "dead_end", "heuristic"),
                Line("if c̄₂(n) ≥ β₂: prune n, and fail", "bound front"),
                Line("if c₂(n) ≥ γ*(w): prune n, and fail", "node"),
                Line("if Q has no path to w: Q.insert(n)", "insert"),
                Line("else if n comes first: Q.decreaseKey(w, n)", "decrease"),
                Line("else: leave n out, to be rebuilt later", "wait"),
            ),
        ),
        Block(
            "nextCandidatePath2d(v)",
            (
                Line("for each arc (u, v), from its pointer in P(u):"),
                Line(" move past extensions that β₂ or γ* prune", "skip"),
                Line(" the next extension is a candidate", "candidate"),
                Line("return the best candidate"),
            ),
        ),
    ]


_BOA = Block(
    "BOA*",
    (
        *_start(),
        Line(" if c̄₂(p) ≥ γ*(t) or c₂(p) ≥ γ*(v): continue", "drop"),
        Line(" γ*(v) ← c₂(p)", "gamma"),
        Line(" if v = t: add p to the front, continue", "solution"),
        Line(" for each arc (v, w):"),
        Line(f"  {_EXTEND.text}", "extend"),
        Line(f"  {_DEAD_END.text}", "dead_end", "heuristic"),
        Line("  else if c̄₂(n) ≥ γ*(t): prune n", "front", "prune_by_front"),
        Line("  else if c₂(n) ≥ γ*(w): prune n", "node"),
        Line("  else: Q.insert(n)", "insert"),
        _RETURN,
    ),
)

_KEYS: dict[type[Event], str] = {
    events.Started: "",
    events.DijkstraStarted: "run",
    events.DijkstraSettled: "settle",
    events.DijkstraImproved: "improve",
    events.HeuristicSet: "pi",
    events.BoundSet: "beta",
    events.Extracted: "extract",
    events.Stopped: "stop",
    events.GammaSet: "gamma",
    events.MadePermanent: "permanent",
    events.Forgotten: "permanent",
    events.PassedOver: "skip",
    events.CandidateFound: "candidate",
    events.Promoted: "next",
    events.NoNextPath: "next",
    events.HeuristicRaised: "raise",
    events.ShortcutRejected: "reject",
    events.SolutionFound: "solution",
    events.Exhausted: "exhausted",
    events.Extended: "extend",
    events.Inserted: "insert",
    events.DecreasedKey: "decrease",
    events.Prepended: "prepend",
    events.Appended: "wait",
    events.Deferred: "wait",
    events.MergedAway: "merge",
    events.Finished: "return",
}


def blocks_for(trace: Trace) -> list[Block]:
    """Preprocessing first, if there is any, and then the main loop and its procedures."""
    if trace.has_nqp_lists:
        search = _t_mda(trace)
    elif not trace.has_gamma:
        search = _martins(trace)
    elif trace.algorithm == "boa":
        search = [_BOA]
    else:
        search = _t_bda(trace.algorithm == "bt-bda", trace.switches.shortcuts)
    return [_preprocessing(trace), *search] if trace.has_preprocessing else search


def line_of(event: Event) -> str:
    """One of the words in the `key` of the event's line."""
    match event:
        case events.Inserted(path) if not path.arcs:
            return "start"
        case events.SolutionFound(replaced=True):
            return "replace"
        case events.Pruned(stage=Stage.NEXT_PATH):
            return "skip"
        case events.Pruned(stage=Stage.EXTRACTION):
            return "drop"
        case events.Pruned(stage=Stage.QUEUE, reason=reason):
            return "filter" if reason is Reason.FRONT else "displace"
        case events.Pruned(reason=reason):
            return reason.value
    return _KEYS[type(event)]
