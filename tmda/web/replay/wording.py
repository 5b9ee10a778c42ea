"""Every sentence of a replay."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from tmda.algorithms import ALGORITHMS
from tmda.analysis import routes
from tmda.graph import Graph
from tmda.solving.replay import Replay

_STOPS = {
    "time_limit": "reached the time limit",
    "memory_limit": "reached the memory limit",
    "cancelled": "was stopped",
}
# How long a route may be to be written out: beside a map, and in place of one.
_MOST_NODES_NAMED = 10
_MOST_NODES_LISTED = 100


@dataclass(frozen=True)
class Moment:
    """Where one replay stands at one tick of the clock."""

    replay: Replay
    extractions: int
    reached: int
    found: int

    @property
    def is_over(self) -> bool:
        return self.extractions == self.replay.extractions


def _count(number: int, noun: str) -> str:
    return f"{f'{number:,}' if number else 'no'} {noun}{'' if number == 1 else 's'}"


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def title(replays: Sequence[Replay]) -> str:
    result = replays[0].result
    place = result.graph.title or f"from {result.source} to {result.target}"
    return f"{' against '.join(replay.title for replay in replays)}: {place}"


def outcome(replay: Replay) -> str:
    return "done" if replay.result.status == "complete" else "stopped early"


def warning(replay: Replay) -> str:
    """Empty if the search reached its end."""
    if replay.result.status == "complete":
        return ""
    if not replay.extractions:
        return why_empty(replay)
    stop = _STOPS[replay.result.status]
    text = f"{replay.title} {stop}, so its replay ends early and its front may lack paths."
    if added := int(np.count_nonzero(replay.found_by < 0)):
        text += f" The last frame adds {_count(added, 'efficient path')} found by weighted sums."
    return text


def why_empty(replay: Replay) -> str:
    result = replay.result
    if result.status == "complete":
        return f"{result.notes[-1]} So there is no search to watch."
    return f"{replay.title} {_STOPS[result.status]} before its search began."


def sentence(moments: Sequence[Moment]) -> str:
    if not any(moment.extractions for moment in moments):
        return _start([moment.replay for moment in moments])
    if len(moments) == 1:
        return _alone(moments[0])
    first, second = sorted(moments, key=lambda moment: moment.replay.extractions)
    if second.is_over and first.replay.result.status == second.replay.result.status == "complete":
        return _verdict(first, second) + _on_two_cores(first.replay, second.replay)
    if first.is_over:
        return f"{_briefly(first)} {_briefly(second)}"
    return _both_searching(*moments)


def _both_searching(first: Moment, second: Moment) -> str:
    # LTMOA* takes paths out in batches, so its frames can end a few extractions late.
    about = "" if first.extractions == second.extractions else "about "
    after = f"After {about}{_count(max(first.extractions, second.extractions), 'extraction')} each"
    if not first.found + second.found:
        return f"{after}, neither has found a path to the target."
    others = f"{second.found:,}" if second.found else "none"
    return (
        f"{after}, {first.replay.title} has found {_count(first.found, 'efficient path')} "
        f"and {second.replay.title} {others}."
    )


def _start(replays: Sequence[Replay]) -> str:
    clock = "An extraction takes one path out of the queue, to extend it or to drop it."
    if len(replays) == 2:
        return f"Both searches make their extractions at the same pace. {clock}"
    two_sided = ALGORITHMS[replays[0].result.algorithm].two_sided
    return f"{replays[0].title} starts at {'both ends' if two_sided else 'the source'}. {clock}"


def _alone(moment: Moment) -> str:
    nodes = len(moment.replay.result.graph.nodes)
    reached = f"{moment.reached:,} of the {_count(nodes, 'node')}"
    found = _count(moment.found, "efficient path")
    if moment.is_over:
        return f"{_ending(moment)}. It reached {reached} and found {found}."
    return (
        f"After {_count(moment.extractions, 'extraction')}, {moment.replay.title} has reached "
        f"{reached} and found {found}."
    )


def _ending(moment: Moment) -> str:
    verb = _STOPS.get(moment.replay.result.status, "is done")
    return f"{moment.replay.title} {verb} after {_count(moment.extractions, 'extraction')}"


def _briefly(moment: Moment) -> str:
    if moment.is_over:
        return f"{_ending(moment)}, with {_count(moment.found, 'efficient path')}."
    return (
        f"{moment.replay.title} is still searching after {moment.extractions:,}, "
        f"and has found {f'{moment.found:,}' if moment.found else 'none yet'}."
    )


def _verdict(quick: Moment, slow: Moment) -> str:
    found = f"Both found the same front of {_count(quick.found, 'path')}"
    if not quick.found:
        found = "Neither found a path within the budgets"
    needed = _count(quick.extractions, "extraction")
    if quick.extractions == slow.extractions:
        return f"{found}, and each needed {needed}."
    ratio = slow.extractions / quick.extractions
    more = f"{ratio:,.1f} times as many" if ratio >= 2 else f"{ratio - 1:.0%} more"
    return (
        f"{found}. {quick.replay.title} needed {needed} and {slow.replay.title} "
        f"{slow.extractions:,}, which is {more if ratio >= 1.01 else 'about as many'}."
    )


def _on_two_cores(*replays: Replay) -> str:
    """Two sides often make more extractions than one, and can still end sooner."""
    two_sided = [replay for replay in replays if replay.sides == 2]
    if len(two_sided) != 1:
        return ""
    busier = int(two_sided[0].totals().sum(axis=1).max())
    return (
        f" On two cores, {two_sided[0].title}'s sides run at once and make about {busier:,} each."
    )


def value(graph: Graph, scaled: int, objective: int) -> str:
    return f"{Decimal(graph.cost_text(scaled, objective)):,f}"


def cost(graph: Graph, scaled: Sequence[int]) -> str:
    return " · ".join(
        name + _unbroken(f" = {value(graph, scaled[i], i)}")
        for i, name in enumerate(graph.objectives)
    )


def route(graph: Graph, source: int, path: NDArray[np.integer], has_map: bool) -> str:
    """A route by its streets, or else by its nodes. Of many nodes, only the first and the last few
    are listed, or none if there is a map."""
    if routes.street_names(graph, path):
        return routes.description(graph, source, path)
    nodes = np.r_[source, graph.heads[path]]
    arcs = _unbroken(f"{len(path):,} arcs")
    if len(nodes) <= _MOST_NODES_NAMED:
        return " → ".join(map(graph.name, nodes.tolist()))
    if has_map:
        return arcs
    half = _MOST_NODES_LISTED // 2
    kept = np.r_[nodes[:half], nodes[-half:]] if len(nodes) > 2 * half else nodes
    names = list(map(graph.name, kept.tolist()))
    if len(kept) < len(nodes):
        names.insert(half, "…")
    return f"{arcs}: {' → '.join(names)}"


def thinned(drawn: int, size: int) -> str:
    return f"{drawn:,} of its {size:,} points are drawn" if drawn < size else ""
