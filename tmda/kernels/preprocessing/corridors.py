"""Which nodes an efficient path may visit.

A cost's *corridor* is the set of nodes on paths that stay below a limit in that cost. A weighted
sum of the costs has corridors too.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tmda.kernels.preprocessing import dijkstra
from tmda.kernels.preprocessing.dijkstra import Dijkstra
from tmda.kernels.preprocessing.survey import Survey
from tmda.kernels.runtime.supervisor import Supervisor

# Two limits are alike if one leaves at most this many times the leeway of the other.
_ALIKE = 1.5
# Corridors are worth finding only if their trees should stay within this share of the nodes.
_SMALL_SHARE = 0.7
# A corridor is wide if it allows this many times the optimum. That takes time on so many nodes.
_WIDE_STRETCH, _MANY_NODES = 2.5, 5_000
# The knee is worth a Dijkstra run if both corridors allow this many times the optimum.
_KNEE_STRETCH = 1.5


def _even_weights(survey: Survey, most: dict[int, int]) -> list[int] | None:
    """Weights under which these costs count alike, each from its optimum up to its most.

    None if the costs are too large for any weights.
    """
    shares, largest = np.zeros(len(survey.ideal)), list(survey.networks.dearest)
    for i, cost in most.items():
        shares[i], largest[i] = 1 / (cost - survey.ideal[i] + 1), max(largest[i], cost)
    return dijkstra.whole_weights(shares, largest)


def _within_all_budgets(
    survey: Survey, budgets: dict[int, int], nodes: NDArray[np.int32], supervisor: Supervisor
) -> NDArray[np.int32]:
    """Those of `nodes` through which a path can keep to a weighted sum of these budgets.

    Where several budgets pick out the middle of the front, each alone rules out few nodes.
    """
    weights = _even_weights(survey, budgets)
    if weights is None:
        return nodes
    limit = sum(weights[i] * budget for i, budget in budgets.items()) + 1
    run = Dijkstra(survey.networks, survey.ends, [weights, [0] * len(weights)], supervisor)
    run.restrict_to(nodes)
    dijkstra.meet([run], supervisor)
    dijkstra.widen([run], [limit], supervisor)
    nodes = run.within(limit, nodes)
    run.release()
    return nodes


def _narrowest_first(survey: Survey, limits: Sequence[int | None]) -> list[dict[int, int | None]]:
    """The limits by objective, in groups to be widened one after another.

    A limit close to its optimum leaves few nodes, and the other runs can then keep to those.
    Limits that are much alike go side by side, on threads.
    """
    leeways = [
        (limit - least) / (least + 1) if limit else math.inf
        for limit, least in zip(limits, survey.ideal, strict=True)
    ]
    narrow = {i: limit for i, limit in enumerate(limits) if leeways[i] <= _ALIKE * min(leeways)}
    wide = {i: limit for i, limit in enumerate(limits) if i not in narrow}
    return [narrow, wide] if wide else [narrow]


def within_limits(
    survey: Survey,
    limits: Sequence[int | None],
    budgets: dict[int, int],
    supervisor: Supervisor,
    nodes: NDArray[np.int32] | None = None,
) -> NDArray[np.int32]:
    """The nodes through which a path can stay below each limit. There is at least one limit.

    The survey's trees then give each of these nodes a real path, and no path among them is shorter.
    If `nodes` are given, only paths among those count.
    """
    groups = _narrowest_first(survey, limits)
    if nodes is None:
        survey.widen(first := groups.pop(0))
        nodes = survey.runs[next(iter(first))].forward.reached_nodes()
        for i, limit in first.items():
            nodes = survey.runs[i].within(limit, nodes)
    for group in groups:
        for i in group:
            survey.runs[i].restrict_to(nodes)
            if budgets:
                # Budgets may rule out the optimum, from which both trees must still measure.
                survey.runs[i].restrict_to(survey.graph.heads[survey.optima[i]])
        survey.widen(group)
        for i, limit in group.items():
            nodes = survey.runs[i].within(limit, nodes)
    return _within_all_budgets(survey, budgets, nodes, supervisor) if len(budgets) > 1 else nodes


def near_an_optimum(survey: Survey) -> NDArray[np.int32]:
    """With no limit on any cost, the nodes that an efficient path may visit, as `within_limits`.

    No known path dominates an efficient one, which is therefore at most as dear in some cost. So it
    lies in the union of one corridor per cost. Only small corridors are worth finding.
    """
    # For each known path and each cost, how many times the optimum it costs.
    stretches = (survey.extremes + 1) / (np.array(survey.ideal, np.int64) + 1)
    # A tree grows with the square of its radius on a map, and faster on most other graphs.
    sizes = (stretches**3 * [run.size for run in survey.runs]).max(axis=1)
    everywhere = dict.fromkeys(range(len(survey.runs)))
    if survey.shared or sizes.min() > _SMALL_SHARE * len(survey.graph.nodes):
        survey.widen(everywhere)
        return survey.runs[0].backward.reached_nodes()

    limits = dict(enumerate((survey.extremes[sizes.argmin()] + 1).tolist()))
    survey.widen(limits)
    corridors = [
        run.within(limits[i], run.forward.reached_nodes()) for i, run in enumerate(survey.runs)
    ]
    nodes = np.unique(np.concatenate(corridors))
    survey.start_over(nodes)
    survey.widen(everywhere)
    return nodes


def _stretches(survey: Survey) -> list[float]:
    """For two objectives, how many times its optimum each cost is at the nadir point."""
    return [(survey.ties[1 - i] + 1) / (survey.ideal[i] + 1) for i in (0, 1)]


def corridors_hold_everything(survey: Survey) -> bool:
    """Whether two costs conflict so much that a `Corridor` would only double the Dijkstra runs."""
    (narrow, wide), size = sorted(_stretches(survey)), len(survey.graph.nodes)
    if narrow < _WIDE_STRETCH or size < _MANY_NODES:
        return False
    # As in `near_an_optimum`, a tree is taken to grow with the cube of its radius.
    return narrow * wide**2 * min(run.size for run in survey.runs) > size


def near_the_knee(survey: Survey, supervisor: Supervisor) -> NDArray[np.int32] | None:
    """For two objectives, the corridor of a sum that weighs both alike. None if it would not pay.

    The *knee* is the best path in that sum. An efficient path is no dearer than the knee in one
    cost, and no dearer than the nadir point in the other. That limits its sum.
    """
    if survey.shared or min(_stretches(survey)) < _KNEE_STRETCH:
        return None
    if max(run.size for run in survey.runs) > _SMALL_SHARE * len(survey.graph.nodes):
        return None
    nadir = survey.ties[::-1]
    weights = _even_weights(survey, dict(enumerate(nadir)))
    if weights is None:
        return None
    run = Dijkstra(survey.networks, survey.ends, [weights, [1, 0]], supervisor)
    dijkstra.meet([run], supervisor)
    total, first = run.cost[0], weights[0] * run.cost[1]
    limit = max(first + weights[1] * nadir[1], weights[0] * nadir[0] + total - first) + 1
    dijkstra.widen([run], [limit], supervisor)
    nodes = run.within(limit, run.forward.reached_nodes())
    run.release()
    return nodes
