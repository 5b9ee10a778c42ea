"""The points between the spots at which a replay's streets bend."""

import numpy as np
from numpy.typing import NDArray

from tmda.graph import Graph
from tmda.maps.shapes import Shapes

# With the spots, these must be few enough to number in 16 bits, and to stroke in every frame.
_MOST_BENDS = 10_000

Indices = NDArray[np.intp]


class Bends:
    """The inner points of the lines of `arcs`. If there are too many, every so-many-th is kept.

    A place on the map is a spot or a bend. The bends are numbered after the spots.
    """

    def __init__(self, graph: Graph, arcs: Indices, spot_of: Indices) -> None:
        self._graph, self._spot_of = graph, spot_of
        self._first_place = int(spot_of.max()) + 1
        self._shapes = shapes = graph.shapes or Shapes.unknown(graph.arc_count)
        if graph.shapes is None:
            arcs = arcs[:0]  # which spares a road network of millions of arcs the work below
        # The spots at the first and the last point of each line.
        ends = spot_of[np.stack([graph.tails[arcs], graph.heads[arcs]], axis=1)]
        backward = shapes.runs_backward[arcs]
        ends[backward] = ends[backward, ::-1]
        ends_of_line = np.zeros((len(shapes.starts) - 1, 2), np.intp)
        ends_of_line[shapes.line_of_arc[arcs]] = ends

        inner = np.setdiff1d(shapes.segment_starts(shapes.line_of_arc[arcs]), shapes.starts)
        kept = inner[:: len(inner) // _MOST_BENDS + 1]
        self.points = shapes.points[kept]
        # Line i has the bends from `_starts[i]` up to `_starts[i + 1]`.
        self._starts = np.searchsorted(kept, shapes.starts)
        counts = np.diff(self._starts)
        self._line = np.repeat(np.arange(len(counts)), counts)
        self._ends = ends_of_line[self._line]

    def counts(self, arcs: NDArray[np.integer]) -> Indices:
        lines = self._shapes.line_of_arc[arcs]
        return self._starts[lines + 1] - self._starts[lines]

    def spots(self) -> Indices:
        """For each bend the two ends of its line, with the nearer one first."""
        middles = (self._starts[self._line] + self._starts[self._line + 1]) / 2
        in_first_half = np.arange(len(self._line)) < middles
        return np.where(in_first_half[:, np.newaxis], self._ends, self._ends[:, ::-1])

    def links(self) -> Indices:
        """The pairs of places that follow each other on a line that bends."""
        places = self._first_place + np.arange(len(self._line))
        opens_line = np.diff(self._line, prepend=-1) != 0
        closes_line = np.diff(self._line, append=-1) != 0
        into_bends = np.c_[np.where(opens_line, self._ends[:, 0], places - 1), places]
        return np.r_[into_bends, np.c_[places, self._ends[:, 1]][closes_line]]

    def places_along(self, arcs: NDArray[np.integer]) -> Indices:
        """Each arc's bends in the order in which it passes them, and then its head's spot."""
        lengths = self.counts(arcs) + 1
        stops = lengths.cumsum()
        step = np.arange(lengths.sum()) - np.repeat(stops - lengths, lengths)
        arc = np.repeat(arcs, lengths)
        line, backward = self._shapes.line_of_arc[arc], self._shapes.runs_backward[arc]
        bends = np.where(backward, self._starts[line + 1] - 1 - step, self._starts[line] + step)
        places = self._first_place + bends
        places[stops - 1] = self._spot_of[self._graph.heads[arcs]]
        return places
