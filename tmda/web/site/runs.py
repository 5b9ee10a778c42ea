"""The pages that play: the runs on one graph, two runs side by side, and a replay."""

from collections.abc import Mapping

from tmda import samples
from tmda.algorithms import default_to_play, playable
from tmda.formats.document import to_document
from tmda.graph import Graph
from tmda.teaching import comparison
from tmda.teaching.notation import vector_text
from tmda.textbook.instance import saved_ends
from tmda.web.editor.draft import fits_editor
from tmda.web.player import packing
from tmda.web.replay.packing import Packed, recorded
from tmda.web.site.page import Page, render
from tmda.web.site.stepping import Json, pair_view, run_view


def run_page(graph: Graph, title: str, sample: str = "") -> Page | None:
    """Each algorithm's run between the graph's own ends. `sample` is its name, if it is one.

    None if the graph or the usual run is too large to step through.
    """
    if not fits_editor(graph):
        return None
    count, prepared = len(graph.objectives), {}
    for algorithm in playable(count):
        view = run_view(graph, {"sample": sample, "algorithm": algorithm})
        prepared[algorithm] = _packed(view)
    usual = samples.algorithm_for(sample) if sample else default_to_play(count)
    if not prepared[usual]["options"]:
        return None
    document = None if sample else to_document(graph)
    data = {"prepared": prepared, "usual": usual, "sample": sample, "document": document}
    heading = render("heading.html", title=title, choices={})
    return Page("run", "Samples", title, heading, data, _summary(graph))


def compare_page(preset: comparison.Preset, choices: Mapping[str, str]) -> Page:
    """`choices` has the addresses of the other comparisons, by their titles."""
    graph = samples.load(preset.sample)
    heading = render("heading.html", title=preset.title, choices=choices)
    if preset.is_city:
        packed = recorded(graph, [side.algorithm for side in preset.sides])
        return Page("replay", "Compare", preset.title, heading, packed.for_page())
    pair = {"sample": preset.sample} | comparison.sides_query(preset.sides)
    data = {"prepared": _packed(pair_view(graph, pair)), "pair": pair}
    return Page("compare", "Compare", preset.title, heading, data)


def replay_page(graph: Graph, title: str, packed: Packed) -> Page:
    heading = render("heading.html", title=title, choices={})
    return Page("replay", "Samples", title, heading, packed.for_page(), _summary(graph))


def _summary(graph: Graph) -> str:
    source, target = map(graph.name, saved_ends(graph))
    costs = vector_text(graph.objectives)
    return graph.description or f"From {source} to {target}. The costs are {costs}."


def _packed(view: Json) -> Json:
    return view | {"options": view["options"] and packing.pack(view["options"])}
