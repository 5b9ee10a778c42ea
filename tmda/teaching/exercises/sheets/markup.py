"""The templates, and the HTML that the page shares with the sheets."""

import re
from functools import lru_cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from tmda.formats.link import decode_graph
from tmda.graph import default_objectives
from tmda.teaching.exercises import forms, vectors
from tmda.teaching.exercises.points import points_in_words, points_text
from tmda.teaching.exercises.whole_run import whole_run
from tmda.teaching.figures import STYLE, Figure, GraphFigure, draw
from tmda.teaching.figures.svg import text_width
from tmda.teaching.notation import Notation, subscript, vector_text

_WIDEST_WHOLE_NAME = 220  # in pixels. A wider one must break to fit a table on a phone


def legend(figure: Figure | None) -> str:
    """What a teacher's graph has, and a generated one has not."""
    if not isinstance(figure, GraphFigure):
        return ""
    graph, said = figure.graph, []
    if graph.source is not None and graph.target is not None:
        source, target = graph.name(graph.source), graph.name(graph.target)
        if (source, target) != ("s", "t"):
            said.append(f"The source is {source}, and the target is {target}.")
    if graph.objectives != default_objectives(count := len(graph.objectives)):
        said.append(f"The costs {placeholder(count)} are {vector_text(graph.objectives)}.")
    if Notation(graph).parallel_marks:
        said.append("Parallel arcs are numbered.")
    if 0 < len(figure.pi) < len(graph.nodes):
        said.append("A node without π has no way to the target.")
    return " ".join(said)


def placeholder(size: int) -> str:
    return vector_text(f"c{subscript(i + 1)}" for i in range(size))


def unbroken(text: str) -> str:
    """The text with spaces at which no line breaks inside its vectors."""
    return re.sub(r"(?<=\d,) (?=\d)", "\u00a0", text)


@jinja2.pass_context
def breakable(context: jinja2.runtime.Context, text: str) -> Markup:
    """HTML in which a line breaks after a path's arrow, and not inside a vector or a node's name.

    The names are those of the teacher's graph, if the template was given `exercises` with one.
    """
    exercises = context.get("exercises")
    pattern = _arrows_and_names(exercises.graph if exercises else "")
    html = Markup()
    for i, part in enumerate(pattern.split(text)):
        if i % 2 == 0:
            html += unbroken(part)
        elif part.startswith("→"):
            html += Markup("{}<wbr>").format(part)
        else:
            html += Markup('<span class="whole">{}</span>').format(part)
    return html


@lru_cache(maxsize=16)
def _arrows_and_names(graph_text: str) -> re.Pattern[str]:
    """Only a name that is not one plain word would break. An arrow may have an arc's number."""
    names = [str(node) for node in decode_graph(graph_text).nodes] if graph_text else []
    fragile = [name for name in names if name and not (name.isascii() and name.isalnum())]
    fitting = [name for name in fragile if text_width(name) <= _WIDEST_WHOLE_NAME]
    longest_first = map(re.escape, sorted(fitting, key=len, reverse=True))
    return re.compile(f"({'|'.join(['→[₀-₉]*', *longest_first])})")


TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)
TEMPLATES.globals |= {
    "FIGURE_STYLE": STYLE,
    "GraphFigure": GraphFigure,
    "draw": draw,
    "forms": forms,
    "legend": legend,
    "placeholder": placeholder,
    "points_in_words": points_in_words,
    "points_text": points_text,
    "vectors": vectors,
    "whole_run": whole_run,
}
TEMPLATES.filters |= {"breakable": breakable, "unbroken": unbroken}
TEMPLATES.tests["instance"] = isinstance


def macro_html(template: str, name: str, *arguments: object) -> str:
    """What a macro of a template writes, on one line."""
    macro = getattr(TEMPLATES.get_template(template).module, name)
    return re.sub(r"\s+", " ", str(macro(*arguments)), flags=re.ASCII).strip()
