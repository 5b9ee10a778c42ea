"""Graphs and cost plots as SVG, for lessons, exercises and paper. `STYLE` colours them."""

from pathlib import Path

from tmda.teaching.figures.cost_plot import PointsFigure, draw_points
from tmda.teaching.figures.graph_drawing import GraphFigure, draw_graph
from tmda.teaching.palette import CSS_VARIABLES

__all__ = ["STYLE", "Figure", "GraphFigure", "PointsFigure", "draw"]

Figure = GraphFigure | PointsFigure
STYLE = CSS_VARIABLES + (Path(__file__).parent / "figures.css").read_text("utf-8")


def draw(figure: Figure, *, for_paper: bool = False) -> str:
    """HTML on one line. For a screen, a graph also comes upright, which is what a phone shows."""
    if isinstance(figure, PointsFigure):
        drawn, scrolls = draw_points(figure), False
    else:
        drawn, scrolls = draw_graph(figure, for_paper)
    # A large graph scrolls sideways, which the keyboard must be able to do too.
    focus = ' tabindex="0"' * scrolls
    return f'<div class="ex-drawing"{focus}>{" ".join(drawn.split())}</div>'
