"""The first lesson's figures: a graph's paths as points, to pick from or to weigh."""

from typing import Any

import streamlit as st

from tmda.teaching import palette
from tmda.teaching.figures import STYLE, GraphFigure, draw
from tmda.teaching.lessons.dominance import WEIGHT_TOTAL, dominating, standing, weighted_sums
from tmda.teaching.lessons.lesson import Paths
from tmda.teaching.notation import Notation
from tmda.ui.views.learn.markup import markdown
from tmda.ui.widgets import chart

_SHADE = f"{palette.GREEN}30"
# The path to light up, a sentence about it, and traces to draw beneath the points.
_Reading = tuple[int, str, list[dict[str, Any]]]


def show_paths(figure: Paths, key: str) -> None:
    st.html(f"<style>{STYLE}</style>")
    drawing = st.container(key="learn-drawing")
    control = {"costs": _add_up, "dominance": _shade, "weights": _weigh}[figure.shows]
    lit, sentence, marks = control(figure, f"{key}-control")
    # st.html would strip the SVG. Nothing in it comes from a user.
    svg = draw(GraphFigure(figure.graph, path=figure.paths[lit].arcs))
    drawing.markdown(svg, unsafe_allow_html=True)
    st.container(key="learn-reading").markdown(markdown(sentence))

    def pick(index: int) -> None:
        st.session_state[f"{key}-control"] = index

    chart.show_points(
        _plot(figure, lit, marks),
        key=f"{key}-plot",
        label="The paths in cost space",
        height="clamp(260px, 70vh - 280px, 700px)",
        on_click=None if figure.shows == "weights" else pick,
    )


def _picked(figure: Paths, key: str) -> int:
    st.session_state.setdefault(key, 0)
    index = st.pills(
        "Path",
        range(len(figure.paths)),
        format_func=lambda i: Notation(figure.graph).path(figure.paths[i]),
        required=True,
        key=key,
        label_visibility="collapsed",
    )
    assert index is not None
    return index


def _add_up(figure: Paths, key: str) -> _Reading:
    index, write = _picked(figure, key), Notation(figure.graph)
    path = figure.paths[index]
    terms = " + ".join(write.cost(tuple(figure.graph.costs[arc].tolist())) for arc in path.arcs)
    return index, f"{write.path(path)} costs {terms} = {write.cost(path.cost)}.", []


def _shade(figure: Paths, key: str) -> _Reading:
    index = _picked(figure, key)
    path, (right, top) = figure.paths[index], _corner(figure)
    x, y = path.cost
    shade = {
        "x": [x, x, right, right],
        "y": [top, y, y, top],
        "fill": "toself",
        "fillcolor": _SHADE,
        "line": {"color": palette.GREEN, "width": 1},
        "name": "what it dominates",
    }
    return index, standing(figure, path), [shade]


def _weigh(figure: Paths, key: str) -> _Reading:
    first = st.select_slider(
        "Weights",
        range(1, WEIGHT_TOTAL),
        WEIGHT_TOTAL - 2,
        format_func=lambda weight: f"{weight}·c₁ + {WEIGHT_TOTAL - weight}·c₂",
        key=key,
    )
    sums, write = weighted_sums(figure, first), Notation(figure.graph)
    least, right = min(sums), _corner(figure)[0]
    told = (
        f"**{write.path(path)}: {total}**" if total == least else f"{write.path(path)}: {total}"
        for path, total in zip(figure.paths, sums, strict=True)
    )
    line = {
        "x": [0, right],
        "y": [(least - first * x) / (WEIGHT_TOTAL - first) for x in (0, right)],
        "line": {"color": palette.ORANGE, "width": 2},
        "name": f"sum = {least}",
    }
    return sums.index(least), f"The sums are {', '.join(told)}. The lowest wins.", [line]


def _corner(figure: Paths) -> list[int]:
    return [max(path.cost[i] for path in figure.paths) + 2 for i in (0, 1)]


def _plot(figure: Paths, lit: int, marks: list[dict[str, Any]]) -> chart.Figure:
    write, paths, picked = Notation(figure.graph), figure.paths, figure.paths[lit]
    beaten = [figure.shows == "dominance" and picked in dominating(path, paths) for path in paths]
    points = {
        "x": [path.cost[0] for path in paths],
        "y": [path.cost[1] for path in paths],
        "mode": "markers+text",
        "text": [write.cost(path.cost) for path in paths],
        "textposition": "top right",
        "hoverinfo": "none",  # a tooltip would hide the neighbouring points
        "customdata": list(range(len(paths))),
        "showlegend": False,
        "marker": {
            "color": [palette.VERMILION if is_beaten else palette.BLUE for is_beaten in beaten],
            "symbol": ["x" if is_beaten else "circle" for is_beaten in beaten],
            "size": [16 if path is picked else 10 for path in paths],
            "opacity": 1,
            "line": {"width": 0},
        },
    }
    axes = {
        name: {"title": {"text": write.objective_name(i)}, "range": [0, end], "fixedrange": True}
        for i, (name, end) in enumerate(zip(("xaxis", "yaxis"), _corner(figure), strict=True))
    }
    return {
        "data": [*({"mode": "lines", "hoverinfo": "skip", **mark} for mark in marks), points],
        "layout": {
            **axes,
            "margin": {"l": 50, "r": 16, "t": 12, "b": 40},
            "showlegend": True,
            "legend": {"x": 0.01, "y": 0.02, "itemclick": False, "itemdoubleclick": False},
        },
    }
