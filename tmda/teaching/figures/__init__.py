"""Graphs and cost plots as SVG, for exercises and paper. `STYLE` colours them."""

from pathlib import Path

from tmda.teaching import marks
from tmda.teaching.figures.cost_plot import PointsFigure, draw_points
from tmda.teaching.figures.graph_drawing import GraphFigure, draw_graph

__all__ = ["STYLE", "Figure", "GraphFigure", "PointsFigure", "draw"]

Figure = GraphFigure | PointsFigure
STYLE = marks.CSS_VARIABLES + (Path(__file__).parent / "figures.css").read_text("utf-8")


def draw(figure: Figure, *, for_paper: bool = False) -> str:
    """HTML on one line. For a screen, a graph also comes upright, which is what a phone shows."""
    drawn = (
        draw_points(figure) if isinstance(figure, PointsFigure) else draw_graph(figure, for_paper)
    )
    return f'<div class="ex-drawing">{" ".join(drawn.split())}</div>'
