"""A whole lesson as the JSON that the browser shows. Its shape is declared in types.d.ts."""

from dataclasses import asdict
from functools import cache
from typing import Any

from tmda import samples
from tmda.graph import Graph
from tmda.teaching.glossary import GLOSSARY
from tmda.teaching.lessons import LESSONS, part_link
from tmda.teaching.lessons.lesson import (
    Choice,
    Exploring,
    Frame,
    Part,
    Playing,
    Plot,
    Point,
    Replaying,
    TypeCost,
)
from tmda.teaching.notation import Notation, vector_text
from tmda.web.lesson.markup import Address, Markup
from tmda.web.lesson.pointers import Pointers
from tmda.web.player import assets
from tmda.web.player.recording import drawing, record
from tmda.web.replay.packing import recorded

Json = dict[str, Any]

STYLES = (*assets.STYLES, "replay/replay.css", "lesson/lesson.css", "lesson/figures.css")


def lesson_data(name: str, address: Address) -> Json:
    """`address` gets each link as the app has it, such as "compare?preset=boa".

    It returns the host's own address for that link, or None if only the app has such a page.
    """
    lesson, figures = LESSONS[name], _Figures()
    return {
        "name": name,
        "parts": [_part(part, Markup(address), figures) for part in lesson.parts],
        "onward": [{"label": text, "href": address(link)} for text, link in lesson.onward.items()],
        "course": [_outline(other, address) for other in LESSONS],
        "runs": figures.runs,
        "graphs": figures.graphs,
        "replay": figures.replay,
    }


def _outline(name: str, address: Address) -> Json:
    lesson = LESSONS[name]
    return {
        "name": name,
        "tab": lesson.tab,
        "title": lesson.title,
        "hrefs": [address(part_link(name, i + 1)) for i in range(len(lesson.writers))],
        "terms": [{"term": term, "meaning": text} for term, text in GLOSSARY[name].items()],
    }


def _part(part: Part, markup: Markup, figures: "_Figures") -> Json:
    pointers = Pointers.of_figure(part.figure)
    words = {
        "title": part.title,
        "text": markup.html(part.text, pointers),
        "action": markup.html(f"**Try it.** {part.action}", pointers),
        "question": _question(part.question, markup, pointers),
    }
    return words | {"figure": figures.add(part.figure, markup)}


def _question(question: Choice | TypeCost, markup: Markup, pointers: Pointers) -> Json:
    if question.made_up:
        pointers = Pointers(None)

    def verdict(right: bool, reason: str) -> Json:
        opening = "**Right.**" if right else "**Not quite.**"
        return {"right": right, "reason": markup.html(f"{opening} {reason}", pointers)}

    prompt = markup.html(question.prompt, pointers)
    if isinstance(question, Choice):
        options = [
            {"label": markup.html(label, pointers, in_button=True)}
            | verdict(label == question.answer, reason)
            for label, reason in question.options.items()
        ]
        return {"prompt": prompt, "options": options}
    verdicts = {vector_text(cost): verdict(False, why) for cost, why in question.slips.items()}
    verdicts[vector_text(question.answer)] = verdict(True, question.reason)
    return {"prompt": prompt, "verdicts": verdicts, "otherwise": verdict(False, question.hint)}


class _Figures:
    """Keeps each run, graph and replay of a lesson once, however many figures show it."""

    def __init__(self) -> None:
        self.runs: list[Json] = []
        self.graphs: list[Json] = []
        self.replay: Json | None = None

    def add(self, figure: Playing | Replaying | Exploring, markup: Markup) -> Json:
        if isinstance(figure, Playing):
            return {
                "kind": "player",
                "run": _index_in(self.runs, record(figure.trace)),
                "step": figure.step,
                "views": figure.views,
                "stops": sorted(markup.steps),
            }
        if isinstance(figure, Replaying):
            self.replay = _recorded(figure)
            return {"kind": "replay"}
        if figure.replay:
            self.replay = _recorded(figure.replay)
        return {
            "kind": "frames",
            "control": figure.control,
            "name": figure.name,
            "start": figure.start,
            "axes": figure.axes,
            "hasFixedAxes": figure.has_fixed_axes,
            "legend": dict(figure.legend),
            "hasMap": bool(figure.replay),
            "frames": [self._frame(frame, markup) for frame in figure.frames],
        }

    def _frame(self, frame: Frame, markup: Markup) -> Json:
        graph = frame.graph
        return {
            "setting": frame.setting,
            "reading": markup.html(frame.reading, Pointers.of_frame(frame)),
            "graph": graph and _index_in(self.graphs, _drawing(graph)),
            "litArcs": frame.lit_arcs,
            "litNode": frame.lit_node,
            "values": [frame.values.get(v, "") for v in range(len(graph.nodes) if graph else 0)],
            "route": frame.route,
            "plot": frame.plot and _plot(frame.plot, graph),
            "bars": [
                {"label": markup.html(label, Pointers(None), in_button=True), "value": value}
                for label, value in frame.bars.items()
            ],
        }


def _drawing(graph: Graph) -> Json:
    """Without the numbers of parallel arcs, since no frame names a path that needs them."""
    drawn = drawing(graph, graph.source, graph.target)
    for arc in drawn["arcs"]:
        arc["label"] = arc["label"].lstrip("₁₂")
    return drawn


def _plot(plot: Plot, graph: Graph | None) -> Json:
    write = Notation(graph) if graph else None

    def mark(point: Point) -> Json:
        name = write.path(point.path) if write and point.path and not write.parallel_marks else ""
        return {
            "point": point.cost,
            "kind": point.kind,
            "label": point.label,
            "name": name,
            "arcs": point.path.arcs if point.path else (),
            "opens": point.opens,
        }

    return {
        "marks": [mark(point) for point in plot.points],
        "ringed": plot.ringed and list(plot.points).index(plot.ringed),
        "shading": plot.shading,
        "trail": plot.trail,
        "bound": plot.bound,
        "line": plot.line and asdict(plot.line),
        "namesPaths": plot.names_paths,
    }


def _index_in(kept: list[Json], item: Json) -> int:
    if item not in kept:
        kept.append(item)
    return kept.index(item)


@cache
def _recorded(figure: Replaying) -> Json:
    return recorded(samples.load(figure.sample), figure.algorithms).for_page()
