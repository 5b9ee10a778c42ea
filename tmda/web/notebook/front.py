"""A result's whole front as a figure."""

from typing import TYPE_CHECKING

import numpy as np

from tmda.analysis import pareto
from tmda.result import Result
from tmda.web.chart import front_figures
from tmda.web.chart.figure import Figure
from tmda.web.chart.front_figures import Indices, Look

if TYPE_CHECKING:
    import plotly.graph_objects as go


def front_figure(result: Result, keep_all: bool = False) -> Figure:
    """A scatter of two or three objectives, and parallel coordinates for any other number."""
    graph, costs, below = result.graph, result.front.costs, result.scaled_complete_below
    count = len(result.objectives)
    if not len(costs):
        return front_figures.scatter(graph, costs, {}, range(min(count, 2)))
    groups = _groups(result)
    if count in (2, 3):
        return front_figures.scatter(graph, costs, groups, range(count), None, below, keep_all)
    return front_figures.parallel(graph, costs, groups, below)


def plotly_figure(result: Result) -> "go.Figure":
    import plotly.graph_objects as go  # slow to import, and a notebook's output needs none of it

    return go.Figure(front_figure(result, keep_all=True))


def _groups(result: Result) -> dict[Look, Indices]:
    costs = result.front.costs
    # A budget or a limit may have left out the path that is best in a cost.
    is_best = np.zeros(len(costs), bool)
    for objective, path in enumerate(pareto.extremes(costs)):
        if result.scaled_ideal and costs[path, objective] == result.scaled_ideal[objective]:
            is_best[path] = True
    # The paths of an approximate front need not be efficient.
    groups = {front_figures.NEAR_THE_FRONT if result.epsilon else front_figures.EFFICIENT: ~is_best}
    # Only the whole front shows which points a weighted sum finds.
    if costs.shape[1] == 2 and result.status == "complete" and not result.budgets:
        is_supported = pareto.supported(costs)
        groups = {
            front_figures.UNSUPPORTED: ~is_supported,
            front_figures.SUPPORTED: is_supported & ~is_best,
        }
    groups[front_figures.EXTREME] = is_best
    return {look: np.flatnonzero(chosen) for look, chosen in groups.items() if chosen.any()}
