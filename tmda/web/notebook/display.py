"""The HTML that `_repr_html_` returns for a trace, a result and a graph, and a step's sentence."""

from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from tmda import limits
from tmda.analysis import pareto, routes
from tmda.analysis.epsilon import percent
from tmda.graph import Graph
from tmda.result import Result
from tmda.teaching import figures
from tmda.teaching.narration import narrator_of as narrator_of
from tmda.textbook.tracing import Trace
from tmda.web import bundle
from tmda.web.chart.figure import Figure, to_json
from tmda.web.chart.network import network_of
from tmda.web.notebook.front import front_figure
from tmda.web.player.export import export_html, is_within_limit, title_of
from tmda.wording import counted

_FRAME_STYLES = ["notebook/frame.css"]
_MOST_ROWS = 10


@cache
def macros() -> Any:
    """Those of outputs.html, as attributes."""
    template = jinja2.Template(bundle.read("notebook/outputs.html"), autoescape=True)
    return template.make_module({"styles": bundle.style_sheet(["notebook/output.css"])})


def trace_html(trace: Trace, step: int = 0) -> str:
    page = export_html(trace, step=step, styles=_FRAME_STYLES)
    summary = f"It finds {counted(len(trace.front), 'path')} in {len(trace) - 1:,} steps."
    if not is_within_limit(page):
        summary += " That is too much to play in a notebook. Save the run with `tmda export`."
        page = ""
    return str(macros().trace(title_of(trace), " ".join([summary, *trace.notes]), page))


def result_html(result: Result) -> str:
    graph, count = result.graph, len(result.front)
    rows = _table_rows(result)
    rest = (
        f"These are {len(rows)} well-spread paths of {count:,}. to_dataframe() has them all."
        if len(rows) < count
        else ""
    )
    html = macros().result(
        title=f"{counted(count, 'path')} {result.ends_in_words()}",
        status=_status(result),
        notes=result.own_notes,
        assumptions=graph.assumptions,
        # One point has no trade-off to show, and the figure would add 2 MB.
        page=_figure_page(front_figure(result), "The Pareto front") if count > 1 else "",
        columns=["Path", *result.objectives, "Route"],
        rows=rows,
        rest=rest,
    )
    return str(html)


def _status(result: Result) -> str:
    if result.status == "error":
        status = "The query ended in an error."
    elif result.epsilon:
        status = f"The front is approximate: within {percent(result.epsilon)} of the exact one."
    else:  # the notes say why a search was stopped
        status = f"The front is {'partial' if result.is_partial else 'complete'}."
    if budgets := ", ".join(f"{name} ≤ {most}" for name, most in result.budgets.items()):
        status += f" Budgets: {budgets}."
    return status


def _table_rows(result: Result) -> list[list[str]]:
    graph, front = result.graph, result.front
    if not len(front):
        return []
    costs = pareto.rounded(front.costs, graph.decimals)
    return [
        [
            f"{path + 1:,}",
            *graph.vector_texts(costs[path]),
            routes.description(graph, result.first_node(path), front.arcs_of(path)),
        ]
        for path in sorted(pareto.representatives(front.costs, _MOST_ROWS))
    ]


def graph_html(graph: Graph) -> str:
    summary = (
        f"{counted(len(graph.nodes), 'node')} and {counted(graph.arc_count, 'arc')}, "
        f"with the costs {', '.join(graph.objectives)}."
    )
    drawn, page = "", ""
    if 0 < len(graph.nodes) <= limits.EXERCISE_NODES and graph.arc_count <= limits.EXERCISE_ARCS:
        drawn = drawing(figures.GraphFigure(graph))
    elif network := network_of(graph):
        whole = network.box
        page = _figure_page(network.figure(whole, whole, (graph.source, graph.target)), "The map")
    elif len(graph.nodes):
        summary += " It has no coordinates, and is too large to draw without them."
    html = macros().graph(
        title=graph.title or "Graph",
        summary=summary,
        description=graph.description,  # it may hold the credit that a map's licence asks for
        decisions=graph.decisions,
        notes=[note.flagged for note in graph.other_notes],
        drawing=drawn,
        page=page,
    )
    return str(html)


def drawing(figure: figures.GraphFigure) -> Markup:
    """A small graph with every name and cost, as SVG with its styles."""
    return Markup(f"<style>{figures.STYLE}</style>{figures.draw(figure)}")


def _figure_page(figure: Figure, label: str) -> str:
    data = {"packed": bundle.pack_text(to_json(figure)), "label": label}
    return bundle.one_file_page(
        "notebook/figure.js", title=label, data=data, styles=_FRAME_STYLES, plotly=True
    )
