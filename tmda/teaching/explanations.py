"""What each symbol, panel and mark in the player means, in one sentence of plain text."""

from tmda.teaching.glossary import MEANINGS
from tmda.teaching.notation import worst_point_name
from tmda.textbook.tracing import Trace

# The symbol as it is written on screen -> its term in the glossary.
_TERMS = {
    "c": "Cost c",
    "c̄": "Estimate c̄",
    "⪯": "Covers, ⪯",
    "π": "Ideal point π(v)",
    "β": "Bound β",
    "β₁": "β₁",
    "β₂": "β₂",
    "γ*": "γ*(v)",
    "Q": "Queue Q",
    "P": "Permanent paths P(v)",
    "►": "lastProcessedPath",
    "NQP": "NQP list",
    "decreaseKey": "decreaseKey",
    "nextQueuePath": "nextQueuePath",
    "nextCandidatePath2d": "nextCandidatePath2d",
    "shortcut": "Shortcut",
    "front": "Front",
}
_WORST = (
    "A node's worst point is the highest value of each cost over its Dijkstra labels, which an "
    "efficient path may still exceed in some costs."
)
_BOUND_IN_TWO_PARTS = (
    "β = (β₁, β₂) is the bound: a path is of no use if its estimate c̄ reaches β in either cost."
)

_PREPROCESSING_PANELS = {
    "queue": "These are the nodes that this run of Dijkstra's algorithm has reached, and whose "
    "labels are not final yet, best label first.",
    "lists": "A node's label is the cost of its best way to the target in one run.",
    "permanent": MEANINGS["Ideal point π(v)"],
}
_SCRUBBER = {
    "search": "Preprocessing ends here, and the search starts.",
    "solution": "A path to the target joins the front at this step.",
    "difference": "The two runs first treat a path differently at this step.",
}
_POINTERS = {
    "passed": "The pointer has moved past this many permanent paths, because their extensions "
    "along this arc were extracted or pruned.",
    "more": "This many more permanent paths come after the one at the pointer.",
    "end": "The pointer has passed every permanent path, so this arc has nothing to rebuild.",
}
_PRUNED = {
    "dead_end": "A path is pruned if no way leads from its last node to the target.",
    "bound": MEANINGS["Pruning by bound"],
    "front": MEANINGS["Pruning by front"],
    "node": MEANINGS["Pruning at a node"],
}
_COUNTERS = {
    "extractions": MEANINGS["Extract"],
    "insertions": "An insertion puts a new or a waiting path into the queue.",
    "decrease_keys": MEANINGS["decreaseKey"],
    **_PRUNED,
}
_MARKS = {
    "queue": "A queued path waits to be extracted.",
    "nqp": MEANINGS["NQP list"],
    "solution": "This is the cost of a path to the target that the search has put on the front.",
    "backward": "This point of the front was found by the backward search.",
    "replaced": MEANINGS["Replacement rule"],
    "wrong": "This point is dominated, and stays only because the replacement rule is off.",
    "extreme": "This is the cost of the best path that one run of Dijkstra's algorithm found.",
    "ideal": "The ideal point has the lowest value of each cost, and usually no path reaches it.",
    "dominated": "Every cost in this region is dominated by a point of the front.",
    **_PRUNED,
}


def explanations(trace: Trace) -> dict[str, dict[str, str]]:
    """Groups of sentences, worded for this run's algorithm and number of objectives."""
    return {
        "symbols": _symbols(trace),
        "panels": _panels(trace),
        "preprocessingPanels": _PREPROCESSING_PANELS,
        "scrubber": _SCRUBBER,
        "pointers": _POINTERS,
        "counters": _COUNTERS,
        "marks": {**_MARKS, "cut": _region_of_the_bound(trace)},
    }


def _symbols(trace: Trace) -> dict[str, str]:
    symbols = {symbol: MEANINGS[term] for symbol, term in _TERMS.items()}
    worst = worst_point_name(trace.graph)
    symbols[worst] = MEANINGS["Nadir point"] if worst == "nadir" else _WORST
    if trace.has_gamma:
        symbols["β"] = _BOUND_IN_TWO_PARTS
    if trace.algorithm == "bt-bda":
        symbols["γ*"] = f"{symbols['γ*'].removesuffix('.')} (backward, it is the first cost)."
    if not trace.switches.heuristic:
        symbols["π"] = "π estimates the remaining cost, but it is switched off, and so is zero."
    if trace.has_own_pi:
        symbols["π"] = "π is the heuristic that you gave: your guess at the remaining cost."
    if trace.title in MEANINGS:
        symbols[trace.title] = MEANINGS[trace.title]
    return symbols


def _panels(trace: Trace) -> dict[str, str]:
    order = "cost c" if trace.queue_order == "c" else "estimate c̄"
    per_node = "at most one" if trace.has_one_path_per_node else "any number"
    place = (
        "estimate c̄, the least that it can cost at the target"
        if trace.has_preprocessing
        else "cost c"
    )
    if trace.has_nqp_lists:
        lists, permanent = MEANINGS["NQP list"], MEANINGS["Permanent paths P(v)"]
    elif not trace.has_one_path_per_node:
        lists = "These are the paths in the queue, grouped by the node at which they end."
        permanent = MEANINGS["γ*(v)" if trace.has_gamma else "Permanent paths P(v)"]
    else:
        lists = MEANINGS["lastProcessedPath"]
        permanent = (
            "Each node has γ*, the second cost that a new path to it must be below, and the "
            "extracted paths that are kept to rebuild others from."
        )
    return {
        "code": "These are the algorithm's lines, and the lit one is carried out in this step.",
        "graph": "Each arc has one cost for each objective, and the path of this step is lit.",
        "costs": "Cost space has one axis for each objective, and each path is drawn at its "
        f"{place}.",
        "queue": f"The queue holds the paths that wait to be extracted, {per_node} for each node, "
        f"in lexicographic order of their {order}.",
        "lists": lists,
        "permanent": permanent,
        "counters": "These count the work that the search has done up to this step.",
        "history": "These are the steps so far that concern the picked path or node.",
        "table": "Each row is one iteration: the path that was extracted, what came of it, and "
        "the queue and the lists afterwards.",
    }


def _region_of_the_bound(trace: Trace) -> str:
    if not trace.has_gamma:
        return f"{trace.title} rules out the corner in which every cost is at least that of β."
    return (
        f"{trace.title} rules out two strips and not just a corner, because with two objectives no "
        "point that is still to be found reaches β in either cost."
    )
