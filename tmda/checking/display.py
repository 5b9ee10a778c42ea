"""A report as HTML, with the failing graph drawn and the right run in the player."""

from markupsafe import Markup

from tmda.checking.attempts import Attempt, Point
from tmda.checking.queries import SOURCE, TARGET, LargeQuery
from tmda.teaching.figures import GraphFigure
from tmda.textbook import events
from tmda.textbook.tracing import Trace, trace
from tmda.web import bundle
from tmda.web.notebook.display import drawing, macros, trace_html


def report_html(report: object, failed: Attempt | None) -> str:
    """The template takes all wording from `report`."""
    if failed is None:
        return str(macros().passed(report))
    if isinstance(failed.query, LargeQuery):
        return str(macros().failed(report, drawing="", lit=None, player=""))
    graph = failed.query.graph
    point = next(iter([*failed.missing, *failed.extra, *failed.repeated]), ())
    path = failed.query.paths.get(point)
    run = trace(graph, SOURCE, TARGET, algorithm="t-mda")
    html = macros().failed(
        report,
        drawing=drawing(GraphFigure(graph, path=path.arcs if path else ())),
        lit=point if path else None,
        player=Markup(trace_html(run, _first_step_to_show(run, point))),
    )
    return str(html)


def _first_step_to_show(run: Trace, point: Point) -> int:
    """Where the run finds `point`, or else where its search starts."""
    for step in run:
        if isinstance(step.event, events.SolutionFound) and step.event.path.cost == point:
            return step.number
    return next(iter(run.find(events.Inserted)), run[0]).number


def as_page(report_html: str) -> str:
    """A whole page around a report, for a browser."""
    styles = bundle.style_sheet(["common/page.css"])
    return str(macros().page("tmda check", Markup(report_html), styles))
