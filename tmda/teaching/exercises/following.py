"""Runs a search along a student's table, and finds its first mistake.

Paths with the same c̄ may be extracted in any order, so the search breaks each tie as the table
does. Two paths to one node may also have the same cost, and then either may stand for both.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tmda.teaching.exercises.forms import TableRow
from tmda.teaching.exercises.vectors import in_units
from tmda.teaching.notation import Notation
from tmda.textbook import events
from tmda.textbook.instance import Cost, SearchPath
from tmda.textbook.tbda import TBDA
from tmda.textbook.tmda import TMDA
from tmda.textbook.tracing import Trace

# What may stand between the nodes of a path, or around it.
_SEPARATORS = re.compile(r"[\s,;.:/|_=>→⇒⟶➔\-–—()\[\]{}]")


@dataclass(frozen=True)
class Followed:
    run: Trace  # with its ties broken as in the table
    # Each extraction's step, and its path as the table has it, up to the first mistake.
    steps: list[int]
    paths: list[SearchPath]
    # How many rows are right before the first that is wrong, missing or too many.
    right_rows: int


def follow(run: Trace, rows: Sequence[TableRow]) -> Followed:
    instance, write = run.instance(), Notation(run.graph)
    search = (TMDA if run.has_nqp_lists else TBDA)(instance, run.switches)
    # By node and cost: every way in which the extracted paths have been extended to get there.
    ways: dict[tuple[int, Cost], list[SearchPath]] = defaultdict(list)
    steps: list[int] = []
    paths: list[SearchPath] = []
    right_rows = 0

    def way_in_next_row(path: SearchPath) -> SearchPath | None:
        if right_rows < len(paths) or right_rows == len(rows):
            return None
        equal = ways[path.head, path.cost] or [path]
        return next((way for way in equal if names_path(rows[right_rows][0], way, write)), None)

    search.queue.key = lambda p: (p.estimate, -1 if way_in_next_row(p) else p.head)
    happened = []
    for number, event in enumerate(search.run(), 1):
        if isinstance(event, events.Extracted):
            way = way_in_next_row(event.path)
            if way and rows[right_rows][1] == in_units(run.graph, way.estimate):
                right_rows += 1
            steps.append(number)
            paths.append(way or next(iter(ways[event.path.head, event.path.cost]), event.path))
        elif isinstance(event, events.Extended):
            new, before = event.path, paths[-1]
            way = replace(new, nodes=(*before.nodes, new.head), arcs=(*before.arcs, new.arcs[-1]))
            ways[new.head, new.cost].append(way)
        happened.append(event)
    return Followed(run.with_events(happened), steps, paths, right_rows)


def names_path(typed: str, path: SearchPath, write: Notation) -> bool:
    """As "s v t", "s→v→t" or "SVT" do. A parallel arc's number may be left out, as c̄ tells it."""
    names = "".join(map(write.node, path.nodes))
    return _letters(typed) in (
        _letters(names),
        _letters(write.path_by(path, range(len(path.arcs)))),
    )


def _letters(text: str) -> str:
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", text).casefold())
