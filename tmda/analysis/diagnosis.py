"""Signs that a graph, though sound, is not the one that its author meant."""

import re

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.notes import Note, warning
from tmda.wording import counted, quoted

_MOST_NAMES_COMPARED = 20_000
_MOST_TYPOS = 5
# Numbers and single letters. Names that differ in these, as Gate A and Gate B do, are no typos.
_NUMBERING = re.compile(r"\d+|\b[^\W\d]\b|\b[ivx]+\b")


def graph_warnings(graph: Graph) -> list[Note]:
    return list(map(warning, _parts_warning(graph) + _typo_warnings(graph)))


def parts_note(tails: NDArray[np.int32], heads: NDArray[np.int32], node_count: int) -> Note:
    """For a layer that was joined by its lines."""
    sizes = np.bincount(_parts(tails, heads, node_count))
    if (count := np.count_nonzero(sizes)) == 1:
        return Note("The lines join up into one part.")
    statement = (
        f"The lines form {count:,} separate parts. The largest has {sizes.max():,} of the "
        f"{node_count:,} nodes."
    )
    if 2 * sizes.max() > node_count:
        return Note(statement)
    return warning(f"{statement} Lines join only at a common point, so snap or split them.")


def _parts_warning(graph: Graph) -> list[str]:
    parts = _parts(graph.tails, graph.heads, len(graph.nodes))
    sizes = np.bincount(parts, minlength=len(graph.nodes))
    if (count := np.count_nonzero(sizes)) < 2:
        return []
    largest = int(sizes.argmax())
    outside = int(np.argmax(parts != largest))
    return [
        f"The graph falls into {count:,} parts with no arc between them. The largest has "
        f"{sizes[largest]:,} of the {counted(len(graph.nodes), 'node')}, and "
        f"{quoted(graph.nodes.label(outside))} is outside it."
    ]


def _parts(
    tails: NDArray[np.int32], heads: NDArray[np.int32], node_count: int
) -> NDArray[np.int32]:
    """For each node, the first node of its part, whichever way the arcs go."""
    roots = np.arange(node_count, dtype=np.int32)
    while len(tails):
        # Each part joins its lowest-numbered neighbour. Then every node points to its new root.
        np.minimum.at(roots, np.maximum(tails, heads), np.minimum(tails, heads))
        while not np.array_equal(further := roots[roots], roots):
            roots = further
        tails, heads = roots[tails], roots[heads]
        apart = tails != heads
        tails, heads = tails[apart], heads[apart]
    return roots


def _typo_warnings(graph: Graph) -> list[str]:
    count = len(graph.nodes)
    if count > _MOST_NAMES_COMPARED:
        return []
    names = [graph.nodes.label(node) for node in range(count)]
    # Two names are one slip apart if they are the same once each has lost at most one letter.
    near: dict[str, list[int]] = {}
    for node, name in enumerate(names):
        for spelling in _shortened(name):
            near.setdefault(spelling, []).append(node)
    arcs = np.bincount(np.concatenate([graph.tails, graph.heads]), minlength=count)
    warnings, paired = [], set()
    for node in sorted(np.flatnonzero(_dead_ends(graph)).tolist(), key=arcs.__getitem__):
        others = {other for text in _shortened(names[node]) for other in near[text][:10]} - {node}
        others = {other for other in others if _numbering(names[other]) == _numbering(names[node])}
        if others and node not in paired:
            other = max(sorted(others), key=arcs.__getitem__)
            paired.add(other)
            warnings.append(
                f"{quoted(names[node])} is a dead end, and is spelled nearly like "
                f"{quoted(names[other])}. If they are one place, correct the name."
            )
    return warnings[:_MOST_TYPOS]


def _shortened(name: str) -> set[str]:
    name = name.casefold()
    if not 4 <= sum(map(str.isalpha, name)) <= len(name) <= 60:
        return set()
    return {name[:i] + name[i + 1 :] for i in range(len(name) + 1)}


def _numbering(name: str) -> list[str]:
    return _NUMBERING.findall(name.casefold().replace("_", " ").replace("'", ""))


def _dead_ends(graph: Graph) -> NDArray[np.bool_]:
    """The nodes that no path passes through: without a way in or out, or with one neighbour."""
    count = len(graph.nodes)
    ends = np.concatenate([graph.tails, graph.heads])
    neighbours = np.concatenate([graph.heads, graph.tails])
    lowest, highest = np.full(count, count, np.int32), np.full(count, -1, np.int32)
    np.minimum.at(lowest, ends, neighbours)
    np.maximum.at(highest, ends, neighbours)
    leaving, entering = (np.bincount(end, minlength=count) for end in (graph.tails, graph.heads))
    return (leaving == 0) | (entering == 0) | (lowest == highest)
