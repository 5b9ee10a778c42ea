"""A result's whole front as a figure."""

from typing import TYPE_CHECKING

from tmda.result import Result
from tmda.web.chart import front_figures
from tmda.web.chart.figure import Figure

if TYPE_CHECKING:
    import plotly.graph_objects as go


def front_figure(result: Result, keep_all: bool = False) -> Figure:
    """A scatter of two or three objectives, and parallel coordinates for any other number."""
    graph, costs, below = result.graph, result.front.costs, result.scaled_complete_below
    count = len(result.objectives)
    if not len(costs):
        return front_figures.scatter(graph, costs, {}, range(min(count, 2)))
    groups = front_figures.looks_of(result)
    if count in (2, 3):
        return front_figures.scatter(graph, costs, groups, range(count), None, below, keep_all)
    return front_figures.parallel(graph, costs, groups, below)


def plotly_figure(result: Result) -> "go.Figure":
    import plotly.graph_objects as go  # slow to import, and a notebook's output needs none of it

    return go.Figure(front_figure(result, keep_all=True))
