"""A search in the background, and what the page shows while it runs."""

import threading
import time

import numpy as np

import tmda
from tmda.analysis import pareto
from tmda.result import Progress, Result
from tmda.ui.server import jobs
from tmda.ui.server.memory_share import MB, MEMORY
from tmda.ui.views.solve.budgets import Budgets
from tmda.ui.views.solve.everywhere.best_paths import BestPaths
from tmda.ui.views.solve.front.exploration import Exploration, Pin
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets import chart
from tmda.ui.widgets.picker import ChosenGraph
from tmda.ui.widgets.polling import REFRESH_SECONDS, STARTING, show_status, status_of
from tmda.web.chart import front_figures

_MOST_LIVE_POINTS = 1_500


class Search:
    """Starts at once, or as soon as the pool has room."""

    def __init__(self, query: Query, budgets: Budgets, earlier: "Search | None" = None) -> None:
        self.query = query
        self.earlier_pins: list[Pin] = earlier.pins_for(query.chosen) if earlier else []
        self.budgets = budgets  # the visitor may tighten them afterwards
        self.status = STARTING
        self.front_so_far = np.zeros((0, len(query.graph.objectives)), np.int64)
        self.exploration: Exploration | None = None  # once there is a front to show
        self.best_paths: BestPaths | None = None  # the same for the fronts to everywhere
        self._certain_paths = 0
        self._front_taken_at = 0.0
        self.job = jobs.submit(self._solve)

    def pins_for(self, chosen: ChosenGraph) -> list[Pin]:
        """The pins to look for in the next search, if that is on the same graph or files."""
        if chosen is not self.query.chosen and not chosen.shares_files_with(self.query.chosen):
            return []
        return self.exploration.pins() if self.exploration else self.earlier_pins

    def _solve(self, cancel: threading.Event) -> Result | BestPaths:
        query, itinerary = self.query, self.query.itinerary
        sources, targets, stops = (
            [query.graph.nodes[node] for node in nodes]
            for nodes in (itinerary.sources, itinerary.targets, itinerary.stops)
        )
        options = jobs.allowance(query.seconds, query.megabytes)
        options |= {"budgets": dict(query.budgets), "progress": self._note, "cancel": cancel}
        if query.open_end:
            # The fronts keep the search's arrays, to make any node's routes, so there must be room.
            options["memory_limit"] = min(options["memory_limit"], max(1, MEMORY.room // MB))
            fronts = tmda.solve_all(query.graph, sources or None, targets or None, **options)
            if fronts.found:
                MEMORY.hold(fronts.found, fronts.found.permanent.nbytes, "Keeping these fronts")
            return BestPaths(query, fronts)
        options |= {"algorithm": query.algorithm, "queue": query.queue, "epsilon": query.epsilon}
        return tmda.solve(query.graph, sources, targets, via=stops, **options)

    def _note(self, progress: Progress) -> None:
        if progress.front_size and time.monotonic() - self._front_taken_at > REFRESH_SECONDS:
            front = progress.scaled_front()
            # `front_size` also counts paths that are repeated or unsure, which Cancel would drop.
            self._certain_paths = len(front)
            self.front_so_far = front[:: len(front) // _MOST_LIVE_POINTS + 1].copy()
            self._front_taken_at = time.monotonic()
        paths = None if self.query.open_end else self._certain_paths
        self.status = status_of(progress, "Searching", paths)


def show_running(search: Search) -> None:
    show_status(search.job, search.status, "Cancel", "Stop now, and keep the paths found so far.")
    graph, costs = search.query.graph, search.front_so_far
    if len(graph.objectives) > 1 and len(costs):
        groups = {front_figures.EFFICIENT: np.arange(len(costs))}
        chart.show_chart(
            front_figures.scatter(graph, pareto.rounded(costs, graph.decimals), groups, (0, 1)),
            key="solve-live",
            label="The front so far",
            height="max(320px, 100vh - 260px)",
        )
