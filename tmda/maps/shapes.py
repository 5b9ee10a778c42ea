"""The lines on a map that a graph's arcs follow."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Shapes:
    """Line i has the points `points[starts[i]:starts[i + 1]]`, in the graph's reference system.

    The two arcs of a two-way street share one line. A line with no points is not known.
    """

    points: NDArray[np.float64]
    starts: NDArray[np.int64]
    # These two have one entry per arc.
    line_of_arc: NDArray[np.int64]
    runs_backward: NDArray[np.bool_]

    @staticmethod
    def unknown(arc_count: int) -> "Shapes":
        """Every arc has the same line, which has no points."""
        lines, backward = np.zeros(arc_count, np.int64), np.zeros(arc_count, np.bool_)
        return Shapes(np.zeros((0, 2)), np.zeros(2, np.int64), lines, backward)

    def of_arc(self, arc: int) -> NDArray[np.float64]:
        """The points from the arc's tail to its head, with both ends."""
        line = self.line_of_arc[arc]
        points = self.points[self.starts[line] : self.starts[line + 1]]
        return points[::-1] if self.runs_backward[arc] else points

    def segment_starts(self, lines: NDArray[np.int64]) -> NDArray[np.intp]:
        """The index of each point of these lines that has a next point on its line."""
        is_wanted = np.zeros(len(self.starts) - 1, bool)
        is_wanted[lines] = True
        is_start = np.repeat(is_wanted, np.diff(self.starts))
        is_start[self.starts[self.starts > 0] - 1] = False
        return np.flatnonzero(is_start)
