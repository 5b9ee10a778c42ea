"""The pages that play: the runs on one graph, two runs side by side, and a replay."""

import base64
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict

from tmda import samples
from tmda.algorithms import ALGORITHMS, playable
from tmda.graph import Graph
from tmda.solving import replay
from tmda.teaching import comparison
from tmda.teaching.notation import vector_text
from tmda.textbook.tracing import Trace, TraceTooLongError, trace
from tmda.web.editor.draft import fits_editor
from tmda.web.player import packing
from tmda.web.player.export import player_options
from tmda.web.replay.packing import Packed, pack
from tmda.web.site.page import Page, render


def run_page(graph: Graph, title: str, usual: str) -> Page | None:
    """Each algorithm's run between the graph's own ends. `usual` plays unless the link names one.

    None if the graph or the usual run is too large to step through.
    """
    if not fits_editor(graph):
        return None
    runs = {}
    for algorithm in playable(len(graph.objectives)):
        with suppress(TraceTooLongError):
            runs[algorithm] = _packed(_traced(graph, comparison.Side(algorithm)))
    if usual not in runs:
        return None
    choices = {ALGORITHMS[name].title: f"?algorithm={name}" for name in runs}
    heading = render("heading.html", title=title, description=graph.description, choices=choices)
    return Page("run", "Samples", title, heading, {"runs": runs, "usual": usual}, _summary(graph))


def compare_page(preset: comparison.Preset, choices: Mapping[str, str]) -> Page:
    """`choices` has the addresses of the other comparisons, by their titles."""
    graph = samples.load(preset.sample)
    heading = render("heading.html", title=preset.title, description="", choices=choices)
    if preset.is_city:
        replays = [replay.record(graph, _ends(graph), side.algorithm) for side in preset.sides]
        return Page("replay", "Compare", preset.title, heading, _replay_data(pack(replays)))
    first, second = (_traced(graph, side) for side in preset.sides)
    data = {"packed": _packed(first, second), "timeline": comparison.timeline(first, second)}
    return Page("compare", "Compare", preset.title, heading, data)


def replay_page(graph: Graph, title: str, packed: Packed) -> Page:
    heading = render("heading.html", title=title, description="", choices={})
    return Page("replay", "Samples", title, heading, _replay_data(packed), _summary(graph))


def _summary(graph: Graph) -> str:
    source, target = map(graph.name, _ends(graph))
    costs = vector_text(graph.objectives)
    return graph.description or f"From {source} to {target}. The costs are {costs}."


def _replay_data(packed: Packed) -> dict[str, str]:
    # The description goes along, since it may hold the credit that a map's licence asks for.
    return {"description": packed.description, "packed": base64.b64encode(packed.data).decode()}


def _ends(graph: Graph) -> tuple[int, int]:
    assert graph.source is not None
    assert graph.target is not None
    return graph.source, graph.target


def _traced(graph: Graph, side: comparison.Side) -> Trace:
    source, target = (graph.nodes[end] for end in _ends(graph))
    return trace(graph, source, target, algorithm=side.algorithm, **asdict(side.switches))


def _packed(*runs: Trace) -> str:
    return packing.pack(player_options(runs))
