"""Graphs and cost plots as SVG, for exercises and paper. `STYLE` colours them."""

from pathlib import Path

from tmda.teaching import marks
from tmda.teaching.figures.cost_plot import PointsFigure, draw_points
from tmda.teaching.figures.graph_drawing import GraphFigure, draw_graph

__all__ = ["STYLE", "Figure", "GraphFigure", "PointsFigure", "draw", "is_large"]

Figure = GraphFigure | PointsFigure
STYLE = marks.CSS_VARIABLES + (Path(__file__).parent / "figures.css").read_text("utf-8")
# A large graph scrolls sideways, which the keyboard must be able to do too.
_SCROLLING = '<div class="ex-drawing" tabindex="0">'


def draw(figure: Figure, *, for_paper: bool = False) -> str:
    """HTML on one line. For a screen, a graph also comes upright, which is what a phone shows."""
    if isinstance(figure, PointsFigure):
        drawn, scrolls = draw_points(figure), False
    else:
        drawn, scrolls = draw_graph(figure, for_paper)
    start = _SCROLLING if scrolls else '<div class="ex-drawing">'
    return f"{start}{' '.join(drawn.split())}</div>"


def is_large(drawing: str) -> bool:
    """Whether what `draw` gave fits a phone only in small print."""
    return drawing.startswith(_SCROLLING)
