"""What a page shows for a link. The command prepares some of it, and the browser makes the rest."""

import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from tmda import limits, samples
from tmda.algorithms import ALGORITHMS, playable
from tmda.errors import InputError
from tmda.formats.link import decode_graph, encode_graph
from tmda.generate import generate
from tmda.graph import Graph
from tmda.maps.places import ROLES
from tmda.teaching import comparison, what_if
from tmda.teaching.player_link import Side
from tmda.web.player import playing
from tmda.web.player.assets import VIEWS
from tmda.web.player.recording import record

Json = dict[str, Any]
Query = Mapping[str, str]


def graph_in(query: Query) -> Graph:
    """The graph that a link names. Raises InputError if it names none, or a large one."""
    fields = playing.graph_fields(query)
    if "graph" in fields:
        return decode_graph(fields["graph"])
    if "sample" not in fields:
        kind, settings = playing.generator_in(fields)
        size = math.prod(settings.get(name, 1) for name in ("nodes", "width", "height"))
        if size <= limits.EDITOR_NODES:
            return generate(kind, **settings)
    elif fields["sample"] != samples.HELSINKI:
        return samples.load(fields["sample"])
    raise InputError("This graph is too large to step through. The tmda app shows its replay.")


def with_ends(graph: Graph, query: Query) -> Graph:
    """With the source and the target that the link names, or else the usual ones."""
    source, target = (
        graph.nodes.find(query[role]) if query.get(role) else usual
        for role, usual in zip(ROLES, playing.usual_ends(graph), strict=True)
    )
    return replace(graph, source=source, target=target)


def run_view(graph: Graph, query: Query) -> Json:
    """One run and the controls above it, as `RunView` in types.d.ts."""
    graph, sample = with_ends(graph, query), playing.graph_fields(query).get("sample", "")
    offered = playable(len(graph.objectives))
    side, problems = playing.side_in(query, graph, sample, offered)
    played = _played(graph, [side], query)
    views = playing.NEWCOMERS_VIEWS if sample == samples.STORY else VIEWS
    if not played:
        problems.append(f"{playing.TOO_LONG} Choose another algorithm, or a smaller graph.")
    changes = what_if.changes_query(played.changes if played else ())
    ends = {role: query[role] for role in ROLES if query.get(role)}
    try:
        named, share_problem = playing.graph_fields(query) or {"graph": encode_graph(graph)}, None
    except InputError as error:
        named, share_problem = {}, str(error)
    return {
        "title": graph.title or "Your graph",
        "description": "" if changes else graph.description,  # it may not hold with other costs
        "graph": named,
        "how": ends | changes | side.query,
        "notice": " ".join(problems),
        "algorithms": [
            {
                "name": name,
                "title": ALGORITHMS[name].title,
                "isInSight": name in (*playing.ALWAYS_IN_SIGHT, side.algorithm),
            }
            for name in offered
        ],
        "switchesLabel": side.switches_label,
        "toggles": list(map(asdict, side.toggles)),
        "options": played and _options(played) | {"views": views, "shareProblem": share_problem},
    }


def pair_view(graph: Graph, query: Query) -> Json:
    """Two runs side by side, as `PairView` in types.d.ts."""
    from tmda.web.player.export import pair_options  # which loads Jinja, and one run needs none

    played = _played(graph, list(comparison.sides_in(query, len(graph.objectives))), query)
    if not played:
        raise InputError(playing.TOO_LONG)
    return {
        "how": what_if.changes_query(played.changes),
        "options": _options(played) | pair_options(*played.runs),
        "timeline": comparison.timeline(*played.runs),
    }


def _played(graph: Graph, sides: list[Side], query: Query) -> playing.Played | None:
    if graph.source is None or graph.target is None:
        raise InputError("This graph needs a source and a target. Choose them under Build.")
    traced = partial(playing.trace_or_none, graph, graph.source, graph.target)
    return playing.play(traced, sides, what_if.changes_in(query))


def _options(played: playing.Played) -> Json:
    runs = list(map(record, played.runs))
    return {"runs": runs, "whatIf": played.what_if, "refusal": played.refusal}
